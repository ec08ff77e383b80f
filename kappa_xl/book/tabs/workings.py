"""What the other sheets' formulas need: the extent of the paste, and each report's settings."""

import numpy as np

from ...compare.funds import Funds
from ...files.saved_workbook import ENTRIES
from ...output.tables import printable
from ...request import values
from ...request.controls import BELOW_THE_LIST, FIRST_PRICE
from ...request.settings import Job, file_settings
from .. import styles
from ..add_in_status import ASK_WHY
from ..canvas import Sheet, Text
from ..contents import Contents
from ..engine.calculator import Formula
from ..limits import MAX_CELLS
from ..reports import RANKED_BY, add_settings
from .funds import DOWN_FROM_THE_LIST

WHOLE_SHEET = "Returns!$1:$1048576"  # the one reference that inserting and deleting do not move
ALL_DELETED = "Every cell of Returns was deleted, so the formulas have lost it. Undo that, and clear the cells."
_LOOKS = [styles.WHOLE | styles.LEFT, styles.WHOLE, styles.WHOLE]
_NO_ADD_IN = "Error: the add-in is not answering, so nothing can be calculated. See Start."
_ERROR_IN_PASTE = "Error: this cannot be calculated. Look for an error value on Returns or in an input, and clear it."
_TOO_LARGE = "Error: Returns reaches over too many cells. Delete any stray ones far below or right of the data."


def build(sheet: Sheet, contents: Contents) -> None:
    periods, funds = contents.funds.returns.shape
    sheet.heading("Workings", "Nothing here needs editing.")

    sheet.down("A4", ["Trouble with everything", "Why a table has failed", "Shown for no value"])
    too_large = f'IF(LastRow*LastColumn>{MAX_CELLS * 2},"{_TOO_LARGE}","")'
    on_returns = f'IF(ISERROR(ROWS(ReturnsSheet)),"Error: {ALL_DELETED}",{too_large})'
    sheet.put("B4", Formula(f'=IF(WhatIsMissing<>"",WhatIsMissing,{on_returns})', known=""), name="Trouble")
    sheet.put("B5", _ERROR_IN_PASTE, name="Failure")
    # Calc calculates an array formula as it opens a file. NOW would do too, but make every n/a volatile.
    sheet.array("B6", '=IF(ISNUMBER(AskedForOmega),"n/a","no add-in")', styles.TEXT)
    sheet.define("NoValue", "B6")
    _ask_the_add_in(sheet)

    filled = 1 + funds + periods + int((~np.isnan(contents.funds.returns)).sum())
    sheet.across("A7", ["Filled cells on Returns", Formula("=COUNTA(ReturnsSheet)", known=filled)], _LOOKS)

    sheet.put("A8", "The paste's extent, found by halving", styles.SECTION)
    sheet.header("A9", ["Step", "Rows that leave cells out", "Columns that do"], height=32)
    sheet.across("A10", ["Start", 0, 0], _LOOKS)
    for row, step in enumerate((2**power for power in range(19, -1, -1)), 11):
        rows, columns = f"B{row - 1}+A{row}", f"MIN(C{row - 1}+A{row},COLUMNS(ReturnsSheet))"
        by_rows = f"=IF({_leaves_cells_out(rows, 'COLUMNS(ReturnsSheet)')},{rows},B{row - 1})"
        by_columns = f"=IF({_leaves_cells_out('LastRow', columns)},{columns},C{row - 1})"
        # The engine has no whole sheets, so it is told what each step finds.
        found = [Formula(by_rows, known=periods // step * step), Formula(by_columns, known=funds // step * step)]
        sheet.across(f"A{row}", [step, *found], _LOOKS)
    sheet.across("A31", ["Last row and column", "=B30+1", "=C30+1"], [look | styles.BOLD for look in _LOOKS])
    sheet.define("LastRow", "B31")
    sheet.define("LastColumn", "C31")
    sheet.book.formula_names["ReturnsSheet"] = WHOLE_SHEET
    height = f"IF(LastRow*LastColumn>{MAX_CELLS * 2},2,MAX(2,LastRow))"
    sheet.book.formula_names["ReturnsTable"] = f"INDEX(ReturnsSheet,1,1):INDEX(ReturnsSheet,{height},MAX(2,LastColumn))"

    unread = {BELOW_THE_LIST: Formula(f"=COUNTA({DOWN_FROM_THE_LIST})-COUNTA({ENTRIES})", known=0)}
    add_settings(sheet, "DataSettings", _data_settings() | unread, first_prices(contents.funds))
    sheet.widths({"A": 24, "B:C": 12, "D": 22, "E": 20, "F:Z": 14})
    sheet.raw.set_portrait()


def _data_settings() -> dict[str, str]:
    """The controls that every table follows. As text, a number would take the local decimal mark."""
    return {
        setting.field: f'=IF({cell}="","",{cell})' if setting.read in (values.number, values.day) else f'={cell}&""'
        for setting in file_settings(Job.ANY)
        if (cell := setting.control and setting.control.cell) and setting.field not in RANKED_BY
    }


def _ask_the_add_in(sheet: Sheet) -> None:
    """Beyond the test formula on Start. Those that follow it are asked again whenever it is."""
    sheet.put("E7", "Tests of the add-in", styles.SUBHEADER)
    sheet.down("E8", ["What is missing", "Its own reason", "A report", "A measure"])
    sheet.put("F8", f'=IF(AddInAnswers="Yes","","{_NO_ADD_IN}")', name="WhatIsMissing")
    sheet.put("F9", f'=IF(AddInAnswers="Yes","",{ASK_WHY})', name="AskedWhy")
    # An add-in from before the Review sheet has KAPPA, but not this report.
    review = 'INDEX(KAPPA_REPORT("review",{"none"}),1,1)'
    sheet.put("F10", f"=IF(ISNUMBER(AskedForKappa),{review},NA())", name="AskedForReview")
    sheet.array("F11", "=OMEGA({-1;2})", styles.LEFT)
    sheet.define("AskedForOmega", "F11")


def first_prices(funds: Funds) -> list[list[str]]:
    """Returns has no prices, so these settings keep what only the prices showed: where a first return starts."""
    return [
        [FIRST_PRICE, Text(printable(name)), day, start]
        for name, openings in funds.openings.items()
        for day, start in openings.items()
    ]


def _leaves_cells_out(rows: str, columns: str) -> str:
    """From A1, since Calc 7.4 miscounts a range that starts to the right of the data."""
    return f"COUNTA(INDEX(ReturnsSheet,1,1):INDEX(ReturnsSheet,{rows},{columns}))<$B$7"
