"""Returns from price levels."""

import numpy as np

from ...compare.calendars.calendar import Calendar, Openings
from ...compare.calendars.frequency import DAILY, LONGEST_HOLIDAY
from ...compare.calendars.schedule import schedule_of
from ...compare.funds import Funds
from ...core.arguments import Floats, Mask
from ...core.levels import price_returns
from ...messages import Kind, Messages, Remedy, notice
from ..faults import Checks
from ..region import Region
from .returns import GIVE_UNITS


def checked_prices(prices: Floats, marked: Mask, checks: Checks) -> Floats:
    """The prices, without the zeros that stand for none. A last price of 0 may be a ruin, so it is not passed over."""
    priced_later = np.logical_or.accumulate((prices > 0)[::-1], axis=0)[::-1]
    unpriced = (prices == 0) & priced_later & ~marked
    if (impossible := (marked | (prices <= 0)) & ~unpriced).any():
        all_returns = impossible.any(axis=0).all() and not (prices[impossible] == 0).all()
        as_returns = [Remedy("{set} if these are returns", "units", ("auto",))]
        remedies = as_returns if all_returns else [Remedy("clear it"), GIVE_UNITS]
        checks.refuse_cells(impossible, "is not a price, which must be above 0", *remedies)
    if unpriced.any():
        checks.messages.append(notice(Kind.GAP, f"{checks.region.quote(unpriced)} was taken as a missing price"))
    return np.where(unpriced | impossible, np.nan, prices)


def from_prices(region: Region, prices: Floats, messages: Messages) -> tuple[Floats, dict[str, Openings]]:
    """Each fund's returns between its own prices, and where those start that its dates would not show.

    The first price gives no return, and neither does one after a hole.
    """
    returns, openings = np.full(prices.shape, np.nan), dict[str, Openings]()
    priced, bridged = ~np.isnan(prices), np.zeros(prices.shape, bool)
    for group in schedule_of(Funds(region.names, region.days, prices)).groups:
        own, calendar = group.cells(prices), group.calendar
        group.during(calendar.follows).fill(returns, price_returns(own[1:], own[:-1])[calendar.follows[1:]])
        if calendar.frequency is DAILY:
            bridged[np.ix_(group.rows[1:][calendar.follows[1:] & (np.diff(group.rows) > 1)], group.places)] = True
        if not np.isnan(own).any():
            openings |= dict.fromkeys((region.series[place].name for place in group.places), _openings(calendar))
    lost = priced & np.isnan(returns)
    lost[priced.argmax(axis=0), np.arange(lost.shape[1])] = False
    if lost.any():
        messages.append(notice(Kind.GAP, f"{region.quote(lost)} follows a gap in the prices, so it gives no return"))
    if bridged.any():
        messages.append(
            notice(Kind.GAP, f"{region.quote(bridged)} follows a holiday, so its return is from the price before that")
        )
    return returns, {} if region.days is None else openings


def _openings(prices: Calendar) -> Openings:
    """For each return that is the first since a hole, or that covers a longer closure than a holiday."""
    is_long = (prices.frequency is DAILY) & (np.diff(prices.days).astype(int) > LONGEST_HOLIDAY)
    starts = np.flatnonzero(prices.follows[1:] & (~prices.follows[:-1] | is_long))
    return {str(prices.days[start + 1]): str(prices.days[start]) for start in starts}
