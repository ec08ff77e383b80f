import struct
import zipfile

import pytest
import xlsxwriter

from kappa_xl import KappaError
from kappa_xl.book.sample import synthetic_index, synthetic_returns

from ..support import INPUTS
from .test_inputs import assert_clean

ROWS = [["Date", "A"], ["2021-01", 0.01], ["2021-02", -0.02], ["2021-03", 0.03]]


def xlsx(path, sheets=("Data",), extra=None):
    with xlsxwriter.Workbook(path) as book:
        for name in sheets:
            sheet = book.add_worksheet(name)
            for place, row in enumerate(ROWS):
                sheet.write_row(place, 0, row)
        if extra:
            extra(sheet, book)
    return path


def xlsb(path, rows):
    """The few records of the binary format that a reader needs. `rows` maps a row's number to its cells."""

    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    data = b""
    for row, cells in rows.items():
        data += record(0, struct.pack("<I", row) + bytes(13))
        for column, cell in cells:
            place = struct.pack("<II", column, 0)
            data += (
                record(6, place + text(cell)) if isinstance(cell, str) else record(5, place + struct.pack("<d", cell))
            )
    sheet = record(129) + record(148, struct.pack("<4I", 0, 3, 0, 1)) + record(145) + data + record(146) + record(130)
    book = record(131) + record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Data")) + record(144)
    link = '<Relationships><Relationship Id="{}" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", link.format("rId1", f"{kinds}officeDocument", "xl/workbook.bin"))
        archive.writestr("xl/workbook.bin", book + record(132))
        archive.writestr(
            "xl/_rels/workbook.bin.rels", link.format("rId1", f"{kinds}worksheet", "worksheets/sheet1.bin")
        )
        archive.writestr("xl/worksheets/sheet1.bin", sheet)
    return path


def test_xlsb_and_xlsm(read, tmp_path):
    binary = xlsb(tmp_path / "a.xlsb", {place: list(enumerate(row)) for place, row in enumerate(ROWS)})
    for path in (binary, xlsx(tmp_path / "a.xlsm")):
        assert read(path).returns.to_dict("list") == {"A": [0.01, -0.02, 0.03]}


@pytest.mark.parametrize("suffix", ["xls", "ods", "xlsx"])
def test_files_that_calc_saves(read, calc, tmp_path, suffix):
    calc.open(INPUTS / "analyst_book.xlsx")
    calc.save(path := tmp_path / f"book.{suffix}")
    assert_clean(read(path).returns)
    if suffix == "xls":  # Excel keeps a zipped theme near the end
        assert_clean(read(path.read_bytes() + xlsx(tmp_path / "theme.zip").read_bytes()).returns)
    calc.enter("Returns!C9", "=1/0")
    calc.save(path)
    with pytest.raises(KappaError, match="#DIV/0!.*C9"):
        read(path)


def test_two_data_sheets_need_a_choice(read, tmp_path):
    path = xlsx(tmp_path / "a.xlsx", ("Gross", "Net & <fees>"))
    with pytest.raises(KappaError, match="Gross, Net.*the argument sheet"):
        read(path)
    assert read(path, sheet="net & <FEES>").returns.shape == (3, 1)
    with pytest.raises(KappaError, match="the sheets are: Gross"):
        read(path, sheet="Other")


def test_the_template_gives_back_its_returns(read, template):
    assert_clean(read(template).returns, synthetic_returns().join(synthetic_index()))


@pytest.mark.parametrize(("stored", "cause"), [("#REF!", "#REF!"), ("", "never calculated")])
def test_a_formula_without_a_number_is_not_a_blank(read, tmp_path, stored, cause):
    with pytest.raises(KappaError, match=f"{cause}.*B3"):
        read(xlsx(tmp_path / "a.xlsx", extra=lambda sheet, _: sheet.write_formula("B3", "=C3", None, stored)))


def test_a_cell_in_the_far_corner_is_refused_but_a_format_there_is_not(read, tmp_path):
    far = xlsb(tmp_path / "far.xlsb", {0: [(0, "A")], 1_048_575: [(16_383, 1.0)]})
    for path in (far, xlsx(tmp_path / "far.xlsx", extra=lambda sheet, _: sheet.write("XFD1048576", 1))):
        with pytest.raises(KappaError, match="stray"):
            read(path)
    path = xlsx(
        tmp_path / "a.xlsx",
        extra=lambda sheet, book: sheet.write_blank("XFD1048576", None, book.add_format({"bold": 1})),
    )
    assert read(path).returns.shape == (3, 1)


def test_a_far_cell_in_ods_or_csv_is_refused(read, calc, tmp_path):
    calc.open(INPUTS / "analyst_book.xlsx")
    calc.write("Returns!AMJ1048576", [[1]])
    calc.save(tmp_path / "far.ods")
    for source in (tmp_path / "far.ods", "A,B\n" + "0.01,0.02\n" * 5000 + "," * 5000 + "1\n"):
        with pytest.raises(KappaError, match="stray"):
            read(source)


def test_a_small_file_that_unpacks_to_something_huge_is_refused(read, tmp_path):
    path = xlsx(tmp_path / "a.xlsx")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 60_000_000)
    with pytest.raises(KappaError, match="unpacks to"):
        read(path)


def test_a_damaged_workbook(read):
    with pytest.raises(KappaError, match="damaged"):
        read((INPUTS / "analyst_book.xlsx").read_bytes()[:3000])
