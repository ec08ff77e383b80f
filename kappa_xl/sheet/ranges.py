"""Reads a range as one sample, by the cell rules."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from ..core.arguments import Floats, Indices
from ..grid.cells import Grid, as_objects, read_grid
from ..grid.intruders import Intruder, find_intruder
from ..grid.numbers import EITHER, MISSING, TEXT, is_wording, read_number, unreadable
from ..grid.units.placeholders import find_placeholders, may_hold_placeholders
from .errors import NUM, VALUE, CellError, Refusal, refuse

Rows: TypeAlias = Sequence[Sequence[Any]]

MAX_RANGE_CELLS = 50_000_000
_REMEMBERED, _MOST_REMEMBERED = 1024, 3000  # ranges, and the cells of one


def as_rows(argument: Any) -> Rows:
    """A lone value is one cell, and a flat sequence is one row, as Excel passes {1,2,3}."""
    if isinstance(argument, np.ndarray):
        argument = argument.tolist()
    if not isinstance(argument, (list, tuple)):
        return [[argument]]
    if set(map(type, argument)) <= {list, tuple}:
        rows = argument or [[None]]
    elif any(isinstance(row, (list, tuple, np.ndarray)) for row in argument):
        rows = [as_rows(row)[0] for row in argument]
    else:
        rows = [argument]
    _check_size(len(rows) * len(rows[0]))
    return rows


def is_block(rows: Rows) -> bool:
    """More than one row or column, so it may have dates beside its returns."""
    return len(rows) > 1 and len(rows[0]) > 1


def as_grid(rows: Rows) -> Grid:
    """As in AVERAGE, a boolean counts as a blank."""
    _check_size(len(rows) * max(map(len, rows)))
    grid = read_grid(as_objects(rows if any(rows) else [[None]]))
    for row, column in np.argwhere(grid.textual):
        cell = grid.cells[row, column]
        if isinstance(cell, (bool, np.bool_)):
            grid.cells[row, column], grid.kinds[row, column] = "", MISSING
        elif isinstance(cell, (list, tuple, dict, set, np.ndarray)):
            raise refuse(VALUE, "a cell cannot hold an array")
    return grid


def _check_size(cells: int) -> None:
    if cells > MAX_RANGE_CELLS:
        raise refuse(NUM, f"a range may have at most {MAX_RANGE_CELLS:,} cells")


def cell_fault(cell: object, kind: int, where: str) -> CellError:
    """The error for a cell that should have held a number."""
    if isinstance(cell, CellError):
        return CellError(cell.code, cell.reason or f"{where} holds the error {cell.code}")
    if kind & EITHER:
        return CellError(VALUE, f'"{cell}" in {where} could have a decimal comma or a thousands comma; retype it')
    return CellError(VALUE, f'"{str(cell)[:60]}" in {where} is not a number')


def placeholder_fault(cell: object, where: str) -> CellError:
    return CellError(VALUE, f"{cell} in {where} looks like a code for a missing return; clear it")


def intruder_fault(quoted: str, intruder: Intruder) -> CellError:
    return CellError(VALUE, f"{quoted} is {intruder.what}; select the returns only")


def read_sample(rows: Rows, name: str) -> Floats:
    """The range's values in its own shape, with NaN for each cell that is skipped."""
    values, grid = _plain_line(rows), None
    if values is None:
        grid = as_grid(rows)
        _refuse_text(grid, name)
        values = grid.values
    if values.shape[1] > 1:
        _keep_periods_only(values, grid, name)
    find_fault = _fault_among if values.size > _MOST_REMEMBERED else _remembered_fault
    if fault := find_fault(values.tobytes(), values.shape[1], name):
        raise Refusal(fault)
    return values


def _plain_line(rows: Rows) -> "Floats | None":
    """A quick way for the usual range: one row or column of numbers and blanks, perhaps after a heading."""
    try:
        cells = list(rows[0]) if len(rows) == 1 else [cell for (cell,) in rows]
    except ValueError:
        return None
    if cells and isinstance(cells[0], str) and is_heading(cells[0]):
        cells[0] = math.nan
    if (kinds := set(map(type, cells))) != {float}:
        if not cells or not kinds <= {float, str, type(None)}:
            return None
        cells = [math.nan if cell is None or cell == "" else cell for cell in cells]
        if str in map(type, cells):
            return None
    return np.array(cells, float).reshape(len(rows), -1)


@lru_cache(maxsize=_REMEMBERED)
def is_heading(text: str) -> bool:
    return read_number(text)[1] == TEXT and is_wording(text)


def _fault_among(packed: bytes, width: int, name: str) -> CellError | None:
    """A number that is certainly no return."""
    values = np.frombuffer(packed).reshape(-1, width)
    if may_hold_placeholders(values) and (codes := np.flatnonzero(find_placeholders(values.reshape(-1, 1)))).size:
        return placeholder_fault(f"{values.flat[codes[0]]:g}", _place(name, *divmod(int(codes[0]), width)))
    for places in _lines_of(values):
        if (intruder := find_intruder(values.ravel()[places])) and intruder.is_certain:
            return intruder_fault(quote(values, int(places[intruder.place]), name), intruder)
    return None


def _lines_of(values: Floats) -> list[Indices]:
    """The places of all cells, row by row. In a block, ids or totals run along an edge, so one line will show them."""
    places = np.arange(values.size).reshape(values.shape)
    if 1 in values.shape or np.isnan(values).all():
        return [places.ravel()]
    row, column = np.argwhere(~np.isnan(values))[0]
    return [places.ravel(), places[:, column], places[row]]


# A sheet mostly has several formulas on each fund.
_remembered_fault = lru_cache(maxsize=_REMEMBERED)(_fault_among)


def _keep_periods_only(values: Floats, grid: Grid | None, name: str) -> None:
    """Blanks the totals that a header shows, and refuses those that it does not."""
    from ..grid import block  # only here, so that the first call on a column need not wait for it

    if np.fmax.reduce(values, axis=None) >= 1800 and (label := block.date_label(values)):
        raise refuse(VALUE, f"{name} includes years or dates, such as {label:.0f}; select the returns only")
    if grid is not None:
        columns, rows = block.headed_totals(grid), block.headed_totals(grid.transposed())
        values[:, columns] = values[rows] = np.nan
    if edge := block.total_edge(values):
        raise refuse(VALUE, f"the {edge} of {name} is the total of the others, such as a YTD; select the periods only")


def _place(name: str, row: int, column: int) -> str:
    return f"{name} (row {row + 1}, column {column + 1})"


def quote(values: Floats, place: int, name: str) -> str:
    """The number in that place of the range, counting row by row, and where it stands."""
    return f"{values.flat[place]:.10g} in {_place(name, *divmod(place, values.shape[1]))}"


def _refuse_text(grid: Grid, name: str) -> None:
    faults = np.argwhere(unreadable(grid.kinds) & ~grid.headings())
    if len(faults):
        # An error cell comes first, so that it is the one passed on.
        row, column = min(faults, key=lambda place: not isinstance(grid.cells[tuple(place)], CellError))
        raise Refusal(cell_fault(grid.cells[row, column], grid.kinds[row, column], _place(name, row, column)))
