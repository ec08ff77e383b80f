"""Rank correlations and crossovers, whose results are tables of their own shape."""

import math
from typing import Any

import numpy as np

from ..core.arguments import Floats
from ..core.measures.undefined import Undefined
from ..core.ranks import rank_correlation
from ..core.uncertainty.crossover import kappa_crossover
from ..grid.cells import Grid
from ..grid.numbers import is_wording, unreadable
from .errors import DIV0, NA, CellError, Refusal, refuse, undefined_error
from .ranges import cell_fault
from .spill import check_spill


def correlations(grid: Grid) -> list[list[Any]]:
    """A header row and columns of names are passed over. An error cell spoils its own column only."""
    faulty = unreadable(grid.kinds) & ~grid.headings()
    numeric = grid.numeric.any(axis=0)
    body = grid.textual[grid.numeric.any(axis=1)]
    wordy = [all(map(is_wording, grid.cells[grid.textual[:, column], column])) for column in range(grid.cells.shape[1])]
    columns = np.flatnonzero(numeric | ~(body.any(axis=0) & np.array(wordy)))
    if not numeric.any() and not faulty.any():
        raise refuse(DIV0, "there are no numbers")
    check_spill(len(columns) ** 2)
    faults: list[CellError | None] = []
    for column in columns:
        row = faulty[:, column].argmax()
        where = f"row {row + 1}, column {column + 1} of the table"
        faults.append(
            cell_fault(grid.cells[row, column], grid.kinds[row, column], where) if faulty[row, column] else None
        )
    flat = CellError(DIV0, "two columns need at least two rows in common, and must vary")
    return [
        [faults[left] or faults[right] or (flat if math.isnan(value) else value) for right, value in enumerate(row)]
        for left, row in enumerate(rank_correlation(grid.values[:, columns]).tolist())
    ]


def crossovers(returns_a: Floats, returns_b: Floats, n: float) -> list[list[float]]:
    if np.isnan(returns_a).all() or np.isnan(returns_b).all():
        raise Refusal(undefined_error(Undefined.NO_RETURNS))
    thresholds = kappa_crossover(returns_a, returns_b, n)
    if not thresholds.size:
        raise refuse(NA, "the two funds never swap places")
    return thresholds[:, None].tolist()
