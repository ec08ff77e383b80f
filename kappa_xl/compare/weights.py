"""The best weights for named funds, on the dates that they share."""

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.measures.undefined import Undefined, are_prices
from ..core.panel import as_panel
from ..core.portfolio.weights import NoOptimum, best_weights
from ..messages import Kind, Message, Messages, Remedy, guess, notice, warning
from .basis import Basis
from .calendars.frequency import ONE_DAY
from .calendars.schedule import usual_frequencies
from .funds import Funds
from .period import ALL, COMMON, period_text
from .terms import Terms, apply_terms
from .window import late_by, up_to


def unfit_to_hold(funds: Funds, terms: Terms) -> dict[int, Message]:
    """The funds that can have no weight on these terms, and why."""
    each_alone = apply_terms(funds, terms)
    empty = np.flatnonzero(np.isnan(each_alone.funds.returns).all(axis=0)).tolist()
    reasons = {fund: reasons[-1] for fund, reasons in each_alone.left_out.items()}
    if funds.benchmark is not None and (twin := funds.place_of_equal(funds.benchmark)) is not None:
        reasons[twin] = notice(Kind.BENCHMARK, "it is the benchmark")
    return dict.fromkeys(empty, notice(Kind.NO_RETURNS, "it has no returns")) | reasons


def left_out(name: str, why: Message) -> Message:
    return guess(why.kind, f'"{name}" is left out: {why.text}', *why.remedies, funds=[name])


def weights_of(excess: Funds, n: float, lower: Floats, upper: Floats) -> Floats:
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
    basis.messages.extend(_about_stopped_funds(funds, terms, held, basis))
    return basis, shared.during(np.asarray(~np.isnan(case.returns).any(axis=1)))


def _about_stopped_funds(funds: Funds, terms: Terms, held: Indices, basis: Basis) -> Messages:
    """On the dates that all have, one closed fund hides from the portfolio all that has happened since."""
    if funds.days is None or period_text(terms.period) not in (ALL, COMMON):
        return []
    known = funds if terms.as_of is None else up_to(funds, terms.as_of)
    lasts = funds.days[len(known.returns) - 1 - np.isnan(known.returns[::-1, held]).argmin(axis=0)]
    frequency = usual_frequencies(basis.groups)[0]
    if lasts.max() - lasts.min() <= late_by(frequency) * ONE_DAY:
        return []
    name = funds.names[held[lasts.argmin()]]
    stopped = (
        f'"{name}" has no return after {lasts.min()}, so the portfolio ignores all later ones, up to {lasts.max()}'
    )
    remedies = Remedy("leave that fund out"), Remedy("choose a recent period {at}", "period")
    return [warning(Kind.CLOSED, stopped, *remedies)]
