"""Nobody leaves a review's field for want of a value, and nobody gains a place because a peer left."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kappa_xl as kx
from kappa_xl.sheet import CellError, call

from ..support import INPUTS
from ..support.calendars import as_range
from ..support.workbooks import fact_sheet, stored
from . import plain

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
MARCH = pd.read_csv(INPUTS / "ranks" / "march.csv", index_col=0, parse_dates=True)
CREDIT = ["Ivy", "Juniper", "Kapok", "Larch", "Maple", "Nutmeg", "Olive", "Pine"]


def with_absentees(window, seed):
    """One fund is late, one has closed, one is young, and one was late a month before and has not caught up."""
    window = window.copy()
    late, closed, young, later = np.random.default_rng(seed).permutation(window.shape[1])[:4]
    window.iloc[-1:, late] = window.iloc[-6:, closed] = window.iloc[:-12, young] = window.iloc[-2:, later] = np.nan
    return window


@pytest.mark.parametrize("has_absentees", [False, True])
@pytest.mark.parametrize(("measure", "n"), [("sortino", 2), ("lambda", "lambda")])
@pytest.mark.parametrize("file", ["edhec.csv", "managers.csv"])
def test_every_year_of_the_real_returns_equals_pandas(slow, shared, file, measure, n, has_absentees):
    returns = pd.read_csv(shared / "data" / file, index_col=0, parse_dates=True)
    returns = returns.drop(columns="US 3m TR", errors="ignore")
    groups = pd.Series("All", returns.columns)
    if has_absentees and file == "edhec.csv":
        groups.iloc[::3] = "Every third"
    without_a_value = 0
    for stop in range(12, len(returns) + 1):
        known = with_absentees(returns[:stop], stop) if has_absentees else returns[:stop]
        if 2 * known.iloc[-1].count() < known[-12:-2].notna().all().sum():
            continue  # most funds are late, so the review is of an earlier month
        expected = plain.review(known, groups, 12, n)
        plain.assert_agrees(kx.kappa_review(known, measure, "1y", groups=groups, all_funds=True), "1y", expected)
        without_a_value += (expected.value.isna() & expected["rank"].notna()).any()
    assert without_a_value > 0


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(5, 12), st.sampled_from(["sortino", "lambda", "calmar"]), st.booleans())
def test_a_fund_that_stops_reporting_gives_no_other_an_arrow(seed, count, measure, is_a_good_year):
    random = np.random.default_rng(seed)
    year = random.normal(0.02 if is_a_good_year else -0.002, 0.015, (12, count)).round(4)
    # The month that comes in is the one that leaves, so no fund's own record changes.
    returns = pd.DataFrame([*year, year[0]], pd.date_range("2023", periods=13, freq="ME")).add_prefix("Manager ")
    if measure == "calmar":  # a drawdown depends on the order, unless the month that moves is no part of one
        returns.iloc[[0, -1]] = 0.0
    stopped = random.permutation(count)[: random.integers(1, (count + 1) // 2)]
    returns.iloc[-1, stopped] = np.nan
    change = kx.kappa_review(returns, measure, "1y", all_funds=True).set_index("fund").change
    assert change[returns.columns[stopped]].isna().all()
    assert change.drop(returns.columns[stopped]).tolist() == [0] * (count - len(stopped))


@pytest.mark.parametrize("seed", range(4))
def test_a_groups_changes_sum_to_nothing(seed):
    returns, groups = plain.seeded(seed)
    review = kx.kappa_review(returns.iloc[:, 2:].drop(columns="Manager F"), groups=groups)  # without the ties
    assert review.change.any() and not review.groupby(["group", "period"]).change.sum().any()


def test_maple_is_fourth_of_seven_and_the_tables_say_why(run):
    MARCH[CREDIT].to_csv("credit.csv")
    maple = kx.kappa_review(MARCH[CREDIT], periods="1y").set_index("fund").loc["Maple"]
    assert (maple["rank"], maple["of"], maple.quartile) == (4, 7, 2)
    _, out, errors = run("review", "credit.csv", "--periods", "1y", "--static", "-o", "pack.xlsx")
    lines = {line.split()[0]: line for line in out.splitlines()[4:] if line.strip()}
    assert lines["Larch"].split()[1:4] == ["no", "loss", "1/7"] and "unranked" not in lines["Larch"]
    assert "Warning" not in errors
    pack = stored("pack.xlsx")
    assert pack["Review"][6][:4] == ["Larch", "no loss", 1, 7]
    assert fact_sheet(pack["Larch"])["1y"][:2] == ["no loss", pytest.approx(maple.value)]


@pytest.mark.parametrize(
    ("funds", "measure", "shift", "words", "error"),
    [
        (["Ivy", "Larch", "Maple"], "sortino", 0, "no loss", "#DIV/0!"),
        (["Ivy", "Maple"], "sortino", 0, "no loss", "#DIV/0!"),
        (["Ivy", "Larch", "Maple"], "lambda", -0.05, "below threshold", "#NUM!"),
    ],
)
def test_a_median_that_falls_on_a_fund_without_a_value(funds, measure, shift, words, error):
    panel = as_range(MARCH[funds] + shift)
    table = call("KAPPA_REPORT", "review", panel, [["by", measure], ["periods", "1y"]])
    assert next(row[1] for row in table if row[0] == "Median") == words
    assert call("KAPPA_REVIEW", panel, measure, "1y")[-1][1:3] == ["Median", CellError(error)]


@pytest.mark.parametrize("period", ["2020-03:2020-03", "1"])
def test_a_review_of_one_month(period):
    review = kx.kappa_review(MARCH[CREDIT], "return_total", period, as_of="2020-03").set_index("fund")
    month = MARCH.loc["2020-03-31", CREDIT]
    assert review.value.to_dict() == pytest.approx(month.to_dict(), rel=1e-12)
    assert review["rank"].to_dict() == month.rank(method="min", ascending=False).to_dict()


def test_a_negative_ratio_is_held_against_the_peers_of_its_own_group():
    steady = pd.Series(-0.01, pd.date_range("2023", periods=12, freq="ME"))
    returns = pd.DataFrame({"Steady": steady, "Crash": steady.mask(steady.index.month == 6, -0.3)})
    assert 'outranks "Steady"' in kx.kappa_review(returns, periods="1y", all_funds=True).note[0]
    apart = kx.kappa_review(returns, periods="1y", groups={"Steady": "A", "Crash": "B"}, all_funds=True)
    assert not apart.note.str.contains("outranks").any()


def test_each_period_ends_where_the_funds_that_cover_it_do(run):
    returns = plain.seeded(3, funds=10)[0].iloc[:, [2, 3, 4, 6, 0]]
    returns.iloc[-1, :2] = returns.iloc[:-20, 2:] = np.nan
    review = kx.kappa_review(returns, periods="1y,3y")
    groups = pd.Series("All", returns.columns)
    plain.assert_agrees(review, "1y", plain.review(returns, groups, 12))
    plain.assert_agrees(review, "3y", plain.review(returns[:-1], groups, 36))
    dates = "As of 2023-12-31 (3y: 2023-11-30), with the change since 2023-11-30 (3y: 2023-10-31)."
    assert dates in review.attrs["notices"]
