"""Compounds a fund's returns onto other dates. Common dates, benchmarks and longer periods all come through here."""

from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, Indices, KappaError, Mask
from ...core.measures.drawdown import NOT_DECIMALS, not_decimals
from .calendar import Calendar
from .frequency import MONTHLY, NO_DAY, Days, numbered, period_numbers

# What is left of a product of returns that cancel.
_ROUNDING = 1e-14


class Runs(NamedTuple):
    """For each period, the places of the first and the last return in it. In a closure there are none."""

    firsts: Indices
    lasts: Indices

    def where(self, periods: Mask) -> "Runs":
        return Runs(self.firsts[periods], self.lasts[periods])


def compound(calendar: Calendar, returns: Floats, runs: Runs) -> Floats:
    """A row for each run. A run of one return is that return, to the last digit."""
    lengths = runs.lasts - runs.firsts + 1
    result = returns[runs.lasts]
    result[lengths == 0] *= 0.0
    several = lengths > 1
    if several.any():
        if too_large(calendar, returns).any():
            raise cannot_compound()
        starts = np.cumsum(lengths[several]) - lengths[several]
        rows = np.arange(lengths[several].sum()) + np.repeat(runs.firsts[several] - starts, lengths[several])
        growth = np.multiply.reduceat(1 + returns[rows], starts) - 1
        result[several] = np.where(np.abs(growth) < _ROUNDING, 0.0, growth)
    return result


def cannot_compound() -> KappaError:
    return KappaError(f"to be compared, returns of different dates must be compounded, but {NOT_DECIMALS}")


def too_large(calendar: Calendar, returns: Floats) -> Mask:
    """The funds whose returns cannot be decimals."""
    return not_decimals(returns, calendar.kind[-1].per_year or MONTHLY.per_year)


def runs_between(calendar: Calendar, starts: Days, ends: Days) -> tuple[Runs, Mask]:
    """The returns after each start up to its end, and whether only closed days are missing from them."""
    opens, closes = calendar.stretches
    stretch = np.searchsorted(opens, starts, "right") - 1
    whole = (stretch >= 0) & (ends <= closes[stretch])
    return Runs(
        np.searchsorted(calendar.days, starts, "right"), np.searchsorted(calendar.days, ends, "right") - 1
    ), whole


def closing_places(calendar: Calendar, ends: Days) -> tuple[Indices, Mask]:
    """For a calendar of prices: the last price up to each end, and whether only closed days follow it until then."""
    lasts = np.searchsorted(calendar.days, ends, "right") - 1
    stretch = np.cumsum(~calendar.follows) - 1
    return lasts, (lasts >= 0) & (ends <= calendar.stretches[1][stretch[lasts]])


def shared_runs(calendars: list[Calendar]) -> list[Runs]:
    """Each calendar's returns from one date that all have to the next. A period with a hole in it is left out."""
    dates = _meeting_dates(calendars)
    ends = in_all([days for days, _ in dates])
    marks = in_all([np.append(days, _openings(days, since)) for days, since in dates])
    starts = np.append(NO_DAY, marks)[np.searchsorted(marks, ends)]

    runs, whole = [], ~np.isnat(starts)
    for calendar, (days, since) in zip(calendars, dates, strict=True):
        lasts = np.searchsorted(days, ends)
        firsts = np.minimum(np.searchsorted(days, starts, "right"), lasts)
        stretch = np.cumsum(~calendar.follows)
        whole &= (since[firsts] == starts) & (stretch[firsts] == stretch[lasts])
        runs.append(Runs(firsts, lasts))

    one_calendar = all((firsts == lasts)[whole].all() for firsts, lasts in runs)
    own_starts = np.array([since[run.lasts] for (_, since), run in zip(dates, runs, strict=True)])
    kept = whole | _start_together(own_starts, one_calendar)
    return [Runs(np.where(whole, firsts, lasts), lasts).where(kept) for firsts, lasts in runs]


def _start_together(starts: Days, one_calendar: bool) -> Mask:
    """Whether the returns of one date, a row for each fund, cover the same time though not all their starts are known.

    On one calendar, a fund's first return starts with the others'. On several, it may start on a day that they lack.
    """
    unknown = np.isnat(starts)
    agree = np.fmin.reduce(starts) == np.fmax.reduce(starts)
    return np.asarray(unknown.all(axis=0) | (agree & one_calendar))


def _meeting_dates(calendars: list[Calendar]) -> list[tuple[Days, Days]]:
    """The ends and starts by which calendars are matched. Funds that report once a week or month meet by that."""
    by_period = [meeting_days(calendar) for calendar in calendars]
    if len({calendar.frequency for calendar in calendars}) > 1 or any(days is None for days in by_period):
        return [(calendar.days, calendar.since) for calendar in calendars]
    return [
        (days, np.where(calendar.follows, np.roll(days, 1), NO_DAY))
        for calendar, days in zip(calendars, by_period, strict=True)
        if days is not None
    ]


def meeting_days(calendar: Calendar) -> "Days | None":
    """One day for all dates in a week, or in the month that ends a period. None unless each return has its own."""
    frequency = calendar.frequency
    if not frequency.has_periods:
        return None
    # By the month, so that a quarter to January is not taken for one to March.
    numbers = calendar.ends.astype("datetime64[M]") if frequency.months else period_numbers(calendar.days, frequency)
    return numbers.astype("datetime64[D]") if (numbers[1:] > numbers[:-1]).all() else None


def _openings(days: Days, since: Days) -> Days:
    """The known starts that are not the end of the return before."""
    return since[~np.isnat(since) & (since != np.roll(days, 1))]


def in_all(dates: list[Days]) -> Days:
    """Those that are in each of these lists."""
    different, places = numbered(np.concatenate(dates))
    return different[np.bincount(places) == len(dates)]
