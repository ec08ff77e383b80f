"""`KAPPA_REVIEW`."""

import math
from typing import Any

from ..compare.period import read_periods
from ..compare.review.lines import Line, LineKind, Lines
from ..compare.review.records import WHOLE_FIELDS
from ..compare.review.review import review_funds
from ..compare.review.standings import Standings
from ..compare.shown import OFF_THE_SCALE
from ..core.measures.catalogue import DEFAULT_SORT, measure_named
from ..grid.cells import Grid
from ..messages import Door
from ..request.request import Request
from .errors import DIV0, NA, NUM, CellError, undefined_error
from .notes import TableNotes
from .panels import filled_cells, read_panel
from .ranges import Rows
from .spill import check_spill

_PER_PERIOD = len(WHOLE_FIELDS) + 2  # with the value and the firmness


def review(request: Request, panel: Grid, measure: object, periods: Rows | None) -> list[list[Any]]:
    """The group and the fund, then each period's value, standing and firmness, and a note."""
    by, chosen = measure_named(str(measure or DEFAULT_SORT)), read_periods(filled_cells(periods, "periods"))
    given, door = read_panel(panel, request), request.door
    funds, faults = given.panel.funds, given.faults
    result = review_funds(funds, [by], by, chosen, request.terms)
    request.messages.extend(result.messages)
    lines = Lines(result)
    check_spill(len(lines.all) * (len(chosen) * _PER_PERIOD + 3))

    columns = {"group": [line.group for line in lines.all], "fund": [line.name for line in lines.all]}
    for standings in result.standings:
        columns |= _of_period(lines, standings, faults, door)
    notes, columns["note"] = TableNotes(door, request.messages, funds.names), []
    for line, own in zip(lines.all, lines.notes(door), strict=True):
        kinds = {kind for each in result.standings if line.place is not None for kind in each.notes[line.place].kinds}
        own = f"unranked: {faults[line.place].reason}" if line.place in faults else own
        columns["note"].append("" if line.kind is LineKind.GROUP else notes.beside(line.name, own, kinds))
    columns["note"] = lines.marking_held(columns["note"])
    rows = zip(lines.all, zip(*columns.values(), strict=True), strict=True)
    return [list(columns), *(list(row) for line, row in rows if line.kind is not LineKind.GROUP)]


def _of_period(lines: Lines, standings: Standings, faults: dict[int, CellError], door: Door) -> dict[str, list[Any]]:
    by, period = lines.review.by, standings.period
    scores = zip(lines.all, lines.scores(standings, by).tolist(), strict=True)
    columns: dict[str, list[Any]] = {
        f"{period} {by.name}": [
            score if math.isfinite(score) else _why_none(line, score, standings, faults, door) for line, score in scores
        ]
    }
    for name in WHOLE_FIELDS:
        figures = lines.of_funds(getattr(standings, name)).tolist()
        columns[f"{period} {name}"] = ["" if math.isnan(figure) else figure for figure in figures]
    firm = lines.of_funds(standings.firm).tolist()
    columns[f"{period} firm"] = ["" if math.isnan(each) else "yes" if each else "no" for each in firm]
    return columns


def _why_none(line: Line, score: float, standings: Standings, faults: dict[int, CellError], door: Door) -> CellError:
    ranking = standings.ranking
    if line.place is None:
        return _why_no_median(score)
    if line.place in faults:
        return faults[line.place]
    if ranking is None or line.place in ranking.basis.outside:
        return CellError(NA, door.note(standings.notes[line.place]))
    return undefined_error(ranking.causes[line.place][ranking.by.name])


def _why_no_median(score: float) -> CellError:
    if math.isnan(score):
        return CellError(NA, "no fund of the group has a rank and a value for the period")
    return CellError(DIV0 if score > 0 else NUM, f"the median falls on a fund without a value: {OFF_THE_SCALE[score]}")
