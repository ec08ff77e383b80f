"""Finds the header and the rows of data in a table whose time runs down."""

import re
from typing import NamedTuple

import numpy as np

from ...core.arguments import Indices, KappaError, Mask
from ...core.levels import is_level
from .. import words
from ..cells import Grid
from ..dates import is_time_of_day
from ..months import MONTHS
from ..numbers import MISSING, TEXT, is_wording
from ..periods.timeline import Timeline

HEADER_ROWS = 50
_BASE_VALUES = (0, 1, 10, 100, 1000, 10_000)
_SPAN = r"\d{4}\s*(-|–|—|to|bis|à)\s*\d{4}"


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
        return _without_totals(grid, _undated_frame(grid, numbers, texts), notices)
    dated = line.dated
    used = np.flatnonzero(dated & numbers)
    if not used.size:
        return Frame(None, used, columns)
    first, last = used[0], used[-1]
    while first > 0 and dated[first - 1]:
        first -= 1
    while last + 1 < len(dated) and dated[last + 1]:
        last += 1
    above = [row for row in range(first)[-HEADER_ROWS:] if not _is_base(grid, row, columns)]
    header = _header(grid, line.column, columns, above)
    if header is None and grid.flipped:  # the names stand to the right of the returns
        header = _header(grid, line.column, columns, list(range(last + 1, len(dated))[:HEADER_ROWS]))
    frame = Frame(header, first + np.flatnonzero(dated[first : last + 1]), columns)
    for row in np.flatnonzero(~dated & (numbers | texts)).tolist():
        if row != header and (numbers[row] or first < row < last):
            _leave_out(grid, line.column, frame, row, notices)
    return frame


def _header(grid: Grid, date_column: int, columns: Indices, rows: list[int]) -> int | None:
    """The one of these rows that has the most different names."""

    def merit(row: int) -> tuple[int, bool, bool, bool, int]:
        label = grid.text(row, date_column)
        heading = words.means(label, f"{words.DATE}|{words.FUND}")
        values = grid.values[row, columns]
        named = np.isnan(values) | ((values == np.rint(values)) & (heading or not label))
        names = {grid.text(row, column) for column in columns[named]} - {""}
        # One fund's name is its title, above any subtitle. Several names stand next to their numbers.
        lone = len(names) == 1
        describes = lone and words.means(min(names), words.DESCRIPTION)
        return len(names), words.means(label, words.NAME), heading, not describes, -row if grid.flipped or lone else row

    best = max(rows, key=merit, default=None)
    return best if best is not None and merit(best)[0] else None


def _is_base(grid: Grid, row: int, columns: Indices) -> bool:
    """A row such as 100, 100, 100, from which the prices start."""
    numbers = set(grid.values[row, columns][grid.kinds[row, columns] < MISSING])
    return len(numbers) == 1 and min(numbers) in _BASE_VALUES and not (grid.kinds[row, columns] == TEXT).any()


def _leave_out(grid: Grid, date_column: int, frame: Frame, row: int, notices: list[str]) -> None:
    """Passes over a row without a date if it is plainly no period; a period with a bad date is an error."""
    filled = np.flatnonzero(grid.kinds[row] != MISSING)
    label = grid.text(row, date_column) or (grid.text(row, filled[0]) if grid.kinds[row, filled[0]] == TEXT else "")
    place = grid.address(row, date_column)
    repeats_header = frame.header is not None and (grid.cells[row] == grid.cells[frame.header]).all()
    if repeats_header or (len(filled) == 1 and grid.kinds[row, filled[0]] == TEXT):
        return
    inside = frame.rows[0] < row < frame.rows[-1]
    if not inside and (_is_base(grid, row, frame.columns) or (not label and _holds_prices(grid, frame))):
        notices.append(f"The row of {place} has no date, so it was left out as a base or a latest quote.")
        return
    if not label:
        raise KappaError(f"there are returns beside {place}, which has no date; add the date or label it as a total")
    summary = any(words.means(word, words.SUMMARY) for word in words.plain(label).split())
    no_period = not inside and (is_time_of_day(grid.cells[row, date_column]) or re.fullmatch(_SPAN, label))
    if not (summary or no_period) and (inside or _is_like_a_date(label)):
        raise KappaError(f'"{label}" ({place}) is not a date; correct it, or move it out of the table')
    notices.append(f'"{label}" ({place}) is not a period and was left out.')


def _is_like_a_date(label: str) -> bool:
    mostly_digits = re.search(r"\d\W*\d\W*\d|^\W*$", label) and len(re.findall(r"[^\W\d]", label)) < 4
    return bool(mostly_digits) or words.plain(label).split(" ")[0] in MONTHS


def _holds_prices(grid: Grid, frame: Frame) -> bool:
    sample = grid.values[np.ix_(frame.rows[:500], frame.columns[:20])]
    return any(map(is_level, sample.T))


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


def _without_totals(grid: Grid, frame: Frame, notices: list[str]) -> Frame:
    """Less the rows that a column of labels calls Total or Average."""
    kinds = grid.kinds[frame.rows]
    with_text = np.flatnonzero((kinds == TEXT).any(axis=0) & ~(kinds < MISSING).any(axis=0)).tolist()
    if not with_text:
        return frame
    labels = {row: grid.text(row, with_text[0]) for row in frame.rows.tolist()}
    totals = sorted(words.totals_among(labels))
    if len(totals) == len(labels):
        return frame
    notices.extend(
        f'"{labels[row]}" ({grid.address(row, with_text[0])}) is not a period and was left out.' for row in totals
    )
    return frame._replace(rows=np.setdiff1d(frame.rows, totals).astype(np.intp))


def _numbers_are_names(grid: Grid, row: int) -> bool:
    """Fund numbers in the first row: whole, all different, and far larger than anything below."""
    numbers = grid.values[row][grid.kinds[row] < MISSING]
    if (grid.kinds[:row] == TEXT).sum(axis=1).max(initial=0) >= (grid.kinds[row] != MISSING).sum():
        return False
    below = np.fmax.reduce(np.abs(grid.values[row + 1 :]), axis=None)
    whole = (numbers == np.rint(numbers)).all() and len(set(numbers)) == len(numbers)
    return bool(whole and numbers.min() >= max(1, 2 * below) and numbers.max() > 10 * below)
