"""`KAPPA_REVIEW`."""

import math
from typing import Any

from ..compare.period import read_periods
from ..compare.review.lines import Line, LineKind, Lines
from ..compare.review.records import WHOLE_FIELDS
from ..compare.review.review import review_funds
from ..compare.review.standings import Standings
from ..compare.terms import Terms
from ..compare.threshold import Threshold
from ..core.arguments import Floats
from ..core.measures.catalogue import DEFAULT_SORT, measure_named
from ..grid.as_of import read_as_of
from ..grid.cells import Grid
from ..grid.fund_list import read_fund_list
from ..messages import NO_SETTINGS, Level, Messages
from .errors import NA, CellError, Refusal, undefined_error
from .panels import read_panel
from .ranges import Rows, cell_fault
from .spill import check_spill

_PER_PERIOD = len(WHOLE_FIELDS) + 2  # with the value and the firmness


def review(
    panel: Grid,
    measure: object,
    periods: Rows | None,
    tau: Threshold,
    benchmark: "Floats | None",
    fund_list: Rows | None,
    as_of: object,
) -> list[list[Any]]:
    """The group and the fund, then each period's value, standing and firmness, and a note."""
    by, chosen = measure_named(str(measure or DEFAULT_SORT)), read_periods(_cells(periods, "periods"))
    entries = read_fund_list(fund_list or ()) if _cells(fund_list, "fund_list") else ()
    messages: Messages = []
    funds, faults, *_ = read_panel(panel, benchmark, entries, messages)
    result = review_funds(funds, [by], by, chosen, Terms(tau, as_of=read_as_of(as_of)))
    lines = Lines(result)
    check_spill(len(lines.all) * (len(chosen) * _PER_PERIOD + 3))

    columns = {"group": [line.group for line in lines.all], "fund": [line.name for line in lines.all]}
    for standings in result.standings:
        columns |= _of_period(lines, standings, faults)
    # A cell has nowhere else to say these.
    warnings = [
        f"Warning: {NO_SETTINGS.words(each)}" for each in (*messages, *result.messages) if each.level is Level.WARNING
    ]
    own_notes = (
        f"unranked: {faults[line.place].reason}" if line.place in faults else note
        for line, note in zip(lines.all, lines.notes(NO_SETTINGS), strict=True)
    )
    columns["note"] = ["; ".join(filter(None, [note, *warnings])) for note in own_notes]
    rows = zip(lines.all, zip(*columns.values(), strict=True), strict=True)
    return [list(columns), *(list(row) for line, row in rows if line.kind is not LineKind.GROUP)]


def _cells(rows: Rows | None, name: str) -> list[Any]:
    cells = [cell for row in rows or () for cell in row if cell is not None and cell != ""]
    for cell in cells:
        if isinstance(cell, CellError):
            raise Refusal(cell_fault(cell, 0, name))
    return cells


def _of_period(lines: Lines, standings: Standings, faults: dict[int, CellError]) -> dict[str, list[Any]]:
    by, period = lines.review.by.name, standings.period
    values = zip(lines.all, lines.values(standings, by).tolist(), strict=True)
    columns: dict[str, list[Any]] = {
        f"{period} {by}": [_why_none(line, standings, faults) if math.isnan(value) else value for line, value in values]
    }
    for name in WHOLE_FIELDS:
        figures = lines.of_funds(getattr(standings, name)).tolist()
        columns[f"{period} {name}"] = ["" if math.isnan(figure) else figure for figure in figures]
    firm = lines.of_funds(standings.firm).tolist()
    columns[f"{period} firm"] = ["" if math.isnan(each) else "yes" if each else "no" for each in firm]
    return columns


def _why_none(line: Line, standings: Standings, faults: dict[int, CellError]) -> CellError:
    ranking = standings.ranking
    if line.place is None:
        return CellError(NA, "no fund of the group has a rank for the period")
    if line.place in faults:
        return faults[line.place]
    if ranking is None or line.place in ranking.basis.outside:
        return CellError(NA, NO_SETTINGS.note(standings.notes[line.place]))
    return undefined_error(ranking.causes[line.place][ranking.by.name])
