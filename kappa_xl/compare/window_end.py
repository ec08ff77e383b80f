"""Where a period ends that has no last date of its own."""

import numpy as np

from ..messages import Kind, Messages, Remedy, listed, notice
from .calendars.frequency import COUNTED, DAILY, IRREGULAR, MONTHLY, ONE_DAY, Days, Frequency, period_end
from .calendars.pace import PACES
from .calendars.schedule import Group, Schedule, last_places, places_of
from .funds import Funds
from .period import Dates, fixed_window, is_years

# A fund is still reporting if its last return is within so many days or so many periods of the latest.
_LATE_DAYS, _LATE_PERIODS = 93, 2
NOT_WHOLE_MONTHS = notice(
    Kind.PART_PERIOD,
    "Years run back from the last date, so they take in days of one more month",
    Remedy("for whole months, give the month {at}", "as_of"),
)


def late_by(frequency: Frequency) -> int:
    """In days."""
    if frequency is COUNTED:
        return _LATE_PERIODS
    return _LATE_DAYS if frequency is IRREGULAR else max(_LATE_DAYS, _LATE_PERIODS * frequency.longest)


def has_closed(last: np.datetime64, latest: np.datetime64, frequency: Frequency) -> bool:
    """Of a fund with this last return, beside the latest that there is."""
    return bool(latest - last > late_by(frequency) * ONE_DAY)


def latest_frequency(groups: list[Group]) -> Frequency:
    """The one at which these funds report now."""
    return PACES[groups[0].calendar.paces[-1]]


def default_as_of(schedule: Schedule, groups: list[Group]) -> int:
    """The last row that at least half of the funds still reporting have."""
    rows, frequency = schedule.rows_of(groups), latest_frequency(groups)
    is_recent = schedule.days[rows] >= schedule.days[rows[-1]] - late_by(frequency) * ONE_DAY
    present = ~np.isnan(schedule.returns[np.ix_(rows[is_recent], places_of(groups))])
    by_half = rows[is_recent][2 * present.sum(axis=1) >= present.any(axis=0).sum()]
    return int(by_half[-1] if by_half.size else rows[-1])


def reported_end(schedule: Schedule, deciding: list[Group], funds: Funds, messages: Messages) -> np.datetime64:
    """With a notice if some funds have a later return."""
    row = default_as_of(schedule, deciding)
    alike = [group for group in schedule.among(funds.ranked) if group.calendar.kind == deciding[0].calendar.kind]
    if row < schedule.rows_of([*deciding, *alike])[-1]:
        end = f"The period ends at {funds.when(row)}, the last that at least half of the funds still reporting have"
        if alike and row != default_as_of(schedule, alike):
            end += ", not counting those whose history cannot fill it"
        remedies = [] if funds.days is None else [Remedy("{name} overrides this", "as_of")]
        messages.append(notice(Kind.PERIOD, end, *remedies))
    return schedule.days[row]


def starts_before_whole_months(period: str, dates: Dates, end: np.datetime64) -> bool:
    """As when daily returns end on Friday the 28th, and a year before the market was open on the 29th."""
    if not (dates.frequency is DAILY and is_years(period) and ends_a_month(end, dates.days)):
        return False
    start = fixed_window(period, dates, end)[0].start
    return bool(dates.days[np.searchsorted(dates.days, start)] <= period_end(start - ONE_DAY, MONTHLY))


def ends_a_month(day: np.datetime64, days: Days) -> bool:
    """Whether it is a month's last day, or its last weekday if these `days` are all weekdays."""
    next_open = np.busday_offset(day + ONE_DAY, 0, roll="forward") if np.is_busday(days).all() else day + ONE_DAY
    return bool(next_open > period_end(day, MONTHLY))


def about_a_closed_member(schedule: Schedule, members: list[Group], funds: Funds) -> Messages:
    """A notice, if the dates that these funds have in common end long before the data do."""
    places = places_of(members)
    lasts = last_places(schedule.returns)[places]
    if not has_closed(schedule.days[lasts.min()], schedule.days[lasts.max()], latest_frequency(members)):
        return []
    names = [funds.names[fund] for fund in places[lasts == lasts.min()]]
    last = funds.when(lasts.min())
    ends = f"The common period cannot run past {last}, with the last return of {listed(map(str, names), 3)}"
    later = Remedy("to see the later returns, leave closed funds out or choose a period such as 3y")
    return [notice(Kind.PERIOD, ends, later, funds=names)]
