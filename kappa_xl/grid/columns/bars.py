"""Finds a day's open, high, low and close among columns of prices, without reading their headings."""

from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats
from ...core.levels import usual_move
from .shapes import are_parallel, persistence, shared_rows

_NEIGHBOURS = 6
_RECENT_ROWS = 1000


class Bar(NamedTuple):
    high: int
    low: int
    inner: list[int]  # the open, the close, and any other price within the range
    close: int | None  # if the data show it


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
    return len(inner) >= 5 and ((low <= inner) & (inner <= high)).mean() >= 0.97


def _as_bar(prices: dict[int, Floats], high: int, low: int, inner: list[int]) -> Bar | None:
    """Funds may also keep their order for years, but they wander apart slowly. A day's prices are shuffled daily."""
    tops, bottoms, *others = shared_rows(prices[high], prices[low], *(prices[place] for place in inner))
    if len(tops) < 5 or np.median(np.log(tops / bottoms)) > 8 * usual_move(tops):
        return None
    within = dict(zip(inner, others, strict=True))
    # One path on several calendars is several funds, where the prices of one bar have the same dates.
    same_dates = all(np.array_equal(np.isnan(prices[high]), np.isnan(prices[place])) for place in (low, *inner))
    if (tops == bottoms).all():
        return Bar(high, low, inner, inner[0]) if same_dates else None
    shuffled = [
        pair for pair in combinations(inner, 2) if _is_shuffled(tops, bottoms, *(within[each] for each in pair))
    ]
    if shuffled:
        close = _close_by_next_open(within, shuffled)
        return Bar(high, low, inner, close) if close is not None or len(tops) >= 25 else None
    fixed = [place for place, values in within.items() if _keeps_its_place(values, bottoms)]
    return Bar(high, low, fixed, None) if same_dates and len(fixed) >= 2 and _keeps_its_place(tops, bottoms) else None


def _is_shuffled(tops: Floats, bottoms: Floats, first: Floats, second: Floats) -> bool:
    """The two keep changing places, and each covers much of the range."""
    traded = tops > bottoms
    positions = [((each - bottoms)[traded] / (tops - bottoms)[traded]) for each in (first, second)]
    signs = np.sign(first - second)
    swaps = np.diff(signs[signs != 0]) != 0
    return (
        swaps.size >= 4
        and swaps.mean() >= 0.2
        and all(persistence(each) < 0.4 and each.std() > 0.15 for each in positions)
    )


def _keeps_its_place(values: Floats, bottoms: Floats) -> bool:
    return are_parallel(values, bottoms) or np.ptp(np.log(values / bottoms)) < 0.05 * usual_move(bottoms)


def _close_by_next_open(within: dict[int, Floats], pairs: list[tuple[int, int]]) -> int | None:
    """A day opens near the close before it, while its close is two days' moves from the open before it."""

    def jump(opening: int, close: int) -> float:
        return float(np.abs(np.log(within[opening][1:] / within[close][:-1])).mean())

    opening, close = min((order for pair in pairs for order in (pair, pair[::-1])), key=lambda order: jump(*order))
    return close if jump(opening, close) < 0.7 * jump(close, opening) else None
