"""A confidence interval for Kappa that allows for serial correlation."""

from typing import NamedTuple

import numpy as np

from ..arguments import Floats, Numbers, generator, order
from ..limits import MAX_RESAMPLED_ORDER
from ..measures.moments import period_count
from ..panel import Block, per_fund
from .resampling import DRAWS, circular_blocks, tail_probability, too_little

_CELLS_PER_BATCH = 60_000


class Interval(NamedTuple):
    lower: Numbers
    upper: Numbers


def kappa_interval(
    returns: Numbers, n: Numbers = 2, tau: Numbers = 0, level: float = 0.9, seed: int = 0, benchmark: Numbers = None
) -> Interval:
    """An equal-tailed studentised block bootstrap interval; periods must be in time order.

    `n` and `tau` broadcast. NaN for a fund with under 24 periods or under 6 below tau, or whose losses
    are too bunched to resample.
    """
    tail = tail_probability(level, int(np.asarray(period_count(returns, benchmark)).max(initial=0)))

    def kernel(block: Block, n: Floats) -> Floats:
        orders = np.broadcast_to(n, block.total.shape).tolist()
        return np.array(
            [_bounds(block.history(case), each, tail, generator(seed)) for case, each in enumerate(orders)]
        ).T

    return Interval(*per_fund(kernel, returns, tau, benchmark, order(n, MAX_RESAMPLED_ORDER), outputs=2))


def _bounds(excess: Floats, n: float, tail: float, random: "np.random.Generator") -> tuple[float, float]:
    if too_little(excess):
        return np.nan, np.nan
    periods = len(excess)
    excess = excess / -excess.min()
    powers = np.maximum(-excess, 0.0) ** n
    estimate = excess.mean() / powers.mean() ** (1 / n)

    length, batch = round(0.8 * periods ** (1 / 3)), max(1, _CELLS_PER_BATCH // periods)
    pivots = np.empty(DRAWS)
    for start in range(0, DRAWS, batch):
        drawn = circular_blocks(random, min(batch, DRAWS - start), periods, length)
        kappas, influence = _kappa_and_influence(excess[drawn], powers[drawn], n)
        pivots[start : start + batch] = (kappas - estimate) / _standard_error(influence)
    # A draw without a loss has an infinite Kappa.
    high, low = np.quantile(np.where(np.isnan(pivots), np.inf, pivots), [1 - tail, tail], method="nearest")

    # The jackknife gives the worst losses their full weight, which the derivative understates in a short history.
    others = powers.sum() - powers
    others[powers.argmax()] = np.delete(powers, powers.argmax()).sum()
    left_out = (excess.sum() - excess) / (periods - 1) / (others / (periods - 1)) ** (1 / n)
    error = _standard_error((periods - 1) * (left_out.mean() - left_out))
    lower, upper = estimate - high * error, estimate - low * error
    if not np.isfinite(lower + upper):
        return np.nan, np.nan
    # From order 1 up, Kappa cannot be below -1.
    return max(lower, -1.0) if n >= 1 else lower, upper


def _kappa_and_influence(excess: Floats, powers: Floats, n: float) -> tuple[Floats, Floats]:
    """Each row's Kappa, and its derivative by the weight of each period."""
    mean, moment = excess.mean(axis=1, keepdims=True), powers.mean(axis=1, keepdims=True)
    risk = moment ** (1 / n)
    return (mean / risk)[:, 0], (excess - mean - mean / n * (powers / moment - 1)) / risk


def _standard_error(influence: Floats) -> Floats:
    """Of the mean of a series taken as AR(1), with Kendall's correction for the bias of its autocorrelation."""
    periods = influence.shape[-1]
    squares = np.vecdot(influence, influence)
    rho = np.vecdot(influence[..., 1:], influence[..., :-1]) / squares
    rho = np.clip(rho + (1 + 3 * rho) / periods, -0.95, 0.95)
    return np.sqrt(squares * (1 + rho) / (1 - rho)) / periods
