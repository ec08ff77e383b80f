"""What one fund of a portfolio lacks is lost to all. These name the funds that cost it dates.

Each takes the portfolio's funds alone, with dates and on their own calendars.
"""

import numpy as np

from ..messages import Kind, Level, Message, Messages, Remedy, listed, warning
from .calendars.frequency import MONTHLY, ONE_DAY, Days, Frequency
from .calendars.schedule import last_places, schedule_of, usual_frequencies
from .funds import Funds
from .window import is_a_period_earlier
from .window_end import has_closed

_NAMES_SHOWN = 5
_WAYS_OUT = (Remedy("leave that fund out"), Remedy("choose a period {at}", "period"))


def last_days(funds: Funds) -> Days:
    assert funds.days is not None
    return funds.days[last_places(funds.returns)]


def about_an_early_end(funds: Funds, expected: np.datetime64 | None = None) -> Messages:
    """`expected` is where the dates would otherwise end. By default that is with the last return of any."""
    lasts, frequency = last_days(funds), _frequency(funds)
    end, expected = lasts.min(), lasts.max() if expected is None else expected
    if not is_a_period_earlier(end, expected, frequency):
        return []
    names = _named(funds, [not is_a_period_earlier(end, last, frequency) for last in lasts])
    text = f"{_have(names)} no return after {end}, so the portfolio ignores all later ones, up to {expected}"
    if has_closed(end, expected, frequency):
        return [warning(Kind.CLOSED, text, *_WAYS_OUT, funds=names)]
    # To be one period late is usual. More than that may hide a crash.
    is_usual = expected - end <= max(frequency, MONTHLY).longest * ONE_DAY
    return [Message(Kind.LATE, Level.GUESS if is_usual else Level.WARNING, text, funds=tuple(names))]


def about_a_late_start(funds: Funds, level: Level) -> Messages:
    assert funds.days is not None
    firsts, frequency = funds.days[np.isnan(funds.returns).argmin(axis=0)], _frequency(funds)
    start = firsts.max()
    if not is_a_period_earlier(firsts.min(), start, frequency):
        return []
    names = _named(funds, [not is_a_period_earlier(first, start, frequency) for first in firsts])
    text = f"{_have(names)} no return before {start}, so the portfolio ignores all earlier ones, from {firsts.min()}"
    return [Message(Kind.YOUNG, level, text, funds=tuple(names))]


def about_holes(funds: Funds, shared: Days) -> Messages:
    """Those that reach into the `shared` dates."""
    assert funds.days is not None
    said = []
    for group in schedule_of(funds).groups:
        first, stop = np.searchsorted(group.calendar.days, [shared[0], shared[-1]]).tolist()
        within = group.during(slice(first, stop + 1))
        for fund, holes in within.holes(funds.returns).items():
            name, when = funds.names[fund], within.calendar.when(holes.first)
            lost = f"{holes.missing:,} period{'s' * (holes.missing > 1)}" if holes.missing else "those periods"
            text = f'"{name}" has a gap: it lacks returns after {when}, so the portfolio skips {lost} for all funds'
            said.append(warning(Kind.GAP, text, funds=[name]))
    return said


def _frequency(funds: Funds) -> Frequency:
    return usual_frequencies(schedule_of(funds).groups)[0]


def _named(funds: Funds, chosen: list[bool]) -> list[object]:
    return [name for name, is_chosen in zip(funds.names, chosen, strict=True) if is_chosen]


def _have(names: list[object]) -> str:
    return f"{listed(map(str, names), _NAMES_SHOWN)} {'have' if names[1:] else 'has'}"
