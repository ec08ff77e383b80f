"""Why the portable Ranking shows no funds. Each formula gives a sentence, or "", and may rely on those before it."""

from ...compare.calendars.frequency import IRREGULAR
from ..tabs.workings import ALL_DELETED, WHOLE_SHEET
from .cells import DECIDERS, DECIDING, EXPLAINED, FUND_COLUMNS, GROUPED, LESS, REPORTING, TABLE
from .constants import CHANGES_PACE, COLUMNS_SEARCHED, ROWS_SEARCHED, UNSOLVED, pace_number
from .survey import COVERS, HOLE, HOLIDAYS, OTHER_PACE

MOST_CELLS = 300_000
FUND_DATES = f"FILTER(KX_DATES({TABLE}),TOROW({REPORTING})>0)"
DECIDING_DATES = f"FILTER(KX_DATES({TABLE}),TOROW({DECIDING})>0)"
_ELSEWHERE = "or let kappa-xl rank compound the file to one frequency."


def _if(condition: str, words: str) -> str:
    return f'IF({condition},"{words}","")'


def _of_first(flags: str, sentence: str) -> str:
    """A formula about the first fund that is flagged, in which `fund` is its number and `who` its name."""
    return f'LET(fund,KX_FIRST({flags}),IF(fund=0,"",LET(who,INDEX(FundList,fund,1),{sentence})))'


_TOO_FAR = (
    f"Returns reaches beyond {ROWS_SEARCHED:,} rows, {COLUMNS_SEARCHED:,} columns or {MOST_CELLS:,} cells. "
    "Delete any stray cells far below or right of the data."
)
_NO_RETURNS = "Returns holds no returns. Paste names in row 1 and dates in column A."
_RIVAL = f"KX_RIVAL_ROW({WHOLE_SHEET},NamesRow)"
_LAYOUT = (
    _if("ISERROR(FilledCells)", ALL_DELETED),
    _if("FilledCells=0", _NO_RETURNS),
    _if(f"IFERROR(LastRow*LastColumn>{MOST_CELLS},TRUE)", _TOO_FAR),
    _if("DatedRow=0", "Returns has no date with a return beside it. Dates that are stored as text must be converted."),
    _if("NamesRow=0", "Returns needs a row of names above the first date."),
    f'IF({_RIVAL}=0,"","Rows "&{_RIVAL}&" and "&NamesRow&" of Returns are both above the first date. '
    'Keep one row of names, and give each row under it a date.")',
    _if(
        f"COLUMNS({FUND_COLUMNS})>FundRoom",
        "Returns holds more funds than fit. Save this file and make a larger one from it with kappa-xl template, "
        "whose help shows how.",
    ),
)
_DATES = (
    _if(f"ISERROR(INDEX({TABLE},1,1))", _NO_RETURNS),
    f"KX_DATES_FAULT({TABLE},INDEX({WHOLE_SHEET},0,DateColumn),DateColumn)",
)

_UNITS_FAULT = _of_first(
    "FundUnits=1", f"KX_UNITS_FAULT({TABLE},fund,who,INDEX({FUND_COLUMNS},1,fund),N(INDEX(FundPaces,fund,1)))"
)
_IF_DECIMAL = ' Only if the values are right as they stand, set ""Values are"" to decimal; that converts nothing.'
_PASTE = (
    _of_first('FundFaults<>""', "INDEX(FundFaults,fund,1)"),
    f'IF(OR(ValuesAre="decimal",SUM(FundUnits)=0),"",{_UNITS_FAULT}&"{_IF_DECIMAL}")',
    _if('AND(KX_TIDY(BenchmarkName)<>"",BenchmarkNumber=0)', "The benchmark is not one of the funds on Returns."),
    _if("SUM(FundCounts*(FundLengths>1))=0", "No fund to rank has two returns."),
    _if("SUM(FundLeads*(FundLengths>1))=0", f"Every fund changes its frequency. Delete the earlier rows, {_ELSEWHERE}"),
)


def _clashing(clash: int, sentence: str) -> str:
    """A column that is only listed stops nothing."""
    is_needed = "(FundCounts+(SEQUENCE(ROWS(FundCounts))=BenchmarkNumber))"
    return _of_first(f"(FundClashes={clash})*{is_needed}=1", sentence)


_PACE = "INDEX(FundPaces,fund,1)"
_SET_ASIDE = "Put it under Never rank on Start"
_OTHER_PACE = (
    f'IF({_PACE}={pace_number(IRREGULAR)},who&" has too many gaps to show its frequency. {_SET_ASIDE}, or fill them.",'
    f'who&IF({_PACE}={CHANGES_PACE}," changes its frequency",'
    f'" is of another frequency, "&KX_PACE_NAME({_PACE})&" among "&KX_PACE_NAME(UsualPace)&" funds")'
    f'&". {_SET_ASIDE}, {_ELSEWHERE}")'
)
_DATA_COVER = f'KX_DAY(MIN({FUND_DATES}))&" to "&KX_DAY(MAX({FUND_DATES}))'
_NO_WINDOW = "The period is not all, common, 36, 3y, ytd or 2015:2019, or it reaches outside the data, which run from "
_BUT_THE_BENCHMARK = f"KX_REPORTING({TABLE},--(SEQUENCE(FundRoom)<>BenchmarkNumber))"
_LISTED_DATES = f"IF(BenchmarkNumber=0,KX_DATES({TABLE}),FILTER(KX_DATES({TABLE}),TOROW({_BUT_THE_BENCHMARK})>0))"
_PERIOD = (
    f'IF(IsTrailing,KX_STRAY_FAULT({_LISTED_DATES}),"")',
    _if(
        f"SUM({DECIDERS})=0",
        "The funds stop on different dates, and a missing return inside the period leaves its end in doubt. "
        "Write the period as two dates.",
    ),
    # The funds of another frequency may be the ones that cover it.
    f'IF(ISERROR(WindowStart),{_of_first("FundCounts>FundLeads", _OTHER_PACE)},"")',
    f'IF(ISERROR(WindowStart),"{_NO_WINDOW}"&{_DATA_COVER}&".","")',
)

_HOLIDAY = (
    " has no return on a day that others have, as for a holiday. This edition cannot compound for common or a "
    f"benchmark. Do without those, {_ELSEWHERE}"
)
_HOLE = (
    " has a missing return inside the period, unless its market was closed. Choose another period, or use the add-in."
)
_SKIPPED = f"KX_SKIPPED({DECIDING_DATES},WindowStart,WindowEnd,UsualPace)"
_TOO_FEW = f"COUNT({LESS})<KX_LEAST_IN_COMMON(MAX(FundCounts*FundLengths),UsualPace)"
_SHORTEST = _of_first(
    "FundLengths*FundCounts=MIN(IF(FundCounts=1,FundLengths,1E9))",
    f'"The funds have too few periods in common, and "&who&" has the fewest. {_SET_ASIDE}, or choose another period."',
)
_TERMS = (
    _clashing(OTHER_PACE, _OTHER_PACE),
    f"KX_PERIOD_FAULT({TABLE},UsualPace)",
    _clashing(HOLIDAYS, f'who&"{_HOLIDAY}"'),
    f'IF(NOT(IsWindow),"",IF({_SKIPPED}=0,"","Every fund has a missing return inside the period, from "'
    f'&KX_DAY({_SKIPPED})&". Add that row, or choose another period."))',
    f'IF(IF(IsCommon,{_TOO_FEW},FALSE),{_SHORTEST},"")',
    _if(
        f"IF(BenchmarkNumber=0,FALSE,INDEX(FundCoverage,BenchmarkNumber,1)<>{COVERS})",
        "The benchmark does not span the period, or lacks a return in it.",
    ),
    _clashing(HOLE, f'who&"{_HOLE}"'),
    _if("ISERROR(SortColumn)", "Sort by is not one of the columns."),
    _if("IF(ISNUMBER(KappaOrder),KappaOrder<=0,TRUE)", "Order n must be a number above 0."),
    _if(
        "ISERROR(TauPerPeriod)",
        "The threshold must be a number. One per year must be under 100%, and needs even dates or Periods a year.",
    ),
)

_GROUPS = (
    _if(
        'IFERROR(OR(INDEX(FundEntries,1,1)<>"name",INDEX(FundEntries,1,2)<>"group"),TRUE)',
        "Funds has lost its titles. It takes two columns, under name in A5 and group in B5, and no roles or units.",
    ),
    _if(f"ISERROR(SUM(LEN({GROUPED}))+SUM(LEN({EXPLAINED})))", "Funds holds an error value. Correct or clear it."),
    f'IF(KX_IN_TWO_GROUPS({GROUPED})="","",KX_IN_TWO_GROUPS({GROUPED})&" is in two groups on Funds. Delete one.")',
)

# Without that fund, the others would move up.
_NO_CURVE = " has a Johnson curve that only the add-in can solve. Sort by another measure."
_PLACES = (_of_first(f'FundSortFigures="{UNSOLVED}"', f'who&"{_NO_CURVE}"'),)

# The first fault up to the end of each stage has that name. What a later stage needs is worked out only without one.
STAGES = {
    "LayoutFault": _LAYOUT,
    "DatesFault": _DATES,
    "PasteFault": _PASTE,
    "PeriodFault": _PERIOD,
    "TermsFault": _TERMS,
    "AnyFault": (*_GROUPS, *_PLACES),
}
