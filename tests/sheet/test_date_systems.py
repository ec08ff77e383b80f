"""Dates in a workbook that counts from another day zero, in cells and in files."""

import datetime

import pytest
import xlsxwriter

from kappa_xl.files.saved_workbook import saved_workbook
from kappa_xl.grid.day_zero import OF_1900, OF_1904
from kappa_xl.sheet import CellError, call

from ..support.date_systems import OMEGA_2015_TO_2018, PERIOD, paste, serial


@pytest.mark.parametrize("zero", [OF_1900, OF_1904, datetime.date(1900, 1, 1)])
def test_a_period_and_an_as_of_date_mean_the_dates_that_are_shown(zero):
    by_period = call("KAPPA_TABLE", paste(zero), "omega", None, None, PERIOD, day_zeros=[zero] * 5)
    as_of = (None, None, "4y", None, None, serial("2018-12-31", zero))
    by_as_of = call("KAPPA_TABLE", paste(zero), "omega", *as_of, day_zeros=[zero] * 8)
    assert [by_period[1][3], by_as_of[1][3]] == pytest.approx([OMEGA_2015_TO_2018] * 2, rel=1e-12)


def test_a_report_gives_its_dates_in_the_same_system_and_remembers_no_other():
    cells = paste(OF_1904)
    usual, other = (call("KAPPA_REPORT", "table", cells, day_zeros=[zero] * 2) for zero in (OF_1900, OF_1904))
    assert ["2012-01-31" in str(table) for table in (usual, other)] == [False, True]
    assert call("KAPPA_REPORT", "history", cells, day_zeros=[OF_1904] * 2)[1][0] == cells[1][0]


def test_the_dates_of_two_systems_are_not_mixed():
    systems = [OF_1904, *[OF_1900] * 7]
    arguments = (paste(OF_1904), "omega", None, None, "4y", None, None)
    assert call("KAPPA_TABLE", *arguments, 2018.0, day_zeros=systems)[1][3] == pytest.approx(OMEGA_2015_TO_2018)
    mixed = (*arguments, serial("2018-12-31", OF_1900))
    assert call("KAPPA_TABLE", *mixed, day_zeros=systems) == CellError("#VALUE!")
    assert "different date systems" in call("KAPPA_WHY", "KAPPA_TABLE", *mixed, day_zeros=[OF_1900, *systems])
    assert call("KAPPA_REPORT", "history", paste(OF_1904), day_zeros=[OF_1900, OF_1904]) == CellError("#VALUE!")


def test_a_day_zero_among_the_dates_is_refused_by_name():
    zeros = [datetime.date(2015, 1, 1)] * 2
    assert "counts dates from 2015-01-01" in call("KAPPA_WHY", "KAPPA_WEIGHTS", paste(zeros[0]), day_zeros=zeros)
    assert call("OMEGA", [-1.0, 2.0], day_zeros=zeros) == 2


def write_1904(path, number_format):
    with xlsxwriter.Workbook(path, {"date_1904": True}) as book:
        sheet, look = book.add_worksheet("Returns"), book.add_format({"num_format": number_format})
        for row, (day, value) in enumerate(paste(OF_1904)):
            sheet.write(row, 0, day, look)
            sheet.write(row, 1, value)
        book.add_worksheet("Inputs").write("A1", serial("2018-12-31", OF_1904), look)
        book.define_name("AsOfDate", "=Inputs!$A$1")
        book.define_name("KappaXlFormat", "=5")


@pytest.mark.parametrize("number_format", ["General", "yyyy-mm-dd", "[<10000]0;yyyy-mm-dd"])
def test_a_file_is_read_in_its_own_system(ranked, tmp_path, number_format):
    write_1904(path := tmp_path / "book.xlsx", number_format)
    (row,) = ranked(path, "--period", PERIOD, "--measures", "omega")
    assert row["omega"] == pytest.approx(OMEGA_2015_TO_2018, rel=1e-12)
    assert saved_workbook(path).inputs["AsOfDate"] == "2018-12-31"


@pytest.mark.parametrize("suffix", ["xls", "ods"])
@pytest.mark.parametrize("number_format", ["General", "yyyy-mm-dd"])
def test_so_are_the_formats_that_calc_saves(calc, ranked, tmp_path, suffix, number_format):
    write_1904(tmp_path / "book.xlsx", number_format)
    calc.open(tmp_path / "book.xlsx")
    calc.save(tmp_path / f"book.{suffix}")
    (row,) = ranked(f"book.{suffix}", "--period", PERIOD, "--measures", "omega", "--sheet", "Returns")
    assert row["omega"] == pytest.approx(OMEGA_2015_TO_2018, rel=1e-12)


def test_so_is_excels_xml(ranked, tmp_path):
    def cell(value):
        return f'<Cell><Data ss:Type="{"String" if isinstance(value, str) else "Number"}">{value}</Data></Cell>'

    rows = "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in paste(OF_1904))
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    (tmp_path / "book.xml").write_text(
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><ExcelWorkbook><Date1904/></ExcelWorkbook>'
        f'<Worksheet ss:Name="A"><Table>{rows}</Table></Worksheet></Workbook>'
    )
    (row,) = ranked("book.xml", "--period", PERIOD, "--measures", "omega")
    assert row["omega"] == pytest.approx(OMEGA_2015_TO_2018, rel=1e-12)
