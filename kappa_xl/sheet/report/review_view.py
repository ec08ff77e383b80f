"""The Review sheet's table."""

from collections.abc import Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from ...compare.review.attention import needing_attention, of_the_delivery
from ...compare.review.lines import MOVES, STANDING_TITLES, LineKind, Lines, quartile_moves
from ...compare.review.recent import recent_returns
from ...compare.review.review import Review, review_funds, without_changes
from ...compare.review.standings import Standings
from ...core.arguments import KappaError
from ...grid.published import read_published
from ...messages import Door, Kind, Level, Messages, notice, warning
from ...request.own_columns import Texts
from .call import LARGER_WORKBOOK, OWN_COLUMNS, ReportCall
from .pages import in_pages
from .view import MORE_AT_THE_RIGHT, SUMMARY_LENGTH, Column, View, figures, fitted, summary_of, warnings_first

PER_PERIOD = 1 + len(STANDING_TITLES)
RECENT_COLUMNS = 2  # the month and the year so far
_OTHER_COLUMNS = 4  # the fund, its note, the kind of line, and the notes on the data
_MONTH_END_COLUMNS = RECENT_COLUMNS + OWN_COLUMNS + 1  # with the reasons for the moves
_LEAST_FOR_WARNINGS = 50  # characters, however long a benchmark's name is
_CUT = "cut short"
# Notices that change how the printed figures are read.
_CAVEATS = (Kind.PUBLISHED, Kind.NEGATIVE_RATIO, Kind.PLACE, Kind.PART_PERIOD)


class Month:
    """A review with what several sheets show of it, each worked out when it is first needed."""

    def __init__(self, review: Review) -> None:
        self.review = review

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.review)

    @cached_property
    def attention(self) -> Messages:
        return needing_attention(self.review)


def view(call: ReportCall) -> View:
    """The fund; for each period its value and standing; a note; and the kind of each line.

    From format 7 the note is short, and `month_end_columns` and the reasons for the moves follow.
    """
    typed, messages = call.periods(), Messages()
    others = _OTHER_COLUMNS + _MONTH_END_COLUMNS * call.is_for_month_ends
    room = len(typed) if call.size is None else max(1, (call.size[1] - others) // PER_PERIOD)
    if left_over := list(filter(None, typed[room:])):
        messages.append(warning(Kind.ROOM, f"there is no room for {', '.join(left_over)}", LARGER_WORKBOOK))
    periods = [*typed, *[""] * room][:room]
    month = requested(call, periods)
    if call.is_for_month_ends:
        columns = [*month_end_columns(month, periods, call.own_columns(month.review.funds), call.door), _moves(month)]
        columns = in_pages(columns, month.lines, [int(each) for each in call.numbers("page_lines")])
        messages += _about_changes(month.attention)
    else:
        columns = _columns(month.lines, periods, month.lines.notes(call.door))
    messages += call.overflow_of_lines(len(columns[0].cells))
    more = "see Changes" if call.is_for_month_ends else MORE_AT_THE_RIGHT
    return View(columns, notes_about(month.review, [*messages, *call.messages], call.door, more))


def requested(call: ReportCall, periods: list[str]) -> Month:
    """Other sheets show the same review, so it is worked out once."""
    by, different = call.sort_measure(), list(dict.fromkeys(filter(None, periods)))
    funds, terms = call.funds(), call.terms()._replace(period=None)

    def work_out() -> Month:
        review = partial(review_funds, funds, [by], by, different, terms, labelled=True)
        try:
            return Month(review(published=read_published(call.published, funds)))
        except KappaError as error:
            if error.kind not in (Kind.PUBLISHED, Kind.NO_REVIEW):
                raise
            return Month(without_changes(review(), error))

    key = (call.options(), repr(funds.openings), terms, by.name, repr(call.published), *different)
    return call.memory.recall(key, work_out)


def month_end_columns(month: Month, periods: list[str], own: Mapping[str, Texts], door: Door) -> list[Column]:
    """The plain returns and the analyst's own texts come last, so the columns of earlier formats keep their places."""
    lines = month.lines
    is_unusual = {each.funds[0]: each.kind.value for each in month.attention if each.kind is Kind.UNUSUAL}
    pairs = zip(lines.texts(is_unusual), lines.notes(door._replace(has_short_notes=True)), strict=True)
    columns = _columns(lines, periods, lines.marking_held(["; ".join(filter(None, pair)) for pair in pairs]))
    for title, returns in recent_returns(month.review):
        cells = zip(lines.all, figures(lines.of_columns(returns)), strict=True)
        columns.append(Column(title, ["" if line.place is None else cell for line, cell in cells]))
    return columns + [Column(fitted(title.strip()), list(map(fitted, lines.texts(own[title])))) for title in own]


def _columns(lines: Lines, periods: list[str], notes: list[str]) -> list[Column]:
    """A period of "" leaves its columns empty."""
    by_period = {standings.period: standings for standings in lines.review.standings}
    columns = [Column("Fund", [fitted(str(line.name)) for line in lines.all])]
    for period in periods:
        columns += _of_period(lines, by_period[period]) if period else [Column("", [])] * PER_PERIOD
    return [*columns, Column("Note", list(map(fitted, notes))), Column("Kind", [line.kind.value for line in lines.all])]


def _moves(month: Month) -> Column:
    by_fund: dict[Any, list[str]] = {}
    for move in quartile_moves(month.review):
        by_fund.setdefault(move.fund, []).append(move.words)
    texts = month.lines.texts({fund: ". ".join(moves) for fund, moves in by_fund.items()})
    return Column(MOVES, [text and summary_of([text], "see Changes") for text in texts])


def _about_changes(attention: Messages) -> Messages:
    """A slip changes every rank of its group, so the top line says where one may be."""
    count = sum(each.kind is Kind.UNUSUAL for each in attention)
    unusual = notice(Kind.UNUSUAL, f"Changes lists {count:,} unusual return{'s' * (count > 1)}")
    return of_the_delivery(attention) + [unusual] * bool(count)


def notes_about(
    review: Review, messages: Messages, door: Door, more: str = MORE_AT_THE_RIGHT, length: int = SUMMARY_LENGTH
) -> list[str]:
    """The first sums up the others, in so many characters."""
    said = warnings_first([*review.headline, *messages, *review.details])
    return [_status_line(review, messages, door, more, length), *door.sentences(said)]


def _status_line(review: Review, messages: Messages, door: Door, more: str, length: int) -> str:
    """Warnings come first, but leave room for the terms and the date, which the page shows nowhere else."""
    said = [*review.warnings, *(each for each in messages if each.level is Level.WARNING)]
    warnings = door.sentences(said)
    notices = [each for each in messages if each.level < Level.WARNING and each.kind is not Kind.RESTATED]
    caveats = [each for each in review.details if each.kind in _CAVEATS]
    others = door.sentences(sorted([*caveats, *notices], key=lambda each: each.kind is not Kind.UNUSUAL))
    terms, measured_on = door.sentences(filter(None, [review.ranked_by])), door.sentence(review.measured_on)
    room = length - len(f" {measured_on} … ({more})")
    if review.errors:
        return f"{summary_of(door.sentences(review.errors), more, room)} {measured_on}"
    ranked_by = summary_of(terms, _CUT, room - _LEAST_FOR_WARNINGS * bool(warnings))
    warned = summary_of(warnings, _CUT, room - len(ranked_by) - 1) if warnings else ""
    return summary_of([warned, ranked_by, measured_on, *others, f"({more})"], more, length)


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
