"""Tells a risk-free rate from the funds beside it."""

from collections.abc import Sequence

import numpy as np

from ...core.arguments import Floats
from .. import words
from .shapes import persistence, present

RATE_NOTE = "it looks like a risk-free rate, not a fund"
_LEAST_PERIODS = 12
_FUNDS_COMPARED = 200


def find_rates(names: Sequence[str], values: Floats) -> list[int]:
    """The columns that are rates, in any units. Where most columns are like that, they are cash funds."""
    # A rate may be negative for years, but it seldom changes sign.
    losing = values < 0
    steady = np.count_nonzero(losing[1:] != losing[:-1], axis=0) <= 0.15 * len(values) + 1
    suspects = [place for place in np.flatnonzero(steady).tolist() if len(present(values[:, place])) > 1]
    named = [place for place in suspects if words.means(names[place], words.RATE)]
    peers = [present(each) for each in values[:, np.flatnonzero(~steady)[:_FUNDS_COMPARED]].T]
    if not peers:
        peers = [present(values[:, place]) for place in suspects[:_FUNDS_COMPARED] if place not in named]
    spreads = [each.std() for each in peers if len(each) > 1]
    usual_spread = float(np.median(spreads) if (~steady).any() else max(spreads, default=0)) if spreads else 0.0
    by_name = [place for place in named if _could_be_a_rate(present(values[:, place]), usual_spread)]
    by_shape = [place for place in suspects if _is_a_rate(present(values[:, place]), usual_spread)]
    return sorted({*by_name, *(by_shape if 2 * len(by_shape) <= len(names) else [])}) if len(names) > 1 else []


def _could_be_a_rate(numbers: Floats, usual_spread: float) -> bool:
    return numbers.min() >= 0 or numbers.std() < usual_spread / 2 or persistence(numbers) > 0.7


def _is_a_rate(numbers: Floats, usual_spread: float) -> bool:
    """It hardly changes from one period to the next, or it never loses and is tiny beside the funds' ups and downs."""
    if len(numbers) < _LEAST_PERIODS or not usual_spread:
        return False
    tiny = numbers.min() >= 0 and numbers.std() < 0.15 * usual_spread and numbers.mean() < 0.2 * usual_spread
    return bool(tiny or hardly_changes(numbers))


def hardly_changes(values: Floats) -> bool:
    """More like the value before than the returns of any fund are, however its prices are smoothed."""
    numbers = present(values)
    return len(numbers) >= _LEAST_PERIODS and bool(np.ptp(numbers)) and persistence(numbers) > 0.85
