"""What each door says of the columns and dates that a portfolio cannot have."""

import json

import numpy as np
import pytest

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support.calendars import as_range
from .asking import LISTED, flags_for, in_cell, in_workbook, with_absentees
from .conftest import FUNDS, ROLES


def test_a_running_total_gets_no_weight_and_that_is_said(managers):
    data = managers[FUNDS].assign(Cumulative=managers.Alder.cumsum())
    expected = [*kx.kappa_weights(managers[FUNDS]), 0]
    with pytest.warns(kx.KappaWarning, match='"Cumulative": left out as a running total') as caught:
        assert kx.kappa_weights(data).tolist() == pytest.approx(expected)
    assert [(each.message.kind, each.message.funds, each.filename) for each in caught] == [
        ("left out", ("Cumulative",), __file__)
    ]
    assert '"Cumulative": left out' in in_cell("KAPPA_WEIGHTS", data, {}).reason
    for way_out in (
        in_cell("KAPPA_WEIGHTS", data, {}, upper=[1] * 6 + [0]),
        in_cell("KAPPA_WEIGHTS", data, {"fund_list": {"Cumulative": "ignore"}}),
    ):
        assert [weight for _, weight in way_out] == pytest.approx(expected)
    assert "left out as a running total" in in_cell("KAPPA_RANK_INTERVAL", data, {})[-1][0].reason


def test_a_bound_that_a_role_contradicts_is_an_error(managers):
    with pytest.raises(kx.KappaError, match='"Market" can have no weight, but its lower bound is 0.1'):
        kx.kappa_weights(managers, lower=[0] * 6 + [0.1, 0], fund_list=ROLES)
    assert kx.kappa_weights(managers, lower=0.1, fund_list=ROLES).round(9).ge(0.1).tolist() == [True] * 6 + [False] * 2


def test_a_closed_fund_that_cuts_a_portfolio_short_is_named(managers, run):
    data = managers[FUNDS].assign(Cedar=managers.Cedar[:-24])
    said = '"Cedar" has no return after 2021-12-31, so the portfolio ignores all later ones, up to 2023-12-31'
    with pytest.warns(kx.KappaWarning, match=said):
        kx.kappa_weights(data)
    assert said in call("KAPPA_WHY", "KAPPA_WEIGHTS", as_range(data))
    assert said in run("optimise", *flags_for({}, data))[2]
    assert said in in_workbook("portfolio", data, {})[1][-1]
    for settings in ({"as_of": "2021-12"}, {"period": "2y"}):
        assert "ignores" not in run("optimise", *flags_for(settings, data))[2]


@pytest.mark.parametrize(
    ("name", "lost", "said"),
    [
        ("Cedar", slice(-1, None), '"Cedar" has no return after 2023-11-30'),
        ("Cedar", slice(30, 40), "lacks returns after 2020-06-30, so the portfolio skips"),
        ("Bills", slice(-24, None), "the benchmark has no return after 2021-12-31"),
    ],
)
def test_any_periods_that_a_portfolio_loses_are_said(managers, run, name, lost, said):
    managers.loc[managers.index[lost], name] = np.nan
    with pytest.warns(kx.KappaWarning, match=said):
        kx.kappa_weights(managers, fund_list=ROLES)
    assert said in run("optimise", *flags_for(LISTED, managers))[2]
    assert "shortest" not in run("optimise", "case.csv", "--list", "list.csv", "--period", "2019:2019")[2]


def test_a_cell_names_at_once_all_funds_that_cannot_be_held(managers):
    data, settings = with_absentees(managers)[FUNDS], {"period": "3y"}
    reason = in_cell("KAPPA_WEIGHTS", data, settings).reason
    assert [name for name in FUNDS if f'"{name}"' in reason] == ["Birch", "Cedar", "Dogwood", "Elm"]
    assert reason.endswith("give each of them bounds of 0")
    weights = dict(in_cell("KAPPA_WEIGHTS", data, settings, upper=[1, 0, 0, 0, 0, 1]))
    assert weights["Alder"] + weights["Fir"] == pytest.approx(1)


def optimum(run, data, *options):
    code, out, errors = run("optimise", *flags_for({}, data), *options, "--format", "json")
    assert code == 0, errors
    return {row["fund"]: row["weight"] for row in json.loads(out)["weights"]}, errors


@pytest.mark.parametrize("period", ["all", "common"])
@pytest.mark.parametrize("months_of_elm", [30, 8])
def test_a_closed_fund_and_a_young_one_that_leave_too_few_dates_are_left_out(managers, run, period, months_of_elm):
    data = managers[FUNDS].assign(Cedar=managers.Cedar[:-10], Elm=managers.Elm[-months_of_elm:])
    expected = pytest.approx(kx.kappa_weights(data.drop(columns=["Cedar", "Elm"])).to_dict())
    weights, errors = optimum(run, data, "--period", period)
    assert weights == expected
    assert '"Cedar" is left out: it has no return after 2023-02-28' in errors
    assert f'"Elm" is left out: it covers only {months_of_elm} of 72 periods' in errors
    assert {row[0]: row[1] for row in in_workbook("portfolio", data, {"period": period})[1:] if row[0]} == expected


def test_a_short_history_that_leaves_enough_dates_stays_unless_a_least_cover_is_given(managers, run):
    data = managers[FUNDS].assign(Elm=managers.Elm[-36:])
    with_elm = pytest.approx(kx.kappa_weights(data[-36:]).to_dict())
    assert optimum(run, data)[0] == optimum(run, data, "--min-cover", "50%")[0] == with_elm
    assert optimum(run, data, "--min-cover", "51%")[0] == pytest.approx(
        kx.kappa_weights(data.drop(columns="Elm")).to_dict()
    )


def test_one_long_history_does_not_make_the_others_short(managers, run):
    data = managers[FUNDS][-36:].reindex(managers.index).assign(Alder=managers.Alder)
    assert sorted(optimum(run, data, "--min-cover", "100%")[0]) == FUNDS


def test_too_few_common_dates_are_blamed_on_all_short_histories_or_on_the_benchmark(managers, run):
    young = managers[FUNDS][-20:].reindex(managers.index).assign(Alder=managers.Alder, Fir=managers.Fir[-30:])
    blamed = '"Birch", "Cedar", "Dogwood", "Elm" have the shortest history; leave them out'
    assert blamed in run("optimise", *flags_for({}, young))[2]
    short_bills = flags_for(LISTED, managers.assign(Bills=managers.Bills[-18:]))
    assert "the benchmark has the shortest history" in run("optimise", *short_bills)[2]
