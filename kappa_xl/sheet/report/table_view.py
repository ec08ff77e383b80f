"""The Ranking sheet's table."""

import numpy as np

from ...compare.indexes import index_fault
from ...compare.ranking import Ranking
from ...core.measures.catalogue import DEFAULT_MEASURES, Measure
from .call import ReportCall
from .view import NO_VALUE, Column, View, figures, fitted, summary_of, warnings_first

BEFORE_NOTE = 9  # so many measures leave the note on a laptop's screen. Any others follow it


def view(request: ReportCall) -> View:
    """Rank, fund, group and periods; then each figure once, starting with the one that ranks; and a note."""
    ranking, shown, notices = requested(request)
    measures = [measure_column(ranking, measure) for measure in each_figure_once(ranking.by, shown)]
    columns = [*fund_columns(ranking), *measures[:BEFORE_NOTE], note_column(ranking), *measures[BEFORE_NOTE:]]
    return View(columns, about(ranking, notices))


def requested(request: ReportCall) -> tuple[Ranking, list[Measure], list[str]]:
    """The ranking, the measures to show, and the notices that are not the ranking's own."""
    shown = [request.measure(name) for name in request.words("measures") or DEFAULT_MEASURES]
    ranking = request.ranking_with_what_it_can(request.sort_measure(), shown)
    basis, notices = ranking.basis, [*request.overflow(len(ranking.order)), *request.notices]
    if not basis.has_year and any(measure.annual for measure in shown):
        notices.append("There are no evenly spaced dates, so the annual figures need Periods a year.")
    needing = [measure.label for measure in shown if measure.needs_index]
    if needing and (fault := index_fault(basis.funds, basis.benchmark is not None)):
        notices.append(f"Warning: {needing[0]} {fault}.")
    return ranking, shown, notices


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
    return Column(measure.label, figures(ranking.values[measure.name][ranking.order]))


def note_column(ranking: Ranking) -> Column:
    return Column("Note", [fitted(ranking.notes[fund]) for fund in ranking.order])


def about(ranking: Ranking, notices: list[str]) -> list[str]:
    """The first note sums up the others."""
    terms, dates, *others = ranking.notices
    count = int(np.isnan(ranking.rank).sum())
    unranked = [f"{count:,} without a rank; the Note column says why."] * bool(count)
    notes = warnings_first(ranking.warning, [terms, dates, *unranked, *notices, *others])
    return [summary_of(notes), *notes]
