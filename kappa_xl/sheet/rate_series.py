"""Tells a rate for each period, which is no threshold, from a list of thresholds, which may spill."""

import numpy as np

from ..core.arguments import Floats
from ..grid.cells import Objects
from ..grid.columns.shapes import persistence

_FEWEST_RATES, _FEWEST_BESIDE_RETURNS, _TOO_MANY_TO_TYPE = 12, 6, 24
_WANDERS = 0.5  # the persistence of a rate, at least
_EVEN = 0.25  # a ladder's steps differ from their neighbours by less than this share


def is_rate_series(cells: Objects, returns: Floats, is_beside_a_list: bool) -> bool:
    """Whatever their shapes. Beside a list of orders, thresholds may well repeat and come in any order."""
    numbers = np.array([[cell if isinstance(cell, float) else np.nan for cell in row] for row in cells])
    rates = numbers[~np.isnan(numbers)]
    # One of the two may have been selected with its header.
    is_one_for_each = abs(cells.size - returns.size) <= 1 or len(rates) == np.count_nonzero(~np.isnan(returns))
    if len(rates) < (_FEWEST_BESIDE_RETURNS if is_one_for_each else _FEWEST_RATES):
        return False
    if any(_is_ladder(line, must_be_even=is_one_for_each) for line in _lines_of(numbers)):
        return False
    if is_one_for_each and len(rates) >= _FEWEST_RATES:
        return True
    if is_beside_a_list or not np.ptp(rates):
        return False
    is_like_a_rate = persistence(rates) > _WANDERS or rates.std() < rates.mean() / 2
    return is_like_a_rate or len(rates) >= _TOO_MANY_TO_TYPE


def _lines_of(numbers: Floats) -> list[Floats]:
    """Row by row and column by column, or the one row or column that all the others repeat."""
    sides = (numbers, numbers.T)
    lines = [side[0] if (side == side[0]).all() else side.ravel() for side in sides]
    return [line[~np.isnan(line)] for line in lines]


def _is_ladder(thresholds: Floats, must_be_even: bool) -> bool:
    steps = np.diff(thresholds)
    if not steps.size or not ((steps > 0).all() or (steps < 0).all()):
        return False
    return not must_be_even or bool((np.abs(np.diff(steps)) < _EVEN * np.abs(steps[1:])).all())
