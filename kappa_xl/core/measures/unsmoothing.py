"""Geltner's correction for prices that are smoothed or stale."""

from typing import NamedTuple

import numpy as np

from ..arguments import Floats, Mask
from ..panel import as_panel, count_true, dot

LEAST_PAIRS = 11
# At this correlation the correction already makes every change ten times as large.
HIGHEST_CORRELATION = 0.9


class Unsmoothed(NamedTuple):
    returns: Floats  # NaN throughout for a fund that has a fault
    faults: dict[int, str]


class Autocorrelation(NamedTuple):
    rho: Floats  # of each fund's returns with those of the period before
    pairs: Floats  # how many such pairs it has
    varies: Mask  # by more than rounding, without which rho means nothing


def autocorrelation(returns: Floats) -> Autocorrelation:
    present = ~np.isnan(returns)
    with np.errstate(all="ignore"):
        block = as_panel(returns).block(slice(None), np.asarray(0.0))
        deviations = (block.excess - block.total / block.periods) * present
        spread = np.abs(deviations).max(axis=0, initial=0.0)
        deviations /= spread
        rho = dot(deviations[1:], deviations[:-1]) / dot(deviations, deviations)
    varies = spread > 1e-12 * np.abs(block.excess).max(axis=0, initial=0.0)
    return Autocorrelation(rho, count_true(present[1:] & present[:-1]), varies)


def unsmoothed(returns: Floats) -> Unsmoothed:
    """A fund with no returns at all stays so, and has no fault."""
    rho, pairs, varies = autocorrelation(returns)
    result = np.full(returns.shape, np.nan)
    with np.errstate(all="ignore"):
        result[1:] = (returns[1:] - rho * returns[:-1]) / (1 - rho)
    sound = (pairs >= LEAST_PAIRS) & varies & (rho < HIGHEST_CORRELATION)
    faulty = np.flatnonzero(~sound & ~np.isnan(returns).all(axis=0)).tolist()
    result[:, faulty] = np.nan
    return Unsmoothed(result, {fund: _fault(pairs[fund], varies[fund], rho[fund]) for fund in faulty})


def _fault(pairs: float, varies: bool, rho: float) -> str:
    if pairs < LEAST_PAIRS:
        return f"the history is too short to unsmooth; it needs {LEAST_PAIRS + 1} returns in a row"
    if not varies:
        return "the returns do not vary, so they cannot be unsmoothed"
    return f"the autocorrelation is {rho:.2f}, too near 1 to unsmooth; check that these are returns"
