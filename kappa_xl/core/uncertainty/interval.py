"""A confidence interval for Kappa that allows for serial correlation.

Kappa is k where the gap, mean - k * risk, is 0. The interval holds each k whose gap a studentised bootstrap cannot
tell from 0. At k = 0 that is a test of the mean alone, so the signs of the bounds agree with that test. Resampling
the ratio itself would not do: a draw that lacks the worst losses has hardly any risk to divide by.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..arguments import Floats, Numbers, generator, order
from ..limits import MAX_RESAMPLED_ORDER
from ..measures.moments import period_count
from ..panel import Block, per_fund
from .resampling import DRAWS, tail_probability, too_little

_CELLS_PER_BATCH = 30_000
_HALVINGS = 14  # leaves an error of 0.003% of the range searched, far below the noise of the draws
_MAX_AUTOCORRELATION = 0.95
_NEXT_TO_FLOOR = 0.01  # as a share of the way from -1 to the estimate, or to 0 if that is nearer
_LOWER, _UPPER = -1, 1


class Interval(NamedTuple):
    lower: Numbers
    upper: Numbers


def kappa_interval(
    returns: Numbers, n: Numbers = 2, tau: Numbers = 0, level: float = 0.9, seed: int = 0, benchmark: Numbers = None
) -> Interval:
    """The Kappas that a studentised bootstrap test does not reject; periods must be in time order.

    `n` and `tau` broadcast. Both bounds are NaN for a fund with under 24 periods or under 6 below tau, or with none
    above tau at order 1. One is NaN if the history is too poor to set any limit on that side.
    """
    tail = tail_probability(level, int(np.asarray(period_count(returns, benchmark)).max(initial=0)))

    def kernel(block: Block, n: Floats) -> Floats:
        orders = np.broadcast_to(n, block.total.shape).tolist()
        return np.array(
            [_bounds(block.history(case), each, tail, generator(seed)) for case, each in enumerate(orders)]
        ).T

    return Interval(*per_fund(kernel, returns, tau, benchmark, order(n, MAX_RESAMPLED_ORDER), outputs=2))


def why_no_bound(excess: Floats, n: float) -> str:
    """The reason for a bound of these excess returns that came out as NaN."""
    return _refusal(excess, n) or "too few losses to tell, or the returns are too much alike"


def _refusal(excess: Floats, n: float) -> str:
    if reason := too_little(excess):
        return reason
    if n == 1 and excess.max() <= 0:  # Kappa is then -1 in the history and in every draw
        return "an interval of order 1 needs a return above the threshold; there is none"
    return ""


def _bounds(excess: Floats, n: float, tail: float, random: "np.random.Generator") -> tuple[float, float]:
    if _refusal(excess, n):
        return np.nan, np.nan
    excess = excess / -excess.min()  # in units of the worst loss, so that no order overflows
    test = _GapTest(excess, n, tail, random)
    if not math.isfinite(test.kappa):
        return np.nan, np.nan
    lower, upper = _lower_bound(test), _upper_bound(test)
    # From order 1 up, Kappa cannot be below -1. A bound that has all but reached that floor says nothing.
    floor = -1 + _NEXT_TO_FLOOR * (1 + min(test.kappa, 0.0)) if n >= 1 else -np.inf
    return lower if lower > floor else np.nan, upper if upper < np.inf else np.nan


class _GapTest:
    """One history and its draws, which then serve to test any k."""

    def __init__(self, excess: Floats, n: float, tail: float, random: "np.random.Generator") -> None:
        self.excess, self.n, self.tail = excess, n, tail
        self.mean, self.risk = float(excess.mean()), _risk(excess, n)
        self.kappa = float(np.divide(self.mean, self.risk))

        # How each period moves the mean and the risk.
        deviations, powers = excess - self.mean, np.maximum(-excess, 0.0) ** n
        self._on_mean, self._on_risk = deviations, self.risk / n * (powers / powers.mean() - 1)
        self._autocorrelation = _autocorrelation(deviations)

        # Each draw's errors, and the variances of those same effects within it.
        terms = np.array([deviations, powers, deviations**2, deviations * powers, powers**2])
        shifts, moments, squares, products, power_squares = _resampled_means(terms, random)
        risks = moments ** (1 / n)
        slopes = np.where(moments > 0, risks / (n * moments), 0.0)  # of the risk by the moment
        self._mean_errors, self._risk_errors = shifts, risks - self.risk
        self._mean_variances = squares - shifts**2
        self._covariances = slopes * (products - shifts * moments)
        self._risk_variances = slopes**2 * (power_squares - moments**2)

    def rejects(self, k: float, side: int) -> bool:
        """Whether k lies beyond this side's bound."""
        return bool(side * (k * self.risk - self.mean) > self.margin(k, side))

    def margin(self, k: float, side: int) -> float:
        """How far luck could have put the gap at k from 0, were k this side's bound."""
        variances = self._mean_variances - k * (2 * self._covariances - k * self._risk_variances)
        pivots = side * (k * self._risk_errors - self._mean_errors) / np.sqrt(np.maximum(variances, 0.0))
        rank = DRAWS - round(self.tail * DRAWS)
        pivots.partition(rank)
        # The draws know nothing of time order, so widen as for an AR(1) series. Losses are rare and their own
        # autocorrelation is easily missed, so the gap's counts only where it is above that of the returns.
        rho = max(self._autocorrelation, _autocorrelation(self._on_mean - k * self._on_risk))
        return float(max(pivots[rank], 0.0) * self.spread(k) * math.sqrt((1 + rho) / (1 - rho)))

    def spread(self, k: float) -> float:
        """The SD of the periods' effects on the gap at k."""
        effects = self._on_mean - k * self._on_risk
        return float(np.sqrt(effects @ effects / len(effects)))

    def risk_at(self, k: float) -> float:
        """The risk that goes with the estimate, or with a Kappa of 0: that of these returns less their mean."""
        return self.risk if k else _risk(self.excess - self.mean, self.n)


def _lower_bound(test: _GapTest) -> float:
    if test.rejects(0.0, _LOWER):
        found = _search(test, _LOWER, test.kappa, 0.0)
        return found * test.risk / _risk_with_unseen_losses(test.excess, test.n, test.tail)
    # Past both 0 and the estimate, the test may reject nothing, since it does not know that a lower mean would bring
    # more risk. An extrapolation from the lower of the two always gives a bound.
    start = min(test.kappa, 0.0)
    used = max(test.mean, 0.0)  # the part of the margin that it takes to reach 0
    distance = np.divide(test.margin(start, _LOWER) - used, test.risk_at(start))
    if test.n < 1:
        return float(start - distance)
    # Kappa's error shrinks toward its floor of -1, so go the distance on the scale of log(1 + Kappa).
    extrapolated = float(start + (1 + start) * np.expm1(-distance / (1 + start)))
    # After a crash that goes too far. The crash then moves the mean and the risk alike, and drops out of the gap.
    return max(extrapolated, _search(test, _LOWER, start, -1.0))


def _upper_bound(test: _GapTest) -> float:
    if test.rejects(0.0, _UPPER):
        return _search(test, _UPPER, test.kappa, 0.0)
    # A search could find no end, since the test may be unable to rule out a risk of 0. So extrapolate from the higher
    # of 0 and the estimate. The margin grows with k, so it is taken again at the first result.
    start = max(test.kappa, 0.0)
    margin, used, risk = test.margin(start, _UPPER), max(-test.mean, 0.0), test.risk_at(start)
    first = start + np.divide(margin - used, risk)
    return float(start + (margin * np.divide(test.spread(first), test.spread(start)) - used) / risk)


def _search(test: _GapTest, side: int, inside: float, outside: float) -> float:
    """Where the test starts to reject, on the way from `inside` to `outside`.

    Bisection tries the same points at every level until the verdicts differ, so the intervals always nest.
    """
    for _ in range(_HALVINGS):
        middle = (inside + outside) / 2
        inside, outside = (inside, middle) if test.rejects(middle, side) else (middle, outside)
    return (inside + outside) / 2


def _risk_with_unseen_losses(excess: Floats, n: float, tail: float) -> float:
    """No draw has a loss beyond the worst on record, yet a history that lacks one is just what overstates Kappa.

    So add z**2 / 2 such losses, the count that Wilson's interval adds to a rare event. Each exceeds the worst by the
    SD of the losses, as it would on average in an exponential tail.
    """
    losses = -excess[excess < 0]
    count, size = NormalDist().inv_cdf(tail) ** 2 / 2, losses.max() + losses.std()
    return float((((losses**n).sum() + count * size**n) / len(excess)) ** (1 / n))


def _risk(excess: Floats, n: float) -> float:
    return float((np.maximum(-excess, 0.0) ** n).mean() ** (1 / n))


def _resampled_means(terms: Floats, random: "np.random.Generator") -> Floats:
    """Each row's mean in each draw. Counting how often a period is drawn spares a copy of every row for every draw."""
    periods = terms.shape[1]
    batch = max(1, _CELLS_PER_BATCH // periods)
    means = np.empty((len(terms), DRAWS))
    for start in range(0, DRAWS, batch):
        draws = min(batch, DRAWS - start)
        # Drawn in 64 bits on every machine, so that a seed means one thing.
        cells = random.integers(periods, size=(draws, periods)).astype(np.intp, copy=False)
        cells += periods * np.arange(draws)[:, None]
        counts = np.bincount(cells.ravel(), minlength=cells.size).reshape(cells.shape)
        means[:, start : start + draws] = terms @ counts.astype(float).T
    return means / periods


def _autocorrelation(deviations: Floats) -> float:
    """At lag 1, with Kendall's correction for its bias."""
    rho = float(deviations[1:] @ deviations[:-1] / (deviations @ deviations))
    return min(max(rho + (1 + 3 * rho) / len(deviations), -_MAX_AUTOCORRELATION), _MAX_AUTOCORRELATION)
