"""What the other sheets' formulas need: the extent of the paste, and each report's settings."""

import numpy as np

from ...compare.funds import Funds
from ...files.saved_workbook import ENTRIES, FORMAT_VERSION, PUBLISHED_SHEET
from ...output.tables import printable
from ...request import values
from ...request.controls import BELOW_THE_LIST, FIRST_PRICE
from ...request.settings import Job, file_settings
from .. import styles
from ..add_in_status import ASK_WHY
from ..canvas import Sheet, Text
from ..contents import Contents
from ..engine.calculator import Formula
from ..reports import RANKED_BY, add_settings, unless_blank
from .extents import find_extent, too_large, whole_sheet
from .funds import DOWN_FROM_THE_LIST
from .published import cells_of

WHOLE_SHEET = whole_sheet("Returns")
ALL_DELETED = "Every cell of Returns was deleted, so the formulas have lost it. Undo that, and clear the cells."
_UNDER_THE_CHOICES = 65  # a row
_NO_ADD_IN = "Error: the add-in is not answering, so nothing can be calculated. See Start."
_ERROR_IN_PASTE = "Error: this cannot be calculated. Clear any error value on Returns, on Published or in an input."
_TOO_LARGE = "Error: Returns reaches over too many cells. Delete any stray ones far below or right of the data."


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading("Workings", "Nothing here needs editing.")

    sheet.down("A4", ["Trouble with everything", "Why a table has failed", "Shown for no value"])
    on_returns = f'IF(ISERROR(ROWS(ReturnsSheet)),"Error: {ALL_DELETED}",IF({too_large()},"{_TOO_LARGE}",""))'
    sheet.put("B4", Formula(f'=IF(WhatIsMissing<>"",WhatIsMissing,{on_returns})', known=""), name="Trouble")
    published_is_lost = f"Error: {ALL_DELETED.replace('Returns', PUBLISHED_SHEET)}"
    failure = f'=IF(ISERROR(ROWS(PublishedSheet)),"{published_is_lost}","{_ERROR_IN_PASTE}")'
    sheet.put("B5", Formula(failure, known=_ERROR_IN_PASTE), name="Failure")
    # Calc calculates an array formula as it opens a file. NOW would do too, but make every n/a volatile.
    sheet.array("B6", '=IF(ISNUMBER(AskedForOmega),"n/a","no add-in")', styles.TEXT)
    sheet.define("NoValue", "B6")
    _ask_the_add_in(sheet)

    _find_extents(sheet, contents)

    unread = {BELOW_THE_LIST: Formula(f"=COUNTA({DOWN_FROM_THE_LIST})-COUNTA({ENTRIES})", known=0)}
    add_settings(
        sheet, "DataSettings", _data_settings() | unread | {"format": FORMAT_VERSION}, first_prices(contents.funds)
    )
    sheet.widths({"A": 24, "B:C": 12, "D": 22, "E": 20, "F:Z": 14})
    sheet.raw.set_portrait()


def _find_extents(sheet: Sheet, contents: Contents) -> None:
    returns = contents.on_returns.returns
    periods, funds = returns.shape
    filled = 1 + funds + periods + int((~np.isnan(returns)).sum())
    find_extent(sheet, 7, "Returns", filled, (periods + 1, funds + 1))

    cells = cells_of(contents)
    filled = sum(len(row) - row.count(None) for row in cells)
    find_extent(sheet, _UNDER_THE_CHOICES, PUBLISHED_SHEET, filled, (len(cells), len(cells[0])), prefix=PUBLISHED_SHEET)


def _data_settings() -> dict[str, str]:
    """The controls that every table follows. As text, a number would take the local decimal mark."""
    return {
        setting.field: unless_blank(cell) if setting.read in (values.number, values.day) else f'={cell}&""'
        for setting in file_settings(Job.ANY)
        if (cell := setting.control and setting.control.cell) and setting.field not in RANKED_BY
    }


def _ask_the_add_in(sheet: Sheet) -> None:
    """Beyond the test formula on Start. Those that follow it are asked again whenever it is."""
    sheet.put("E7", "Tests of the add-in", styles.SUBHEADER)
    sheet.down("E8", ["What is missing", "Its own reason", "A report", "A measure"])
    sheet.put("F8", f'=IF(AddInAnswers="Yes","","{_NO_ADD_IN}")', name="WhatIsMissing")
    sheet.put("F9", f'=IF(AddInAnswers="Yes","",{ASK_WHY})', name="AskedWhy")
    # An add-in from before the holdings has KAPPA, but not this report.
    review = 'INDEX(KAPPA_REPORT("holdings",{"none"}),1,1)'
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
