"""The Ranking sheet's table."""

import textwrap

import numpy as np

from ...compare.ranking import Ranking
from ...core.arguments import whole_number
from ...core.measures.catalogue import DEFAULT_MEASURES, DEFAULT_SORT, Measure
from ..advice import in_workbook_terms
from .history import chosen_history, folded
from .request import Request
from .view import LONGEST_TEXT, NO_VALUE, Column, View, figures, warnings_first

_SUMMARY_LENGTH = 250


def view(request: Request) -> View:
    """Rank, fund, periods, the score, the measures and a note; then a column of facts, and the chosen fund's history.

    The facts are that fund's threshold per period, periods per year, name and summary.
    """
    by = request.measure(request.word("by") or DEFAULT_SORT)
    shown = [request.measure(name) for name in request.words("measures") or DEFAULT_MEASURES]
    ranking = request.ranking_with_what_it_can(by, shown)
    notes = [*request.overflow(len(ranking.order)), *request.notices]
    if any(measure.name not in ranking.values for measure in shown):
        notes.append("There are no evenly spaced dates, so the annual figures need Periods a year.")
    table = ranking_view(ranking, shown, notes)
    folds = whole_number(request.number("folds", 0), "folds", 0, 1000)
    if not folds:
        return table._replace(columns=[*table.columns, Column("Facts", _facts(ranking, None))])
    history = chosen_history(request, ranking.basis, ranking.order.tolist(), folds * request.room - 1)
    facts = [*_facts(ranking, history.place), history.name, history.summary[:_SUMMARY_LENGTH]]
    return table._replace(columns=[*table.columns, Column("Facts", facts), *folded(history, request.room, folds)])


def _facts(ranking: Ranking, fund: int | None) -> list[float | str]:
    per_year, tau = ranking.basis.year_and_tau(fund)
    return [tau, per_year or NO_VALUE]


def ranking_view(ranking: Ranking, shown: list[Measure], notices: list[str]) -> View:
    """The first note sums up the others."""
    order, names = ranking.order, ranking.basis.funds.names

    def scores(measure: Measure) -> list[float | str]:
        return (
            figures(ranking.values[measure.name][order]) if measure.name in ranking.values else [NO_VALUE] * len(order)
        )

    columns = [
        Column("Rank", figures(ranking.rank[order], "")),
        Column("Fund", [names[fund] for fund in order]),
        Column("Periods", figures(ranking.periods[order])),
        Column(f"Score: {ranking.by.label}", scores(ranking.by)),
        *(Column(measure.label, scores(measure)) for measure in shown),
        Column("Note", [ranking.notes[fund][:LONGEST_TEXT] for fund in order]),
    ]
    terms, dates, *others = ranking.notices
    count = int(np.isnan(ranking.rank).sum())
    unranked = [f"{count:,} without a rank; the Note column says why."] * bool(count)
    notes = warnings_first(ranking.warning, [terms, dates, *unranked, *notices, *others])
    summary = textwrap.shorten(
        " ".join(map(in_workbook_terms, notes)), _SUMMARY_LENGTH, placeholder=" … (more at the right)"
    )
    return View(columns, [summary, *notes])
