"""Returns from price levels."""

import numpy as np

from ...compare.calendars.frequency import DAILY, LONGEST_HOLIDAY, Days, frequency_of, spacing
from ...core.arguments import Floats, KappaError, Mask
from ..table_body import Body
from .returns import check_extremes, tidy
from .values import LEAVE_OUT


def checked_prices(body: Body, prices: Floats, marked: Mask, notices: list[str]) -> Floats:
    """The prices, without the zeros that stand for none. A last price of 0 may be a ruin, so it is not passed over."""
    priced_later = np.logical_or.accumulate((prices > 0)[::-1], axis=0)[::-1]
    unpriced = (prices == 0) & priced_later & ~marked
    if (impossible := (marked | (prices <= 0)) & ~unpriced).any():
        all_returns = impossible.any(axis=0).all() and not (prices[impossible] == 0).all()
        way_out = "leave out --units prices if these are returns" if all_returns else f"clear it, {LEAVE_OUT}"
        raise KappaError(f"{body.quote(impossible)} is not a price, which must be above 0; {way_out}")
    if unpriced.any():
        notices.append(f"{body.quote(unpriced)} was taken as a missing price.")
    return np.where(unpriced, np.nan, prices)


def from_prices(body: Body, prices: Floats, notices: list[str]) -> Floats:
    """The first price gives no return. Neither does one after a gap, unless that is a holiday in daily data."""
    priced = ~np.isnan(prices)
    rows = np.arange(len(prices), dtype=np.int32)[:, None]
    before = np.full(prices.shape, -1, np.int32)  # the row of the price before
    before[1:] = np.maximum.accumulate(np.where(priced, rows, -1), axis=0)[:-1]
    returns = tidy(prices / np.take_along_axis(prices, before, axis=0) - 1, 1.0)
    lost = priced & (before >= 0) & _is_gap(body.days, rows, before)
    returns[lost | (before < 0)] = np.nan
    if lost.any():
        notices.append(f"{body.quote(lost)} follows a gap in the prices, so it gives no return.")
    if (bridged := ~np.isnan(returns) & (rows - before > 1)).any():
        notices.append(f"{body.quote(bridged)} follows a holiday, so its return is from the price before that.")
    doubts: list[str] = []
    check_extremes(body, returns, doubts, notices)
    notices.extend(f"Warning: {doubt.split(';')[0]} on the price before." for doubt in doubts)
    return returns


def _is_gap(days: "Days | None", rows: np.ndarray, before: np.ndarray) -> Mask:
    skips_rows = rows - before > 1
    if days is None:
        return skips_rows
    day_numbers = days.astype(np.int32)
    elapsed = day_numbers[rows] - day_numbers[before]
    if frequency_of(days) is DAILY:
        return elapsed > LONGEST_HOLIDAY
    usual = spacing(days)[1]
    return skips_rows if usual is DAILY else skips_rows | (elapsed > 1.7 * usual.shortest)
