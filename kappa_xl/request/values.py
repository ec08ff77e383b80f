"""Reads a setting's value, whichever door it came through. `name` is what that door calls the setting."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..compare.calendars.frequency import frequency_named
from ..compare.threshold import Threshold
from ..core.arguments import KappaError, one_number
from ..grid.numbers import MISSING, read_number, unreadable
from ..grid.thresholds import read_threshold

AS_GIVEN = "as given"  # the frequency, where nothing is compounded
_SWITCH_POSITIONS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def as_it_is(given: Any, name: str) -> Any:
    return given


def text(given: Any, name: str) -> str:
    """A cell holds a name such as 101 as a number."""
    return f"{given:.15g}" if isinstance(given, float) else str(given).strip()


def word(given: Any, name: str) -> str:
    return text(given, name).lower()


def names(given: Any, name: str) -> tuple[str, ...]:
    """Each entry is a name, or several between commas."""
    is_several = isinstance(given, Iterable) and not isinstance(given, str)
    return tuple(text(each, name) for each in (given if is_several else [given]))


def number(given: Any, name: str) -> float:
    if not isinstance(given, str):
        return one_number(given, name)
    value, kind = read_number(given)
    if kind == MISSING or unreadable(kind):
        raise KappaError(f'"{given}" is not a number, which {name} must be')
    return value


def share(given: Any, name: str) -> float:
    value, kind = read_number(given)
    if kind == MISSING or unreadable(kind) or not 0 < value <= 1:
        raise KappaError(f'{name} "{given}" is not a share of the portfolio; write it as 25% or 0.25')
    return value


def switch(given: Any, name: str) -> bool:
    if (position := _SWITCH_POSITIONS.get(word(given, name))) is None:
        raise KappaError(f'{name} must be yes or no, and is "{text(given, name)}"')
    return position


def threshold(given: Any, name: str) -> Threshold:
    if isinstance(given, Threshold):
        return given
    return read_threshold(given, name) if isinstance(given, str) else Threshold(one_number(given, name))


def frequency(given: Any, name: str) -> str | None:
    return None if word(given, name) in (AS_GIVEN, "none") else frequency_named(given).name


def day(given: Any, name: str) -> np.datetime64 | None:
    from ..grid.as_of import read_as_of  # only here, so that a first KAPPA need not wait for the names of the months

    return read_as_of(given)
