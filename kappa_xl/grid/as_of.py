"""An as-of date as it is typed. A month or a year stands for its last day."""

from datetime import date

import numpy as np

from ..core.arguments import KappaError
from .dates import FIRST_YEAR, number_as_date, read_date
from .numbers import read_number


def read_as_of(given: object) -> np.datetime64 | None:
    """None if nothing is given."""
    if given is None or (isinstance(given, str) and not given.strip()):
        return None
    days = set(read_date(given if isinstance(given, date) else str(given)).values()) if given == given else set()
    number = read_number(given)[0]
    if not days and FIRST_YEAR <= number < 1e8 and (day := number_as_date(number)[1]):
        days = {day}
    if len(days) != 1:
        fault = "could be several dates" if days else "is not a date"
        raise KappaError(f'the as-of date "{given}" {fault}; write it as 2023-11-30, or 2023-11')
    return np.datetime64(days.pop(), "D")
