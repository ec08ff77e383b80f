"""The worksheet functions that take a panel of funds."""

import math
from typing import Any

from ..compare.notes import threshold_warnings
from ..compare.rank_ranges import excess_of, ranges_on
from ..compare.ranking import rank_funds
from ..compare.terms import apply_terms
from ..core.measures.catalogue import chosen_measures
from ..grid.cells import Grid
from ..grid.columns.roles import guess_about
from ..request.request import Request
from ..request.weights import panel_weights
from .errors import NUM, CellError, Refusal
from .panels import read_panel, read_without_notes
from .ranked_cells import RankedCells
from .reasons import no_interval
from .spill import check_spill


def table(request: Request, panel: Grid, measures: list[str] | None) -> list[list[Any]]:
    chosen, by = chosen_measures(measures)
    given = read_panel(panel, request)
    funds = given.panel.funds
    check_spill((len(funds.names) + 1) * (len(chosen) + 4))
    ranking = rank_funds(funds, chosen, by, request.terms)
    request.messages.extend(ranking.messages)
    cells = RankedCells(ranking, given.faults, request)
    rows: list[list[Any]] = [["fund", "periods", "rank", *ranking.values, "note"]]
    for fund in ranking.order.tolist():
        values = (cells.value(measure, fund) for measure in ranking.values)
        rows.append([funds.names[fund], cells.periods(fund), cells.rank(fund), *values, cells.note(fund)])
    return rows


def rank_ranges(request: Request, panel: Grid, n: float, level: float, seed: float) -> list[list[Any]]:
    """One row for each column of the range except the dates, so that the rows line up with the funds."""
    given, door = read_without_notes(panel, request), request.door
    basis = apply_terms(given.panel.funds, request.terms)
    request.messages.extend([*basis.messages, *threshold_warnings(basis, request.terms.threshold)])
    faults = {fund: CellError(NUM, door.words(*reasons)) for fund, reasons in basis.left_out.items()} | given.faults
    ranges = ranges_on(basis, n, level, seed).T.tolist()

    def row_of(column: int) -> list[Any]:
        if (fund := given.panel.places[column]) is None:
            guessed = guess_about(given.panel.columns[column])
            return [CellError(NUM, door.words(guessed)) if guessed else ""] * 4
        return (
            [faults.get(fund) or no_interval(excess_of(basis, fund))] * 4
            if math.isnan(ranges[fund][0])
            else ranges[fund]
        )

    return [[""] * 4 if column is None else row_of(column) for column in given.column_numbers()]


def weights(request: Request, panel: Grid, n: float, lower: Any, upper: Any) -> list[list[Any]]:
    """A fault in one fund spoils all the weights."""
    given = read_without_notes(panel, request)
    for fault in given.faults.values():
        raise Refusal(fault)
    found = panel_weights(given.panel, request, n, lower, upper, can_warn=False)
    return [[given.panel.name_of(column), weight] for column, weight in enumerate(found.tolist())]
