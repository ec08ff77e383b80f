import math

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import kappa_xl as kx


@pytest.mark.parametrize(
    ("gain", "loss", "wins", "losses"),
    [
        (0.03, 0.01, 5, 5),
        (0.01, 0.9, 5000, 1),
        (0.02, 1e-12, 50, 1),
        (1, 1e-200, 3, 2),
        (1e3, 0.01, 1, 999),
        (1.0001, 1, 1, 1),
    ],
)
def test_two_outcomes_have_closed_forms(gain, loss, wins, losses):
    returns = [gain] * wins + [-loss] * losses
    with mp.workdps(60):
        g, b, p = mp.mpf(gain), mp.mpf(loss), mp.mpf(wins) / (wins + losses)
        log_odds = mp.log(p * g / ((1 - p) * b))
        theta = log_odds / (g + b)
        stutzer = -mp.log(p * mp.exp(-theta * g) + (1 - p) * mp.exp(theta * b))
        lambda_pra = p * g * log_odds / b + (1 - p) * (1 - mp.exp(log_odds))
    assert kx.stutzer(returns) == pytest.approx(float(stutzer), rel=1e-10)
    assert kx.lambda_pra(returns) == pytest.approx(float(lambda_pra), rel=1e-10)
    assert kx.pra_exposure(returns, "stutzer", 2) == pytest.approx(float(theta) / 2, rel=1e-10)


@pytest.mark.parametrize("measure", [kx.stutzer, kx.lambda_pra])
def test_the_edges(measure):
    assert np.isnan(measure([-0.02, 0.01]))
    assert measure([0.01, 0.02, 0.03], 0.02) == 0
    assert measure([0.0, 0.01]) == np.inf
    assert np.isnan(measure([0.01, 0.01], 0.01))


def test_a_loser_never_outranks_a_winner(returns):
    panel = np.column_stack([-returns - 0.02, returns - returns.mean() + 1e-4])
    assert kx.stutzer_ratio(panel)[0] < 0 < kx.stutzer_ratio(panel)[1]
    table = kx.kappa_table(panel, "stutzer")
    assert list(table.index) == ["Fund 2", "Fund 1"]
    assert table["rank"].tolist() == [1, 2]


def test_stutzer_ratio_of_a_loser(returns):
    best = optimize.minimize_scalar(lambda theta: np.log(np.exp(-theta * (returns - 0.02)).mean()))
    assert kx.stutzer_ratio(returns, 0.02) == pytest.approx(-math.sqrt(-2 * best.fun), rel=1e-10)
    assert kx.stutzer_ratio([-0.01, -0.02]) == -np.inf


@pytest.mark.parametrize("n", [1.5, 2, 4])
def test_fishburn_utility_gives_kappa(panel, n):
    """Eq. 26, 28 and 29."""
    found = kx.pra(panel, lambda x: x - np.maximum(-x, 0) ** n / n, lambda x: 1 + np.maximum(-x, 0) ** (n - 1))
    assert_allclose(found, (n - 1) / n * kx.kappa(panel, n) ** (n / (n - 1)), rtol=1e-10)
    moment = np.nanmean(np.maximum(-panel, 0) ** n, axis=0)
    assert_allclose(
        kx.pra_exposure(panel, f"kappa_{n}"), (np.nanmean(panel, axis=0) / moment) ** (1 / (n - 1)), rtol=1e-11
    )


def test_exponential_utility_gives_stutzer(panel):
    """Eq. 22, with a utility that is not 0 at 0."""
    assert_allclose(-np.log(-kx.pra(panel, lambda x: -np.exp(-x), lambda x: np.exp(-x))), kx.stutzer(panel), rtol=1e-11)


def test_a_utility_written_for_single_numbers(returns):
    found = kx.pra(returns, lambda x: x if x >= 0 else 1 - math.exp(-x), lambda x: 1 if x >= 0 else math.exp(-x))
    assert found == pytest.approx(kx.lambda_pra(returns), rel=1e-11)


def test_a_slope_that_is_not_the_derivative_is_refused(returns):
    with pytest.raises(kx.KappaError, match="derivative"):
        kx.pra(returns, lambda x: 1 - np.exp(-x), lambda x: np.exp(-2 * x))


def test_polynomial_penalties(panel):
    """Eq. 29 and 43."""
    assert_allclose(kx.pra_polynomial(panel, [1]), kx.sortino(panel) ** 2 / 2, rtol=1e-12)
    assert_allclose(kx.pra_polynomial(panel, [0, 1]), kx.kappa(panel, 3) ** 1.5 * 2 / 3, rtol=1e-12)
    assert_allclose(
        kx.pra_polynomial(panel, [1 / math.factorial(n) for n in range(1, 40)]), kx.lambda_pra(panel), rtol=1e-11
    )
    with pytest.raises(kx.KappaError, match="negative"):
        kx.pra_polynomial(panel, [1, -1])


def test_mean_variance_exposure(returns):
    assert kx.pra_exposure(returns, "INFO_RATIO", 4) == pytest.approx(
        returns.mean() / returns.var(ddof=1) / 4, rel=1e-12
    )
    with pytest.raises(kx.KappaError, match="no optimal exposure"):
        kx.pra_exposure(returns, "omega")


@pytest.mark.parametrize("ratio", [1e-6, 0.3, 2])
def test_normal_equivalents(ratio):
    with mp.workdps(40):
        t = mp.mpf(ratio)

        def moment(n, mean=t):
            return mp.quad(lambda x: x**n * mp.npdf(x + mean), [0, 2, 5, 20])

        expected = {
            "omega": 1 + t / moment(1),
            "sortino": t / mp.sqrt(moment(2)),
            "kappa_3.5": t / moment(3.5) ** (1 / mp.mpf(3.5)),
            "upside_ratio": moment(1, -t) / mp.sqrt(moment(2)),
            "stutzer": t * t / 2,
            "lambda": 1 + 2 * ((t * t - 1) * mp.ncdf(t) + t * mp.npdf(t)),
            "stutzer_ratio": t,
            "lpm_0": mp.ncdf(-t),
        }
    assert_allclose(
        [kx.normal_equivalent(name, ratio) for name in expected], list(map(float, expected.values())), rtol=1e-11
    )


def test_a_normal_sample_has_its_normal_lambda():
    sample = stats.norm.ppf((np.arange(200_000) + 0.5) / 200_000, 0.3)
    assert kx.lambda_pra(sample) == pytest.approx(kx.normal_equivalent("lambda", 0.3), rel=1e-4)
    assert np.isnan(kx.normal_equivalent("lambda", -0.3))
