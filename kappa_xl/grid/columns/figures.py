"""A table's numbers, with the facts about them that all evidence shares. Each is worked out once, on first need."""

from functools import cached_property

import numpy as np

from ...core.arguments import Floats, Mask
from ...core.levels import is_level, looks_like_prices
from .rates import is_steady, usual_spread
from .shapes import persistence, present, without_zeros

# A table with more columns than this is a database of funds, not a few of them with their workings.
MOST_WITH_WORKINGS = 60
_NEIGHBOURS = 8
# A level that is smaller or less persistent than these may as well be a calm fund's returns.
_LEAST_PRICE, _WANDERS = 0.1, 0.7
HIGHEST_RATE = 20  # in percent


class Figures:
    """`told_prices` marks the columns that the user's units make prices."""

    def __init__(self, values: Floats, told_prices: Mask) -> None:
        self.values, self.told_prices = values, told_prices
        self.count = values.shape[1]
        self._lowest = np.fmin.reduce(values, axis=0, initial=np.inf)
        self.signed = self._lowest < 0

    def numbers(self, place: int) -> Floats:
        return present(self.values[:, place])

    def traded(self, place: int) -> Floats:
        own = self.values[:, place]
        return without_zeros(own) if self._lowest[place] <= 0 else own

    @cached_property
    def is_price(self) -> Mask:
        found = np.zeros(self.count, bool)
        for place in np.flatnonzero(~self.signed).tolist():
            own = present(self.traded(place))
            found[place] = is_level(own) and (self.told_prices[place] or _wanders_like_a_price(own))
        return found

    @cached_property
    def are_prices(self) -> bool:
        """Whether it is a table of prices, as opposed to returns with a few prices among them."""
        return bool(2 * (self.is_price | self.told_prices).sum() > self.count)

    def prices_near(self, place: int) -> list[int]:
        near = range(max(0, place - _NEIGHBOURS), min(self.count, place + _NEIGHBOURS + 1))
        return [each for each in near if each != place and self.is_price[each]]

    @cached_property
    def is_measured_as_price(self) -> Mask:
        """Among returns, a low level is more likely a rate."""
        found = self.is_price.copy()
        for place in np.flatnonzero(found & (not self.are_prices)).tolist():
            found[place] = self.told_prices[place] or looks_like_prices(self.traded(place), above=HIGHEST_RATE)
        return found

    @cached_property
    def returns(self) -> Floats:
        """The values, with each price's changes in its place."""
        if not self.is_measured_as_price.any():
            return self.values
        returns = self.values.copy(order="F")
        for place in np.flatnonzero(self.is_measured_as_price).tolist():
            returns[:, place] = self.traded(place) / before(self.traded(place)) - 1
        return returns

    @cached_property
    def is_slow(self) -> Mask:
        """The columns that keep their sign for long, as anything does that is not a fund's return."""
        periods = len(self.values) - np.count_nonzero(np.isnan(self.values), axis=0)
        return is_steady(self.values, periods) | (np.fmax.reduce(self.values, axis=0, initial=-np.inf) <= 0)

    @cached_property
    def spread(self) -> float:
        return usual_spread(self.returns, is_steady(self.returns))


def _wanders_like_a_price(numbers: Floats) -> bool:
    return looks_like_prices(numbers) or bool(np.median(numbers) > _LEAST_PRICE and persistence(numbers) > _WANDERS)


def before(values: Floats) -> Floats:
    """Beside each value, the last one before it."""
    rows = np.flatnonzero(~np.isnan(values))
    earlier = np.full(len(values), np.nan)
    earlier[rows[1:]] = values[rows[:-1]]
    return earlier
