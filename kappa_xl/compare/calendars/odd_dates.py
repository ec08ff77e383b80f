"""Dates that may not mean what they are taken to: early in a month, or far from all the others."""

from typing import Any

import numpy as np

from ...core.arguments import Indices, KappaError
from ...messages import Kind, Message, Messages, Remedy, listed, notice, warning
from .calendar import Calendar
from .frequency import Days
from .schedule import Schedule, last_places

# The last Friday of a month is never earlier than this many days after its first.
LATE_IN_A_MONTH = 21
# So few dates at an end of a table are strays, beyond a gap of so many days and so many times the next gaps.
MOST_STRAYS, STRAY_DAYS, STRAY_TIMES, GAPS_COMPARED = 2, 300, 4, 4


def early_date_warnings(schedule: Schedule, names: list[Any]) -> Messages:
    """A value dated 1 March may be March's, or have been struck that morning. Beside other dates, that matters."""
    early = [group for group in schedule.groups if is_dated_early(group.calendar)]
    others = [group.calendar for group in schedule.groups if not is_dated_early(group.calendar)] if early else []
    for group in early:
        # A finer fund meets it by the day, unless that day is taken for a label.
        if any(other.frequency.months or group.calendar.is_dated_by_start for other in others):
            name = str(names[group.places[0]]) or "the benchmark"
            return [
                warning(
                    Kind.DATES,
                    f"{name} is dated early in the month, as {group.calendar.days[-1]}, and each return was "
                    "taken to run to the end of its period; if it ends on that day, it does not match the others",
                )
            ]
    return []


def is_dated_early(calendar: Calendar) -> bool:
    if not calendar.frequency.months:
        return False
    return bool(np.median(_days_into_month(calendar.days)) < LATE_IN_A_MONTH)


def _days_into_month(days: Days) -> Indices:
    return (days - days.astype("datetime64[M]")).astype(np.intp)


def early_last_days(schedule: Schedule) -> dict[int, np.datetime64]:
    """By fund, the date of a last return that is early in its month, unlike the fund's others."""
    found: dict[int, np.datetime64] = {}
    for group in schedule.groups:
        calendar = group.calendar
        if calendar.frequency.months and (is_early := _days_into_month(calendar.days) < LATE_IN_A_MONTH).any():
            lasts = last_places(group.cells(schedule.returns))
            is_odd = is_early[lasts] & (not is_dated_early(calendar))
            found.update(zip(group.places[is_odd].tolist(), calendar.days[lasts[is_odd]], strict=True))
    return found


def early_last_returns(schedule: Schedule) -> dict[int, Message]:
    remark = "its last return is dated {}, and counts as if it ran to the end of that month"
    return {fund: notice(Kind.PART_PERIOD, remark.format(day)) for fund, day in early_last_days(schedule).items()}


def stray_date_warnings(schedule: Schedule, names: list[Any]) -> Messages:
    rows = schedule.rows_of(schedule.groups)
    strays = [*_strays(schedule, rows, names), *_strays(schedule, rows[::-1], names)]
    return [warning(Kind.DATES, each.text, Remedy("check it for a slip"), funds=each.funds) for each in strays]


def check_last_date(schedule: Schedule, names: list[Any], period: str) -> None:
    """A mistyped year must not become the end of a window."""
    for stray in _strays(schedule, schedule.rows_of(schedule.groups)[::-1], names):
        remedies = Remedy("correct it"), Remedy("give the period's end {at}", "as_of")
        raise KappaError(f"{stray.text}, so the period {period} cannot end there", *remedies, kind=Kind.DATES)


def _strays(schedule: Schedule, rows: Indices, names: list[Any]) -> Messages:
    """What to say if the first of these rows stand far from the rest."""
    days = schedule.days[rows[: MOST_STRAYS + GAPS_COMPARED + 1]]
    gaps = np.abs(np.diff(days).astype(int))
    for count in range(min(MOST_STRAYS, len(gaps) - GAPS_COMPARED), 0, -1):
        if gaps[count - 1] > max(STRAY_DAYS, STRAY_TIMES * gaps[count : count + GAPS_COMPARED].max()):
            funds = [names[fund] for fund in np.flatnonzero((~np.isnan(schedule.returns[rows[:count]])).any(axis=0))]
            strays = f"the date{'s' * (count > 1)} {' and '.join(map(str, np.sort(days[:count])))}"
            far = f"{'is' if count == 1 else 'are'} far from the nearest other, {days[count]}"
            return [notice(Kind.DATES, f"{strays} of {listed(map(str, funds), 3)} {far}", funds=funds)]
    return []
