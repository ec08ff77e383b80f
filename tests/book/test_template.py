"""The template as a file."""

import re
import zipfile

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from kappa_xl.book.builder import RANKING_SHEETS, write_workbook
from kappa_xl.book.contents import Contents
from kappa_xl.book.printed import HFR_MOMENTS
from kappa_xl.book.sample import synthetic_index, synthetic_returns
from kappa_xl.frames.inputs import as_funds

from ..support import ROOT
from ..support.engines import Engine


def contents(path, data_only):
    book = openpyxl.load_workbook(path, data_only=data_only)
    return {sheet.title: [getattr(cell, "text", cell) for row in sheet.values for cell in row] for sheet in book}


def assert_current(path, file, option=""):
    rebuild = f"run: kappa-xl template {option} -o workbook/{file} --force"
    for data_only in (False, True):
        built, committed = (contents(each, data_only) for each in (path, ROOT / "workbook" / file))
        assert list(built) == list(committed), rebuild
        for name, cells in built.items():
            expected = [pytest.approx(cell, rel=1e-9) if isinstance(cell, float) else cell for cell in cells]
            assert committed[name] == expected, rebuild
    assert Engine(path).names == Engine(ROOT / "workbook" / file).names, rebuild


def test_the_committed_workbook_is_current(template):
    assert_current(template, "kappa-xl.xlsx")


def test_every_formula_stores_a_value_and_none_is_an_error(template):
    with zipfile.ZipFile(template) as archive:
        sheets = "".join(archive.read(name).decode() for name in archive.namelist() if "worksheets/sheet" in name)
        assert not [name for name in archive.namelist() if "vba" in name.lower()]
    assert sheets.count("</f>") == sheets.count("</f><v>") > 500
    assert not re.search('t="e"|t="n"><f>[^<]*</f><v></v>', sheets)
    # Excel can enter an array formula again only up to this length.
    assert max(map(len, re.findall('<f t="array"[^>]*>([^<]*)', sheets))) < 255


def test_every_chart_has_titled_axes_and_stored_points(template):
    with zipfile.ZipFile(template) as archive:
        charts = [archive.read(name).decode() for name in archive.namelist() if re.search(r"charts/chart\d+", name)]
    (of_four_steps,) = (chart for chart in charts if "What matters most" in chart)
    (of_holdings,) = (chart for chart in charts if "Share of downside risk" in chart)
    assert (len(charts), of_four_steps.count("<c:title>"), of_four_steps.count("<c:pt ")) == (35, 2, 8)
    assert of_holdings.count("<c:pt ") == 3 * (1 + 2 * 5)  # its title, and the names and values of five funds
    others = set(charts) - {of_four_steps, of_holdings}
    assert all(each.count("<c:title>") == 3 and each.count("<c:pt ") > 20 for each in others)


def test_ranking_fits_a_laptop_screen_and_one_page(template):
    sheet = openpyxl.load_workbook(template, data_only=True)["Ranking"]
    widths = {place: each.width for each in sheet.column_dimensions.values() for place in range(each.min, each.max + 1)}
    titles = [cell.value for cell in sheet[4][:14]]
    assert (titles[4:8], titles[-1]) == (["Kappa 2", "Johnson Kappa 2", "Stutzer", "Lambda"], "Note")
    assert "Sortino" not in titles and sheet["A1"].value.startswith("Ranked by Kappa 2 ")
    assert 7 * sum(widths[place] for place in range(1, 15)) < 1300
    assert (sheet.freeze_panes, sheet.page_setup.fitToHeight, sheet.sheet_properties.pageSetUpPr.fitToPage) == (
        "C5",
        0,
        True,
    )


def test_the_calls_do_not_grow_with_the_funds(slow, tmp_path):
    def formulas(funds):
        returns = np.random.default_rng(0).normal(0.005, 0.02, (40, funds))
        write_workbook(tmp_path / "a.xlsx", Contents(as_funds(returns), ""), [*RANKING_SHEETS, "Robustness"])
        with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
            return sum(archive.read(name).count(b"</f>") for name in archive.namelist())

    assert formulas(3) == formulas(300)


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
    assert_allclose(kx.read_returns(ROOT / "examples" / "index.csv").squeeze(), synthetic_index(), rtol=0, atol=0)
