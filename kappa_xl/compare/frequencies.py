"""Which frequency is ranked, and what to say to a fund or a benchmark of another."""

from collections.abc import Collection

import numpy as np

from ..core.arguments import KappaError
from ..messages import Kind, Message, notice
from .calendars.calendar import Calendar
from .calendars.frequency import IRREGULAR, Frequency, way_to_reach
from .calendars.schedule import Group, Schedule, usual_frequencies
from .calendars.sharing import Series, is_too_coarse
from .funds import Funds


def leading_groups(schedule: Schedule, funds: Funds, absent: Collection[int] = ()) -> list[Group]:
    """The funds of the usual frequency. Neither a column that is no fund, nor one that is `absent` from the period,
    has a say in that, unless there is nothing else."""
    places = funds.ranked
    groups = (schedule.among(places) if funds.unranked else schedule.groups) or schedule.groups
    voters = schedule.among(np.setdiff1d(places, list(absent))) if absent else groups
    usual = usual_frequencies(voters or groups)
    return [group for group in groups if _is_among(group.calendar, usual)]


def _is_among(calendar: Calendar, usual: tuple[Frequency, ...]) -> bool:
    """Some of many uneven histories will look even by chance."""
    return usual in (calendar.kind, (IRREGULAR,))


def of_another_frequency(schedule: Schedule, funds: Funds, absent: Collection[int]) -> dict[int, Message]:
    """A ratio for a quarter cannot be ranked with one for a month."""
    usual = usual_frequencies(leading_groups(schedule, funds, absent))
    regular = [each for group in schedule.groups for each in group.calendar.frequencies if each is not IRREGULAR]
    reasons: dict[int, Message] = {}
    for group in schedule.groups:
        if group.calendar.kind != (IRREGULAR,):
            own, remedy = described(group.calendar.kind), way_to_reach(max(regular), "{given} would rank all")
            reason = notice(Kind.FREQUENCY, f"it is {own} among {described(usual)} funds", remedy, short=own)
        else:
            reason = notice(Kind.FREQUENCY, "its dates are not evenly spaced, unlike the others'", short="uneven")
        if not _is_among(group.calendar, usual):
            reasons |= dict.fromkeys(group.places.tolist(), reason)
    return reasons


def described(frequencies: tuple[Frequency, ...]) -> str:
    return " and ".join(f"{'partly ' * (len(frequencies) > 1)}{each.name}" for each in frequencies)


def too_fine_for(benchmark: Series, schedule: Schedule, leading: list[Group], funds: Funds) -> dict[int, Message]:
    """A month's return cannot be taken apart into days. Where that holds for most funds, it is an error."""
    name, coarsest = f'the benchmark "{funds.benchmark_name}"'.removesuffix(' ""'), benchmark.calendar.kind[-1]

    def cause(own: str) -> Message:
        return notice(Kind.FREQUENCY, f"{name} is {coarsest.name}, so it cannot be taken off {own} returns", short=own)

    def causes(groups: list[Group]) -> dict[int, Message]:
        return {
            fund: cause(group.calendar.kind[-1].name)
            for group in groups
            if is_too_coarse(benchmark.calendar, group.calendar)
            for fund in group.places.tolist()
        }

    for first in causes(leading).values():
        raise KappaError(first.text, way_to_reach(coarsest, "{set}"), kind=first.kind)
    return causes(schedule.groups)
