"""The Robustness sheet's table."""

import numpy as np

from ...compare.rank_ranges import LEVEL, excess_of, ranges_of
from ...compare.ranking import ranks_on
from ...core.measures.catalogue import measure_called
from ...core.uncertainty.interval import kappa_interval, why_no_bound
from ...messages import Kind, notice
from .call import ReportCall
from .table_view import measure_column
from .view import Column, View, figures, fitted

# Each fund's bounds take their own resampling.
_FUNDS_WITH_BOUNDS = 250
_HALF_BAR = 0.4


def view(call: ReportCall) -> View:
    """Kappa with its bounds, the rank with its range, the rank at each order and threshold, and a chart's bars."""
    by, level = call.measure("kappa"), call.number("level", LEVEL)
    ranking = call.ranking(by)
    basis, order, ranges = ranking.basis, ranking.order, ranges_of(ranking, level)
    funds, rank = basis.funds, ranking.rank[order]
    best, worst = ranges.best[order], ranges.worst[order]
    bounds = np.full((2, len(order)), np.nan)
    leaders = basis.case._replace(returns=basis.contenders()).only(order[:_FUNDS_WITH_BOUNDS])
    bounds[:, :_FUNDS_WITH_BOUNDS] = kappa_interval(leaders.returns, by.n, leaders.tau, level, 0, leaders.benchmark)
    notes = list(ranges.notes)
    # A fund without a range of ranks has its reason already.
    unexplained = np.isnan(bounds).any(axis=0) & ~np.isnan(best)
    for fund in order[np.flatnonzero(unexplained[:_FUNDS_WITH_BOUNDS])]:
        reason = why_no_bound(excess_of(basis, fund), by.n)
        notes[fund] = notes[fund].adding(notice(Kind.NO_VALUE, reason, short="no bound"))
    heat = [
        Column(_title(n, tau), figures(ranks_on(basis._replace(tau=tau), measure_called("kappa", n))[order], ""))
        for n in call.numbers("orders")
        for tau in call.numbers("thresholds")
    ]
    bars = np.nan_to_num([best - _HALF_BAR, rank - best + _HALF_BAR, worst - rank + _HALF_BAR])
    columns = [
        Column("Fund", [funds.names[fund] for fund in order]),
        measure_column(ranking, by),
        Column("Lower bound", figures(bounds[0])),
        Column("Upper bound", figures(bounds[1])),
        Column("Rank", figures(rank, "")),
        Column("Best rank", figures(best)),
        Column("Worst rank", figures(worst)),
        Column("Chance of first", figures(ranges.chance_first[order])),
        *heat,
        Column("Note", [fitted(call.door.note(notes[fund])) for fund in order]),
        *map(Column, ("Bar start", "Up to rank", "After rank"), bars.tolist()),
    ]
    limit = [f"Only the first {_FUNDS_WITH_BOUNDS} funds have bounds."] * (len(order) > _FUNDS_WITH_BOUNDS)
    said = call.door.sentences([*call.overflow(len(order)), ranking.ranked_by, *ranges.messages, ranking.measured_on])
    unsmoothed = ["The returns are unsmoothed."] * call.terms().unsmooth
    return View(columns, [" ".join([*call.warning_line(ranking.details), *said, *unsmoothed, *limit])])


def _title(n: float, tau: float) -> str:
    """With a true minus sign, since a narrow column would break the line after a hyphen."""
    return f"n={n:g} at {tau:.1%}".replace("-", "\u2212")
