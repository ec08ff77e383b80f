"""Serial numbers: a workbook keeps a date as a count of days from a day zero of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, timedelta

import numpy as np

from ..core.arguments import Floats

OF_1900, OF_1904 = date(1899, 12, 30), date(1904, 1, 1)  # Excel's two date systems. Calc allows any day
# From the first to before the last, in the 1900 system, a number can be a date: the years 1927 to 2118.
FIRST_DATE, LAST_DATE = 10_000, 80_000
# Counted from a later day, the first of those dates would be numbers as small as years, or as returns.
LATEST_DAY_ZERO = date(1920, 12, 31)

_day_zero = ContextVar("day_zero", default=OF_1900)


def day_zero() -> date:
    return _day_zero.get()


@contextmanager
def counting_from(day: date) -> Iterator[None]:
    """For all that is read from one workbook, and given back to it."""
    token = _day_zero.set(day)
    try:
        yield
    finally:
        _day_zero.reset(token)


def day_of(serial: float) -> date | None:
    """None for a number that is too small or too large to be a fund's date."""
    in_1900_system = serial + (day_zero() - OF_1900).days
    return OF_1900 + timedelta(int(in_1900_system)) if FIRST_DATE <= in_1900_system < LAST_DATE else None


def serials(days: "np.ndarray[tuple[int, ...], np.dtype[np.datetime64]]") -> Floats:
    return (days - np.datetime64(day_zero())).astype(float)
