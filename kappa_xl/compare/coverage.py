"""What a benchmark or an index lacks of the funds' periods."""

import numpy as np

from ..core.arguments import Indices, Mask
from ..messages import Kind, Messages, Remedy, warning
from .calendars.calendar import Calendar
from .calendars.frequency import DAILY, IRREGULAR
from .calendars.schedule import Schedule
from .calendars.sharing import Series
from .period import TooLittleData
from .window import Window, hole_within, is_a_period_earlier, spans, stops_early


def check_benchmark_covers(
    window: Window, benchmark: Series, own: Schedule, shared: Schedule, spanning: Indices, messages: Messages
) -> None:
    """`shared` is what the benchmark leaves of the funds' `own` returns. Those in `spanning` fill the window."""
    if window.span is None and (rows := own.rows_of(own.among(spanning))).size and len(calendar := benchmark.calendar):
        frequency = max(calendar.frequency, own.among(spanning)[0].calendar.frequency)
        if is_a_period_earlier(calendar.ends[-1], own.days[rows[-1]], frequency):
            ends = f"the benchmark has no return after {calendar.when(-1)}, so the funds' later ones are left out"
            messages.append(warning(Kind.BENCHMARK, ends))
        kept = shared.rows_of(shared.among(spanning))
        if kept.size and is_a_period_earlier(own.days[rows[0]], own.days[kept[0]], frequency):
            starts = f"the benchmark has no return before {calendar.when(0)}, so the funds' earlier ones are left out"
            messages.append(warning(Kind.BENCHMARK, starts))
        if holes := _left_out_for_holes(calendar, own, shared, spanning):
            lacks = f"the benchmark lacks a return ({_in_words(holes)}), so the funds' returns of then are left out"
            messages.append(warning(Kind.BENCHMARK, lacks))
    if lacking := not_covered(window, benchmark, own, shared, spanning, "benchmark", messages):
        lost = window.rows.start + np.flatnonzero(_is_lost(window, own, shared, np.array(lacking)).any(axis=1))
        which = f" ({_in_words(list(map(str, own.days[lost])))})" if lost.size else ""
        raise TooLittleData(
            f"the benchmark does not span the period, or lacks a return in it{which}",
            Remedy("choose another period"),
            Remedy("give an earlier date {at}", "as_of"),
            kind=Kind.BENCHMARK,
        )


def _left_out_for_holes(other: Calendar, own: Schedule, shared: Schedule, funds: Indices) -> list[str]:
    """The periods that the funds lose between those that they keep. A holiday of a daily series is no hole."""
    periods: dict[int, str] = {}
    for group in own.among(funds):
        is_kept = ~np.isnan(group.cells(shared.returns))
        is_inside = np.logical_or.accumulate(is_kept) & np.logical_or.accumulate(is_kept[::-1])[::-1]
        is_lost = (is_inside & ~is_kept & ~np.isnan(group.cells(own.returns))).any(axis=1)
        if group.calendar.frequency in (DAILY, IRREGULAR):
            is_lost &= ~other.follows[np.searchsorted(other.days, group.calendar.days).clip(max=len(other) - 1)]
        periods |= {int(group.rows[place]): group.calendar.when(place) for place in np.flatnonzero(is_lost).tolist()}
    return [periods[row] for row in sorted(periods)]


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
            lacking += group.places[_is_lost(window, own, shared, group.places).any(axis=0)].tolist()
        elif not (first < stop and spans(calendar, span) and hole_within(calendar, first, stop - 1, span) is None):
            lacking += group.places.tolist()
        elif stops_early(calendar, stop - 1, span):
            early = warning(Kind.BENCHMARK, f"the {what}'s last return in the period is of {calendar.when(stop - 1)}")
            messages += [] if early in messages else [early]
    return lacking


def _is_lost(window: Window, own: Schedule, shared: Schedule, funds: Indices) -> Mask:
    """For each of these funds' cells in the window, whether it has a return that the other series lacks."""
    cells = np.s_[window.rows.start : window.rows.stop, funds]
    return np.asarray(np.isnan(shared.returns[cells]) & ~np.isnan(own.returns[cells]))
