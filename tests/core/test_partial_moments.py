import subprocess
import sys

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import kappa_xl as kx

SERIES = st.lists(st.integers(-2000, 3000), min_size=3, max_size=40).map(lambda points: np.array(points) / 1e4)
RATIOS = [kx.omega, kx.sortino, kx.upside_ratio, kx.info_ratio, kx.stutzer, kx.lambda_pra, kx.stutzer_ratio]


def exact_kappa(returns, n, tau):
    with mp.workdps(40):
        excess = [mp.mpf(value) - tau for value in returns]
        moment = sum((-value) ** n for value in excess if value < 0) / len(excess)
        return float(sum(excess) / len(excess) / moment ** (1 / mp.mpf(n)))


@given(st.permutations([-0.10, 0.02, 0.01, 0.03]))
def test_sortino_divides_by_all_periods_in_any_order(returns):
    assert kx.sortino(returns) == pytest.approx(-0.2, rel=1e-14)


def test_equal_losses_give_a_finite_ratio():
    assert kx.sortino([-0.01, -0.01, 0.03, 0.03]) == pytest.approx(np.sqrt(2), rel=1e-14)


@pytest.mark.parametrize("n", [0.01, 0.5, 1, 2, 3, 4, 7.3, 400])
@pytest.mark.parametrize("scale", [1, 1e-6, 1e-170, 1e150])
def test_any_order_at_any_scale(returns, n, scale):
    assert kx.kappa(returns * scale, n, 0.001 * scale) == pytest.approx(exact_kappa(returns, n, 0.001), rel=1e-12)


@given(SERIES, st.randoms(), st.sampled_from([1e-6, 100]))
def test_order_and_scale_do_not_matter(returns, random, scale):
    shuffled = returns[random.sample(range(len(returns)), len(returns))]
    for ratio in RATIOS:
        assert_allclose(ratio(shuffled * scale), ratio(returns), rtol=1e-9, atol=1e-13)


@given(SERIES, st.sampled_from([1, 1.5, 2, 3, 10]))
def test_kappa_is_zero_at_the_mean_and_falls_with_tau(returns, n):
    assume(np.ptp(returns) > 0)
    assert kx.kappa(returns, n, returns.mean()) == 0
    assert (np.diff(kx.kappa(returns, n, np.linspace(returns.min(), returns.max(), 30)[1:])) < 0).all()


@given(SERIES)
def test_omega_is_kappa_1_plus_1(returns):
    assert_allclose(kx.omega(returns), kx.kappa(returns, 1) + 1, rtol=1e-12, atol=1e-14)


@pytest.mark.parametrize("measure", [*RATIOS, kx.kappa, kx.lpm])
@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray])
def test_a_wide_ragged_panel_equals_its_columns(panel, measure, layout):
    expected = [measure(column[~np.isnan(column)]) for column in panel.T]
    assert_allclose(measure(layout(np.tile(panel, 700))), np.tile(expected, 700), rtol=1e-11)


def test_undefined_cases():
    table = [[np.nan, 0.01, 0.0, -0.01], [np.nan, 0.0, 0.0, 0.02]]
    for n in (2, 2.5):
        assert_allclose(kx.kappa(table, n)[:3], [np.nan, np.inf, np.nan])
    assert_allclose(kx.omega(table), [np.nan, np.inf, np.nan, 2])
    assert_allclose(kx.lpm(table, 0), [np.nan, 0, 0, 0.5])
    assert np.isnan([measure([]) for measure in RATIOS]).all()


def test_benchmark_drops_periods_missing_from_either():
    assert kx.omega([0.03, np.nan, 0.01, 0.5], benchmark=[0.01, 0.9, 0.02, np.nan]) == pytest.approx(2)


def test_rounding_in_a_subtraction_is_no_loss():
    assert kx.sortino([0.03, 0.05], 0.01, [0.02, 0.01]) == np.inf


def test_pandas_keeps_labels_and_aligns_a_benchmark(panel):
    frame = pd.DataFrame(panel, columns=list("abcd"))
    found = kx.sortino(frame.astype("Float64"), benchmark=frame.d[::-1])
    assert list(found.index) == list("abcd")
    assert_allclose(found, kx.sortino(panel, benchmark=panel[:, 3]))
    with pytest.raises(kx.KappaError, match="different periods"):
        kx.sortino(frame, benchmark=frame.d.set_axis(frame.index + 1))


def test_a_rate_per_period_is_not_taken_for_thresholds(panel):
    frame = pd.DataFrame(panel)
    for returns in (frame, frame[0]):
        with pytest.raises(kx.KappaError, match="use benchmark"):
            kx.sortino(returns, frame[3])


def test_order_and_threshold_broadcast(returns, panel):
    grid = kx.kappa(returns, [1, 3], [[0], [0.01]])
    assert_allclose(grid, [[exact_kappa(returns, n, tau) for n in (1, 3)] for tau in (0, 0.01)], rtol=1e-12)
    assert_allclose(kx.kappa(panel, [[1], [3]]), [kx.kappa(panel, 1), kx.kappa(panel, 3)], rtol=1e-12)


@pytest.mark.parametrize(
    "arguments",
    [{"n": 0}, {"n": -1}, {"n": np.nan}, {"tau": np.inf}, {"benchmark": [0.0]}, {"n": [1, 2], "tau": [0, 1, 2]}]
    + [{"returns": each} for each in ([0.1, np.inf], [-np.inf, np.inf], ["x"], 0.1, [True, False], np.ones((2, 2, 2)))],
)
def test_invalid_arguments(arguments):
    with pytest.raises(kx.KappaError):
        kx.kappa(**{"returns": [-0.1, 0.2], **arguments})


def test_moments_and_information_ratio(returns):
    expected = returns.mean(), returns.std(), stats.skew(returns), stats.kurtosis(returns, fisher=False)
    assert_allclose(kx.return_moments(np.append(returns, np.nan)), expected, rtol=1e-12)
    assert kx.info_ratio(returns, 0.001) == pytest.approx((returns.mean() - 0.001) / returns.std(ddof=1), rel=1e-12)
    assert_allclose(kx.return_moments([0.1] * 7), [0.1, 0, np.nan, np.nan])
    assert kx.info_ratio([0.1] * 7) == np.inf


def test_a_first_result_loads_no_heavy_library():
    code = "import sys, kappa_xl.sheet as s; s.call('KAPPA', [[-1.0], [2.0]]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "numpy" in loaded
    assert not {"pandas", "xlwings", "scipy", "json", "kappa_xl.request.request"} & set(loaded)
