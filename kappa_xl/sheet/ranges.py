"""Reads a range as one sample, by the cell rules."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from ..core.arguments import Floats, Mask
from ..grid.cells import Grid, as_objects, read_grid
from ..grid.numbers import EITHER, MISSING, is_wording, unreadable
from .errors import NUM, VALUE, CellError, Refusal, refuse

Rows: TypeAlias = Sequence[Sequence[Any]]

MAX_RANGE_CELLS = 50_000_000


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


def read_sample(rows: Rows, name: str) -> Floats:
    """The range's values in its own shape, with NaN for each cell that is skipped."""
    flat = list(chain.from_iterable(rows))
    if flat and set(map(type, flat)) <= {float, type(None)} and len(set(map(len, rows))) == 1:
        values = np.array(flat, float).reshape(len(rows), -1)
    else:
        grid = as_grid(rows)
        faults = np.argwhere(unreadable(grid.kinds) & ~headings(grid))
        if len(faults):
            # An error cell comes first, so that it is the one passed on.
            row, column = min(faults, key=lambda place: not isinstance(grid.cells[tuple(place)], CellError))
            where = f"{name} (row {row + 1}, column {column + 1})"
            raise Refusal(cell_fault(grid.cells[row, column], grid.kinds[row, column], where))
        values = grid.values
    if np.fmax.reduce(values, axis=None) >= 1800:
        _refuse_date_labels(values, name)
    return values


def headings(grid: Grid) -> Mask:
    """Text that comes before all numbers: in the rows above them, or in the columns to their left."""
    numeric, found = grid.numeric, np.zeros(grid.cells.shape, bool)
    if not numeric.any():
        found[:] = True
    else:
        found[: numeric.any(axis=1).argmax()] = found[:, : numeric.any(axis=0).argmax()] = True
    found &= grid.textual
    found[found] = [is_wording(cell) for cell in grid.cells[found]]
    return found


def _refuse_date_labels(values: Floats, name: str) -> None:
    """Returns selected together with their years or dates would give a huge and plausible ratio."""
    used = ~np.isnan(values)
    values = values[used.any(axis=1)][:, used.any(axis=0)]
    for edge, rest in ((values[:, 0], values[:, 1:]), (values[0], values[1:])):
        labels = edge[~np.isnan(edge)]
        whole = labels.size and rest.size > 1 and (labels == np.rint(labels)).all() and labels.min() >= 1800
        if whole and np.fmax.reduce(np.abs(rest), axis=None) < 180:
            raise refuse(VALUE, f"{name} includes years or dates, such as {labels[0]:.0f}; select the returns only")


def aligned_benchmark(benchmark: Floats, returns: Floats) -> Floats:
    """The benchmark cell for cell with the returns. A row may stand against a column."""
    vectors = 1 in benchmark.shape and 1 in returns.shape
    if benchmark.shape != returns.shape and not (vectors and benchmark.size == returns.size):
        raise refuse(
            VALUE, "benchmark must be a range of the same length and shape as the returns; a fixed rate is tau"
        )
    return benchmark.ravel()
