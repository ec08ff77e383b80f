"""Geltner's correction for prices that are smoothed or stale."""

from typing import NamedTuple

import numpy as np

from ..arguments import Floats
from ..panel import as_panel, dot

LEAST_PAIRS = 11
# At this correlation the correction already makes every change ten times as large.
HIGHEST_CORRELATION = 0.9


class Unsmoothed(NamedTuple):
    returns: Floats  # NaN throughout for a fund that has a fault
    faults: dict[int, str]


def unsmoothed(returns: Floats) -> Unsmoothed:
    """A fund with no returns at all stays so, and has no fault."""
    present = ~np.isnan(returns)
    with np.errstate(all="ignore"):
        block = as_panel(returns).block(slice(None), np.asarray(0.0))
        deviations = (block.excess - block.total / block.periods) * present
        spread = np.abs(deviations).max(axis=0, initial=0.0)
        deviations /= spread
        rho = dot(deviations[1:], deviations[:-1]) / dot(deviations, deviations)
        result = np.full(returns.shape, np.nan)
        result[1:] = (returns[1:] - rho * returns[:-1]) / (1 - rho)
    pairs = (present[1:] & present[:-1]).sum(axis=0)
    varies = spread > 1e-12 * np.abs(block.excess).max(axis=0, initial=0.0)
    sound = (pairs >= LEAST_PAIRS) & varies & (rho < HIGHEST_CORRELATION)
    faulty = np.flatnonzero(~sound & (block.periods > 0)).tolist()
    result[:, faulty] = np.nan
    return Unsmoothed(result, {fund: _fault(pairs[fund], varies[fund], rho[fund]) for fund in faulty})


def _fault(pairs: int, varies: bool, rho: float) -> str:
    if pairs < LEAST_PAIRS:
        return f"the history is too short to unsmooth; it needs {LEAST_PAIRS + 1} returns in a row"
    if not varies:
        return "the returns do not vary, so they cannot be unsmoothed"
    return f"the autocorrelation is {rho:.2f}, too near 1 to unsmooth; check that these are returns"
