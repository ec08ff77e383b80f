"""Compounds returns into longer periods. Only a whole period gives a return."""

import numpy as np

from ...compare.calendars.frequency import (
    DAILY,
    LONGEST_HOLIDAY,
    WEEKLY,
    Days,
    Frequency,
    first_days,
    frequency_of,
    includes_weekends,
    period_numbers,
)
from ...compare.funds import Funds
from ...core.arguments import Floats, Indices, KappaError, Mask
from ..units.returns import tidy


def compound(funds: Funds, target: Frequency, prices: "Floats | None", notices: list[str]) -> Funds:
    """`prices` are those that the returns came from, if any. They also give a return across a gap within a period."""
    own = frequency_of(funds.days)
    if funds.days is None or own is None:
        raise KappaError("--frequency needs evenly spaced dates, and there are none; leave it out")
    if own is target:
        return funds
    if own > target:
        raise KappaError(f"{own.name} returns cannot be made {target.name}; choose a longer --frequency, or none")
    numbers = period_numbers(funds.days, target)
    periods = np.arange(numbers[0], numbers[-1] + 1)
    calendar = _Calendar(funds.days, own, target, periods)
    with np.errstate(all="ignore"):
        returns = calendar.from_returns(funds.returns) if prices is None else calendar.from_prices(prices)
    touched = calendar.total(~np.isnan(funds.returns)) > 0
    partial = int((touched & np.isnan(returns)).sum())
    if partial == touched.sum():
        raise KappaError(
            f"the {own.name} returns cover no whole {target.name} period; choose a shorter --frequency, or none"
        )
    left_out = f"; {partial:,} partial period{'s were' if partial > 1 else ' was'} left out" if partial else ""
    straddling = ", each in the period in which it ends" if own is not DAILY and not own.months else ""
    notices.append(f"The {own.name} returns were compounded to {target.name}{straddling}{left_out}.")
    weekend = 2 if target is WEEKLY and not includes_weekends(funds.days) else 0
    return funds._replace(days=calendar.ends - weekend, returns=returns)


class _Calendar:
    """The rows of a table, sorted into longer periods."""

    def __init__(self, days: Days, own: Frequency, target: Frequency, periods: Indices) -> None:
        self.days, self.own, self.target = days, own, target
        self.starts, self.ends = first_days(periods, target), first_days(periods + 1, target) - 1
        self.bounds = np.searchsorted(period_numbers(days, target), np.append(periods, periods[-1] + 1))
        self.week = "1111111" if includes_weekends(days) else "1111100"

    def total(self, flags: Mask) -> Indices:
        running = np.cumsum(np.vstack([np.zeros_like(flags[:1]), flags]), axis=0)
        return np.diff(running[self.bounds], axis=0)

    def from_prices(self, prices: Floats) -> Floats:
        rows = np.where(np.isnan(prices), -1, np.arange(len(prices))[:, None])
        latest = np.maximum.accumulate(rows, axis=0)[np.maximum(self.bounds[1:] - 1, 0)]
        goes_on = latest < rows.max(axis=0)
        closed = (latest >= self.bounds[:-1, None]) & self._reaches_end(self.days[latest], goes_on)
        closes = np.where(closed, np.take_along_axis(prices, latest, axis=0), np.nan)
        return np.vstack([np.full_like(closes[:1], np.nan), tidy(closes[1:] / closes[:-1] - 1, 1.0)])

    def from_returns(self, returns: Floats) -> Floats:
        result = np.full((len(self.starts), returns.shape[1]), np.nan)
        # A day on which no fund has a return is a holiday. Any other blank leaves a hole, and so no return.
        traded = np.asarray((~np.isnan(returns)).any(axis=1)) | (self.own is not DAILY)
        open_rows = np.flatnonzero(traded)
        for period, (start, stop) in enumerate(zip(self.bounds[:-1], self.bounds[1:], strict=True)):
            rows = start + np.flatnonzero(traded[start:stop])
            if rows.size and self._is_whole(period, self.days[rows], rows[0] > open_rows[0], rows[-1] < open_rows[-1]):
                result[period] = tidy(np.prod(1 + returns[rows], axis=0) - 1, 1.0)
        return result

    def _is_whole(self, period: int, days: Days, follows_data: bool, goes_on: bool) -> bool:
        if self.own.months:
            return len(days) * self.own.months == self.target.months
        widest = LONGEST_HOLIDAY if self.own is DAILY else self.own.longest
        earlier = self.days[self.days < days[0]][-1:] if follows_data else days[:0]
        unbroken = (np.diff(np.append(earlier, days)).astype(int) <= widest).all()
        reaches_end = self._reaches_end(np.full((len(self.ends), 1), days[-1]), np.array(goes_on))[period, 0]
        return bool(unbroken and reaches_end and (follows_data or self._opens(self.starts[period], days[0])))

    def _opens(self, start: np.datetime64, first: np.datetime64) -> bool:
        """Whether data that begin on this day miss nothing of their first period."""
        if self.own is not DAILY:
            return bool((first - start).astype(int) < self.own.longest - 1)
        new_year = first.astype("datetime64[Y]").astype("datetime64[D]")
        holiday = np.busday_offset(new_year, 0, roll="following") if np.is_busday(new_year + 1) else new_year
        return not np.busday_count(start, first, self.week, [] if self.week == "1111111" else [holiday])

    def _reaches_end(self, last: Days, goes_on: Mask) -> Mask:
        """Whether each period's last date ends it. Where the data go on, a few idle days were holidays."""
        ends = self.ends[:, None]
        if self.own.months:
            return period_numbers(last, self.own) == period_numbers(ends, self.own)
        days_left = (ends - last).astype(int)
        if self.own is not DAILY:
            return days_left < self.own.longest - 1
        return np.where(goes_on, days_left < LONGEST_HOLIDAY, np.busday_count(last + 1, ends + 1, self.week) <= 0)
