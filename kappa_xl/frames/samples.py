"""Recognises a column of an earlier reading by a few of its returns, whatever pandas has done to its name or attrs."""

from typing import NamedTuple

import numpy as np

from ..compare.calendars.frequency import Days
from ..compare.funds import Funds
from ..core.arguments import Floats, Indices, Mask

_SAMPLED = 12  # returns of each column from its first to its last, and as many again just before its last
_LEAST_MET, _LEAST_EQUAL = 2, 0.75  # of those, since a table may have been cut short or restated


class Samples(NamedTuple):
    """A row for each return that was sampled, and a column for each fund."""

    rows: Indices
    days: "Days | None"
    returns: Floats

    def are_in(self, funds: Funds, sampled: Indices, places: Indices) -> Mask:
        """For each pair, whether the fund at that place has the returns of that sampled column."""
        rows = self.rows[:, sampled]
        if self.days is not None and funds.days is not None:
            rows = np.searchsorted(funds.days, self.days[:, sampled]).clip(max=len(funds.days) - 1)
            is_there = funds.days[rows] == self.days[:, sampled]
        else:
            is_there, rows = rows < len(funds.returns), rows.clip(max=len(funds.returns) - 1)
        found = np.where(is_there, funds.returns[rows, places], np.nan)
        met, equal = (~np.isnan(found)).sum(axis=0), (found == self.returns[:, sampled]).sum(axis=0)
        return (met >= _LEAST_MET) & (equal >= _LEAST_EQUAL * met)

    def place_in(self, funds: Funds, sampled: int, among: list[int]) -> int | None:
        """The one of these funds that has the returns of that sampled column."""
        if sampled in among and self.are_in(funds, np.array([sampled]), np.array([sampled]))[0]:  # it has not moved
            return sampled
        found = np.flatnonzero(self.are_in(funds, np.full(len(among), sampled), np.array(among, np.intp)))
        return among[found[0]] if len(found) == 1 else None


def samples_of(funds: Funds) -> Samples:
    is_present = ~np.isnan(funds.returns)
    first, last = is_present.argmax(axis=0), len(is_present) - 1 - is_present[::-1].argmax(axis=0)
    rows = np.linspace(first, last, _SAMPLED).round().astype(np.intp)
    rows = np.vstack([rows, np.maximum(first, last - np.arange(1, _SAMPLED + 1)[:, None])])
    days = None if funds.days is None else funds.days[rows]
    return Samples(rows, days, np.take_along_axis(funds.returns, rows, axis=0))
