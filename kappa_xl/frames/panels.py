"""The functions that compare the funds of a panel and give a value for each."""

from ..compare.rank_ranges import LEVEL, ranges_on
from ..compare.terms import Terms, apply_terms
from ..compare.weights import weights_of
from ..core.arguments import KappaError, Numbers, is_pandas
from ..core.panel import Panel, as_panel
from ..core.uncertainty.rank_interval import RankInterval
from .inputs import as_funds, as_threshold
from .judging import judged_funds


def kappa_rank_interval(
    panel: Numbers,
    n: float = 2,
    tau: float | str = 0,
    level: float = LEVEL,
    seed: int = 0,
    benchmark: Numbers = None,
    period: str | int | None = None,
) -> RankInterval:
    """Each fund's rank by Kappa, the ranks that cannot be ruled out, and its share of first places in the draws.

    Rows are dates in time order, and every draw takes the same blocks of dates for all funds. A fund with under
    24 periods, or under 6 below tau, is NaN throughout and the others are ranked without it. So is one that has
    no rank in `kappa_table` for this `period`.
    """
    given = _as_table(panel)
    judged = judged_funds(panel, benchmark)
    funds = judged.funds
    if judged.benchmark is not None:
        funds = funds._replace(benchmark=funds.returns[:, judged.benchmark])
    basis = apply_terms(funds, Terms(as_threshold(tau), period))
    return RankInterval(*map(given.label, ranges_on(basis, n, level, seed)))


def kappa_weights(
    panel: Numbers, n: float = 2, tau: float | str = 0, lower: Numbers = 0, upper: Numbers = 1
) -> Numbers:
    """The weights, summing to 1, of the portfolio with the highest Kappa of order n >= 1.

    It is rebalanced on the dates that all funds have. Bounds are one number or one per fund. The result is an
    array, or a Series for a DataFrame. Where there is no such portfolio, `KappaError` says why.
    """
    given = _as_table(panel)
    bounds = (_by_label(bound, given.labels, name) for bound, name in ((lower, "lower"), (upper, "upper")))
    return given.label(weights_of(as_funds(panel), n, as_threshold(tau), *bounds))


def _as_table(panel: Numbers) -> Panel:
    given = as_panel(panel)
    if given.single:
        raise KappaError("panel must be a table with one fund per column")
    return given


def _by_label(bound: Numbers, labels: Numbers, name: str) -> Numbers:
    if labels is None or not is_pandas(bound) or bound.index.equals(labels):
        return bound
    if not (bound.index.is_unique and labels.isin(bound.index).all()):
        raise KappaError(f"{name} must have a value for each fund's label")
    return bound[labels]
