"""The portable edition's Measures: a row of formulas for each column of Returns."""

from typing import Any

import numpy as np

from ...compare.calendars.frequency import LONGEST_HOLIDAY
from ...compare.notes import CHECK, SHORT_HISTORY
from ...core.arguments import Floats
from ...core.measures.catalogue import measure_choice
from ...grid.cells import column_letters
from ...grid.columns.rates import is_a_rate, is_steady
from ...sheet.report.view import serial_dates
from .. import styles
from ..canvas import Sheet, Text
from ..contents import Contents
from .answers import Answers
from .cells import live
from .columns import formula_of

_FIRST = 6
_TITLES = {
    "A": "No.",
    "B": "Fund",
    "C": "Returns",
    "D": "Fault",
    "E": "Spread",
    "F": "Seldom changes sign",
    "G": "Like a rate",
    "H": "Is a fund",
    "I": "Is measured",
    "J": "Periods",
    "K": "Score, higher first",
    "L": "Rank",
    "M": "Sort key",
    "N": "Note",
}
_NAMES = {"D": "FundFaults", "H": "FundCounts", "M": "SortKeys", "B": "FundList"}
FUND, PERIODS, RANK, NOTE, FIRST_MEASURE = 2, 10, 12, 14, 15  # in the range FundTable, from 1
_NO_SCORE = -1e300
_NOTES = {
    "rate": "unranked: it is a risk-free rate or an index, not a fund. ",
    "outside": "unranked: it has no returns, or its history does not span the period. ",
    "undefined": "unranked: the measure has no value, as when no return is below the threshold. ",
    "check": f"{CHECK}it may be a risk-free rate. ",
    "hole": "the drawdown is taken across a hole in the history. ",
    "short": "short history.",
}


def build(sheet: Sheet, contents: Contents, answers: Answers) -> None:
    last, right = _FIRST + contents.fund_rows - 1, column_letters(len(_TITLES) + len(answers.columns) - 1)
    sheet.heading("Measures", "The formulas behind Ranking, in the order of Returns. Nothing here needs editing.")
    choices = [Text(measure_choice(name)) for name in answers.columns]
    sheet.header("A5", [*_TITLES.values(), *choices], left=(0, 1, 3, 13), height=46)
    sheet.put("N4", "1 where higher is better", styles.NOTE | styles.RIGHT)
    sheet.across("O4", [-1 if each.lower_is_better else 1 for each in answers.measures], styles.WHOLE | styles.NOTE)
    sheet.put(
        "K4", live(f"=MATCH(SortMeasure,O5:{right}5,0)", answers.sort + 1), styles.figure('"column "0'), "SortColumn"
    )
    spreads, steady = f"E{_FIRST}:E{last}", f"F{_FIRST}:F{last}"
    usual = f"=IF(MIN({steady})=0,MEDIAN(FILTER({spreads},{steady}=0)),MAX({spreads}))"
    typical = answers.usual_spread
    sheet.put("E4", live(usual, typical), styles.PERCENT | styles.NOTE)

    looks = [styles.LEFT | styles.NOTE, styles.NAME, styles.WHOLE, styles.WARNING, styles.PERCENT, *[styles.WHOLE] * 5]
    looks += [styles.figure("[<-1E+299]\\-;0.000"), styles.WHOLE, styles.FOUR, styles.REMARK]
    looks += [styles.figure(measure.number_format) for measure in answers.measures]
    for fund, row in enumerate(range(_FIRST, last + 1)):
        formulas, values = _formulas(row, last, right, answers), _values(fund, answers, typical)
        sheet.across(f"A{row}", [fund + 1, *map(live, formulas, values)], looks)
    for column, name in _NAMES.items():
        sheet.define(name, f"{column}{_FIRST}:{column}{last}")
    sheet.define("FundTable", f"A{_FIRST}:{right}{last}")

    sheet.widths({"A": 5, "B": 32, "C:M": 9.5, "N": 40, f"O:{right}": 11})
    sheet.raw.freeze_panes(_FIRST - 1, 2)
    sheet.raw.repeat_rows(_FIRST - 2)


def _formulas(row: int, last: int, right: str, answers: Answers) -> list[str]:
    """From column B on."""
    returns, heading = f"INDEX(FundReturns,0,A{row})", f'TRIM(INDEX(FundNames,1,A{row})&"")'

    def column(letter: str) -> str:
        return f"${letter}${_FIRST}:${letter}${last}"

    namesakes = f"SUM(--({column('B')}=B{row}))"
    is_open = f"NOT(KX_IS_LISTED(B{row},AlwaysRank))"
    by_name = f"OR(KX_IS_LISTED(B{row},NeverRank),AND(F{row}=1,KX_IS_NAMED_AS_RATE(B{row})))"
    is_rate = f"AND({by_name},{is_open})"
    spans = f"IF(IsWindow,KX_SPANS({returns},PeriodDates,FirstDate,LastDate),TRUE)"
    is_listed = f'AND(B{row}<>"",A{row}<>BenchmarkNumber)'
    score = f"INDEX(O{row}:{right}{row},1,SortColumn)*INDEX($O$4:${right}$4,1,SortColumn)"
    has_hole = f"IF(I{row}=1,IFERROR(KX_HAS_HOLE({returns},Less,PeriodDates,YearLength),FALSE),FALSE)"
    unranked = f'IF(I{row}=0,"{_NOTES["outside"]}",IF(H{row}=0,"{_NOTES["rate"]}","{_NOTES["undefined"]}"))'
    note = (
        f'IF(L{row}="",{unranked},"")&IF(G{row}*H{row}=1,IF({is_open},"{_NOTES["check"]}",""),"")'
        f'&IF({has_hole},"{_NOTES["hole"]}","")'
        f'&IF(AND(J{row}>0,J{row}<{SHORT_HISTORY}),"{_NOTES["short"]}","")'
    )
    return [
        f"={heading}",
        f"=COUNT({returns})",
        f'=IF(COUNTA({returns})=0,"",KX_FUND_FAULT(B{row},{returns},{namesakes},ValuesAre<>"decimal"))',
        f"=IF(C{row}>1,IFERROR(KX_SPREAD(KX_NUMBERS({returns})),0),0)",
        f"=IF(C{row}>1,IFERROR(KX_IS_STEADY({returns},UsedRows),1),1)",
        f"=IF(AND(C{row}>1,F{row}=1),IFERROR(KX_IS_LIKE_A_RATE({returns},$E$4),0),0)",
        f"=IF(AND(C{row}>0,{is_listed}),IF({is_rate},0,1),0)",
        f"=IF(AND(C{row}>0,{is_listed}),IFERROR(IF({spans},1,0),0),0)",
        f"=IF(AND(C{row}>0,{is_listed}),IFERROR(KX_PERIODS({returns},Less),0),0)",
        f"=IF(H{row}*I{row}=1,IFERROR({score},{_NO_SCORE:G}),{_NO_SCORE:G})",
        # Scores that differ by rounding alone tie.
        f'=IF(K{row}={_NO_SCORE:G},"",1+SUM(--({column("K")}>K{row}+1E-12*ABS(K{row}))))',
        f'=IF({is_listed},IF(L{row}="",9999,L{row})+A{row}/10000,"")',
        f'=IF({is_listed},TRIM({note}),"")',
        *(f"=IF(I{row}=1,IFERROR({formula_of(name, returns)},NoValue),NoValue)" for name in answers.columns),
    ]


def _values(fund: int, answers: Answers, typical: float) -> list[Any]:
    """What `_formulas` come to."""
    funds, place, ranking = answers.funds, answers.place(fund), answers.ranking
    unlisted = [0, 0, 0, _NO_SCORE, "", "", "", *["n/a"] * len(answers.columns)]
    if fund >= len(funds.names):
        return ["", 0, "", 0, 1, 0, *unlisted]
    returns = funds.returns[:, [fund]]
    numbers = returns[~np.isnan(returns)]
    steady = len(numbers) < 2 or is_steady(returns)[0]
    own = [funds.names[fund].strip(), len(numbers), "", numbers.std() if len(numbers) > 1 else 0, int(steady)]
    own.append(int(_is_like_a_rate(returns, typical)))
    if place is None:
        return [*own, *unlisted]
    is_fund, is_measured = (
        len(numbers) > 0 and flag for flag in (fund not in funds.unranked, place not in ranking.basis.outside)
    )
    rank, by = ranking.rank[place], ranking.by
    score = _NO_SCORE if np.isnan(rank) else ranking.values[by.name][place] * (-1 if by.lower_is_better else 1)
    standing = [score, "" if np.isnan(rank) else rank, (9999 if np.isnan(rank) else rank) + (fund + 1) / 10_000]
    figures = [answers.value(place, measure) for measure in answers.measures]
    return [*own, int(is_fund), int(is_measured), ranking.periods[place], *standing, note_of(fund, answers), *figures]


def _is_like_a_rate(returns: Floats, typical: float) -> bool:
    return bool(is_steady(returns)[0]) and is_a_rate(returns[~np.isnan(returns)], typical)


def _is_doubted(fund: int, answers: Answers) -> bool:
    is_settled = f",{answers.funds.names[fund].strip()},".lower() in f",{answers.always_ranked},".lower()
    return not is_settled and _is_like_a_rate(answers.funds.returns[:, [fund]], answers.usual_spread)


def _has_hole(fund: int, answers: Answers) -> bool:
    """As `KX_HAS_HOLE` sees it, to which a holiday's blank is one too."""
    rows = np.flatnonzero(answers.counted & ~np.isnan(answers.funds.returns[:, fund]))
    per_year = answers.ranking.basis.year_and_tau()[0]
    widest = np.inf if per_year is None else max(LONGEST_HOLIDAY, 1.45 * 365 / per_year)
    return bool((np.diff(rows) > 1).any() or (np.diff(serial_dates(answers.funds)[rows]) > widest).any())


def note_of(fund: int, answers: Answers) -> str:
    place, ranking = answers.place(fund), answers.ranking
    assert place is not None
    is_measured = place not in ranking.basis.outside and not np.isnan(answers.funds.returns[:, fund]).all()
    cause = "outside" if not is_measured else "rate" if fund in answers.funds.unranked else "undefined"
    holds = {
        cause: np.isnan(ranking.rank[place]),
        "check": fund not in answers.funds.unranked and _is_doubted(fund, answers),
        "hole": is_measured and _has_hole(fund, answers),
        "short": 0 < ranking.periods[place] < SHORT_HISTORY,
    }
    return "".join(_NOTES[name] for name, flag in holds.items() if flag).strip()
