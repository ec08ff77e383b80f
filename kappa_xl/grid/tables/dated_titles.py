"""Finds the dates in titles such as "Return 2020-01 (USD)", which some databases put over each period."""

import re
from collections import defaultdict

import numpy as np

from .. import words
from ..cells import Grid
from ..dates import read_date
from ..numbers import TEXT
from .database import FEWEST_PERIODS, HEADER_ROWS

_DATE = re.compile(
    r"\b(\d{4}[-/.]\d\d?([-/.]\d\d?)?|(\d\d?[-/.]){1,2}\d{4}|(19|20)\d\d[01]\d|Q[1-4] ?\d{4}|\d{4} ?Q[1-4]"
    r"|(?!Return)[^\W\d_]{3,9}[ -]\d{4}(?![-/.]\d))\b"
)


def with_bare_dates(grid: Grid) -> Grid | None:
    """The grid with each such title cut down to the date on which its period ends, if a row has them."""
    for row in range(min(HEADER_ROWS, len(grid.cells))):
        if dates := _dates_in(grid, row):
            return grid.with_texts(row, dates)
    return None


def _dates_in(grid: Grid, row: int) -> dict[int, str]:
    """By column, for the titles that differ by their dates alone. Of several such sets, the returns are meant."""
    by_wording: dict[str, dict[int, str]] = defaultdict(dict)
    for column in np.flatnonzero(grid.kinds[row] == TEXT).tolist():
        title = grid.text(row, column).replace("_", " ")
        found = [match[0] for match in _DATE.finditer(title) if read_date(match[0]) or match[0].isdecimal()]
        if found:
            by_wording[_DATE.sub("", title)][column] = found[-1]
    series = {text: dates for text, dates in by_wording.items() if text.strip() and len(dates) >= FEWEST_PERIODS}
    if len(series) > 1:
        series = {text: dates for text, dates in series.items() if words.means(text, words.RETURN)}
    return next(iter(series.values())) if len(series) == 1 else {}
