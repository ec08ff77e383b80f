"""Who takes which place. A fund does not leave the field because a ratio has no value for it."""

from collections.abc import Callable

import numpy as np

from ..core.arguments import Floats, Indices
from ..core.measures.catalogue import Measure, measure_named
from ..core.measures.drawdown import annual_return
from ..core.measures.scores import means_for
from ..core.measures.undefined import Undefined
from ..core.ranks import TIE, ranks, ranks_within
from ..messages import Kind, Message, Messages, Note, Remedy, notice
from .basis import Basis
from .notes import BELOW_THRESHOLD, NO_LOSS, no_value

# Outside a fixed window, fewer returns than this without a loss may be luck, and must not win.
ENOUGH_WITHOUT_A_LOSS = 12
_SETTLE_THE_DOUBT = Remedy(
    "if it is a fund, give it the role fund {at}, with its units if those are in doubt", "fund_list"
)


def places_by(by: Measure, scores: Floats, basis: Basis) -> Floats:
    """The ranks of the funds that can take a place."""
    scores = scores * (-1 if by.lower_is_better else 1)
    scores[[*basis.left_out, *not_yet_first(scores, basis)]] = np.nan
    return places_from(scores, lambda funds: means_for(by, basis.case.only(funds)), by.is_ratio)


def places_from(scores: Floats, means_of: Callable[[Indices], Floats], is_ratio: bool = True) -> Floats:
    """Higher is better. Funds whose scores are infinite stand at the two ends, each in the order of their means."""
    best, worst = np.flatnonzero(scores == np.inf), np.flatnonzero(scores == -np.inf)
    places = len(best) + ranks(scores)
    for end, ahead in ((best, 0), (worst, len(best) + np.isfinite(scores).sum())):
        if end.size:
            places[end] = ahead + ranks(means_of(end))
    return _with_losers_untied(places, means_of) if is_ratio else places


def _with_losers_untied(places: Floats, means_of: Callable[[Indices], Floats]) -> Floats:
    """A ratio cannot tell a small loss from a large one. Over one period, every loss gives a Sortino ratio of -1."""
    whole = np.nan_to_num(places).astype(np.intp)
    tied = np.flatnonzero((np.bincount(whole)[whole] > 1) & (whole > 0))
    if tied.size:
        shortfalls = np.minimum(means_of(tied), 0.0)
        places[tied] += ranks_within(ranks(shortfalls), whole[tied])[0] - 1
    return places


def not_yet_first(scores: Floats, basis: Basis) -> dict[int, tuple[Message, ...]]:
    """The funds without a loss that cannot be put first on what is known of them, and what is lacking."""
    lossless = np.flatnonzero(scores == np.inf).tolist()
    periods = basis.periods if lossless and not basis.is_window else None
    lacking = {}
    for fund in lossless:
        reasons = []
        if periods is not None and periods[fund] < ENOUGH_WITHOUT_A_LOSS:
            needs = f"to rank ahead for that it needs {ENOUGH_WITHOUT_A_LOSS} returns, or a fixed period"
            reasons.append(notice(Kind.SHORT_HISTORY, needs))
        if fund in basis.funds.doubts:
            reasons.append(notice(Kind.DOUBT, "it ranks ahead for that once its check is settled", _SETTLE_THE_DOUBT))
        if reasons:
            lacking[fund] = tuple(reasons)
    return lacking


def about_those_without_a_value(
    by: Measure, scores: Floats, causes: dict[int, dict[str, Undefined]], basis: Basis
) -> dict[int, Note]:
    """For each fund that the ranking measure has no value for: where it ranks, or why it does not."""
    left_out, lacking, notes = basis.left_out, not_yet_first(scores, basis), {}
    for fund, cause in ((fund, own[by.name]) for fund, own in causes.items() if by.name in own):
        if np.isnan(scores[fund]):
            notes[fund] = Note((_without_a_side(cause),))
        elif fund in left_out:
            notes[fund] = Note((no_value(cause),))
        elif fund in lacking:
            notes[fund] = Note((no_value(cause), *lacking[fund]))
        else:
            side, short = ("ahead of", NO_LOSS) if scores[fund] > 0 else ("behind", BELOW_THRESHOLD)
            place = f"{cause.value}, so it ranks by its mean, {side} every fund that has a value"
            notes[fund] = Note(remarks=(notice(Kind.PLACE, place, short=short),))
    return notes


def no_loss_notice(scores: Floats, basis: Basis) -> Messages:
    """Against a market that fell further, or a negative threshold, a fund "without a loss" may have lost money."""
    if not (basis.funds.returns[:, scores == np.inf] < 0).any():
        return []
    return [
        notice(
            Kind.PLACE, f'Some funds with "{NO_LOSS}" did lose money, but never fell below the benchmark or threshold'
        )
    ]


def _without_a_side(cause: Undefined) -> Message:
    """A ratio of 0 to 0 is neither good nor bad."""
    if cause is Undefined.NO_LOSS:
        return notice(Kind.NO_VALUE, f"{cause.value}, and none is above it")
    return notice(Kind.NO_VALUE, f"{cause.value} or rises") if cause is Undefined.NO_FALL else no_value(cause)


def about_negative_ratios(
    by: Measure, scores: Floats, rank: Floats, basis: Basis, peer_groups: "Indices | None"
) -> dict[int, Message]:
    """For each fund whose negative ratio puts it above a peer with a higher mean, a remark that names the peer.

    That peer has less risk too, or its ratio would be the higher. Of several, it is the one with the highest mean.
    """
    losers = np.flatnonzero((scores < by.break_even) & ~np.isnan(rank))
    if not (by.is_ratio and np.isfinite(scores[losers]).any()):
        return {}
    case = basis.case.only(losers)
    rewards = annual_return(case.returns, case.periods_per_year) if by.own_returns else means_for(by, case)
    groups = np.zeros(len(losers), np.intp) if peer_groups is None else peer_groups[losers]
    last_first = np.lexsort((-rewards, -rank[losers]))
    best_behind: dict[int, tuple[int, float]] = {}  # by group: a fund and its reward
    remarks = {}
    for fund, reward, group in zip(*(each[last_first].tolist() for each in (losers, rewards, groups)), strict=True):
        peer, theirs = best_behind.setdefault(group, (fund, reward))
        if reward - theirs > TIE * abs(theirs):
            best_behind[group] = fund, reward
        elif theirs - reward > TIE * abs(reward):
            remark = f'it outranks "{basis.funds.names[peer]}", which has a higher mean and less risk'
            remarks[fund] = notice(Kind.NEGATIVE_RATIO, remark)
    return remarks


def negative_ratio_notice(called: Callable[[Measure], str]) -> Message:
    return notice(
        Kind.NEGATIVE_RATIO,
        "More risk improves a negative ratio, so some funds outrank a better peer",
        Remedy(f"ranking by {called(measure_named('risk_adjusted_return'))} avoids that"),
    )
