"""The best weights for named funds, on the dates that they share."""

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.measures.undefined import Undefined, are_prices
from ..core.panel import as_panel
from ..core.portfolio.weights import NoOptimum, best_weights
from ..messages import Kind, Level, Message, Remedy, notice
from .basis import Basis
from .calendars.schedule import Schedule, last_places
from .frequencies import leading_groups
from .funds import Funds
from .lost_dates import about_an_early_end, about_holes
from .period import ALL, is_window, period_text
from .terms import Terms, apply_terms
from .window_end import has_closed, latest_frequency

_IF_CLOSED = (Remedy("leave that fund out"), Remedy("choose a period {at}", "period"))


def each_on_its_own(terms: Terms) -> Terms:
    """A portfolio finds the dates of its own funds, so it needs none that are common to all."""
    return terms if is_window(period_text(terms.period)) else terms._replace(period=ALL)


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


def short_of_the_period(funds: Funds, terms: Terms, least_cover: float) -> dict[int, Message]:
    """The funds that have closed, or that have too few of the dates which at least half of the funds have.

    Under a fixed window there are none, since a fund is then unfit unless it has every date.
    """
    if is_window(period_text(terms.period)):
        return {}
    basis = apply_terms(funds, each_on_its_own(terms))
    present = ~np.isnan(basis.contenders())
    counted = np.flatnonzero(present.any(axis=0)).tolist()
    usual_rows = np.flatnonzero(2 * present.sum(axis=1) >= max(len(counted), 1))
    if not usual_rows.size:
        return {}
    covered, lasts = present[usual_rows].sum(axis=0), last_places(basis.funds.returns)
    days = np.arange(len(present)).astype("datetime64[D]") if basis.funds.days is None else basis.funds.days
    frequency, short = latest_frequency(leading_groups(Schedule(days, basis.funds.returns, basis.groups), funds)), {}
    for fund in counted:
        if has_closed(days[lasts[fund]], days[usual_rows[-1]], frequency):
            short[fund] = notice(Kind.CLOSED, f"it has no return after {basis.funds.when(lasts[fund])}")
        elif covered[fund] < least_cover * len(usual_rows):
            cover = f"it covers only {covered[fund]:,} of {len(usual_rows):,} periods"
            short[fund] = notice(Kind.SHORT_HISTORY, cover, short="few dates")
    return short


def left_out(name: str, why: Message) -> Message:
    return why.after(f'"{name}" is left out: ')._replace(level=Level.GUESS, funds=(name,))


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


def check_are_returns(funds: Funds, held: Indices, terms: Terms) -> None:
    for fund in held.tolist():
        returns = funds.returns[:, fund]
        if np.isnan(returns).all() or are_prices(returns, terms.threshold.rate):
            cause = Undefined.NO_RETURNS if np.isnan(returns).all() else Undefined.PRICES
            raise KappaError(f'"{funds.names[fund]}": {cause.value}')


def common_excess(funds: Funds, terms: Terms, held: Indices) -> tuple[Basis, Funds]:
    """The returns of these funds less benchmark and threshold, on the dates that they all have."""
    if not held.size:
        raise KappaError("there are no funds")
    check_are_returns(funds, held, terms)
    basis = apply_terms(funds, terms, together=held)
    shared = Funds([funds.names[fund] for fund in held], basis.funds.days, excess_returns(basis, held))
    shared = shared.during(rows := rows_in_common(basis, held))
    if shared.days is not None and not basis.is_window:
        own = terms.known(funds).funds.only(held)
        early_end = about_an_early_end(own, last_places(own.returns).max(), _IF_CLOSED)
        basis.messages.extend([*early_end, *about_holes(own, basis.rows[rows])])
    return basis, shared


def excess_returns(basis: Basis, funds: Indices) -> Floats:
    """Less the benchmark and the threshold, with 0 for a missing one."""
    case = basis.case.only(funds)
    with np.errstate(all="ignore"):
        return as_panel(case.returns, case.benchmark).block(slice(None), np.asarray(case.tau)).excess


def rows_in_common(basis: Basis, funds: Indices) -> Indices:
    return np.flatnonzero(~np.isnan(basis.funds.returns[:, funds]).any(axis=1))
