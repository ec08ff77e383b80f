"""The worksheet functions that take a panel of funds."""

import math
from typing import Any

from ..compare.notes import threshold_warnings
from ..compare.rank_ranges import excess_of, ranges_on
from ..compare.ranking import Ranking, rank_funds
from ..compare.terms import apply_terms
from ..core.measures.catalogue import chosen_measures
from ..grid.cells import Grid
from ..grid.columns.roles import guess_about
from ..messages import Door, Kind
from ..request.request import Request
from ..request.weights import panel_weights
from .errors import NA, NUM, BadInput, CellError, Refusal, undefined_error
from .notes import TableNotes
from .panels import RangePanel, read_panel
from .reasons import no_interval
from .spill import check_spill


def table(request: Request, panel: Grid, measures: list[str] | None) -> list[list[Any]]:
    chosen, by = chosen_measures(measures)
    given = read_panel(panel, request)
    funds, faults = given.panel.funds, given.faults
    check_spill((len(funds.names) + 1) * (len(chosen) + 4))
    ranking, door = rank_funds(funds, chosen, by, request.terms), request.door
    request.messages.extend(ranking.messages)
    notes = TableNotes(door, request.messages, funds.names)
    dates = ranking.basis.dates if ranking.basis.chosen and not door.has_short_notes else ""
    rows: list[list[Any]] = [["fund", "periods", "rank", *ranking.values, "note"]]
    for fund in ranking.order.tolist():
        name, rank, own = funds.names[fund], float(ranking.rank[fund]), ranking.notes[fund]
        if fault := faults.get(fund):
            rows.append([name, "", "", *[fault] * len(chosen), f"unranked: {fault.reason}"])
        else:
            note = "; ".join(filter(None, [notes.beside(name, door.note(own), own.kinds), dates]))
            figures = [float(ranking.periods[fund]), "" if math.isnan(rank) else rank, *_values(ranking, fund, door)]
            rows.append([name, *figures, note])
    return rows


def _values(ranking: Ranking, fund: int, door: Door) -> list[float | CellError]:
    if reason := ranking.basis.outside.get(fund):
        return [CellError(NA, door.words(reason))] * len(ranking.values)
    causes = ranking.causes.get(fund, {})
    return [
        undefined_error(causes[name]) if name in causes else float(each[fund]) for name, each in ranking.values.items()
    ]


def rank_ranges(request: Request, panel: Grid, n: float, level: float, seed: float) -> list[list[Any]]:
    """One row for each column of the range except the dates, so that the rows line up with the funds."""
    given, door = _without_notes(panel, request), request.door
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
    given = _without_notes(panel, request)
    for fault in given.faults.values():
        raise Refusal(fault)
    found = panel_weights(given.panel, request, n, lower, upper, can_warn=False)
    return [[given.panel.name_of(column), weight] for column, weight in enumerate(found.tolist())]


def _without_notes(grid: Grid, request: Request) -> RangePanel:
    """For a result that has no room for a warning, a benchmark that is listed but not there is an error."""
    given = read_panel(grid, request)
    for message in request.messages:
        if message.kind is Kind.LOST_ROLE:
            raise BadInput.of([message])
    return given
