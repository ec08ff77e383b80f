"""The Ranking sheet's table."""

from collections.abc import Mapping

import numpy as np

from ...compare.indexes import index_fault
from ...compare.ranking import Ranking
from ...compare.shown import words_for
from ...core.measures.catalogue import DEFAULT_MEASURES, Measure
from ...messages import Door, Kind, Messages, notice
from ...request.own_columns import Texts
from .call import ReportCall
from .view import NO_VALUE, Column, View, figures, fitted, summary_of, warnings_first

NOTE_IN_FULL = "Note in full"
BEFORE_NOTE = 9  # so many measures leave the note on a laptop's screen. Any others follow it


def view(call: ReportCall) -> View:
    """Rank, fund, group and periods; then each figure once, starting with the one that ranks; and a note.

    From format 7 the note is short, the analyst's own columns follow it, and the note in full comes last.
    """
    ranking, shown, messages = requested(call)
    measures = [measure_column(ranking, measure) for measure in each_figure_once(ranking.by, shown)]
    notes, last = [note_column(ranking, call.door)], []
    if call.is_for_month_ends:
        own = own_text_columns(ranking, call.own_columns(call.funds()))
        # After all the measures that the sheet has room for, so that it keeps its place.
        spare = 0 if call.size is None else len(shown) + 1 - len(measures)
        last = [*[Column("", [])] * spare, notes[0]._replace(title=NOTE_IN_FULL)]
        notes = [note_column(ranking, call.door._replace(has_short_notes=True)), *own]
    columns = [*fund_columns(ranking), *measures[:BEFORE_NOTE], *notes, *measures[BEFORE_NOTE:], *last]
    return View(columns, about(ranking, messages, call.door))


def requested(call: ReportCall) -> tuple[Ranking, list[Measure], Messages]:
    """The ranking, the measures to show, and the messages that are not the ranking's own."""
    shown = [call.measure(name) for name in call.words("measures") or DEFAULT_MEASURES]
    ranking = call.ranking_with_what_it_can(call.sort_measure(), shown)
    basis, messages = ranking.basis, [*call.overflow(len(ranking.order)), *call.messages]
    if not basis.has_year and any(measure.annual for measure in shown):
        messages.append(
            notice(Kind.YEAR, "There are no evenly spaced dates, so the annual figures need Periods a year")
        )
    needing = [measure.label for measure in shown if measure.needs_index]
    if needing and (fault := index_fault(basis.funds, basis.benchmark is not None)):
        messages.append(fault.after(f"{needing[0]} "))
    return ranking, shown, messages


def each_figure_once(by: Measure, shown: list[Measure]) -> list[Measure]:
    first: dict[str, Measure] = {}
    for measure in (by, *shown):
        first.setdefault(measure.figure, measure)
    return list(first.values())


def fund_columns(ranking: Ranking) -> list[Column]:
    order, funds = ranking.order, ranking.basis.funds
    return [
        Column("Rank", figures(ranking.rank[order], "")),
        Column("Fund", [funds.names[fund] for fund in order]),
        Column("Group", [fitted(funds.groups.get(fund, "")) for fund in order.tolist()]),
        Column("Periods", figures(ranking.periods[order])),
    ]


def measure_column(ranking: Ranking, measure: Measure) -> Column:
    if measure.name not in ranking.values:
        return Column(measure.label, [NO_VALUE] * len(ranking.order))
    words, values = words_for(ranking, measure), ranking.values[measure.name].tolist()
    return Column(measure.label, figures(words.get(fund, values[fund]) for fund in ranking.order.tolist()))


def note_column(ranking: Ranking, door: Door) -> Column:
    return Column("Note", [fitted(door.note(ranking.notes[fund])) for fund in ranking.order])


def own_text_columns(ranking: Ranking, own: Mapping[str, Texts]) -> list[Column]:
    names = [ranking.basis.funds.names[fund] for fund in ranking.order.tolist()]
    return [Column(fitted(title.strip()), [fitted(own[title].get(name, "")) for name in names]) for title in own]


def about(ranking: Ranking, messages: Messages, door: Door) -> list[str]:
    """The first note sums up the others."""
    count = int(np.isnan(ranking.rank).sum())
    unranked = [notice(Kind.SUMMARY, f"{count:,} without a rank; the Note column says why")] * bool(count)
    said = [ranking.ranked_by, ranking.measured_on, *unranked, *messages, *ranking.details]
    notes = door.sentences(warnings_first(said))
    return [summary_of(notes), *notes]
