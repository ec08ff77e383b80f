"""The wide layout: a column for each series. Where each fund has its own dates, it is several such tables."""

import re

import numpy as np

from ...compare.calendars.frequency import Days
from ...core.arguments import Indices, KappaError
from ...messages import Kind, Messages, notice
from ..cells import Grid
from ..numbers import TEXT, looks_mistyped
from ..options import Options
from ..periods.order import in_time_order, settle_dates
from ..periods.subtotals import without_subtotals
from ..periods.timeline import Timeline
from ..region import Region
from .asides import find_asides
from .headings import read_headings
from .outline import Outline, rows_holding


def side_by_side(grid: Grid, line: Timeline) -> list[Grid]:
    """The tables of date, fund, date, fund, whose rows need not be the same periods. Empty if there is one table."""
    calendars = [each for each in line.rivals if not each.counted and 10 * each.different_days >= 9 * each.dated.sum()]
    if not calendars or line.counted:
        return []
    has_numbers = np.asarray(grid.numeric.any(axis=0))
    has_numbers[[line.column, *line.helpers]] = False
    starts = sorted(each.column for each in (line, *calendars))
    spans = [range(start, stop) for start, stop in zip(starts, [*starts[1:], grid.cells.shape[1]], strict=True)]
    filled = [span for span in spans if has_numbers[span.start : span.stop].any()]
    if len(filled) > 1 and has_numbers[: starts[0]].any():
        raise KappaError(
            f"the table has several columns of dates, but the numbers left of {grid.address(0, starts[0])} have none; "
            "put each fund to the right of its dates"
        )
    return [grid.part(columns=span) for span in filled] if len(filled) > 1 else []


def no_returns() -> KappaError:
    return KappaError("no returns were found; the table needs a column of numbers for each fund", kind=Kind.NO_RETURNS)


def read_wide(
    grid: Grid, line: Timeline | None, outline: Outline, titled: bool, options: Options, messages: Messages
) -> Region:
    columns = _columns_of_figures(grid, outline, messages)
    if not columns:
        raise no_returns()
    rows, days = outline.rows, None
    if line is not None:
        rows, days = _in_order(grid, line, rows, columns, options, messages)
    asides = find_asides(grid, outline, columns)
    series = [
        each._replace(letter=grid.letter(column), aside=asides.get(column, ""))
        for each, column in zip(read_headings(grid, outline, columns, titled), columns, strict=True)
    ]
    return Region(
        grid,
        series,
        None if line is None or line.counted else days,
        rows[:, None],
        np.array(columns)[None, :],
        wide=True,
        places=() if grid.flipped else tuple((outline.columns + grid.left).tolist()),
        header_ends=_header_ends(grid, outline),
    )


def _in_order(
    grid: Grid, line: Timeline, rows: Indices, columns: list[int], options: Options, messages: Messages
) -> tuple[Indices, Days]:
    days = settle_dates(grid, line, rows, options.dates, messages)
    try:
        is_period = without_subtotals(grid, line, rows, np.array(columns), days, options, messages)
        rows, days = rows[is_period], days[is_period]
        return in_time_order(grid, line, rows, np.array(columns), days, options.prices, messages)
    except KappaError as error:
        options.refuse_unless_looking(error, messages)
    days, firsts = np.unique(days, return_index=True)
    return rows[firsts], days


def _header_ends(grid: Grid, outline: Outline) -> tuple[int, ...]:
    if outline.header is None or outline.header > outline.rows[0]:
        return ()
    texts = np.flatnonzero((grid.kinds[: outline.rows[0], outline.columns] == TEXT).any(axis=1))
    return tuple(grid.top + row + 1 for row in (outline.header, int(texts.max(initial=outline.header))))


def _columns_of_figures(grid: Grid, outline: Outline, messages: Messages) -> list[int]:
    """The outline's columns, less remarks, and empty ones without a name."""
    has_numbers, has_texts = rows_holding(grid.kinds[outline.rows].T)
    kept = []
    for column, name in zip(outline.columns.tolist(), outline.names(grid, outline.columns), strict=True):
        numbers, texts = has_numbers[column], has_texts[column]
        if texts and not numbers and _are_remarks(set(map(str, grid.cells[outline.rows, column]))):
            address = grid.address(outline.header or 0, column)
            what = f'"{name}" ({address})' if name else f"The column of {address}"
            messages.append(notice(Kind.LAYOUT, f"{what} is not a fund and was left out"))
        elif numbers or texts or (name and not grid.flipped):
            kept.append(column)
    return kept


def _are_remarks(texts: set[str]) -> bool:
    """Words, times, TRUE or one identifier throughout, but neither errors nor damaged numbers."""
    has_errors = any(re.match("#(?!N/A )", text) for text in texts)
    return not has_errors and (not any(map(looks_mistyped, texts)) or (len(texts) == 1 and len(min(texts)) > 10))
