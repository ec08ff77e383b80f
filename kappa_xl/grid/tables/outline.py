"""Finds the header and the rows of data in a table whose time runs down."""

import re
from typing import NamedTuple

import numpy as np

from ...core.arguments import Indices, KappaError, Mask
from ...core.levels import is_level
from ...messages import Kind, Messages, notice
from .. import words
from ..cells import Grid, Kinds
from ..dates import is_time_of_day
from ..labels import heads_facts, heads_names, is_no_name
from ..months import MONTHS
from ..numbers import MISSING, TEXT, is_wording
from ..periods.repeats import addresses, named, quoted
from ..periods.timeline import Timeline
from .database import HEADER_ROWS, title_column

_BASE_VALUES = (0, 1, 10, 100, 1000, 10_000)
_SPAN = r"\d{4}\s*(-|–|—|to|bis|à)\s*\d{4}"


class Outline(NamedTuple):
    """The part of a grid that holds data."""

    header: int | None
    rows: Indices
    columns: Indices  # all that do not label the rows

    def name(self, grid: Grid, column: int) -> str:
        return "" if self.header is None else grid.text(self.header, column)

    def names(self, grid: Grid, columns: "list[int] | Indices") -> list[str]:
        return [""] * len(columns) if self.header is None else grid.texts(self.header, columns)


def find_outline(grid: Grid, line: Timeline | None, is_field: Mask, group: str | None, messages: Messages) -> Outline:
    """`is_field` marks the rows that are known to describe the funds, and `group` is the label of one more."""
    if line is None:
        return _without_totals(grid, _undated_outline(grid, *rows_holding(grid.kinds), group), messages)
    titles = title_column(grid, line) if grid.flipped else line.column
    columns = np.delete(np.arange(grid.cells.shape[1]), [line.column, titles, *line.helpers])
    numbers, texts = rows_holding(grid.kinds[:, columns])
    dated = line.dated
    used = np.flatnonzero(dated & numbers)
    if not used.size:
        return Outline(None, used, columns)
    first, last = used[0], used[-1]
    while first > 0 and dated[first - 1]:
        first -= 1
    while last + 1 < len(dated) and dated[last + 1]:
        last += 1
    # With funds in rows, hundreds of fields may stand between the names and the returns.
    reach = len(dated) if grid.flipped else HEADER_ROWS
    filled = np.flatnonzero((grid.kinds[:first] != MISSING).any(axis=1))
    above = [row for row in filled[-reach:].tolist() if not _is_base(grid, row, columns)]
    header = _header(grid, titles, columns, above, group)
    if header is None and grid.flipped:  # the names stand to the right of the returns
        header = _header(grid, titles, columns, list(range(last + 1, len(dated))[:reach]), group)
    outline = Outline(header, first + np.flatnonzero(dated[first : last + 1]), columns)
    undated = [row for row in np.flatnonzero(~dated & (numbers | texts)).tolist() if row != header]
    if grid.flipped:
        is_field = is_field | _beyond_a_field(grid, titles, first, last)
    if fields := [row for row in undated if is_field[row] and numbers[row]]:
        messages.append(
            notice(Kind.LAYOUT, f"{quoted(grid, fields, titles, most=3)}: left out as fields that are no periods")
        )
    others = [row for row in undated if not is_field[row] and (numbers[row] or first < row < last)]
    _leave_out(grid, line.column, outline, others, messages)
    return outline


def rows_holding(kinds: Kinds) -> tuple[Mask, Mask]:
    """Those with numbers, and those with text."""
    return np.asarray((kinds < MISSING).any(axis=1)), np.asarray((kinds == TEXT).any(axis=1))


def _beyond_a_field(grid: Grid, titles: int, first: int, last: int) -> Mask:
    """The titled rows past the first on each side that is nothing like a date. "Fee 2019" is then no mistyped one."""
    is_titled = grid.kinds[:, titles] == TEXT
    found = np.zeros(len(is_titled), bool)
    for side in (range(first - 1, -1, -1), range(last + 1, len(found))):
        plain = (
            place for place, row in enumerate(side) if is_titled[row] and not _is_like_a_date(grid.text(row, titles))
        )
        found[side[next(plain, len(side)) + 1 :]] = True
    return found & is_titled


def _header(grid: Grid, label_column: int, columns: Indices, rows: list[int], group: str | None) -> int | None:
    """The one of these rows that has the most different names."""
    labels = {row: grid.text(row, label_column) for row in rows}
    headed = {row: words.means(label, f"{words.DATE}|{words.FUND}") for row, label in labels.items()}
    names = {row: _names_in(grid, row, columns, numbered=headed[row] or not labels[row]) for row in rows}

    def merit(row: int) -> tuple[int, bool, bool, bool, int]:
        # One fund's name is its title, above any subtitle. Several names stand next to their numbers.
        lone = len(names[row]) == 1
        describes = lone and (words.means(min(names[row]), words.DESCRIPTION) or is_no_name(min(names[row])))
        nearness = -row if grid.flipped or lone else row
        return len(names[row]), heads_names(labels[row]), headed[row], not describes, nearness

    return max(_without_facts(labels, names, group), key=merit, default=None)


def _names_in(grid: Grid, row: int, columns: Indices, numbered: bool) -> set[str]:
    """`numbered` says that whole numbers may be names."""
    values = grid.values[row, columns]
    is_name = np.isnan(values) | ((values == np.rint(values)) & numbered)
    return set(grid.texts(row, columns[is_name])) - {""}


def _without_facts(labels: dict[int, str], names: dict[int, set[str]], group: str | None) -> list[int]:
    """The rows with names, less those of strategies, currencies and so on, unless nothing else tells funds apart."""
    rows = [row for row in names if names[row]]
    others = [row for row in rows if not heads_facts(labels[row], group)]
    are_named = any(len(names[row]) > 1 or heads_names(labels[row]) for row in others)
    return others if are_named or all(len(names[row]) == 1 for row in rows) else rows


def _is_base(grid: Grid, row: int, columns: Indices) -> bool:
    """A row such as 100, 100, 100, from which the prices start."""
    numbers = set(grid.values[row, columns][grid.kinds[row, columns] < MISSING])
    return len(numbers) == 1 and min(numbers) in _BASE_VALUES and not (grid.kinds[row, columns] == TEXT).any()


def _leave_out(grid: Grid, date_column: int, outline: Outline, rows: list[int], messages: Messages) -> None:
    """Passes over the rows without a date that are plainly no periods; periods with a bad date are an error."""
    unlabelled, misdated = [], []
    for row in rows:
        filled = np.flatnonzero(grid.kinds[row] != MISSING)
        starts_with_text = grid.kinds[row, filled[0]] == TEXT
        label = grid.text(row, date_column) or (grid.text(row, filled[0]) if starts_with_text else "")
        place = grid.address(row, date_column)
        repeats_header = outline.header is not None and (grid.cells[row] == grid.cells[outline.header]).all()
        if repeats_header or (len(filled) == 1 and starts_with_text):
            continue
        inside = outline.rows[0] < row < outline.rows[-1]
        if not inside and (_is_base(grid, row, outline.columns) or (not label and _holds_prices(grid, outline))):
            messages.append(
                notice(Kind.LAYOUT, f"The row of {place} has no date, so it was left out as a base or a latest quote")
            )
        elif not label:
            unlabelled.append(row)
        elif _is_no_period(label, grid.cells[row, date_column], inside):
            messages.append(notice(Kind.LAYOUT, f'"{label}" ({place}) is not a period and was left out'))
        else:
            misdated.append(f'"{label}" ({place})')
    faults = []
    if unlabelled:
        places = addresses(grid, unlabelled, date_column)
        faults.append(f"there are returns beside {places}, which has no date; add the date or label it as a total")
    if misdated:
        faults.append(f"{named(misdated, len(misdated))} is not a date; correct it, or move it out of the table")
    if faults:
        raise KappaError(". Also, ".join(faults))


def _is_no_period(label: str, cell: object, inside: bool) -> bool:
    if any(words.means(word, words.SUMMARY) for word in words.plain(label).split()):
        return True
    return not inside and bool(is_time_of_day(cell) or re.fullmatch(_SPAN, label) or not _is_like_a_date(label))


def _is_like_a_date(label: str) -> bool:
    mostly_digits = re.search(r"\d\W*\d\W*\d|^\W*$", label) and len(re.findall(r"[^\W\d]", label)) < 4
    return bool(mostly_digits) or words.plain(label).split(" ")[0] in MONTHS


def _holds_prices(grid: Grid, outline: Outline) -> bool:
    sample = grid.values[np.ix_(outline.rows[:500], outline.columns[:20])]
    return any(map(is_level, sample.T))


def _undated_outline(grid: Grid, numbers: Mask, texts: Mask, group: str | None) -> Outline:
    """Without dates, the data run from under the header to the last number."""
    columns = np.arange(grid.cells.shape[1])
    used = np.flatnonzero(numbers)
    if used.size > 1 and _numbers_are_names(grid, used[0]):
        return Outline(int(used[0]), np.arange(used[0] + 1, used[-1] + 1), columns)

    def is_heading(row: int) -> bool:
        return all(map(is_wording, grid.cells[row][grid.kinds[row] == TEXT]))

    doubtful = [row for row in np.flatnonzero(texts & ~numbers).tolist() if not is_heading(row)]
    used = np.union1d(used, doubtful).astype(int)
    first, last = (used[0], used[-1]) if used.size else (len(numbers), 0)
    above = np.flatnonzero(texts[:first])[-HEADER_ROWS:].tolist()
    plain = [row for row in above if not heads_facts(grid.text(row, 0), group)]
    if (grid.kinds[plain] == TEXT).sum(axis=1).max(initial=0) > 1:  # more than a title
        above = plain
    header = max(above, key=lambda row: (len(set(grid.cells[row]) - {""}), row), default=None)
    return Outline(header, np.arange(first, last + 1), columns)


def _without_totals(grid: Grid, outline: Outline, messages: Messages) -> Outline:
    """Less the rows that a column of labels calls Total or Average."""
    kinds = grid.kinds[outline.rows]
    with_text = np.flatnonzero((kinds == TEXT).any(axis=0) & ~(kinds < MISSING).any(axis=0)).tolist()
    if not with_text:
        return outline
    labels = {row: grid.text(row, with_text[0]) for row in outline.rows.tolist()}
    totals = sorted(words.totals_among(labels))
    if len(totals) == len(labels):
        return outline
    messages.extend(
        notice(Kind.LAYOUT, f'"{labels[row]}" ({grid.address(row, with_text[0])}) is not a period and was left out')
        for row in totals
    )
    return outline._replace(rows=np.setdiff1d(outline.rows, totals).astype(np.intp))


def _numbers_are_names(grid: Grid, row: int) -> bool:
    """Fund numbers in the first row: whole, all different, and far larger than anything below."""
    numbers = grid.values[row][grid.kinds[row] < MISSING]
    if (grid.kinds[:row] == TEXT).sum(axis=1).max(initial=0) >= (grid.kinds[row] != MISSING).sum():
        return False
    below = np.fmax.reduce(np.abs(grid.values[row + 1 :]), axis=None)
    whole = (numbers == np.rint(numbers)).all() and len(set(numbers)) == len(numbers)
    return bool(whole and numbers.min() >= max(1, 2 * below) and numbers.max() > 10 * below)
