"""What can hide in a block of cells that is read as one sample: years, and the totals of a year-by-month grid."""

from collections.abc import Sequence

import numpy as np

from ..core.arguments import Floats
from ..core.rounding import rounding_step
from . import words
from .cells import Grid
from .months import months_among

_MONTHS_AND_TOTAL = 13


def headed_totals(grid: Grid) -> list[int]:
    """The columns that a header shows to be totals: by a word such as YTD, or by being no month beside the months."""
    if not 1 < np.count_nonzero(grid.numeric.any(axis=0)) <= 50:
        return []
    titles = _titles(grid)
    names = months_among(titles.values())
    months = [column for column, title in titles.items() if words.plain(title) in names]
    if len(months) >= 12 or (len(months) >= 6 and max(titles) > months[-1]):
        return [column for column, title in titles.items() if column not in months and (title or len(months) >= 12)]
    totals = words.totals_among(titles)
    return sorted(totals) if len(totals) < len(titles) else []


def has_other_titles_than_months(grid: Grid) -> bool:
    """Above its columns or beside its rows, such as the names of funds."""
    sides = (list(_titles(side).values()) for side in (grid, grid.transposed()))
    return any(len(set(titles) - {""}) > 1 and not is_year_by_month(titles) for titles in sides)


def _titles(grid: Grid) -> dict[int, str]:
    """Of each column that has a number."""
    top = int(grid.numeric.any(axis=1).argmax())
    return {column: grid.header_above(top, column) for column in np.flatnonzero(grid.numeric.any(axis=0)).tolist()}


def is_year_by_month(header: Sequence[object]) -> bool:
    names = months_among(header[:50])
    return sum(words.plain(cell) in names for cell in header[:50] if isinstance(cell, str)) >= 6


def date_label(values: Floats) -> float | None:
    """A year or a date along the first row or column. With the returns, it would give a huge and plausible ratio."""
    values = _used(values)
    for edge, rest in ((values[:, 0], values[:, 1:]), (values[0], values[1:])):
        labels = edge[~np.isnan(edge)]
        whole = labels.size and rest.size > 1 and (labels == np.rint(labels)).all() and labels.min() >= 1800
        if whole and np.fmax.reduce(np.abs(rest), axis=None) < 180:
            return float(labels[0])
    return None


def total_edge(values: Floats) -> str:
    """Which edge, such as "last column", holds the sum or the compounded return of the rest, or ""."""
    values = _used(values)
    rows, columns = values.shape
    # One line alone could match by chance, so it counts only in the shape of a year.
    if columns >= 4 and (rows >= 3 or columns == _MONTHS_AND_TOTAL):
        if _is_total(values[:, -1], values[:, :-1]):
            return "last column"
        if rows > 1 and _is_total(values[:, 0], values[:, 1:]):
            return "first column"
    is_tall = rows >= 4 and (columns >= 3 or (columns == 2 and rows == _MONTHS_AND_TOTAL))
    return "last row" if is_tall and _is_total(values[-1], values[:-1].T) else ""


def _used(values: Floats) -> Floats:
    used = ~np.isnan(values)
    return values[used.any(axis=1)][:, used.any(axis=0)]


def _is_total(totals: Floats, parts: Floats) -> bool:
    given = ~np.isnan(totals)
    if 2 * given.sum() < len(totals) or np.isnan(parts[given]).all():
        return False
    totals, parts = totals[given], parts[given]
    with np.errstate(all="ignore"):
        rounding = max(rounding_step(totals), rounding_step(parts.ravel())) * np.sqrt(1 + parts.shape[1])
        tolerance = min(1.2 * rounding, 0.2 * np.nanmean(np.abs(parts)))
        # A factsheet may have restated one year in five.
        return any((np.abs(totals - way) < tolerance).mean() >= 0.8 for way in possible_totals(parts))


def possible_totals(parts: Floats) -> Floats:
    """Of each row, in three ways: its sum, and compounded as decimals and in percent. Blanks are skipped."""
    with np.errstate(all="ignore"):
        as_decimals, in_percent = np.nanprod(1 + parts, axis=1) - 1, 100 * np.nanprod(1 + parts / 100, axis=1) - 100
        return np.array([np.nansum(parts, axis=1), as_decimals, in_percent])
