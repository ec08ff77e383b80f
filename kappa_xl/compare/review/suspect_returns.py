"""New returns that look like slips. Each is held to its own fund's earlier ones."""

from collections.abc import Iterator

import numpy as np

from ...core.arguments import Floats, Indices, Mask
from ...core.rounding import has_two_more_decimals
from ...messages import Kind, Message, Remedy, listed, notice, warning
from ..funds import Funds
from ..zero_returns import SELDOM

# A return is unusual if it is both so many SDs from the fund's mean, and so many times as far as any on that side.
_SDS, _TIMES_THE_FARTHEST = 4, 1.25
_OWN_HISTORY = 6  # returns. A fund with fewer is held to the most volatile of the others
_MANY_FUNDS = 3
_CHECK_IT = Remedy("check it against its source")


def suspect_returns(funds: Funds, is_new: Mask) -> Iterator[Message]:
    """`is_new` marks the returns that the earlier review did not have."""
    new, earlier = (np.where(mask, funds.returns, np.nan) for mask in (is_new, ~is_new))
    yield from _unusual(funds, new, earlier)
    if len(new) > 1:
        has_history = (~np.isnan(earlier)).sum(axis=0) >= _OWN_HISTORY
        yield from _stand_ins(funds, np.where(has_history, new[-1], np.nan), earlier)


def _unusual(funds: Funds, new: Floats, earlier: Floats) -> Iterator[Message]:
    lowest, highest = _usual_range(earlier)
    for row, fund in np.argwhere((new < lowest) | (new > highest)).tolist():
        own, compared = earlier[~np.isnan(earlier[:, fund]), fund], "the other funds' returns"
        if len(own) >= _OWN_HISTORY:
            compared = f"its earlier returns, which run from {own.min():+.2%} to {own.max():+.2%}"
        text = f"{new[row, fund]:+.2%} in {funds.when(row)} is far outside {compared}"
        yield warning(Kind.UNUSUAL, text, _CHECK_IT, funds=[funds.names[fund]])


def _usual_range(earlier: Floats) -> tuple[Floats, Floats]:
    """For each fund, the lowest and the highest return that pass without comment."""
    counts = (~np.isnan(earlier)).sum(axis=0)
    has_history = counts >= _OWN_HISTORY
    mean = np.nansum(earlier, axis=0) / np.maximum(counts, 1)
    distances = np.nan_to_num(earlier - mean)
    sd = np.sqrt((distances**2).sum(axis=0) / np.maximum(counts - 1, 1))

    def highest(middle: Floats, farthest: Floats) -> Floats:
        own = middle + np.maximum(_SDS * sd, _TIMES_THE_FARTHEST * farthest)
        of_others = own[has_history].max() if has_history.any() else np.inf
        return np.where(has_history, own + np.finfo(float).eps, of_others)

    return -highest(-mean, -distances.min(axis=0, initial=0)), highest(mean, distances.max(axis=0, initial=0))


def _stand_ins(funds: Funds, latest: Floats, earlier: Floats) -> Iterator[Message]:
    """Values that are ordinary in size, but look like something else than this period's return."""
    when, seldom = funds.when(len(earlier) - 1), SELDOM * (~np.isnan(earlier)).sum(axis=0)
    is_zero = (latest == 0) & ((earlier == 0).sum(axis=0) <= seldom)
    repeats = (latest == funds.returns[-2]) & (latest != 0) & ((earlier[1:] == earlier[:-1]).sum(axis=0) <= seldom)
    if repeats.sum() >= _MANY_FUNDS + SELDOM * len(latest):
        names = listed((str(funds.names[fund]) for fund in np.flatnonzero(repeats)), _MANY_FUNDS)
        resent = f"{repeats.sum():,} funds have just the same return in {when} as in the period before ({names})"
        yield warning(Kind.REPEATED, resent, Remedy("check that the delivery is this month's"))
    else:
        for fund in np.flatnonzero(repeats).tolist():
            text = f"{latest[fund]:+.2%} in {when} is just what it had the period before"
            yield notice(Kind.REPEATED, text, _CHECK_IT, funds=[funds.names[fund]])
    for fund in np.flatnonzero(is_zero).tolist():
        blank = Remedy("if it has not reported, leave the cell empty")
        yield notice(Kind.ZERO, f"its return in {when} is exactly 0", blank, funds=[funds.names[fund]])
    for fund in _look_divided(latest, earlier).tolist():
        text = f"{latest[fund]:+.5%} in {when} looks divided by 100 once too often"
        yield notice(Kind.TINY, text, _CHECK_IT, funds=[funds.names[fund]])


def _look_divided(latest: Floats, earlier: Floats) -> Indices:
    """The funds whose return has more decimals than their earlier ones, while a hundred times it is in their range."""
    funds = np.flatnonzero(100 * np.abs(latest) < np.nan_to_num(np.abs(earlier)).max(axis=0) * _TIMES_THE_FARTHEST)
    return funds[has_two_more_decimals(latest[funds], earlier[:, funds])]
