"""Compounds returns into weeks, months, quarters or years. Only a whole period gives a return."""

from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, Indices, KappaError
from ...core.levels import price_returns
from ...core.measures.drawdown import NOT_DECIMALS
from ...messages import Kind, Message, Messages, Remedy, notice
from ..funds import Funds
from .calendar import Calendar
from .compounding import closing_places, compound, meeting_days, runs_between, too_large
from .frequency import (
    COUNTED,
    DAILY,
    IRREGULAR,
    ONE_DAY,
    WEEKLY,
    Days,
    Frequency,
    first_days,
    numbered,
    period_numbers,
    weekdays,
)
from .markets import SUNDAY, open_weekdays, weekend_shift, weekmask
from .schedule import Group, schedule_of


class _Periods(NamedTuple):
    numbers: Indices
    bounds: Days  # the day before the first period, then the last day of each
    labels: Days


def at_frequency(funds: Funds, target: Frequency, messages: Messages, prices: "Floats | None" = None) -> Funds:
    """Each finer fund as returns of the target. Any other stays as it is.

    `prices` are those that the returns came from, if any. They also give a return across a gap within a period.
    """
    if funds.benchmark is not None:
        both = at_frequency(funds.with_benchmark_last(), target, messages)
        return both._replace(names=funds.names, returns=both.returns[:, :-1], benchmark=both.returns[:, -1])
    source = funds if prices is None else funds._replace(returns=prices, openings={})
    groups = schedule_of(source).groups
    finer = [group for group in groups if _is_finer(group.calendar, target)]
    others = [group for group in groups if not _is_finer(group.calendar, target)]
    if not finer:
        _check_reached(others, target)
        return funds
    for group in finer if prices is None else ():
        for fund in group.places[too_large(group.calendar, group.cells(funds.returns))].tolist():
            raise KappaError(
                f'"{funds.names[fund]}" cannot be made {target.name}: {NOT_DECIMALS}, or leave it out',
                kind=Kind.FREQUENCY,
            )
    periods = [_periods_of(group.calendar, target) for group in finer]
    labels, label_places = _one_label_a_period(periods)
    days = np.unique(np.concatenate([labels, *(group.calendar.days for group in others)]))
    returns, partial = np.full((len(days), len(funds.names)), np.nan), 0
    for group in others:
        group._replace(rows=np.searchsorted(days, group.calendar.days)).fill(returns, group.cells(funds.returns))
    for group, own, places in zip(finer, periods, label_places, strict=True):
        convert = _from_returns if prices is None else _from_prices
        longer = convert(group.calendar, group.cells(source.returns), own.bounds)
        group._replace(rows=np.searchsorted(days, labels[places])).fill(returns, longer)
        partial += _count_partial(group.calendar, group.cells(funds.returns), own.bounds, longer)
    messages.append(_notice(finer, target, returns, partial))
    return funds._replace(days=days, returns=returns, openings={})


def _is_finer(calendar: Calendar, target: Frequency) -> bool:
    if calendar.frequencies == (WEEKLY,) == (target,):  # with month-end prices too, a week may hold two returns
        return meeting_days(calendar) is None
    return calendar.frequency is not COUNTED and calendar.frequencies[0] < target >= calendar.frequencies[-1]


def _check_reached(groups: list[Group], target: Frequency) -> None:
    found = {group.calendar.frequencies[-1] for group in groups}
    if found and found <= {IRREGULAR, COUNTED}:
        raise KappaError(
            "another frequency needs evenly spaced dates, and there are none; leave it out", kind=Kind.FREQUENCY
        )
    if found and target not in found:
        raise KappaError(
            f"{min(found).name} returns cannot be made {target.name}",
            Remedy("choose a longer {name}, or none", "frequency"),
            kind=Kind.FREQUENCY,
        )


def _periods_of(calendar: Calendar, target: Frequency) -> _Periods:
    """A month is dated by its last day, and a week by the last on which this market is open."""
    week = open_weekdays(calendar.days)
    shift = 0  # of the period's end, back from the calendar's
    if target is WEEKLY:
        shift = (
            weekend_shift(week) if DAILY in calendar.frequencies else SUNDAY - int(np.median(weekdays(calendar.days)))
        )
    first, last = period_numbers(calendar.days[[0, -1]] + shift * ONE_DAY, target)
    numbers = np.arange(first, last + 1)
    bounds = first_days(np.append(numbers, last + 1), target) - (1 + shift) * ONE_DAY
    labels = np.busday_offset(bounds[1:], 0, "backward", weekmask(week)) if target is WEEKLY else bounds[1:]
    return _Periods(numbers, bounds, labels)


def _one_label_a_period(periods: list[_Periods]) -> tuple[Days, list[Indices]]:
    """The latest of each period's labels, and the places of each calendar's periods among them."""
    numbers, places = numbered(np.concatenate([each.numbers for each in periods]))
    labels = np.full(len(numbers), min(each.labels[0] for each in periods))
    np.maximum.at(labels, places, np.concatenate([each.labels for each in periods]))
    return labels, [np.searchsorted(numbers, each.numbers) for each in periods]


def _from_returns(calendar: Calendar, returns: Floats, bounds: Days) -> Floats:
    runs, whole = runs_between(calendar, bounds[:-1], bounds[1:])
    result = np.full((len(whole), returns.shape[1]), np.nan)
    result[whole] = compound(calendar, returns, runs.where(whole))
    return result


def _from_prices(calendar: Calendar, prices: Floats, bounds: Days) -> Floats:
    lasts, is_closing = closing_places(calendar, bounds)
    closes = np.where(is_closing[:, None], prices[lasts], np.nan)
    return price_returns(closes[1:], closes[:-1])


def _count_partial(calendar: Calendar, returns: Floats, bounds: Days, longer: Floats) -> int:
    """The periods that hold some return of a fund, and yet give none."""
    seen = np.cumsum(np.vstack([np.zeros_like(returns[:1], bool), ~np.isnan(returns)]), axis=0)
    touched = np.diff(seen[np.searchsorted(calendar.days, bounds, "right")], axis=0) > 0
    return int((touched & np.isnan(longer)).sum())


def _notice(finer: list[Group], target: Frequency, returns: Floats, partial: int) -> Message:
    found = sorted({each for group in finer for each in group.calendar.frequencies if each < target} or {target})
    own = " and ".join(each.name for each in found)
    if np.isnan(returns).all():
        raise KappaError(
            f"the {own} returns cover no whole {target.name} period",
            Remedy("choose a shorter {name}, or none", "frequency"),
            kind=Kind.FREQUENCY,
        )
    left_out = f"; {partial:,} partial period{'s were' if partial > 1 else ' was'} left out" if partial else ""
    straddles = any(each is not DAILY and not each.months for each in found)
    straddling = ", each in the period in which it ends" if straddles else ""
    return notice(Kind.FREQUENCY, f"The {own} returns were compounded to {target.name}{straddling}{left_out}")
