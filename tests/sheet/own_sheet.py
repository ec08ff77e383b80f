"""What the tests of an analyst's own sheet share."""

import numpy as np
import pandas as pd

from ..support import INPUTS

CLEAN = pd.read_csv(INPUTS / "clean.csv", index_col=0, parse_dates=True)


def real(shared, name="managers"):
    return pd.read_csv(shared / "data" / f"{name}.csv", index_col=0, parse_dates=True)


def column(*parts):
    """Single cells and series, one under the other."""
    cells = [cell for part in parts for cell in (part if isinstance(part, pd.Series | np.ndarray | list) else [part])]
    return [[None if pd.isna(cell) else cell if isinstance(cell, str) else float(cell)] for cell in cells]


def dated(table):
    """With its headings, and its dates as serial numbers."""
    frame = pd.DataFrame(table)
    serials = (frame.index - pd.Timestamp("1899-12-30")).days
    columns = [column("Date", serials.to_numpy()), *(column(name, frame[name]) for name in frame)]
    return [[cell for (cell,) in row] for row in zip(*columns, strict=True)]


def kappa(excess, n=2):
    return excess.mean() / (excess.clip(upper=0).abs() ** n).mean() ** (1 / n)
