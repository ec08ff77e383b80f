"""Which funds decide a window's frequency and its end: only those that cover it."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Indices, KappaError, Mask
from ..messages import Kind
from .calendars.frequency import ONE_DAY, Frequency
from .calendars.odd_dates import check_last_date
from .calendars.schedule import Group, Schedule, places_of
from .frequencies import leading_groups
from .funds import Funds
from .period import is_trailing, is_window, own_end
from .window import choose_window, default_as_of, late_by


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
    if len(reporting) < 2 and not (has_open_end and reporting and _lack_the_latest(schedule, reporting[0]).any()):
        return Deciders(leading, leading)

    def tried(groups: list[Group]) -> tuple[Indices, Indices]:
        found = _tried(schedule._replace(groups=groups), funds, period, as_of, per_year)
        if found[0].size or not has_open_end:
            return found
        # Young funds that are late may have pulled the window back to before the old ones start.
        up_to_date = schedule.among(places_of(groups)[~_lack_the_latest(schedule, groups)])
        return _tried(schedule._replace(groups=up_to_date), funds, period, as_of, per_year)

    trials = list(map(tried, reporting))
    covering, deciding = (np.concatenate(places) for places in zip(*trials, strict=True))
    if not covering.size:
        return Deciders(leading, leading)
    leading = leading_groups(schedule, funds, np.setdiff1d(funds.ranked, covering).tolist())
    return Deciders(leading, schedule.among(np.intersect1d(places_of(leading), deciding)))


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


def _lack_the_latest(schedule: Schedule, groups: list[Group]) -> Mask:
    """For each of these funds, whether it lacks the latest return that any of them has."""
    return np.asarray(np.isnan(schedule.returns[schedule.rows_of(groups)[-1], places_of(groups)]))


def _tried(
    own: Schedule, funds: Funds, period: str, as_of: np.datetime64 | None, per_year: float | None
) -> tuple[Indices, Indices]:
    """Of these funds, those that cover the window which they set, and those that set it: the same, and the late."""
    deciding, nobody = own.groups, np.empty(0, np.intp)
    while deciding:
        try:
            faults = choose_window(own._replace(groups=deciding), deciding, funds, period, as_of, per_year, []).faults
        except KappaError:
            break
        places = places_of(deciding)
        remaining = np.setdiff1d(places, [fund for fund, why in faults.items() if why.kind is not Kind.LATE])
        earlier, deciding = deciding, own.among(remaining)
        if deciding and default_as_of(own, deciding) == default_as_of(own, earlier):
            return np.setdiff1d(places, list(faults)), remaining
    return nobody, nobody
