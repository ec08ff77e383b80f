"""Returns files as pandas DataFrames."""

import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

import pandas as pd

from ..compare.funds import Funds
from ..core.errors import worded_for
from ..files.reader import list_columns_of, read_funds_from
from ..files.saved_settings import with_saved_settings
from ..grid.reader import Reading
from ..request.request import Request
from ..request.settings import Job
from .judging import DOOR, NAME_BREAK, as_fund_list

AnyPath = str | PathLike[str]


def read_returns(
    path: AnyPath | Iterable[AnyPath],
    units: str = "auto",
    sheet: str | None = None,
    dates: str | None = None,
    encoding: str | None = None,
    *,
    funds: str | Iterable[str] | None = None,
    exclude: str | Iterable[str] | None = None,
    values: str | None = None,
    table: int | None = None,
    frequency: str | None = None,
    fund_list: AnyPath | pd.DataFrame | None = None,
    all_funds: bool = False,
    group: str | None = None,
) -> pd.DataFrame:
    """Decimal returns with one fund per column, oldest first, NaN where missing. Several paths are joined on dates.

    The options are those of `kappa-xl rank`. Whatever had to be assumed or left out is issued as a warning and kept
    in `attrs["notices"]`. `attrs` also has what `kappa_table` needs to rank as the command does: the columns that
    are `unranked`, the `doubts`, the `groups`, and the list's benchmark and indexes. A file that cannot be read
    safely raises `KappaError`.
    """
    given = {
        "units": units,
        "sheet": sheet,
        "dates": dates,
        "encoding": encoding,
        "funds": funds,
        "exclude": exclude,
        "values": values,
        "table": table,
        "frequency": frequency,
        "all_funds": all_funds,
        "group": group,
    }
    request = Request(DOOR, given | {"fund_list": as_fund_list(fund_list, [])})
    with worded_for(DOOR):
        request = with_saved_settings(request, _paths(path), Job.RANK)
        reading, messages = read_funds_from(_paths(path), request), request.messages
    for notice in messages:
        warnings.warn(DOOR.words(notice), stacklevel=2)
    frame = as_frame(reading.funds)
    frame.attrs.update(notices=DOOR.sentences(messages), units=", ".join(reading.units), **_roles(reading))
    return frame


def read_columns(
    path: AnyPath | Iterable[AnyPath],
    units: str = "auto",
    sheet: str | None = None,
    dates: str | None = None,
    encoding: str | None = None,
    *,
    funds: str | Iterable[str] | None = None,
    exclude: str | Iterable[str] | None = None,
    values: str | None = None,
    table: int | None = None,
    frequency: str | None = None,
    fund_list: AnyPath | pd.DataFrame | None = None,
    all_funds: bool = False,
    group: str | None = None,
) -> pd.DataFrame:
    """A row for each column of numbers as `read_returns` would read it, and why, also where that would refuse.

    Edit the result and pass it back as `fund_list`. The notices are in `attrs["notices"]`.
    """
    given = {
        "units": units,
        "sheet": sheet,
        "dates": dates,
        "encoding": encoding,
        "funds": funds,
        "exclude": exclude,
        "values": values,
        "table": table,
        "frequency": frequency,
        "all_funds": all_funds,
        "group": group,
    }
    request = with_saved_settings(
        Request(DOOR, given | {"fund_list": as_fund_list(fund_list, [])}), _paths(path), Job.RANK
    )
    frame, messages = pd.DataFrame(list_columns_of(_paths(path), request)), request.messages
    frame.attrs["notices"] = DOOR.sentences(messages)
    return frame


def as_frame(funds: Funds) -> pd.DataFrame:
    if funds.days is None:
        index = pd.RangeIndex(1, len(funds.returns) + 1, name="period")
    else:
        index = pd.DatetimeIndex(funds.days, name="date")
    return pd.DataFrame(funds.returns, index=index, columns=funds.names, copy=not funds.returns.flags.writeable)


def _roles(reading: Reading) -> dict[str, object]:
    funds, names = reading.funds, reading.funds.names
    optional = {
        "doubts": {names[place]: list(doubts) for place, doubts in funds.doubts.items()},
        "groups": {names[place]: group for place, group in funds.groups.items()},
        "benchmark": None if reading.benchmark is None else names[reading.benchmark],
        "index": funds.index_name,
        "own_indexes": {names[place]: index for place, index in funds.own_indexes.items()},
        "openings": dict(funds.openings),
    }
    unranked = {names[place]: reason.text for place, reason in funds.unranked.items()}
    return {"unranked": unranked, "judged": NAME_BREAK.join(names)} | {key: it for key, it in optional.items() if it}


def _paths(path: AnyPath | Iterable[AnyPath]) -> list[Path]:
    return [Path(each) for each in ([path] if isinstance(path, (str, PathLike)) else path)]
