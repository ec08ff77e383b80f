"""Which funds decide a window's frequency and its end: only those whose history fills it."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..core.arguments import KappaError
from .calendars.frequency import ONE_DAY, Frequency
from .calendars.odd_dates import check_last_date
from .calendars.schedule import Group, Schedule, by_number, last_places, places_of
from .frequencies import leading_groups
from .funds import Funds
from .period import is_trailing, is_window, own_end
from .window import choose_window, dates_of, window_up_to
from .window_end import late_by


class Deciders(NamedTuple):
    leading: list[Group]  # all the funds of the frequency that is ranked
    deciding: list[Group]  # those of them whose dates set the window


def deciders_of(
    schedule: Schedule, funds: Funds, period: str, as_of: np.datetime64 | None, per_year: float | None
) -> Deciders:
    """The funds of each frequency are tried on the window that they would set. The frequency with the most that cover
    theirs is ranked. Where no fund covers one, all that are still reporting decide."""
    has_open_end = is_trailing(period) and as_of is None
    if has_open_end:
        check_last_date(schedule, funds.names, period)
    absent = not_reporting(schedule, period)
    leading = leading_groups(schedule, funds, absent)
    reporting = _by_kind(schedule.among(np.setdiff1d(funds.ranked, absent))) if is_window(period) else []
    if len(reporting) < 2 and not (has_open_end and reporting and _end_apart(schedule, reporting[0])):
        return Deciders(leading, leading)

    covering: list[int] = []
    with_a_say: list[int] = []
    for groups in reporting:
        if has_open_end:
            groups = schedule.among(_with_a_full_record(schedule._replace(groups=groups), funds, period, per_year))
            with_a_say += places_of(groups).tolist()
        with suppress(KappaError):  # they set no window, so none covers it
            faults = choose_window(schedule._replace(groups=groups), groups, funds, period, as_of, per_year, []).faults
            covering += np.setdiff1d(places_of(groups), list(faults)).tolist()
    if not covering:
        return Deciders(leading, leading)
    leading = leading_groups(schedule, funds, np.setdiff1d(funds.ranked, covering).tolist())
    return Deciders(leading, schedule.among(np.intersect1d(places_of(leading), with_a_say or covering)))


def not_reporting(schedule: Schedule, period: str) -> list[int]:
    """The funds that have no return near the end of a fixed window."""
    if not is_window(period) or not schedule.groups:
        return []
    latest = schedule.days[schedule.rows_of(schedule.groups)[-1]]
    named = own_end(period)
    end = latest if named is None else min(named, latest)
    absent = []
    for group in schedule.groups:
        near = group.during(np.abs(group.calendar.days - end) <= late_by(group.calendar.frequency) * ONE_DAY)
        absent += group.places[np.isnan(near.cells(schedule.returns)).all(axis=0)].tolist()
    return absent


def _by_kind(groups: list[Group]) -> list[list[Group]]:
    kinds: dict[tuple[Frequency, ...], list[Group]] = {}
    for group in groups:
        kinds.setdefault(group.calendar.kind, []).append(group)
    return list(kinds.values())


def _end_apart(schedule: Schedule, groups: list[Group]) -> bool:
    """Whether any of these funds lacks the latest return that another of them has."""
    return bool(np.isnan(schedule.returns[schedule.rows_of(groups)[-1], places_of(groups)]).any())


def _with_a_full_record(own: Schedule, funds: Funds, period: str, per_year: float | None) -> list[int]:
    """The funds that would cover the window if it ended on their own last return."""
    places, dates = places_of(own.groups), dates_of(own, own.groups, per_year)
    last_rows, ending_there = zip(*by_number(places, last_places(own.returns)[places]), strict=True)
    found: list[int] = []
    for row, alike, table in zip(last_rows, ending_there, own.split(list(ending_there)), strict=True):
        with suppress(KappaError):  # the data start too late for it
            faults = window_up_to(own.days[row], table, dates, funds, period).faults
            found += np.delete(alike, list(faults)).tolist()
    return found
