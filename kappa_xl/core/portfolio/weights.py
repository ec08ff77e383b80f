"""The weights with the highest Kappa, proved optimal before they are returned."""

import numpy as np

from ..arguments import Floats, Indices, KappaError, Numbers, finite, is_pandas, one_number
from ..funds import Funds, as_funds
from ..limits import MAX_PORTFOLIO_CELLS, MAX_PORTFOLIO_FUNDS, MAX_PORTFOLIO_ORDER, MAX_PORTFOLIO_PERIODS
from ..measures.undefined import Undefined, are_prices
from ..panel import as_panel
from ..period import choose_period
from .solvers import Solution, solve

# No allowed portfolio may gain more than this share of the optimum's mean on it, at the optimum's price of risk.
_TOLERANCE = 1e-6
_ROUNDING = 1e-9
_FUNDS_PER_ROUND = 30


class NoOptimum(KappaError):
    """These returns have no best portfolio, though the arguments are sound."""


def kappa_weights(panel: Numbers, n: float = 2, tau: float = 0, lower: Numbers = 0, upper: Numbers = 1) -> Numbers:
    """The weights, summing to 1, of the portfolio with the highest Kappa of order n >= 1.

    It is rebalanced each period, over the dates that all funds have. Bounds are one number or one per fund. The
    result is an array, or a Series for a DataFrame. Where there is no such portfolio, `KappaError` says why.
    """
    given = as_panel(panel)
    if given.single:
        raise KappaError("panel must be a table with one fund per column")
    bounds = (_by_label(bound, given.labels, name) for bound, name in ((lower, "lower"), (upper, "upper")))
    return given.label(weights_of(as_funds(panel), n, one_number(tau, "tau"), *bounds))


def _by_label(bound: Numbers, labels: Numbers, name: str) -> Numbers:
    if labels is None or not is_pandas(bound) or bound.index.equals(labels):
        return bound
    if not (bound.index.is_unique and labels.isin(bound.index).all()):
        raise KappaError(f"{name} must have a value for each fund's label")
    return bound[labels]


def weights_of(funds: Funds, n: float, tau: float, lower: Numbers, upper: Numbers) -> Floats:
    """A column that is no fund, such as a risk-free rate, gets 0."""
    held = np.array([place for place in range(len(funds.names)) if place not in funds.unranked], np.intp)
    low, high = (_per_fund(bound, len(funds.names), name)[held] for bound, name in ((lower, "lower"), (upper, "upper")))
    weights = np.zeros(len(funds.names))
    weights[held] = best_weights(common_excess(funds.only(held), tau).returns, n, low, high)
    return weights


def _per_fund(bound: Numbers, count: int, name: str) -> Floats:
    values = finite(bound, name).ravel()
    if len(values) not in (1, count):
        raise KappaError(f"{name} must be one number, or one for each of the {count} funds; it has {len(values)}")
    return np.broadcast_to(values, count)


def common_excess(funds: Funds, tau: float) -> Funds:
    """The returns less benchmark and threshold, on the dates that all funds have."""
    check_size(*funds.returns.shape)
    for name, returns in zip(funds.names, funds.returns.T, strict=True):
        if np.isnan(returns).all() or are_prices(returns, tau):
            raise KappaError(
                f'"{name}": {(Undefined.NO_RETURNS if np.isnan(returns).all() else Undefined.PRICES).value}'
            )
    shared = choose_period(funds, "common", None).funds
    shared = shared.during(np.asarray(shared.present().all(axis=1)))
    with np.errstate(all="ignore"):
        excess = as_panel(shared.returns, shared.benchmark).block(slice(None), np.asarray(tau)).excess
    return shared._replace(returns=excess, benchmark=None)


def check_size(periods: int, funds: int) -> None:
    if funds > MAX_PORTFOLIO_FUNDS or periods > MAX_PORTFOLIO_PERIODS or periods * funds > MAX_PORTFOLIO_CELLS:
        raise KappaError(
            f"a portfolio takes at most {MAX_PORTFOLIO_FUNDS:,} funds, {MAX_PORTFOLIO_PERIODS:,} periods and "
            f"{MAX_PORTFOLIO_CELLS:,} returns; there are {funds:,} funds by {periods:,} periods"
        )


def check_terms(n: float, lower: Floats, upper: Floats) -> None:
    if not 1 <= one_number(n, "n") <= MAX_PORTFOLIO_ORDER:
        raise KappaError(f"the order n must be from 1 to {MAX_PORTFOLIO_ORDER} for a portfolio; it is {n:g}")
    if (lower > upper).any():
        raise KappaError("a lower bound is above its upper bound, so the weights cannot sum to 1")
    if lower.sum() > 1 + _ROUNDING or upper.sum() < 1 - _ROUNDING:
        raise KappaError(f"the weights cannot sum to 1: their bounds allow from {lower.sum():g} to {upper.sum():g}")


def best_weights(excess: Floats, n: float, lower: Floats, upper: Floats) -> Floats:
    """`excess` is periods by funds, with none missing."""
    check_terms(n, lower, upper)
    # With the lower bounds held first, what is left is shared out among funds that each carry that base.
    free = max(1 - lower.sum(), 0.0)
    mixed = (excess @ lower)[:, None] + free * excess
    caps = np.minimum((upper - lower) / free, 1.0) if free > _ROUNDING else np.ones(len(lower))
    shares = _best_shares(mixed / (np.abs(mixed).mean() or 1.0), caps, float(n))
    return np.clip(lower + free * shares, lower, upper)


def _best_shares(excess: Floats, caps: Floats, n: float) -> Floats:
    """Solves for a few promising funds, then lets in those that the optimality conditions call for."""
    means = excess.mean(axis=0)
    richest = _fill(means, caps)
    if means @ richest <= _ROUNDING:
        raise NoOptimum("no portfolio within the bounds has a mean above the threshold")
    promise = means / np.maximum(np.minimum(excess, 0.0).std(axis=0), _ROUNDING)
    chosen = np.union1d(np.flatnonzero(richest), _leaders(promise, caps))
    while True:
        solution = solve(excess[:, chosen], caps[chosen], n)
        if solution is None:
            break
        shares = np.zeros(len(caps))
        shares[chosen] = _tidied(solution.holdings, caps[chosen])
        if (excess @ shares).min() > -100 * _ROUNDING:
            raise NoOptimum(
                "some portfolio never falls below the threshold, so Kappa has no highest value; "
                "that is overfitting, and likely with more funds than periods"
            )
        margins, gap = _margins(excess, caps, shares, solution, n)
        wanted = np.setdiff1d(_leaders(margins, caps), chosen)
        if gap <= _ROUNDING or (gap <= _TOLERANCE and not np.isin(np.flatnonzero(_fill(margins, caps)), wanted).any()):
            return shares
        if not wanted.size:
            break
        chosen = np.union1d(chosen, wanted)
    raise KappaError("the solver's portfolio could not be proved the best, so none is given; try an order nearer to 2")


def _fill(scores: Floats, caps: Floats) -> Floats:
    """The allowed shares with the highest total score: each fund in turn, up to its cap."""
    order = np.argsort(-scores, kind="stable")
    shares = np.empty(len(caps))
    shares[order] = np.diff(np.minimum(np.cumsum(caps[order]), 1.0), prepend=0.0)
    return shares


def _leaders(scores: Floats, caps: Floats) -> Indices:
    """The funds that `_fill` takes, and the next best."""
    order = np.argsort(-scores, kind="stable")
    order = order[caps[order] > 0]
    return order[: np.searchsorted(np.cumsum(caps[order]), 1.0) + _FUNDS_PER_ROUND]


def _tidied(holdings: Floats, caps: Floats) -> Floats:
    """Shares of 1, with a solver's dust put on the bound that it is next to."""
    shares = holdings / holdings.sum()
    shares = np.where(shares < _ROUNDING, 0.0, np.where(shares > caps - _ROUNDING, caps, shares))
    inside = (shares > 0) & (shares < caps)
    if inside.any():
        shares[inside] *= (1 - shares[~inside].sum()) / shares[inside].sum()
    return shares


def _margins(excess: Floats, caps: Floats, shares: Floats, solution: Solution, n: float) -> tuple[Floats, float]:
    """Each fund's mean less the price of its risk, and the most that any allowed portfolio makes of those, relatively.

    By Hölder's inequality, loss prices of dual norm 1 never put the risk too high. So if that most is 0, no portfolio
    has a higher Kappa.
    """
    means, losses = excess.mean(axis=0), np.maximum(-excess @ shares, 0.0)
    worst = losses.max()
    ratio = means @ shares / (worst * np.linalg.norm(losses / worst, n))
    found = []
    for prices in (solution.loss_prices, np.where(losses > 0, (losses / worst) ** (n - 1), 0.0)):
        prices = prices / (prices.max() or 1.0)
        margins = means + ratio * (prices @ excess) / (np.linalg.norm(prices, n / (n - 1) if n > 1 else np.inf) or 1.0)
        found.append((margins, float(margins @ _fill(margins, caps) / (means @ shares))))
    return min(found, key=lambda entry: entry[1]) if means @ shares > 0 else (means, np.inf)
