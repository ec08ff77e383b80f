"""Tells a delivery from a second table of the whole history, such as gross returns under net ones."""

import numpy as np

from ...compare.calendars.frequency import frequency_of
from .joining import Match
from .overlay import differing

_SHOWS_A_FREQUENCY = 3  # dates
_FEW_PERIODS = 6  # that a vendor may revise for all its funds at once
_NEARLY_ALL = 0.9
_CLOSE = 0.2  # of the usual step from one period to the next


def why_a_second_table(match: Match) -> str:
    """Empty for a delivery."""
    tests = {
        "its dates are of another frequency": has_another_frequency,
        "it has the history's dates again": _has_the_same_dates,
        "most of its values differ from the history's": _differs_throughout,
        "it shares neither a fund nor a date with the history": _is_apart,
    }
    return next((reason for reason, holds in tests.items() if holds(match)), "")


def has_another_frequency(match: Match) -> bool:
    own, usual = frequency_of(match.delivery.days), frequency_of(match.history.days)
    return len(match.periods) >= _SHOWS_A_FREQUENCY and None not in (own, usual) and own is not usual


def _brings_later_dates(match: Match) -> bool:
    return bool(match.periods[-1] > match.history_periods[-1])


def _has_the_same_dates(match: Match) -> bool:
    return not _brings_later_dates(match) and match.shared_periods >= max(2, _NEARLY_ALL * len(match.history_periods))


def _differs_throughout(match: Match) -> bool:
    """Other figures under the same names, as rolling returns are, or the next ticker's download."""
    is_long = match.shared_periods > min(_FEW_PERIODS, max(2, len(match.history_periods) // 2))
    if not is_long or 2 * match.is_known_fund.sum() <= len(match.history.series):
        return False
    earlier, later = match.overlap()
    old, new, differs = earlier.numbers, later.numbers, differing(earlier, later)
    if 2 * differs.sum() <= (~np.isnan(old + new)).sum():
        return False
    # A delivery may repeat the year so far with fewer decimals, or with final figures for estimates.
    steps = np.abs(np.diff(old, axis=0))
    is_close = 2 * (np.abs(new - old)[1:] < _CLOSE * steps).sum() > (~np.isnan(new[1:] + steps)).sum()
    return not (is_close and _brings_later_dates(match))


def _is_apart(match: Match) -> bool:
    """A long table that shares neither a fund nor a date with the history."""
    return len(match.periods) > _FEW_PERIODS and not (match.shared_periods or match.is_known_fund.any())
