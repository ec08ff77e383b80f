"""Reads a range with one fund per column, by the rules that files follow."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, KappaError
from ..core.undefined import Undefined
from ..grid.cells import Grid
from ..grid.layout import Frame, find_frame, fund_columns, in_time_order
from ..grid.numbers import unreadable
from ..grid.placeholders import find_placeholders
from ..grid.timeline import find_timeline
from .errors import VALUE, CellError, Refusal, refuse, undefined_error
from .ranges import cell_fault


class Funds(NamedTuple):
    names: list[str]
    columns: list[int]  # in the range
    returns: Floats  # all NaN for a fund that has a fault
    faults: dict[int, CellError]
    benchmark: "Floats | None"
    others: list[int]  # the range's empty columns, remarks and totals


def read_funds(grid: Grid, benchmark: "Floats | None") -> Funds:
    if grid.cells.size == 1 and isinstance(grid.cells[0, 0], CellError):
        raise Refusal(cell_fault(grid.cells[0, 0], 0, "panel"))
    try:
        line = find_timeline(grid)
        _refuse_funds_in_rows(grid, dated=line is not None and not line.counted)
        frame = find_frame(grid, line, [])
        rows = frame.rows if line is None else in_time_order(grid, line, frame.rows, None, [])[0]
    except KappaError as error:
        raise refuse(VALUE, f"{error} (counting from the range's first cell as A1)") from None
    columns = fund_columns(grid, frame, [])
    if not (rows.size and columns):
        raise Refusal(undefined_error(Undefined.NO_RETURNS))
    names = [frame.name(grid, column) or f"Fund {place + 1}" for place, column in enumerate(columns)]
    body = np.ix_(rows, np.array(columns))
    returns = grid.values[body]
    faulty, placeholders = unreadable(grid.kinds[body]), find_placeholders(returns)
    faults = {}
    for fund in np.flatnonzero((faulty | placeholders).any(axis=0)).tolist():
        row = rows[(faulty if faulty[:, fund].any() else placeholders)[:, fund].argmax()]
        cell, where = grid.cells[row, columns[fund]], f"row {row + 1} of the range"
        if faulty[:, fund].any():
            faults[fund] = cell_fault(cell, grid.kinds[row, columns[fund]], where)
        else:
            faults[fund] = CellError(VALUE, f"{cell} in {where} looks like a code for a missing return; clear it")
        returns[:, fund] = np.nan
    reference = None if benchmark is None else _by_row(benchmark, grid, frame)[rows]
    return Funds(names, columns, returns, faults, reference, np.setdiff1d(frame.columns, columns).tolist())


def _refuse_funds_in_rows(grid: Grid, dated: bool) -> None:
    across = None if dated else find_timeline(grid.transposed(), first_columns=3)
    if across is not None and not across.counted and (across.written or grid.textual[1:, 0].any()):
        raise refuse(VALUE, "the dates run across; the panel needs one fund per column, so wrap it in TRANSPOSE")


def _by_row(benchmark: Floats, grid: Grid, frame: Frame) -> Floats:
    """The benchmark beside the rows of the range. It may leave out the rows above the data."""
    values, height = benchmark.ravel(), len(grid.cells)
    top = 0 if frame.header is None else frame.header + 1
    if 1 not in benchmark.shape or len(values) not in (height, height - top):
        raise refuse(VALUE, "benchmark must be one column of the same length as the panel; a fixed rate is tau")
    if top and len(values) == height and not np.isnan(values[:top]).all():
        raise refuse(VALUE, "benchmark has a number beside the panel's header, so their periods do not line up")
    return np.concatenate([np.full(height - len(values), np.nan), values])
