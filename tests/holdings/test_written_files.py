"""The review's marks, the pack, and the workbooks as they are written."""

import json

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support.calendars import as_range
from ..support.workbooks import stored
from .plain import HELD, IN_MARCH, LIST_FILE, MANAGERS, MARCH
from .reading import assert_shows, table_of

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")


def test_the_review_marks_the_held_funds_at_every_door(run):
    records = json.loads(run("review", *IN_MARCH, "--format", "json")[1])
    assert {row["fund"] for row in records if row["held"]} == set(HELD)
    assert {line.split()[0] for line in run("review", *IN_MARCH)[1].splitlines() if " held" in line} == set(HELD)
    assert set(kx.kappa_review(MARCH, fund_list=LIST_FILE).query("held").fund) == set(HELD)
    entries = [["name", "weight"], *map(list, HELD.items())]
    rows = call("KAPPA_REVIEW", as_range(MANAGERS), None, None, None, None, entries)
    assert {row[1] for row in rows if row[-1].startswith("held")} == set(HELD)
    assert "held" not in kx.kappa_review(MANAGERS)


def test_the_pack_has_the_portfolio_and_the_held_funds_and_can_be_published(run):
    terms = ["--tau", "0.2%", "--fact-sheet-period", "3y", "--fact-sheet-order", "3"]
    assert run("review", *IN_MARCH, *terms, "--as-of", "2024-02", "--static", "-o", "pack.xlsx")[0] == 0
    pack = stored("pack.xlsx")
    assert list(pack) == ["Review", "Portfolio", "Juniper", "Alder", "Ivy", "Cedar", "Elm"]
    assert_shows(pack["Portfolio"], MANAGERS[-37:-1], HELD, n=3, tau=0.002)
    assert "not the portfolio's actual record" in pack["Portfolio"][1][0]
    note = pack["Review"][4].index("Note")
    assert {row[0] for row in pack["Review"][5:] if row[note].startswith("held")} == set(HELD)
    assert (
        run("review", *IN_MARCH, *terms, "--since", "pack.xlsx", "--static", "--pages", "Fir", "-o", "next.xlsx")[0]
        == 0
    )
    assert list(stored("next.xlsx")) == ["Review", "Portfolio", "Fir"]


def test_the_pack_of_a_workbook_has_its_swap_and_so_its_dates(run):
    assert run("review", *IN_MARCH, "--swap", "Cedar=Birch", "-o", "book.xlsx")[0] == 0
    assert run("review", "book.xlsx", "--controls", "--static", "-o", "pack.xlsx")[0] == 0
    for path in ("book.xlsx", "pack.xlsx"):
        page = stored(path)["Portfolio"]
        assert_shows(page, MANAGERS[:-1], HELD)
        assert page[14][0].startswith('With "Birch" in place of "Cedar"')
    code, _, errors = run("review", *IN_MARCH, "--swap", "Fir=Birch", "--static", "-o", "pack.xlsx", "--force")
    assert code == 0 and 'has no swap, since "Fir" cannot be sold' in errors
    assert_shows(stored("pack.xlsx")["Portfolio"], MANAGERS, HELD)


def test_a_reviews_swap_needs_a_workbook_and_weights(run, files):
    assert "needs -o FILE.xlsx" in run("review", *IN_MARCH, "--swap", "Cedar=Fir")[2]
    assert "nothing to swap" in run("review", *files(MANAGERS, {}), "--swap", "Cedar=Fir", "-o", "book.xlsx")[2]


def test_a_live_workbook_refuses_a_second_swap(run):
    code, _, errors = run("holdings", *IN_MARCH, "--swap", "Cedar=Fir", "--swap", "Elm=Kapok", "-o", "book.xlsx")
    assert code == 2 and "only one swap" in errors


def test_the_pack_stops_at_the_hundred_largest_holdings(run, files, slow):
    returns = np.random.default_rng(0).normal(0.006, 0.03, (75, 102)).round(4)
    returns = pd.DataFrame(returns, MANAGERS.index).add_prefix("Manager ")
    weights = {name: place + 5 for place, name in enumerate(returns)}
    code, _, errors = run("review", *files(returns, weights), "--static", "-o", "pack.xlsx")
    assert code == 0 and "so 2 more were left out" in errors
    assert list(stored("pack.xlsx"))[2:] == list(returns)[:1:-1]


def test_a_long_verdict_keeps_its_end(run, files):
    sold, bought = (
        f"{name} Global Opportunities Master Fund (Cayman) Limited, Class A Shares" for name in ("Ivy", "Pine")
    )
    arguments = files(MANAGERS.rename(columns={"Ivy": sold, "Pine": bought}), {sold: 1, "Alder": 1})
    assert (
        run("holdings", *arguments, "--swap", f"{sold}={bought}", "--tau", "2%", "--static", "-o", "page.xlsx")[0] == 0
    )
    verdict = stored("page.xlsx")["Portfolio"][14][0].strip()
    assert len(verdict) > 500 and verdict.endswith("block-bootstrap draws.")


def test_a_losing_portfolios_page_warns_beside_the_edges_and_charts_no_wild_shares(run):
    assert run("holdings", *IN_MARCH, "--tau", "0.9%", "--static", "-o", "page.xlsx")[0] == 0
    page = stored("page.xlsx")["Portfolio"]
    assert page[30][0].startswith("Warning: the portfolio's Kappa is negative")
    left = page[31].index("Charted")
    assert page[32][left : left + 3] == ["Juniper", 0.3, ""]


def test_a_bad_weight_leaves_the_pack_with_its_reason_in_place_of_figures(run, files):
    code, _, errors = run("review", *files(MANAGERS, HELD | {"Oak": 3}), "--static", "-o", "pack.xlsx")
    assert code == 0 and "Warning: the pack's Portfolio page has no figures" in errors
    page = stored("pack.xlsx")["Portfolio"]
    assert len(page) == 2 and page[1][0].startswith('Error: "Oak" has a weight')


@pytest.mark.parametrize("kind", [[], ["--static"]])
def test_the_command_writes_the_swap_on_the_sheet(run, kind):
    assert (
        run("holdings", *IN_MARCH, "--swap", "Cedar=Fir", "-n", "3", "--tau", "0.1%", "-o", "book.xlsx", *kind)[0] == 0
    )
    sheet, after = stored("book.xlsx")["Portfolio"], {"Fir" if name == "Cedar" else name: HELD[name] for name in HELD}
    assert_shows(sheet, MANAGERS, HELD, n=3, tau=0.001)
    assert_shows(sheet, MANAGERS, after, after=True, n=3, tau=0.001)


def test_weights_and_a_swap_are_carried_over_but_not_into_the_portable_edition(run, weighed, files):
    arguments = (*files(MANAGERS, {"Alder": "60%", "Ivy": "40%", "Fir": "0"}), "--swap", "Alder=Elm", "-n", "3")
    assert run("holdings", *arguments, "-o", "old.xlsx")[0] == 0
    assert run("template", "--returns", "old.xlsx", "-o", "new.xlsx")[0] == 0
    assert {row[0]: row[10] for row in stored("new.xlsx")["Funds"][5:] if row[10] != ""} == {
        "Alder": 0.6,
        "Ivy": 0.4,
        "Fir": 0,
    }
    assert weighed("new.xlsx", "--controls").equals(weighed(*arguments))
    code, _, errors = run("template", "--returns", "old.xlsx", "--portable", "-o", "portable.xlsx")
    assert code == 0 and "has no holdings" in errors and "Portfolio" not in stored("portable.xlsx")


def test_a_workbook_keeps_the_weight_of_a_fund_that_it_lacks(run):
    assert run("review", *IN_MARCH, "--exclude", "Cedar", "-o", "book.xlsx")[0] == 0
    assert stored("book.xlsx")["Portfolio"][3][0].startswith('Error: "Cedar" has a weight')


def test_many_holdings_share_the_charts_last_place_and_a_small_table_says_what_it_lacks(run, files):
    returns = pd.DataFrame(np.random.default_rng(0).normal(0.006, 0.03, (75, 60)).round(4), MANAGERS.index).add_prefix(
        "Manager "
    )
    weights = {name: place + 5 for place, name in enumerate(returns.columns[:45])}
    assert run("holdings", *files(returns, weights), "--static", "-o", "page.xlsx")[0] == 0
    sheet = stored("page.xlsx")["Portfolio"]
    assert_shows(sheet, returns, weights)
    assert table_of(sheet).Kind.value_counts().to_dict() == {"held": 45, "candidate": 10}
    left = sheet[31].index("Charted")
    chart = pd.DataFrame([row[left : left + 4] for row in sheet[32:42]]).set_index(0)
    assert chart.index[-1] == "36 others" and chart.sum().tolist() == pytest.approx([1, 1, 1])
    entries = [["name", "weight"], *map(list, weights.items())]
    small = call("KAPPA_REPORT", "holdings", as_range(returns), [["size", 21, 31]], None, entries)
    assert "all 45 holdings, but the table lists only the 16 largest" in small[1][-1]
