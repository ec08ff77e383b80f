"""What a benchmark or an index lacks of the funds' periods."""

import numpy as np

from ..core.arguments import Floats, Indices, Mask
from ..messages import Kind, Messages, Remedy, warning
from .calendars.calendar import Calendar
from .calendars.frequency import DAILY, IRREGULAR
from .calendars.schedule import Group, Schedule
from .calendars.sharing import Series
from .period import TooLittleData
from .window import Window, hole_within, is_a_period_earlier, spans, stops_early


def check_benchmark_covers(
    window: Window, benchmark: Series, own: Schedule, shared: Schedule, spanning: Indices, messages: Messages
) -> None:
    """`shared` is what the benchmark leaves of the funds' `own` returns. Those in `spanning` fill the window."""
    if window.span is None:
        messages += _about_periods_left_out(benchmark.calendar, own, shared, spanning)
    if lacking := not_covered(window, benchmark, own, shared, spanning, "benchmark", messages):
        lost = window.rows.start + np.flatnonzero(_is_lost_in(window, own, shared, np.array(lacking)).any(axis=1))
        which = f" ({_in_words(list(map(str, own.days[lost])))})" if lost.size else ""
        raise TooLittleData(
            f"the benchmark does not span the period, or lacks a return in it{which}",
            Remedy("choose another period"),
            Remedy("give an earlier date {at}", "as_of"),
            kind=Kind.BENCHMARK,
        )


def _about_periods_left_out(other: Calendar, own: Schedule, shared: Schedule, funds: Indices) -> Messages:
    """Each period that the funds lose is put down to the benchmark's early end, to its late start, or to a hole."""
    groups = own.among(funds)
    if not (groups and len(other)):
        return []
    rows, kept, lost = own.rows_of(groups), shared.rows_of(shared.among(funds)), _lost(other, own, shared, groups)
    frequency, causes = max(other.frequency, groups[0].calendar.frequency), []
    if is_a_period_earlier(other.ends[-1], own.days[rows[-1]], frequency):
        causes.append(f"has no return after {other.when(-1)}, so the funds' later ones are left out")
        lost = {row: when for row, when in lost.items() if kept.size and row < kept[-1]}
    goes_back_further = is_a_period_earlier(other.ends[0], min(each.calendar.ends[0] for each in groups), frequency)
    if kept.size and not goes_back_further and is_a_period_earlier(own.days[rows[0]], own.days[kept[0]], frequency):
        causes.append(f"has no return before {other.when(0)}, so the funds' earlier ones are left out")
        lost = {row: when for row, when in lost.items() if row > kept[0]}
    if lost:
        causes.append(f"lacks a return ({_in_words(list(lost.values()))}), so the funds' returns of then are left out")
    return [warning(Kind.BENCHMARK, f"the benchmark {cause}") for cause in causes]


def _lost(other: Calendar, own: Schedule, shared: Schedule, groups: list[Group]) -> dict[int, str]:
    """The periods that the funds lose, by row and in order. A holiday of a daily series does not count."""
    periods: dict[int, str] = {}
    for group in groups:
        is_lost = np.asarray(_is_lost(group.cells(own.returns), group.cells(shared.returns)).any(axis=1))
        if group.calendar.frequency in (DAILY, IRREGULAR):
            is_lost &= np.isin(np.searchsorted(other.days, group.calendar.days), other.holes + 1)
        periods |= {int(group.rows[place]): group.calendar.when(place) for place in np.flatnonzero(is_lost).tolist()}
    return dict(sorted(periods.items()))


def _in_words(periods: list[str]) -> str:
    return f"that for {periods[0]}" + f" and {len(periods) - 1:,} more" * (len(periods) > 1)


def not_covered(
    window: Window, other: Series, own: Schedule, shared: Schedule, funds: Indices, what: str, messages: Messages
) -> list[int]:
    """Those of these funds for which a benchmark or an index lacks a part of the window."""
    span, calendar, lacking = window.span, other.calendar, list[int]()
    if span is None:
        return []
    first, stop = span.places_in(calendar.days)
    for group in own.during(window.rows).among(funds):
        if group.calendar.frequency not in (DAILY, IRREGULAR):
            lacking += group.places[_is_lost_in(window, own, shared, group.places).any(axis=0)].tolist()
        elif not (first < stop and spans(calendar, span) and hole_within(calendar, first, stop - 1, span) is None):
            lacking += group.places.tolist()
        elif stops_early(calendar, stop - 1, span):
            early = warning(Kind.BENCHMARK, f"the {what}'s last return in the period is of {calendar.when(stop - 1)}")
            messages += [] if early in messages else [early]
    return lacking


def _is_lost_in(window: Window, own: Schedule, shared: Schedule, funds: Indices) -> Mask:
    cells = np.s_[window.rows.start : window.rows.stop, funds]
    return _is_lost(own.returns[cells], shared.returns[cells])


def _is_lost(own: Floats, shared: Floats) -> Mask:
    """For each cell, whether the fund has a return that the other series lacks."""
    return np.asarray(np.isnan(shared) & ~np.isnan(own))
