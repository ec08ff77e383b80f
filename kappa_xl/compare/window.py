"""Which funds cover a window, and whether funds have enough dates in common."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ..core.arguments import Indices, KappaError
from ..messages import Kind, Message, Messages, notice
from .calendars.calendar import Calendar
from .calendars.frequency import DAILY, LONGEST_HOLIDAY, MONTHLY, ONE_DAY, Frequency, period_end
from .calendars.pace import PACES
from .calendars.schedule import Group, Schedule, usual_frequencies
from .funds import Funds
from .period import ALL, COMMON, Dates, Span, TooLittleData, fixed_window, is_trailing
from .window_end import (
    NOT_WHOLE_MONTHS,
    has_closed,
    latest_frequency,
    reported_end,
    starts_before_whole_months,
)

ENOUGH_IN_COMMON = 12


class Window(NamedTuple):
    span: Span | None  # None for `all` and `common`
    rows: range
    faults: dict[int, Message]  # by fund: why it cannot be measured on the window
    remarks: dict[int, Message]


def choose_window(
    schedule: Schedule,
    deciding: list[Group],
    funds: Funds,
    period: str,
    as_of: np.datetime64 | None,
    per_year: float | None,
    messages: Messages,
) -> Window:
    """Its dates come from the `deciding` funds."""
    if period != ALL and not deciding:
        raise KappaError(f"there are no returns to take the period {period} from")
    if period in (ALL, COMMON):
        return Window(None, range(len(schedule.days)), {}, {})
    dates = dates_of(schedule, deciding, per_year)
    if as_of is not None:
        end = max(as_of, dates.days[-1])
    elif is_trailing(period):
        end = reported_end(schedule, deciding, funds, messages)
        messages += [NOT_WHOLE_MONTHS] * starts_before_whole_months(period, dates, end)
    else:
        end = dates.days[-1]
    return window_up_to(end, schedule, dates, funds, period)


def dates_of(schedule: Schedule, groups: list[Group], per_year: float | None) -> Dates:
    return Dates(schedule.days[schedule.rows_of(groups)], latest_frequency(groups), per_year)


def window_up_to(end: np.datetime64, schedule: Schedule, dates: Dates, funds: Funds, period: str) -> Window:
    """A period that names a last date of its own keeps that."""
    asked, fitted = fixed_window(period, dates, end)
    window = Window(fitted, range(*asked.places_in(schedule.days)), {}, {})
    within_both = Span(max(asked.start, fitted.start), min(asked.end, fitted.end))
    for group in schedule.groups:
        span = fitted if group.calendar.frequency is dates.frequency else within_both
        _judge(group, schedule, funds, span, window)
        if group.calendar.frequency > dates.frequency and (remark := _about_an_early_start(group.calendar, asked)):
            window.remarks.update(dict.fromkeys(group.places.tolist(), remark))
    return window


def _about_an_early_start(calendar: Calendar, span: Span) -> Message | None:
    """A return cannot be cut, so a coarser fund's first one may hold time from before the window."""
    first, stop = span.places_in(calendar.days)
    if not (first < stop and calendar.frequency.has_periods and calendar.follows[first]):
        return None
    before = calendar.ends[first - 1]
    start = (period_end(before, MONTHLY) if calendar.frequency.months else before) + ONE_DAY
    if np.busday_offset(start, 0, roll="forward") >= span.start:
        return None
    return notice(Kind.PERIOD, f"its first return starts before the period, on {start}", short="starts earlier")


def is_a_period_earlier(day: np.datetime64, than: np.datetime64, frequency: Frequency) -> bool:
    """For daily returns, by more than a holiday."""
    return bool(than - day >= (frequency.shortest if frequency.has_periods else LONGEST_HOLIDAY) * ONE_DAY)


def _judge(group: Group, schedule: Schedule, funds: Funds, span: Span, window: Window) -> None:
    """Adds to the window what these funds lack of it."""
    calendar, places, returns = group.calendar, group.places.tolist(), schedule.returns

    @cache
    def not_spanning(start: int, end: int) -> Message:
        """For a history between these places of the calendar."""
        kinds = [] if _reaches_back(calendar, start, span) else [Kind.YOUNG]
        if not reaches_on(calendar, end, span):
            is_closed = has_closed(calendar.days[end], schedule.days[-1], calendar.frequency)
            kinds.append(Kind.CLOSED if is_closed else Kind.LATE)
        history = f"its history, {funds.dates(group.rows[start], group.rows[end])}, does not span the period"
        return notice([*kinds, Kind.GAP][0], history, short=" and ".join(kinds))

    def missing_after(place: int) -> Message:
        return notice(Kind.GAP, f"it has a missing return inside the period, after {calendar.when(place)}")

    def held_by(fund: int) -> Indices:
        return np.flatnonzero(~np.isnan(returns[group.rows, fund]))

    first, stop = np.searchsorted(group.rows, [window.rows.start, window.rows.stop]).tolist()
    if not (first < stop and spans(calendar, span)):
        window.faults.update({fund: not_spanning(*held_by(fund)[[0, -1]].tolist()) for fund in places})
        return
    if (hole := hole_within(calendar, first, stop - 1, span)) is not None:
        window.faults.update(dict.fromkeys(places, missing_after(hole)))
    elif stops_early(calendar, stop - 1, span):
        early = notice(Kind.LATE, f"its last return in the period is of {calendar.when(stop - 1)}")
        window.remarks.update(dict.fromkeys(places, early))
    # Funds that share a plain calendar have blanks of their own.
    is_blank = np.isnan(group.during(slice(first, stop)).cells(returns))
    for column in np.flatnonzero(is_blank.any(axis=0)).tolist():
        held = held_by(places[column])
        if held[0] > first or held[-1] < stop - 1:
            window.faults[places[column]] = not_spanning(int(held[0]), int(held[-1]))
        else:
            window.faults[places[column]] = missing_after(held[held < first + is_blank[:, column].argmax()][-1])


def spans(calendar: Calendar, span: Span) -> bool:
    return _reaches_back(calendar, 0, span) and reaches_on(calendar, len(calendar) - 1, span)


def hole_within(calendar: Calendar, first: int, last: int, span: Span) -> int | None:
    """The return after which one is missing. `first` and `last` are those in the window."""
    if not (calendar.follows[first] or _reaches_back(calendar, first, span)):
        return max(first - 1, 0)
    for hole in calendar.holes.tolist():
        if first <= hole < last or (hole == last and not reaches_on(calendar, last, span)):
            return hole
    return None


def _reaches_back(calendar: Calendar, place: int, span: Span) -> bool:
    return bool(calendar.days[place] <= span.start or calendar.opens(place) < span.start)


def reaches_on(calendar: Calendar, place: int, span: Span) -> bool:
    if calendar.days[place] >= span.end or _may_be_closed(calendar, place, span):
        return True
    frequency, closes = PACES[calendar.paces[place]], calendar.closes(place)
    # A window may end in the middle of a coarser fund's period.
    return bool(period_end(closes + ONE_DAY, frequency) > span.end if frequency.months else closes >= span.end)


def stops_early(calendar: Calendar, place: int, span: Span) -> bool:
    return _may_be_closed(calendar, place, span) and bool(calendar.closes(place) < span.end)


def _may_be_closed(calendar: Calendar, place: int, span: Span) -> bool:
    """Whether a holiday that no later return shows could last from this one to the window's end."""
    goes_on = place + 1 < len(calendar) and calendar.follows[place + 1]
    days_left = (span.end - calendar.days[place]).astype(int)
    return bool(PACES[calendar.paces[place]] is DAILY and not goes_on and days_left < LONGEST_HOLIDAY)


def check_enough_in_common(own: Schedule, members: Indices, shared: int, funds: Funds) -> None:
    """The members have `shared` periods in common with each other and with the benchmark."""
    absent = np.isnan(own.returns[:, members])
    longest, per_year = int((~absent).sum(axis=0).max()), usual_frequencies(own.among(members))[0].per_year
    least = max(2, min(ENOUGH_IN_COMMON, longest // 2, 3 * per_year or ENOUGH_IN_COMMON))
    if shared >= least:
        return
    if funds.benchmark is not None and (~absent).all(axis=1).sum() >= least:
        limiting = f"the benchmark {funds.benchmark_name}".strip()
    else:  # the fund without which the others would share most; among equals, the one with the shortest history
        gained = absent[absent.sum(axis=1) == 1].sum(axis=0)
        limiting = f'"{funds.names[members[np.lexsort((absent.sum(axis=0), gained))[-1]]]}"'
    raise TooLittleData(
        f"the funds have {shared} period{'s' * (shared != 1)} in common, and {least} are needed; "
        f"{limiting} limits this most, so leave it out or choose another period"
    )
