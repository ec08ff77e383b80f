"""Settles the order of day and month, and puts the rows in the order of time."""

from typing import Any

import numpy as np

from ...compare.calendars.frequency import MONTHLY, REGULAR_SHARE, Days, numbered, period_numbers, spacing
from ...core.arguments import Indices, KappaError
from ..cells import Grid
from .timeline import Timeline

_ORDER_NAMES = {"dmy": "day/month/year", "mdy": "month/day/year", "ymd": "year/month/day"}


def settle_dates(grid: Grid, line: Timeline, rows: Indices, order: str | None, notices: list[str]) -> Days:
    """The dates of these rows, read in one order of day and month. A doubt is always reported."""
    if len(line.different_readings) == 1:
        return line.different_readings[0][rows]
    readings = {name: days[rows] for name, days in line.readings.items() if order in (None, name)}
    possible = {name: days for name, days in readings.items() if not np.isnat(days).any()}
    if not possible:
        misfits = dict.fromkeys(rows[np.isnat(readings[name]).argmax()] for name in list(readings)[:2])
        quoted = " and ".join(f'"{grid.text(row, line.column)}" ({grid.address(row, line.column)})' for row in misfits)
        fault = f"is not a {_ORDER_NAMES[order]} date" if order else "do not agree on the order of day and month"
        raise KappaError(f"{quoted} {fault}; write the dates as 2021-01-31")
    name = max(possible, key=lambda name: spacing(possible[name]))
    chosen = possible[name]
    if doubts := [days for days in possible.values() if (days != chosen).any()]:
        example = grid.text(rows[(doubts[0] != chosen).argmax()], line.column)
        if spacing(chosen)[0] < REGULAR_SHARE:
            raise KappaError(
                f'"{example}" could be day first or month first; say which with --dates dmy or --dates mdy'
            )
        notices.append(f'Dates such as "{example}" were read as {_ORDER_NAMES[name]}; --dates overrides this.')
    return chosen


def number_periods(days: Days, counted: bool, funds: "Indices | None" = None) -> tuple[Days, Indices]:
    """Each period's last date, and each entry's period. In monthly data, 29 and 31 January are one period."""
    dates, by_day = numbered(days)
    months, month_of_date = numbered(period_numbers(dates, MONTHLY))
    if counted or len(months) == len(dates):
        return dates, by_day
    by_month = month_of_date[by_day]
    months_held, days_held = (count_pairs(periods, funds) for periods in (by_month, by_day))
    if months_held < 0.8 * days_held:
        return dates, by_day
    return dates[np.diff(month_of_date, append=len(months)) > 0], by_month


def count_pairs(first: Indices, second: "Indices | None") -> int:
    """How many different pairs two lists of codes make."""
    if second is None:
        return int(np.count_nonzero(np.bincount(first)))
    shape = int(first.max()) + 1, int(second.max()) + 1
    if shape[0] * shape[1] > 20 * len(first):
        return len(np.unique(first.astype(np.int64) * shape[1] + second))
    seen = np.zeros(shape, bool)
    seen[first, second] = True
    return int(np.count_nonzero(seen))


def first_repeat(keys: Any) -> tuple[int, int] | None:
    """The places of the first two equal keys."""
    order = np.argsort(keys, kind="stable")
    repeats = np.flatnonzero(keys[order[1:]] == keys[order[:-1]])
    return (int(order[repeats[0]]), int(order[repeats[0] + 1])) if repeats.size else None


def in_time_order(
    grid: Grid, line: Timeline, rows: Indices, days: Days, prices: bool, notices: list[str]
) -> tuple[Indices, Days]:
    """The rows, oldest first, and their dates. A repeated period is an error, but for a quote of the current one."""
    order = np.argsort(days, kind="stable")
    rows, days = rows[order], days[order]
    repeat = first_repeat(number_periods(days, line.counted)[1])
    if repeat is None:
        return rows, days
    if prices and repeat == (len(rows) - 2, len(rows) - 1) and len(rows) > 3 and days[-2] < days[-1]:
        quote = f'"{grid.text(rows[-1], line.column)}" ({grid.address(rows[-1], line.column)})'
        notices.append(f"{quote} is a second price for the last period and was left out.")
        return rows[:-1], days[:-1]
    raise KappaError(repeated_period(grid, line, *sorted(rows[list(repeat)])))


def repeated_period(grid: Grid, line: Timeline, first: int, second: int, whose: str = "") -> str:
    dates = " and ".join(dict.fromkeys(grid.text(row, line.column) for row in (first, second)))
    places = f"{grid.address(first, line.column)} and {grid.address(second, line.column)}"
    return f"the period {dates} appears twice{whose} ({places}); remove or correct one of them"
