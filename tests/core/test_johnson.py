import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import kappa_xl as kx

MAPS = {"SU": mp.sinh, "SB": lambda t: 1 / (1 + mp.exp(-t)), "SL": mp.exp, "-SL": lambda t: -mp.exp(-t)}


def exact(family, gamma, delta, n, edge):
    """The moments, threshold and Kappa of a chosen curve, with no fit. `edge` is the threshold's z, or past the top."""
    with mp.workdps(30):

        def x(z):
            return MAPS[family]((z - gamma) / mp.mpf(delta))

        def mean_of(function, top=20, bottom=-20):
            steps = [gamma + side * delta * 3**power for side in (-1, 1) for power in range(4)]
            points = sorted({bottom, top, *(z for z in [*range(bottom, 20, 4), gamma, *steps] if bottom < z < top)})
            return mp.quad(lambda z: function(x(z)) * mp.npdf(z), points)

        mean = mean_of(lambda value: value)
        second, third, fourth = (mean_of(lambda value, k=k: (value - mean) ** k) for k in (2, 3, 4))
        tau = x(mp.inf) + mp.sqrt(second) if edge == "above" else x(edge)
        bottom = -20 - int(n**0.5) - (0 if family in ("SB", "SL") else int(n / delta))
        moment = mean_of(lambda value: (abs(tau - value) / (tau - x(-5))) ** n, 20 if edge == "above" else edge, bottom)
        kappa = (mean - tau) / moment ** (1 / mp.mpf(n)) / (tau - x(-5))
        return [float(each) for each in (mean, mp.sqrt(second), third / second**1.5, fourth / second**2, n, tau, kappa)]


@pytest.mark.parametrize(
    "case",
    [
        ("SU", 0.5, 4, 400, -1),
        ("SU", -9, 1.5, 30, 1),
        ("SB", 0.3, 1, 400, 0),
        ("SB", -1, 0.002, 0.5, -1),
        ("SB", 2, 0.05, 3, "above"),
        ("SB", -12, 2, 2, "above"),
        ("-SL", 0, 2, 2.5, "above"),
        ("SL", 0, 0.7, 0.1, -3),
    ],
)
def test_the_far_corners(slow, case):
    *arguments, kappa = exact(*case)
    assert kx.johnson_kappa(*arguments) == pytest.approx(kappa, rel=1e-10)


def test_the_normal_curve():
    assert kx.johnson_fit(1, 2, 0, 3) == ("SN", -0.5, 0.5, 0, 1)
    assert kx.johnson_kappa(1, 1, 0, 3, 1) == pytest.approx(1 / (stats.norm.pdf(1) - stats.norm.cdf(-1)), rel=1e-13)


def test_thresholds_outside_a_bounded_support():
    assert kx.johnson_kappa(0, 1, 0, 1.8, 2, -5) == np.inf
    assert kx.johnson_lpm(0, 1, 0, 1.8, [0, 2], -5).tolist() == [0, 0]
    assert_allclose(kx.johnson_lpm(0, 1, 0.3, 1.8, [0, 1, 2, 3], 5), [1, 5, 26, 125 + 15 - 0.3], rtol=1e-12)


@pytest.mark.parametrize("gap", 10.0 ** np.arange(-13, 1))
def test_a_bounded_curve_keeps_its_mean_and_sd_up_to_the_two_point_limit(gap):
    """Above the support, the partial moments are the full ones."""
    skews = np.array([0, 1e-14, 1e-11, 1e-8, 1e-5, -1e-3, 0.1, -1])
    together = kx.johnson_lpm(0, 1, skews, skews**2 + 1 + gap, [[1], [2]], 30).T
    alone = [kx.johnson_lpm(0, 1, skew, skew**2 + 1 + gap, [1, 2], 30) for skew in skews]
    assert_allclose([together, alone], np.broadcast_to([30, 901], (2, 8, 2)), rtol=1e-13)


@given(st.floats(-12, 12), st.floats(-25, 25), st.booleans())
def test_a_fitted_curve_returns_its_moments(skew, log_odds, unbounded):
    """From next to the two-point limit, through the lognormal line, to very heavy tails."""
    omega = max(np.roots([1, 3, 0, -4 - skew**2]).real)
    line = omega**4 + 2 * omega**3 + 3 * omega**2 - 3 - skew**2 - 1
    kurt = skew**2 + 1 + line * (1 + np.exp(min(log_odds, 8)) if unbounded else 1 / (1 + np.exp(-log_odds)))
    fit = kx.johnson_fit(0.01, 0.02, skew, kurt)
    mu, *rest = kx.johnson_moments(*fit)
    assert_allclose(rest, [0.02, skew, kurt], rtol=1e-10, atol=1e-11)
    # Next to the line xi is huge, and the mean is what is left of it.
    assert abs(mu - 0.01) < 1e-13 + 1e-14 * abs(fit.xi)


@pytest.mark.parametrize(
    ("parameters", "curve"),
    [
        (("SU", 0.7, 1.4, 0.01, 0.03), stats.johnsonsu(0.7, 1.4, 0.01, 0.03)),
        (("SB", -0.7, 0.9, -0.1, 0.2), stats.johnsonsb(-0.7, 0.9, -0.1, 0.2)),
        (("SL", 6, 2, -0.05, 1), stats.lognorm(0.5, -0.05, np.exp(-3))),
    ],
)
def test_against_scipy(parameters, curve):
    moments = kx.johnson_moments(*parameters)
    mean = curve.expect(epsabs=1e-15, epsrel=1e-12)
    second, third, fourth = (curve.expect(lambda x, k=k: ((x - mean) * 50) ** k, epsabs=1e-12) for k in (2, 3, 4))
    assert_allclose(moments, [mean, second**0.5 / 50, third / second**1.5, fourth / second**2], rtol=1e-7)
    fit = kx.johnson_fit(*moments)
    assert fit.family == parameters[0]
    assert_allclose(fit[1:], parameters[1:], rtol=1e-10)
    x, p = np.linspace(-0.21, 0.3, 41), [1e-9, 0.05, 0.5, 0.999]
    assert_allclose(kx.johnson_dist(x, *moments), curve.cdf(x), rtol=1e-9, atol=1e-300)
    assert_allclose(kx.johnson_dist(x, *moments, False), curve.pdf(x), rtol=1e-9, atol=1e-300)
    assert_allclose(kx.johnson_inv(p, *moments), curve.ppf(p), rtol=1e-10)


def test_a_lognormal_with_negative_skew_is_the_mirror_image():
    mu, sd, skew, kurt = kx.johnson_moments("SL", 6, 2, -0.05, 1)
    fit = kx.johnson_fit(-mu, sd, -skew, kurt)
    assert fit.family == "SL"
    assert_allclose(fit[1:], [6, 2, 0.05, -1], rtol=1e-12)


@pytest.mark.parametrize(
    ("moments", "cause"),
    [
        ((0, 0, 0, 3), "sd"),
        ((0, 1, 1, 2), "skew\\^2"),
        ((0, 1, 0.1, 1.01), "skew\\^2"),
        ((0, 1, -0.5, 0.8), "add 3"),
        ((np.nan, 1, 0, 3), "finite"),
    ],
)
def test_impossible_moments(moments, cause):
    with pytest.raises(kx.KappaError, match=cause):
        kx.johnson_kappa(*moments)
    both = np.array([moments, (0.5, 1, 0, 3)]).T
    assert_allclose(kx.johnson_kappa(*both), [np.nan, kx.johnson_kappa(0.5, 1, 0, 3)])
    assert list(kx.johnson_fit(*both).family) == ["", "SN"]
