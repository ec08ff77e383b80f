"""The best weights for named funds, on the dates that they share."""

import numpy as np

from ..core.arguments import Floats, KappaError, Numbers, finite, is_pandas, one_number
from ..core.measures.undefined import Undefined, are_prices
from ..core.panel import as_panel
from ..core.portfolio.weights import best_weights, check_size
from .funds import Funds, as_funds
from .period import choose_period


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
