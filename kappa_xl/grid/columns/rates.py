"""The numbers of a risk-free rate. The portable workbook's formulas follow these."""

import numpy as np

from ...core.arguments import Floats, Indices, Mask
from ...core.levels import usual_move
from .shapes import persistence, present

LEAST_PERIODS = 12
SIGN_CHANGES = 0.15  # at most, for each period
TINY_SPREAD, TINY_MEAN = 0.15, 0.2  # as shares of the funds' usual spread
PERSISTENT = 0.85  # more than all but the most smoothed of funds
SLOW = 0.7  # the persistence that will do for a column that is headed as a rate
_HIGHEST_ACCRUAL = 0.01  # of a bill, in a period
_FUNDS_COMPARED = 300


def is_steady(values: Floats, periods: "Indices | None" = None) -> Mask:
    """A rate may be negative for years, but it seldom changes sign."""
    losing = values < 0
    return (
        np.count_nonzero(losing[1:] != losing[:-1], axis=0)
        <= SIGN_CHANGES * (len(values) if periods is None else periods) + 1
    )


def usual_spread(values: Floats, steady: Mask) -> float:
    """The median SD of the columns that do change sign, or else the largest of any."""
    peers = values[:, np.flatnonzero(steady if steady.all() else ~steady)[:_FUNDS_COMPARED]]
    spreads = [numbers.std() for numbers in map(present, peers.T) if len(numbers) > 1] or [0.0]
    return float(max(spreads) if steady.all() else np.median(spreads))


def could_be_a_rate(numbers: Floats, spread: float) -> bool:
    if len(numbers) < 2 or not is_steady(numbers):
        return False
    return bool(numbers.min() >= 0 or numbers.std() < spread / 2 or persistence(numbers) > SLOW)


def is_a_rate(numbers: Floats, spread: float) -> bool:
    """It hardly changes from one period to the next, or it never loses and is tiny beside the funds' ups and downs."""
    if len(numbers) < LEAST_PERIODS or not spread:
        return False
    is_tiny = numbers.min() >= 0 and numbers.std() < TINY_SPREAD * spread and numbers.mean() < TINY_MEAN * spread
    return bool(is_tiny or (np.ptp(numbers) and persistence(numbers) > PERSISTENT))


def is_a_rate_among(series: Floats, returns: Floats) -> bool:
    """For a benchmark, beside these funds. It is no fund, so it may pay as much as they do, or be cut sharply."""
    numbers = present(series)
    if len(numbers) < LEAST_PERIODS or not is_steady(numbers):
        return False
    spread = usual_spread(returns, is_steady(returns))
    is_calm = numbers.std() < TINY_SPREAD * spread or (np.ptp(numbers) and persistence(numbers) > SLOW)
    return bool(numbers.min() >= 0 and is_calm) or is_a_rate(numbers, spread)


def only_accrues(levels: Floats) -> bool:
    """The index of a bill's total return does, and its yield does not."""
    steps = np.diff(levels)
    return usual_move(levels) < _HIGHEST_ACCRUAL and bool((steps >= 0).mean() > 0.95 or persistence(steps) > SLOW)
