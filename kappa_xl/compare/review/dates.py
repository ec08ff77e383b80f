"""The date of a review, and that of the one before it."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ...core.arguments import KappaError
from ..calendars.frequency import (
    COUNTED,
    IRREGULAR,
    MONTHLY,
    ONE_DAY,
    Frequency,
    months_before,
    period_end,
    period_start,
)
from ..calendars.schedule import Schedule
from ..deciders import deciders_of, not_reporting
from ..frequencies import leading_groups
from ..funds import Funds
from ..known import Known
from ..period import REVIEW_PERIODS, Dates, is_trailing, stop_before
from ..terms import Terms, on_calendars
from ..window import dates_of
from ..window_end import default_as_of, ends_a_month


class ReviewDates(NamedTuple):
    now: str
    before: str  # "" if the data start later
    earlier_funds: Callable[[], Known]  # raises if there were no returns then
    earlier_terms: Terms
    frequency: Frequency
    last_day: np.datetime64  # that this review covers, which is a month's end whichever day dates its return
    earlier_day: np.datetime64

    def since(self, published: np.datetime64, funds: Funds, terms: Terms) -> "ReviewDates":
        """With a review of that date as the earlier one."""
        day = _end_of(published, self.frequency)
        if str(published) == self.before or day == self.earlier_day:
            return self._replace(before=str(published))
        earlier = terms._replace(as_of=day)
        return self._replace(
            before=str(published),
            earlier_funds=cache(partial(earlier.known, funds)),
            earlier_terms=earlier,
            earlier_day=day,
        )


class NextReturns(NamedTuple):
    day: np.datetime64
    funds: int  # that have one
    are_of_most: bool  # of the funds that had one the time before


def next_returns(funds: Funds, last_day: np.datetime64) -> NextReturns | None:
    """The first after a review's last day."""
    if funds.days is None or funds.days[-1] <= last_day:
        return None
    counts = (~np.isnan(funds.returns[:, funds.ranked])).sum(axis=1)
    before, later = (np.flatnonzero((counts > 0) & each) for each in (funds.days <= last_day, funds.days > last_day))
    if not (before.size and later.size):
        return None
    return NextReturns(funds.days[later[0]], int(counts[later[0]]), bool(2 * counts[later[0]] > counts[before[-1]]))


def _end_of(day: np.datetime64, frequency: Frequency) -> np.datetime64:
    """A quarter that is dated by its first day ends with the calendar's, and any other with its own month."""
    if not frequency.months:
        return day
    return period_end(day, frequency if day == period_start(day, frequency) else MONTHLY)


def review_dates(funds: Funds, known: Funds, terms: Terms, periods: list[str]) -> dict[str, ReviewDates]:
    """By period. A trailing one ends where the funds that cover it say, and any other takes the first one's dates.

    `known` are the funds on the terms' as-of date and frequency.
    """
    own, _ = on_calendars(known, [])
    by_date: dict[object, ReviewDates] = {}  # so that the earlier returns are worked out once

    def shared_dates(trailing: str | None) -> ReviewDates:
        found = _dates_for(trailing, own, known, funds, terms)
        return by_date.setdefault((found.now, found.before, found.earlier_terms), found)

    trailing = {period: shared_dates(period) for period in filter(is_trailing, periods)}
    usual = next(iter(trailing.values()), None) or shared_dates(None)
    return {period: trailing.get(period, usual) for period in periods}


def _dates_for(trailing: str | None, own: Schedule, known: Funds, funds: Funds, terms: Terms) -> ReviewDates:
    if trailing:
        deciding = deciders_of(own, known, trailing, terms.as_of, terms.periods_per_year).deciding
    else:
        deciding = leading_groups(own, known, not_reporting(own, REVIEW_PERIODS[0]))
    if not deciding:
        raise KappaError("there are no returns to review")
    rows = own.rows_of(deciding)
    dates = dates_of(own, deciding, terms.periods_per_year)
    if terms.as_of is not None and trailing and stop_before(dates, terms.as_of):
        raise KappaError(f"the as-of date, {terms.as_of}, is after the end of the data, which cover {dates}")
    last = default_as_of(own, deciding) if terms.as_of is None else int(rows[-1])
    # Only a trailing period stops short of a return that a few funds report early.
    end = last if trailing else rows[-1]
    now, last_day = known.when(end), _end_of(own.days[end], dates.frequency)

    if dates.frequency is COUNTED:
        stop = max(0, last + 1 - max(1, round((terms.periods_per_year or 1) / MONTHLY.per_year)))
        then, earlier_day = known.when(stop - 1) if stop else "", own.days[0] + (stop - 1) * ONE_DAY
        return ReviewDates(now, then, lambda: Known(funds.during(slice(stop))), terms, COUNTED, last_day, earlier_day)
    earlier = _month_before(own.days[last], terms.as_of, dates)
    before = rows[dates.days <= earlier]
    if dates.frequency is IRREGULAR and before.size:
        earlier = own.days[before[-1]]
    then = known.when(before[-1]) if before.size else ""
    earlier_terms = terms._replace(as_of=earlier)
    earlier_funds = cache(partial(earlier_terms.known, funds))
    return ReviewDates(now, then, earlier_funds, earlier_terms, dates.frequency, last_day, earlier)


def _month_before(last: np.datetime64, as_of: np.datetime64 | None, dates: Dates) -> np.datetime64:
    """Or one period before, if that is longer. From a month's last trading day it is the end of the month before."""
    if dates.frequency.months:
        return period_start(last, dates.frequency) - ONE_DAY
    day = last if as_of is None else as_of
    return period_start(day, MONTHLY) - ONE_DAY if ends_a_month(day, dates.days) else months_before(day, 1)
