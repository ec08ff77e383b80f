"""Finds a day's open, high, low and close among columns of prices, without reading their headings."""

from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats
from ...core.levels import usual_move
from ...core.rounding import rounding_step
from .shapes import LEAST_ROWS, are_parallel, persistence, shared_rows

_NEIGHBOURS = 6
_RECENT_ROWS = 1000
_THROUGHOUT = 0.97  # of the rows, since vendors' bars have slips
_WIDEST_RANGE = 8  # in usual moves
# Funds that are nearly the same can hold two others between them by chance, but not for this long.
_LONG_ENOUGH = 25
# An open and a close are a fair part of a day's move apart. Share classes differ by their rounding.
_LEAST_BODY, _LEAST_TICKS = 0.3, 2
_LEAST_SWAPS = 0.2  # the share of the days on which the two change places
# A day's prices fall anywhere in its range, wherever they fell the day before. Funds wander apart slowly.
_FORGETS, _COVERS_THE_RANGE = 0.4, 0.15
_NEARER = 0.7  # how much nearer an open is to the close before it than the other way round


class Bar(NamedTuple):
    high: int
    low: int
    inner: list[int]  # the open, the close, and any other price within the range
    close: int | None  # if the data show it

    @property
    def members(self) -> list[int]:
        return [self.high, self.low, *self.inner]


def find_bar(prices: dict[int, Floats]) -> Bar | None:
    """The narrowest range that holds two other columns. `prices` are by place in the table."""
    recent = {place: values[-_RECENT_ROWS:] for place, values in prices.items()}
    found = []
    for high, low in permutations(recent, 2):
        near = [each for each in recent if max(high, low, each) - min(high, low, each) < _NEIGHBOURS]
        if len(near) < 4:
            continue
        inner = [
            each for each in near if each not in (high, low) and _lies_within(*(recent[i] for i in (each, high, low)))
        ]
        if len(inner) >= 2 and (bar := _as_bar(recent, high, low, inner)):
            found.append((float(np.nanmedian(recent[high] / recent[low])), bar))
    return min(found, key=lambda entry: entry[0])[1] if found else None


def _lies_within(inner: Floats, high: Floats, low: Floats) -> bool:
    inner, high, low = shared_rows(inner, high, low)
    return len(inner) >= LEAST_ROWS and ((low <= inner) & (inner <= high)).mean() >= _THROUGHOUT


def _as_bar(prices: dict[int, Floats], high: int, low: int, inner: list[int]) -> Bar | None:
    tops, bottoms, *others = shared_rows(prices[high], prices[low], *(prices[place] for place in inner))
    if len(tops) < LEAST_ROWS or np.median(np.log(tops / bottoms)) > _WIDEST_RANGE * usual_move(tops):
        return None
    within = dict(zip(inner, others, strict=True))
    shuffled = [
        pair for pair in combinations(inner, 2) if _is_shuffled(tops, bottoms, *(within[each] for each in pair))
    ]
    if shuffled:
        close = _close_by_next_open(within, shuffled)
        is_long_enough = len(tops) >= (_LONG_ENOUGH if close is None else 2 * LEAST_ROWS)
        return Bar(high, low, inner, close) if is_long_enough else None
    fixed = [place for place, values in within.items() if are_parallel(values, bottoms)]
    return Bar(high, low, fixed, None) if len(fixed) >= 2 and are_parallel(tops, bottoms) else None


def _is_shuffled(tops: Floats, bottoms: Floats, first: Floats, second: Floats) -> bool:
    """The two are well apart, keep changing places, and each covers much of the range."""
    body = np.abs(first - second).mean()
    if body < _LEAST_BODY * np.abs(np.diff(first)).mean() or body <= _LEAST_TICKS * rounding_step(first):
        return False
    signs = np.sign(first - second)
    swaps = np.diff(signs[signs != 0]) != 0
    if swaps.size < LEAST_ROWS or swaps.mean() < _LEAST_SWAPS:
        return False
    traded = tops > bottoms
    positions = [((each - bottoms)[traded] / (tops - bottoms)[traded]) for each in (first, second)]
    return all(persistence(each) < _FORGETS and each.std() > _COVERS_THE_RANGE for each in positions)


def _close_by_next_open(within: dict[int, Floats], pairs: list[tuple[int, int]]) -> int | None:
    """A day opens near the close before it, while its close is two days' moves from the open before it."""

    def jump(opening: int, close: int) -> float:
        return float(np.abs(np.log(within[opening][1:] / within[close][:-1])).mean())

    opening, close = min((order for pair in pairs for order in (pair, pair[::-1])), key=lambda order: jump(*order))
    return close if jump(opening, close) < _NEARER * jump(close, opening) else None
