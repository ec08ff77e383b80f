from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from benchmarks.coverage import CURVES, interval_coverage, normals, rank_coverage


@pytest.mark.parametrize("rho", [0, 0.35])
@pytest.mark.parametrize("curve", list(CURVES)[:2])
def test_coverage(slow, curve, rho):
    found = interval_coverage(CURVES[curve], rho, 2, 120, 400)
    assert 0.85 <= found.covered <= 0.95
    assert max(found.too_high, found.too_low) <= 0.09
    assert found.refused == 0


@pytest.mark.parametrize(("n", "periods"), [(3, 120), (2, 60), (2, 36)])
def test_coverage_of_the_most_skewed_and_autocorrelated_returns(slow, n, periods):
    found = interval_coverage(list(CURVES.values())[-1], 0.6, n, periods, 1000)
    assert 0.85 <= found.covered <= 0.95
    assert max(found.too_high, found.too_low) <= 0.09


def test_serial_correlation_widens_the_interval():
    sticky = 0.007 + 0.02 * normals(np.random.default_rng(0), 240, 1, 0.6)[:, 0]
    shuffled = np.random.default_rng(0).permutation(sticky)
    assert np.ptp(kx.kappa_interval(sticky)) > 1.5 * np.ptp(kx.kappa_interval(shuffled))


def test_interval_is_seeded_and_nested(returns):
    narrow, wide = kx.kappa_interval(returns, level=0.8), kx.kappa_interval(returns, level=0.95)
    assert wide.lower < narrow.lower < kx.sortino(returns) < narrow.upper < wide.upper
    assert narrow == kx.kappa_interval(returns, level=0.8) != kx.kappa_interval(returns, level=0.8, seed=1)


def test_too_little_history_gives_no_interval(returns):
    assert np.isnan(kx.kappa_interval(returns[:23])).all()
    assert np.isnan(kx.kappa_interval(returns, tau=np.sort(returns)[5])).all()


def test_rank_ranges_hold_the_true_ranks(slow):
    assert rank_coverage(10, 0.006, 0.35, 60).mean() >= 0.9


def test_common_dates_tell_close_funds_apart(returns):
    close = np.column_stack([returns, returns + 0.001, returns - 0.001])
    assert np.array(kx.kappa_rank_interval(close)).T.tolist() == [[2, 2, 2, 0], [1, 1, 1, 1], [3, 3, 3, 0]]
    ranges = kx.kappa_rank_interval(np.random.default_rng(0).permuted(close, axis=0))
    assert ranges.best.tolist() == [1, 1, 1]
    assert ranges.worst.tolist() == [3, 3, 3]


def test_identical_funds_share_first_place(returns):
    assert np.array(kx.kappa_rank_interval(np.column_stack([returns, returns]))).T.tolist() == [[1, 1, 1, 0.5]] * 2


def test_ragged_and_short_histories(panel):
    panel[10:, 3] = np.nan
    ranges = np.array(kx.kappa_rank_interval(panel))
    assert np.isnan(ranges[:, 3]).all()
    assert ranges[0, :3].tolist() == ((-kx.sortino(panel)[:3]).argsort().argsort() + 1).tolist()
    assert ranges[3, :3].sum() == pytest.approx(1)


def test_crossovers_by_hand():
    assert_allclose(kx.kappa_crossover([-0.01, 0.03], [-0.04, 0.08], 1), [0.005], rtol=1e-14)
    assert kx.kappa_crossover([-0.01, 0.03, 0.02], [0, 0.04, 0.03]).size == 0
    assert kx.kappa_crossover([-0.01, 0.03, 0.02], [0.02, -0.01, 0.03]).size == 0


def test_a_crossover_above_every_return():
    """There K2 depends on (tau - mean) / SD alone."""
    first, second = np.array([-1, 0, 1.0]), np.array([-1.2, -0.3, 1.2])
    far = (first.mean() * second.std() - second.mean() * first.std()) / (second.std() - first.std())
    assert_allclose(
        kx.kappa_crossover(first + 0.5, second), [far + 0.5 * second.std() / (second.std() - first.std())], rtol=1e-10
    )


def scanned(first, second, n):
    taus = np.linspace(max(first.min(), second.min()) + 1e-7, max(first.max(), second.max()), 20_001)
    ours, theirs = (
        (x.mean() - taus) / (np.maximum(taus[:, None] - x, 0) ** n).mean(axis=1) ** (1 / n) for x in (first, second)
    )
    decided = np.abs(ours - theirs) > 1e-12
    return taus[decided][np.flatnonzero(np.diff((ours > theirs)[decided]))], taus


@pytest.mark.parametrize("n", [1, 2, 3])
def test_crossovers_agree_with_a_dense_scan(slow, shared, n):
    panel = pd.read_csv(shared / "data" / "edhec.csv", index_col=0).to_numpy().T
    total = 0
    for first, second in list(combinations(panel, 2))[n % 2 :: 1 if n == 2 else 3]:
        expected, taus = scanned(first, second, n)
        found = kx.kappa_crossover(first, second, n)
        assert_allclose(found[(found > taus[0]) & (found < taus[-1])], expected, atol=2 * (taus[1] - taus[0]), rtol=0)
        assert_allclose(kx.kappa(first, n, found), kx.kappa(second, n, found), rtol=1e-9)
        total += len(found)
    assert total > 20


def test_a_dataframe_gives_each_fund_its_interval(panel):
    lower, upper = kx.kappa_interval(pd.DataFrame(panel, columns=list("abcd")))
    assert (lower["b"], upper["b"]) == pytest.approx(tuple(kx.kappa_interval(panel[30:, 1])))
