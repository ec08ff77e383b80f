"""Gives every fund a name of its own."""

from collections import Counter

from ...core.arguments import KappaError
from .. import words
from ..fields import field_of
from ..table_body import Body, name_key


def name_lone_funds(bodies: list[Body], whole_files: bool) -> list[Body]:
    """A file's only fund takes the file's name if it has none. Among several files, so does one headed Return, and,
    if no column has been passed over, one that is headed like another file's."""
    per_file = Counter(body.origin for body in bodies for _ in body.series)
    lone = Counter(name_key(body.series[0].name) for body in bodies if per_file[body.origin] == 1)
    named = []
    for body in bodies:
        first = body.series[0]
        says_nothing = _is_generic(first.name) or (whole_files and lone[name_key(first.name)] > 1)
        if per_file[body.origin] == 1 and not first.fault and (not first.name or (body.origin and says_nothing)):
            body = body._replace(series=[first._replace(name=body.source)])
        named.append(body)
    return named


def number_unnamed_funds(bodies: list[Body], notices: list[str]) -> list[Body]:
    named, count = [], 0
    for body in bodies:
        if not any(body.names):
            series = [each._replace(name=f"Fund {count + place}") for place, each in enumerate(body.series, 1)]
            body = body._replace(series=series)
            notices.append("There is no header, so the funds were given names.")
        count += len(body.series)
        named.append(body)
    return named


def _is_generic(name: str) -> bool:
    return field_of(name) is not None or words.means(name, words.DESCRIPTION)


def check_series(body: Body) -> None:
    seen: dict[str, str] = {}
    for column in body.series:
        if column.fault:
            raise KappaError(column.fault)
        if not column.name:
            raise KappaError(f"there are returns without a fund name at {column.address}; add the name or delete them")
        if (first := seen.setdefault(name_key(column.name), column.address)) != column.address:
            raise KappaError(
                f'the fund name "{column.name}" appears twice ({first} and {column.address}); rename or remove one'
            )
