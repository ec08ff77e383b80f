"""Ends the compounded periods of series that are compared with each other on the same days.

A weekly fund's month ends on a Friday, and a daily index's on the month's last day. Held against each other like that,
even one price path would seem to be two. So each such period ends on the last date that the series share.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, Indices
from .compounding import in_all
from .frequency import DAILY, MONTHLY, NO_DAY, ONE_DAY, WEEKLY, Days, period_end, period_numbers
from .histories import History
from .last_parts import is_the_worst
from .odd_dates import is_dated_early
from .resampling import Resampled

# A shared date may lie this far before a period's end: two weeks from one price to the next, and a holiday.
_REACH, _WITHIN_A_WEEK = 21 * ONE_DAY, 6 * ONE_DAY


class Matched(NamedTuple):
    """The funds for which shared ends make a difference. Each table has a row for each period of the resampling."""

    places: Indices
    returns: Floats
    beside: list[Floats]  # for each of the series that they are held against


class _Series(NamedTuple):
    """A history, or one fund of it, with the ends that its periods have on their own."""

    history: History
    bounds: Days
    cut_bounds: Days  # the same, but a last part that is kept ends with the fund


class Matcher:
    """`members` are the funds that must all share their ends, as under `common`."""

    def __init__(self, resampled: Resampled, members: "Indices | None") -> None:
        self.resampled = resampled
        self._series = list(self._each_series())
        self._series_of: dict[int, int] = {}
        self._column_of = np.zeros(resampled.by_period.shape[1], np.intp)  # in its series
        for number, series in enumerate(self._series):
            self._series_of |= dict.fromkeys(series.history.places.tolist(), number)
            self._column_of[series.history.places] = np.arange(len(series.history.places))
        self._always = self._numbers_of([] if members is None else members.tolist())
        self._ends: dict[frozenset[int], Days | None] = {}

    def _each_series(self) -> Iterator[_Series]:
        """A fund whose last part is kept stands alone, since that period ends with the fund."""
        resampled = self.resampled
        for history in resampled.histories:
            bounds = history.bounds_of(resampled.numbers, resampled.target)
            is_kept = np.isin(history.places, list(resampled.kept))
            yield _Series(history.only(np.flatnonzero(~is_kept)) if is_kept.any() else history, bounds, bounds)
            for column in np.flatnonzero(is_kept).tolist():
                part, own = resampled.kept[int(history.places[column])], bounds.copy()
                own[part.period + 1] = part.day
                yield _Series(history.only([column]), bounds, own)

    def _numbers_of(self, funds: Iterable[int | None]) -> frozenset[int]:
        return frozenset(self._series_of[fund] for fund in funds if fund is not None and fund in self._series_of)

    def coarser_peer_of(self, index: int) -> int | None:
        """A fund on the calendar that most funds have, if that has fewer dates than this index."""
        if index not in self._series_of or self._usual_fund is None:
            return None
        own, usual = (self._series[self._series_of[each]].history.calendar for each in (index, self._usual_fund))
        return self._usual_fund if own.frequencies[-1] < usual.frequencies[0] else None

    @cached_property
    def _usual_fund(self) -> int | None:
        funds = [fund for fund in self.resampled.funds.ranked.tolist() if fund in self._series_of]
        sizes = Counter(self._series_of[fund] for fund in funds)
        return max(funds, key=lambda fund: sizes[self._series_of[fund]], default=None)

    def matched(
        self, companions: Mapping[int, tuple[int, ...]], follows: Mapping[int, int | None], keeps_all: bool = False
    ) -> Matched | None:
        """`companions` gives for each fund the same number of columns that it is held against.

        A fund also shares its ends with one that it `follows`. One that is not changed is left out, unless `keeps_all`.
        """
        cohorts: dict[tuple[int, tuple[int, ...], int | None], list[int]] = {}
        for fund in sorted(companions.keys() & self._series_of.keys()):
            if self._series_of.keys() >= set(companions[fund]):
                cohorts.setdefault((self._series_of[fund], companions[fund], follows.get(fund)), []).append(fund)
        parts = []
        for (number, beside, followed), funds in cohorts.items():
            ends = self._shared_ends(self._numbers_of([funds[0], *beside, followed]) - self._always)
            part = self._of_cohort(number, np.array(funds), beside, ends)
            if keeps_all or self._differs(part, beside):
                parts.append(part)
        if not parts:
            return None
        places, returns, tables = zip(*parts, strict=True)
        return Matched(np.concatenate(places), np.hstack(returns), list(map(np.hstack, zip(*tables, strict=True))))

    def _of_cohort(self, number: int, funds: Indices, companions: tuple[int, ...], ends: "Days | None") -> Matched:
        by_period = self.resampled.by_period
        returns, beside = by_period[:, funds], [by_period[:, [column]] for column in companions]
        if ends is not None:
            returns = self._over(number, funds, ends)
            for place, column in enumerate(companions):
                beside[place] = self._over(self._series_of[column], np.array([column]), ends)
                returns[np.isnan(beside[place][:, 0]) & ~np.isnan(by_period[:, column])] = np.nan
            self._keep_final_losses(number, funds, ends, returns)
        return Matched(funds, returns, [np.broadcast_to(each, returns.shape) for each in beside])

    def _differs(self, matched: Matched, companions: tuple[int, ...]) -> bool:
        by_period, is_used = self.resampled.by_period, ~np.isnan(matched.returns)
        changes = (beside - by_period[:, [column]] for beside, column in zip(matched.beside, companions, strict=True))
        is_same = np.array_equal(matched.returns, by_period[:, matched.places], equal_nan=True)
        return not is_same or any((np.abs(change[is_used]) > 0).any() for change in changes)

    def _history_of(self, number: int, funds: Indices) -> History:
        return self._series[number].history.only(self._column_of[funds])

    def _over(self, number: int, funds: Indices, ends: Days) -> Floats:
        """Only for the periods that are whole for these funds on their own ends too."""
        history, own = self._history_of(number, funds), self.resampled.by_period[:, funds]
        if not history.is_finer_than(self.resampled.target):
            return own
        ends = period_end(ends, MONTHLY) if history.calendar.frequencies[0].months else ends
        return np.where(np.isnan(own), np.nan, history.over(ends))

    def _keep_final_losses(self, number: int, funds: Indices, ends: Days, returns: Floats) -> None:
        """An earlier end must not cut off a fund's last days, if they were its worst."""
        history, own = self._history_of(number, funds), self.resampled.by_period[:, funds]
        if not history.is_finer_than(self.resampled.target):
            return
        bounds, last_days = self._series[number].bounds, history.calendar.days[history.last_places]
        lasts, columns = np.searchsorted(bounds, last_days) - 1, np.arange(len(funds))
        is_cut = ~np.isnan(own[lasts, columns]) & ((last_days > ends[lasts + 1]) | np.isnan(returns[lasts, columns]))
        for column in np.flatnonzero(is_cut).tolist():
            last = lasts[column]
            if np.isnan(returns[last, column]):
                must_count = int(funds[column]) in self.resampled.kept
            else:
                must_count = is_the_worst(history.growth_after(ends[last + 1], column), own[:last, column])
            if must_count:
                returns[last, column] = history.growth_after(ends[last], column)

    def _shared_ends(self, further: frozenset[int]) -> "Days | None":
        """Of the members and these further series. None if each keeps its own."""
        if further not in self._ends:
            company = [self._series[number] for number in self._always | further]
            self._ends[further] = _shared_ends(company, self.resampled) if len(company) > 1 else None
        return self._ends[further]

    def rows_for(self, days: Days) -> Indices:
        """The row of the matched tables that each of these days falls in, or the nearest."""
        numbers = self.resampled.numbers
        return np.clip(period_numbers(days, self.resampled.target) - numbers.start, 0, len(numbers) - 1)


def _shared_ends(company: list[_Series], resampled: Resampled) -> Days:
    """Monthly returns, and those that are not compounded, cannot be cut elsewhere, so their dates come first."""
    histories, target = [each.history for each in company], resampled.target
    can_all_be_cut = all(each.is_finer_than(target) for each in histories)
    bounds = np.minimum.reduce([each.cut_bounds if can_all_be_cut else each.bounds for each in company])
    fixed = [each for each in histories if each.calendar.frequencies[0].months or not each.is_finer_than(target)]
    if any(is_dated_early(each.calendar) for each in fixed):  # their dates are labels
        return bounds
    if fixed:
        choices = [_latest(_marks_of_all(fixed), bounds, _WITHIN_A_WEEK if target is WEEKLY else _REACH)]
    else:
        frequency = max(each.calendar.frequencies[-1] for each in histories)
        coarsest = [each for each in histories if each.calendar.frequencies[-1] is frequency]
        choices = [_latest(_marks_of_all(each), bounds, _REACH) for each in (histories, coarsest)]
        if frequency is DAILY:  # one of them starts just before the end, so the next period is not whole for it
            choices.append(np.fmin.reduce([_latest(each.marks, bounds, _REACH) for each in histories]))
    ends, all_go_on = bounds, bounds <= min(each.last_day for each in histories)
    for choice in reversed(choices):
        ends = np.where(all_go_on & ~np.isnat(choice), choice, ends)
    return np.maximum.accumulate(ends)


def _marks_of_all(histories: list[History]) -> Days:
    return in_all([each.marks for each in histories])


def _latest(marks: Days, bounds: Days, reach: np.timedelta64) -> Days:
    """For each bound, the last mark up to it. Not a date where there is none within reach."""
    found = np.append(NO_DAY, marks)[np.searchsorted(marks, bounds, "right")]
    return np.where(bounds - found <= reach, found, NO_DAY)
