"""The Review sheet's table."""

from collections.abc import Sequence
from typing import Any

from ...compare.review.lines import LineKind, Lines
from ...compare.review.review import Review, review_funds
from ...compare.review.standings import Standings
from .call import LARGER_WORKBOOK, ReportCall
from .view import MORE_AT_THE_RIGHT, SUMMARY_LENGTH, Column, View, figures, fitted, summary_of, warnings_first

STANDING_TITLES = ("Rank", "of", "Quartile", "Change")
PER_PERIOD = 1 + len(STANDING_TITLES)
_OTHER_COLUMNS = 4  # the fund, its note, the kind of line, and the notes on the data
_LEAST_FOR_WARNINGS = 50  # characters, however long a benchmark's name is
_CUT = "cut short"


def view(request: ReportCall) -> View:
    """The fund; for each period its value and standing; a note; and the kind of each line."""
    typed, notices = request.periods(), list[str]()
    room = len(typed) if request.size is None else max(1, (request.size[1] - _OTHER_COLUMNS) // PER_PERIOD)
    if left_over := list(filter(None, typed[room:])):
        notices.append(f"Warning: there is no room for {', '.join(left_over)}. {LARGER_WORKBOOK}")
    periods = [*typed, *[""] * room][:room]
    lines = Lines(requested(request, periods))
    if len(lines.all) > request.room:
        notices.append(f"Warning: only {request.room:,} of the {len(lines.all):,} lines fit here. {LARGER_WORKBOOK}")
    return review_view(lines, periods, [*notices, *request.notices])


def requested(request: ReportCall, periods: list[str]) -> Review:
    """The fact sheet shows the same review, so it is worked out once."""
    by, different = request.sort_measure(), list(dict.fromkeys(filter(None, periods)))
    funds, terms = request.funds(), request.terms()._replace(period=None)
    key = (request.options(), repr(funds.openings), terms, by.name, *different)
    return request.memory.recall(key, lambda: review_funds(funds, [by], by, different, terms, labelled=True))


def review_view(lines: Lines, periods: list[str], notices: list[str], more: str = MORE_AT_THE_RIGHT) -> View:
    """A period of "" leaves its columns empty. The first note sums up the others."""
    review = lines.review
    by_period = {standings.period: standings for standings in review.standings}
    columns = [Column("Fund", [fitted(str(line.name)) for line in lines.all])]
    for period in periods:
        columns += _of_period(lines, by_period[period]) if period else [Column("", [])] * PER_PERIOD
    columns.append(Column("Note", list(map(fitted, lines.notes()))))
    columns.append(Column("Kind", [line.kind.value for line in lines.all]))
    notes = warnings_first("", [*review.headline, *notices, *review.details])
    return View(columns, [_status_line(review, notes, more), *notes])


def _status_line(review: Review, notes: list[str], more: str) -> str:
    """Warnings come first, but leave room for the terms and the date, which the page shows nowhere else."""
    warnings = [note for note in notes if note.startswith("Warning")]
    room = SUMMARY_LENGTH - len(f" {review.measured_on} … ({more})")
    ranked_by = summary_of([review.ranked_by], _CUT, room - _LEAST_FOR_WARNINGS * bool(warnings))
    warned = summary_of(warnings, _CUT, room - len(ranked_by) - 1) if warnings else ""
    others = [note for note in notes if note not in (*warnings, *review.notices)]
    return summary_of([warned, ranked_by, review.measured_on, *others, f"({more})"], more)


def _of_period(lines: Lines, standings: Standings) -> list[Column]:
    by = lines.review.by
    values = zip(lines.all, figures(lines.values(standings, by.name)), strict=True)
    rank, of, change = (
        figures(lines.of_funds(each), "") for each in (standings.rank, standings.ranked_among, standings.change)
    )
    standing: list[Sequence[Any]] = [rank, of, lines.quartiles(standings), change]
    return [
        Column(
            f"{standings.period} {by.label}", ["" if line.kind is LineKind.GROUP else value for line, value in values]
        ),
        *map(Column, STANDING_TITLES, standing),
    ]
