"""Each job beside its baseline. The answers must agree before a time is shown."""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import empyrical
import numpy as np
import pandas as pd
import pyperfanalytics
from numpy.testing import assert_allclose
from scipy import optimize, stats

import kappa_xl as kx
from kappa_xl.sheet import call

from .timing import compared, comparisons, duration, race, row, seconds, table

RANDOM = np.random.default_rng(0)


def panel(periods: int, funds: int) -> np.ndarray:
    return RANDOM.standard_t(5, (periods, funds)) * 0.015 + 0.008


def partial_moments(returns: np.ndarray) -> None:
    ragged = np.where(np.arange(len(returns))[:, None] < RANDOM.integers(180, size=returns.shape[1]), np.nan, returns)
    for label, data in (("Sortino, 10,000 by 240", returns), ("the same, ragged starts", ragged)):
        ours, theirs = partial(kx.sortino, data), partial(empyrical.sortino_ratio, data, annualization=1)
        assert_allclose(ours(), theirs(), rtol=1e-9)
        compared(label, "empyrical", race(ours, theirs, 20))
    frame = pd.DataFrame(returns)
    ours, theirs = partial(kx.kappa, frame, 3), partial(pyperfanalytics.kappa, frame, 0, 3)
    assert_allclose(ours(), theirs(), rtol=1e-9)
    compared("Kappa 3, same panel", "pyperfanalytics", race(ours, theirs, 3))


def pra(returns: np.ndarray) -> None:
    def stutzer(theta: float, fund: np.ndarray) -> float:
        return float(np.log(np.mean(np.exp(-theta * fund))))

    def lambda_pra(theta: float, fund: np.ndarray) -> float:
        return -float(np.mean(np.where(fund >= 0, theta * fund, 1 - np.exp(-theta * fund))))

    def by_fund(objective: Any) -> np.ndarray:
        with np.errstate(over="ignore"):
            return np.array([-optimize.minimize_scalar(objective, args=(fund,)).fun for fund in funds])

    funds = np.ascontiguousarray(returns.T)
    for label, function, objective in (("Stutzer", kx.stutzer, stutzer), ("Lambda", kx.lambda_pra, lambda_pra)):
        assert_allclose(function(returns), by_fund(objective), rtol=1e-8)
        compared(
            f"{label}, same panel",
            "minimize_scalar per fund",
            race(partial(function, returns), partial(by_fund, objective), 3),
        )


def johnson() -> None:
    def points(count: int, low: float, high: float) -> tuple[np.ndarray, np.ndarray]:
        """Kurtosis as a multiple of the lognormal line's height above the two-point limit."""
        skew = RANDOM.uniform(-1.5, 1.5, count)
        w = (2 * np.sinh(np.arcsinh(skew / 2) / 3)) ** 2
        return skew, 1 + skew**2 + (2 + 7 * w + 9 * w**2 + 5 * w**3 + w**4) * RANDOM.uniform(low, high, count)

    def known(skew: np.ndarray, kurt: np.ndarray) -> list[Any]:
        fits = zip(*kx.johnson_fit(0.005, 0.02, skew, kurt), strict=True)
        return [{"SU": stats.johnsonsu, "SB": stats.johnsonsb}[family](*rest) for family, *rest in fits]

    def one_by_one(skew: np.ndarray, kurt: np.ndarray) -> list[float]:
        return [kx.johnson_kappa(0.005, 0.02, s, k) for s, k in zip(skew.tolist(), kurt.tolist(), strict=True)]

    def baseline(curves: list[Any]) -> list[float]:
        return [0.005 / np.sqrt(curve.expect(lambda x: x * x, ub=0)) for curve in curves]

    count = 40
    unbounded = known(*points(count, 1.05, 3))
    for family, moments in (("SU", points(count, 1.05, 3)), ("SB", points(count, 0.3, 0.95))):
        assert_allclose(one_by_one(*moments), baseline(known(*moments)), rtol=1e-5)
        ours, theirs = race(partial(one_by_one, *moments), partial(baseline, unbounded))
        compared(f"one johnson_kappa, {family}, fit included", "johnsonsu.expect", (ours / count, theirs / count))
    skew, kurt = points(10_000, 0.3, 1.7)
    grid = partial(kx.johnson_kappa, 0.005, 0.02, skew, kurt)
    assert_allclose(grid()[:count], baseline(known(skew[:count], kurt[:count])), rtol=1e-5)
    ours, theirs = race(grid, partial(baseline, unbounded))
    compared("10,000 points, half SB, per point", "johnsonsu.expect", (ours / 10_000, theirs / count))


def overheads() -> None:
    ranges = [panel(240, 1).round(4).tolist() for _ in range(2000)]  # too many for their checks to be remembered

    def plain(cells: list[list[float]]) -> Any:
        return empyrical.sortino_ratio(np.array(cells), annualization=1)

    assert_allclose(call("KAPPA", ranges[0]), plain(ranges[0]), rtol=1e-12)
    times = race(lambda: [call("KAPPA", cells) for cells in ranges], lambda: list(map(plain, ranges)))
    compared("KAPPA on 240 cells, without a host", "np.array and empyrical", (times[0] / 2000, times[1] / 2000))

    first = "from kappa_xl.sheet import call; assert abs(call('KAPPA', [[-.1], [.02], [.01], [.03]]) + .2) < 1e-12"
    ours, theirs = (
        partial(subprocess.run, [sys.executable, "-c", code], check=True) for code in (first, "import numpy")
    )
    compared("start, to a first KAPPA", "import numpy", race(ours, theirs, 15))

    returns = panel(600, 30_000)
    kx.kappa_table(returns[:, :5])
    tracemalloc.start()
    kx.kappa_table(returns)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    compared(
        "peak extra memory, 30,000 by 600", "the input", (peak, returns.nbytes), lambda size: f"{size / 1e6:.0f} MB"
    )


def scaling() -> None:
    def curves(count: int) -> Callable[[], object]:
        return partial(kx.johnson_kappa, 0.005, 0.02, RANDOM.uniform(-1, 1, count), RANDOM.uniform(2.5, 6, count))

    table("work", "time", "at ten times the size", "ratio")
    jobs = {
        "default measures, 3,000 by 600; ten times the funds": [
            partial(kx.kappa_table, panel(600, funds)) for funds in (3_000, 30_000)
        ],
        "default measures, 3,000 by 240; ten times the periods": [
            partial(kx.kappa_table, panel(periods, 3_000)) for periods in (240, 2400)
        ],
        "johnson_kappa, 3,000 points": [curves(count) for count in (3_000, 30_000)],
    }
    for label, (small, large) in jobs.items():
        times = race(small, large, 3)
        row(label, *map(duration, times), f"{times[1] / times[0]:.1f}")
    ranges = partial(kx.kappa_rank_interval, panel(240, 100))
    print(f"\nRank intervals for 100 funds by 240 periods: {duration(min(seconds(ranges) for _ in range(3)))}")


def main() -> None:
    comparisons()
    returns = panel(240, 10_000)
    partial_moments(returns)
    pra(returns)
    johnson()
    overheads()
    scaling()
