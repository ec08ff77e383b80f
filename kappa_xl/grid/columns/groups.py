"""The ways in which a table's headings may group its columns by security."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...compare.funds import name_key
from ..fields import field_of, owner_and_field
from ..region import Column

_FIRST_WORD = re.compile(r"(?P<owner>[^\W_]+)[\W_]+(?P<field>.+)")
_LAST_WORD = re.compile(r"(?P<field>.+?)[\W_]+(?P<owner>[^\W_]+)")


class Group(NamedTuple):
    owner: str  # "" if the table does not name it
    places: list[int]
    fields: list[str]


def possible_groups(series: list[Column]) -> Iterator[Group]:
    """The likeliest first. It is for the figures to show whether a group is one security."""
    if any(column.owner for column in series):
        yield from _grouped((column.owner, column.field) for column in series)
        if 2 * sum(field_of(column.field) is not None for column in series) <= len(
            series
        ):  # the two header rows may be the other way round
            yield from _grouped((column.field, column.owner) for column in series)
        return
    names = [column.name for column in series]
    known = [owner_and_field(name) for name in names]
    owners = [group for group in _grouped(known) if group.owner and all(group.fields)]
    if len(owners) == 1 and 2 * len(owners[0].places) > len(series):
        # The columns that a download adds to its one ticker may do without the ticker.
        owner = owners[0].owner
        yield Group(owner, list(range(len(series))), [field if own == owner else own or field for own, field in known])
    yield from owners
    for end in (_FIRST_WORD, _LAST_WORD):
        # In any language, tickers show by each having the same list of fields.
        parts = [end.fullmatch(name) for name in names]
        groups = list(_grouped((part["owner"], part["field"]) for part in parts if part)) if all(parts) else []
        if len(groups) > 1 and len({tuple(group.fields) for group in groups}) == 1:
            yield from groups
    yield Group("", list(range(len(series))), names)


def _grouped(pairs: Iterable[tuple[str, str]]) -> Iterator[Group]:
    groups: dict[str, Group] = {}
    for place, (owner, field) in enumerate(pairs):
        group = groups.setdefault(name_key(owner), Group(owner, [], []))
        group.places.append(place)
        group.fields.append(field)
    return (group for group in groups.values() if len(group.places) > 1)
