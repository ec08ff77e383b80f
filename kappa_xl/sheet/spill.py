"""Runs a core function over broadcast arguments, with each error in its own cell."""

import math
from typing import Any

import numpy as np

from ..core.arguments import Indices, KappaError
from ..core.measures.undefined import SMALLEST
from ..grid.cells import Objects
from .arguments import Spread
from .errors import NA, NUM, CellError, refuse
from .spec import Function

MAX_SPILL_CELLS = 1_000_000
MAX_SPILL_WORK = 2_000_000_000  # cases times periods times draws


def evaluate(function: Function, arguments: list[Any]) -> Any:
    """A cell, or rows. A function with several outputs gives one row per case, in reading order."""
    spreads = {place: each.cells for place, each in enumerate(arguments) if isinstance(each, Spread)}
    if not spreads:
        result = function.run(*arguments)
        row = _checked(function, list(result) if function.outputs else [result], arguments)
        return row[0] if len(row) == 1 or all(isinstance(cell, CellError) for cell in row) else [row]
    height, width = (max(cells.shape[axis] for cells in spreads.values()) for axis in (0, 1))
    columns = len(function.outputs) or 1
    check_spill(height * width * columns)
    periods = arguments[0].size if isinstance(arguments[0], np.ndarray) else 0
    if height * width * periods * function.draws > MAX_SPILL_WORK:
        raise refuse(NUM, f"the cells of a result times the periods and draws may be at most {MAX_SPILL_WORK:,}")
    flat = {place: _stretched(cells, height, width).ravel() for place, cells in spreads.items()}
    results = np.empty((height * width, columns), object)
    sound = np.ones(height * width, bool)
    for cells in reversed(flat.values()):
        faulty = np.array([isinstance(cell, CellError) for cell in cells])
        results[faulty] = cells[faulty, None]
        sound &= ~faulty
    _fill(results, np.flatnonzero(sound), function, arguments, flat)
    return (results if function.outputs else results.reshape(height, width)).tolist()


def check_spill(cells: int) -> None:
    if cells > MAX_SPILL_CELLS:
        raise refuse(NUM, f"the result would fill {cells:,} cells; the limit is {MAX_SPILL_CELLS:,}")


def _stretched(cells: Objects, height: int, width: int) -> Objects:
    """As Excel does it: a single row or column repeats, and anything else too short is padded with #N/A."""
    result = np.full((height, width), CellError(NA, "the arrays given have different sizes"), object)
    rows, columns = (None if size == 1 else size for size in cells.shape)
    result[:rows, :columns] = cells
    return result


def _fill(results: Objects, cases: Indices, function: Function, arguments: list[Any], flat: dict[int, Objects]) -> None:
    """Runs the cases together, and halves any batch that the core refuses until the culprits stand alone."""

    def arguments_of(chosen: Any) -> list[Any]:
        return [flat[place][chosen] if place in flat else each for place, each in enumerate(arguments)]

    if not cases.size:
        return
    try:
        batch = [np.array(each.tolist()) if place in flat else each for place, each in enumerate(arguments_of(cases))]
        outcome = function.run(*batch)
    except KappaError as error:
        if len(cases) == 1:
            results[cases] = CellError(NUM, str(error))
        else:
            for half in np.array_split(cases, 2):
                _fill(results, half, function, arguments, flat)
        return
    outputs = outcome if function.outputs else [outcome]
    for case, row in zip(cases, zip(*(each.tolist() for each in outputs), strict=True), strict=True):
        usable = not any(_suspect(function, value) for value in row)
        results[case] = row if usable else _checked(function, list(row), arguments_of(case))


def _suspect(function: Function, value: Any) -> bool:
    if isinstance(value, str):
        return not value
    return not math.isfinite(value) or (function.underflows and value < SMALLEST)


def _checked(function: Function, row: list[Any], arguments: list[Any]) -> list[Any]:
    assert function.explain is not None
    return [(function.explain(value, *arguments) or value) if _suspect(function, value) else value for value in row]
