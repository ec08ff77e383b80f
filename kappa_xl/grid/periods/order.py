"""Settles the order of day and month, and puts the rows in the order of time."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...compare.calendars.frequency import MONTHLY, REGULAR_SHARE, Days, numbered, period_numbers, spacing
from ...core.arguments import Indices, KappaError, Mask
from ...messages import Kind, Messages, Remedy, notice
from ..cells import Grid
from ..dates import LAST_YEAR
from .repeats import MOST_NAMED, quoted, repeats_fault, sharing_a_key, without_copies
from .timeline import Timeline

# A fund is monthly, or coarser, if it has at least this many different months for each of its dates.
_MONTHLY_SHARE = 0.8
_FOUR_WEEKS = 28  # returns that are this many days apart have two in one month each year
_WRITE_IN_FULL = Remedy("write the dates as 2021-01-31")
_OTHER_ORDER = Remedy("{name} overrides this", "dates", otherwise=Remedy("if that is wrong, write them as 2021-01-31"))
_ORDER_NAMES = {"dmy": "day/month/year", "mdy": "month/day/year", "ymd": "year/month/day"}


def settle_dates(grid: Grid, line: Timeline, rows: Indices, order: str | None, messages: Messages) -> Days:
    """The dates of these rows, read in one order of day and month. A doubt is always reported."""
    if line.stamped:
        days = line.different_readings[0]
        example = f"{quoted(grid, rows[:1], line.column)} as {days[rows[0]]}"
        messages.append(notice(Kind.DATES, f"Unix times were read as dates, such as {example}"))
    if len(line.different_readings) == 1:
        return line.different_readings[0][rows]
    readings = {name: days[rows] for name, days in line.readings.items() if order in (None, name)}
    possible = {name: days for name, days in readings.items() if not np.isnat(days).any()}
    if not possible:
        # The rows against the likeliest order, after one that speaks for it.
        best, *others = sorted((rows[np.isnat(days)] for days in readings.values()), key=len)
        misfits = list(dict.fromkeys([*(others[0][:1] if others else ()), *best]))
        fault = f"is not a {_ORDER_NAMES[order]} date" if order else "do not agree on the order of day and month"
        raise KappaError(f"{quoted(grid, misfits, line.column)} {fault}", _WRITE_IN_FULL)
    name = max(possible, key=lambda name: spacing(possible[name]))
    chosen = possible[name]
    if doubts := [days for days in possible.values() if (days != chosen).any()]:
        example = grid.text(rows[(doubts[0] != chosen).argmax()], line.column)
        if spacing(chosen)[0] < REGULAR_SHARE:
            raise KappaError(
                f'"{example}" could be day first or month first',
                Remedy("say which with {given}", "dates", ("dmy", "mdy"), _WRITE_IN_FULL),
            )
        messages.append(
            notice(Kind.DATES, f'Dates such as "{example}" were read as {_ORDER_NAMES[name]}', _OTHER_ORDER)
        )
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


def in_time_order(
    grid: Grid, line: Timeline, rows: Indices, columns: Indices, days: Days, prices: bool, messages: Messages
) -> tuple[Indices, Days]:
    """The rows, oldest first, and their dates. A repeated period is an error, but for a copy or a latest quote."""
    order = np.argsort(days, kind="stable")
    rows, days = rows[order], days[order]
    if (days[1:] == days[:-1]).any():
        rows, days = _without_empty_repeats(rows, days, np.asarray(grid.numeric[np.ix_(rows, columns)].any(axis=1)))
        kept = without_copies(
            grid, rows, days.view(np.int64), columns, line.column, messages, partial(_as_dated, grid, line)
        )
        rows, days = rows[kept], days[kept]
    keys = days.view(np.int64) if line.counted else period_keys(days, lambda: grid.numeric[np.ix_(rows, columns)])
    repeats = sharing_a_key(rows, keys)
    if not repeats:
        return rows, days
    ends_in_a_quote = len(repeats) == 1 and set(repeats[0]) == set(rows[-2:]) and days[-2] < days[-1]
    if prices and ends_in_a_quote and len(rows) > 3:
        quote = quoted(grid, rows[-1:], line.column)
        messages.append(notice(Kind.DATES, f"{quote} is a second price for the last period and was left out"))
        return rows[:-1], days[:-1]
    raise KappaError(repeated_periods(grid, line, repeats))


def _without_empty_repeats(rows: Indices, days: Days, filled: Mask) -> tuple[Indices, Days]:
    """A row that has no value does not repeat a date."""
    kept = filled | (~np.isin(days, days[filled]) & np.append(True, days[1:] != days[:-1]))
    return rows[kept], days[kept]


def period_keys(days: Days, cells_filled: Callable[[], Mask]) -> Indices:
    """Rows have the same key if they share a date, or a month in which a monthly fund has several values."""
    keys = days.view(np.int64).copy()
    months = period_numbers(days, MONTHLY)
    starts = np.flatnonzero(np.diff(months, prepend=months[0] - 1))
    if len(starts) == len(days) or not (np.diff(keys) % _FOUR_WEEKS).any():
        return keys
    filled = cells_filled()
    for funds in (filled[:, :1], filled):  # the first fund mostly settles it
        per_month = np.add.reduceat(funds, starts, dtype=np.intp)
        if _are_finer(np.count_nonzero(per_month, axis=0), per_month.sum(axis=0)).any():
            return keys
    month_of_row = numbered(months)[1]
    clashes = (filled & (per_month > 1)[month_of_row]).any(axis=1)
    keys[clashes] = keys[starts[month_of_row[clashes]]]
    return keys


def repeated_periods(grid: Grid, line: Timeline, repeats: list[Indices], whose: str = "") -> str:
    labels = [grid.text(row, line.column) for row in repeats[0][:2]]
    if len(repeats) > MOST_NAMED and len(set(labels)) > 1 and all(":" in label for label in labels):
        cause = f"the data{whose} are of times within a day, such as {' and '.join(labels)}"
        return f"{cause}; keep one row for each day"
    fault = repeats_fault(grid, repeats, line.column, partial(_as_dated, grid, line), whose=whose)
    return f"{fault}; remove or correct all but one of them"


def _as_dated(grid: Grid, line: Timeline, row: int) -> str:
    """A sheet hands over a date as its serial number, which its user never sees."""
    cell = grid.cells[row, line.column]
    is_serial = isinstance(cell, float) and cell > LAST_YEAR and not line.counted
    return str(line.different_readings[0][row]) if is_serial else grid.text(row, line.column)
