"""A fund that stops inside a period. Leaving that part out must not hide how the fund ended."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats
from ...messages import Kind, Message, notice
from .frequency import Days, Frequency
from .histories import History


class LastPart(NamedTuple):
    fund: int
    period: int  # its place among the periods
    day: np.datetime64  # the fund's last
    growth: float  # its return in that part
    is_its_worst: bool  # lower than the return of each of its whole periods


def last_parts(history: History, bounds: Days, returns: Floats) -> Iterator[LastPart]:
    """`returns` are the history's over these bounds."""
    calendar, closes = history.calendar, cache(history.calendar.closes)
    periods = np.searchsorted(bounds, calendar.days[history.last_places]) - 1
    has_returns = (~np.isnan(history.values)).sum(axis=0) > history.are_prices
    lacks_the_last = np.isnan(returns[periods, np.arange(len(periods))])
    worst = np.fmin.reduce(returns, axis=0)
    for column in np.flatnonzero(has_returns & lacks_the_last).tolist():
        last, period = int(history.last_places[column]), int(periods[column])
        if closes(last) < bounds[period + 1]:
            growth = history.growth_after(bounds[period], column)
            yield LastPart(int(history.places[column]), period, calendar.ends[last], growth, growth < worst[column])


def remark_on(part: LastPart, target: Frequency, others_complete_it: bool) -> Message | None:
    """While no fund has completed the period, only an alarming part is worth a word."""
    period = target.name.removesuffix("ly")
    made = f"its returns stop on {part.day}, and came to {part.growth:.2%} in that part of a {period}"
    if others_complete_it and part.is_its_worst:
        return notice(Kind.PART_PERIOD, f"{made}, which counts as its last {period} since no whole one was as bad")
    if others_complete_it or part.is_its_worst:
        return notice(Kind.PART_PERIOD, f"{made}, which is left out")
    return None
