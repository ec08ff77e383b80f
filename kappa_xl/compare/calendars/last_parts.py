"""A fund that stops inside a period. Leaving that part out must not hide how the fund ended."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats
from ...messages import Kind, Message, notice
from .frequency import Days, Frequency
from .histories import History

# A loss of this size is always told, even if the fund has had a worse period.
_GRAVE_LOSS = -0.05


class LastPart(NamedTuple):
    fund: int
    period: int  # its place among the periods
    day: np.datetime64  # the fund's last, up to the as-of date
    growth: float  # its return in that part
    is_its_worst: bool

    @property
    def is_grave(self) -> bool:
        return self.growth <= _GRAVE_LOSS or (self.is_its_worst and self.growth < 0)

    def remark(self, target: Frequency, is_counted: bool) -> Message:
        period = target.name.removesuffix("ly")
        made = f"its last part of a {period}, up to {self.day}, returned {self.growth:.2%}"
        if is_counted:
            counted = f"{made}, which is so bad that it counts as a {period}"
            return notice(Kind.PART_PERIOD, counted, short=f"ends with {self.growth:.1%}")
        return notice(Kind.PART_PERIOD, f"{made}, which is left out", short=f"{self.growth:.1%} left out")


def last_parts(history: History, bounds: Days, returns: Floats) -> Iterator[LastPart]:
    """`returns` are the history's over these bounds."""
    calendar, closes = history.calendar, cache(history.calendar.closes)
    periods = np.searchsorted(bounds, calendar.days[history.last_places]) - 1
    has_returns = (~np.isnan(history.values)).sum(axis=0) > history.are_prices
    lacks_the_last = np.isnan(returns[periods, np.arange(len(periods))])
    for column in np.flatnonzero(has_returns & lacks_the_last).tolist():
        last, period = int(history.last_places[column]), int(periods[column])
        if closes(last) < bounds[period + 1]:
            growth = history.growth_after(bounds[period], column)
            is_its_worst = is_the_worst(growth, returns[:period, column])
            yield LastPart(int(history.places[column]), period, calendar.ends[last], growth, is_its_worst)


def is_the_worst(growth: float, earlier: Floats) -> bool:
    """Whether a fund's last days were worse than each of its whole periods.

    A collapse may run over several periods. So it is not compared with the losses that lead up to it.
    """
    whole = earlier[~np.isnan(earlier)]
    gains = np.flatnonzero(whole >= 0)
    before_the_fall = whole[: gains.max(initial=-1) + 1]
    # Where that leaves no loss to compare with, even a slight one would count.
    compared = before_the_fall if (before_the_fall < 0).any() else whole
    return bool(compared.size and growth < compared.min())
