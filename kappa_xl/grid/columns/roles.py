"""Keeps one column for each fund of a wide table, and leaves out those that are no fund."""

import numpy as np

from ...core.arguments import Floats, KappaError
from ...core.levels import is_level
from .. import words
from ..fields import owner_and_field, splits
from ..options import Options
from ..table_body import Body, Column, listed, name_key
from ..units.placeholders import find_placeholders
from ..units.values import with_thousands
from .downloads import Download, find_download
from .groups import Group, possible_groups
from .non_funds import Judge
from .value_column import no_such_values


def keep_funds(body: Body, options: Options, alone: bool, notices: list[str]) -> Body:
    """`alone` is false where other tables are read too, so that this one need not have the column `values`."""
    if not body.wide:
        return body
    values = with_thousands(body.values(), body.kinds())
    values[find_placeholders(values)] = np.nan
    unsigned = np.flatnonzero(~(values < 0).any(axis=0)).tolist()
    prices = [place for place in unsigned if is_level(np.where(values[:, place] == 0, np.nan, values[:, place]))]
    if options.values is not None and (named := _named_values(body.series, options.values)):
        kept = {place: column for place, column in enumerate(body.series) if column.asked_for} | named
        among_prices = set(named) <= set(prices) and len(prices) > len(named)
        return _with_series(body, kept)._replace(prices=among_prices)
    if options.values is not None and (alone or len(body.series) > 1):
        raise no_such_values(options.values, [column.field or column.name for column in body.series])

    funds = dict(enumerate(body.series))
    if prices:
        _merge_downloads(funds, values, options, notices)
    judge = Judge(body, values, prices, options)
    roles = {place: judge.role(place) for place, column in funds.items() if not column.asked_for}
    others = {place: role for place, role in roles.items() if role}
    if len(others) < len(funds):
        for role in dict.fromkeys(others.values()):
            columns = [funds.pop(place) for place in others if others[place] == role]
            names = listed((column.name or column.address for column in columns), 8)
            notices.append(f"{names}: left out as {role}; --funds overrides this.")
    return _with_series(body, funds)


def _with_series(body: Body, funds: dict[int, Column]) -> Body:
    series = [funds.get(place, column) for place, column in enumerate(body.series)]
    return body._replace(series=series).keeping(sorted(funds))


def _named_values(series: list[Column], wanted: str) -> dict[int, Column]:
    """The columns with this heading or this field, each named after its owner."""
    readings = (
        lambda column: [(column.owner, column.field), (column.field, column.owner)] if column.owner else [],
        lambda column: [(column.owner, column.name)],
        lambda column: [owner_and_field(column.name)],
        lambda column: splits(column.name),
    )
    for pairs_of in readings:
        found = {
            place: column._replace(name=owner)
            for place, column in enumerate(series)
            for owner, field in pairs_of(column)
            if name_key(field) == name_key(wanted)
        }
        if found:
            return found
    return {}


def _merge_downloads(funds: dict[int, Column], values: Floats, options: Options, notices: list[str]) -> None:
    """Puts one column, named after its ticker, in the place of all the figures of a security."""
    series, settled, uses = list(funds.values()), set[int](), {}
    for group in possible_groups(series):
        free = [each for each in zip(group.places, group.fields, strict=True) if not series[each[0]].asked_for]
        if len(free) < 2 or settled.intersection(group.places):
            continue
        group = Group(group.owner, [place for place, _ in free], [field for _, field in free])
        download = find_download(group.fields, values[:, group.places])
        if download is None:
            continue
        chosen = _measured_by(group, download, values, options)
        members = [group.places[member] for member in download.members]
        settled.update(members)
        for place in members:
            del funds[place]
        column = series[group.places[chosen]]
        funds[group.places[chosen]] = column._replace(name=group.owner or (column.name if funds else ""))
        unused = tuple(group.fields[member] for member in download.members if member != chosen)
        uses[group.fields[chosen] or series[group.places[chosen]].address, unused] = True
    for field, unused in uses:
        others = f", not from {listed(unused, 12)}" if all(unused) else ""
        notices.append(f'The values were taken from the column "{field}"{others}; --values names another.')


def _measured_by(group: Group, download: Download, values: Floats, options: Options) -> int:
    """The price, unless returns are wanted and the security has a column of them beside a single price."""
    is_price = {member: is_level(values[:, group.places[member]]) for member in download.members}
    returns = [
        each for each in download.members if not is_price[each] and words.means(group.fields[each], words.RETURN)
    ]
    if not options.prices and len(returns) == 1 and sum(is_price.values()) == 1:
        return returns[0]
    if download.price is None:
        candidates = listed(group.fields[place] for place in download.candidates)
        raise KappaError(
            f"{candidates} look like prices of one fund; name the one to use with --values"
            if all(group.fields)
            else "the columns look like prices of one fund; give them headings, and name the one to use with --values"
        )
    return download.price
