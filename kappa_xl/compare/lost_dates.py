"""What one fund of a portfolio lacks is lost to all. These name the funds that cost it dates.

Each takes the portfolio's funds alone, on their own calendars.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from ..core.arguments import Indices
from ..messages import Kind, Level, Message, Messages, Remedy, listed, warning
from .calendars.frequency import MONTHLY, ONE_DAY, Days, Frequency
from .calendars.schedule import last_places, schedule_of, usual_frequencies
from .funds import Funds
from .window import is_a_period_earlier
from .window_end import has_closed

_NAMES_SHOWN = 5


def about_an_early_end(funds: Funds, expected: int, if_closed: Sequence[Remedy]) -> Messages:
    """`expected` is the row where the dates would otherwise end."""
    (days, frequency), lasts = _days_and_frequency(funds), last_places(funds.returns)
    end = lasts.min()
    if not is_a_period_earlier(days[end], days[expected], frequency):
        return []
    names = _named(funds, (not is_a_period_earlier(days[end], last, frequency) for last in days[lasts]))
    ignored = f"the portfolio ignores all later ones, up to {funds.when(expected)}"
    text = f"{_have(names)} no return after {funds.when(end)}, so {ignored}"
    if has_closed(days[end], days[expected], frequency):
        return [warning(Kind.CLOSED, text, *if_closed, funds=names)]
    # To be one period late is usual. More than that may hide a crash.
    is_usual = days[expected] - days[end] <= max(frequency, MONTHLY).longest * ONE_DAY
    return [Message(Kind.LATE, Level.GUESS if is_usual else Level.WARNING, text, funds=tuple(names))]


def about_a_late_start(funds: Funds, expected: int, level: Level) -> Messages:
    """`expected` is the first row of the period."""
    (days, frequency), firsts = _days_and_frequency(funds), np.isnan(funds.returns).argmin(axis=0)
    earliest, start = max(firsts.min(), expected), firsts.max()
    if not is_a_period_earlier(days[earliest], days[start], frequency):
        return []
    names = _named(funds, (not is_a_period_earlier(first, days[start], frequency) for first in days[firsts]))
    ignored = f"the portfolio ignores all earlier ones, from {funds.when(earliest)}"
    return [
        Message(
            Kind.YOUNG, level, f"{_have(names)} no return before {funds.when(start)}, so {ignored}", (), tuple(names)
        )
    ]


def about_holes(funds: Funds, rows: Indices) -> Messages:
    """Those between the first and the last of these rows."""
    said = []
    for group in schedule_of(funds).groups:
        within = group.during((group.rows >= rows[0]) & (group.rows <= rows[-1]))
        for fund, holes in within.holes(funds.returns).items():
            name, when = funds.names[fund], within.calendar.when(holes.first)
            lost = f"{holes.missing:,} period{'s' * (holes.missing > 1)}" if holes.missing else "those periods"
            text = f'"{name}" has a gap: it lacks returns after {when}, so the portfolio skips {lost} for all funds'
            said.append(warning(Kind.GAP, text, funds=[name]))
    return said


def _days_and_frequency(funds: Funds) -> tuple[Days, Frequency]:
    schedule = schedule_of(funds)
    return schedule.days, usual_frequencies(schedule.groups)[0]


def _named(funds: Funds, chosen: Iterable[bool]) -> list[object]:
    return [name for name, is_chosen in zip(funds.names, chosen, strict=True) if is_chosen]


def _have(names: list[object]) -> str:
    return f"{listed(map(str, names), _NAMES_SHOWN)} {'have' if names[1:] else 'has'}"
