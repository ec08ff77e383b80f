"""The Ranking sheet's table in workbooks up to format 4. Their Fund sheet takes its history from here."""

from ...compare.ranking import Ranking
from ...core.arguments import whole_number
from .call import ReportCall
from .history_view import chosen_history, folded
from .table_view import about, fund_columns, measure_column, note_column, requested
from .view import NO_VALUE, SUMMARY_LENGTH, Column, View


def view(call: ReportCall) -> View:
    """Rank, fund, periods, the score, the measures and a note; then a column of facts, and the chosen fund's history.

    The facts are that fund's threshold per period, periods per year, name and summary.
    """
    ranking, shown, messages = requested(call)
    rank, fund, _, periods = fund_columns(ranking)
    score = measure_column(ranking, ranking.by)._replace(title=f"Score: {ranking.by.label}")
    columns = [
        rank,
        fund,
        periods,
        score,
        *(measure_column(ranking, each) for each in shown),
        note_column(ranking, call.door),
    ]
    folds, notes = whole_number(call.number("folds", 0), "folds", 0, 1000), about(ranking, messages, call.door)
    if not folds:
        return View([*columns, Column("Facts", _facts(ranking, None))], notes)
    history = chosen_history(call, ranking.basis, ranking.order.tolist(), folds * call.room - 1)
    facts = [*_facts(ranking, history.place), history.name, history.summary[:SUMMARY_LENGTH]]
    return View([*columns, Column("Facts", facts), *folded(history, call.room, folds)], notes)


def _facts(ranking: Ranking, fund: int | None) -> list[float | str]:
    per_year, tau = ranking.basis.year_and_tau(fund)
    return [tau, per_year or NO_VALUE]
