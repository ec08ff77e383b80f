"""Each fund's plain return in the last month and in the year so far."""

from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, KappaError
from ...core.measures.catalogue import measure_named
from ...messages import Kind
from ..calendars.frequency import COUNTED, MONTHLY, QUARTERLY, YEARLY, months_before, period_end, period_start
from ..calendars.schedule import last_places
from ..known import Known
from ..ranking import scores_on
from ..terms import Terms, on_period
from .review import Review

_TITLES = {QUARTERLY.months: "Quarter", 6: "Half-year", YEARLY.months: "Year"}


class Recent(NamedTuple):
    title: str
    returns: Floats  # NaN for a fund whose returns are not of just that time


def recent_returns(review: Review) -> list[Recent]:
    """As reported, up to the review's date: no benchmark is taken off, and nothing is unsmoothed."""
    frequency, end = review.dates.frequency, review.dates.last_day
    title = _TITLES.get(frequency.months, "Month")
    if frequency is COUNTED:
        return [Recent(each, np.full(len(review.funds.names), np.nan)) for each in (title, "YTD")]
    known = review.terms.known(review.funds._replace(benchmark=None))
    month = period_start(months_before(end, max(frequency.months, 1) - 1), MONTHLY)
    starts = {title: month, "YTD": period_start(end, YEARLY)}
    return [Recent(name, _returns_between(known, start, end)) for name, start in starts.items()]


def _returns_between(known: Known, start: np.datetime64, end: np.datetime64) -> Floats:
    try:
        basis = on_period(known, Terms(period=f"{start}:{end}"))
        totals = scores_on(basis, measure_named("return_total"))
    except KappaError:  # the data start later, or cannot be compounded
        return np.full(len(known.funds.names), np.nan)
    assert basis.funds.days is not None
    # A quarterly fund's return starts too early for a month, and mostly stops too early for the year so far.
    last_months = period_end(basis.funds.days[last_places(basis.funds.returns)], MONTHLY)
    totals[last_months < period_end(end, MONTHLY)] = np.nan
    for fund, remarks in basis.remarks.items():
        if any(each.kind in (Kind.PERIOD, Kind.LATE) for each in remarks):
            totals[fund] = np.nan
    return totals
