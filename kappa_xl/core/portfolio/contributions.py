"""What each fund adds to a portfolio of given weights. `excess` is periods by funds, with none missing."""

from typing import NamedTuple

import numpy as np

from ..arguments import Floats, KappaError, one_number
from ..limits import MAX_ORDER
from ..measures.partial_moments import kappa
from ..panel import column_blocks

TRIAL_WEIGHT = 0.05  # that a fund which is not held takes from all the others
# Gains and losses that cancel leave this share of their size. Taken for a shortfall, it would give a Kappa of 1e16.
_ROUNDING = 1e-13


class Contributions(NamedTuple):
    """One value for each fund, and NaN where it has none."""

    return_share: Floats
    risk_share: Floats
    edge: Floats
    kappa_without: Floats
    kappa_with: Floats


def checked_order(n: float) -> float:
    if not 1 <= (order := one_number(n, "n")) <= MAX_ORDER:
        raise KappaError(f"the order n must be from 1 to {MAX_ORDER:,.0f} for holdings; it is {order:g}")
    return order


def portfolio_returns(excess: Floats, weights: Floats) -> Floats:
    parts = excess[:, weights > 0] * weights[weights > 0]
    return _rounded_off(parts.sum(axis=1), np.abs(parts).sum(axis=1))


def contributions(excess: Floats, weights: Floats, n: float) -> Contributions:
    """The weights sum to 1. Where the portfolio has no shortfall, there is no risk to share and so no edge."""
    portfolio, means, is_held = portfolio_returns(excess, weights), excess.mean(axis=0), weights > 0
    mean = _rounded_off(portfolio.mean(), np.abs(portfolio).mean())
    per_risk = _marginal_risk_over_risk(excess, portfolio, n)
    kappa_without = np.full(len(weights), np.nan)
    kappa_without[is_held] = _kappa_without_each(excess[:, is_held] * weights[is_held], n)
    return Contributions(
        return_share=np.where(is_held, weights * means / (mean or np.nan), np.nan),
        risk_share=np.where(is_held, weights * per_risk, np.nan),
        # Kappa times the marginal risk is the mean times that risk's share of the whole.
        edge=_rounded_off(means - mean * per_risk, np.abs(means)),
        kappa_without=kappa_without,
        kappa_with=np.where(is_held, np.nan, _kappa_with_each(excess, portfolio, n)),
    )


def _marginal_risk_over_risk(excess: Floats, portfolio: Floats, n: float) -> Floats:
    """m / D, which is -mean(x s^(n-1)) / mean(s^n). In units of the worst shortfall, no order overflows."""
    falls_short = portfolio < 0
    if not falls_short.any():
        return np.full(excess.shape[1], np.nan)
    shortfalls = -portfolio[falls_short]
    prices = (shortfalls / shortfalls.max()) ** (n - 1)
    return -(prices @ excess[falls_short]) / (prices @ shortfalls)


def _kappa_without_each(parts: Floats, n: float) -> Floats:
    """Kappa does not depend on scale, so the rest need not be scaled up."""
    return np.asarray(kappa(_rounded_off(_sums_of_the_others(parts), _sums_of_the_others(np.abs(parts))), n))


def _sums_of_the_others(parts: Floats) -> Floats:
    """Those to the left plus those to the right. To subtract a large part from the total would lose the small ones."""
    sums = np.zeros_like(parts)
    sums[:, 1:] += np.cumsum(parts[:, :-1], axis=1)
    sums[:, :-1] += np.cumsum(parts[:, :0:-1], axis=1)[:, ::-1]
    return sums


def _kappa_with_each(excess: Floats, portfolio: Floats, n: float) -> Floats:
    kept, found = (1 - TRIAL_WEIGHT) * portfolio[:, None], np.empty(excess.shape[1])
    for funds in column_blocks(excess):
        found[funds] = kappa(_rounded_off(kept + TRIAL_WEIGHT * excess[:, funds], np.abs(kept)), n)
    return found


def _rounded_off(sums: Floats, sizes: Floats) -> Floats:
    return np.where(np.abs(sums) <= _ROUNDING * sizes, 0.0, sums)
