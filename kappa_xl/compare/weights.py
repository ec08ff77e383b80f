"""The best weights for named funds, on the dates that they share."""

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.measures.undefined import Undefined, are_prices
from ..core.panel import as_panel
from ..core.portfolio.weights import NoOptimum, best_weights
from ..messages import Kind, Message, guess, notice
from .basis import Basis
from .funds import Funds
from .terms import Terms, apply_terms


def unfit_to_hold(funds: Funds, terms: Terms) -> dict[int, Message]:
    """The funds that can have no weight on these terms, and why."""
    each_alone = apply_terms(funds, terms)
    empty = np.flatnonzero(np.isnan(each_alone.funds.returns).all(axis=0)).tolist()
    reasons = {fund: reasons[-1] for fund, reasons in each_alone.left_out.items()}
    return dict.fromkeys(empty, notice(Kind.NO_RETURNS, "it has no returns")) | reasons


def left_out(name: str, why: Message) -> Message:
    return guess(why.kind, f'"{name}" is left out: {why.text}', *why.remedies, funds=[name])


def weights_of(funds: Funds, held: Indices, n: float, terms: Terms, lower: Floats, upper: Floats) -> Floats:
    """For the funds that are held, which the bounds are of too."""
    excess = common_excess(funds, terms, held)[1]
    try:
        return best_weights(excess.returns, n, lower, upper)
    except NoOptimum as error:
        raise _with_lossless_named(error, excess, upper) from None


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
