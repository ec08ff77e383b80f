"""The functions of a row of moments, against mpmath, scipy's own curves and moments taken from the returns."""

from functools import cache

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

import kappa_xl as kx

from ..support import DATA
from .test_johnson import MAPS

ROW = (0.006, 0.02, -0.7, 5.5)
CURVES = [stats.johnsonsu(0.9, 1.6, 0.02, 0.02), stats.johnsonsu(-0.3, 0.9), stats.johnsonsb(-0.8, 1.1, -0.1, 0.16)]


def row_of(curve):
    if curve.dist.name == "johnsonsb":  # scipy's own integrals of it have only eight digits
        z, weights = np.polynomial.hermite_e.hermegauss(250)
        (gamma, delta, xi, lam), weights = curve.args, weights / weights.sum()
        x = xi + lam / (1 + np.exp((gamma - z) / delta))
        second, third, fourth = (weights @ (x - weights @ x) ** power for power in (2, 3, 4))
        return weights @ x, second**0.5, third / second**1.5, fourth / second**2
    mean, variance, skew, excess = curve.stats("mvsk")
    return mean, variance**0.5, skew, excess + 3


def mean_below(curve, top, function):
    return integrate.quad(lambda x: function(x) * curve.pdf(x), curve.support()[0], top, epsabs=0, epsrel=1e-12)[0]


def kappa_of(curve, n, tau):
    return (row_of(curve)[0] - tau) / mean_below(curve, tau, lambda x: (tau - x) ** n) ** (1 / n)


def plain_moments(returns):
    return returns.mean(), np.std(returns), stats.skew(returns), stats.kurtosis(returns, fisher=False)


@pytest.fixture
def real_series(shared):
    tables = (pd.read_csv(shared / "data" / name, index_col=0) for name in ("edhec.csv", "managers.csv"))
    return [series.dropna() for table in tables for _, series in table.items()]


@pytest.mark.parametrize("curve", CURVES)
def test_kappa_of_a_row_is_that_of_scipys_curve(curve):
    assert kx.moments_kappa(row_of(curve), 3, 0.001) == pytest.approx(kappa_of(curve, 3, 0.001), rel=1e-9)


def test_moments_may_come_in_any_form_and_keep_their_labels():
    returns = pd.DataFrame(np.random.default_rng(1).standard_t(5, (60, 4)) / 50 + 0.01, columns=list("ABCD"))
    moments = kx.return_moments(returns)
    table, expected = pd.DataFrame(moments._asdict()), kx.johnson_kappa(*moments)
    for form in (moments, table, table.iloc[:, ::-1], table.set_axis(range(4), axis=1)):
        pd.testing.assert_series_equal(kx.moments_kappa(form), expected)
    for form in (table.to_numpy(), table.to_numpy().tolist()):
        assert_allclose(kx.moments_kappa(form), expected, rtol=1e-13)
    assert kx.moments_kappa(table.loc["B"], tau="0.1%") == pytest.approx(kx.johnson_kappa(*table.loc["B"], 2, 0.001))
    for result in (kx.moments_sensitivity(table).skew, kx.moments_break_even(table, 1), *kx.moments_shock(table, 9, 0)):
        assert list(result.index) == list("ABCD")


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("p", [0.001, 0.05, 0.9])
def test_shortfall_is_the_mean_of_the_tail_of_scipys_curve(curve, p):
    expected = mean_below(curve, curve.ppf(p), lambda x: x) / p
    assert kx.johnson_shortfall(p, *row_of(curve)) == pytest.approx(expected, rel=1e-9)


def test_shortfall_of_the_normal_curve():
    p = np.array([1e-12, 0.01, 0.5])
    assert_allclose(kx.johnson_shortfall(p, 1, 2, 0, 3), 1 - 2 * stats.norm.pdf(stats.norm.ppf(p)) / p, rtol=1e-12)


def exact_slopes(family, gamma, delta, n, edge):
    """A curve's moments, and Kappa's derivatives by way of the curve's own parameters. Nothing is fitted."""

    def mean_of(function, top=16):
        return mp.quad(lambda z: function(z) * mp.npdf(z), [*(z for z in (-24, -8, -3, 0, 3, 8) if z < top), top])

    @cache
    def standardised(gamma, delta):
        mean = mean_of(lambda z: MAPS[family]((z - gamma) / delta))
        second, third, fourth = (
            mean_of(lambda z, k=k: (MAPS[family]((z - gamma) / delta) - mean) ** k) for k in (2, 3, 4)
        )
        return mean, mp.sqrt(second), third / second**1.5, fourth / second**2

    def figures(gamma, delta, edge):
        mean, sd, skew, kurt = standardised(gamma, delta)
        tau = MAPS[family]((edge - gamma) / delta)
        moment = mean_of(lambda z: abs(tau - MAPS[family]((z - gamma) / delta)) ** n, edge)
        return mp.matrix([(mean - tau) / sd, skew, kurt, (mean - tau) / moment ** (1 / mp.mpf(n))])

    with mp.workdps(30):
        point, steps = mp.matrix([gamma, delta, edge]), mp.eye(3) * mp.mpf("1e-9")
        changes = mp.matrix([list(figures(*point + steps[:, k]) - figures(*point - steps[:, k])) for k in range(3)])
        by_mean, by_skew, by_kurt = map(float, mp.lu_solve(changes[:, :3], changes[:, 3]))
        mean, skew, kurt, _ = map(float, figures(*point))
    return (mean, 1, skew, kurt), (by_mean, -mean * by_mean, by_skew, by_kurt)


@pytest.mark.parametrize(
    "case",
    [
        ("SU", 0.8, 1.7, 2, -0.6),
        ("SU", -0.4, 1.1, 0.5, -1),
        ("SU", 0, 30, 1, -0.5),
        ("SU", 16, 3, 4, -0.3),  # 2e-4 above the lognormal line
        ("SB", -22, 3, 3, -0.3),  # and just below it
        ("SB", 0.7, 1.2, 3, -1.5),
        ("SB", -0.5, 0.6, 2, 0.8),
    ],
)
def test_sensitivity_equals_mpmaths(slow, case):
    (mean, sd, *shape), slopes = exact_slopes(*case)
    found = kx.moments_sensitivity((0.001 + 0.02 * mean, 0.02 * sd, *shape), case[3], 0.001)
    assert_allclose(found * np.array([0.02, 0.02, 1, 1]), slopes, rtol=1e-8, atol=1e-9)


def test_sensitivity_of_the_normal_curve_is_that_of_edgeworths_series():
    x, density, chance = -0.5, stats.norm.pdf(-0.5), stats.norm.cdf(-0.5)
    risk = x * chance + density
    expected = np.array(
        [risk - x * chance, x * (risk - x * chance), x * x * density / 6, x * (x * x - 1) * density / 24]
    )
    assert_allclose(kx.moments_sensitivity((0.5, 1, 0, 3), 1), expected / risk**2, rtol=1e-8)


def test_on_the_lognormal_line_a_slope_is_the_mean_of_two_that_differ():
    row = np.array(kx.johnson_moments("SL", 0, 2, 1.3, -1))
    below, on, above = (kx.moments_sensitivity(row + [0, 0, 0, step]).kurt for step in (-1e-9, 0, 1e-9))
    assert on == pytest.approx((below + above) / 2, rel=1e-6) and below != pytest.approx(above, rel=1e-3)


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize(("target", "n"), [(0.9, 2), (-0.4, 1), (3, 1.5)])
def test_break_even_is_the_mean_of_scipys_curve_once_it_is_moved_to_the_target(curve, target, n):
    row = row_of(curve)
    tau = optimize.brentq(lambda tau: kappa_of(curve, n, tau) - target, *curve.ppf([0.001, 0.95]), xtol=1e-14)
    assert kx.moments_break_even(row, target, n, 0.002) == pytest.approx(0.002 + row[0] - tau, rel=1e-8)


def test_break_even_leads_back_from_the_reference_values():
    cases = pd.read_csv(DATA / "johnson_kappa.csv").query("n >= 1 and kappa > -1")
    means = kx.moments_break_even(cases[["mu", "sd", "skew", "kurt"]].assign(mu=0), cases.kappa, cases.n, cases.tau)
    assert len(cases) > 20 and ((means - cases.mu) / cases.sd).abs().max(skipna=False) < 1e-10
    assert kx.moments_break_even(ROW, 0, 2, 0.003) == 0.003


@pytest.mark.parametrize("added", [[-0.1], [0.0], [-0.3, 0.02, -0.05], [4.0]])
@pytest.mark.parametrize("history", [np.random.default_rng(2).standard_t(4, 36) / 50, np.array([0.01, 0.03, 0.01])])
def test_a_shock_gives_the_moments_of_the_longer_history(history, added):
    found = kx.moments_shock(plain_moments(history), len(history), [*added, np.nan])
    assert_allclose(found, plain_moments(np.append(history, added)), rtol=1e-12, atol=1e-14)


def test_each_real_series_is_its_first_half_and_its_second_added(real_series):
    for series in real_series:
        first, second = np.array_split(series.to_numpy(), 2)
        assert_allclose(kx.moments_shock(plain_moments(first), len(first), second), plain_moments(series), rtol=1e-11)


def test_each_fund_may_have_its_own_length_and_returns():
    returns = pd.DataFrame(np.random.default_rng(4).normal(0, 0.02, (30, 3)), columns=list("ABC"))
    returns.iloc[:5, 1] = returns.iloc[-1, 2] = np.nan
    before = returns[:27]
    found = kx.moments_shock(kx.return_moments(before), before.count(), returns[27:])
    assert_allclose(np.transpose(found), [plain_moments(returns[name].dropna()) for name in returns], rtol=1e-12)
    worst_again = kx.moments_shock(kx.return_moments(before), before.count(), before.min())
    assert worst_again.skew["B"] == pytest.approx(stats.skew([*before.B.dropna(), before.B.min()]), rel=1e-12)
    with pytest.raises(kx.KappaError, match="different labels"):
        kx.moments_shock(kx.return_moments(before), 27, returns.iloc[27:, ::-1])


def test_moments_in_percent_take_a_shock_in_percent():
    history = np.random.default_rng(3).normal(0.5, 1, 24)
    assert_allclose(kx.moments_shock(plain_moments(history), 24, -6), plain_moments(np.append(history, -6)), rtol=1e-12)


def factsheet_of(series, per_year=12):
    """pandas corrects its samples as Excel does."""
    growth = (1 + series).prod() ** (per_year / len(series)) - 1
    return growth, series.std() * per_year**0.5, series.skew(), series.kurt(), per_year, len(series)


def test_the_factsheet_of_each_real_series_leads_back_to_its_moments(real_series):
    assert len(real_series) == 23
    for series in real_series:
        (mean, *shape), (expected_mean, *expected) = (
            kx.moments_from_factsheet(*factsheet_of(series)),
            plain_moments(series),
        )
        assert_allclose(shape, expected, rtol=1e-12)
        assert mean == pytest.approx(expected_mean, abs=1e-6)


@pytest.mark.parametrize("figures", [(0.09, 0.06, -1.2, 4, 12), (-0.6, 0.9, 2, 30, 1), (1.5, 0.001, 0, -1, 252)])
def test_a_factsheets_mean_solves_its_equation(figures):
    growth, volatility, skew, excess, per_year = figures
    sd, kurt = volatility / per_year**0.5, excess + 3

    def miss(mean):
        s = sd / (1 + mean)
        return mp.log(1 + mean) - s**2 / 2 + skew * s**3 / 3 - kurt * s**4 / 4 - mp.log(1 + mp.mpf(growth)) / per_year

    with mp.workdps(30):
        mean = float(mp.findroot(miss, (-0.5, 3), solver="anderson"))
    assert_allclose(kx.moments_from_factsheet(*figures), (mean, sd, skew, kurt), rtol=1e-13)


def test_the_least_excess_kurtosis_is_that_of_a_history_of_two_values():
    *figures, least, per_year, periods = factsheet_of(pd.Series([0.01] * 20 + [-0.03] * 4))
    with pytest.raises(kx.KappaError, match=f"excess kurtosis must be above {least:.4g}$"):
        kx.moments_from_factsheet(*figures, least - 0.01, per_year, periods)
    assert kx.moments_from_factsheet(*figures, least + 0.01, per_year, periods).kurt > 4


@pytest.mark.parametrize(
    ("name", "arguments", "reason"),
    [
        ("moments_kappa", [ROW[:3]], "must be four numbers"),
        ("moments_kappa", [(0, 1, -3, 6)], r"above skew\^2 \+ 1 = 10$"),
        ("moments_kappa", [(0, 1, -2, 4.5)], "if this is Excel's KURT, add 3"),
        ("moments_kappa", [plain_moments(np.array([0.01] * 6 + [-0.02]))], "take only two values$"),
        ("moments_sensitivity", [(0, -1, 0, 3)], "sd must be above 0"),
        ("moments_break_even", [ROW, -1], "no mean reaches"),
        ("moments_break_even", [ROW, 0.5, 0.5], "1 or more"),
        ("moments_shock", [ROW, 1, -0.1], "whole number from 2 up; it is 1"),
        ("moments_shock", [ROW, 36.5, -0.1], "whole number"),
        ("moments_shock", [(0, 1, -3, 6), 36, -0.1], "must be above"),
        ("moments_shock", [ROW, 36, np.inf], "finite"),
        ("moments_shock", [ROW, 36, -6], "write -6% or -0.06"),
        ("moments_from_factsheet", [9, 0.06, -1.2, 4], "it is 900%. Write 9% or 0.09"),
        ("moments_from_factsheet", [0.09, 6, -1.2, 4], "it is 600%. Write 6% or 0.06"),
        ("moments_from_factsheet", [-1, 0.06, -1.2, 4], "above -100%"),
        ("moments_from_factsheet", [0.09, 0.06, -3, 4], "skewness of -3, the excess kurtosis must be above 7$"),
        ("moments_from_factsheet", [0.09, 0.06, 0, 0, 0], "periods per year"),
        ("moments_from_factsheet", [0.09, 0.06, 0, 0, 12, 3], "from 4 up"),
        ("johnson_shortfall", [0, *ROW], "p must be"),
    ],
)
def test_what_has_no_answer_gets_its_reason(name, arguments, reason):
    with pytest.raises(kx.KappaError, match=reason):
        getattr(kx, name)(*arguments)


def test_an_impossible_row_among_others_is_nan_in_its_own_place():
    rows = [ROW, (0, 1, -3, 6)]
    results = [kx.moments_kappa(rows), kx.moments_break_even(rows, 1), *kx.moments_sensitivity(rows)]
    results += [*kx.moments_shock(rows, 36, -0.1), *kx.moments_from_factsheet(0.09, 0.06, [0, -3], 4)]
    assert np.isnan(results).tolist() == [[False, True]] * 14
