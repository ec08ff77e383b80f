"""Returns files as a pandas DataFrame."""

import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

import pandas as pd

from ..compare.funds import Funds
from ..files.reader import read_files
from ..grid.options import Options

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
) -> pd.DataFrame:
    """Decimal returns with one fund per column, oldest first, NaN where missing. Several paths are joined on dates.

    The options are those of `kappa-xl rank`. Whatever had to be assumed or left out is issued as a warning and kept
    in `attrs["notices"]`. `attrs["unranked"]` names the columns that are no fund, which `kappa_table` then leaves
    unranked. A file that cannot be read safely raises `KappaError`.
    """
    paths = [Path(each) for each in ([path] if isinstance(path, (str, PathLike)) else path)]
    options = Options(units, dates, _entries(funds), _entries(exclude), values, table, frequency)
    notices: list[str] = []
    reading = read_files(paths, options, sheet, encoding, notices)
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    frame = as_frame(reading.funds)
    unranked = {reading.funds.names[place]: reason for place, reason in reading.funds.unranked.items()}
    frame.attrs.update(notices=notices, units=", ".join(reading.units), unranked=unranked)
    if reading.funds.openings:
        frame.attrs["openings"] = dict(reading.funds.openings)
    return frame


def as_frame(funds: Funds) -> pd.DataFrame:
    if funds.days is None:
        index = pd.RangeIndex(1, len(funds.returns) + 1, name="period")
    else:
        index = pd.DatetimeIndex(funds.days, name="date")
    return pd.DataFrame(funds.returns, index=index, columns=funds.names, copy=False)


def _entries(names: str | Iterable[str] | None) -> tuple[str, ...]:
    return () if names is None else (names,) if isinstance(names, str) else tuple(map(str, names))
