"""The table of managers who are known only from a factsheet."""

from collections.abc import Sequence
from typing import Any

from ...compare.what_if.managers import MOST_MANAGERS
from ...core.limits import MAX_PERIODS_PER_YEAR
from ...core.what_if.factsheet import FEWEST_PERIODS, LARGEST_RETURN, LARGEST_VOLATILITY, MONTHS_A_YEAR
from ...files.saved_workbook import FACTSHEETS
from .. import rules, styles
from ..canvas import Sheet, as_typed
from ..reports import as_status
from ..tabs.review_tab import shade_quartiles
from .comparison import KAPPA_LOOK, LAST_COLUMN, RANK_LOOK, SMALL_NOTE, STANDING_LOOKS, even_rows, header

_ABOVE_THE_ROWS, _TWO_LINES = 3, 30
RESULT_LOOKS = [look | styles.TOP for look in (KAPPA_LOOK | styles.BOLD, RANK_LOOK, *STANDING_LOOKS)]
_ANNUAL_RETURN = rules.between(-0.99, LARGEST_RETURN, "Enter the compound return for a year, such as 9% or 0.09.")
_VOLATILITY = rules.between(0.0001, LARGEST_VOLATILITY, "Enter the volatility for a year, such as 6% or 0.06.")
# By column: the title, the look and the rule.
_INPUTS = {
    "A": ("Manager", styles.TYPED_NAME, None),
    "B": ("Group (or all funds)", styles.TYPED_NAME, None),
    "C": ("Return for a year", styles.PERCENT, _ANNUAL_RETURN),
    "D": ("Volatility for a year", styles.PERCENT, _VOLATILITY),
    "E": ("Skewness", styles.TWO, rules.ANY_NUMBER),
    "F": ("Excess kurtosis", styles.TWO, rules.ANY_NUMBER),
    "G": ("Number of returns", styles.WHOLE, rules.history(FEWEST_PERIODS)),
    "H": ("As of, like 2023-11", styles.TYPED_NAME | styles.RIGHT, None),
}
_RESULT_TITLES = ("Johnson Kappa", "Among managers", "Among funds", "Quartile")
_HOW = "Type them as printed. Excess kurtosis is 0 for a normal curve. The number of returns and As of may stay empty."


def rows_from(top: int) -> range:
    """Those of the managers, in a table whose heading is in that row."""
    return range(top + _ABOVE_THE_ROWS, top + _ABOVE_THE_ROWS + MOST_MANAGERS)


def place_of(row: int, top: int) -> str:
    """A manager's place in the table, from 1, also once rows have been inserted, deleted or sorted."""
    return f"(ROWS($A${rows_from(top)[0] - 1}:$A{row})-1)"


def lay_out(sheet: Sheet, top: int, about: Any) -> None:
    """The heading, the line `about` the results, and the inputs."""
    rows = rows_from(top)
    sheet.put(f"A{top}", "Managers from factsheets", styles.SECTION)
    sheet.put(f"B{top}", _HOW, styles.NOTE)
    year = rules.between(1, MAX_PERIODS_PER_YEAR, "Enter 12 for figures from monthly returns, or 252 for daily ones.")
    sheet.field(f"B{top + 1}", "Returns a year (12: monthly)", MONTHS_A_YEAR, styles.WHOLE, "WhatIfFactsheetYear", year)
    status = f"C{top + 1}:{LAST_COLUMN}{top + 1}"
    sheet.merged(status, about, SMALL_NOTE | styles.INDENT)
    as_status(sheet, status, 25)
    header(sheet, f"A{top + 2}", [*(title for title, _, _ in _INPUTS.values()), *_RESULT_TITLES])
    sheet.merged(f"M{top + 2}:{LAST_COLUMN}{top + 2}", "Note", styles.HEADER | styles.SMALL | styles.INDENT)

    looks = [look | styles.INPUT | styles.TOP for _, look, _ in _INPUTS.values()]
    typed = sheet.book.inputs.get(FACTSHEETS, ())
    for row, cells in zip(rows, [*typed, *[()] * (len(rows) - len(typed))], strict=True):
        sheet.across(f"A{row}", [*map(as_typed, cells), *[None] * len(looks)][: len(looks)], looks)
    for column, (_, _, rule) in _INPUTS.items():
        if rule:
            sheet.raw.data_validation(f"{column}{rows[0]}:{column}{rows[-1]}", rule)
    sheet.define(FACTSHEETS, f"A{rows[0]}:H{rows[-1]}")
    shade_quartiles(sheet, f"L{rows[0]}:L{rows[-1]}")
    even_rows(sheet, rows, _TWO_LINES)
    sheet.put(f"A{rows[-1] + 1}", f"Only the first {MOST_MANAGERS} rows are read.", styles.NOTE | styles.SMALL)


def put_results(sheet: Sheet, row: int, cells: Sequence[Any]) -> None:
    """Kappa, the two ranks, the quartile and the note."""
    sheet.across(f"I{row}", cells[:-1], RESULT_LOOKS)
    sheet.merged(f"M{row}:{LAST_COLUMN}{row}", cells[-1], styles.LONG_REMARK | {"font_size": 8})
