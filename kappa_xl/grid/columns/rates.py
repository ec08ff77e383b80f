"""Tells a risk-free rate from the funds beside it."""

from collections.abc import Sequence

import numpy as np

from ...core.arguments import Floats, Mask
from .. import words
from .shapes import persistence, present

RATE_NOTE = "it looks like a risk-free rate, not a fund"
LEAST_PERIODS = 12
SIGN_CHANGES = 0.15  # at most, for each period
TINY_SPREAD, TINY_MEAN = 0.15, 0.2  # as shares of the funds' usual spread
PERSISTENT = 0.85
_FUNDS_COMPARED = 300


def find_rates(names: Sequence[str], values: Floats) -> list[int]:
    """The columns that are rates, in any units. Where most columns are like that, they are cash funds."""
    steady = is_steady(values)
    suspects = [place for place in np.flatnonzero(steady).tolist() if len(present(values[:, place])) > 1]
    if not suspects or len(names) < 2:
        return []
    spread = usual_spread(values, steady)
    named = (place for place in suspects if words.means(names[place], words.RATE))
    by_name = [place for place in named if _could_be_a_rate(present(values[:, place]), spread)]
    by_shape = [place for place in suspects if is_a_rate(present(values[:, place]), spread)]
    return sorted({*by_name, *(by_shape if 2 * len(by_shape) <= len(names) else [])})


def is_steady(values: Floats) -> Mask:
    """A rate may be negative for years, but it seldom changes sign."""
    losing = values < 0
    return np.count_nonzero(losing[1:] != losing[:-1], axis=0) <= SIGN_CHANGES * len(values) + 1


def usual_spread(values: Floats, steady: Mask) -> float:
    """The median SD of the columns that do change sign, or else the largest of any."""
    peers = values[:, np.flatnonzero(steady if steady.all() else ~steady)[:_FUNDS_COMPARED]]
    spreads = [numbers.std() for numbers in map(present, peers.T) if len(numbers) > 1] or [0.0]
    return float(max(spreads) if steady.all() else np.median(spreads))


def _could_be_a_rate(numbers: Floats, spread: float) -> bool:
    return numbers.min() >= 0 or numbers.std() < spread / 2 or persistence(numbers) > 0.7


def is_a_rate(numbers: Floats, spread: float) -> bool:
    """It hardly changes from one period to the next, or it never loses and is tiny beside the funds' ups and downs."""
    if len(numbers) < LEAST_PERIODS or not spread:
        return False
    tiny = numbers.min() >= 0 and numbers.std() < TINY_SPREAD * spread and numbers.mean() < TINY_MEAN * spread
    return bool(tiny or hardly_changes(numbers))


def hardly_changes(values: Floats) -> bool:
    """More like the value before than the returns of any fund are, however its prices are smoothed."""
    numbers = present(values)
    return len(numbers) >= LEAST_PERIODS and bool(np.ptp(numbers)) and persistence(numbers) > PERSISTENT
