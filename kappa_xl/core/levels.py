"""Tells price levels from returns, and makes returns of them."""

import numpy as np

from .arguments import EPSILON, Floats

# Above this, numbers that never fall to 0 are too large for returns in any units.
_SURELY_NOT_RETURNS = 5
LEAST_PRICES = 4
LEVEL_MOVE = 0.2  # a price usually moves by less than this share of itself


def usual_move(values: Floats) -> float:
    """The median relative step of a series; infinite unless it has two numbers and all are above 0. NaN is skipped."""
    present = values[~np.isnan(values)]
    if present.size < 2 or present.min() <= 0:
        return np.inf
    return float(np.median(np.abs(np.diff(np.log(present)))))


def is_level(values: Floats) -> bool:
    """Levels are always positive and move little against their size."""
    return usual_move(values) < LEVEL_MOVE


def looks_like_prices(values: Floats, above: float = _SURELY_NOT_RETURNS) -> bool:
    """A level that varies, and is usually higher than `above`."""
    present = values[~np.isnan(values)]
    return present.size >= LEAST_PRICES and is_level(present) and bool(np.ptp(present) and np.median(present) > above)


def price_returns(prices: Floats, earlier: Floats) -> Floats:
    return tidy(prices / earlier - 1, 1.0)


def tidy(values: Floats, floor: float) -> Floats:
    """Removes the rounding of a conversion, so that 0.7 / 100 equals a threshold of 0.007."""
    short = np.round(values, 12)
    return np.where(np.abs(values - short) <= 2 * EPSILON * (np.abs(values) + floor), short, values)
