"""One cell as a date. A month, quarter or year without a day stands for its last day."""

import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta

from .choices import DATE_ORDERS
from .day_zero import day_of
from .months import MONTHS
from .words import plain

FIRST_YEAR, LAST_YEAR = 1800, 2200
_TIME = r"[ T]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]m)?\s*(z|utc|gmt|[-+]\d\d:?\d\d)?$"

# Ordinals, and the words for "of", "year", "month" and "day" that some languages write in a date.
_FILLERS = (
    r"(?<=\d)(st|nd|rd|th|er|г|р|r)\b|\b(del?|d|of|г|р|r|года|року|gada|roku)\b|(?<=\d{4}) m(?= \D)|[年月日년월일]"
)


def read_date(cell: object, months: Mapping[str, int] = MONTHS) -> dict[str, date]:
    """The date under each order of day, month and year that allows one; empty if the cell is no date."""
    if isinstance(cell, date):
        return dict.fromkeys(DATE_ORDERS, cell.date() if isinstance(cell, datetime) else cell)
    if not isinstance(cell, str) or len(cell) > 50:
        return {}
    text = re.sub(_TIME, "", cell.strip(), flags=re.IGNORECASE).lstrip("'")
    if re.fullmatch(r"[-+(].*|.*[%)]|\d+,\d+", text):
        return {}
    if re.fullmatch(r"\d+\.\d+", text) and not re.fullmatch(r"\d\d\.\d{4}|\d{4}\.\d\d", text):
        return {}
    words = re.findall(r"\d+|[^\W\d_]+", re.sub(_FILLERS, " ", plain(text)))
    if len(words) == 4 and _is_weekday(words[0], text):
        del words[0]
    digits = [word for word in words if word.isdecimal()]
    letters = [word for word in words if not word.isdecimal()]
    if len(digits) == 3 and not letters and len(digits[0]) <= 2:
        first, second, third = digits
        readings = {"dmy": (third, second, first), "mdy": (third, first, second), "ymd": (first, second, third)}
        return {order: day for order, parts in readings.items() if (day := _date(*parts))}
    day = _unambiguous(words, digits, letters, months)
    return dict.fromkeys(DATE_ORDERS, day) if day else {}


def _is_weekday(word: str, text: str) -> bool:
    """The first word of a date, if it is an English day or a comma sets it off."""
    return bool(re.fullmatch(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*", word) or re.match(r"[^\W\d]+\.?, ", text))


def names_a_quarter(label: object) -> bool:
    """Of a cell that is known to be a date."""
    return isinstance(label, str) and "q" in label.lower() and re.findall(r"[^\W\d_]+", label.lower()) == ["q"]


def is_time_of_day(cell: object) -> bool:
    return isinstance(cell, time) or (isinstance(cell, str) and bool(re.match(r"\W*\d{1,2}[:h]\d\d\b", cell)))


def _unambiguous(words: list[str], digits: list[str], letters: list[str], months: Mapping[str, int]) -> date | None:
    if len(letters) == 1 and letters[0] in months and len(digits) in (1, 2):
        year, *day = digits if len(digits[0]) == 4 else digits[::-1]
        return _date(year, months[letters[0]], *day)
    if letters == ["q"] and len(digits) == 2:
        quarter, year = digits if len(digits[0]) == 1 else digits[::-1]
        return _date(year, 3 * int(quarter))
    if (not letters and len(digits) in (2, 3)) or (len(digits) == 2 and words[1:2] == letters == ["m"]):
        if len(digits[0]) == 4:
            return _date(*digits)
        if len(digits) == 2 and (len(digits[1]) == 4 or len(digits[0]) == len(digits[1]) == 2):
            return _date(digits[1], digits[0])
    return None


def _date(year: str, month: str | int, day: str | None = None) -> date | None:
    if len(year) not in (2, 4) or len(day or "") > 2:
        return None
    number = int(year)
    if len(year) == 2:
        number += 2000 if 2000 + number <= date.today().year + 10 else 1900
    return calendar_date(number, int(month), None if day is None else int(day))


def calendar_date(year: int, month: int, day: int | None = None) -> date | None:
    if not (FIRST_YEAR <= year <= LAST_YEAR and 1 <= month <= 12):
        return None
    try:
        return date(year + month // 12, month % 12 + 1, 1) - timedelta(1) if day is None else date(year, month, day)
    except ValueError:
        return None


def number_as_date(number: float) -> tuple[str, date | None]:
    """The only scheme under which a number of this size can be a date, and that date."""
    whole = int(number)
    if whole > LAST_YEAR and (day := day_of(number)):
        return "serial", day
    if number != whole:
        month = round((number - whole) * 100, 6)
        return "yyyy.mm", calendar_date(whole, int(month)) if month.is_integer() else None
    if whole < 10_000:
        return "year", calendar_date(whole, 12)
    if whole < 1_000_000:
        return "yyyymm", calendar_date(*divmod(whole, 100))
    return "yyyymmdd", calendar_date(whole // 10_000, whole // 100 % 100, whole % 100)
