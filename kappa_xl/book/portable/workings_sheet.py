"""The portable edition's Workings: where the table is, the period, the groups, and the first fault."""

import math
from typing import Any

from ...compare.period import is_trailing
from ...grid.day_zero import LAST_DATE
from ...grid.list_titles import WHY
from .. import styles
from ..canvas import Sheet
from ..contents import Contents
from ..tabs.workings import WHOLE_SHEET
from .alerts import DECIDING_DATES, FUND_DATES, STAGES
from .answers import Answers
from .cells import DECIDERS, DECIDING, EXPLAINED, FUND_NAMES, GROUPED, REPORTING, TABLE, fill, live
from .check_sheet import CASES_PASS
from .constants import EARLY_IN_A_MONTH, pace_number
from .funds_sheet import entries_with
from .start_sheet import OTHER_DATES, USUAL_DATES

_NEEDS_EXCEL = "Error: this workbook needs Excel 365 or Excel 2024. Do not save it here. See Start."
_CHECK_FAILS = "Error: a known case gives another result here, so no figure can be trusted. See the Check sheet."
_UNREADABLE = "Returns or an input cannot be read."
_Facts = dict[str, tuple[str, str, Any]]  # by name: the label, the formula and its value
_DATE = styles.DATE | styles.LEFT


def build(sheet: Sheet, contents: Contents, answers: Answers) -> None:
    sheet.heading("Workings", "Nothing here needs editing.")
    sheet.down("A4", ["Trouble with everything", "Why a table has failed"])
    fault = 'IF(AnyFault="","","Error: "&AnyFault)'
    why_not = f'IF({USUAL_DATES},"{_CHECK_FAILS}","Error: {OTHER_DATES}")'
    trouble = f'=IF(WhatIsMissing<>"",WhatIsMissing,IF(ChecksPass<>"Yes",{why_not},{fault}))'
    sheet.put("B4", live(trouble, ""), name="Trouble")
    sheet.put("B5", "Error: this cannot be calculated. Look at the inputs.", name="Failure")

    sheet.put("A6", "Room for funds")
    sheet.put("B6", contents.fund_rows, styles.LEFT, "FundRoom")
    facts = _of_the_table(answers) | _of_the_terms(answers)
    _place(sheet, 7, facts, styles.LEFT)
    _place(sheet, 7 + len(facts), _of_the_window(answers), _DATE)
    _test_the_host(sheet, top=30)
    _from_funds(sheet, contents, answers)
    _deciders(sheet, answers)
    _faults(sheet, top=34)
    sheet.widths({"A": 34, "B": 16, "C:D": 22, "E": 30, "F": 16, "H:I": 30, "K:L": 26})
    sheet.raw.set_portrait()
    sheet.raw.print_area("A1:F60")


def _from_funds(sheet: Sheet, contents: Contents, answers: Answers) -> None:
    """The entries that are filled in, so that each fund has only a short list to search."""
    lists = (
        (GROUPED, "E4", "group", "KX_ACROSS(FundEntries,2)"),
        (EXPLAINED, "H4", WHY, "HSTACK(KX_ACROSS(FundEntries,1),KX_ACROSS(FundEntries,-1))"),
    )
    for at, titles, field, pairs in lists:
        sheet.header(titles, ["On Funds", field.capitalize()], left=(0, 1))
        known = entries_with(field, contents, answers.checks) or [["", ""]]
        fill(sheet, at, f"=KX_PAIRS({pairs})", known, [styles.LEFT])


def _deciders(sheet: Sheet, answers: Answers) -> None:
    """The funds whose dates set the window, and how many of those have each date."""
    sheet.header("K4", ["By fund: sets the window", "By date: how many of those"], left=())
    leads, last_dates = (f"TAKE({name},COLUMNS({FUND_NAMES}))" for name in ("FundLeads", "FundLastDates"))
    tried = f'KX_DECIDERS({TABLE},{leads},{last_dates},LatestDate,ComparisonPeriod&"",UsualPace,N(PeriodsPerYear))'
    flags = f'=IF(PasteFault<>"",0,IF(IsTrailing,{tried},{leads}))'
    counts = f'=IF(PasteFault<>"",0,IF(SUM({DECIDERS})=SUM(FundLeads),{REPORTING},KX_REPORTING({TABLE},{DECIDERS})))'
    fill(sheet, DECIDERS, flags, answers.survey.deciders[:, None].astype(int).tolist(), [styles.WHOLE])
    fill(sheet, DECIDING, counts, answers.survey.deciding[:, None].tolist(), [styles.WHOLE])


def _test_the_host(sheet: Sheet, top: int) -> None:
    """NOW runs the test again wherever the file is opened for editing. Excel calculates all that depends on it at every
    edit, so only messages may. Whether ranks are shown follows the inputs instead, through the last fault."""
    # In a cell of its own, which Calc 26.8 would make an error even inside ISNUMBER.
    lambda_test = "=SUM(MAP(HSTACK(1,2),LAMBDA(item,item+0)))+0*NOW()"
    may_rank = f'=IFERROR(AND({USUAL_DATES},{CASES_PASS},AnyFault=""),FALSE)'
    facts: _Facts = {
        "LambdaTest": ("A test of LAMBDA", lambda_test, 3),
        "WhatIsMissing": ("What is missing", f'=IF(HasLambda="Yes","","{_NEEDS_EXCEL}")', ""),
        "ShowsRanks": ("Ranking shows the funds", may_rank, True),
    }
    _place(sheet, top, facts, styles.LEFT)


def _place(sheet: Sheet, top: int, facts: _Facts, look: styles.Style) -> None:
    for row, (name, (label, formula, known)) in enumerate(facts.items(), top):
        sheet.put(f"A{row}", label)
        sheet.put(f"B{row}", live(formula, known), look, name)


def _of_the_table(answers: Answers) -> _Facts:
    survey, (periods, funds) = answers.survey, answers.funds.returns.shape
    votes = "MAP(SEQUENCE(9),LAMBDA(pace,SUM(FundCounts*(FundPaces=pace))))"
    return {
        "NoValue": ("Shown for no value", f'=IF({CASES_PASS},"n/a","see Start")', "n/a"),
        "FilledCells": (
            "Filled cells on Returns",
            f'=COUNTIF({WHOLE_SHEET},"<>")',
            1 + funds + periods + survey.present.sum(),
        ),
        "LastRow": ("Its last row", f"=KX_LAST_ROW({WHOLE_SHEET},FilledCells)", periods + 1),
        "LastColumn": ("Its last column", f"=KX_LAST_COLUMN({WHOLE_SHEET},FilledCells)", funds + 1),
        "DateColumn": ("The column of dates", f"=KX_DATE_COLUMN({WHOLE_SHEET},LastColumn)", 1),
        "DatedRow": ("The first dated row", f"=KX_FIRST_DATED_ROW({WHOLE_SHEET},LastRow,DateColumn)", 2),
        "NamesRow": ("The row of names", f"=KX_NAMES_ROW({WHOLE_SHEET},DatedRow,DateColumn)", 1),
        "UsualPace": (
            "Frequency: 1 daily, 2 weekly, 4 monthly",
            f"=LET(votes,{votes},KX_FIRST(votes=MAX(votes)))",
            pace_number(survey.frequency),
        ),
    }


def _of_the_terms(answers: Answers) -> _Facts:
    survey, period = answers.survey, 'TRIM(ComparisonPeriod&"")'
    per_year = survey.usual_year
    return {
        "BenchmarkNumber": (
            "The benchmark's number",
            f'=IF(KX_TIDY(BenchmarkName)="",0,KX_FIRST({FUND_NAMES}=KX_TIDY(BenchmarkName)))',
            0 if answers.benchmark is None else answers.benchmark + 1,
        ),
        "IsCommon": ("On common dates", f'={period}="common"', survey.period == "common"),
        "IsWindow": (
            "On a window that funds must span",
            f'=NOT(OR(IsCommon,{period}="all",{period}=""))',
            survey.is_window,
        ),
        "IsTrailing": (
            "Which has no end of its own",
            f'=AND(IsWindow,OR(ISERROR(FIND(":",{period})),RIGHT({period},1)=":"))',
            is_trailing(survey.period),
        ),
        "IsDatedLate": (
            "Months are dated by their ends",
            f"=IF(KX_MONTHS(UsualPace)=0,FALSE,MEDIAN(DAY({FUND_DATES}))>={EARLY_IN_A_MONTH + 1})",
            survey.is_dated_late,
        ),
        "YearLength": (
            "Periods a year, of all funds' dates",
            f"=IF(ISNUMBER(PeriodsPerYear),PeriodsPerYear,KX_PER_YEAR({FUND_DATES},WindowStart,WindowEnd,UsualPace))",
            per_year,
        ),
        "TauPerPeriod": (
            "Threshold per period, likewise",
            "=KX_PER_PERIOD(Threshold,ThresholdBasis,YearLength)",
            answers.threshold.at(float(per_year or math.nan)),
        ),
    }


def _of_the_window(answers: Answers) -> _Facts:
    survey = answers.survey
    last_dates = f"{DECIDERS}*TAKE(FundLastDates,ROWS({DECIDERS}))"
    as_of = f"KX_AS_OF(KX_DATES({TABLE}),TOROW({DECIDING}),{last_dates},UsualPace)"
    latest = "=MAX(FundLastDates*(SEQUENCE(FundRoom)<>BenchmarkNumber))"
    window = f'KX_WINDOW({DECIDING_DATES},ComparisonPeriod&"",LastReported,UsualPace,N(PeriodsPerYear))'
    to_cover = f"KX_TO_COVER({DECIDING_DATES},WindowStart,WindowEnd,UsualPace)"
    needs_sharing = "AND(OR(IsCommon,BenchmarkNumber>0),NOT(KX_HAS_PERIODS(UsualPace)))"
    before_window = f"MAX(KX_DATES({TABLE})*(KX_DATES({TABLE})<WindowStart))"
    shared_from = f"=IF({needs_sharing},IF(MAX(FundFirstDates)>=WindowStart,1,{before_window}),{LAST_DATE})"
    return {
        "SharedFrom": ("No holidays may differ from", shared_from, survey.shared_from),
        "LatestDate": ("The last date, the benchmark aside", latest, survey.latest),
        "LastReported": ("The last that half of the deciders have", f"={as_of}", survey.dates[survey.as_of]),
        "WindowStart": ("The window's first day", f"=MIN({window})", survey.window[0]),
        "WindowEnd": ("Its last", f"=MAX({window})", survey.window[1]),
        "FirstDate": ("The first day that a fund must reach", f"=MIN({to_cover})", survey.to_cover[0]),
        "LastDate": ("The last", f"=MAX({to_cover})", survey.to_cover[1]),
    }


def _faults(sheet: Sheet, top: int) -> None:
    """A chain, in which each cell passes on the fault of the one above, or else looks for its own."""
    sheet.put(f"B{top - 1}", "The first fault so far", styles.SECTION)
    row = top
    for stage, faults in STAGES.items():
        for fault in faults:
            own = f'IFERROR({fault},"{_UNREADABLE}")'
            sheet.put(f"B{row}", live(f'=IF(B{row - 1}<>"",B{row - 1},{own})' if row > top else f"={own}", ""))
            row += 1
        sheet.define(stage, f"B{row - 1}")
