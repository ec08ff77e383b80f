"""The best weights for named funds, on the dates that they share."""

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.measures.undefined import Undefined, are_prices
from ..core.panel import as_panel
from ..core.portfolio.weights import NoOptimum, best_weights
from ..messages import Kind, Message, Messages, Remedy, guess, notice, warning
from .basis import Basis
from .calendars.schedule import last_places, schedule_of
from .funds import Funds
from .period import ALL, COMMON, period_text
from .terms import Terms, apply_terms
from .window import is_a_period_earlier


def unfit_to_hold(funds: Funds, terms: Terms) -> dict[int, Message]:
    """The funds that can have no weight on these terms, and why."""
    each_alone = apply_terms(funds, terms)
    empty = np.flatnonzero(np.isnan(each_alone.funds.returns).all(axis=0)).tolist()
    reasons = {fund: reasons[-1] for fund, reasons in each_alone.left_out.items()}
    if each_alone.benchmark is not None:
        twins = np.flatnonzero(~(np.abs(each_alone.funds.returns - each_alone.benchmark.returns) > 0).any(axis=0))
        reasons = (
            dict.fromkeys(set(twins.tolist()) - set(empty), notice(Kind.BENCHMARK, "it is the benchmark")) | reasons
        )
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
    shared = shared.during(np.asarray(~np.isnan(case.returns).any(axis=1)))
    if funds.days is not None and period_text(terms.period) in (ALL, COMMON):
        basis.messages.extend(_about_lost_periods(terms.known(funds).funds, held, shared))
    return basis, shared


def _about_lost_periods(funds: Funds, held: Indices, shared: Funds) -> Messages:
    """On the dates that all have, what one fund lacks is hidden from the whole portfolio."""
    assert funds.days is not None
    (group,) = schedule_of(Funds([""], shared.days, shared.returns[:, :1])).groups
    calendar, remedies = group.calendar, (Remedy("leave that fund out"), Remedy("choose a period {at}", "period"))
    said = []
    lasts = funds.days[last_places(funds.returns[:, held])]
    if is_a_period_earlier(lasts.min(), lasts.max(), calendar.frequency):
        name = funds.names[held[lasts.argmin()]]
        stopped = f'"{name}" has no return after {lasts.min()}'
        ignored = f"the portfolio ignores all later ones, up to {lasts.max()}"
        said.append(warning(Kind.CLOSED, f"{stopped}, so {ignored}", *remedies, funds=[name]))
    for holes in group.holes(shared.returns[:, :1]).values():
        lacking = f"a fund or the benchmark lacks returns after {calendar.when(holes.first)}"
        said.append(warning(Kind.GAP, f"{lacking}, so the portfolio skips those periods for all funds"))
    return said
