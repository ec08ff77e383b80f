"""What must hold in every kind of file that we write: its XML, its number formats and its printed pages."""

import html
import json
import os
import re
import subprocess
import zipfile
from itertools import pairwise
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from openpyxl.worksheet.cell_range import CellRange

from kappa_xl.book.static import write_values
from kappa_xl.core.measures.catalogue import MEASURES

from ..review import plain
from ..support import DATA, ROOT
from ..support.calc import kappa_xl
from ..support.printing import needs_pdftotext, page_texts

pytestmark = pytest.mark.usefixtures("slow")

RETURNS = pd.concat([plain.seeded(seed)[0].add_suffix(f"{seed}x") for seed in range(3)], axis=1)
TIME_OF_CHECK = '"Calculated on "yyyy-mm-dd" at "hh:mm'  # which is never negative
FILES = ["returns.csv", "--list", "funds.csv"]
COMMANDS = {
    "template.xlsx": ["template"],
    "portable template.xlsx": ["template", "--portable"],
    "ranking.xlsx": ["rank", *FILES],
    "portable ranking.xlsx": ["rank", *FILES, "--portable"],
    "static ranking.xlsx": ["rank", *FILES, "--static", "--intervals"],
    "review.xlsx": ["review", *FILES, "--intervals"],
    "pack.xlsx": ["review", *FILES, "--static"],
    "check.xlsx": ["check"],
    "add-in.xlam": ["build", "excel"],
}
KINDS = [*COMMANDS, "plain values.xlsx"]
WORKBOOKS = [kind for kind in KINDS if kind.endswith(".xlsx")]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    RETURNS.to_csv(folder / "returns.csv")
    pd.DataFrame({"name": RETURNS.columns, "group": [*"PQR"] * 24}).to_csv(folder / "funds.csv", index=False)
    for name, command in COMMANDS.items():
        done = kappa_xl(*command, "-o", name, cwd=folder)
        assert done.returncode == 0, done.stderr
    write_values(folder / "plain values.xlsx", [{"fund": "Alder", "rank": 1, "sortino": -0.5, "note": ""}])
    return folder


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def faults_in():
    """By Microsoft's Open XML SDK."""
    if not (validator := os.environ.get("KAPPA_XL_OOXML_VALIDATOR")):
        pytest.skip("KAPPA_XL_OOXML_VALIDATOR does not name the program ooxml-validator")
    return lambda path: json.loads(subprocess.run([validator, path], stdout=subprocess.PIPE).stdout)["errors"]


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_valid_open_xml(faults_in, written, kind):
    assert faults_in(written / kind) == []


def test_the_validator_finds_a_fault_in_a_cell(faults_in, written):
    with zipfile.ZipFile("damaged.xlsx", "w") as damaged:
        for name, content in parts(written / "plain values.xlsx").items():
            damaged.writestr(name, content.replace(b't="s"', b't="text"'))
    assert faults_in("damaged.xlsx")


def number_formats(path):
    """Of the cells, the conditional formats and the charts."""
    text = b"".join(content for name, content in parts(path).items() if re.search("styles|charts/chart", name))
    return set(map(html.unescape, re.findall('formatCode="([^"]*)"', text.decode()))) | {
        cell.number_format for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row
    }


def without_a_sign(calc, patterns):
    """Those through which Calc shows some negative number as if it were positive."""
    patterns, losses = sorted(patterns - {TIME_OF_CHECK}), [-0.6, -5.8248, -9999, -12_345.678, -3e9]
    with xlsxwriter.Workbook("formats.xlsx") as book:
        sheet = book.add_worksheet()
        for row, pattern in enumerate(patterns):
            sheet.write_row(row, 0, losses, book.add_format({"num_format": pattern}))
    calc.open(Path("formats.xlsx").resolve())
    rows = zip(patterns, calc.shown(f"A1:E{len(patterns)}"), strict=True)
    return [pattern for pattern, row in rows if not all(re.match(r"\D*[-▼]", text) for text in row)]


def test_every_number_format_shows_that_a_number_is_negative(calc, written):
    in_files = set().union(*(number_formats(written / kind) for kind in WORKBOOKS))
    assert without_a_sign(calc, in_files | {measure.number_format for measure in MEASURES}) == []


def test_the_released_template_shows_that_a_lost_sign_is_found(calc):
    assert without_a_sign(calc, number_formats(DATA / "format_5.xlsx")) == [
        "[>=10000]0.0E+00;[<=-10000]-0.0E+00;0.0000"
    ]


@needs_pdftotext
@pytest.mark.parametrize(
    ("moments", "shown"),
    [([0.0055, 0.00994, -1.341, 6.064], "-5.8248"), ([0.55, 0.994, 0.0001, 3.0000000178], "-3.0E+04")],
)
def test_what_if_shows_a_negative_parameter_with_its_sign_however_large(calc, moments, shown):
    calc.open(ROOT / "workbook" / "kappa-xl.xlsx")
    calc.write("WhatIfMean", [[each] for each in moments])
    assert shown in printed_pages(calc)["What-if"][0].split()


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_no_page_break_is_one_that_excel_would_ignore(written, kind):
    sheets = [content for name, content in parts(written / kind).items() if "worksheets/sheet" in name]
    assert sheets and not any(b"fitToPage" in sheet and b"<brk" in sheet for sheet in sheets)


def printed_pages(calc):
    """By sheet, the text of each."""
    pages = {}
    for page in page_texts(calc):
        pages.setdefault(re.search(r"(\S.*?) +Page \d+ of \d+\s*$", page)[1], []).append(page)
    return pages


@needs_pdftotext
def test_start_takes_one_page_and_a_pack_of_one_period_has_room_for_its_heading(calc, written, run):
    calc.open(written / "template.xlsx")
    assert len(printed_pages(calc)["Start"]) == 1
    assert run("review", written / "returns.csv", "--periods", "1y", "--static", "-o", "pack.xlsx")[0] == 0
    calc.open(Path("pack.xlsx").resolve())
    assert "Places gained or lost." in printed_pages(calc)["Review"][0]


@needs_pdftotext
@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("template.xlsx", ["Kaplan-Knowles", "Mewasingh 1"]),
        ("review.xlsx", ["Ranking", "Review"]),
        ("pack.xlsx", ["Review"]),
    ],
)
def test_each_page_is_a_print_area_and_no_row_is_lost_between_them(calc, written, kind, names):
    calc.open(written / kind)
    book, pages = openpyxl.load_workbook(written / kind, data_only=True), printed_pages(calc)
    for name in names:
        areas = [CellRange(area) for area in book[name].print_area.replace("$", "").split(",")]
        assert len(pages[name]) == len(areas) > 1
        assert all(following.min_row == area.max_row + 1 for area, following in pairwise(areas))
        for area, page in zip(areas, pages[name], strict=True):
            cells = (cell.value for row in book[name][area.coord] for cell in row[:2])
            labels = [cell for cell in cells if str(cell).startswith(("Manager", "Table"))]
            assert [label for label in labels if label[:30] not in " ".join(page.split())] == []
