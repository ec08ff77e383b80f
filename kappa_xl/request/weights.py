"""The best weights for a panel, with one for each column that was given."""

import numpy as np

from ..compare.notes import threshold_warnings
from ..compare.weights import common_excess, left_out, unfit_to_hold, weights_of
from ..core.arguments import Floats, KappaError, Mask, Numbers, finite
from ..core.portfolio.weights import check_size
from ..grid.columns.roles import guess_about
from ..grid.verdict import Role
from ..messages import Kind, Message, Remedy, guess, listed
from .panel import PreparedPanel
from .request import Request

_IGNORE_IT = Remedy("give it the role ignore {at}", "fund_list")
_NO_WEIGHT = Remedy("give it bounds of 0")


def panel_weights(
    panel: PreparedPanel, request: Request, n: float, lower: Numbers, upper: Numbers, can_warn: bool
) -> Floats:
    """A column that is no fund, or that the terms do not fit, has a weight of 0.

    Unless the user said so, that must be said. Where the door cannot warn, it is an error.
    """
    check_size(*request.terms.known(panel.funds).funds.returns.shape)
    low, high = (_per_column(bound, len(panel.places), name) for bound, name in ((lower, "lower"), (upper, "upper")))
    panel = _with_rates_as_funds(panel)
    unfit = unfit_to_hold(panel.funds, request.terms)
    is_held = np.array([place is not None and place not in unfit for place in panel.places], bool)
    unasked: dict[int, Message] = {}
    for number in np.flatnonzero(~is_held).tolist():
        name = panel.name_of(number)
        if np.size(lower) > 1 and low[number] > 0:
            raise KappaError(f'"{name}" can have no weight, but its lower bound is {low[number]:g}', _NO_WEIGHT)
        if high[number] and (why := _unasked_reason(panel, number, unfit)):
            unasked[number] = why
    if unasked and not can_warn:
        raise _refusal_of(unasked, panel)
    # A guess about a column's role has been said already.
    request.messages.extend(why for number, why in unasked.items() if panel.places[number] is not None)
    _say_that_rates_are_held(panel, request, is_held & (high > 0))
    weights, held = np.zeros(len(is_held)), [panel.places[number] for number in np.flatnonzero(is_held)]
    basis, excess = common_excess(panel.funds, request.terms, np.array(held, np.intp))
    request.messages.extend([*basis.messages, *threshold_warnings(basis, request.terms.threshold)])
    weights[is_held] = weights_of(excess, n, low[is_held], high[is_held])
    return weights


def _refusal_of(unasked: dict[int, Message], panel: PreparedPanel) -> KappaError:
    """Names all such columns at once. A role would also take a fund out of the review, so only a guess advises one."""
    (first, why), *others = unasked.items()
    remedies = why.remedies if panel.places[first] is None else ()
    if not others:
        return KappaError(why.text, *remedies, _NO_WEIGHT)
    names = listed((str(panel.name_of(number)) for number, _ in others), 8)
    return KappaError(f"{why.text}. Nor can {names} be held", Remedy("give each of them bounds of 0"))


def _per_column(bound: Numbers, count: int, name: str) -> Floats:
    values = finite(bound, name).ravel()
    if len(values) not in (1, count):
        wanted = f"one number, or one for each of the {count} funds, counting every column"
        raise KappaError(f"{name} must be {wanted}; it has {len(values)}")
    return np.broadcast_to(values, count)


def _with_rates_as_funds(panel: PreparedPanel) -> PreparedPanel:
    """Cash is something to hold, so a column that only looks like a risk-free rate keeps its bounds."""
    unranked = {place: why for place, why in panel.funds.unranked.items() if why.kind is not Kind.RATE}
    return panel._replace(funds=panel.funds._replace(unranked=unranked))


def _say_that_rates_are_held(panel: PreparedPanel, request: Request, may_have_weight: Mask) -> None:
    """In place of saying that they have no rank."""
    request.messages[:] = [message for message in request.messages if message.kind is not Kind.RATE]
    for number in np.flatnonzero(may_have_weight).tolist():
        if panel.columns[number].verdict.role is Role.RATE:
            name = panel.name_of(number)
            held = f'"{name}" looks like a risk-free rate, and is held like any fund'
            request.messages.append(guess(Kind.RATE, held, _IGNORE_IT, _NO_WEIGHT, funds=[name]))


def _unasked_reason(panel: PreparedPanel, number: int, unfit: dict[int, Message]) -> Message | None:
    """Why a column is not held, unless that follows from the role that it was given."""
    name, place = panel.name_of(number), panel.places[number]
    if place is None:
        why = guess_about(panel.columns[number])
        return why and why.after(f'"{name}": ')
    return (
        None if place in panel.funds.unranked or unfit[place].kind is Kind.BENCHMARK else left_out(name, unfit[place])
    )
