"""The best weights for named funds, on the dates that they share."""

import numpy as np

from ..core.arguments import Floats, Indices, KappaError, Numbers, finite
from ..core.measures.undefined import Undefined, are_prices
from ..core.panel import as_panel
from ..core.portfolio.weights import NoOptimum, best_weights, check_size
from .basis import Basis
from .funds import Funds
from .terms import Terms, apply_terms
from .threshold import Threshold


def weights_of(funds: Funds, n: float, threshold: Threshold, lower: Numbers, upper: Numbers) -> Floats:
    """Every column can be held, whatever it looks like. A result has no room to say that one was left out."""
    check_size(*funds.returns.shape)
    funds, terms = funds._replace(unranked={}), Terms(threshold)
    low, high = (_per_fund(bound, len(funds.names), name) for bound, name in ((lower, "lower"), (upper, "upper")))
    other_frequency = apply_terms(funds, terms).other_frequency
    for fund in other_frequency:
        if low[fund] or high[fund]:
            raise KappaError(
                f'"{funds.names[fund]}" is of another frequency than the other funds; '
                "leave it out, or give it bounds of 0"
            )
    held = np.setdiff1d(np.arange(len(funds.names)), list(other_frequency))
    excess, weights = common_excess(funds, terms, held)[1], np.zeros(len(funds.names))
    try:
        weights[held] = best_weights(excess.returns, n, low[held], high[held])
    except NoOptimum as error:
        raise _with_lossless_named(error, excess, high[held]) from None
    return weights


def _per_fund(bound: Numbers, count: int, name: str) -> Floats:
    values = finite(bound, name).ravel()
    if len(values) not in (1, count):
        raise KappaError(f"{name} must be one number, or one for each of the {count} funds; it has {len(values)}")
    return np.broadcast_to(values, count)


def _with_lossless_named(error: NoOptimum, excess: Funds, upper: Floats) -> NoOptimum:
    lossless = np.flatnonzero((excess.returns >= 0).all(axis=0) & (excess.returns > 0).any(axis=0) & (upper > 0))
    if not lossless.size:
        return error
    name = excess.names[lossless[0]]
    return NoOptimum(f'{error}. "{name}" never falls below it; if that is a rate, leave it out or give it bounds of 0')


def common_excess(funds: Funds, terms: Terms, held: Indices) -> tuple[Basis, Funds]:
    """The returns of these funds less benchmark and threshold, on the dates that they all have."""
    if not held.size:
        raise KappaError("there are no funds")
    for fund in held.tolist():
        returns = funds.returns[:, fund]
        if np.isnan(returns).all() or are_prices(returns, terms.threshold.rate):
            cause = Undefined.NO_RETURNS if np.isnan(returns).all() else Undefined.PRICES
            raise KappaError(f'"{funds.names[fund]}": {cause.value}')
    basis = apply_terms(funds, terms, together=held)
    case = basis.case.only(held)
    with np.errstate(all="ignore"):
        excess = as_panel(case.returns, case.benchmark).block(slice(None), np.asarray(case.tau)).excess
    shared = Funds([funds.names[fund] for fund in held], basis.funds.days, excess)
    return basis, shared.during(np.asarray(~np.isnan(case.returns).any(axis=1)))
