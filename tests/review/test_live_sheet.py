"""The Review sheet, in a real Calc."""

from pathlib import Path

import openpyxl
import pytest

from ..book.test_recalculation import SAMPLE_LIST, paste, status
from ..support import ROOT
from ..support.calendars import as_range
from ..support.printing import needs_pdftotext, page_texts
from ..support.workbooks import assert_same_review, differences, fact_sheet, ranking_rows, stored
from . import plain
from .test_index import MARKET

pytestmark = pytest.mark.usefixtures("slow")

RETURNS, GROUPS = plain.seeded(4)
TABLE = RETURNS.join(MARKET)


def test_it_equals_the_command_after_a_new_month_is_added(calc, reviewed):
    options = ["--index", "Market", "--by", "kappa_3", "--tau", "2%/year", "--periods", "ytd,1y,2y,3y,5y"]
    before = reviewed(*plain.save(TABLE[:-1], GROUPS), *options, "-o", "review.xlsx")
    calc.open(Path("review.xlsx").resolve())
    calc.recalculate()
    assert differences(calc, "review.xlsx") == []
    assert_same_review(calc.sheet("Review"), before)
    calc.write("Returns!A73", as_range(TABLE)[-1:])
    after = reviewed(*plain.save(TABLE, GROUPS), *options)
    assert any(row["change"] for row in after)
    assert_same_review(calc.sheet("Review"), after)
    calc.write("ChosenFund", [["Manager C"]])
    (row,) = (row for row in after if (row["fund"], row["period"]) == ("Manager C", "3y"))
    assert fact_sheet(calc.sheet("Fund"))["3y"][3:5] == [row["rank"], row["of"]]


def test_the_sample_has_groups_and_an_index(template, reviewed):
    examples = ROOT / "examples"
    records = reviewed(examples / "returns.csv", examples / "index.csv", "--list", SAMPLE_LIST)
    assert_same_review(stored(template)["Review"], records)
    assert {row["group"] for row in records} == {"Directional", "Low volatility", ""}


def test_a_paste_with_its_groups_typed_periods_and_carrying_over(calc, template, run, reviewed):
    calc.open(template)
    header, *rows = as_range(TABLE)
    paste(calc, [header, ["Strategy", *GROUPS, None], *rows])
    assert "Warning" not in status(calc) + status(calc, "Review!A2")
    typed = {"GroupColumn": "Strategy", "IndexName": "Market", "SortMeasure": "Up capture"}
    for name, value in (typed | {"ReviewPeriod2": "", "ReviewPeriod4": "24"}).items():
        calc.write(name, [[value]])
    records = reviewed(*plain.save(TABLE, GROUPS), "--index", "Market", "--by", "up_capture", "--periods", "1y,5y,24")
    assert_same_review(calc.sheet("Review"), records)
    assert calc.sheet("Review")[4][1:17:5] == ["1y Up capture", "", "5y Up capture", "24 Up capture"]
    calc.save(Path("old.xlsx").resolve())
    assert run("template", "--returns", "old.xlsx", "-o", "new.xlsx")[0] == 0
    assert_same_review(stored("new.xlsx")["Review"], records)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("ReviewPeriod2", "soon", '"soon" is not a period'),
        ("IndexName", "Nikkei", 'there is no column "Nikkei"'),
        ("GroupColumn", "Style", 'do without "Groups from" on Review'),
        ("SortMeasure", "Beta", "no better direction"),
    ],
)
def test_a_bad_control_is_named(calc, template, name, value, cause):
    calc.open(template)
    calc.write(name, [[value]])
    assert status(calc, "Review!A2").startswith("Error:") and cause in status(calc, "Review!A2")
    assert not any(row[0] for row in calc.sheet("Review")[5:])


@pytest.mark.parametrize(("sort", "n"), [("Sortino", 2), ("Kappa", 3), ("Omega", 4), ("Calmar", 2.5)])
def test_ranking_shows_each_figure_once(calc, template, sort, n):
    calc.open(template)
    calc.write("SortMeasure", [[sort]])
    calc.write("KappaOrder", [[n]])
    titles, first = calc.sheet("Ranking")[3:5]
    figures = [cell for cell in first[4:] if isinstance(cell, float)]
    assert (titles[4].startswith(sort), titles[13], len(set(figures))) == (True, "Note", len(figures))
    assert {"Sortino", "Kappa 3", f"Kappa {n}", "Omega"} <= ranking_rows(calc.sheet("Ranking"))[0].keys()


MANY = RETURNS.join([plain.seeded(seed)[0].add_suffix(f"{seed}x") for seed in (5, 6, 7)])


@needs_pdftotext
def test_the_template_prints_all_the_funds_that_are_pasted(calc, template):
    calc.open(template)
    assert "Printing" not in status(calc, "Mewasingh 2!A3")
    paste(calc, as_range(MANY))
    assert "Printing stops at fund 15" in status(calc, "Mewasingh 2!A3")
    assert "Printing" not in status(calc) + status(calc, "Review!A2") + status(calc, "Changes!A2")
    pages = page_texts(calc)
    for sheet in ("Ranking", "Review"):
        printed = "".join(page for page in pages if page.split()[-5] == sheet)
        assert [name for name in MANY if name not in printed] == []


def test_a_table_that_outgrows_its_print_area_says_so(calc, reviewed):
    reviewed(*plain.save(RETURNS, GROUPS), "-o", "small.xlsx")
    calc.open(Path("small.xlsx").resolve())
    assert "Printing" not in status(calc) + status(calc, "Review!A2")
    paste(calc, as_range(MANY))
    book = openpyxl.load_workbook("small.xlsx")
    for name, status_row in (("Ranking", 1), ("Review", 2)):
        last_printed = int(book[name].print_area.rpartition("$")[2])
        assert f"Printing stops at row {last_printed} " in status(calc, f"{name}!A{status_row}")
        calc.shift(name, "rows", 0, 3)
        assert f"Printing stops at row {last_printed + 3} " in status(calc, f"{name}!A{status_row + 3}")


def test_no_edit_leaves_a_stale_cell(calc, template):
    calc.open(template)
    edits = {
        "ChosenFund": "Synthetic Equity Hedge",
        "RollingWindow": "24",
        "ReviewPeriod4": "ytd",
        "IndexName": "Synthetic Fund of Funds",
        "Funds!D8": "Macro",
        "Funds!B9": "ignore",
        "SortMeasure": "Omega",
    }
    for cell, text in edits.items():
        calc.enter(cell, text)
        shown = [calc.sheet(name) for name in ("Ranking", "Review", "Funds", "Fund")]
        calc.recalculate()
        assert shown == [calc.sheet(name) for name in ("Ranking", "Review", "Funds", "Fund")], cell
