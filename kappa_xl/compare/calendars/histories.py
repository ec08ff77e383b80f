"""Funds on one calendar, and their returns over weeks, months, quarters or years. Only a whole period gives one."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.arguments import Floats, Indices, Mask
from ...core.levels import price_returns
from .calendar import Calendar
from .compounding import closing_places, compound, meeting_days, runs_between
from .frequency import COUNTED, DAILY, ONE_DAY, WEEKLY, Days, Frequency, first_days, period_numbers, weekdays
from .markets import SUNDAY, open_weekdays, weekend_shift, weekmask
from .schedule import last_places


@dataclass(frozen=True, eq=False)
class History:
    places: Indices  # of the funds in their table
    calendar: Calendar
    values: Floats  # a row for each date of the calendar
    are_prices: bool = False  # which also give a return across a gap within a period

    def only(self, columns: "Indices | list[int]") -> "History":
        return replace(self, places=self.places[columns], values=self.values[:, columns])

    def up_to(self, as_of: np.datetime64) -> "History":
        """The next date stays, without values, since it shows whether the market was closed until then."""
        known = int(self.calendar.is_over_by(as_of).sum())
        values = self.values[: known + 1].copy()
        values[known:] = np.nan
        return replace(self, calendar=self.calendar.during(slice(len(values))), values=values)

    def is_finer_than(self, target: Frequency) -> bool:
        calendar = self.calendar
        if calendar.frequencies == (WEEKLY,) == (target,):  # with month-end prices too, a week may hold two returns
            return meeting_days(calendar) is None
        return calendar.frequency is not COUNTED and calendar.frequencies[0] < target >= calendar.frequencies[-1]

    def over(self, bounds: Days) -> Floats:
        """A row for each period. `bounds` are the day before the first, and then the last day of each."""
        if self.are_prices:
            lasts, is_closing = closing_places(self.calendar, bounds)
            closes = np.where(is_closing[:, None], self.values[lasts], np.nan)
            return price_returns(closes[1:], closes[:-1])
        runs, whole = runs_between(self.calendar, bounds[:-1], bounds[1:])
        result = np.full((len(whole), len(self.places)), np.nan)
        result[whole] = compound(self.calendar, self.values, runs.where(whole))
        return result

    def growth_after(self, day: np.datetime64, column: int) -> float:
        """One fund's return from this day to its last, whatever is missing between them."""
        is_present = ~np.isnan(self.values[:, column])
        values, earlier = self.values[is_present, column], int((self.calendar.days[is_present] <= day).sum())
        return float(values[-1] / values[max(earlier - 1, 0)] if self.are_prices else np.prod(1 + values[earlier:])) - 1

    @cached_property
    def last_places(self) -> Indices:
        """For each fund, the place in the calendar of its last value."""
        return last_places(self.values)

    @property
    def last_day(self) -> np.datetime64:
        """The last that it covers."""
        return self.calendar.stretches[1][-1]

    @cached_property
    def marks(self) -> Days:
        """The days on which a return can start or end."""
        return self.calendar.ends if self.are_prices else np.union1d(self.calendar.ends, self.calendar.stretches[0])

    def periods_touched(self, bounds: Days) -> Mask:
        """For each period and fund, whether it holds a return."""
        present = ~np.isnan(self.values)
        if self.are_prices:  # a price gives a return only after another
            present = present & np.roll(present, 1, axis=0) & self.calendar.follows[:, None]
        seen = np.cumsum(np.vstack([np.zeros_like(present[:1]), present]), axis=0)
        return np.diff(seen[np.searchsorted(self.calendar.days, bounds, "right")], axis=0) > 0

    def period_range(self, target: Frequency) -> range:
        """The numbers of the periods from its first date to its last."""
        first, last = period_numbers(self.calendar.ends[[0, -1]] + self._days_early(target), target)
        return range(first, last + 1)

    def bounds_of(self, numbers: range, target: Frequency) -> Days:
        return first_days(np.arange(numbers.start, numbers.stop + 1), target) - ONE_DAY - self._days_early(target)

    def labels_of(self, numbers: range, target: Frequency) -> Days:
        """A month is dated by its last day, and a week by the last on which this market is open."""
        ends = self.bounds_of(numbers, target)[1:]
        week = weekmask(open_weekdays(self.calendar.days))
        return np.busday_offset(ends, 0, "backward", week) if target is WEEKLY else ends

    def _days_early(self, target: Frequency) -> np.timedelta64:
        """How long before the calendar's period this market's ends."""
        days = self.calendar.days
        if target is not WEEKLY or not self.is_finer_than(target):
            return 0 * ONE_DAY
        if DAILY in self.calendar.frequencies:
            return weekend_shift(open_weekdays(days)) * ONE_DAY
        return (SUNDAY - int(np.median(weekdays(days)))) * ONE_DAY
