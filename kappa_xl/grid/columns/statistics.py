"""Whether a column that is headed Average, Total or the like has the numbers to match."""

import warnings
from collections.abc import Iterator

import numpy as np

from ...core.arguments import Floats
from .. import words
from ..table_body import Column
from .figures import Figures
from .shapes import likeness, present, rounding_step

_ROWS_LOOKED_AT = 60
_MOST_ROWS = 0.9  # a vendor may have restated the others
_FOLLOWS = 0.7  # the likeness of an average and the mean of the part of its funds that the table shows
_COMPARISON = rf"{words.STATISTIC}|{words.CATEGORY_AVERAGE}"


def is_a_statistic(table: Figures, series: list[Column], place: int) -> bool:
    """One figure for all periods, or each period's figure for the whole table or for the section that it ends."""
    own = table.numbers(place)
    if not np.ptp(own):
        return True
    rows = np.flatnonzero(~np.isnan(table.values[:, place]))[-_ROWS_LOOKED_AT:]
    for members in _possible_members(series, place):
        parts = table.values[rows][:, members]
        noise = rounding_step(own) + rounding_step(present(parts[:, :100].ravel()))
        for statistic, terms in _statistics(parts, words.plain(series[place].name)):
            if (np.abs(statistic - own[-len(rows) :]) <= 0.51 * noise * terms).mean() >= _MOST_ROWS:
                return True
    return False


def follows_the_average(table: Figures, series: list[Column], place: int) -> bool:
    with warnings.catch_warnings(action="ignore"):  # of periods without a fund
        means = [np.nanmean(table.returns[:, members], axis=1) for members in _possible_members(series, place)]
    return any(likeness(table.returns[:, place], mean) > _FOLLOWS for mean in means)


def _possible_members(series: list[Column], place: int) -> list[list[int]]:
    """All the funds, and the run of them just before this column."""
    funds = [
        each
        for each, column in enumerate(series)
        if not (words.may_be_a_statistic(column.name) and words.means(column.name, _COMPARISON))
    ]
    earlier = np.array([each for each in funds if each < place], int)
    section = np.split(earlier, np.flatnonzero(np.diff(earlier) > 1) + 1)[-1].tolist()
    return [members for members in (funds, section) if members]


def _statistics(parts: Floats, heading: str) -> Iterator[tuple[Floats, float]]:
    """Those that the heading may mean, each with how many roundings add up in it."""
    with warnings.catch_warnings(action="ignore"):
        if words.means(heading, words.anywhere(words.TOTAL)):
            found = [(np.nansum(parts, axis=1), np.sqrt(parts.shape[1]))]
        else:
            found = [(take(parts, axis=1), 1.0) for take in (np.nanmean, np.nanmedian, np.nanmin, np.nanmax)]
            found += [(np.nanstd(parts, axis=1, ddof=ddof), 1.0) for ddof in (0, 1)]
            found.append(((~np.isnan(parts)).sum(axis=1), 0.0))
    yield from found
