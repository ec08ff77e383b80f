"""The bounds of KAPPA_INTERVAL, held to plain loops, to closed forms, and to the t-statistics of real funds."""

import math
from statistics import fmean, pstdev

import numpy as np
import pandas as pd
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import stats

import kappa_xl as kx
from benchmarks.coverage import normals
from kappa_xl.sheet import CellError, call

from ..support.calendars import as_range
from ..support.cases import cells

# Drifting returns, whose signs say next to nothing about their level.
DRIFTING = np.concatenate([np.linspace(-0.003, -0.001, 6), np.linspace(0.001, 0.2, 18) ** 3])


def risk_of(history, n):
    return fmean(max(-each, 0) ** n for each in history) ** (1 / n)


def gap_and_effects(history, n, k):
    mean, risk = fmean(history), risk_of(history, n)
    on_risk = [risk / n * ((max(-each, 0) / risk) ** n - 1) if risk else 0 for each in history]
    return mean - k * risk, [each - mean - k * effect for each, effect in zip(history, on_risk, strict=True)]


def spread(effects):
    return math.sqrt(fmean(each * each for each in effects))


def autocorrelation(effects):
    rho = sum(effects[at - 1] * effects[at] for at in range(1, len(effects))) / sum(each * each for each in effects)
    return rho + (1 + 3 * rho) / len(effects)


def margin(history, n, k, sign):
    """The 5% margin of the gap at k, one draw at a time. `sign` is 1 for the lower bound and -1 for the upper."""
    gap, effects = gap_and_effects(history, n, k)
    pivots = []
    for draw in np.random.default_rng(0).integers(len(history), size=(2000, len(history))).tolist():
        drawn_gap, drawn_effects = gap_and_effects([history[at] for at in draw], n, k)
        pivots.append(sign * (drawn_gap - gap) / spread(drawn_effects))
    rho = max(autocorrelation(effects), autocorrelation(gap_and_effects(history, n, 0)[1]))
    return sorted(pivots)[-100] * spread(effects) * math.sqrt((1 + rho) / (1 - rho))


def rejected(history, n, k, sign):
    return sign * gap_and_effects(history, n, k)[0] > margin(history, n, k, sign)


def history_with(mean):
    sample = normals(np.random.default_rng(3), 48, 1, 0.2)[:, 0]
    return (mean + 0.02 * (sample - sample.mean())).tolist()


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_winning_fund_agrees_with_plain_loops(n):
    history = history_with(0.014)
    lower, upper = kx.kappa_interval(history, n)
    risk, losses = risk_of(history, n), [-each for each in history if each < 0]
    unseen = stats.norm.ppf(0.95) ** 2 / 2 * (max(losses) + pstdev(losses)) ** n / len(history)
    edge = lower * (risk**n + unseen) ** (1 / n) / risk
    assert rejected(history, n, edge - 1e-4, 1)
    assert not rejected(history, n, edge + 1e-4, 1)

    kappa = fmean(history) / risk
    distance = margin(history, n, kappa, -1) / risk
    here, there = (spread(gap_and_effects(history, n, k)[1]) for k in (kappa, kappa + distance))
    assert upper == pytest.approx(kappa + distance * there / here, rel=1e-9)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_losing_fund_agrees_with_plain_loops(n):
    history = history_with(-0.014)
    lower, upper = kx.kappa_interval(history, n)
    assert rejected(history, n, upper + 1e-4, -1)
    assert not rejected(history, n, upper - 1e-4, -1)

    risk = risk_of(history, n)
    kappa = fmean(history) / risk
    extrapolated = (1 + kappa) * math.exp(-margin(history, n, kappa, 1) / risk / (1 + kappa)) - 1
    assert lower > extrapolated - 1e-9
    assert lower == pytest.approx(extrapolated, rel=1e-9) or rejected(history, n, lower - 1e-4, 1)
    assert not rejected(history, n, lower + 1e-4, 1)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_bound_changes_sign_where_the_test_of_the_mean_does(sign):
    turning = sign * margin(history_with(0), 2, 0, sign)
    below, above = (kx.kappa_interval(history_with(turning + step))[sign < 0] for step in (-1e-5, 1e-5))
    assert -0.005 < below < 0 < above < 0.005


@pytest.mark.parametrize("mean", [-0.3, 0, 0.3])
@pytest.mark.parametrize("rho", [0, 0.5])
def test_a_long_normal_history_has_the_width_of_the_delta_method(mean, rho):
    curve, periods = stats.norm(mean), 10_000
    moment = curve.expect(lambda x: x**2, ub=0)
    variance = curve.expect(lambda x: (x - mean - mean / 2 * (min(x, 0) ** 2 / moment - 1)) ** 2) / moment
    width = 2 * stats.norm.ppf(0.95) * math.sqrt(variance * (1 + rho) / (1 - rho) / periods)
    lower, upper = kx.kappa_interval(mean + normals(np.random.default_rng(0), periods, 1, rho)[:, 0])
    assert upper - lower == pytest.approx(width, rel=0.1)


@pytest.mark.parametrize("n", [0.5, 1, 2, 3, 20])
def test_intervals_nest_and_hold_the_estimate(n):
    random = np.random.default_rng(4)
    funds = np.linspace(-0.02, 0.012, 12) - 0.02 * np.expm1(0.5 * normals(random, 36, 12, 0.3)) / 0.6
    lower, upper = np.stack([kx.kappa_interval(funds, n, level=level) for level in (0.5, 0.8, 0.9, 0.99)], axis=1)
    given = ((funds < 0).sum(axis=0) >= 6) & ((funds > 0).any(axis=0) | (n != 1))
    assert np.isnan([*lower, *upper])[:, ~given].all()
    assert (np.diff([*lower[::-1], kx.kappa(funds, n), *upper], axis=0)[:, given] > 0).all()


def test_a_draw_without_a_loss_costs_no_bound():
    """One draw in 700 misses all six losses."""
    history = np.random.default_rng(0).uniform(0.005, 0.03, 36)
    history[::6] = -0.002 * np.arange(1, 7)
    lower, upper = kx.kappa_interval(history, level=0.99)
    assert 0 < lower < kx.sortino(history) < upper < np.inf


def test_a_bound_at_the_floor_gives_way_to_a_reason():
    lower, upper = kx.kappa_interval(DRIFTING, 1, level=0.99)
    assert np.isnan(lower)
    assert upper > kx.kappa(DRIFTING, 1)
    ((first, second),) = call("KAPPA_INTERVAL", cells(DRIFTING), 1, 0, 0.99)
    assert (first, second) == (CellError("#NUM!"), upper)
    assert "too few losses to tell" in first.reason


def test_the_robustness_sheet_says_why_a_fund_has_no_bound(returns):
    funds = pd.DataFrame({"Mixed": returns[:36], "Losing": -np.abs(returns[36:72])})
    funds.index = pd.date_range("2020-01-31", periods=36, freq="ME")
    titles, *rows = call("KAPPA_REPORT", "robustness", as_range(funds), [["n", 1]])
    mixed, losing = (dict(zip(titles, row, strict=True)) for row in rows[:2])
    assert mixed["Lower bound"] < mixed["Upper bound"]
    assert "interval" not in mixed["Note"]
    assert losing["Lower bound"] == "n/a"
    assert "needs a return above the threshold" in losing["Note"]


def real_funds(shared, name):
    return pd.read_csv(shared / "data" / name, index_col=0)


def windows(table, periods, step):
    """As columns, without those that have too few losses for an interval."""
    rows = np.vstack([sliding_window_view(table[fund].dropna(), periods)[::step] for fund in table])
    return rows[(rows < 0).sum(axis=1) >= 6].T


def t_statistics(funds):
    """Plain, and corrected for first-order autocorrelation."""
    plain, deviations = stats.ttest_1samp(funds, 0).statistic, funds - funds.mean(axis=0)
    rho = (deviations[1:] * deviations[:-1]).sum(axis=0) / (deviations**2).sum(axis=0)
    return plain, plain * np.sqrt((1 - rho) / (1 + rho))


@pytest.mark.parametrize("n", [1, 2, 3])
def test_real_funds_with_a_clear_mean_get_a_bound_of_its_sign(shared, n):
    funds = windows(real_funds(shared, "edhec.csv"), 36, 12)
    clear = t_statistics(funds)[1] > 3
    assert (len(clear), clear.sum()) == (102, 27)
    lower = kx.kappa_interval(funds, n).lower
    assert (lower > -0.9).all()
    assert (lower[clear] > 0).all()
    assert (kx.kappa_interval(-funds[:, clear], n).upper < 0).all()


def test_a_market_neutral_fund_beats_the_bill_rate(shared):
    fund = real_funds(shared, "edhec.csv").loc[:"2003-12-31", "Equity Market Neutral"]
    bills = real_funds(shared, "managers.csv").loc[fund.index, "US 3m TR"]
    assert kx.kappa_interval(fund.to_numpy(), benchmark=bills.to_numpy()).lower > 0


@pytest.mark.parametrize("periods", [24, 36, 60])
@pytest.mark.parametrize("name", ["edhec.csv", "managers.csv"])
def test_no_rolling_window_has_a_bound_far_from_its_t_statistic(slow, shared, name, periods):
    funds = windows(real_funds(shared, name), periods, 1)
    plain, corrected = t_statistics(funds)
    lower = kx.kappa_interval(funds).lower
    assert (lower > -0.9).all()
    assert (lower[plain > 3] > -0.1).all()
    assert (lower[corrected > 3.5] > 0).all()
