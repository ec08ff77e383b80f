"""The functions that compare the funds of a panel and give a value for each."""

from typing import Any

import numpy as np

from ..compare.notes import threshold_warnings
from ..compare.rank_ranges import LEVEL, ranges_on
from ..compare.terms import apply_terms
from ..core.arguments import KappaError, Numbers, is_pandas
from ..core.panel import Panel, as_panel
from ..core.uncertainty.rank_interval import RankInterval
from ..request.settings import Job, panel_settings
from ..request.weights import panel_weights
from .door import python_request, with_keywords
from .given_panel import panel_of

_OF_RANGES, _OF_WEIGHTS = panel_settings(Job.RANK_RANGES), panel_settings(Job.WEIGHTS)


@with_keywords(_OF_RANGES)
def kappa_rank_interval(
    panel: Numbers,
    n: float = 2,
    tau: float | str = 0,
    level: float = LEVEL,
    seed: int = 0,
    benchmark: Numbers = None,
    period: str | int | None = None,
    **settings: Any,
) -> RankInterval:
    """Each fund's rank by Kappa, the ranks that cannot be ruled out, and its share of first places in the draws.

    Rows are dates in time order, and every draw takes the same blocks of dates for all funds. A fund with under
    6 periods below tau is NaN throughout, but keeps its place among the others' ranks. One with under 24 periods
    is NaN too, and takes no place unless it has no loss. Nor does one that has no rank in `kappa_table`.
    """
    given = _as_table(panel)
    with python_request(_OF_RANGES, tau=tau, benchmark=benchmark, period=period, **settings) as request:
        funds, _, places = panel_of(panel, request, needs_groups=False)
        basis = apply_terms(funds, request.terms)
        ranges = ranges_on(basis, n, level, seed)
        request.messages.extend([*basis.messages, *threshold_warnings(basis, request.terms.threshold)])
    by_column = np.array([[np.nan if place is None else field[place] for place in places] for field in ranges])
    return RankInterval(*map(given.label, by_column))


@with_keywords(_OF_WEIGHTS)
def kappa_weights(
    panel: Numbers, n: float = 2, tau: float | str = 0, lower: Numbers = 0, upper: Numbers = 1, **settings: Any
) -> Numbers:
    """The weights, summing to 1, of the portfolio with the highest Kappa of order n >= 1.

    It is rebalanced on the dates that all funds have. Bounds are one number or one per fund. The result is an
    array, or a Series for a DataFrame. A column that is no fund has a weight of 0. Where there is no such portfolio,
    `KappaError` says why. The settings are those of `kappa_table`.
    """
    given = _as_table(panel)
    low, high = (_by_label(bound, given.labels, name) for bound, name in ((lower, "lower"), (upper, "upper")))
    with python_request(_OF_WEIGHTS, tau=tau, **settings) as request:
        weights = panel_weights(panel_of(panel, request, needs_groups=False), request, n, low, high, can_warn=True)
    return given.label(weights)


def _as_table(panel: Numbers) -> Panel:
    given = as_panel(panel)
    if given.single:
        raise KappaError("panel must be a table with one fund per column")
    return given


def _by_label(bound: Numbers, labels: Numbers, name: str) -> Numbers:
    if labels is None or not is_pandas(bound) or bound.index.equals(labels):
        return bound
    if not (bound.index.is_unique and labels.isin(bound.index).all()):
        lacking = "".join(f', and has none for "{label}"' for label in labels[~labels.isin(bound.index)][:1])
        raise KappaError(f"{name} must have a value for each fund's label{lacking}")
    return bound[labels]
