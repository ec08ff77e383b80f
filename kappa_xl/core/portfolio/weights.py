"""The weights with the highest Kappa, proved optimal before they are returned."""

import numpy as np

from ..arguments import Floats, Indices, KappaError, one_number
from ..limits import MAX_PORTFOLIO_CELLS, MAX_PORTFOLIO_FUNDS, MAX_PORTFOLIO_ORDER, MAX_PORTFOLIO_PERIODS
from .solvers import Solution, solve

# No allowed portfolio may gain more than this share of the optimum's mean on it, at the optimum's price of risk.
_TOLERANCE = 1e-6
_ROUNDING = 1e-9
_FUNDS_PER_ROUND = 30


class NoOptimum(KappaError):
    """These returns have no best portfolio, though the arguments are sound."""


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
