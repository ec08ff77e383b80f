"""Why a measure has no finite value."""

from enum import Enum

import numpy as np

from .arguments import Floats
from .catalogue import Measure
from .levels import looks_like_prices
from .panel import as_panel

SMALLEST = float(np.finfo(float).tiny)
# A NAV may start at 1. Where the result is an error anyway, that is reason enough to mention prices.
_LOWEST_PRICE = 0.8


class Undefined(Enum):
    NO_RETURNS = "there are no returns"
    NO_LOSS = "no return is below the threshold"
    PRICES = "the values look like prices, not returns; divide each by the one before and subtract 1"
    NO_GAIN = "no return is above the threshold"
    NO_SPREAD = "the returns do not vary"
    LOSING = "the mean return is below the threshold"
    OUT_OF_RANGE = "the result is too large or too small for a number; try an order nearer to 2"


def are_prices(returns: Floats, tau: float = 0.0) -> bool:
    """Whether even a measure that has a value for this series would be misled by it."""
    return bool(np.fmin.reduce(returns, initial=np.inf) > max(tau, 0)) and looks_like_prices(returns)


def why_undefined(measure: Measure, returns: Floats, tau: float, benchmark: "Floats | None") -> Undefined:
    """The cause, for one fund whose measure is known to have no usable value."""
    (excess,) = as_panel(returns, benchmark).histories(tau)
    if not excess.size:
        return Undefined.NO_RETURNS
    if excess.min() > 0 and looks_like_prices(returns, above=_LOWEST_PRICE):
        return Undefined.PRICES
    if measure.name == "info_ratio":
        return Undefined.NO_SPREAD
    if excess.min() >= 0:
        return Undefined.NO_LOSS
    if measure.name in ("stutzer", "lambda") and excess.sum() < 0:
        return Undefined.LOSING
    if measure.name == "stutzer_ratio" and excess.max() <= 0:
        return Undefined.NO_GAIN
    return Undefined.OUT_OF_RANGE
