"""Puts the funds of several tables, or of several dates in one week or month, on the same rows."""

import numpy as np

from ...core.arguments import KappaError
from ..funds import Funds
from .compounding import meeting_days
from .frequency import WEEKLY, Days, Frequency, numbered
from .schedule import Group, Schedule


def side_by_side(tables: list[Funds]) -> Funds:
    """In the order given, each on its own dates."""
    if len(tables) == 1:
        return tables[0]
    calendars = [table.days for table in tables if table.days is not None]
    if len(calendars) < len(tables):
        undated = next(table.origin for table in tables if table.days is None)
        raise KappaError(f"{undated} has no dates, so it cannot be joined with the others; add them, or read it alone")
    days = numbered(np.concatenate(calendars))[0]
    returns, left = np.full((len(days), sum(len(table.names) for table in tables)), np.nan), 0
    openings: dict[object, dict[str, str]] = {}
    for table, own_days in zip(tables, calendars, strict=True):
        returns[np.searchsorted(days, own_days), left : left + len(table.names)] = table.returns
        left += len(table.names)
        for name, own in table.openings.items():
            openings.setdefault(name, {}).update(own)
    names, prices = [name for table in tables for name in table.names], sum((table.prices for table in tables), ())
    return Funds(names, days, returns, openings=openings, prices=prices)


def on_one_row_a_period(schedule: Schedule, keeps_weeks: bool = False) -> Schedule:
    """Returns of the same week or month, on the latest date that one of them has. The calendars keep their own."""
    alike: dict[Frequency, dict[int, Days]] = {}
    for place, group in enumerate(schedule.groups):
        is_kept = keeps_weeks and group.calendar.frequency is WEEKLY
        if not is_kept and (days := meeting_days(group.calendar)) is not None:
            alike.setdefault(group.calendar.frequency, {})[place] = days
    moved: dict[int, Group] = {}
    for periods in alike.values():
        different, numbers = numbered(np.concatenate(list(periods.values())))
        latest = np.zeros(len(different), np.intp)
        np.maximum.at(latest, numbers, np.concatenate([schedule.groups[place].rows for place in periods]))
        for place, days in periods.items():
            rows = latest[np.searchsorted(different, days)]
            if (rows != schedule.groups[place].rows).any():
                moved[place] = schedule.groups[place]._replace(rows=rows)
    if not moved:
        return schedule
    returns = schedule.returns.copy()
    for place, group in moved.items():
        returns[:, group.places] = np.nan
        group.fill(returns, schedule.groups[place].cells(schedule.returns))
    return Schedule(schedule.days, returns, [moved.get(place, group) for place, group in enumerate(schedule.groups)])


def on_shared_rows(funds: Funds, schedule: Schedule, keeps_weeks: bool = False) -> Funds:
    """The table that `on_one_row_a_period` gives, without the rows that it empties. `schedule` is the funds'."""
    shared = on_one_row_a_period(schedule, keeps_weeks)
    if shared is schedule:
        return funds
    emptied = np.setdiff1d(schedule.rows_of(schedule.groups), shared.rows_of(shared.groups))
    return funds._replace(returns=shared.returns).during(np.delete(np.arange(len(shared.days)), emptied))
