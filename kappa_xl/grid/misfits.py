"""Weaker signs than those of `intruders.py` that a number among the returns is none. They only ever raise a doubt."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..compare.funds import Funds
from ..core.arguments import Floats, Indices
from ..core.rounding import decimals_of, rounding_step
from ..messages import Kind, Messages, listed, warning
from .block import possible_totals
from .intruders import Intruder, find_intruder

_FAR_MORE_DECIMALS = 2
_MOST_SET_APART, _NEAR_AN_END = 3, 8
_MONTHS = 12
_LARGE = 2  # standard deviations
# Totals run along a whole row. So the other funds are searched only if enough of the first have a sign of one.
_ALWAYS_SEARCHED, _ENOUGH_SIGNS = 24, 6
_NAMES_SHOWN = 8

_Signs = Iterator[tuple[int, str]]  # a place among the numbers, and what it may be


def with_misfits_doubted(funds: Funds, messages: Messages) -> Funds:
    """In a table without dates, where nothing else tells a total from a return."""
    if funds.days is not None:
        return funds
    found: dict[int, str] = {}
    has_returns = ~np.isnan(funds.returns).all(axis=1)
    for fund, history in enumerate(funds.returns.T):
        if fund == _ALWAYS_SEARCHED and len(found) < _ENOUGH_SIGNS:
            break
        # A blank beside the returns of other funds is a missing return, and sets nothing apart.
        has_started = np.logical_or.accumulate(~np.isnan(history))
        rows = np.flatnonzero(~(np.isnan(history) & has_started & has_returns))
        if misfit := find_misfit(history[rows]):
            found[fund] = f"its value in {funds.when(rows[misfit.place])} may be {misfit.what}"
    if not found:
        return funds
    names = [funds.names[fund] for fund in found]
    words = f"{listed(map(str, names), _NAMES_SHOWN)}: check, as a value may be an id or a statistic"
    messages.append(warning(Kind.DOUBT, words, funds=names))
    added = {fund: (*funds.doubts.get(fund, ()), doubt) for fund, doubt in found.items()}
    return funds._replace(doubts={**funds.doubts, **added})


def find_misfit(line: Floats) -> Intruder | None:
    """By the strongest sign. NaN is a cell that is skipped."""
    if intruder := find_intruder(line):
        return intruder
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
    for place, returns in ((len(numbers) - 1, numbers[:-1]), (0, numbers[1:])):
        if abs(numbers[place] - returns.mean()) > _LARGE * returns.std():
            own_step = rounding_step(numbers[[place]])  # a factsheet prints a total with fewer decimals
            width = own_step if own_step > rounding_step(returns) else _width(numbers)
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
        yield int(after_a_blank[0]), "a statistic, unless the blank before it is only a missing return"
