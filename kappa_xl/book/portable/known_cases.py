"""The cases on the portable edition's Check, each with the answer of the core."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...compare.calendars.calendar import read_calendar
from ...compare.calendars.frequency import MONTHLY, ONE_DAY, Days, period_end
from ...compare.calendars.schedule import schedule_of
from ...compare.funds import Funds
from ...compare.notes import NO_LOSS
from ...compare.period import Dates, fixed_window
from ...compare.ranking import rank_funds
from ...compare.terms import Terms, apply_terms
from ...compare.threshold import Threshold
from ...compare.window_end import default_as_of
from ...core.measures.catalogue import measure_named
from ...core.measures.drawdown import annual_return, drawdown, risk_adjusted_return
from ...core.ranks import percentiles, quartiles
from ...grid.day_zero import serials
from ...messages import Kind
from ...sheet.report.call import ReportCall
from ..canvas import quoted
from ..check.shared_cases import SHARED_CALLS, cases_of
from ..check.table import Case
from ..engine.calculator import Calculator
from .cells import row_of
from .constants import array_constant, pace_number

# As edits leave Returns: under a title, out of order, with an empty row and column, a blank, a mark and a 0.
PASTE_AREA = "J5:M12"
PASTE: list[list[Any]] = [
    ["Title", None, None, None],
    ["Date", "Alder", None, "Birch"],
    [44286, 0.03, None, -0.02],
    [44227, None, None, 0.01],
    [None, None, None, None],
    [44347, -0.01, None, 0],
    [44255, -0.04, None, "n/a"],
    [44316, 0.02, None, 0.05],
]

_MONTH_ENDS = period_end(np.arange("2020-01", "2021-08", dtype="datetime64[M]"), MONTHLY)
_DAYS = np.arange("2020-01-02", "2021-07-01", dtype="datetime64[D]")
_CALENDARS = {
    "monthly": _MONTH_ENDS,
    "weekly": _DAYS[1::7],
    "daily": _DAYS[np.is_busday(_DAYS)],
    "twice monthly": np.sort(np.append(_MONTH_ENDS, _MONTH_ENDS[:-1] + 15 * ONE_DAY)),
}
_WINDOWS = (
    *(("monthly", period) for period in ("1y", "7", "1", "2020-03:2020")),
    *(("weekly", period) for period in ("ytd", "1y")),
    ("daily", "1y"),
)


def known_cases(core: Calculator, sheet: str) -> list[Case]:
    """`core` has that sheet's returns."""
    return [
        *cases_of(SHARED_CALLS, core, sheet),
        *_of_the_paste(),
        *_of_dates(),
        *_of_windows(),
        *_of_ends(),
        *_of_growth_and_groups(),
        *_of_places(),
    ]


def _of_the_paste() -> Iterator[Case]:
    cells = [[float(cell) if isinstance(cell, int) else cell for cell in row] for row in PASTE]
    funds = ReportCall(cells, []).funds()
    returns, total = funds.returns, f'COUNTIF({PASTE_AREA},"<>")'
    steps = (
        f"last_row,KX_LAST_ROW({PASTE_AREA},{total}),last_column,KX_LAST_COLUMN({PASTE_AREA},{total}),"
        f"dated,KX_DATE_COLUMN({PASTE_AREA},last_column),titled,KX_NAMES_ROW({PASTE_AREA},KX_FIRST_DATED_ROW({PASTE_AREA},last_row,dated),dated),"
        f"others,KX_FUND_COLUMNS({PASTE_AREA},last_column,dated),"
        f"table,KX_TABLE({PASTE_AREA},titled,last_row,dated,others),returns,DROP(table,0,2)"
    )
    in_order = f'SUM(IF(returns="",0,returns)*SEQUENCE({len(returns)},{len(funds.names)}))'
    results = {
        "its second name is found": (f'--(INDEX(KX_NAMES({PASTE_AREA},titled,others),1,2)="{funds.names[1]}")', 1),
        "the number of returns": ('SUM(--(returns<>""))', (~np.isnan(returns)).sum()),
        "each return times its place": (in_order, np.nansum(returns.ravel() * np.arange(1, returns.size + 1))),
    }
    for label, (result, expected) in results.items():
        yield Case(f"The paste: {label}", f"LET({steps},{result})", expected)


def _typed(days: Days) -> str:
    return row_of(serials(days).tolist())


def _of_dates() -> Iterator[Case]:
    for name, days in _CALENDARS.items():
        calendar, pace = read_calendar(days, days, dated=True), f"KX_PACE({_typed(days)})"
        yield Case(f"The frequency of {name} dates", pace, pace_number(calendar.frequency))
        per_year = f"KX_PER_YEAR({_typed(days)},1,99999,{pace_number(calendar.frequency)})"
        yield Case(f"The periods a year of {name} dates", per_year, calendar.per_year)
    last = serials(_MONTH_ENDS)[-1]
    yield Case("A date as text", f'--(KX_DAY({last:g})="{_MONTH_ENDS[-1]}")', 1)


def _of_windows() -> Iterator[Case]:
    for name, period in _WINDOWS:
        days = _CALENDARS[name]
        frequency, dates = read_calendar(days, days, dated=True).frequency, _typed(days)
        span, _ = fixed_window(period, Dates(days, frequency, None), days[-1])
        window = f'KX_WINDOW({dates},"{period}",{serials(days)[-1]:g},{pace_number(frequency)},0)'
        yield Case(f"The first plus the last day of {period}, {name}", f"SUM({window})", serials(np.array(span)).sum())

    # Three funds: the first alone has the last month, and the third lacks one before.
    returns = np.ones((len(_MONTH_ENDS), 3))
    returns[-1, 1:] = returns[-5, 2] = np.nan
    funds, present = Funds(list("ABC"), _MONTH_ENDS, returns), (~np.isnan(returns)).astype(int)
    schedule, numbers, dates = schedule_of(funds), serials(_MONTH_ENDS), _typed(_MONTH_ENDS)
    monthly = schedule.groups[0].calendar.frequency
    reporting, last_dates = row_of(present.sum(axis=1).tolist()), _typed(_MONTH_ENDS[[-1, -2, -2]])
    as_of = numbers[default_as_of(schedule, schedule.groups)]
    yield Case(
        "The last month that most have", f"KX_AS_OF({dates},{reporting},{last_dates},{pace_number(monthly)})", as_of
    )
    basis = apply_terms(funds, Terms(Threshold(0.0), "1y"))
    for fund, label in ((1, "A fund that covers a year"), (2, "One that lacks a month")):
        first, last = numbers[basis.rows[[0, -1]]]
        covers = f"KX_COVERS({dates},{row_of(present[:, fund].tolist())},{first:g},{last:g},{pace_number(monthly)})"
        yield Case(label, covers, int(fund not in basis.outside))


def _of_ends() -> Iterator[Case]:
    """Two young funds have a month more than the one that covers the window."""
    days, returns = _MONTH_ENDS[:5], np.ones((5, 3))
    returns[:3, 1:] = returns[-1, 0] = np.nan
    numbers, pace = serials(days), pace_number(MONTHLY)
    rows = ([row, numbers[row], *("" if np.isnan(each) else each for each in returns[row])] for row in range(len(days)))
    table = "{" + ";".join(row_of(row).strip("{}") for row in rows) + "}"
    last_dates = array_constant(numbers[[-2, -1, -1]].tolist(), ";")
    deciders = f'KX_DECIDERS({table},{{1;1;1}},{last_dates},{numbers[-1]:g},"3",{pace},0)'
    end = apply_terms(Funds(list("ABC"), days, returns), Terms(period=3)).rows[-1]
    yield Case("A window's end, beside young funds", f"MAX({deciders}*{last_dates})", numbers[end])


def _of_growth_and_groups() -> Iterator[Case]:
    returns = np.array([0.05, -0.1, 0.0004, -0.02, 0.2, -0.03])
    growth = f"KX_LOG_GROWTH({row_of(returns.tolist())},12)"
    yield Case("The maximum drawdown", f"KX_DRAWDOWN({growth})", drawdown(returns))
    yield Case("The annual return", f"KX_ANNUAL_RETURN({growth},12)", annual_return(returns, 12))
    adjusted = risk_adjusted_return(returns, None, 12)
    yield Case("The risk-adjusted return", f"KX_RISK_ADJUSTED({growth},0,12)", adjusted)
    per_period = Threshold(0.0005, yearly=True).per_period(np.array([252.0]))
    yield Case("0.05% a year, for a day", 'KX_PER_PERIOD(0.0005,"per year",252)', float(per_period))
    quartile = quartiles(percentiles(np.array(4.0), np.array(7.0)))
    yield Case("The quartile of the fourth of seven", "VALUE(RIGHT(KX_QUARTILE(4,7),1))", float(quartile))


def _of_places() -> Iterator[Case]:
    """By Sortino. A has no loss, and C outranks D although it loses more."""
    returns = np.array([[0.01, 0.05, -0.3, -0.01], [0.02, -0.01, 0.01, -0.01], [0.005, 0.04, 0.01, -0.01]])
    names, by = list("ABCD"), measure_named("sortino")
    ranking = rank_funds(Funds(names, _MONTH_ENDS[:3], returns), [by], by, Terms(period=3))
    means, values = returns.mean(axis=0).round(6).tolist(), ranking.values[by.name].round(6).tolist()

    lossless = row_of(returns[:, 0].tolist())
    figure = f"KX_JOHNSON_FIGURE({lossless},2,0,{means[0]},{lossless})"
    yield Case("A fitted curve that has no loss", f'--({figure}="{NO_LOSS}")', 1)
    scores = array_constant([means[0], *values[1:], ""], ";")
    rank = f"KX_RANK(0,{values[1]},0,{{1;0;0;0;0}},{scores},{{0;0;0;0;0}})"
    yield Case("The place after a fund without a loss", rank, ranking.rank[1])
    yield Case("The larger of two losses that tie", "KX_RANK(0,-1,-0.2,{0;0},{-1;-1},{-0.1;-0.2})", 2)
    columns = ",".join(array_constant(each, ";") for each in (ranking.rank.tolist(), ["", "", *means[2:]], names))
    remark = next(each.text for each in ranking.notes[2].remarks if each.kind is Kind.NEGATIVE_RATIO)
    outranked = f"KX_OUTRANKED({ranking.rank[2]:g},{means[2]},{columns})"
    yield Case("The better peer of a negative ratio", f"--({outranked}={quoted(remark)})", 1)
