"""Whether a column that is headed Average, Total or the like has the numbers to match."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from ...core.arguments import Floats
from ...core.rounding import rounding_step
from .. import words
from ..region import Column
from .figures import Figures
from .shapes import likeness

_ROWS_LOOKED_AT = 60
_MOST_ROWS = 0.9  # a vendor may have restated the others
_FOLLOWS = 0.7  # the likeness of an average and the mean of the part of its funds that the table shows
_FEWEST_WITH_A_STATISTIC, _FEWEST_ROWS = 3, 12
_APART = 5  # roundings
_SUM = words.anywhere(words.TOTAL)
_SUM_OR_AVERAGE = words.anywhere(f"{words.TOTAL}|{words.AVERAGE}")
_STATISTICS: tuple[tuple[str, Callable[..., Any]], ...] = (
    (words.TOTAL, np.nansum),
    (words.AVERAGE, np.nanmean),
    (words.AVERAGE, np.nanmedian),
    ("min|minimum", np.nanmin),
    ("max|maximum", np.nanmax),
    (f"sd|{words.SPREAD}", np.nanstd),
    (f"sd|{words.SPREAD}", partial(np.nanstd, ddof=1)),
    ("count", lambda parts, axis: (~np.isnan(parts)).sum(axis=axis)),
)
_COMPARISON = rf"{words.STATISTIC}|{words.CATEGORY_AVERAGE}"


def is_a_statistic(table: Figures, series: list[Column], place: int) -> bool:
    """One figure for all periods, or each period's figure for the whole table or for the section that it ends."""
    own = table.numbers(place)
    if not np.ptp(own):
        return True
    rows = np.flatnonzero(~np.isnan(table.values[:, place]))[-_ROWS_LOOKED_AT:]
    for members in _possible_members(series, place):
        parts = table.values[rows][:, members]
        noise = (rounding_step(own) + rounding_step(parts[:, :100].ravel())) / 2
        sums_up_one = len(members) == 1 and words.means(series[place].name, _SUM_OR_AVERAGE)
        if _has_a_copy(own[-len(rows) :], parts, noise) and not sums_up_one:
            continue
        with warnings.catch_warnings(action="ignore"):  # of periods without a fund
            misfits = [np.abs(each - own[-len(rows) :]) for each in _statistics(parts, series[place].name)]
        allowed = 1.01 * noise * (np.sqrt(len(members)) if words.means(series[place].name, _SUM) else 1)
        if any((misfit <= allowed).mean() >= _MOST_ROWS for misfit in misfits):
            return True
    return False


def may_be_a_statistic(table: Figures, series: list[Column], place: int) -> bool:
    """Of more funds than the table shows, say."""
    if not words.means(series[place].name, _SUM_OR_AVERAGE):
        return not table.signed[place] and not table.is_price[place]  # as a spread, a count or a maximum is
    with warnings.catch_warnings(action="ignore"):
        means = [np.nanmean(table.returns[:, members], axis=1) for members in _possible_members(series, place)]
    return any(likeness(table.returns[:, place], mean) > _FOLLOWS for mean in means)


def unheaded_statistics(table: Figures) -> Iterator[int]:
    """The columns that are the mean of a run of their neighbours, or the best or the worst of all the others."""
    recent = table.values[-_ROWS_LOOKED_AT:]
    if table.count < _FEWEST_WITH_A_STATISTIC or len(recent) < _FEWEST_ROWS or table.are_prices:
        return
    noise = 1.01 * rounding_step(recent.ravel())
    for place in range(table.count):
        own, others = recent[:, place], np.delete(recent, place, axis=1)
        extremes = [np.fmax.reduce(others, axis=1), np.fmin.reduce(others, axis=1)]
        means = [_running_means(others[:, :place][:, ::-1]), _running_means(others[:, place:])]
        matches = np.abs(np.column_stack([*extremes, *means]) - own[:, None]) <= noise
        if (matches.mean(axis=0) >= _MOST_ROWS).any() and not _has_a_copy(own, others, noise):
            yield place


def _running_means(columns: Floats) -> Floats:
    """Of the first column, the first two, and so on."""
    return np.nancumsum(columns, axis=1) / np.cumsum(~np.isnan(columns), axis=1)


def _has_a_copy(own: Floats, others: Floats, noise: float) -> bool:
    """A share class is the average or the best of the others, to the rounding, by being a copy of one."""
    return bool(((np.abs(others - own[:, None]) <= _APART * noise).mean(axis=0) >= _MOST_ROWS).any())


def _possible_members(series: list[Column], place: int) -> list[list[int]]:
    """All the funds, and the run of them just before this column."""
    funds = [
        each
        for each, column in enumerate(series)
        if not (words.hints_at_a_statistic(column.name) and words.means(column.name, _COMPARISON))
    ]
    earlier = np.array([each for each in funds if each < place], int)
    section = np.split(earlier, np.flatnonzero(np.diff(earlier) > 1) + 1)[-1].tolist()
    return [members for members in (funds, section) if len(members) >= min(2, max(len(funds), 1))]


def _statistics(parts: Floats, heading: str) -> Iterator[Floats]:
    """Those that the heading may mean."""
    for pattern, statistic in _STATISTICS:
        if words.means(heading, words.anywhere(pattern)):
            yield statistic(parts, axis=1)
