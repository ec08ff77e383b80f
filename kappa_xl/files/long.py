"""The long layout: one row for each fund and date."""

import numpy as np

from ..core.arguments import Indices, KappaError
from ..grid import words
from ..grid.cells import Grid, distinct
from ..grid.layout import Frame, repeated_period
from ..grid.numbers import MISSING, TEXT
from ..grid.timeline import Days, Timeline, first_repeat, period_keys, settle_dates
from .body import Body, name_key
from .limits import check_extent

_WIDEST = 50


def read_long(
    grid: Grid, line: Timeline, frame: Frame, prices: bool, date_order: str | None, notices: list[str]
) -> Body | None:
    """The body, if the table has a column that names each row's fund."""
    if grid.flipped or grid.cells.shape[1] > _WIDEST:
        return None
    fund_column = _fund_column(grid, line, frame)
    if fund_column is None:
        return None
    rows = frame.rows
    value_column = _value_column(grid, frame, fund_column, prices, notices)
    names, funds = funds_by_row(grid, rows, fund_column)
    days = settle_dates(grid, line, rows, date_order, notices)
    keys = days if line.counted else period_keys(days, funds)
    if repeat := first_repeat(keys.astype(np.int64) * len(names) + funds):
        raise KappaError(
            repeated_period(grid, line, rows[repeat[0]], rows[repeat[1]], f" for {names[funds[repeat[0]]]}")
        )
    body = pivot(grid, names, funds, keys, days, rows, np.full(len(rows), value_column))
    return body._replace(days=None) if line.counted else body


def funds_by_row(grid: Grid, rows: Indices, column: int) -> tuple[list[str], Indices]:
    """The fund names in order of appearance, and each row's place among them."""
    _, codes = distinct(grid.cells[rows, column])
    first_rows = rows[np.unique(codes, return_index=True)[1]]
    spellings = [grid.text(row, column) for row in first_rows]
    if "" in spellings:
        raise KappaError(
            f"there is no fund name in {grid.address(first_rows[spellings.index('')], column)}; fill it in"
        )
    _, merged = distinct(np.array([name_key(name) for name in spellings], object))
    return [spellings[place] for place in np.unique(merged, return_index=True)[1]], merged[codes]


def pivot(
    grid: Grid, names: list[str], funds: Indices, keys: Days, days: Days, rows: Indices, columns: Indices
) -> Body:
    """A body from one entry for each fund and period."""
    _, periods = np.unique(keys, return_inverse=True)
    shape = (int(periods.max()) + 1, len(names))
    check_extent(*shape, len(rows), "the table of dates by funds")
    cell_rows, cell_columns = np.full(shape, -1), np.zeros(shape, np.intp)
    cell_rows[periods, funds], cell_columns[periods, funds] = rows, columns
    latest = np.full(shape[0], np.iinfo(np.int64).min)
    np.maximum.at(latest, periods, days.astype(np.int64))
    return Body(grid, names, latest.astype("datetime64[D]"), cell_rows, cell_columns)


def _fund_column(grid: Grid, line: Timeline, frame: Frame) -> int | None:
    rows = frame.rows
    dates = distinct(grid.cells[rows, line.column])[1]
    repeats = len(rows) - (dates.max() + 1)
    lone_series = (grid.kinds[np.ix_(rows, frame.columns)] < MISSING).any(axis=0).sum() == 1
    best, doubtful = None, None
    for column in (*frame.columns, *line.helpers):
        heading, values = frame.name(grid, column), grid.values[rows, column]
        text, named = 2 * (grid.kinds[rows, column] == TEXT).sum() > len(rows), words.means(heading, words.FUND)
        whole = (values == np.rint(values)).all() and values.min() >= 0
        if words.means(heading, f"{words.DATE}|{words.REMARK}") or not (text or whole):
            continue
        cells, funds = distinct(grid.cells[rows, column])
        if (grid.kinds[rows, column] < MISSING).any() and not whole and not named and 2 * len(cells) > len(rows):
            continue
        resolved = len(np.unique(dates * len(cells) + funds)) - (dates.max() + 1)
        if (2 * resolved > repeats > 1 and 2 * len(cells) <= len(rows)) or (named and (text or resolved)):
            merit = (resolved, words.means(heading, words.NAME), text, named, len(cells))
            best = max(best or (merit, column), (merit, column), key=lambda entry: entry[0])
        elif text and lone_series and 1 < len(cells) <= len(rows) // 2 and column in frame.columns:
            doubtful = column
    if best is None and doubtful is not None:
        place = grid.address(frame.header or 0, doubtful)
        raise KappaError(f'the text under {place} may or may not name funds; head it "Fund" or "Note" to say which')
    return None if best is None else int(best[1])


def _value_column(grid: Grid, frame: Frame, fund_column: int, prices: bool, notices: list[str]) -> int:
    headings = {
        int(column): frame.name(grid, column)
        for column in frame.columns
        if column != fund_column and (grid.kinds[frame.rows, column] < MISSING).any()
    }
    if len(headings) == 1:
        return next(iter(headings))
    wanted = words.PRICE if prices else words.RETURN
    fitting = [
        column
        for column, heading in headings.items()
        if words.means(heading, wanted) and not words.means(heading, words.CUMULATIVE)
    ]
    if len(fitting) != 1:
        listed = ", ".join(f'"{heading}"' for heading in headings.values()) or "none"
        raise KappaError(
            "a table of fund, date and return needs one column of numbers, "
            f'or one headed "{"NAV" if prices else "Return"}"; '
            f"it has {listed}"
        )
    notices.append(f'The values were taken from the column "{headings[fitting[0]]}".')
    return fitting[0]
