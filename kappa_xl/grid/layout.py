"""Finds the header, the periods and the funds in a grid that has one fund per column."""

import re
from typing import NamedTuple

import numpy as np

from ..core.arguments import Indices, KappaError, Mask
from . import words
from .cells import Grid
from .numbers import MISSING, TEXT, is_wording
from .timeline import Days, Timeline, first_repeat, period_keys, settle_dates

HEADER_ROWS = 50


class Frame(NamedTuple):
    """The part of a grid that holds data."""

    header: int | None
    rows: Indices
    columns: Indices  # all that do not label the rows

    def name(self, grid: Grid, column: int) -> str:
        return "" if self.header is None else grid.text(self.header, column)


def find_frame(grid: Grid, line: Timeline | None, notices: list[str]) -> Frame:
    labels = [] if line is None else [line.column, *line.helpers]
    columns = np.delete(np.arange(grid.cells.shape[1]), labels)
    kinds = grid.kinds[:, columns]
    numbers, texts = np.asarray((kinds < MISSING).any(axis=1)), np.asarray((kinds == TEXT).any(axis=1))
    if line is None:
        return _undated_frame(grid, numbers, texts)
    dated = line.dated
    used = np.flatnonzero(dated & numbers)
    if not used.size:
        return Frame(None, used, columns)
    first, last = used[0], used[-1]
    while first > 0 and dated[first - 1]:
        first -= 1
    while last + 1 < len(dated) and dated[last + 1]:
        last += 1
    header = _header(grid, line.column, columns, range(max(0, first - HEADER_ROWS), first))
    if header is None and grid.flipped:  # the names stand to the right of the returns
        header = _header(grid, line.column, columns, range(last + 1, len(dated))[:HEADER_ROWS])
    for row in np.flatnonzero(~dated & (numbers | texts)).tolist():
        inside = first < row < last
        if row != header and (numbers[row] or inside):
            _leave_out(grid, line.column, header, row, inside, notices)
    return Frame(header, first + np.flatnonzero(dated[first : last + 1]), columns)


def _header(grid: Grid, date_column: int, columns: Indices, rows: range) -> int | None:
    """The one of these rows that has the most different names."""

    def merit(row: int) -> tuple[int, bool, bool, int]:
        label = grid.text(row, date_column)
        heading = words.means(label, f"{words.DATE}|{words.FUND}")
        values = grid.values[row, columns]
        named = np.isnan(values) | ((values == np.rint(values)) & (heading or not label))
        names = {grid.text(row, column) for column in columns[named]} - {""}
        return len(names), words.means(label, words.NAME), heading, -row if grid.flipped else row

    best = max(rows, key=merit, default=None)
    return best if best is not None and merit(best)[0] else None


def _leave_out(grid: Grid, date_column: int, header: int | None, row: int, inside: bool, notices: list[str]) -> None:
    """Passes over a row without a date if it is plainly no period; a period with a bad date is an error."""
    filled = np.flatnonzero(grid.kinds[row] != MISSING)
    label = grid.text(row, date_column) or (grid.text(row, filled[0]) if grid.kinds[row, filled[0]] == TEXT else "")
    place = grid.address(row, date_column)
    repeats_header = header is not None and (grid.cells[row] == grid.cells[header]).all()
    if repeats_header or (len(filled) == 1 and grid.kinds[row, filled[0]] == TEXT):
        return
    summary = any(re.fullmatch(words.SUMMARY, word) for word in words.plain(label).split())
    like_a_date = re.search(r"\d\W*\d\W*\d|^\W*$", label) and len(re.findall(r"[^\W\d]", label)) < 4
    like_a_date = like_a_date or (words.plain(label).split(" ")[0] in words.MONTHS)
    if not label:
        raise KappaError(f"there are returns beside {place}, which has no date; add the date or label it as a total")
    if not summary and (inside or like_a_date):
        raise KappaError(f'"{label}" ({place}) is not a date; correct it, or move it out of the table')
    notices.append(f'"{label}" ({place}) is not a period and was left out.')


def _undated_frame(grid: Grid, numbers: Mask, texts: Mask) -> Frame:
    """Without dates, the data run from under the header to the last number."""
    columns = np.arange(grid.cells.shape[1])
    used = np.flatnonzero(numbers)
    if used.size > 1 and _numbers_are_names(grid, used[0]):
        return Frame(int(used[0]), np.arange(used[0] + 1, used[-1] + 1), columns)

    def is_heading(row: int) -> bool:
        return all(map(is_wording, grid.cells[row][grid.kinds[row] == TEXT]))

    doubtful = [row for row in np.flatnonzero(texts & ~numbers).tolist() if not is_heading(row)]
    used = np.union1d(used, doubtful).astype(int)
    first, last = (used[0], used[-1]) if used.size else (len(numbers), 0)
    above = np.flatnonzero(texts[:first])[-HEADER_ROWS:].tolist()
    header = max(above, key=lambda row: (len(set(grid.cells[row]) - {""}), row), default=None)
    return Frame(header, np.arange(first, last + 1), columns)


def _numbers_are_names(grid: Grid, row: int) -> bool:
    """Fund numbers in the first row: whole, all different, and far larger than anything below."""
    numbers = grid.values[row][grid.kinds[row] < MISSING]
    if (grid.kinds[:row] == TEXT).sum(axis=1).max(initial=0) >= (grid.kinds[row] != MISSING).sum():
        return False
    below = np.fmax.reduce(np.abs(grid.values[row + 1 :]), axis=None)
    whole = (numbers == np.rint(numbers)).all() and len(set(numbers)) == len(numbers)
    return bool(whole and numbers.min() >= max(1, 2 * below) and numbers.max() > 10 * below)


def fund_columns(grid: Grid, frame: Frame, notices: list[str]) -> list[int]:
    """The frame's columns, less empty ones without a name, remarks, and totals."""
    kinds = grid.kinds[np.ix_(frame.rows, frame.columns)]
    totals = _totals({int(column): frame.name(grid, column) for column in frame.columns})
    kept, held = [], np.array([(kinds < MISSING).any(axis=0), (kinds == TEXT).any(axis=0)])
    for column, numbers, texts in zip(frame.columns, held[0], held[1], strict=True):
        name = frame.name(grid, column)
        cells = grid.cells[frame.rows, column] if texts and not numbers else ()
        remarks = len(cells) and all(map(is_wording, cells))
        if (remarks and not any(cell.startswith("#") for cell in cells)) or column in totals:
            notices.append(f'"{name}" ({grid.address(frame.header or 0, column)}) is not a fund and was left out.')
        elif numbers or texts or (name and not grid.flipped):
            kept.append(int(column))
    return kept


def _totals(names: dict[int, str]) -> set[int]:
    """Columns named as a statistic. Max or SD may be a fund, unless Average or Total stands among them."""
    found = {
        column: name
        for column, name in names.items()
        if re.fullmatch(r"[\w .:]+", name) and words.means(name, words.SUMMARY)
    }
    return set(found) if any(len(name) > 3 or name.lower() in ("avg", "ytd") for name in found.values()) else set()


def in_time_order(
    grid: Grid, line: Timeline, rows: Indices, date_order: str | None, notices: list[str]
) -> tuple[Indices, Days]:
    """The rows, oldest first, and their dates. A repeated period is an error."""
    days = settle_dates(grid, line, rows, date_order, notices)
    if repeat := first_repeat(days if line.counted else period_keys(days)):
        raise KappaError(repeated_period(grid, line, rows[repeat[0]], rows[repeat[1]]))
    order = np.argsort(days)
    return rows[order], days[order]


def repeated_period(grid: Grid, line: Timeline, first: int, second: int, whose: str = "") -> str:
    dates = " and ".join(dict.fromkeys(grid.text(row, line.column) for row in (first, second)))
    places = f"{grid.address(first, line.column)} and {grid.address(second, line.column)}"
    return f"the period {dates} appears twice{whose} ({places}); remove or correct one of them"
