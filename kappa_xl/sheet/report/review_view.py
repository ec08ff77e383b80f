"""The Review sheet's table."""

from collections.abc import Sequence
from typing import Any

from ...compare.review.lines import STANDING_TITLES, LineKind, Lines
from ...compare.review.review import Review, review_funds
from ...compare.review.standings import Standings
from ...messages import Door, Kind, Level, Messages, warning
from .call import LARGER_WORKBOOK, ReportCall
from .view import MORE_AT_THE_RIGHT, SUMMARY_LENGTH, Column, View, figures, fitted, summary_of, warnings_first

PER_PERIOD = 1 + len(STANDING_TITLES)
_OTHER_COLUMNS = 4  # the fund, its note, the kind of line, and the notes on the data
_LEAST_FOR_WARNINGS = 50  # characters, however long a benchmark's name is
_CUT = "cut short"
_CAVEATS = (Kind.NEGATIVE_RATIO, Kind.PLACE, Kind.PART_PERIOD)  # notices that change how the printed figures are read


def view(call: ReportCall) -> View:
    """The fund; for each period its value and standing; a note; and the kind of each line."""
    typed, messages = call.periods(), Messages()
    room = len(typed) if call.size is None else max(1, (call.size[1] - _OTHER_COLUMNS) // PER_PERIOD)
    if left_over := list(filter(None, typed[room:])):
        messages.append(warning(Kind.ROOM, f"there is no room for {', '.join(left_over)}", LARGER_WORKBOOK))
    periods = [*typed, *[""] * room][:room]
    lines = Lines(requested(call, periods))
    if len(lines.all) > call.room:
        cut_off = f"only {call.room:,} of the {len(lines.all):,} lines fit here"
        messages.append(warning(Kind.ROOM, cut_off, LARGER_WORKBOOK))
    return review_view(lines, periods, [*messages, *call.messages], call.door)


def requested(call: ReportCall, periods: list[str]) -> Review:
    """The fact sheet shows the same review, so it is worked out once."""
    by, different = call.sort_measure(), list(dict.fromkeys(filter(None, periods)))
    funds, terms = call.funds(), call.terms()._replace(period=None)
    key = (call.options(), repr(funds.openings), terms, by.name, *different)
    return call.memory.recall(key, lambda: review_funds(funds, [by], by, different, terms, labelled=True))


def review_view(
    lines: Lines, periods: list[str], messages: Messages, door: Door, more: str = MORE_AT_THE_RIGHT
) -> View:
    """A period of "" leaves its columns empty. The first note sums up the others."""
    review = lines.review
    by_period = {standings.period: standings for standings in review.standings}
    columns = [Column("Fund", [fitted(str(line.name)) for line in lines.all])]
    for period in periods:
        columns += _of_period(lines, by_period[period]) if period else [Column("", [])] * PER_PERIOD
    columns.append(Column("Note", list(map(fitted, lines.notes(door)))))
    columns.append(Column("Kind", [line.kind.value for line in lines.all]))
    said = warnings_first([*review.headline, *messages, *review.details])
    return View(columns, [_status_line(review, messages, door, more), *door.sentences(said)])


def _status_line(review: Review, messages: Messages, door: Door, more: str) -> str:
    """Warnings come first, but leave room for the terms and the date, which the page shows nowhere else."""
    said = [*review.warnings, *(each for each in messages if each.level is Level.WARNING)]
    warnings = door.sentences(said)
    caveats = [each for each in review.details if each.kind in _CAVEATS]
    others = door.sentences([*caveats, *(each for each in messages if each.level < Level.WARNING)])
    terms, measured_on = door.sentences(filter(None, [review.ranked_by])), door.sentence(review.measured_on)
    room = SUMMARY_LENGTH - len(f" {measured_on} … ({more})")
    ranked_by = summary_of(terms, _CUT, room - _LEAST_FOR_WARNINGS * bool(warnings))
    warned = summary_of(warnings, _CUT, room - len(ranked_by) - 1) if warnings else ""
    return summary_of([warned, ranked_by, measured_on, *others, f"({more})"], more)


def _of_period(lines: Lines, standings: Standings) -> list[Column]:
    by = lines.review.by
    values = zip(lines.all, figures(lines.shown(standings, by)), strict=True)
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
