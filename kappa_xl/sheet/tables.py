"""The worksheet functions whose result is a table of its own shape."""

import math
from typing import Any

import numpy as np

from ..core.arguments import Floats
from ..core.catalogue import chosen_measures
from ..core.crossover import kappa_crossover
from ..core.panel import as_panel
from ..core.rank_interval import kappa_rank_interval
from ..core.ranking import rank_correlation
from ..core.table import rank_funds
from ..core.undefined import Undefined
from ..grid.cells import Grid
from ..grid.numbers import is_wording, unreadable
from .errors import DIV0, NA, NUM, CellError, Refusal, refuse, undefined_error
from .panels import read_panel
from .ranges import cell_fault
from .reasons import no_interval
from .spill import check_spill


def table(panel: Grid, measures: list[str] | None, tau: float, benchmark: "Floats | None") -> list[list[Any]]:
    chosen, by = chosen_measures(measures)
    funds, faults, unranked, reference, _ = read_panel(panel, benchmark)
    check_spill((len(funds.names) + 1) * (len(chosen) + 4))
    ranking = rank_funds(funds.returns, chosen, by, tau, reference, unranked)
    rows: list[list[Any]] = [["fund", "periods", "rank", *ranking.values, "note"]]
    for fund in ranking.order.tolist():
        name = funds.names[fund]
        if fault := faults.get(fund):
            rows.append([name, "", "", *[fault] * len(chosen), f"unranked: {fault.reason}"])
            continue
        causes, rank = ranking.causes.get(fund, {}), float(ranking.rank[fund])
        values = [
            undefined_error(causes[key]) if key in causes else float(column[fund])
            for key, column in ranking.values.items()
        ]
        rows.append(
            [name, float(ranking.periods[fund]), "" if math.isnan(rank) else rank, *values, ranking.notes[fund]]
        )
    return rows


def rank_ranges(panel: Grid, n: float, tau: float, level: float, seed: float, benchmark: Any) -> list[list[Any]]:
    """One row for each column of the range except the dates, so that the rows line up with the funds."""
    funds, faults, unranked, reference, slots = read_panel(panel, benchmark)
    faults = {fund: CellError(NUM, reason) for fund, reason in unranked.items()} | faults
    funds.returns[:, list(unranked)] = np.nan
    ranges = np.array(kappa_rank_interval(funds.returns, n, tau, level, seed, reference)).T  # type: ignore[arg-type]
    rows = [
        [faults.get(fund) or no_interval(excess)] * 4 if np.isnan(ranges[fund, 0]) else ranges[fund].tolist()
        for fund, excess in enumerate(as_panel(funds.returns, reference).histories(tau))
    ]
    return [[""] * 4 if fund is None else rows[fund] for fund in slots]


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
