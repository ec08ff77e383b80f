"""Compounds a table's finer returns into weeks, months, quarters or years, each fund on its own calendar."""

from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, KappaError
from ...core.measures.drawdown import NOT_DECIMALS
from ...messages import Kind, Message, Messages, Remedy, notice
from ..funds import Funds
from .compounding import meeting_days, too_large
from .frequency import (
    COUNTED,
    DAILY,
    IRREGULAR,
    NO_DAY,
    ONE_DAY,
    Days,
    Frequency,
    first_days,
    period_end,
    period_numbers,
)
from .histories import History
from .last_parts import LastPart, last_parts
from .odd_dates import early_last_returns, stray_date_warnings
from .schedule import Schedule, schedule_of


class Resampled(NamedTuple):
    """The benchmark, if there is one, counts as the last of the funds in `histories` and `by_period`."""

    funds: Funds  # each finer one as returns of the target, and any other as it was
    target: Frequency
    numbers: range  # of the periods
    histories: list[History]  # of the funds that now have one return for each of those
    by_period: Floats  # their returns, with a row for each
    parts: list[LastPart]  # those that are worth a word
    kept: dict[int, LastPart]  # by fund, those that count as its last period
    early: dict[int, Message]  # by fund, about a last return that was dated early before it was compounded
    messages: Messages


def resampled(funds: Funds, target: Frequency, as_of: np.datetime64 | None, to_show: bool = False) -> Resampled | None:
    """Of the returns up to the as-of date. None if no fund is finer than the target.

    A fund's last part of a period is kept if it is its worst and another fund completes that period. Where the returns
    are only `to_show`, and rank nobody, any grave loss is kept.
    """
    table = funds.with_benchmark_last()
    schedule = schedule_of(table)
    finer, others = _histories(table, schedule, target, as_of)
    if not finer:
        _check_reached(others, target)
        return None
    _check_decimals(finer, table, target)
    alike = [each for each in others if _is_already(each, target)]
    ranges = [each.period_range(target) for each in (*finer, *alike)]
    numbers = range(min(each.start for each in ranges), max(each.stop for each in ranges))

    by_period, parts, left_out = np.full((len(numbers), len(table.names)), np.nan), list[LastPart](), 0
    for history in alike:
        rows = period_numbers(history.calendar.ends, target) - numbers.start
        by_period[np.ix_(rows, history.places)] = history.values
    for history in finer:
        bounds = history.bounds_of(numbers, target)
        by_period[:, history.places] = returns = history.over(bounds)
        parts += last_parts(history, bounds, returns)
        left_out += int((history.periods_touched(bounds) & np.isnan(returns)).sum())
    last_completed = len(numbers) if to_show else _last_completed(by_period, others, funds, target, numbers)
    parts = [part for part in parts if part.fund < len(funds.names) and part.fund not in funds.unranked]
    parts = [part for part in parts if part.is_grave or part.period <= last_completed]
    kept = {
        part.fund: part
        for part in parts
        if (part.is_grave if to_show else part.is_its_worst) and part.period <= last_completed
    }
    for part in kept.values():
        by_period[part.period, part.fund] = part.growth

    days, returns = _as_table(by_period, _labels(finer, numbers, target), finer, others)
    messages, early = [_notice(finer, target, returns, left_out - len(kept))], {}
    if as_of is None:  # otherwise these dates may lie beyond it
        messages += stray_date_warnings(schedule, table.names)
        early = early_last_returns(schedule._replace(groups=schedule.among(funds.ranked)))
    count = len(funds.names)
    benchmark = None if funds.benchmark is None else returns[:, count]
    longer = funds._replace(days=days, returns=returns[:, :count], benchmark=benchmark, openings={}, prices=())
    return Resampled(longer, target, numbers, [*finer, *alike], by_period, parts, kept, early, messages)


def _histories(
    table: Funds, schedule: Schedule, target: Frequency, as_of: np.datetime64 | None
) -> tuple[list[History], list[History]]:
    """The finer ones, as prices where those are known, and the others."""

    def known(histories: list[History]) -> list[History]:
        cut = histories if as_of is None else [each.up_to(as_of) for each in histories]
        return [each for each in cut if not np.isnan(each.values).all()]

    priced = [each for each in known(_price_histories(table)) if each.is_finer_than(target)]
    unpriced = np.delete(np.arange(len(table.names)), [place for each in priced for place in each.places])
    rest = known([History(each.places, each.calendar, each.cells(table.returns)) for each in schedule.among(unpriced)])
    finer = [each for each in rest if each.is_finer_than(target)]
    return [*priced, *finer], [each for each in rest if not each.is_finer_than(target)]


def _price_histories(table: Funds) -> list[History]:
    places, histories = {name: place for place, name in enumerate(table.names)}, []
    for prices in table.prices:
        for group in schedule_of(prices).groups:
            own = np.array([places.get(prices.names[column], -1) for column in group.places])
            history = History(own, group.calendar, group.cells(prices.returns), are_prices=True)
            histories.append(history.only(np.flatnonzero(own >= 0)))
    return histories


def _is_already(history: History, target: Frequency) -> bool:
    return history.calendar.frequencies == (target,) and meeting_days(history.calendar) is not None


def _check_reached(histories: list[History], target: Frequency) -> None:
    found = {each.calendar.frequencies[-1] for each in histories}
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


def _check_decimals(finer: list[History], table: Funds, target: Frequency) -> None:
    for history in (each for each in finer if not each.are_prices):
        for fund in history.places[too_large(history.calendar, history.values)].tolist():
            raise KappaError(
                f'"{table.names[fund]}" cannot be made {target.name}: {NOT_DECIMALS}, or leave it out',
                kind=Kind.FREQUENCY,
            )


def _last_completed(by_period: Floats, others: list[History], funds: Funds, target: Frequency, numbers: range) -> int:
    """The last period that a fund's or the benchmark's returns reach the end of. An index changes no fund's figures."""
    is_counted = ~np.isin(np.arange(by_period.shape[1]), list(funds.unranked))
    periods = np.flatnonzero((~np.isnan(by_period)).any(axis=1, where=is_counted)).tolist()
    for history in (each for each in others if each.calendar.frequency.months and is_counted[each.places].any()):
        last = history.calendar.ends[history.last_places[is_counted[history.places]].max()]
        periods.append(period_numbers(last + ONE_DAY, target) - 1 - numbers.start)
    return int(max(periods, default=-1))


def _labels(finer: list[History], numbers: range, target: Frequency) -> Days:
    """For each period, the latest date that a market which was trading then gives it."""
    labels = np.full(len(numbers), NO_DAY)
    for history in finer if not target.months else ():
        own = history.period_range(target)
        rows = np.s_[own.start - numbers.start : own.stop - numbers.start]
        labels[rows] = np.fmax(labels[rows], history.labels_of(own, target))
    return np.where(np.isnat(labels), period_end(first_days(np.array(numbers), target), target), labels)


def _as_table(by_period: Floats, labels: Days, finer: list[History], others: list[History]) -> tuple[Days, Floats]:
    """The finer funds on the labels, from the first that has a return to the last, and the others on their dates."""
    places = np.concatenate([each.places for each in finer])
    used = np.flatnonzero((~np.isnan(by_period[:, places])).any(axis=1))
    periods = np.arange(used[0], used[-1] + 1) if used.size else used
    own_rows = [(each, np.flatnonzero((~np.isnan(each.values)).any(axis=1))) for each in others]
    days = np.unique(np.concatenate([labels[periods], *(each.calendar.days[rows] for each, rows in own_rows)]))
    returns = np.full((len(days), by_period.shape[1]), np.nan)
    returns[np.ix_(np.searchsorted(days, labels[periods]), places)] = by_period[np.ix_(periods, places)]
    for each, rows in own_rows:
        returns[np.ix_(np.searchsorted(days, each.calendar.days[rows]), each.places)] = each.values[rows]
    return days, returns


def _notice(finer: list[History], target: Frequency, returns: Floats, partial: int) -> Message:
    found = sorted({each for history in finer for each in history.calendar.frequencies if each < target} or {target})
    own = " and ".join(each.name for each in found)
    if np.isnan(returns).all():
        raise KappaError(
            f"the {own} returns cover no whole {target.name} period",
            Remedy("choose a shorter {name}, or none", "frequency"),
            kind=Kind.FREQUENCY,
        )
    left_out = f"; {partial:,} partial period{'s were' if partial > 1 else ' was'} left out" if partial > 0 else ""
    straddles = any(each is not DAILY and not each.months for each in found)
    straddling = ", each in the period in which it ends" if straddles else ""
    return notice(Kind.FREQUENCY, f"The {own} returns were compounded to {target.name}{straddling}{left_out}")
