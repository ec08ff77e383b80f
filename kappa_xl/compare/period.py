"""Chooses the periods that funds are compared on: `all`, `common`, the last so many, or between two dates."""

import re
from typing import NamedTuple

import numpy as np

from ..core.arguments import KappaError, Mask
from .calendars.frequency import DAILY, LONGEST_HOLIDAY, Days, frequency_of, period_numbers
from .funds import Funds

PERIOD_FORMS = "all, common, a number of periods such as 36, years such as 3y, or dates such as 2015-01:2019-12"
_ENOUGH_IN_COMMON = 12


class Window(NamedTuple):
    funds: Funds  # cut to the window
    outside: dict[int, str]  # the funds that cannot be measured on it, and why
    dates: str  # the first and the last that are used
    chosen: bool  # false for `all`
    reach: range  # the rows of the whole panel that it was chosen from: all in use, unless it has ends of its own


def choose_period(funds: Funds, period: object, periods_per_year: float | None) -> Window:
    text = "all" if period is None else f"{period:g}" if isinstance(period, float) else str(period).strip().lower()
    used = _used_rows(funds)
    if text in ("all", ""):
        return Window(funds, {}, _dates(funds, used), chosen=False, reach=used)
    present = funds.present()
    if not present.any():
        raise KappaError(f"there are no returns to take the period {text} from")
    if text == "common":
        return _common(funds, present, periods_per_year)
    if text.isdecimal():
        rows = _last_periods(funds, used, int(text), text)
    elif years := re.fullmatch(r"(\d+(?:\.\d+)?) ?y(?:ears?)?", text):
        rows = _last_years(funds, used, float(years[1]), periods_per_year, text)
    elif text.count(":") == 1 and text != ":":
        rows = _between(funds, used, text)
    else:
        raise KappaError(f'"{period}" is not a period; write {PERIOD_FORMS}')
    return _spanning(funds, rows)


def _used_rows(funds: Funds) -> range:
    """From the first period in which any fund has a return to the last."""
    rows = range(len(funds.returns))
    first, last = (
        next((row for row in order if not np.isnan(funds.returns[row]).all()), None) for order in (rows, reversed(rows))
    )
    return range(0) if first is None or last is None else range(first, last + 1)


def _dates(funds: Funds, rows: range) -> str:
    if not rows:
        return "no periods"
    if funds.days is None:
        return f"periods {rows[0] + 1} to {rows[-1] + 1}"
    return f"{funds.days[rows[0]]} to {funds.days[rows[-1]]}"


def _common(funds: Funds, present: Mask, periods_per_year: float | None) -> Window:
    counts = present.sum(axis=0)
    # A column that takes no place in the ranking anyway does not shorten the others' period.
    ranked = [fund for fund in np.flatnonzero(counts).tolist() if fund not in funds.unranked] or [int(counts.argmax())]
    absent = (~present[:, ranked]).sum(axis=1)
    shared = np.flatnonzero(absent == 0)
    longest = int((~np.isnan(funds.returns)).sum(axis=0).max())
    least = max(2, min(_ENOUGH_IN_COMMON, longest // 2, int(3 * (periods_per_year or _ENOUGH_IN_COMMON))))
    if len(shared) < least:
        raise KappaError(
            f"the funds have {len(shared)} period{'s' * (len(shared) != 1)} in common, and {least} are needed; "
            f"{_limiting(funds, present, ranked, least)} limits this most, so leave it out or choose another period"
        )
    rows = range(shared[0], shared[-1] + 1)
    window = funds._replace(returns=np.where((absent == 0)[:, None], funds.returns, np.nan))
    return Window(
        window.during(slice(rows.start, rows.stop)), {}, _dates(funds, rows), chosen=True, reach=_used_rows(funds)
    )


def _limiting(funds: Funds, present: Mask, ranked: list[int], least: int) -> str:
    """The fund without which the others would share most; among equals, the one with the shortest history."""
    if funds.benchmark is not None and (~np.isnan(funds.returns[:, ranked])).all(axis=1).sum() >= least:
        return f"the benchmark {funds.benchmark_name}".strip()
    absent = ~present[:, ranked]
    gained = absent[absent.sum(axis=1) == 1].sum(axis=0)
    return f'"{funds.names[ranked[np.lexsort((absent.sum(axis=0), gained))[-1]]]}"'


def _outside(funds: Funds, used: range, text: str, advice: str = "") -> KappaError:
    covered = f"{_dates(funds, used)}, {len(used):,} period{'s' * (len(used) != 1)}"
    return KappaError(f"the period {text} reaches outside the data, which cover {covered}{advice}")


def _last_periods(funds: Funds, used: range, count: int, text: str) -> range:
    if count < 2:
        raise KappaError(f"the period {text} is too short; it needs at least 2 periods")
    if count > len(used):
        raise _outside(funds, used, text, f"; for that year write {text}:{text}" if 1900 < count < 2100 else "")
    return used[-count:]


def _last_years(funds: Funds, used: range, years: float, periods_per_year: float | None, text: str) -> range:
    if funds.days is None:
        if periods_per_year is None:
            raise KappaError(f"the period {text} needs dates or the number of periods per year, and there is neither")
        return _last_periods(funds, used, round(years * periods_per_year), text)
    last, months = funds.days[used[-1]], round(12 * min(years, 10_000))
    month = last.astype("datetime64[M]")
    start = (month - months + 1).astype("datetime64[D]")
    frequency = frequency_of(funds.days)
    if frequency is None or not frequency.months:  # the day after the same day, that many months before
        start = min(start, (month - months).astype("datetime64[D]") + (last - month).astype(int) + 1)
    return _dated_rows(funds, funds.days, used, start, last, text)


def _between(funds: Funds, used: range, text: str) -> range:
    first, last = (_bound(side.strip(), text) for side in text.split(":"))
    if first is not None and last is not None and first.astype("datetime64[D]") >= (last + 1).astype("datetime64[D]"):
        raise KappaError(f"the period {text} ends before it starts; write the earlier date first")
    if funds.days is None:
        raise KappaError(
            f"the period {text} needs dates, and the returns have none; give a number of periods, such as 36"
        )
    start = funds.days[used[0]] if first is None else first.astype("datetime64[D]")
    end = funds.days[used[-1]] if last is None else (last + 1).astype("datetime64[D]") - 1
    return _dated_rows(funds, funds.days, used, start, end, text, "; either end may be left out")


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


def _dated_rows(
    funds: Funds, days: Days, used: range, start: np.datetime64, end: np.datetime64, text: str, advice: str = ""
) -> range:
    """A window may overhang the data, but not by a whole period, which would be missing without a word."""
    frequency = frequency_of(days) or DAILY
    edges = np.array([start, days[used[0]], days[used[-1]], end], "datetime64[D]")
    if frequency.months:
        before, _, after = np.diff(period_numbers(edges, frequency)) > 0
    else:
        before, _, after = np.diff(edges).astype(int) >= (
            LONGEST_HOLIDAY / 2 if frequency is DAILY else frequency.longest
        )
    rows = range(
        max(used.start, int(np.searchsorted(days, start))), min(used.stop, int(np.searchsorted(days, end, "right")))
    )
    if before or after or start > days[used[-1]] or end < days[used[0]]:
        raise _outside(funds, used, text, advice)
    if len(rows) < 2:
        raise KappaError(f"the period {text} is too short; it needs at least 2 periods")
    return rows


def _spanning(funds: Funds, rows: range) -> Window:
    def spans(flags: Mask) -> Mask:
        return np.asarray(flags[: rows[0] + 1].any(axis=0) & flags[rows[-1] :].any(axis=0))

    dates = _dates(funds, rows)
    if funds.benchmark is not None and not spans(~np.isnan(funds.benchmark)):
        raise KappaError(f"the benchmark does not span {dates}; choose another period, or common")
    own = ~np.isnan(funds.returns)
    outside = {}
    for fund in np.flatnonzero(~spans(own) & own.any(axis=0)).tolist():
        history = np.flatnonzero(own[:, fund])
        outside[fund] = f"its history, {_dates(funds, range(history[0], history[-1] + 1))}, does not span the period"
    window = funds.during(slice(rows.start, rows.stop))
    return Window(window, outside, dates, chosen=True, reach=rows)
