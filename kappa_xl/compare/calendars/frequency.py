"""What a period is: how often dates fall, and which of them share a week, a month or a year."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ...core.arguments import Indices, KappaError
from ...messages import Remedy

Days: TypeAlias = "np.ndarray[Any, np.dtype[np.datetime64]]"

# Dates are regular when this share of their gaps has the length of one frequency.
REGULAR_SHARE = 0.6
# In daily data, the most days from one price to the next that holidays explain. Golden Week has taken 11.
LONGEST_HOLIDAY = 11
NO_DAY = np.datetime64("NaT", "D")
# NumPy deprecates a bare number in arithmetic on dates.
ONE_DAY, ONE_MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")
_THURSDAY = 3  # the weekday of day 0, counted from Monday


class Frequency(NamedTuple):
    shortest: int  # the gap between two dates, in days
    longest: int
    name: str
    per_year: int
    months: int = 0

    @property
    def has_periods(self) -> bool:
        """Whether each return belongs to a week, a month or the like, whichever day of that it is dated."""
        return bool(self.months) or self in (WEEKLY, COUNTED)


DAILY = Frequency(1, 5, "daily", 252)
WEEKLY = Frequency(6, 8, "weekly", 52)
FORTNIGHTLY = Frequency(12, 17, "fortnightly", 26)
MONTHLY = Frequency(26, 35, "monthly", 12, months=1)
QUARTERLY = Frequency(85, 97, "quarterly", 4, months=3)
HALF_YEARLY = Frequency(175, 190, "half-yearly", 2, months=6)
YEARLY = Frequency(358, 372, "yearly", 1, months=12)
FREQUENCIES = (DAILY, WEEKLY, FORTNIGHTLY, MONTHLY, QUARTERLY, HALF_YEARLY, YEARLY)
IRREGULAR = Frequency(10**6, 10**6, "irregular", 0)
# Rows without dates stand on consecutive days from 0.
COUNTED = Frequency(1, 1, "undated", 0)
COMPOUNDED = {frequency.name: frequency for frequency in (WEEKLY, MONTHLY, QUARTERLY, YEARLY)}


def frequency_named(name: object) -> Frequency:
    """One that returns can be compounded to."""
    found = COMPOUNDED.get(str(name).strip().lower())
    if found is None:
        raise KappaError(f"frequency must be one of {', '.join(COMPOUNDED)}")
    return found


def way_to_reach(frequency: Frequency, words: str) -> Remedy:
    """The setting that compounds everything up to this frequency."""
    return Remedy(words, "frequency", (next(name for name, each in COMPOUNDED.items() if each >= frequency),))


def numbered(keys: "np.ndarray[Any, Any]") -> tuple["np.ndarray[Any, Any]", Indices]:
    """The different dates or whole numbers in order, and each one's place among them. Few values need no sort."""
    numbers = keys.view(np.int64) if keys.dtype.kind == "M" else keys
    if not keys.size or int(numbers.max()) - int(numbers.min()) > 20 * keys.size:
        return np.unique(keys, return_inverse=True)
    lowest = numbers.min()
    offsets = numbers - lowest
    present = np.zeros(offsets.max() + 1, bool)
    present[offsets] = True
    return (np.flatnonzero(present) + lowest).astype(keys.dtype), (np.cumsum(present) - 1)[offsets]


def spacing(days: Days) -> tuple[float, Frequency]:
    """The frequency that fits most of the gaps between these dates, after the share of them that it fits."""
    gaps = np.diff(numbered(days[~np.isnat(days)])[0]).astype(int)
    if not gaps.size:
        return 0.0, DAILY
    return max((float(((gaps >= each.shortest) & (gaps <= each.longest)).mean()), each) for each in FREQUENCIES)


def frequency_of(days: "Days | None") -> Frequency | None:
    """None without dates, or if they are not regular."""
    if days is None:
        return None
    share, frequency = spacing(days)
    return frequency if share >= REGULAR_SHARE else None


def weekdays(days: Days) -> Indices:
    """Monday is 0."""
    return (days.astype(np.int64) + _THURSDAY).astype(np.intp) % 7


def period_numbers(days: "Days | np.datetime64", frequency: Frequency) -> Any:
    """Consecutive numbers for consecutive calendar periods. Weeks start on Monday."""
    if frequency.months:
        return days.astype("datetime64[M]").astype(np.int64) // frequency.months
    return (days.astype(np.int64) + _THURSDAY) // 7 if frequency is WEEKLY else days.astype(np.int64)


def years_of(days: "Days | np.datetime64") -> Any:
    return days.astype("datetime64[Y]").astype(int) + 1970


def first_days(numbers: Any, frequency: Frequency) -> Any:
    """The day on which each of these periods starts."""
    if frequency.months:
        return (numbers * frequency.months).astype("datetime64[M]").astype("datetime64[D]")
    return (numbers * 7 - _THURSDAY if frequency is WEEKLY else numbers).astype("datetime64[D]")


def period_start(days: "Days | np.datetime64", frequency: Frequency) -> Any:
    return first_days(period_numbers(days, frequency), frequency)


def period_end(days: "Days | np.datetime64", frequency: Frequency) -> Any:
    return first_days(period_numbers(days, frequency) + 1, frequency) - ONE_DAY


def months_before(days: "Days | np.datetime64", months: int) -> Any:
    """The same day of that month, or its last if it is shorter."""
    month = days.astype("datetime64[M]")
    earlier = (month - months * ONE_MONTH).astype("datetime64[D]")
    return np.minimum(earlier + (days - month.astype("datetime64[D]")), period_end(earlier, MONTHLY))
