"""A DataFrame or an array as a panel, for the step that prepares every panel."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from ..compare.funds import Funds, name_key
from ..core.arguments import KappaError, Numbers, is_pandas
from ..grid.cells import Grid, column_letters
from ..grid.columns.figures import Figures
from ..grid.columns.kinds import worth_a_look
from ..grid.fund_list import FundList, read_fund_list
from ..grid.list_titles import FIELDS_OF_AN_ENTRY
from ..grid.numbers import MISSING
from ..grid.region import Column, Region
from ..grid.units.conversion import has_large_values
from ..grid.verdict import Role
from ..request.panel import GivenPanel, PreparedPanel, prepare_panel
from ..request.request import Request
from .aliases import under_listed_names
from .inputs import as_funds, heading_of, index_column, with_column
from .repeats import check_months, without_copies
from .saved_roles import ORDINARY_FUND, UNKNOWN, columns_as_read, was_ignored_in_reading


def panel_of(panel: Numbers, request: Request, needs_groups: bool = True) -> PreparedPanel:
    """The request's benchmark and index may each be a column's label or a series. `needs_groups` is false where the
    caller gives the peer groups, or has no use for them."""
    request = _with_fund_list(request)
    beside = [request.given.get("benchmark"), request.given.get("index")]
    panel, benchmark, index = without_copies(under_listed_names(panel, request["fund_list"]), beside, request.messages)
    names = {"benchmark": _column_named(benchmark, panel), "index": _column_named(index, panel)}
    funds = as_funds(panel, None if names["benchmark"] else benchmark)
    check_months(funds)
    own_index = None if index is None or names["index"] else index_column(panel, index)
    if own_index is not None and own_index.names[0] in funds.names:  # it is one of the columns
        names["index"], own_index = heading_of(own_index.names[0]), None
    given_apart = (*[Role.BENCHMARK] * (funds.benchmark is not None), *[Role.INDEX] * (own_index is not None))

    request = replace(request, given={**request.given, **names})
    columns = columns_as_read(panel, funds, request, given_apart, needs_groups)
    if any(column.is_converted for column in columns):
        request = _for_returns_that_were_read(request, funds)
    if not (own_index or request.options.has_instructions or _needs_a_look(funds, columns, is_pandas(panel))):
        return prepare_panel(GivenPanel([], lambda _: funds, given_apart), request)

    def numbers_of(regions: list[Region]) -> Funds:
        kept = funds.without(sorted(set(range(len(funds.names))).difference(regions[0].kept)))
        return kept if own_index is None else with_column(kept, own_index)

    region = _as_region(funds, columns, has_names=is_pandas(panel))
    return prepare_panel(GivenPanel([region], numbers_of, given_apart), request)


def _column_named(given: Any, panel: Numbers) -> str | None:
    is_label = isinstance(given, (int, np.integer, tuple)) and given in list(getattr(panel, "columns", ()))
    return heading_of(given) if is_label or isinstance(given, str) else None


def as_fund_list(given: Any, shown: Sequence[str] | None = None) -> "FundList | str | PathLike[str] | None":
    """From a DataFrame, or from a mapping of names to roles or to dicts of fields. A path stays as it is.

    In a mapping, a field that is not ours is more likely a slip than the analyst's own, unless it is to be `shown`.
    """
    if given is None or isinstance(given, (str, PathLike)):
        return given
    if isinstance(given, Mapping):
        entries = {name: entry if isinstance(entry, Mapping) else {"role": entry} for name, entry in given.items()}
        fields = list(dict.fromkeys(field for entry in entries.values() for field in entry))
        own = {name_key(title) for titles in shown or () for title in (titles, *titles.split(","))}
        for unknown in (each for each in fields if each not in FIELDS_OF_AN_ENTRY and name_key(str(each)) not in own):
            raise KappaError(f'a fund list has no field "{unknown}"; it has {", ".join(FIELDS_OF_AN_ENTRY)}')
        rows = ([heading_of(name), *(_cell(entry.get(each)) for each in fields)] for name, entry in entries.items())
        return read_fund_list([["name", *fields], *rows])
    if not (is_pandas(given) and given.ndim == 2):
        raise KappaError("fund_list must be a path, a dict, or a DataFrame such as read_columns gives")
    table = (given.reset_index() if given.index.name == "name" and "name" not in given else given).astype(object)
    return read_fund_list([list(table.columns), *table.where(table.notna(), None).to_numpy().tolist()])


def _cell(value: Any) -> Any:
    return ";".join(map(str, value)) if isinstance(value, (list, tuple)) else value


def _with_fund_list(request: Request) -> Request:
    if (given := request["fund_list"]) is None:
        return request
    from ..files.saved_settings import with_fund_list  # only here, since it loads the readers of files

    listed = with_fund_list(
        replace(request, given={**request.given, "fund_list": as_fund_list(given, request["show"])})
    )
    return replace(listed, expects_whole_list=not isinstance(given, Mapping))


def _for_returns_that_were_read(request: Request, funds: Funds) -> Request:
    """The list is of the file, so it need not match: reading it has dropped the columns that were to be ignored."""
    present = {name_key(heading_of(name)) for name in funds.names}
    entries = request["fund_list"] or ()
    needed = tuple(each for each in entries if name_key(each[0]) in present or not was_ignored_in_reading(each[0]))
    return replace(request, given={**request.given, "fund_list": needed}, expects_whole_list=False)


def _needs_a_look(funds: Funds, as_read: list[Column], has_names: bool) -> bool:
    """A database of ordinary funds does not, which saves a third of the time of its ranking."""
    if any(column is not UNKNOWN for column in as_read):
        return any(column is not ORDINARY_FUND for column in as_read)
    table = Figures(funds.returns, np.zeros(len(funds.names), bool))
    names = list(map(str, funds.names)) if has_names else [""] * table.count
    return bool(worth_a_look(table, names)) or has_large_values(funds.returns)


def _as_region(funds: Funds, as_read: list[Column], has_names: bool) -> Region:
    series = [
        column._replace(name=heading_of(name) * has_names, letter=column_letters(place))
        for place, (name, column) in enumerate(zip(funds.names, as_read, strict=True))
    ]
    grid = Grid(funds.returns, funds.returns, np.isnan(funds.returns) * np.uint8(MISSING))
    rows, columns = np.arange(len(funds.returns))[:, None], np.arange(len(series))[None, :]
    return Region(grid, series, funds.days, rows, columns, wide=True)
