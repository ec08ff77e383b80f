"""One fund's dates. A return covers the time from one date to the next."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ...core.arguments import Indices, Mask
from .frequency import (
    COUNTED,
    DAILY,
    IRREGULAR,
    MONTHLY,
    NO_DAY,
    ONE_DAY,
    Days,
    Frequency,
    period_end,
    period_start,
)
from .markets import YEAR, next_open_day, trading_days_a_year
from .pace import LONGEST_CLOSURE, PACES, find_holes, read_paces

# By the date of a return, the date of the price that it was taken from, where the dates alone do not show that.
Openings: TypeAlias = Mapping[str, str]

# Months, weeks and the like keep their usual number a year unless the dates differ from it by both of these.
STRAY_PERIODS, STRAY_SHARE = 1.5, 0.03
# A fund keeps its frequency if it had another for only a little of its life, such as weekly prices after its launch.
_NEARLY_ALL = 0.9
_LENGTHS = np.array([1 / (each.per_year or 1) for each in PACES])


@dataclass(frozen=True, eq=False)
class Calendar:
    days: Days  # on which the returns end, oldest first
    since: Days  # on which they start; unknown for the first, and for one after a hole
    paces: Indices

    def __len__(self) -> int:
        return len(self.days)

    @cached_property
    def frequencies(self) -> tuple[Frequency, ...]:
        """Finest first. There are several if the fund has changed how often it reports."""
        return tuple(PACES[pace] for pace in np.flatnonzero(np.bincount(self.paces))) or (IRREGULAR,)

    @cached_property
    def frequency(self) -> Frequency:
        """The one that nearly all of the history has."""
        if len(self.frequencies) == 1:
            return self.frequencies[0]
        lengths = np.bincount(self.paces, _LENGTHS[self.paces], len(PACES))
        return PACES[lengths.argmax()] if lengths.max() > _NEARLY_ALL * lengths.sum() else IRREGULAR

    @property
    def kind(self) -> tuple[Frequency, ...]:
        """Funds of one kind can be ranked together."""
        return self.frequencies if self.frequency is IRREGULAR else (self.frequency,)

    @cached_property
    def follows(self) -> Mask:
        """Whether each return starts where the one before it ends."""
        return np.append(False, self.since[1:] == self.days[:-1])[: len(self)]

    @property
    def holes(self) -> Indices:
        """The returns that are the last before a missing one."""
        return np.flatnonzero(~self.follows[1:])

    @cached_property
    def per_year(self) -> float:
        """NaN if the dates do not show it."""
        if not all(each.per_year for each in self.frequencies):
            return math.nan
        gaps, counted = np.diff(self.days).astype(int), self.follows[1:]
        if self.frequency is DAILY:
            # Whether a short gap is a hole depends on the other funds, which must not change this one's figures.
            return float(trading_days_a_year(self.days, counted | (gaps <= LONGEST_CLOSURE)))
        periods, years = int(counted.sum()), gaps[counted].sum() / YEAR
        usual = self.kind[-1].per_year
        if abs(periods - usual * years) <= max(STRAY_PERIODS, STRAY_SHARE * periods):
            return float(usual)
        return float(round(periods / years, 0 if periods / years > MONTHLY.per_year else 2))

    def per_year_of(self, first: int, stop: int) -> float:
        """For these returns. Trading days are counted over a year at least, where the history has one."""
        part = self if stop - first == len(self) else self.during(slice(first, stop))
        if part is self or part.frequency is not DAILY:
            return part.per_year
        year_before = int(np.searchsorted(self.days, part.days[-1] - 365 * ONE_DAY, "right")) - 1
        longer = self.during(slice(min(first, max(year_before, 0)), stop))
        return (longer if longer.frequency is DAILY else part).per_year

    @cached_property
    def steps(self) -> Indices:
        """Each return's place in a history that has one empty place for each hole."""
        return np.arange(len(self)) + np.cumsum(~self.follows) - 1

    def when(self, place: int) -> str:
        return f"period {self.days[place].astype(int) + 1}" if self.frequency is COUNTED else str(self.days[place])

    @cached_property
    def ends(self) -> Days:
        """As `days`, except that a month, quarter or year that is dated by its first day ends on its last."""
        for period in (self.frequency, MONTHLY) if self.frequency.months else ():
            if (self.days == period_start(self.days, period)).all():
                return period_end(self.days, period)
        return self.days

    @property
    def is_dated_by_start(self) -> bool:
        return self.ends is not self.days

    def is_over_by(self, as_of: np.datetime64) -> Mask:
        """For each return. A week or month that ends on the weekend after that day was over by then."""
        weekend = np.busday_offset(as_of + ONE_DAY, 0, roll="forward") - ONE_DAY
        return self.ends <= (weekend if self.frequency.has_periods else as_of)

    def opens(self, place: int) -> np.datetime64:
        """The last day that is not in this return, which follows no other."""
        day, frequency = self.days[place], PACES[self.paces[place]]
        if frequency.months or frequency in (COUNTED, IRREGULAR):
            return period_start(day, frequency) - ONE_DAY
        if frequency is not DAILY:
            return day - round(YEAR / frequency.per_year) * ONE_DAY
        return next_open_day(self.days, day, -1) if np.isnat(self.since[place]) else self.since[place]

    def closes(self, place: int) -> np.datetime64:
        """The last day before another return is due after this one."""
        day, frequency = self.days[place], PACES[self.paces[place]]
        if frequency.months or frequency in (COUNTED, IRREGULAR):
            return period_end(day, frequency)
        if frequency is DAILY:
            return next_open_day(self.days, day, 1) - ONE_DAY
        shortest = frequency.shortest * ONE_DAY
        is_extra = day - self.since[place] < shortest  # as a month's end is among Fridays
        return (self.since[place] if is_extra else day) + shortest

    @cached_property
    def stretches(self) -> tuple[Days, Days]:
        """The time that each unbroken part of the history covers: after one day, up to another."""
        firsts = np.flatnonzero(~self.follows)
        lasts = np.append(firsts[1:], len(self)) - 1
        return np.array(list(map(self.opens, firsts.tolist()))), np.array(list(map(self.closes, lasts.tolist())))

    def during(self, returns: "slice | Mask") -> "Calendar":
        return Calendar(self.days[returns], self.since[returns], self.paces[returns])

    def merged(self, firsts: Indices, lasts: Indices) -> "Calendar":
        """With each of these runs of returns as one."""
        return Calendar(self.days[lasts], self.since[firsts], self.paces[lasts])

    def at_pace(self, frequency: Frequency) -> "Calendar":
        return Calendar(self.days, self.since, np.full(len(self), PACES.index(frequency)))


def read_calendar(days: Days, table_days: Days, dated: bool, openings: Openings | None = None) -> Calendar:
    """`table_days` are those on which any fund has a value."""
    paces = read_paces(days) if dated else np.full(len(days), PACES.index(COUNTED))
    since = np.append(NO_DAY, np.where(find_holes(days, paces, table_days), NO_DAY, days[:-1]))[: len(days)]
    for day, opening in (openings or {}).items():
        since[(days == np.datetime64(day)) & (np.isnat(since) | (paces == PACES.index(DAILY)))] = opening
    return Calendar(days, since, paces)
