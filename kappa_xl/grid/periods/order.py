"""Settles the order of day and month, and puts the rows in the order of time."""

from typing import Any

import numpy as np

from ...compare.calendars.frequency import MONTHLY, REGULAR_SHARE, Days, numbered, period_numbers, spacing
from ...core.arguments import Indices, KappaError, Mask
from ..cells import Grid
from .timeline import Timeline

# A fund is monthly, or coarser, if it has at least this many different months for each of its dates.
_MONTHLY_SHARE = 0.8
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


def number_periods(days: Days, counted: bool, funds: Indices) -> tuple[Days, Indices]:
    """Each period's last date, and each entry's period. Where no fund is finer, 29 and 31 January are one period."""
    dates, by_day = numbered(days)
    months, month_of_date = numbered(period_numbers(dates, MONTHLY))
    if counted or len(months) == len(dates):
        return dates, by_day
    by_month = month_of_date[by_day]
    if _are_finer(_periods_held(by_month, funds), _periods_held(by_day, funds)).any():
        return dates, by_day
    return dates[np.diff(month_of_date, append=len(months)) > 0], by_month


def _are_finer(months_held: Indices, days_held: Indices) -> Mask:
    """Than monthly, for each fund. In a monthly one, a month with two dates is a mistake."""
    return months_held < _MONTHLY_SHARE * days_held


def _periods_held(periods: Indices, funds: Indices) -> Indices:
    """How many different ones each fund has."""
    width = int(periods.max()) + 1
    return np.bincount(numbered(funds.astype(np.int64) * width + periods)[0] // width)


def count_pairs(first: Indices, second: Indices) -> int:
    """How many different pairs two lists of codes make."""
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
    grid: Grid, line: Timeline, rows: Indices, columns: Indices, days: Days, prices: bool, notices: list[str]
) -> tuple[Indices, Days]:
    """The rows, oldest first, and their dates. A repeated period is an error, but for a quote of the current one."""
    order = np.argsort(days, kind="stable")
    rows, days = rows[order], days[order]
    if (days[1:] == days[:-1]).any():
        rows, days = _without_empty_repeats(rows, days, np.asarray(grid.numeric[np.ix_(rows, columns)].any(axis=1)))
    repeat = first_repeat(days) or (None if line.counted else _repeated_month(grid, rows, columns, days))
    if repeat is None:
        return rows, days
    if prices and repeat == (len(rows) - 2, len(rows) - 1) and len(rows) > 3 and days[-2] < days[-1]:
        quote = f'"{grid.text(rows[-1], line.column)}" ({grid.address(rows[-1], line.column)})'
        notices.append(f"{quote} is a second price for the last period and was left out.")
        return rows[:-1], days[:-1]
    raise KappaError(repeated_period(grid, line, *sorted(rows[list(repeat)])))


def _without_empty_repeats(rows: Indices, days: Days, filled: Mask) -> tuple[Indices, Days]:
    """A row that has no value does not repeat a date."""
    kept = filled | (~np.isin(days, days[filled]) & np.append(True, days[1:] != days[:-1]))
    return rows[kept], days[kept]


def _repeated_month(grid: Grid, rows: Indices, columns: Indices, days: Days) -> tuple[int, int] | None:
    """The first two rows in which a monthly fund has values for one month."""
    months = period_numbers(days, MONTHLY)
    starts = np.flatnonzero(np.diff(months, prepend=months[0] - 1))
    if len(starts) == len(days):
        return None
    filled = grid.numeric[np.ix_(rows, columns)]
    per_month = np.add.reduceat(filled, starts, dtype=np.intp)
    is_finer = _are_finer(np.count_nonzero(per_month, axis=0), per_month.sum(axis=0))
    twice = np.argwhere(per_month > 1)
    if is_finer.any() or not twice.size:
        return None
    month, column = twice[0]
    first, second = starts[month] + np.flatnonzero(filled[starts[month] :, column])[:2]
    return int(first), int(second)


def repeated_period(grid: Grid, line: Timeline, first: int, second: int, whose: str = "") -> str:
    dates = " and ".join(dict.fromkeys(grid.text(row, line.column) for row in (first, second)))
    places = f"{grid.address(first, line.column)} and {grid.address(second, line.column)}"
    return f"the period {dates} appears twice{whose} ({places}); remove or correct one of them"
