"""The portable edition's Start: whether it calculates here, and the two lists that overrule a guess."""

from datetime import date

from ...grid.day_zero import OF_1900
from .. import styles
from ..canvas import Sheet
from ..contents import Contents
from ..tabs import start
from .cells import live
from .check_sheet import CASES_PASS

_NEEDS_EXCEL = (
    "This edition needs Excel 365 or 2024. In Calc or an older Excel, use the add-in and its own workbook. "
    "Do not save it here, which may change its formulas."
)
_CHECK_FAILS = "See the Check sheet, which marks the cases that fail, and trust no figure."
# The formulas find weeks and weekends by arithmetic on serial numbers.
USUAL_DATES = f"DATE(2000,1,1)={(date(2000, 1, 1) - OF_1900).days}"
OTHER_DATES = (
    "This edition cannot use the 1904 date system. Turn it off under File, Options, Advanced (on a Mac: Preferences, "
    "Calculation). That moves every date by four years, so look at those on Returns afterwards."
)


def build(sheet: Sheet, contents: Contents) -> None:
    start.introduce(sheet, contents)
    sheet.put("A11", "Does it calculate here?", styles.SECTION)
    sheet.put("A12", "Has LAMBDA?")
    sheet.put("B12", live('=IF(ISNUMBER(LambdaTest),"Yes","No")', "Yes"), styles.BOLD, "HasLambda")
    sheet.put("A13", "All checks pass?")
    all_pass = f'=IF(AND(B12="Yes",{USUAL_DATES},{CASES_PASS}),"Yes","No")'
    sheet.put("B13", live(all_pass, "Yes"), styles.BOLD, "ChecksPass")
    why_not = f'IF(B12<>"Yes","{_NEEDS_EXCEL}",IF({USUAL_DATES},"{_CHECK_FAILS}","{OTHER_DATES}"))'
    advice = f'=IF(B13="Yes","{start.STORED_VALUES}",{why_not})'
    sheet.put("B14", live(advice, start.STORED_VALUES), styles.NOTE | styles.WRAP)
    sheet.raw.set_row(13, 32)
    sheet.shade("B12:B14", '=$B$13<>"Yes"', styles.WARNING)

    _names_field(sheet, "B16", "Always rank", "AlwaysRank", "Columns to rank even if they look like a rate")
    _names_field(sheet, "B17", "Never rank", "NeverRank", "Columns to list without a rank")
    start.list_sheets(sheet, 19)


def _names_field(sheet: Sheet, cell: str, label: str, name: str, hint: str) -> None:
    rule = {"validate": "any", "input_title": label, "input_message": f"{hint}, between commas."}
    sheet.field(cell, label, None, styles.LEFT, name, rule)
