"""The values of the `<CONSTANT>`s in `formulas/`, from the code that the formulas follow."""

from collections.abc import Iterable

from ...compare import notes
from ...compare.calendars import calendar, markets, odd_dates, pace
from ...compare.calendars.frequency import (
    COUNTED,
    DAILY,
    FORTNIGHTLY,
    FREQUENCIES,
    IRREGULAR,
    LONGEST_HOLIDAY,
    REGULAR_SHARE,
    WEEKLY,
    Frequency,
)
from ...compare.calendars.pace import PACES
from ...compare.period import overhang
from ...compare.review.peers import EVERYONE
from ...compare.what_if.candidate import FEWEST_DAYS, PERIOD_WORDS
from ...compare.window import ENOUGH_IN_COMMON
from ...compare.window_end import late_by
from ...core import levels, rounding
from ...core.arguments import EPSILON
from ...core.johnson.fit import TWO_POINT_ROUNDING
from ...core.limits import MAX_ORDER, MAX_PERIODS_PER_YEAR
from ...core.measures import undefined
from ...core.ranks import FEWEST_FOR_QUARTILES, TIE
from ...core.what_if import factsheet, shock
from ...grid import intruders, words
from ...grid.columns import rates
from ...grid.day_zero import FIRST_DATE, LAST_DATE
from ...grid.numbers import MISSING_MARKS
from ...grid.units.placeholders import CODES
from ...grid.units.returns import LARGEST_USUAL_DECIMAL
from ...grid.units.sizes import length_effect

SUMMARY_WORDS = ("total", "sum", "average", "avg", "mean", "median", "ytd", "cumulative", "stdev", "std dev", "volume")
ROWS_SEARCHED, COLUMNS_SEARCHED = 20_000, 1_000
CHANGES_PACE = 0
UNSOLVED = "unsolved"  # in place of a figure that only the core can calculate
EARLY_IN_A_MONTH = odd_dates.LATE_IN_A_MONTH  # the last day that is
LENGTH_EFFECTS = [min(length_effect(each), 1) for each in PACES]
# By how many days a fund may start after a window does, or stop before it does, and perhaps still cover it.
LATEST_STARTS = {DAILY: LONGEST_HOLIDAY, FORTNIGHTLY: 13}
EARLIEST_STOPS = {DAILY: LONGEST_HOLIDAY - 1, FORTNIGHTLY: FORTNIGHTLY.shortest}


def pace_number(frequency: Frequency) -> int:
    return PACES.index(frequency) + 1


def array_constant(items: Iterable[float | str], separator: str) -> str:
    """A row with "," and a column with ";"."""
    return "{" + separator.join(f'"{item}"' if isinstance(item, str) else f"{item:.15G}" for item in items) + "}"


_NUMBERS = {
    "LARGEST": 1e100,
    "SKIPPED": 1e101,
    "WORDING": 1e102,
    "EPSILON": EPSILON,
    "MAX_ORDER": MAX_ORDER,
    "MAX_PERIODS_PER_YEAR": MAX_PERIODS_PER_YEAR,
    "TWO_POINT_ROUNDING": TWO_POINT_ROUNDING,
    "MONTHS_A_YEAR": factsheet.MONTHS_A_YEAR,
    "FEWEST_PERIODS": factsheet.FEWEST_PERIODS,
    "LARGEST_RETURN": factsheet.LARGEST_RETURN,
    "LARGEST_VOLATILITY": factsheet.LARGEST_VOLATILITY,
    "LARGEST_DECIMAL_SD": shock.LARGEST_DECIMAL_SD,
    "SHORTEST_HISTORY": shock.SHORTEST_HISTORY,
    "FEWEST_DAYS": FEWEST_DAYS,
    "TIE": TIE,
    "MOST_DECIMALS": rounding.MOST_DECIMALS,
    "WHOLE": rounding.WHOLE,
    "LEAST_PRICES": levels.LEAST_PRICES,
    "LEVEL_MOVE": levels.LEVEL_MOVE,
    "LOWEST_PRICE": undefined.LOWEST_PRICE,
    "FEWEST_FOR_QUARTILES": FEWEST_FOR_QUARTILES,
    "FIRST_DATE": FIRST_DATE,
    "LAST_DATE": LAST_DATE,
    "ROWS_SEARCHED": ROWS_SEARCHED,
    "COLUMNS_SEARCHED": COLUMNS_SEARCHED,
    "DAILY": pace_number(DAILY),
    "WEEKLY": pace_number(WEEKLY),
    "WEEKS_A_YEAR": WEEKLY.per_year,
    "FORTNIGHTLY": pace_number(FORTNIGHTLY),
    "IRREGULAR": pace_number(IRREGULAR),
    "COUNTED": pace_number(COUNTED),
    "REGULAR_SHARE": REGULAR_SHARE,
    "LEAST_SHARE": pace.LEAST_SHARE,
    "LONGEST_CLOSURE": pace.LONGEST_CLOSURE,
    "STRAY_PERIODS": calendar.STRAY_PERIODS,
    "STRAY_SHARE": calendar.STRAY_SHARE,
    "MOST_STRAYS": odd_dates.MOST_STRAYS,
    "STRAY_DAYS": odd_dates.STRAY_DAYS,
    "STRAY_TIMES": odd_dates.STRAY_TIMES,
    "GAPS_COMPARED": odd_dates.GAPS_COMPARED,
    "ENOUGH_IN_COMMON": ENOUGH_IN_COMMON,
    "YEAR": markets.YEAR,
    "ENOUGH_FOR_A_WEEK": markets.ENOUGH_FOR_A_WEEK,
    "LEAST_AS_USUAL": markets.NEAR_252[0],
    "MOST_AS_USUAL": markets.NEAR_252[1],
    "LARGEST_USUAL_RETURN": LARGEST_USUAL_DECIMAL,
    "SIGN_CHANGES": rates.SIGN_CHANGES,
    "TINY_SPREAD": rates.TINY_SPREAD,
    "TINY_MEAN": rates.TINY_MEAN,
    "SLOW": rates.SLOW,
    "PERSISTENT": rates.PERSISTENT,
    "LEAST_RATE_PERIODS": rates.LEAST_PERIODS,
}
_NUMBERS |= {name: each for name, each in vars(intruders).items() if name[0] != "_" and isinstance(each, int | float)}
_LISTS: dict[str, Iterable[float | str]] = {
    "LARGE_CODES": (code for code in CODES if abs(code) > 10),
    "SMALL_CODES": (code for code in CODES if abs(code) < 10),
    "MISSING_MARKS": (*sorted(MISSING_MARKS), "\u2013", "\u2014"),
    "SUMMARY_WORDS": SUMMARY_WORDS,
    "FUND_WORDS": (f" {word} " for word in words.FUND_WORDS),
    "RATE_WORDS": (
        *(f" {phrase} " for phrase in words.RATE_PHRASES),
        *(f" {stem}" for stem in words.RATE_STEMS),
        *(f" {series}{digit}" for series in words.RATE_SERIES for digit in range(1, 10)),
        words.RATE_IN_CHINESE,
    ),
    "RATE_CODES": words.RATE_CODE.split("|"),
    "RATE_HINTS": words.RATE_HINT.split("|"),
    "PUNCTUATION": "-_.,/()[]%:",
    "PERIOD_WORDS": PERIOD_WORDS.values(),
    "YEARS_WITH_A_WORD": PERIOD_WORDS,
    # For each regular pace.
    "SHORTEST_GAPS": (each.shortest for each in FREQUENCIES),
    "LONGEST_GAPS": (each.longest for each in FREQUENCIES),
    "STREAKS": pace.STREAKS[: len(FREQUENCIES)],
    # For every pace.
    "PACE_NAMES": (each.name for each in PACES),
    "PERIODS_A_YEAR": (each.per_year for each in PACES),
    "MONTHS": (each.months for each in PACES),
    "HAS_PERIODS": (each.has_periods for each in PACES),
    "WIDEST_GAPS": map(pace.widest_gap, PACES),
    "OVERHANGS": map(overhang, PACES),
    "LATE_BY": map(late_by, PACES),
    "LATEST_STARTS": (LATEST_STARTS.get(each, 0) for each in PACES),
    "EARLIEST_STOPS": (EARLIEST_STOPS.get(each, 0) for each in PACES),
    "LENGTH_EFFECTS": LENGTH_EFFECTS,
}
_WORDS = {
    "NO_LOSS": notes.NO_LOSS,
    "BELOW_THRESHOLD": notes.BELOW_THRESHOLD,
    "UNSOLVED": UNSOLVED,
    "EVERYONE": EVERYONE,
}
CONSTANTS = {name: f"{number:.15G}" for name, number in _NUMBERS.items()}
CONSTANTS |= {name: f'"{text}"' for name, text in _WORDS.items()}
CONSTANTS |= {name: array_constant(items, ";") for name, items in _LISTS.items()}
