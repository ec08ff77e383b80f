"""Decides how a grid is laid out, and finds its body."""

import numpy as np

from ..core.arguments import KappaError
from ..grid import words
from ..grid.cells import Grid
from ..grid.layout import HEADER_ROWS, Frame, find_frame, fund_columns, in_time_order
from ..grid.numbers import TEXT, looks_mistyped
from ..grid.timeline import Timeline, find_timeline
from .body import Body, check_names
from .factsheet import read_factsheet
from .long import read_long

NO_RETURNS = "no returns were found; the table needs a column of numbers for each fund"


def find_body(grid: Grid, name: str, prices: bool, date_order: str | None, notices: list[str]) -> Body:
    """`name` is for a single fund that the file does not name."""
    if not grid.numeric.any():
        raise KappaError(NO_RETURNS)
    if body := read_factsheet(grid, name, notices) or read_factsheet(grid.transposed(), name, notices):
        return body
    grid, line = _oriented(grid)
    frame = find_frame(grid, line, notices)
    if not frame.rows.size:
        raise KappaError(NO_RETURNS)
    if line is None:
        grid, frame = _without_dates(grid, frame, notices)
    elif body := read_long(grid, line, frame, prices, date_order, notices):
        return body
    columns = fund_columns(grid, frame, notices)
    if not columns:
        raise KappaError(NO_RETURNS)
    if frame.header is None:
        names = [name] if len(columns) == 1 else [f"Fund {place + 1}" for place in range(len(columns))]
        notices.append("There is no header, so the funds were given names.")
    else:
        names = [frame.name(grid, column) for column in columns]
        check_names(names, [grid.address(frame.header, column) for column in columns])
    rows, days = (frame.rows, None) if line is None else in_time_order(grid, line, frame.rows, date_order, notices)
    return Body(grid, names, None if line is None or line.counted else days, rows[:, None], np.array(columns)[None, :])


def _oriented(grid: Grid) -> tuple[Grid, Timeline | None]:
    """The grid turned so that time runs down it."""
    down, across = find_timeline(grid), find_timeline(grid.transposed(), HEADER_ROWS)
    if across is None:
        return grid, down
    # Numbers along the top may as well be fund numbers, unless names run down the side.
    named_rows = grid.textual[across.column + 1 :, : int(across.dated.argmax())].any()
    if (across.written or named_rows) and (down is None or across.strength > down.strength):
        return grid.transposed(), across
    return grid, down


def _without_dates(grid: Grid, frame: Frame, notices: list[str]) -> tuple[Grid, Frame]:
    """A first column of text labels either periods or funds; only its heading can tell which."""
    kinds = grid.kinds[frame.rows]
    first = int((~np.isnan(grid.values[frame.rows]) | (kinds == TEXT)).any(axis=0).argmax())
    labels = grid.cells[frame.rows, first][kinds[:, first] == TEXT]
    if 2 * len(labels) <= len(frame.rows) or any(map(looks_mistyped, labels[:3])):
        notices.append("There are no dates; the rows were taken as periods, oldest first.")
        return grid, frame
    heading = frame.name(grid, first)
    if words.means(heading, words.FUND) and frame.header is not None:
        periods = [
            column
            for column in range(first + 1, grid.cells.shape[1])
            if not words.means(frame.name(grid, column), words.SUMMARY)
        ]
        notices.append("There are no dates; each row was taken as a fund, with its oldest period first.")
        return grid.transposed(), Frame(first, np.array(periods, np.intp), frame.rows)
    raise KappaError(
        f'"{labels[0]}" ({grid.address(frame.rows[0], first)}) is not a date; write the dates as 2021-01-31, '
        'or head that column "Fund" if each row is a fund'
    )
