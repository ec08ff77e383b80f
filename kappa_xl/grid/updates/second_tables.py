"""Tells a delivery from a second table of the whole history, such as gross returns under net ones."""

import numpy as np

from ...compare.calendars.frequency import frequency_of
from .joining import Match
from .overlay import differing

_SHOWS_A_FREQUENCY = 3  # dates
_FEW_PERIODS = 6  # that a vendor may revise for all its funds at once
_NEARLY_ALL = 0.9


def is_a_second_table(match: Match) -> bool:
    return has_another_frequency(match) or _has_the_same_dates(match) or _differs_throughout(match) or _is_apart(match)


def has_another_frequency(match: Match) -> bool:
    own, usual = frequency_of(match.delivery.days), frequency_of(match.history.days)
    return len(match.periods) >= _SHOWS_A_FREQUENCY and None not in (own, usual) and own is not usual


def _has_the_same_dates(match: Match) -> bool:
    brings_later_ones = match.periods[-1] > match.history_periods[-1]
    return not brings_later_ones and match.shared_periods >= max(2, _NEARLY_ALL * len(match.history_periods))


def _differs_throughout(match: Match) -> bool:
    """Other figures under the same names, as rolling returns are, or the next ticker's download."""
    is_long = match.shared_periods > min(_FEW_PERIODS, max(2, len(match.history_periods) // 2))
    if not is_long or 2 * match.is_known_fund.sum() <= len(match.history.series):
        return False
    earlier, later = match.overlap()
    return bool(2 * differing(earlier, later).sum() > (~np.isnan(earlier.numbers + later.numbers)).sum())


def _is_apart(match: Match) -> bool:
    """A long table that shares neither a fund nor a date with the history."""
    return len(match.periods) > _FEW_PERIODS and not (match.shared_periods or match.is_known_fund.any())
