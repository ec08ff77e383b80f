"""Zeros that stand in for missing returns. A lookup gives 0 for an empty cell, and so do some vendors."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Mask
from ..core.rounding import rounding_step
from ..messages import Kind, Message, Messages, Remedy, notice, warning

SELDOM = 0.05  # of a fund's returns. One that more often is 0, or repeats itself, is let be
IF_LATE = Remedy("clear it if the fund has not reported")
_UNLIKELY = 0.01  # the chance of a run of zeros, given how often the fund has one elsewhere
_ZEROS_UNSEEN = 0.1  # which a history without any is taken to have
_STEPS_TO_ZERO = 15  # of its last digit. A rate that was really cut to 0 comes from nearer than that

When = Callable[[int], str]  # names a period


class _Run(NamedTuple):
    start: int
    stop: int

    @property
    def length(self) -> int:
        return self.stop - self.start


def about_a_funds_zeros(history: Floats, when: When) -> Message | None:
    rows = np.flatnonzero(~np.isnan(history))
    if not (runs := _unlikely_runs(history[rows] == 0)):
        return None
    words = _in_words(runs, "its", len(rows), lambda place: when(rows[place]))
    if max(run.length for run in runs) > 1:
        return notice(Kind.ZEROS, words, Remedy("clear them if the fund had no returns then"))
    is_the_last = runs[-1].stop == len(rows)
    return notice(Kind.ZERO, words, IF_LATE if is_the_last else Remedy("clear it if the fund had no return then"))


def about_the_benchmarks_zeros(returns: Floats, when: When) -> Messages:
    runs = [run for run in _unlikely_runs(returns == 0) if _is_abrupt(run, returns)]
    if not runs:
        return []
    words = _in_words(runs, "the benchmark's", len(returns), when)
    return [warning(Kind.BENCHMARK, words, Remedy("check that no 0 stands for a missing return"))]


def _is_abrupt(run: _Run, returns: Floats) -> bool:
    with_neighbours = returns[max(run.start - 1, 0) : run.stop + 1]
    return bool(np.abs(with_neighbours).max() > _STEPS_TO_ZERO * rounding_step(returns))


def _unlikely_runs(is_zero: Mask) -> list[_Run]:
    """Inside a history there are many more places where one could arise by chance, so a lone zero is let be there."""
    count, edges = len(is_zero), np.flatnonzero(np.diff(is_zero, prepend=False, append=False))
    runs = [_Run(*pair) for pair in edges.reshape(-1, 2).tolist()]
    outer = [run for run in runs if run.start == 0 or run.stop == count]
    inner_zeros = sum(run.length for run in runs) - sum(run.length for run in outer)
    inner_count = count - sum(run.length for run in outer)

    def is_unlikely(run: _Run) -> bool:
        if run in outer:
            share = (inner_zeros + _ZEROS_UNSEEN) / (inner_count + 1)
            return inner_zeros <= SELDOM * inner_count or share**run.length < _UNLIKELY
        share = (inner_zeros - run.length + _ZEROS_UNSEEN) / (inner_count - run.length + 1)
        return run.length > 1 and share**run.length * count < _UNLIKELY

    return list(filter(is_unlikely, runs))


def _in_words(runs: list[_Run], whose: str, count: int, when: When) -> str:
    """Names the longest, and the latest of several such."""
    longest = max(reversed(runs), key=lambda run: run.length)
    side = "first" if longest.start == 0 else "last" if longest.stop == count else ""
    if longest.length == count:
        which = f"all {whose} returns are"
    elif longest.length == 1:
        which = f"{whose} {side} return is"
    elif side:
        which = f"{whose} {side} {longest.length:,} returns are"
    else:
        which = f"{whose} {longest.length:,} returns from {when(longest.start)} to {when(longest.stop - 1)} are"
    others = sum(run.length for run in runs) - longest.length
    return f"{which} exactly 0" + f", and so {'are' if others > 1 else 'is'} {others:,} more" * bool(others)
