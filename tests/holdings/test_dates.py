"""Late, young and closed funds, held or not, and other calendars."""

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx

from . import plain
from .plain import HELD, IN_MARCH, MANAGERS

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")


def by_quarter(returns):
    return (1 + returns).resample("QE").prod(min_count=3) - 1


@pytest.mark.parametrize("period", ["all", "common"])
def test_candidates_that_lack_a_date_have_no_figures_and_cost_none(weighed, period):
    table = weighed(*IN_MARCH, "--period", period)
    plain.assert_agrees(table, plain.holdings(MANAGERS, HELD))
    assert table.note[["Birch", "Hazel", "Pine"]].tolist() == [
        "no figures: it has no return after 2024-02-29",
        "no figures: it has no return before 2022-09-30",
        "no figures: it has no return after 2023-07-31",
    ]
    assert weighed(*IN_MARCH, "--as-of", "2024-02").edge.notna()["Birch"]


@pytest.mark.parametrize(("period", "length"), [("all", 99), ("3y", 36), ("12", 12)])
@pytest.mark.parametrize(("fund", "last"), [("Birch", "2024-02-29"), ("Pine", "2023-07-31")])
@pytest.mark.parametrize("others", [HELD, {}])
@pytest.mark.parametrize("as_of", [[], ["--as-of", "2024-03"]])
def test_a_late_or_closed_holding_ends_the_dates_early(weighed, files, period, length, fund, last, others, as_of):
    weights = others | {fund: 10}
    table = weighed(*files(MANAGERS, weights), "--period", period, *as_of)
    plain.assert_agrees(table, plain.holdings(MANAGERS[:last][-length:], weights))
    said = f'"{fund}" has no return after {last}, so the portfolio ignores all later ones, up to 2024-03-31'
    assert said in table.attrs["said"] and said in table.note[fund]
    assert (f"Warning: {said}" in table.attrs["said"]) == (fund == "Pine")


def test_to_be_a_quarter_late_is_a_warning_and_the_year_so_far_never_becomes_last_year(weighed, refusal, files):
    arguments = files(MANAGERS.assign(Ivy=MANAGERS.Ivy[:-3]), HELD)
    assert 'Warning: "Ivy" has no return after 2023-12-31' in weighed(*arguments, "--period", "3y").attrs["said"]
    assert '"Ivy" has no return after 2023-12-31' in refusal(*arguments, "--period", "ytd")
    weights = HELD | {"Birch": 5}
    table = weighed(*files(MANAGERS, weights), "--period", "ytd")
    plain.assert_agrees(table, plain.holdings(MANAGERS["2024":], weights))


def test_a_loss_that_a_late_fund_hides_is_a_warning(weighed, files):
    crash = MANAGERS[:"2020-03"].assign(Ivy=MANAGERS.Ivy[:"2020-02"])
    parts = (crash.iloc[-1] * pd.Series(HELD) / 50).dropna()
    said = weighed(*files(crash, HELD)).attrs["said"]
    assert f"Warning: these figures leave out a loss of {-parts.sum():.2%} of the portfolio" in said
    assert f'since 2020-02-29 ("Cedar" lost {-crash.Cedar.iloc[-1]:.2%})' in said
    assert "leave out a loss" not in weighed(*files(MANAGERS, HELD | {"Birch": 5})).attrs["said"]


def test_a_window_with_an_end_of_its_own_is_only_cut(weighed, files):
    weights = HELD | {"Pine": 10}
    table = weighed(*files(MANAGERS, weights), "--period", "2021:2023")
    plain.assert_agrees(table, plain.holdings(MANAGERS["2021":"2023"], weights))
    assert "up to 2023-12-31" in table.attrs["said"]
    assert "no return after" not in weighed(*files(MANAGERS, weights), "--period", "2021:2022").attrs["said"]


@pytest.mark.parametrize(("period", "length"), [("all", 99), ("3y", 36)])
def test_a_young_holding_and_a_hole_cost_their_dates_and_are_named(weighed, files, period, length):
    returns, weights = MANAGERS.assign(Ivy=MANAGERS.Ivy.drop("2023-05-31")), HELD | {"Hazel": 5}
    table = weighed(*files(returns, weights), "--period", period)
    plain.assert_agrees(table, plain.holdings(returns[-length:], weights))
    assert '"Hazel" has no return before 2022-09-30' in table.attrs["said"]
    assert (
        'Warning: "Ivy" has a gap: it lacks returns after 2023-04-30, so the portfolio skips 1 period for'
        in table.attrs["said"]
    )


@pytest.mark.parametrize("period", ["all", "3y"])
def test_too_few_shared_dates_name_the_fund(refusal, files, period):
    short = MANAGERS.assign(Hazel=MANAGERS.Hazel[-11:])
    assert '"Hazel" limits this most' in refusal(*files(short, HELD | {"Hazel": 5}), "--period", period)
    reason = refusal(*files(short, HELD | {"Hazel": 5, "Pine": 5}), "--period", period)
    assert '"Hazel"' in reason and '"Pine"' in reason


def test_a_period_that_no_holding_covers_names_them(refusal, files):
    assert '"Hazel"' in refusal(*files(MANAGERS, {"Hazel": 1}), "--period", "3y")
    assert '"Hazel"' in refusal(*files(MANAGERS, HELD | {"Hazel": 1}), "--as-of", "2020-12")


@pytest.mark.parametrize("period", ["all", "1y"])
def test_a_holding_of_another_frequency_is_refused_and_the_advice_works(refusal, weighed, files, period):
    arguments = (*files(MANAGERS.assign(Elm=by_quarter(MANAGERS.Elm)), HELD), "--period", period)
    reason = refusal(*arguments)
    assert '"Elm" cannot be held with the others: it is quarterly among monthly funds; --frequency quarterly' in reason
    expected = plain.holdings(by_quarter(MANAGERS)[-4 if period == "1y" else 0 :], HELD, per_year=4)
    plain.assert_agrees(weighed(*arguments, "--frequency", "quarterly"), expected)


def test_the_holdings_set_the_frequency_so_a_finer_candidate_has_no_figures():
    quarterly = by_quarter(MANAGERS[["Alder", "Ivy", "Fir"]])
    table = kx.kappa_holdings(MANAGERS.assign(**quarterly), {"Alder": 1, "Ivy": 2})
    plain.assert_agrees(table, plain.holdings(quarterly, {"Alder": 1, "Ivy": 2}, per_year=4))
    assert table.note["Kapok"] == "no figures: it is monthly among quarterly funds"


def test_daily_funds_are_compounded_over_each_others_holidays():
    days = pd.bdate_range("2022-01-03", periods=400)
    returns = pd.DataFrame(np.random.default_rng(5).normal(0.0006, 0.008, (400, 3)), days, ["A", "B", "C"])
    prices = (1 + returns).cumprod()
    prices.loc[days[[50, 200]], "A"] = prices.loc[days[[120, 300]], "B"] = np.nan
    own = prices.apply(lambda each: each.dropna().pct_change())[1:]
    expected = plain.holdings(prices.dropna().pct_change()[1:], {"A": 2, "B": 1}).drop(columns="return_annual")
    table = kx.kappa_holdings(own, {"A": 2, "B": 1})
    plain.assert_agrees(table, expected)
    assert "lacks" not in " ".join(table.attrs["notices"])


def test_unsmoothing_applies_to_held_funds_and_candidates_alike():
    complete = MANAGERS.dropna(axis=1)
    centred = complete - complete.mean()
    rho = (centred * centred.shift()).sum() / (centred**2).sum()
    expected = plain.holdings(((complete - rho * complete.shift()) / (1 - rho))[1:], HELD)
    plain.assert_agrees(kx.kappa_holdings(complete, HELD, unsmooth=True), expected)


@pytest.mark.parametrize("period", [None, 40])
def test_without_dates_the_periods_that_are_lost_are_named_by_number(period):
    returns, weights = MANAGERS.reset_index(drop=True), HELD | {"Birch": 5, "Hazel": 5}
    table = kx.kappa_holdings(returns, weights, period=period, periods_per_year=12)
    plain.assert_agrees(table, plain.holdings(returns, weights))
    assert '"Birch" has no return after period 74' in table.note["Birch"]
    assert '"Hazel" has no return before period 57' in table.note["Hazel"]
    assert table.note["Portfolio"].endswith("period 57 to period 74")
    assert table.note["Pine"] == "no figures: it has no return after period 67"
    assert table.attrs["worst"][0][0] == "period 74"


def test_a_late_holding_is_named_where_it_leaves_less_than_the_period(refusal, files):
    assert '"Birch" has no return after' in refusal(*files(MANAGERS[-12:], HELD | {"Birch": 5}), "--period", "1y")


@pytest.mark.parametrize("lost", ["2021-01-31", "2023-12-31"])
@pytest.mark.parametrize("weights", [HELD, {"Ivy": 1}])
def test_a_gap_at_the_edge_of_a_window_is_a_warning_too(weighed, files, lost, weights):
    returns = MANAGERS.assign(Ivy=MANAGERS.Ivy.drop(lost))
    table = weighed(*files(returns, weights), "--period", "2021:2023")
    plain.assert_agrees(table, plain.holdings(returns["2021":"2023"], weights))
    assert 'Warning: "Ivy" has a gap' in table.attrs["said"] and "no return before" not in table.note["Ivy"]
