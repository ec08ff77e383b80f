import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import kappa_xl as kx


@pytest.mark.parametrize("extreme", [-50, 60])
def test_a_bound_on_either_side(extreme):
    side, distance = np.sign(10 - extreme), abs(10 - extreme)
    variance = np.log((12 / distance) ** 2 + 1)
    curve = stats.lognorm(np.sqrt(variance), scale=distance * np.exp(-variance / 2))
    edge = abs(3 - extreme)
    below, above = ({"ub": edge}, {"lb": edge})[:: int(side)]
    risk = np.sqrt(curve.expect(lambda y: (y - edge) ** 2, **below))
    potential = curve.expect(lambda y: abs(y - edge), **above)
    expected = curve.expect(lambda y: 1, **above), risk, potential, potential / risk
    assert_allclose(kx.lognormal3_upside(10, 12, extreme, 3), expected, rtol=1e-8)


def test_a_mar_outside_the_curve():
    assert_allclose(kx.lognormal3_upside(10, 3, -5, -8), [1, 0, 18, np.inf], rtol=1e-12)
    assert_allclose(kx.lognormal3_upside(10, 3, 12, 14), [0, 5, 0, 0], rtol=1e-12)


def test_bootstrapped_years_have_the_moments_of_compounding():
    """Four draws from two returns reach both extremes, so every input of the curve is known exactly."""
    growth = np.array([0.97, 1.06])
    mean, sd = growth.mean() ** 4 - 1, np.sqrt((growth**2).mean() ** 4 - growth.mean() ** 8)
    expected = kx.lognormal3_upside(mean, sd, 0.97**4 - 1 - 4 * sd, 0.02)
    assert_allclose(kx.forsey_sortino(growth - 1, 0.02, 4, 1_000_000), expected, rtol=0.005)


def test_the_seed_alone_decides_the_draws(returns):
    assert (
        kx.forsey_sortino(returns, 0.05)
        == kx.forsey_sortino(returns[::-1], 0.05)
        != kx.forsey_sortino(returns, 0.05, seed=1)
    )


def test_refusals(returns):
    with pytest.raises(kx.KappaError, match="decimals"):
        kx.forsey_sortino(returns * 100, 5)
    with pytest.raises(kx.KappaError, match="1,000,000"):
        kx.forsey_sortino(returns, 0, draws=1e9)
