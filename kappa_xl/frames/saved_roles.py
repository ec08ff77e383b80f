"""The roles and groups that `read_returns` leaves in a DataFrame's `attrs`, and what becomes of them.

pandas drops `attrs` in `concat` and `join`, and does not rename what is in them. So the latest readings are also kept
here. That lets a role follow a renamed column, and lets a loss be said. It never brings back a role that the table
has lost, since a result must not depend on what was read before.
"""

from collections import deque
from copy import deepcopy
from typing import Any, NamedTuple

import numpy as np

from ..compare.funds import Funds, name_key
from ..core.arguments import Numbers, is_pandas
from ..grid.columns.roles import INDEX_NOTE, RATE_NOTE
from ..grid.fund_list import FundList
from ..grid.reader import Reading
from ..grid.region import Column
from ..grid.verdict import Instruction, Role, Verdict
from ..messages import Kind, Messages, Remedy, listed, warning
from ..request.request import Request
from .inputs import heading_of
from .samples import Samples, samples_of

_NAME_BREAK = "\n"  # between the names in attrs["judged"]. pandas copies attrs at each step, and one string is free
_HAND_IT_OVER = Remedy("give the roles and groups {at}", "fund_list")
UNKNOWN = Column("")
ORDINARY_FUND = Column("", earlier=Verdict(), is_converted=True)
_RECOGNISED = Column("", is_converted=True)


class _Remembered(NamedTuple):
    places: dict[str, int]  # by name
    attrs: dict[str, Any]
    samples: Samples
    ignored: set[str]  # the names that its list said to leave out


_latest: deque[_Remembered] = deque(maxlen=16)


def attrs_of(reading: Reading, fund_list: FundList) -> dict[str, Any]:
    funds, names = reading.funds, reading.funds.names
    optional = {
        "doubts": {names[place]: list(doubts) for place, doubts in funds.doubts.items()},
        "groups": {names[place]: group for place, group in funds.groups.items()},
        "benchmark": None if reading.benchmark is None else names[reading.benchmark],
        "index": funds.index_name,
        "own_indexes": {names[place]: index for place, index in funds.own_indexes.items()},
        "openings": dict(funds.openings),
        "aliases": {name: list(aliases) for name, aliases in funds.upkeep.aliases.items()},
        "own_columns": {name: dict(texts) for name, texts in funds.upkeep.own.items()},
    }
    unranked = {names[place]: reason.text for place, reason in funds.unranked.items()}
    attrs = {"unranked": unranked, "judged": _NAME_BREAK.join(names)} | {key: it for key, it in optional.items() if it}
    if fund_list or funds.groups:
        places = {name: place for place, name in enumerate(names)}
        ignored = {name for name, instruction in fund_list if instruction.role is Role.IGNORE}
        _latest.appendleft(_Remembered(places, deepcopy(attrs), samples_of(funds), ignored))
    return attrs


def was_ignored_in_reading(name: str) -> bool:
    return any(name in reading.ignored for reading in _latest)


def columns_as_read(
    panel: Numbers, funds: Funds, request: Request, given_apart: tuple[Role, ...], needs_groups: bool
) -> list[Column]:
    """For each of the funds, what its reading said of it. That is `UNKNOWN` for a column that was never read.

    What has been lost is added to the request's messages, unless the request makes up for it.
    """
    if not (is_pandas(panel) and funds.returns.size and (panel.attrs or _latest)):
        return [UNKNOWN] * len(funds.names)
    attrs, is_table = panel.attrs, panel.ndim == 2
    judged, marked = set(attrs.get("judged", "").split(_NAME_BREAK)) - {""}, _marked_in(attrs)
    old_names = _old_names(attrs, judged, funds) if is_table else funds.names
    unknown = [place for place, name in enumerate(old_names) if name not in judged and name not in marked]
    recognised, reading = _recognised(funds, unknown)
    losses = _Losses(request, given_apart, needs_groups)
    new_ones = [funds.names[place] for place in unknown if is_table]
    request.messages.extend(losses.of_gone_columns(attrs, old_names, new_ones))
    if reading and not request["all_funds"]:
        request.messages.extend(losses.of_dropped_attrs(reading.attrs, recognised, funds))
    roles, new_names = _roles_in(attrs), dict(zip(old_names, funds.names, strict=True))

    def as_read(place: int, name: Any) -> Column:
        plain = ORDINARY_FUND if name in judged else _RECOGNISED if place in recognised else UNKNOWN
        if name not in marked:
            return plain
        index, group = attrs.get("own_indexes", {}).get(name, ""), attrs.get("groups", {}).get(name, "")
        instruction = Instruction(roles.get(name), group=str(group), index_name=heading_of(new_names.get(index, index)))
        aliases, own = attrs.get("aliases", {}).get(name, ()), attrs.get("own_columns", {}).get(name, {})
        instruction = instruction._replace(aliases=tuple(aliases), own=tuple(own.items()))
        return plain._replace(instruction=instruction, earlier=_earlier_guess(name, attrs) or plain.earlier)

    return [as_read(place, name) for place, name in enumerate(old_names)]


def _roles_in(attrs: dict[str, Any]) -> dict[Any, Role]:
    """By name, the roles that were given and not guessed."""
    roles = {name: Role.UNRANKED for name, why in attrs.get("unranked", {}).items() if why == INDEX_NOTE.text}
    return roles | {attrs[role]: role for role in (Role.INDEX, Role.BENCHMARK) if attrs.get(role) is not None}


def _marked_in(attrs: dict[str, Any]) -> set[Any]:
    """The names that anything is said of."""
    by_name = ("unranked", "doubts", "groups", "own_indexes", "aliases", "own_columns")
    return set(_roles_in(attrs)).union(*(attrs.get(key, ()) for key in by_name))


def _earlier_guess(name: Any, attrs: dict[str, Any]) -> Verdict | None:
    if reason := attrs.get("unranked", {}).get(name):
        return Verdict(Role.RATE) if reason == RATE_NOTE.text else Verdict(Role.UNRANKED, reason=str(reason))
    doubts = attrs.get("doubts", {}).get(name)
    return Verdict(doubts=tuple(doubts)) if doubts else None


def _old_names(attrs: dict[str, Any], judged: set[str], funds: Funds) -> list[Any]:
    """Each column's name when it was read, where it can be shown to have been renamed since."""
    names = list(funds.names)
    new = [place for place, name in enumerate(names) if name not in judged]
    by_key = {name_key(heading_of(names[place])): place for place in new}
    reading = next((each for each in _latest if each.attrs["judged"] == attrs.get("judged")), None)
    for gone in sorted(judged.intersection(_marked_in(attrs)).difference(names)) if new else ():
        place = by_key.get(name_key(gone))
        if place is None and reading:
            place = reading.samples.place_in(funds, reading.places[gone], new)
        if place is not None and place in new:
            names[place] = gone
            new.remove(place)
    return names


def _recognised(funds: Funds, unknown: list[int]) -> tuple[dict[int, str], _Remembered | None]:
    """The latest reading that some of these columns came from, and by place their names in it."""
    for reading in _latest if unknown else ():
        namesakes = np.array([place for place in unknown if funds.names[place] in reading.places], np.intp)
        sampled = np.array([reading.places[funds.names[place]] for place in namesakes], np.intp)
        are_same = reading.samples.are_in(funds, sampled, namesakes)
        found = {place: funds.names[place] for place in namesakes[are_same].tolist()}
        for name in _roles_in(reading.attrs).keys() - found.values():
            if (place := reading.samples.place_in(funds, reading.places[name], unknown)) is not None:
                found[place] = name
        if found:
            return found, reading
    return {}, None


class _Losses:
    """Says which roles and groups a table has lost, but for those that the call gives anew."""

    def __init__(self, request: Request, given_apart: tuple[Role, ...], needs_groups: bool) -> None:
        entries = dict(request["fund_list"] or ())
        roles = {instruction.role for instruction in entries.values()}.union(given_apart)
        self._named = {name_key(name) for name in (request["benchmark"], request["index"], *entries) if name}
        self._has_benchmark = bool(request["benchmark"]) or Role.BENCHMARK in roles
        self._has_groups = not needs_groups or any(instruction.group for instruction in entries.values())
        self._has_indexes = any(instruction.index_name for instruction in entries.values())

    def of_gone_columns(self, attrs: dict[str, Any], names: list[Any], new_ones: list[Any]) -> Messages:
        """A column may have been dropped on purpose. That matters if it is the benchmark, or may be a new one."""
        said = self._of_benchmark(attrs, names)
        marked = {*_roles_in(attrs), *(() if self._has_groups else attrs.get("groups", {}))}
        has_unexplained = any(name_key(heading_of(name)) not in self._named for name in new_ones)
        if has_unexplained and (gone := sorted(map(str, marked.difference(names, [attrs.get("benchmark")])))):
            text = f"{listed(gone, 8)}: read with a role or a group, but not in this table under that name"
            said.append(warning(Kind.LOST_ROLE, text, _HAND_IT_OVER, funds=gone))
        return said

    def of_dropped_attrs(self, attrs: dict[str, Any], recognised: dict[int, str], funds: Funds) -> Messages:
        """`recognised` has, by place, what some columns were called in the reading that gave these attrs."""
        roles = _roles_in(attrs)
        # A short stretch may hold too few of a column's samples, so those that were recognised vouch for the others.
        names = dict(enumerate(funds.names)) | recognised
        headings = {heading_of(funds.names[place]): name for place, name in names.items()}
        lost = {new: roles[old] for new, old in headings.items() if old in roles and name_key(new) not in self._named}
        parts = [f'the role {role} of "{name}"' for name, role in lost.items()][:8]
        if not self._has_groups and not attrs.get("groups", {}).keys().isdisjoint(names.values()):
            parts.append("the peer groups")
        if not self._has_indexes and not attrs.get("own_indexes", {}).keys().isdisjoint(names.values()):
            parts.append("the funds' own indexes")
        text = f"this table lacks what its returns were read with, as happens after concat or join: {', '.join(parts)}"
        said = [warning(Kind.LOST_ROLE, text, _HAND_IT_OVER, funds=lost)] if parts else []
        return said + self._of_benchmark(attrs, list(names.values()))

    def _of_benchmark(self, attrs: dict[str, Any], names: list[Any]) -> Messages:
        benchmark = attrs.get("benchmark")
        if benchmark is None or benchmark in names or self._has_benchmark:
            return []
        text = f'these returns were read with the benchmark "{benchmark}", which is not in this table'
        return [
            warning(
                Kind.LOST_ROLE,
                text,
                Remedy("unless you have subtracted it yourself, give it {at}", "benchmark"),
                funds=[benchmark],
            )
        ]
