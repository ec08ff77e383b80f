"""A table of returns with its funds grouped by calendar, so that each calendar is worked on once."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...core.arguments import Floats, Indices, Mask
from ...core.panel import count_true
from ..funds import Funds
from .calendar import Calendar, read_calendar
from .frequency import IRREGULAR, REGULAR_SHARE, Days, Frequency, period_numbers
from .pace import may_change_pace


class Holes(NamedTuple):
    """In one fund's history."""

    number: int
    missing: int  # how many periods they hold; 0 where those cannot be counted, as the days of an unknown market
    first: int  # the place in the calendar of the return before the first hole


class Group(NamedTuple):
    """Funds on one calendar. Where that is a plain run of months or weeks, each may lack some of its dates."""

    places: Indices
    rows: Indices  # of the table, one for each date of the calendar
    calendar: Calendar
    has_blanks: bool = False  # inside some fund's history, beyond the calendar's own holes

    def during(self, returns: "slice | Mask") -> "Group":
        return self._replace(rows=self.rows[returns], calendar=self.calendar.during(returns))

    def holes(self, table: Floats) -> dict[int, Holes]:
        """By fund, for those that have any."""
        calendar = self.calendar
        if not (self.has_blanks or calendar.holes.size):
            return {}
        present = ~np.isnan(self.cells(table))
        stops = present.copy()  # the last return of each unbroken stretch
        stops[:-1] &= ~(present[1:] & calendar.follows[1:, None])
        numbers = count_true(stops).astype(np.intp) - 1
        missing = np.zeros_like(numbers)
        if calendar.frequency.has_periods:
            periods = period_numbers(calendar.days, calendar.frequency)
            spanned = periods[::-1][present[::-1].argmax(axis=0)] - periods[present.argmax(axis=0)] + 1
            missing = np.maximum(spanned - count_true(present).astype(np.intp), numbers)
        found = zip(
            self.places.tolist(), numbers.tolist(), missing.tolist(), stops.argmax(axis=0).tolist(), strict=True
        )
        return {fund: Holes(*facts) for fund, *facts in found if facts[0] > 0}

    def trimmed(self, table: Floats) -> "Group":
        """From the first date on which one of its funds has a value to the last."""
        return self.during(_extent(np.asarray((~np.isnan(self.cells(table))).any(axis=1))))

    def cells(self, table: Floats) -> Floats:
        is_whole = (len(self.rows), len(self.places)) == table.shape
        return table if is_whole else np.ascontiguousarray(table[self._index])

    @property
    def _index(self) -> Any:
        """Of its cells in a table. Slices, where they will do, are several times as quick."""
        rows, places = _as_slice(self.rows), _as_slice(self.places)
        if rows is None and places is None:
            return np.ix_(self.rows, self.places)
        return rows or self.rows, places or self.places

    def history(self, table: Floats) -> Floats:
        """The cells with a row of NaN for each hole, so that rows which are neighbours are so in time."""
        cells = self.cells(table)
        return np.insert(cells, self.calendar.holes + 1, np.nan, axis=0) if self.calendar.holes.size else cells

    def fill(self, table: Floats, values: Floats) -> None:
        table[self._index] = values


def _as_slice(ascending: Indices) -> slice | None:
    is_a_run = len(ascending) and ascending[-1] - ascending[0] == len(ascending) - 1
    return slice(ascending[0], ascending[-1] + 1) if is_a_run else None


class Schedule(NamedTuple):
    days: Days  # of the rows
    returns: Floats
    groups: list[Group]  # a fund without returns is in none

    def among(self, places: "Iterable[int] | Indices") -> list[Group]:
        """The groups of these funds alone, on the dates that one of them has."""
        wanted = np.zeros(self.returns.shape[1], bool)
        wanted[np.fromiter(places, np.intp)] = True
        found = []
        for group in self.groups:
            part = group._replace(places=group.places[wanted[group.places]])
            if len(part.places) == len(group.places):
                found.append(group)
            elif len(part.places):
                found.append(part.trimmed(self.returns))
        return [group for group in found if len(group.rows)]

    def split(self, parts: list[Indices]) -> list["Schedule"]:
        """A table of its own for each of these sets of funds, whose places must be in order."""
        part_of, column_of = np.full((2, self.returns.shape[1]), -1)
        for number, places in enumerate(parts):
            part_of[places], column_of[places] = number, np.arange(len(places))
        tables = [Schedule(self.days, self.returns[:, places], []) for places in parts]
        for group in self.groups:
            for number, places in by_number(group.places, part_of[group.places]):
                own, table = group._replace(places=column_of[places]), tables[number]
                table.groups.append(own if len(places) == len(group.places) else own.trimmed(table.returns))
        return [table._replace(groups=[group for group in table.groups if len(group.rows)]) for table in tables]

    def rows_of(self, groups: Iterable[Group]) -> Indices:
        """Those that any of the groups has."""
        used = np.zeros(len(self.days), bool)
        for group in groups:
            used[group.rows] = True
        return np.flatnonzero(used)

    def during(self, rows: range) -> "Schedule":
        if len(rows) == len(self.days):
            return self
        parts = (group.during(slice(*np.searchsorted(group.rows, [rows.start, rows.stop]))) for group in self.groups)
        groups = [part._replace(rows=part.rows - rows.start) for part in parts if len(part.rows)]
        return Schedule(self.days[rows.start : rows.stop], self.returns[rows.start : rows.stop], groups)

    def on_rows(self, rows: Indices) -> "Schedule":
        """Without the others, which no group has."""
        if len(rows) == len(self.days):
            return self
        groups = [group._replace(rows=np.searchsorted(rows, group.rows)) for group in self.groups]
        return Schedule(self.days[rows], self.returns[rows], groups)


def by_number(places: Indices, numbers: Indices) -> list[tuple[int, Indices]]:
    """The places that have each number, from 0 up."""
    order = np.argsort(numbers, kind="stable")
    different, starts = np.unique(numbers[order], return_index=True)
    return [pair for pair in zip(different.tolist(), np.split(places[order], starts[1:]), strict=True) if pair[0] >= 0]


def assembled(shape: tuple[int, ...], parts: list[tuple[Group, Floats]]) -> Floats:
    """A table of the groups' values, with NaN elsewhere."""
    if len(parts) == 1 and parts[0][1].shape == shape:
        return parts[0][1]
    table = np.full(shape, np.nan)
    for group, values in parts:
        group.fill(table, values)
    return table


def last_places(values: Floats) -> Indices:
    """For each column, the row of its last value."""
    return len(values) - 1 - np.isnan(values[::-1]).argmin(axis=0)


def places_of(groups: Iterable[Group]) -> Indices:
    return np.sort(np.concatenate([np.empty(0, np.intp), *(group.places for group in groups)]))


def schedule_of(funds: Funds) -> Schedule:
    days = np.arange(len(funds.returns)).astype("datetime64[D]") if funds.days is None else funds.days
    present = ~np.isnan(funds.returns)
    used = np.flatnonzero(present.any(axis=1))
    if not used.size:
        return Schedule(days, funds.returns, [])
    present = present if len(used) == len(days) else present[used]
    table_days, dated = days[used], funds.days is not None
    table, counts = read_calendar(table_days, table_days, dated), count_true(present)
    groups, others = [], counts > 0
    if _is_plain(table):
        # A database has thousands of different starts, ends and blanks, and this spares a calendar for each.
        on_table, has_blanks = _keep_the_tables_pace(present, counts)
        others &= ~on_table
        if on_table.any():
            extent = _extent(np.asarray(present.any(axis=1, where=on_table))) if others.any() else np.s_[:]
            groups.append(Group(np.flatnonzero(on_table), used, table, has_blanks).during(extent))
    for places in _alike(funds, present, np.flatnonzero(others)):
        rows = used[present[:, places[0]]]
        openings = funds.openings.get(funds.names[places[0]], {})
        groups.append(Group(places, rows, read_calendar(days[rows], table_days, dated, openings)))
    return Schedule(days, funds.returns, _with_lone_returns_paced(groups))


def _extent(flags: Mask) -> slice:
    places = np.flatnonzero(flags)
    return slice(places[0], places[-1] + 1) if places.size else slice(0)


def _is_plain(calendar: Calendar) -> bool:
    """One date in each week, month or the like."""
    frequency = calendar.frequency
    return frequency.has_periods and bool((np.diff(period_numbers(calendar.days, frequency)) == 1).all())


def _keep_the_tables_pace(present: Mask, counts: Floats) -> tuple[Mask, bool]:
    """The funds whose own dates would surely show the frequency of a plain table, and whether any has a hole."""
    if counts.min() == len(present):
        return counts > 1, False
    holes = count_true(present[1:] & ~present[:-1]) + present[0] - 1
    is_sure = counts > 1
    if (holes > 0).any():
        is_sure &= (holes <= (1 - REGULAR_SHARE) * (counts - 1)) & ~may_change_pace(present)
    return is_sure, bool((holes[is_sure] > 0).any())


def _alike(funds: Funds, present: Mask, places: Indices) -> list[Indices]:
    """These funds in groups that have the same dates."""
    patterns = np.ascontiguousarray(np.packbits(present[:, places] if len(places) < present.shape[1] else present, 0).T)
    groups: dict[object, list[int]] = {}
    for place, pattern in zip(places.tolist(), patterns, strict=True):
        openings = funds.openings.get(funds.names[place], {}) if funds.openings else {}
        groups.setdefault((pattern.tobytes(), *openings.items()), []).append(place)
    return [np.array(each, np.intp) for each in groups.values()]


def _with_lone_returns_paced(groups: list[Group]) -> list[Group]:
    """One date shows no frequency, so such a fund takes the usual one."""
    usual = usual_frequencies(group for group in groups if len(group.rows) > 1)[0]
    return [
        group._replace(calendar=group.calendar.at_pace(usual))
        if len(group.rows) == 1 and group.calendar.frequency is IRREGULAR
        else group
        for group in groups
    ]


def usual_frequencies(groups: Iterable[Group]) -> tuple[Frequency, ...]:
    """Those of most funds, which is nearly always one. In a tie, the finer."""
    votes: Counter[tuple[Frequency, ...]] = Counter()
    for group in groups:
        votes[group.calendar.kind] += len(group.places)
    return min(votes, key=lambda each: (-votes[each], len(each), each), default=(IRREGULAR,))
