"""A body's cells as numbers, with every doubtful one refused or reported."""

import numpy as np

from ..core.arguments import Floats, KappaError, Mask
from ..grid.numbers import COMMA, EITHER, MISSING, PERCENT, POINT, TEXT
from ..grid.placeholders import find_placeholders
from .body import Body


def read_values(body: Body, notices: list[str]) -> tuple[Floats, Mask]:
    """The values, NaN where missing, and which of them had a percent sign."""
    values = np.where(body.rows < 0, np.nan, body.grid.values[body.rows, body.columns])
    kinds = np.where(body.rows < 0, np.uint8(MISSING), body.grid.kinds[body.rows, body.columns])
    if (texts := kinds == TEXT).any():
        raise KappaError(f"{quote(body, texts)} is not a number; correct it, or leave it empty if it is missing")

    marks = kinds & (POINT | COMMA | EITHER)
    points, commas = (marks == POINT).any(), (marks == COMMA).any()
    doubtful_commas, doubtful_points = marks == COMMA | EITHER, marks == POINT | EITHER
    if points == commas and (doubtful := doubtful_commas | (doubtful_points & commas)).any():
        raise KappaError(f"{quote(body, doubtful)} could hold a decimal mark or a thousands mark; use one style")
    grouped = doubtful_points if commas else doubtful_commas
    values[grouped] = np.round(values[grouped] * 1000, 2)

    marked = (kinds & PERCENT).astype(bool)
    codes = find_placeholders(values)
    if codes.any():
        values[codes] = np.nan
        notices.append(f"{quote(body, codes)} is a vendor's code for a missing value and was left out.")
    return values, marked


def quote(body: Body, cells: Mask) -> str:
    """The first of these cells, and how many more there are."""
    period, fund = divmod(int(cells.argmax()), cells.shape[1])
    more = int(cells.sum()) - 1
    return body.describe(period, fund) + (f", like {more:,} more," if more else "")
