"""The template as a file."""

import re
import zipfile

import openpyxl
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from kappa_xl.book.printed import HFR_MOMENTS
from kappa_xl.book.sample import synthetic_returns

from ..support import ROOT

REBUILD = "run: kappa-xl template -o workbook/kappa-xl.xlsx --force"


def contents(path, data_only):
    book = openpyxl.load_workbook(path, data_only=data_only)
    return {sheet.title: [getattr(cell, "text", cell) for row in sheet.values for cell in row] for sheet in book}


@pytest.mark.parametrize("data_only", [False, True])
def test_the_committed_workbook_is_current(template, data_only):
    built, committed = (contents(path, data_only) for path in (template, ROOT / "workbook" / "kappa-xl.xlsx"))
    assert list(built) == list(committed), REBUILD
    for name, cells in built.items():
        assert committed[name] == [
            pytest.approx(cell, rel=1e-9) if isinstance(cell, float) else cell for cell in cells
        ], REBUILD


def test_every_formula_stores_a_value_and_none_is_an_error(template):
    with zipfile.ZipFile(template) as archive:
        sheets = "".join(archive.read(name).decode() for name in archive.namelist() if "worksheets/sheet" in name)
        assert not [name for name in archive.namelist() if "vba" in name.lower()]
    assert sheets.count("</f>") == sheets.count("</f><v>") > 10_000
    assert not re.search('t="e"|t="n"><f>[^<]*</f><v></v>', sheets)
    # Excel can enter an array formula again only up to this length.
    assert max(map(len, re.findall('<f t="array"[^>]*>([^<]*)', sheets))) < 255


def test_every_chart_has_titled_axes_and_stored_points(template):
    with zipfile.ZipFile(template) as archive:
        charts = [archive.read(name).decode() for name in archive.namelist() if re.search(r"charts/chart\d+", name)]
    assert len(charts) == 29
    assert all(chart.count("<c:title>") == 3 and chart.count("<c:pt ") > 20 for chart in charts)


def test_negative_numbers_keep_their_sign(template):
    patterns = {cell.number_format for sheet in openpyxl.load_workbook(template) for row in sheet for cell in row}
    assert all("-" in pattern.split(";")[1] for pattern in patterns if pattern.startswith("[") and ";" in pattern)


def test_the_paper_tables_are_marked(template):
    rows = list(openpyxl.load_workbook(template, data_only=True)["Kaplan-Knowles"].values)
    assert {row[0] for row in rows if "Does not reproduce" in row} == {"HFR Merger Arbitrage", "HFR Short Selling"}
    assert [row[1:9:3] for row in rows if row[0] == "Nine in the printed order?"] == [("Yes",) * 3] * 4


def test_the_sample_is_shaped_on_table_1_and_is_the_example():
    sample = synthetic_returns()
    mean, sd, _, _ = zip(*HFR_MOMENTS.values(), strict=True)
    assert_allclose(100 * sample.mean(), mean, atol=0.01)
    assert_allclose(100 * sample.std(), sd, rtol=0.03)
    assert all(name.startswith("Synthetic") for name in sample)
    assert_allclose(kx.read_returns(ROOT / "examples" / "returns.csv"), sample, rtol=0, atol=0)
