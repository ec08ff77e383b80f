"""Weaker signs than those of `intruders.py` that a number among the returns is none. They only ever raise a doubt."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..core.arguments import Floats, Indices
from ..core.rounding import decimals_of, rounding_step
from .block import possible_totals
from .intruders import Intruder

_FAR_MORE_DECIMALS = 2
_MOST_SET_APART, _NEAR_AN_END = 3, 8
_MONTHS = 12
_LARGE = 2  # standard deviations

_Signs = Iterator[tuple[int, str]]  # a place among the numbers, and what it may be


def find_misfit(line: Floats) -> Intruder | None:
    """NaN is a cell that is skipped."""
    places = np.flatnonzero(~np.isnan(line))
    if len(places) <= _NEAR_AN_END:
        return None
    numbers = line[places]
    signs = (
        *_yearly_totals(numbers),
        *_year_to_date(numbers),
        *_written_otherwise(numbers, places),
        *_set_apart(places),
    )
    return next((Intruder(int(places[place]), what, is_certain=False) for place, what in signs), None)


def _yearly_totals(numbers: Floats) -> _Signs:
    """After the last twelve returns, or after each twelve."""
    if len(numbers) <= _MONTHS or not np.ptp(numbers):
        return
    totals, following = possible_totals(sliding_window_view(numbers[:-1], _MONTHS)), numbers[_MONTHS:]
    is_total = (np.abs(totals - following) < _width(numbers) / 2).any(axis=0) & (following != 0)
    year_after_year = is_total[: -_MONTHS - 1] & is_total[_MONTHS + 1 :]
    for place in [*np.flatnonzero(year_after_year).tolist(), *[len(following) - 1] * bool(is_total[-1])]:
        yield place + _MONTHS, "the total of the twelve returns before it"


def _year_to_date(numbers: Floats) -> _Signs:
    """At either end. There are many such totals to match by chance, so the number must be large as well."""
    width = _width(numbers)
    for place, returns in ((len(numbers) - 1, numbers[:-1]), (0, numbers[1:])):
        if abs(numbers[place] - returns.mean()) > _LARGE * returns.std():
            for months in range(2, min(_MONTHS, len(returns)) + 1):
                if (np.abs(possible_totals(returns[None, -months:]) - numbers[place]) < width / 2).any():
                    yield place, f"the total of the last {months} returns"


def _width(numbers: Floats) -> float:
    """Of the values that count as equal. Coarse rounding would match too much."""
    return min(rounding_step(numbers), float(numbers.std()) / 100)


def _written_otherwise(numbers: Floats, places: Indices) -> _Signs:
    decimals = decimals_of(numbers)
    usual = np.median(decimals[decimals > 0]) if decimals.any() else 0
    if places[0] == 0 and numbers[0] >= 1 and decimals[0] == 0 and usual >= _FAR_MORE_DECIMALS:
        yield 0, "the fund's id"
    finer = np.flatnonzero(decimals >= usual + _FAR_MORE_DECIMALS)
    if finer.size and (finer[0] >= len(numbers) - _NEAR_AN_END or finer[-1] < _NEAR_AN_END):
        yield int(finer[0]), "a statistic or in other units, as it has far more decimals than the returns"


def _set_apart(places: Indices) -> _Signs:
    after_a_blank = np.flatnonzero(np.diff(places) > 1) + 1
    if after_a_blank.size and after_a_blank[0] >= len(places) - _MOST_SET_APART:
        yield int(after_a_blank[0]), "a statistic, as a blank sets it apart from the returns"
