"""Finds the column that dates the rows."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from ...compare.calendars.frequency import REGULAR_SHARE, WEEKLY, Days, numbered, spacing
from ...core.arguments import Floats, Indices, Mask
from ...core.panel import column_blocks, count_true
from .. import words
from ..cells import Grid
from ..choices import DATE_ORDERS
from ..dates import FIRST_YEAR, LAST_YEAR, calendar_date, number_as_date, read_date
from ..labels import heads_facts
from ..months import months_among
from ..numbers import MISSING, PERCENT, TEXT, read_number
from .unix_times import SMALLEST_STAMP, unix_days

_NO_DAY = np.datetime64("NaT", "D")
_SAMPLE = 300
_DECEMBER = 0.125  # just above the fraction of 2021.12
_LABELS = 5  # of header rows that are looked past


@dataclass(frozen=True)
class Timeline:
    column: int
    readings: dict[str, Days]  # each row's date under each order; NaT where it has none. Equal ones are one array
    counted: bool = False  # the rows are numbered 1, 2, 3 rather than dated
    written: bool = True  # as dates, not as numbers that might be dates
    named: bool = False  # headed as dates
    stamped: bool = False  # in Unix time
    helpers: tuple[int, ...] = ()  # further columns that only label the rows
    rivals: tuple["Timeline", ...] = ()  # those of the helpers that hold dates of their own

    @property
    def different_readings(self) -> list[Days]:
        return list({id(days): days for days in self.readings.values()}.values())

    @cached_property
    def dated(self) -> Mask:
        return np.logical_or.reduce([~np.isnat(days) for days in self.different_readings])

    @cached_property
    def regular(self) -> bool:
        return max(spacing(days)[0] for days in self.different_readings) >= REGULAR_SHARE

    @cached_property
    def different_days(self) -> int:
        return max(len(numbered(days[~np.isnat(days)])[0]) for days in self.different_readings)

    @property
    def strength(self) -> tuple[bool, bool, bool, int]:
        return not self.counted, self.regular, self.written, self.different_days


def find_timeline(grid: Grid, first_columns: int | None = None) -> Timeline | None:
    values, kinds = grid.values[:, :first_columns], grid.kinds[:, :first_columns]
    numbers, filled = count_true(kinds < MISSING), count_true(kinds != MISSING)
    large_or_whole = np.zeros(len(filled))
    for part in column_blocks(values):
        large_or_whole[part] = count_true(_is_large_or_whole(values[:, part]))
    candidates = (filled > 0) & ((2 * numbers <= filled) | (2 * large_or_whole > numbers))
    candidates[np.flatnonzero(filled)[:2]] = True
    rows_with_numbers = int(grid.numeric.any(axis=1).sum())
    columns = [column for column in np.flatnonzero(candidates).tolist() if _may_hold_dates(grid, column)]
    found = [line for column in columns if (line := _read_column(grid, column, rows_with_numbers))]
    if not found:
        return None
    best = _strongest(found)
    best = _with_months(grid, best) or next(
        filter(None, (_with_months(grid, line) for line in found if best.counted)), best
    )
    others = [line for line in found if line.column not in (best.column, *best.helpers) and _is_label(grid, line)]
    if grid.flipped:  # a fund's own row may hold several dates, but not over the periods
        others = [line for line in others if (line.dated & best.dated).any()]
    rivals = tuple(line for line in others if not _stamps_the_same_rows(grid, best, line))
    return replace(best, helpers=(*best.helpers, *(line.column for line in others)), rivals=rivals)


def _stamps_the_same_rows(grid: Grid, best: Timeline, line: Timeline) -> bool:
    """Unix times that repeat the written dates, or that close each price bar one tick before the next opens."""
    if not line.stamped or not np.array_equal(line.dated, best.dated):
        return False
    if not best.stamped:
        gaps = (np.abs(days - line.different_readings[0])[line.dated].astype(int) for days in best.different_readings)
        return any(each.max() <= 1 for each in gaps)
    opens, closes = grid.values[line.dated, best.column], grid.values[line.dated, line.column]
    return bool(np.isin(closes + 1, opens).mean() > 0.5)


def _strongest(found: list[Timeline]) -> Timeline:
    """Of two columns with about as many dates, such as those of a price and of its publication, the heading decides."""
    if len(found) == 1:
        return found[0]
    best = max(found, key=lambda line: line.strength)
    equals = [line for line in found if line.strength[:3] == best.strength[:3] and line.named]
    named = [line for line in equals if line.different_days >= 0.9 * best.different_days]
    return best if best.named or not named else named[0]


def _may_hold_dates(grid: Grid, column: int) -> bool:
    """A look at a sample, which saves reading millions of names or returns as dates."""
    filled = np.flatnonzero(grid.kinds[:, column] != MISSING)
    if _are_prices(grid, filled, column):
        return False
    if len(filled) <= 10 * _SAMPLE:
        return True
    sample = filled[:: len(filled) // _SAMPLE]
    return _is_large_or_whole(grid.values[sample, column]).mean() > 0.3 or any(
        map(read_date, grid.cells[sample, column])
    )


def _are_prices(grid: Grid, rows: Indices, column: int) -> bool:
    """As large as dates, but mostly with a fraction that is no month, and not headed as dates with a time of day."""
    values = grid.values[rows, column]
    large = values[values >= FIRST_YEAR]
    fractions = large % 1
    may_be_month = (large < LAST_YEAR + 1) & (fractions < _DECEMBER)
    like_prices = (fractions > 0) & ~may_be_month & (large < SMALLEST_STAMP)
    if not 2 * like_prices.sum() > len(large) > len(rows) / 2:
        return False
    return not words.means(_heading(grid, int((grid.kinds[:, column] < MISSING).argmax()), column), words.DATE)


def _is_large_or_whole(values: Floats) -> Mask:
    return (values >= FIRST_YEAR) | (values == np.rint(values))


def _is_label(grid: Grid, line: Timeline) -> bool:
    """Beside real dates, numbers under a name of their own are prices, however much they look like dates."""
    header = grid.header_above(int(line.dated.argmax()), line.column)
    is_sure = line.written or line.counted or line.stamped
    return is_sure or not header or words.means(header, rf"(.* )?({words.DATE}|start|end)( .*)?")


def _read_column(grid: Grid, column: int, rows_with_numbers: int) -> Timeline | None:
    cells, codes = grid.distinct(column)
    numeric = grid.kinds[:, column] < MISSING
    header = _heading(grid, int(numeric.argmax()), column)
    is_headed_as_funds = words.means(header, words.FUND) and not words.means(header, "no|index")
    if not grid.flipped and is_headed_as_funds and not _is_under_a_row_of_ids(grid, int(numeric.argmax()), column):
        numeric = np.zeros_like(numeric)  # fund numbers can look like anything
    months = months_among(cells)
    readings = [read_date(cell, months) for cell in cells]
    is_written = np.array([bool(reading) for reading in readings])[codes]
    written = int(is_written.sum())
    mostly_written = 2 * written > int(numeric.sum())
    named = words.means(header, words.DATE)
    if numeric.any() and not (grid.kinds[numeric, column] & PERCENT).any():
        numbers = grid.values[numeric, column]
        if not written and _counts_rows(numbers, named):
            counts = np.where(numeric, grid.values[:, column], 0).astype("datetime64[D]")
            return Timeline(
                column, dict.fromkeys(DATE_ORDERS, np.where(numeric, counts, _NO_DAY)), counted=True, written=False
            )
        is_large = not written and 2 * (np.abs(numbers) >= SMALLEST_STAMP).sum() > len(numbers)
        if is_large and (stamps := unix_days(numbers, header)) is not None:
            days = np.full(len(numeric), _NO_DAY)
            days[numeric] = stamps
            line = Timeline(column, dict.fromkeys(DATE_ORDERS, days), written=False, named=named, stamped=True)
            return line if _has_enough_dates(grid, line, rows_with_numbers) else None
        if 2 * (numbers >= FIRST_YEAR).sum() > len(numbers):
            for place, day in _dates_among_numbers(cells, numbers, named or mostly_written).items():
                readings[place] = dict.fromkeys(DATE_ORDERS, day)
    if mostly_written:
        named = words.means(grid.header_above(int(is_written.argmax()), column), words.DATE)
    line = Timeline(column, _by_order(readings, codes), written=mostly_written, named=named)
    return line if _has_enough_dates(grid, line, rows_with_numbers) else None


def _heading(grid: Grid, row: int, column: int) -> str:
    """The text above a cell. A header's last rows may be labelled Strategy or Currency, under the column's own."""
    texts = [grid.text(each, column) for each in np.flatnonzero(grid.kinds[:row, column] == TEXT)[::-1][:_LABELS]]
    return next((text for text in texts if not heads_facts(text)), texts[0] if texts else "")


def _is_under_a_row_of_ids(grid: Grid, row: int, column: int) -> bool:
    """Where each id stands under a name, a label such as "ID" is that of their row, and heads no column."""
    for above in range(max(1, row - _LABELS), row):
        numbers, texts = (np.flatnonzero(each) for each in (grid.kinds[above] < MISSING, grid.kinds[above] == TEXT))
        codes = texts[texts != column]
        are_codes = len(set(grid.texts(above, codes))) == len(codes) > 1
        ids = codes if are_codes and not numbers.size else numbers
        names = set(grid.texts(above - 1, ids[grid.kinds[above - 1, ids] == TEXT]))
        if len(names) == len(ids) > 0:
            return True
    return False


def _has_enough_dates(grid: Grid, line: Timeline, rows_with_numbers: int) -> bool:
    dated = line.dated
    enough = dated.sum() >= min(6, max(1 + grid.flipped, 0.3 * rows_with_numbers))
    return bool(enough and dated.sum() > ((grid.kinds[:, line.column] < MISSING) & ~dated).sum())


def _by_order(readings: list[dict[str, date]], codes: Indices) -> dict[str, Days]:
    per_cell = {order: np.array([each.get(order) for each in readings], "datetime64[D]") for order in DATE_ORDERS}
    different = {days.tobytes(): days for days in per_cell.values()}
    per_row = {key: days[codes] for key, days in different.items()}
    return {order: per_row[days.tobytes()] for order, days in per_cell.items()}


def _counts_rows(numbers: Floats, named: bool) -> bool:
    if (numbers != np.rint(numbers)).any() or not 0 <= numbers.min() <= numbers.max() <= len(numbers) + 1000 * named:
        return False
    steps = np.diff(numbers)
    in_steps_of_one = len(numbers) >= 6 and ((steps == 1).all() or (steps == -1).all())
    return bool((named and numbers.min() < FIRST_YEAR) or in_steps_of_one)


def _dates_among_numbers(cells: list[Any], numbers: Floats, expected: bool) -> dict[int, date]:
    """Numbers are dates if a heading or their neighbours say so, or if they run in calendar steps."""
    values = ((place, read_number(cell)[0]) for place, cell in enumerate(cells))
    read = {place: number_as_date(value) for place, value in values if FIRST_YEAR <= value < SMALLEST_STAMP}
    schemes = Counter(scheme for scheme, day in read.values() if day)
    if not schemes:
        return {}
    usual, count = schemes.most_common(1)[0]
    days = {place: day for place, (scheme, day) in read.items() if day and scheme == usual}
    steps = np.sign(np.diff(numbers))
    in_order = abs(steps.sum()) >= 0.8 * np.abs(steps).sum()
    share, frequency = spacing(np.array(list(days.values()), "datetime64[D]"))
    unmistakable = usual in ("yyyymm", "yyyymmdd") and count == len(read) > 1
    # The growth of 10,000 in a cash fund also rises by about 30 a month.
    like_prices = usual == "serial" and (np.median(numbers) < 20_000 or (numbers != np.rint(numbers)).mean() > 0.5)
    regular = share >= REGULAR_SHARE and (in_order or frequency > WEEKLY) and not like_prices
    return days if expected or unmistakable or regular else {}


def _with_months(grid: Grid, line: Timeline) -> Timeline | None:
    """A column of years joined with the months or quarters beside it, and with the days beyond those."""
    rows = np.flatnonzero(line.dated)
    years = grid.values[rows, line.column]
    if not ((years >= FIRST_YEAR) & (years <= LAST_YEAR)).all():
        return None
    for step in (1, -1):
        column = line.column + step
        months = _months_in(grid, column, rows, years) if 0 <= column < grid.cells.shape[1] else None
        if months is None:
            continue
        days_of_month = _days_in(grid, column + step, rows, 12 * years + months)
        parts = (years, months) if days_of_month is None else (years, months, days_of_month)
        days = np.full(len(grid.cells), _NO_DAY)
        days[rows] = [calendar_date(*map(int, numbers)) for numbers in zip(*parts, strict=True)]
        return Timeline(
            line.column, dict.fromkeys(DATE_ORDERS, days), helpers=(column, column + step)[: len(parts) - 1]
        )
    return None


def _months_in(grid: Grid, column: int, rows: Indices, years: Floats) -> "Floats | None":
    """Month names, or numbers that a heading or their own run through the years shows to be months or quarters."""
    heading = grid.header_above(rows[0], column)
    cells, codes = grid.distinct(column, rows)
    if len(cells) > 50:
        return None
    names = months_among(cells)
    if all(words.plain(cell) in names for cell in cells):
        return np.array([names[words.plain(cell)] for cell in cells], float)[codes]
    numbers = grid.values[rows, column]
    if not np.isin(numbers, np.arange(1, 13)).all() or words.means(heading, words.FUND):
        return None
    if words.means(heading, words.MONTH):
        return numbers
    for per_year in (4, 12):
        steps = np.abs(np.diff(per_year * years + numbers))
        if numbers.max() == per_year and np.isin(steps, (0, 1)).mean() >= 0.9 and steps.any():
            return numbers * (12 // per_year)
    return None


def _days_in(grid: Grid, column: int, rows: Indices, months: Floats) -> "Floats | None":
    """Days of the month: they rise and fall with the dates, and a month has several or they are its last."""
    if not 0 <= column < grid.cells.shape[1] or words.means(grid.header_above(rows[0], column), words.FUND):
        return None
    numbers = grid.values[rows, column]
    if not np.isin(numbers, np.arange(1, 32)).all() or numbers.max() < 28:
        return None
    steps = np.sign(np.diff(31 * months + numbers))
    return numbers if abs(steps.sum()) >= 0.9 * len(steps) else None
