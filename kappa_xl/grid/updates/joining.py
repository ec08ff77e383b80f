"""Joins a delivery to the history, cell by cell, before any column is judged or converted.

A month's few values show neither a column's role nor its units, and a price gives a return only beside the one before.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from ...compare.calendars.frequency import (
    MONTHLY,
    WEEKLY,
    Days,
    frequency_of,
    period_end,
    period_numbers,
    period_start,
)
from ...compare.funds import name_key
from ...core.arguments import Indices, Mask
from ..cells import Grid
from ..region import Region, RestatedCell
from .overlay import Cells, differing, overlaid

Key = tuple[str, int]  # a name, and how often it has stood before in its table


class Match(NamedTuple):
    """How a delivery meets the history. Both stand on one grid."""

    history: Region
    delivery: Region
    days: Days  # of the two together
    history_periods: Indices  # the places of its periods among those
    periods: Indices  # likewise for the delivery
    funds: Indices  # the place of each of the delivery's columns; beyond the history's for a new fund

    @property
    def is_known_fund(self) -> Mask:
        return self.funds < len(self.history.series)

    @property
    def shared_periods(self) -> int:
        return int(np.isin(self.periods, self.history_periods).sum())

    def earlier(self) -> Cells:
        """The history's cells, with room for the new periods and funds."""
        own = Cells.of(self.history)
        shape = len(self.days), max(len(self.history.series), int(self.funds.max()) + 1)
        rows, columns = np.full(shape, -1), np.zeros(shape, np.intp)
        area = np.s_[self.history_periods, : len(self.history.series)]
        rows[area], columns[area] = own.rows, own.columns
        return Cells(own.grid, rows, columns)

    def overlap(self) -> tuple[Cells, Cells]:
        """What the history has in the place of each of the delivery's cells, and those cells."""
        return self.earlier().at(self.periods, self.funds), Cells.of(self.delivery)


def keys_of(region: Region) -> list[Key]:
    seen: Counter[str] = Counter()
    keys = []
    for name in map(name_key, region.names):
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def match_of(history: Region, delivery: Region) -> Match | None:
    """None if either has no dates, or if the delivery has several in one of the history's periods."""
    if history.days is None or delivery.days is None:
        return None
    own_days = _dated_alike(delivery.days, history.days)
    earlier, later = (_period_keys(each, history.days) for each in (history.days, own_days))
    if len(np.unique(later)) < len(later):
        return None
    keys = np.union1d(earlier, later)
    history_periods, periods = np.searchsorted(keys, earlier), np.searchsorted(keys, later)
    days = np.empty(len(keys), history.days.dtype)
    days[history_periods] = history.days
    days[periods] = own_days
    days[history_periods] = np.maximum(days[history_periods], history.days)
    places = {key: place for place, key in enumerate(keys_of(history))}
    funds = [places.setdefault(key, len(places)) for key in keys_of(delivery)]
    return Match(history, delivery, days, history_periods, periods, np.array(funds, np.intp))


def _period_keys(days: Days, history: Days) -> Indices:
    """The 28th and the 31st of March are one period of a monthly history."""
    frequency = frequency_of(history)
    period = None if frequency is None else MONTHLY if frequency.months else WEEKLY if frequency is WEEKLY else None
    if period is None or (np.diff(period_numbers(history, period)) == 0).any():
        return days.astype(np.intp)
    return np.asarray(period_numbers(days, period))


def _dated_alike(days: Days, history: Days) -> Days:
    """One vendor dates a month by its first day, and another by its last."""
    frequency = frequency_of(history)
    if frequency is None or not frequency.months:
        return days
    if (history == period_start(history, MONTHLY)).all():
        return np.asarray(period_start(days, MONTHLY))
    return np.asarray(period_end(days, MONTHLY)) if (days == period_start(days, MONTHLY)).all() else days


def joined(match: Match) -> Region:
    """Where both have a value the delivery's counts, and the region keeps what it replaced."""
    history, delivery = match.history, match.delivery
    cells, (earlier, later) = match.earlier(), match.overlap()
    area = np.ix_(match.periods, match.funds)
    cells.rows[area], cells.columns[area] = overlaid(earlier, later)[1:]
    series = list(history.series)
    for column, place in zip(delivery.series, match.funds.tolist(), strict=True):
        if place < len(series):
            own = series[place]
            series[place] = own._replace(group=column.group or own.group, fault=own.fault or column.fault)
        else:  # its letter is that of another column in the history
            series.append(column._replace(letter="", place=None))
    restated = [
        RestatedCell(
            series[match.funds[fund]].name,
            match.days[match.periods[period]],
            (int(earlier.rows[period, fund]), int(earlier.columns[period, fund])),
            (int(later.rows[period, fund]), int(later.columns[period, fund])),
            match.days[-1],
        )
        for period, fund in np.argwhere(differing(earlier, later)).tolist()
    ]
    its_own = [each for each in delivery.restated if each.name in delivery.names]
    every = (*history.restated, *restated, *its_own)
    return history._replace(series=series, days=match.days, rows=cells.rows, columns=cells.columns, restated=every)


def moved_to(grid: Grid, region: Region, down: int, right: int) -> Region:
    """The region, on a larger grid in which its own starts so far down and to the right."""

    def moved(cell: tuple[int, int]) -> tuple[int, int]:
        return cell[0] + down, cell[1] + right

    restated = tuple(each._replace(old=moved(each.old), new=moved(each.new)) for each in region.restated)
    rows = np.where(region.rows < 0, -1, region.rows + down)
    return region._replace(grid=grid, rows=rows, columns=region.columns + right, restated=restated)


def shares_by_history(histories: list[Region], delivery: Region) -> dict[int, list[int]]:
    """For each history, the delivery's columns that belong to it. New funds go where most of the known ones do."""
    homes = {key: number for number, each in reversed(list(enumerate(histories))) for key in keys_of(each)}
    found = [homes.get(key) for key in keys_of(delivery)]
    usual = next(iter(Counter(each for each in found if each is not None).most_common(1)), (0,))[0]
    shares: dict[int, list[int]] = {}
    for place, home in enumerate(found):
        shares.setdefault(usual if home is None else home, []).append(place)
    return shares


def matches_of(histories: list[Region], delivery: Region) -> dict[int, Match] | None:
    """By history, since funds may stand in several tables. None if the delivery does not fit one of them."""
    matches = {}
    for home, places in shares_by_history(histories, delivery).items():
        if (match := match_of(histories[home], delivery.keeping(places))) is None:
            return None
        matches[home] = match
    return matches
