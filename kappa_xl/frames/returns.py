"""Returns files as pandas DataFrames."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..compare.compounded_table import compounded_table
from ..compare.funds import Funds
from ..compare.terms import Terms
from ..files.reader import list_columns_of, read_funds_from
from ..files.saved_settings import with_saved_settings
from ..messages import Level
from ..request.request import Request
from ..request.settings import Job, file_settings
from .door import python_request, with_keywords
from .given_panel import as_fund_list
from .saved_roles import attrs_of

AnyPath = str | PathLike[str]
_OF_RETURNS, _OF_COLUMNS = file_settings(Job.READ), file_settings(Job.LIST_COLUMNS)


@with_keywords(_OF_RETURNS)
def read_returns(
    path: AnyPath | Iterable[AnyPath],
    units: str = "auto",
    sheet: str | None = None,
    dates: str | None = None,
    encoding: str | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Decimal returns with one fund per column, oldest first, NaN where missing. Several paths are joined on dates.

    The settings are those of `kappa-xl rank`. Whatever had to be assumed or left out is issued as a warning and kept
    in `attrs["notices"]`. `attrs` also has what `kappa_table` needs to rank as the command does: the columns that
    are `unranked`, the `doubts`, the `groups`, and the list's benchmark and indexes. A file that cannot be read
    safely raises `KappaError`.
    """
    settings |= {"units": units, "sheet": sheet, "dates": dates, "encoding": encoding}
    with python_request(_OF_RETURNS, Level.NOTICE, **settings) as request:
        paths = _paths(path)
        request = _completed(request, paths)
        reading = read_funds_from(paths, request)
        if request["frequency"]:
            terms = Terms(frequency=request["frequency"])
            reading = reading._replace(
                funds=compounded_table(reading.funds, reading.benchmark, terms, request.messages)
            )
    frame, notices = as_frame(reading.funds), request.door.sentences(request.messages)
    frame.attrs.update(notices=notices, units=", ".join(reading.units), **attrs_of(reading, request["fund_list"]))
    return frame


@with_keywords(_OF_COLUMNS)
def read_columns(
    path: AnyPath | Iterable[AnyPath],
    units: str = "auto",
    sheet: str | None = None,
    dates: str | None = None,
    encoding: str | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """A row for each column of numbers as `read_returns` would read it, and why, also where that would refuse.

    Edit the result and pass it back as `fund_list`. The notices are in `attrs["notices"]`, and none is a warning.
    """
    settings |= {"units": units, "sheet": sheet, "dates": dates, "encoding": encoding}
    with python_request(_OF_COLUMNS, Level.ERROR, **settings) as request:
        paths = _paths(path)
        frame = pd.DataFrame(list_columns_of(paths, _completed(request, paths)))
    frame.attrs["notices"] = request.door.sentences(request.messages)
    return frame


def _completed(request: Request, paths: list[Path]) -> Request:
    """Of a workbook's controls, it names those that the returns may go on to be ranked or reviewed by."""
    listed = request["fund_list"]
    request = replace(request, given={**request.given, "fund_list": as_fund_list(listed)})
    request = with_saved_settings(request, paths, Job.RANK | Job.REVIEW)
    return replace(request, expects_whole_list=False) if isinstance(listed, Mapping) else request


def as_frame(funds: Funds) -> pd.DataFrame:
    if funds.days is None:
        index = pd.RangeIndex(1, len(funds.returns) + 1, name="period")
    else:
        index = pd.DatetimeIndex(funds.days, name="date")
    return pd.DataFrame(funds.returns, index=index, columns=funds.names, copy=not funds.returns.flags.writeable)


def _paths(path: AnyPath | Iterable[AnyPath]) -> list[Path]:
    return [Path(each) for each in ([path] if isinstance(path, (str, PathLike)) else path)]
