"""How often the 90% intervals hold the truth, on simulated returns whose Kappa is known by integration."""

from typing import Any, NamedTuple

import numpy as np
from scipy import signal, stats

import kappa_xl as kx

from .timing import row, table

CURVES = {
    "normal": stats.norm(0.007, 0.02),
    "SU, skew -0.7, kurtosis 6.0": stats.johnsonsu(0.53, 1.74, 0.017, 0.0278),
    "SU, skew -1.4, kurtosis 9.4": stats.johnsonsu(0.85, 1.55, 0.0228, 0.0222),
}


def normals(random: np.random.Generator, periods: int, series: int, rho: float) -> np.ndarray:
    """Standard normal AR(1) series, after a run-in."""
    return signal.lfilter([np.sqrt(1 - rho**2)], [1, -rho], random.normal(size=(periods + 50, series)), axis=0)[50:]


class Coverage(NamedTuple):
    too_high: float  # the share of the intervals that lie wholly above the truth
    too_low: float
    refused: float  # the share of the histories that lack a bound

    @property
    def covered(self) -> float:
        return 1 - self.too_high - self.too_low

    def __str__(self) -> str:
        refused = f", {self.refused:.0%} refused" * (self.refused >= 0.005)
        return f"{self.covered:.1%} ({100 * self.too_high:.1f}, {100 * self.too_low:.1f}){refused}"


def interval_coverage(curve: Any, rho: float, n: float, periods: int, trials: int, level: float = 0.9) -> Coverage:
    truth = curve.mean() / curve.expect(lambda x: (-x) ** n, ub=0) ** (1 / n)
    returns = curve.ppf(stats.norm.cdf(normals(np.random.default_rng(periods), periods, trials, rho)))
    lower, upper = kx.kappa_interval(returns, n, level=level)
    given = ~np.isnan(lower + upper)
    return Coverage(float((lower > truth)[given].mean()), float((upper < truth)[given].mean()), float(1 - given.mean()))


def rank_coverage(funds: int, spread: float, rho: float, trials: int) -> np.ndarray:
    """For each fund, best first, the share of its ranges that hold its true rank."""
    random, truth, hits = np.random.default_rng(funds), np.arange(1, funds + 1), []
    for _ in range(trials):
        shocks = normals(random, 120, funds + 1, rho)
        ranges = kx.kappa_rank_interval(
            0.005 + np.linspace(spread, -spread, funds) / 2 + 0.012 * shocks[:, :1] + 0.016 * shocks[:, 1:]
        )
        hits.append((ranges.best <= truth) & (truth <= ranges.worst))
    return np.mean(hits, axis=0)


def main() -> None:
    cases = ((1, 120), (2, 120), (3, 120), (2, 36), (2, 60), (2, 240))
    print("Coverage, then in brackets the percentages of intervals above the truth and below it.")
    table("returns", "autocorrelation", *(f"K{n}, {periods}" for n, periods in cases))
    for name, curve in CURVES.items():
        for rho in (0, 0.35, 0.6):
            row(name, rho, *(str(interval_coverage(curve, rho, n, periods, 1000)) for n, periods in cases))
    table("funds", "range of the true means", "autocorrelation", "all funds", "the least covered fund")
    for funds, spread in ((10, 0.02), (10, 0.006), (40, 0.006), (10, 0.00001)):
        for rho in (0, 0.35):
            shares = rank_coverage(funds, spread, rho, 300)
            row(funds, f"{spread:.3%}", rho, f"{shares.mean():.0%}", f"{shares.min():.0%}")
