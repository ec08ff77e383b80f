"""Why a measure has no finite value."""

from collections.abc import Callable, Sequence
from enum import Enum

import numpy as np

from ..arguments import Floats
from ..levels import looks_like_prices
from ..panel import as_panel
from .drawdown import NOT_DECIMALS
from .moments import info_ratio, return_moments

SMALLEST = float(np.finfo(float).tiny)
# A NAV may start at 1. Where the result is an error anyway, that is reason enough to mention prices.
LOWEST_PRICE = 0.8


class Undefined(Enum):
    NO_RETURNS = "there are no returns"
    PRICES = "the values look like prices, not returns; divide each by the one before and subtract 1"
    NOT_DECIMALS = NOT_DECIMALS
    NO_YEAR = "its dates do not show how many periods make a year"
    NO_LOSS = "no return is below the threshold"
    NO_FALL = "the value never falls"
    NO_GAIN = "no return is above the threshold"
    NO_SPREAD = "the returns do not vary"
    LOSING = "the mean return is below the threshold"
    TWO_VALUES = "the returns take only two values, which no Johnson curve fits"
    NO_TAIL = "the fitted curve has no weight below the threshold, or too little to divide by"
    NO_INDEX = "it has no index of its own, and no one index is named for all"
    ONLY_A_RATE = "it has no index, and the benchmark is a rate, which cannot stand in for one"
    COARSE_INDEX = "its index has longer periods than it has"
    INDEX_FALLS_SHORT = "its index does not span the period, or lacks a return in it"
    NOTHING_SHARED = "it shares no period with its index"
    FLAT_INDEX = "its index does not vary in the periods that they share"
    INDEX_NEVER_RISES = "its index never rises in the periods that they share"
    INDEX_NEVER_FALLS = "its index never falls in the periods that they share"
    OUT_OF_RANGE = "the result is too large or too small for a number; try an order nearer to 2"


def _has_two_values(excess: Floats) -> bool:
    _, _, skew, kurt = return_moments(excess)
    return kurt - skew * skew - 1 < 1e-9


# Each takes a fund's returns less benchmark and threshold.
_HOLDS: dict[Undefined, Callable[[Floats], object]] = {
    Undefined.NO_LOSS: lambda excess: excess.min() >= 0,
    Undefined.NO_FALL: lambda excess: excess.min() >= 0,
    Undefined.NO_GAIN: lambda excess: excess.max() <= 0,
    Undefined.NO_SPREAD: lambda excess: not np.isfinite(info_ratio(excess)) or np.ptp(excess) < 1e-12,
    Undefined.LOSING: lambda excess: excess.sum() < 0,
    Undefined.TWO_VALUES: _has_two_values,
    Undefined.NO_TAIL: lambda excess: excess.mean() > 0,
}


# Each is its measure's only cause.
_OF_THE_INDEX = (Undefined.FLAT_INDEX, Undefined.INDEX_NEVER_RISES, Undefined.INDEX_NEVER_FALLS)


def are_prices(returns: Floats, tau: float = 0.0) -> bool:
    """Whether even a measure that has a value for this series would be misled by it."""
    return bool(np.fmin.reduce(returns, initial=np.inf) > max(tau, 0)) and looks_like_prices(returns)


def why_undefined(causes: Sequence[Undefined], returns: Floats, tau: float, benchmark: "Floats | None") -> Undefined:
    """The first of a measure's possible causes that holds, for one fund that is known to have no usable value."""
    (excess,) = as_panel(returns, benchmark).histories(tau)
    if not excess.size:
        return Undefined.NO_RETURNS
    if causes and causes[0] in _OF_THE_INDEX:
        return causes[0]
    if excess.min() > 0 and looks_like_prices(returns, above=LOWEST_PRICE):
        return Undefined.PRICES
    return next((cause for cause in causes if _HOLDS[cause](excess)), Undefined.OUT_OF_RANGE)
