"""Reads the period that funds are compared on: `all`, `common`, the last so many, `ytd`, or between two dates."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core.arguments import KappaError
from .calendars.frequency import (
    COUNTED,
    DAILY,
    FORTNIGHTLY,
    IRREGULAR,
    LONGEST_HOLIDAY,
    MONTHLY,
    ONE_DAY,
    WEEKLY,
    YEARLY,
    Days,
    Frequency,
    first_days,
    months_before,
    period_end,
    period_numbers,
    period_start,
)

PERIOD_FORMS = "all, common, a number of periods such as 36, years such as 3y, ytd, or dates such as 2015-01:2019-12"
ALL, COMMON = "all", "common"
REVIEW_PERIODS = ("1y", "3y", "5y")
_WRITTEN_AS = {"Y": YEARLY, "M": MONTHLY, "D": DAILY}  # by the unit of a date such as 2015, 2015-01 or 2015-01-31
_YEARS = re.compile(r"(\d+(?:\.\d+)?) ?y(?:ears?)?")


class TooLittleData(KappaError):
    """The period is a sound one, but the data do not fill it."""


class Span(NamedTuple):
    """Both days are included."""

    start: np.datetime64
    end: np.datetime64

    def places_in(self, days: Days) -> list[int]:
        """That of the first of these days that is in the span, and that of the first after it."""
        return np.searchsorted(days, [self.start, self.end + ONE_DAY]).tolist()


class Dates(NamedTuple):
    """Those on which any of the funds that can take a rank has a return."""

    days: Days
    frequency: Frequency
    per_year: float | None  # as the user gave it

    def __str__(self) -> str:
        first, last = self.days[[0, -1]]
        covered = f"periods {first.astype(int) + 1} to {last.astype(int) + 1}" if self.frequency is COUNTED else ""
        return f"{covered or f'{first} to {last}'}, {len(self.days):,} period{'s' * (len(self.days) != 1)}"


def period_text(period: object) -> str:
    text = "" if period is None else f"{period:g}" if isinstance(period, float) else str(period).strip().lower()
    return text or ALL


def read_periods(given: object) -> list[str]:
    """Those of a review: a list, or one text with commas."""
    entries = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    texts = [period_text(entry) for entry in entries if entry is not None and str(entry).strip()]
    periods = [part.strip() for text in texts for part in re.split("[,;]", text) if part.strip()]
    for period in periods:
        check_period(period)
    return list(dict.fromkeys(periods)) or list(REVIEW_PERIODS)


def check_period(text: str) -> None:
    """Refuses what no data could make a period."""
    if text in (ALL, COMMON, "ytd"):
        return
    if years := _YEARS.fullmatch(text):
        if not float(years[1]):
            raise KappaError(_too_short(text))
    elif text.isdecimal():
        if not int(text):
            raise KappaError(_too_short(text))
    elif text.count(":") == 1 and text != ":":
        first, last = _bound(text.partition(":")[0].strip(), text), own_end(text)
        if first is not None and last is not None and first > last:
            raise KappaError(f"the period {text} ends before it starts; write the earlier date first")
    else:
        several = ". The review takes several" if "," in text else ""
        raise KappaError(f'"{text}" is not a period; write {PERIOD_FORMS}{several}')


def is_window(text: str) -> bool:
    """Whether it is one fixed span of time, which a fund must cover."""
    return text not in (ALL, COMMON)


def is_trailing(text: str) -> bool:
    """Whether the window has no end of its own, and so ends on the as-of date."""
    return is_window(text) and (":" not in text or text.endswith(":"))


def is_years(text: str) -> bool:
    return bool(_YEARS.fullmatch(text))


def has_a_length(text: str) -> bool:
    """Whether it is so many periods or years, wherever it ends."""
    return text.isdecimal() or is_years(text)


def own_end(text: str) -> np.datetime64 | None:
    """The last day of a window that names one."""
    last = _bound(text.partition(":")[2].strip(), text) if text.count(":") == 1 else None
    return None if last is None else period_end(last, _WRITTEN_AS[np.datetime_data(last.dtype)[0]])


def fixed_window(text: str, dates: Dates, as_of: np.datetime64) -> tuple[Span, Span]:
    """The days on which its returns end, and the time that a fund of this frequency must cover."""
    check_period(text)
    new_year, advice = as_of.astype("datetime64[Y]").astype("datetime64[D]"), ""
    as_of = _end_of_window(dates, as_of)
    if text.isdecimal():
        span = _last_periods(dates, as_of, int(text), text)
    elif years := _YEARS.fullmatch(text):
        span = _last_years(dates, as_of, float(years[1]), text)
    elif text == "ytd":
        _need_dates(dates, text)
        span = Span(new_year, as_of)
    else:
        span, advice = _between(dates, as_of, text), "; either end may be left out"
    if _overhangs(span, dates):
        raise _outside(dates, text, advice)
    inside = dates.days[(dates.days >= span.start) & (dates.days <= span.end)]
    if not len(inside):
        raise TooLittleData(f"no return is dated in the period {text}")
    return span, _fitted(span, inside, dates)


def _end_of_window(dates: Dates, as_of: np.datetime64) -> np.datetime64:
    """A month that is not over has no return yet."""
    if not dates.frequency.months:
        return as_of
    last_over = period_start(as_of + ONE_DAY, dates.frequency) - ONE_DAY
    return max(period_end(_last_up_to(dates.days, as_of), dates.frequency), last_over)


def stop_before(dates: Dates, as_of: np.datetime64) -> bool:
    """Whether a whole period is missing between the last date and this one."""
    return _overhangs(Span(dates.days[0], _end_of_window(dates, as_of)), dates)


def _last_up_to(days: Days, day: np.datetime64) -> np.datetime64:
    return days[max(int(np.searchsorted(days, day, "right")) - 1, 0)]


def _outside(dates: Dates, text: str, advice: str = "") -> TooLittleData:
    return TooLittleData(f"the period {text} reaches outside the data, which cover {dates}{advice}")


def _too_short(text: str) -> str:
    return f"the period {text} is too short; it needs at least 1 period"


def _need_dates(dates: Dates, text: str) -> None:
    if dates.frequency is COUNTED:
        raise KappaError(
            f"the period {text} needs dates, and the returns have none; give a number of periods, such as 36"
        )


def _last_periods(dates: Dates, as_of: np.datetime64, count: int, text: str) -> Span:
    if not count:
        raise TooLittleData(_too_short(text))
    days, frequency = dates.days[dates.days <= as_of], dates.frequency
    starts = [period_start(days[-count], frequency)] if count <= len(days) else []
    if frequency.has_periods and len(days):  # a period that no fund has counts too
        first, last = period_numbers(days[[0, -1]], frequency).tolist()
        starts += [first_days(np.int64(last - count + 1), frequency)] if count <= last - first + 1 else []
    if not starts:
        raise _outside(dates, text, f"; for that year write {text}:{text}" if 1900 < count < 2100 else "")
    return Span(max(starts), as_of)


def _last_years(dates: Dates, as_of: np.datetime64, years: float, text: str) -> Span:
    if dates.frequency is COUNTED:
        if dates.per_year is None:
            raise KappaError(f"the period {text} needs dates or the number of periods per year, and there is neither")
        return _last_periods(dates, as_of, round(min(years, 1e9) * dates.per_year), text)
    years = min(years, 10_000)
    if weeks := _weeks_in_a_period(dates):
        # By the calendar, most years would hold the end of a 53rd week.
        first = _last_up_to(dates.days, as_of) - 7 * (round(years * WEEKLY.per_year) - weeks) * ONE_DAY
        if period_end(first, WEEKLY) < dates.days[0]:
            raise _outside(dates, text)
        return Span(period_start(first, WEEKLY), as_of)
    before = months_before(as_of, round(12 * years))
    if dates.frequency.months:
        before = period_end(before, MONTHLY)
    return Span(before + ONE_DAY, as_of)


def _weeks_in_a_period(dates: Dates) -> int:
    """0 unless a period is a week or two. Dates that fall twice a month are not quite two weeks apart."""
    if dates.frequency is FORTNIGHTLY and np.median(np.diff(dates.days).astype(int)) == 2 * 7:
        return 2
    return int(dates.frequency is WEEKLY)


def _between(dates: Dates, as_of: np.datetime64, text: str) -> Span:
    first, last = _bound(text.partition(":")[0].strip(), text), own_end(text)
    start = dates.days[0] if first is None else first.astype("datetime64[D]")
    end = as_of if last is None else last
    _need_dates(dates, text)
    return Span(start, end)


def _bound(side: str, text: str) -> np.datetime64 | None:
    """A year, a month or a day."""
    if not side:
        return None
    try:
        if re.fullmatch(r"\d{4}(-\d\d){0,2}", side):
            return np.datetime64(side)
    except ValueError:
        pass
    raise KappaError(f'"{side}" in the period {text} is not a date; write 2015, 2015-01 or 2015-01-31')


def _overhangs(span: Span, dates: Dates) -> bool:
    """A window may reach beyond the data, but not by a whole period, which would be missing without a word."""
    frequency, (first, last) = dates.frequency, dates.days[[0, -1]]
    edges = np.array([span.start, first, last, span.end], "datetime64[D]")
    if frequency.months:
        before, _, after = np.diff(period_numbers(edges, frequency)) > 0
    else:
        before, _, after = np.diff(edges).astype(int) >= overhang(frequency)
    return bool(before or after or span.start > last or span.end < first)


def overhang(frequency: Frequency) -> float:
    """The days beyond the data that make a whole period, where periods are no months."""
    return LONGEST_HOLIDAY / 2 if frequency in (DAILY, IRREGULAR) else frequency.longest


def _fitted(span: Span, inside: Days, dates: Dates) -> Span:
    """Whole weeks or months, and otherwise no more than the data do."""
    frequency = dates.frequency
    if frequency is IRREGULAR:
        return Span(inside[0], inside[-1])
    if not frequency.has_periods:
        return Span(max(span.start, dates.days[0]), min(span.end, dates.days[-1]))
    first_whole = max(period_end(span.start - ONE_DAY, frequency) + ONE_DAY, period_start(dates.days[0], frequency))
    last_whole = min(period_start(span.end + ONE_DAY, frequency) - ONE_DAY, period_end(dates.days[-1], frequency))
    return Span(
        min(period_start(inside[0], frequency), first_whole), max(period_end(inside[-1], frequency), last_whole)
    )
