"""Finds the column that dates the rows, and settles the order of day and month in it."""

from collections import Counter
from datetime import date
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..core.arguments import KappaError, Mask
from . import words
from .cells import Grid, distinct
from .dates import ORDERS, calendar_date, number_as_date, read_date
from .numbers import MISSING, PERCENT, read_number

Days: TypeAlias = "np.ndarray[Any, np.dtype[np.datetime64]]"

# The gaps in days between daily, weekly, fortnightly, monthly, quarterly, half-yearly and yearly dates.
_STEPS = ((1, 5), (6, 8), (12, 17), (26, 35), (85, 97), (175, 190), (358, 372))
# Dates are regular when this share of their gaps has one of those lengths.
REGULAR_SHARE = 0.6
_ORDER_NAMES = {"dmy": "day/month/year", "mdy": "month/day/year", "ymd": "year/month/day"}


class Timeline(NamedTuple):
    column: int
    readings: dict[str, Days]  # each row's date under each order; NaT where it has none
    counted: bool = False  # the rows are numbered 1, 2, 3 rather than dated
    written: bool = True  # as dates, not as numbers that might be dates
    helpers: tuple[int, ...] = ()  # further columns that only label the rows

    @property
    def dated(self) -> Mask:
        return ~np.isnat(np.array(list(self.readings.values()))).all(axis=0)

    @property
    def strength(self) -> tuple[bool, bool, bool, int]:
        regular = max(spacing(days)[0] for days in self.readings.values()) >= REGULAR_SHARE
        different = max(len(np.unique(days)) for days in self.readings.values())
        return not self.counted, regular, self.written, different


def spacing(days: Days) -> tuple[float, int]:
    """The share of the gaps between these dates that have the usual calendar length, and that length."""
    gaps = np.diff(np.unique(days[~np.isnat(days)])).astype(int)
    if not gaps.size:
        return 0.0, 0
    return max((float(((gaps >= low) & (gaps <= high)).mean()), low) for low, high in _STEPS)


def find_timeline(grid: Grid, first_columns: int | None = None) -> Timeline | None:
    values, kinds = grid.values[:, :first_columns], grid.kinds[:, :first_columns]
    numbers, filled = (kinds < MISSING).sum(axis=0), (kinds != MISSING).sum(axis=0)
    large_or_whole = ((values >= 1800) | (values == np.rint(values))).sum(axis=0)
    candidates = (filled > 0) & ((2 * numbers <= filled) | (2 * large_or_whole > numbers))
    candidates[np.flatnonzero(filled)[:2]] = True
    rows_with_numbers = int(grid.numeric.any(axis=1).sum())
    found = [
        line
        for column in np.flatnonzero(candidates).tolist()
        if (line := _read_column(grid, column, rows_with_numbers))
    ]
    if not found:
        return None
    best = _with_months(grid, max(found, key=lambda line: line.strength))
    others = [line for line in found if line.column not in (best.column, *best.helpers) and _is_label(grid, line)]
    _check_one_calendar(grid, best, others)
    return best._replace(helpers=(*best.helpers, *(line.column for line in others)))


def _is_label(grid: Grid, line: Timeline) -> bool:
    """Beside real dates, numbers under a name of their own are prices, however much they look like dates."""
    header = grid.header_above(int(line.dated.argmax()), line.column)
    return line.written or line.counted or not header or words.means(header, rf"(.* )?({words.DATE}|start|end)( .*)?")


def _read_column(grid: Grid, column: int, rows_with_numbers: int) -> Timeline | None:
    cells, codes = distinct(grid.cells[:, column])
    numeric = grid.kinds[:, column] < MISSING
    header = grid.header_above(int(numeric.argmax()), column)
    if not grid.flipped and words.means(header, words.FUND) and not words.means(header, "no|index"):
        numeric = np.zeros_like(numeric)  # fund numbers can look like anything
    readings = [read_date(cell) for cell in cells]
    written = int(np.array([bool(reading) for reading in readings])[codes].sum())
    mostly_written = 2 * written > int(numeric.sum())
    named = words.means(header, words.DATE)
    if numeric.any() and not (grid.kinds[numeric, column] & PERCENT).any():
        numbers = grid.values[numeric, column]
        if not written and _counts_rows(numbers, named):
            counts = np.where(numeric, grid.values[:, column], 0).astype("datetime64[D]")
            days = np.where(numeric, counts, np.datetime64("NaT", "D"))
            return Timeline(int(column), dict.fromkeys(ORDERS, days), counted=True, written=False)
        if 2 * (numbers >= 1800).sum() > len(numbers):
            for place, day in _dates_among_numbers(cells, numbers, named or mostly_written).items():
                readings[place] = dict.fromkeys(ORDERS, day)
    by_order = {order: np.array([each.get(order) for each in readings], "datetime64[D]")[codes] for order in ORDERS}
    line = Timeline(int(column), by_order, written=mostly_written)
    dated = line.dated
    enough = dated.sum() >= min(6, max(1 + grid.flipped, 0.3 * rows_with_numbers))
    return line if enough and dated.sum() > ((grid.kinds[:, column] < MISSING) & ~dated).sum() else None


def _counts_rows(numbers: Any, named: bool) -> bool:
    if (numbers != np.rint(numbers)).any() or not 0 <= numbers.min() <= numbers.max() <= len(numbers) + 1000 * named:
        return False
    steps = np.diff(numbers)
    return (named and numbers.min() < 1800) or (len(numbers) >= 6 and ((steps == 1).all() or (steps == -1).all()))


def _dates_among_numbers(cells: list[Any], numbers: Any, expected: bool) -> dict[int, date]:
    """Numbers are dates if a heading or their neighbours say so, or if they run in calendar steps."""
    values = ((place, read_number(cell)[0]) for place, cell in enumerate(cells))
    read = {place: number_as_date(value) for place, value in values if 1800 <= value < 1e8}
    schemes = Counter(scheme for scheme, day in read.values() if day)
    if not schemes:
        return {}
    usual, count = schemes.most_common(1)[0]
    days = {place: day for place, (scheme, day) in read.items() if day and scheme == usual}
    steps = np.sign(np.diff(numbers))
    in_order = abs(steps.sum()) >= 0.8 * np.abs(steps).sum()
    share, step = spacing(np.array(list(days.values()), "datetime64[D]"))
    unmistakable = usual in ("yyyymm", "yyyymmdd") and count == len(read) > 1
    # The growth of 10,000 in a cash fund also rises by about 30 a month.
    like_prices = usual == "serial" and (np.median(numbers) < 20_000 or (numbers != np.rint(numbers)).mean() > 0.5)
    regular = share >= REGULAR_SHARE and (in_order or step > 8) and not like_prices
    return days if expected or unmistakable or regular else {}


def _with_months(grid: Grid, line: Timeline) -> Timeline:
    """A column of years joined with the column of months beside it, if there is one."""
    years = grid.values[:, line.column]
    rows = np.flatnonzero(line.dated)
    if not ((years[rows] >= 1800) & (years[rows] <= 2200)).all():
        return line
    for column in (line.column + 1, line.column - 1):
        if not 0 <= column < grid.cells.shape[1]:
            continue
        named = words.means(grid.header_above(rows[0], column), words.MONTH)
        cells, codes = distinct(grid.cells[rows, column])
        months = [words.MONTHS.get(words.plain(cell), read_number(cell)[0] if named else 0) for cell in cells]
        if all(month in range(1, 13) for month in months):
            days = np.full(len(years), np.datetime64("NaT", "D"))
            days[rows] = [
                calendar_date(int(years[row]), int(months[code])) for row, code in zip(rows, codes, strict=True)
            ]
            return Timeline(line.column, dict.fromkeys(ORDERS, days), helpers=(column,))
    return line


def _check_one_calendar(grid: Grid, best: Timeline, others: list[Timeline]) -> None:
    """Refuses date, fund, date, fund: matching those by row would pair different periods."""
    labels = {best.column, *best.helpers, *(line.column for line in others)}
    funds = [column for column in np.flatnonzero(grid.numeric[best.dated].any(axis=0)) if column not in labels]
    for line in others:
        low, high = sorted((best.column, line.column))
        paired = funds and funds[-1] > high and any(low < column < high for column in funds)
        rows = line.dated
        if paired and not line.counted and (grid.cells[rows, line.column] != grid.cells[rows, best.column]).any():
            first = int(rows.argmax())
            raise KappaError(
                f"the dates from {grid.address(first, low)} and from {grid.address(first, high)} differ; "
                "put all funds against one list of dates, or use three columns: fund, date, return"
            )


def settle_dates(grid: Grid, line: Timeline, rows: Any, order: str | None, notices: list[str]) -> Days:
    """The dates of these rows, read in one order of day and month. A doubt is always reported."""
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


def period_keys(days: Days, funds: Any = 0) -> Days:
    """The dates, or their months if the data are monthly, so that 29 and 31 January are one period."""
    months = days.astype("datetime64[M]")
    by_month, by_day = (len(np.unique(each.astype(np.int64) + np.int64(10**7) * funds)) for each in (months, days))
    return months if by_month >= 0.8 * by_day else days


def first_repeat(keys: Any) -> tuple[int, int] | None:
    """The places of the first two equal keys."""
    order = np.argsort(keys, kind="stable")
    repeats = np.flatnonzero(keys[order[1:]] == keys[order[:-1]])
    return (int(order[repeats[0]]), int(order[repeats[0] + 1])) if repeats.size else None
