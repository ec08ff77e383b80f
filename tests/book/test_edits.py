"""The add-in's workbook in Calc, after the edits of a year. tests/portable/test_edits.py has the same."""

import numpy as np
import pytest

from ..support.edits import Analyst, monthly_funds
from ..support.workbooks import assert_same_ranking, ranking_rows

pytestmark = pytest.mark.usefixtures("slow")


@pytest.fixture
def book(calc, run, tmp_path):
    """One without the papers' sheets, which would be calculated after each edit too."""
    monthly_funds(np.random.default_rng(0)).rename_axis("Date").to_csv("funds.csv")
    assert run("rank", "funds.csv", "-o", "funds.xlsx")[0] == 0
    calc.open(tmp_path / "funds.xlsx")
    return calc


def analyst_at(book, seed):
    return Analyst(book, book.sheet("Returns"), np.random.default_rng(seed))


def test_each_edit_gives_the_commands_ranking(book, run):
    analyst = analyst_at(book, 1)
    for edit in Analyst.EDITS:
        getattr(analyst, edit)()
        assert_same_ranking(book.sheet("Ranking"), analyst.ranked_by_the_command(run))


@pytest.mark.parametrize("seed", range(6))
def test_random_edits_end_as_the_command_does(book, run, seed):
    analyst = analyst_at(book, seed)
    analyst.edit_at_random(6)
    table, sheet = analyst.ranked_by_the_command(run, *analyst.choose_terms()), book.sheet("Ranking")
    assert sheet[0][0].startswith("Error") == (table is None)
    assert_same_ranking(sheet, table or [])


def test_edits_at_the_tables_first_row_and_column(book, run):
    analyst = analyst_at(book, 2)
    analyst.insert_a_month(at=1)
    analyst.insert_a_fund(at=1)
    analyst.shift("rows", 0, 1)
    analyst.shift("columns", 0, 1)
    assert_same_ranking(book.sheet("Ranking"), analyst.ranked_by_the_command(run))
    analyst.shift("rows", 0, -700)
    analyst.shift("columns", 0, -130)
    analyst.paste(monthly_funds(analyst.random, 50, 7))
    assert_same_ranking(book.sheet("Ranking"), analyst.ranked_by_the_command(run))


def test_deleting_every_cell_says_to_undo(book):
    book.shift("Returns", "rows", 0, -(2**20))
    book.recalculate()
    assert "Undo" in book.read("Ranking!A1")[0][0] and "Undo" in book.read("Review!A2")[0][0]
    assert not [cell for row in book.sheet("Ranking")[4:] for cell in row if isinstance(cell, float)]


def test_periods_a_year_reach_the_add_in_as_a_number(book, ranked):
    """As text, a German spreadsheet would send 260,714."""
    book.write("PeriodsPerYear", [[260.714]])
    assert dict(row[:2] for row in book.read("DataSettings"))["periods_per_year"] == 260.714
    table = ranked("funds.csv", "--periods-per-year", 260.714, "--measures", "sortino,sortino_annual")
    assert ranking_rows(book.sheet("Ranking"))[0]["Annual Sortino"] == pytest.approx(table[0]["sortino_annual"])
