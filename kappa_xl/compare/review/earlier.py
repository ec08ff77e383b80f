"""Where each fund stood in the earlier review: as it was published, or else as today's data give it."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.arguments import Floats, KappaError
from ...core.measures.catalogue import Measure
from ...core.ranks import percentiles, quartiles, ranks_within
from ...messages import Kind, Messages, Remedy, warning
from ..basis import Basis
from ..places import places_by
from ..ranking import scores_on
from ..terms import on_period
from .dates import ReviewDates
from .peers import Peers
from .published import Place, Published, does_not_fit

_SAME = 1e-9
_SHOWN_DIGITS = (2, 3, 4)  # a value may have been pasted as it is shown
_ENOUGH_TO_JUDGE = 4


class Earlier(NamedTuple):
    """In one period. The arrays are in the order of today's funds."""

    rank: Floats  # NaN for a fund that had none among today's peers
    quartile: Floats
    basis: Basis | None = None  # the returns of that review, as today's data have them
    gone: Mapping[int, list[Any]] = {}  # by group: those that were ranked in it, and are no longer its members
    restated: Mapping[int, tuple[float, float]] = {}  # by fund: its published value, and what that would now be
    confirmed: int = 0  # how many published values today's data give again
    former_groups: Mapping[int, str] = {}  # by fund, if that was another
    scores: "Floats | None" = None  # on that basis

    @property
    def is_on_other_terms(self) -> bool:
        """Where today's data give few of the published values, more than a fund's returns must have changed."""
        return self.confirmed < len(self.restated) >= _ENOUGH_TO_JUDGE


def earlier_standing(
    period: str, by: Measure, names: list[Any], peers: Peers, dates: ReviewDates, published: Published | None
) -> Earlier:
    nothing = np.full(len(names), np.nan)
    if published is not None and period not in published.places:
        return Earlier(nothing, nothing)
    basis = _earlier_basis(period, dates)
    scores = nothing if basis is None else scores_on(basis, by)
    if published is not None:
        return _as_published(published.places[period], names, peers, scores)._replace(basis=basis, scores=scores)
    if basis is None:
        return Earlier(nothing, nothing)
    rank, of = ranks_within(places_by(by, scores, basis), peers.numbers)
    return Earlier(rank, quartiles(percentiles(rank, of)), basis, scores=scores)


def _earlier_basis(period: str, dates: ReviewDates) -> Basis | None:
    if not dates.before:
        return None
    try:
        return on_period(dates.earlier_funds(), dates.earlier_terms._replace(period=period))
    except KappaError:  # the terms are sound, so that review would have had too little data for any rank
        return None


def _as_published(places: Mapping[Any, Place], names: list[Any], peers: Peers, scores: Floats) -> Earlier:
    ranked = {name: place for name, place in places.items() if not np.isnan(place.rank)}
    ranked_in: dict[str, list[Any]] = {}
    for name, place in ranked.items():
        ranked_in.setdefault(place.group, []).append(name)
    rank, quartile = np.full((2, len(names)), np.nan)
    gone, restated, confirmed, former_groups = {}, {}, 0, dict[int, str]()
    todays_groups = set(peers.names)
    for number, members in enumerate(peers.members()):
        own = {fund: ranked[names[fund]] for fund in members.tolist() if names[fund] in ranked}
        # A group may have been renamed. A rank in any other group than most of these were in says nothing here.
        groups = (place.group for place in own.values())
        former = Counter(each for each in groups if each == peers.names[number] or each not in todays_groups)
        group = max(former, key=lambda each: (each == peers.names[number], former[each]), default=peers.names[number])
        member_names = {names[fund] for fund in members.tolist()}
        gone[number] = [name for name in ranked_in.get(group, ()) if name not in member_names]
        former_groups |= {fund: place.group for fund, place in own.items() if place.group != group}
        for fund, place in own.items():
            rank[fund], quartile[fund] = place.rank if place.group == group else np.nan, place.quartile
            if _is_restated(place.value, float(scores[fund])):
                restated[fund] = place.value, float(scores[fund])
            else:
                confirmed += bool(np.isfinite(place.value + scores[fund]))
    return Earlier(rank, quartile, None, gone, restated, confirmed, former_groups)


def _is_restated(published: float, now: float) -> bool:
    """Data hold no value for a fund that is off the scale, so only a figure can differ from that."""
    if np.isnan(now) or not (np.isfinite(published) or np.isfinite(now)):
        return False
    is_as_shown = any(published == round(now, digits) for digits in _SHOWN_DIGITS)
    return not (is_as_shown or abs(published - now) <= _SAME * abs(published) < np.inf)


def about_other_values(earlier: list[Earlier], published: Published) -> Messages:
    confirmed, restated = sum(each.confirmed for each in earlier), sum(len(each.restated) for each in earlier)
    if published.measure is None or not published.dates:
        if confirmed <= restated:
            raise does_not_fit(
                "the published review does not say its date or its measure, and its values are not last month's "
                "by this measure",
                Remedy("use the whole of its Review sheet"),
            )
    elif any(each.is_on_other_terms for each in earlier):
        other_terms = "today's data give other values than were published for most funds"
        check = Remedy("check the threshold, the benchmark and what was restated")
        return [warning(Kind.PUBLISHED, other_terms, check)]
    return []
