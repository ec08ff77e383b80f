"""Numbers at the ends of a row or column of returns that are no returns: a fund's id, or statistics of the rest.

A return may equal a statistic by chance, so a match counts for as much as it is unlikely. The portable workbook's
formulas follow these rules for an id, a sum and a count.
"""

import math
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices
from ..core.rounding import MOST_DECIMALS, decimals_of
from .footer_statistics import AVERAGE, STANDARD_DEVIATION, footer_statistics

# An id is a whole number that is so many times as large as any return, and more beside a short history.
TIMES_ANY_RETURN, TIMES_IF_LONG, TIMES_OVER_PERIODS = 10, 5, 240
LONG_ID, FEWEST_BESIDE_AN_ID = 100, 3
_FIRST_YEAR, _LARGEST_BESIDE_A_YEAR = 1800, 180
_TIMES_TO_DOUBT = 2

MOST_STATISTICS, FEWEST_SUMMED = 16, 5
CERTAIN, _LIKELY = 1e-5, 0.01  # the odds that cells are returns after all
# What multiplies those odds: a cell that matches nothing, a blank before the first, and a place above the returns.
UNEXPLAINED, SET_APART, AT_THE_START = 10, 0.01, 10
SD_MARGIN = 3  # over the number of returns, is the share by which their SD may well understate the next one's
_RARER_THAN_A_SUM = 30
OF_A_REPEAT = 0.008  # a minimum, a maximum or a median equals a return, which a later one may simply repeat
CLOSE = 1e-9
_STEPS = np.append(1 / 10.0 ** np.arange(MOST_DECIMALS + 1), 0.0)  # by the number of decimals
SHOW_THE_ROUNDING = 24  # so many returns
MOST_TICKS, NEARLY_WHOLE = 10_000, 1e-6  # in a price of 100.00
_COMMONEST = ("sum", "count")
_IS_AFTER = np.tri(MOST_STATISTICS, dtype=bool).T


class Intruder(NamedTuple):
    place: int  # in the line
    what: str  # such as "the sum of the numbers before it"
    is_certain: bool


class _Match(NamedTuple):
    odds: float
    place: int  # among the numbers
    statistic: str


_NO_MATCH = _Match(math.inf, 0, "")


def find_intruder(line: Floats) -> Intruder | None:
    """The surest one. NaN is a cell that is skipped."""
    places = np.flatnonzero(line == line)
    numbers = line[places]
    statistic = _statistic(numbers, places) if len(numbers) > FEWEST_SUMMED else None
    found = filter(None, [statistic, _leading_id(numbers, places)])
    return max(found, key=lambda each: each.is_certain, default=None)


def _leading_id(numbers: Floats, places: Indices) -> Intruder | None:
    if len(numbers) < FEWEST_BESIDE_AN_ID or numbers[0] < 1 or not numbers[0].is_integer():
        return None
    first, rest = numbers[0], numbers[1:]
    largest = np.abs(rest).max()
    if first >= _FIRST_YEAR and largest < _LARGEST_BESIDE_A_YEAR:
        return Intruder(int(places[0]), "an id, a year or a date", True)
    if 2 * np.count_nonzero(rest == np.rint(rest)) >= len(rest) or first < _TIMES_TO_DOUBT * largest:
        return None
    times = max(TIMES_IF_LONG if first >= LONG_ID else TIMES_ANY_RETURN, TIMES_OVER_PERIODS / len(rest))
    return Intruder(int(places[0]), "the fund's id", bool(first > times * largest))


def _statistic(numbers: Floats, places: Indices) -> Intruder | None:
    fewest = max(FEWEST_SUMMED, len(numbers) - MOST_STATISTICS)
    with np.errstate(all="ignore"):
        by_name = footer_statistics(np.array([numbers, numbers[::-1]]), fewest)
        names = [name for name, variants in by_name.items() for _ in variants]
        figures = np.array([variant for variants in by_name.values() for variant in variants])
        last = _among_the_last(numbers, places, names, figures[:, 0])
        first = _among_the_last(numbers[::-1], -places[::-1], names, figures[:, 1])
    if first.odds * AT_THE_START < last.odds:
        odds, place, statistic, side = first.odds * AT_THE_START, places[-1 - first.place], first.statistic, "after"
    else:
        odds, place, statistic, side = last.odds, places[last.place], last.statistic, "before"
    found = Intruder(int(place), f"the {statistic} of the numbers {side} it", bool(odds < CERTAIN))
    return found if odds < _LIKELY else None


def _among_the_last(numbers: Floats, places: Indices, names: list[str], statistics: Floats) -> _Match:
    """The likeliest way in which the last few numbers are statistics of all those before them.

    `statistics` has a row for each of `names`, and a column for each of those numbers, of the ones before it.
    """
    fewest = len(numbers) - statistics.shape[1]
    cells, widths = numbers[fewest:], _widths(numbers, fewest)
    are_equal = np.abs(statistics[:, :, None] - cells) < widths / 2
    are_equal &= _IS_AFTER[: len(cells), : len(cells)]
    matches: dict[int, dict[int, str]] = {}  # by how many numbers are summed up, then by place
    where = np.unravel_index(np.flatnonzero(are_equal), are_equal.shape)  # far quicker than np.nonzero
    for statistic, start, cell in zip(*(each.tolist() for each in where), strict=True):
        found = matches.setdefault(fewest + start, {})
        if names[statistic] not in found.values():
            found.setdefault(fewest + cell, names[statistic])
    if _is_median(cells[-1], numbers[:-1], widths[-1]):
        matches.setdefault(len(numbers) - 1, {}).setdefault(len(numbers) - 1, "median")

    best = _NO_MATCH
    means, sds = (statistics[names.index(name)].tolist() for name in (AVERAGE, STANDARD_DEVIATION))
    for count, found in matches.items():
        returns, mean, sd = numbers[:count], means[count - fewest], sds[count - fewest]
        chances = {
            place: _chance_of(numbers[place], widths[place - fewest], statistic, returns, mean, sd)
            for place, statistic in found.items()
        }
        odds = math.prod(chances.values()) * UNEXPLAINED ** (len(numbers) - count - len(found))
        is_set_apart = places[count] - places[count - 1] > 1 and places[count - 1] - places[0] == count - 1
        surest = min(chances, key=chances.__getitem__)
        best = min(best, _Match(odds * (SET_APART if is_set_apart else 1), surest, found[surest]))
    return best


def _widths(numbers: Floats, start: int) -> Floats:
    """For each number from there on, the range of values that would be rounded to it."""
    steps = _STEPS[decimals_of(numbers[max(0, start - SHOW_THE_ROUNDING) :])]
    cut = start - len(numbers)
    # A statistic may have more digits than the returns. Where it has fewer, its last ones were zeros.
    return np.minimum(steps[cut:], np.minimum.reduce(steps[:cut])) + CLOSE * np.abs(numbers[cut:])


def _step_between_prices(number: float, returns: Floats) -> float:
    """A low price moves by whole cents, so its returns are simple fractions, which coincide as if they were rounded.

    It is 0 for other returns.
    """
    multiples = np.outer([number, *returns], np.arange(1, MOST_TICKS + 1))
    is_whole = np.abs(multiples - np.rint(multiples)) < NEARLY_WHOLE
    own, *others = (is_whole.argmax(axis=1) + 1).tolist()  # their denominators
    return 1 / (own * max(others)) if is_whole.any(axis=1).all() else 0.0


def _is_median(number: float, others: Floats, width: float) -> bool:
    is_central = abs(2 * np.count_nonzero(others < number) - len(others)) <= 1  # far quicker than the median
    return bool(is_central and abs(np.median(others) - number) < width / 2)


def _chance_of(number: float, width: float, statistic: str, returns: Floats, mean: float, sd: float) -> float:
    """That one more return is just this number, by a curve with very heavy tails: Student's, with 3 degrees.

    A crash has many rarer statistics to match, so for those the tails are heavier still.
    """
    repeats = np.count_nonzero(np.abs(returns - number) < width / 2)
    if repeats > 1 or not (sd > 0 and abs(number) > CLOSE * sd):
        return UNEXPLAINED
    if width <= CLOSE * abs(number):  # nothing is rounded
        width += _step_between_prices(number, returns[-FEWEST_SUMMED:])
    spread = sd * (1 + SD_MARGIN / len(returns))
    distance = (number - mean) / spread
    chance = width / spread * 2 / math.pi / (1 + distance**2) ** 2
    weighed = chance if statistic in _COMMONEST else chance * (_RARER_THAN_A_SUM + distance**2)
    return min(max(weighed, OF_A_REPEAT * repeats), UNEXPLAINED)
