"""Reads a returns file, whatever its format, layout and units."""

import warnings
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..core.arguments import KappaError
from ..grid.cells import read_grid
from ..grid.dates import ORDERS
from ..grid.timeline import REGULAR_SHARE, spacing
from .body import Body
from .layouts import NO_RETURNS, find_body
from .limits import MAX_FILE_BYTES
from .text import read_text_cells
from .units import UNITS, as_decimals
from .values import read_values
from .workbook import is_workbook, read_sheets

_PERIODS_PER_YEAR = {1: 252, 6: 52, 12: 26, 26: 12, 85: 4, 175: 2, 358: 1}
_TEMPLATE_SHEETS = {"Start", "Ranking", "Returns", "Measures"}


class Reading(NamedTuple):
    returns: pd.DataFrame
    units: str
    periods_per_year: int | None
    notices: list[str]


def read_returns(
    path: str | PathLike[str],
    units: str = "auto",
    sheet: str | None = None,
    dates: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Decimal returns with one fund per column, oldest first, NaN where missing.

    `units` is auto, decimal, percent or prices; `dates` is dmy, mdy or ymd. Whatever had to be assumed or left
    out is issued as a warning and kept in `attrs["notices"]`. A file that cannot be read safely raises `KappaError`.
    """
    reading = read_file(Path(path), units, sheet, dates, encoding)
    for notice in reading.notices:
        warnings.warn(notice, stacklevel=2)
    reading.returns.attrs.update(notices=reading.notices, units=reading.units)
    return reading.returns


def read_file(path: Path, units: str, sheet: str | None, dates: str | None, encoding: str | None) -> Reading:
    if units not in UNITS or dates not in (None, *ORDERS):
        raise KappaError(f"units must be one of {', '.join(UNITS)}, and dates one of {', '.join(ORDERS)}")
    notices: list[str] = []
    try:
        if path.exists() and not path.is_file():
            raise KappaError("this is a folder or a device, not a file")
        if path.stat().st_size > MAX_FILE_BYTES:
            raise KappaError(f"the file is larger than the limit of {MAX_FILE_BYTES // 1024**3} GB")
        if is_workbook(path):
            body = _workbook_body(path, sheet, units == "prices", dates, notices)
        elif sheet is not None:
            raise KappaError("this is a text file, so it has no sheets; leave out --sheet")
        else:
            grid = read_grid(read_text_cells(path, encoding, notices))
            body = find_body(grid, path.stem, units == "prices", dates, notices)
        return _reading(body, units, notices)
    except OSError as error:
        raise KappaError(f"{path}: cannot be read: {error.strerror or error}") from None
    except KappaError as error:
        raise KappaError(f"{path}: {error}") from None


def _workbook_body(path: Path, sheet: str | None, prices: bool, dates: str | None, notices: list[str]) -> Body:
    """The one sheet that holds returns. A sheet that fails to read may be the one, so it counts too."""
    found: dict[str, tuple[int, Body | KappaError, list[str]]] = {}
    names = set()
    for name, cells in read_sheets(path, sheet):
        names.add(name)
        grid = read_grid(cells)
        if numbers := int(grid.numeric.sum()):
            own: list[str] = []
            try:
                found[name] = (numbers, find_body(grid, path.stem, prices, dates, own), own)
            except KappaError as error:
                found[name] = (numbers, KappaError(f'sheet "{name}": {error}'), own)
    if names >= _TEMPLATE_SHEETS and "Returns" in found:
        found = {"Returns": found["Returns"]}
    if not found:
        raise KappaError(NO_RETURNS)
    most = max(numbers for numbers, _, _ in found.values())
    likely = [
        name
        for name, (numbers, body, _) in found.items()
        if 4 * numbers > most or (isinstance(body, Body) and body.days is not None and len(body.days) > 2)
    ]
    if len(likely) > 1:
        raise KappaError(f"several sheets may hold the returns ({', '.join(likely)}); choose one with --sheet")
    _, body, own = found[likely[0]]
    if isinstance(body, KappaError):
        raise body
    notices.extend([f'The returns were taken from sheet "{likely[0]}".'] * (len(names) > 1) + own)
    return body


def _reading(body: Body, units: str, notices: list[str]) -> Reading:
    with np.errstate(all="ignore"):
        returns, units = as_decimals(body, *read_values(body, notices), units, notices)
    used = np.flatnonzero(~np.isnan(returns).all(axis=1))
    if not used.size or np.isinf(returns).any():
        raise KappaError(NO_RETURNS if not used.size else "the values are too large to be returns")
    kept = slice(used[0], used[-1] + 1)
    returns, per_year = returns[kept], None
    present = ~np.isnan(returns)
    holes = ~present & (np.cumsum(present, axis=0) > 0) & (np.cumsum(present[::-1], axis=0)[::-1] > 0)
    if holes.any():
        period, fund = divmod(int(holes.argmax()), holes.shape[1])
        when = f"period {period + 1}" if body.days is None else body.days[kept][period]
        notices.append(
            f"{holes.sum():,} missing inside a history, first {body.names[fund]} at {when}; they were skipped."
        )
    if body.days is None:
        index = pd.RangeIndex(1, len(returns) + 1, name="period")
    else:
        index = pd.DatetimeIndex(body.days[kept], name="date")
        share, step = spacing(body.days[kept])
        per_year = _PERIODS_PER_YEAR.get(step) if share >= REGULAR_SHARE else None
        if len(returns) > 2 and share < (0.9 if step < 26 else 1):
            notices.append(
                "Warning: the dates are not evenly spaced; check for missing periods or swapped days and months."
            )
    return Reading(pd.DataFrame(returns, index=index, columns=body.names, copy=False), units, per_year, notices)
