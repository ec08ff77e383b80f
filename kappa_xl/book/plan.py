"""What goes into a workbook, and the formula fragments that several sheets share."""

from typing import NamedTuple

import pandas as pd

from ..core.catalogue import Measure
from . import rules, styles
from .canvas import Sheet, moved

ACTIVE = "TauPerPeriod,BenchmarkReturns"


class Plan(NamedTuple):
    returns: pd.DataFrame
    source: str  # a sentence on where the returns came from
    funds: int  # the room on the sheets
    periods: int
    measures: list[Measure]  # further to the columns that every workbook has
    sort: str
    tau: float = 0.0
    order: float = 2.0
    benchmark: str | None = None
    periods_per_year: int = 12


def fund(number: str) -> str:
    """The returns of the fund whose place on the Returns sheet is in this cell."""
    return f"INDEX(FundReturns,0,{number})"


def when(cell: str, formula: str) -> str:
    """A formula that leaves its row blank while `cell` is."""
    return f'=IF({cell}="","",{formula})'


def or_text(formula: str) -> str:
    return f'IFERROR({formula},"n/a")'


def rank_of(cell: str, among: str, lowest_first: bool = False) -> str:
    return f'=IF(ISNUMBER({cell}),RANK({cell},{among},{int(lowest_first)}),"")'


def place_of(name: str) -> str:
    """A fund's number, or 0. MATCH would read * and ? in a name as wildcards."""
    return f"SUMPRODUCT(MAX((FundList={name})*FundNumbers))"


def fund_picker(sheet: Sheet, cell: str, label: str, name: str, fallback: int = 1) -> str:
    """An input that chooses a fund, by default the one in this place of the ranking. Gives the name of its number."""
    sheet.field(cell, label, None, styles.LEFT, name, rules.one_of("=FundList"))
    default = f"INDEX(RankedNumbers,MAX(1,MIN({fallback},COUNT(RankedNumbers))))"
    number = f'=IF(OR({name}="",{place_of(name)}=0),{default},{place_of(name)})'
    sheet.put(moved(cell, right=1), number, styles.figure('"no. "0') | styles.NOTE, f"{name}Number")
    shown = f'=IFERROR("Showing "&INDEX(FundList,{name}Number),"There is no fund to show")'
    sheet.put(moved(cell, right=2), shown, styles.NOTE | styles.INDENT)
    return f"{name}Number"
