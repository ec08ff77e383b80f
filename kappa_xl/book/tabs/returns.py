"""The sheet that users paste into. It holds nothing but the table, so that a paste at A1 fits."""

import math
from typing import Any

from xlsxwriter.utility import xl_range

from ...compare.funds import Funds
from ...output.tables import printable
from ...sheet.report.view import serial_dates
from .. import styles
from ..canvas import Sheet, Text
from ..contents import Contents, Edition

_LAST_COLUMN = 16_383
_FUNDS_PER_PAGE = 12
_EDIT_FREELY = "Insert, delete and sort rows and columns freely."


def table_of(funds: Funds) -> list[list[Any]]:
    """The cells as a host passes them, with None for a blank."""
    header = ["Date" if funds.days is not None else "Period", *(Text(printable(name)) for name in funds.names)]
    rows = zip(serial_dates(funds).tolist(), funds.returns.tolist(), strict=True)
    return [header, *([date, *(None if math.isnan(value) else value for value in row)] for date, row in rows)]


def build(sheet: Sheet, contents: Contents) -> None:
    periods, funds = contents.on_returns.returns.shape
    dates = styles.ENTRY | styles.DATE | styles.LEFT
    sheet.raw.set_column(0, 0, 12, sheet.book.format(dates))
    given = contents.as_given
    are_decimals = [] if given is None else [given.units[name] == "decimal" for name in given.table.names]
    are_decimals.append(given is None or given.usual_units == "decimal")  # the columns that a paste may add
    for column, is_decimal in enumerate(are_decimals, 1):
        look = sheet.book.format(styles.ENTRY | (styles.PERCENT if is_decimal else styles.RIGHT))
        sheet.raw.set_column(column, column if column < len(are_decimals) else _LAST_COLUMN, 14.5, look)
    sheet.raw.set_row(0, 48, sheet.book.format(styles.HEADER))
    sheet.data = table_of(contents.on_returns)
    if contents.edition is Edition.ADD_IN:
        sheet.define("ReturnsTable", xl_range(0, 0, periods, funds))

    others = ", or any layout that kappa-xl reads" if contents.edition is Edition.ADD_IN else ""
    later = "Paste each new delivery under the last row, with its own row of names." if others else _EDIT_FREELY
    hint = f"Names in row 1 and dates in column A{others}. {later}"
    sheet.raw.data_validation("A1", {"validate": "any", "input_title": "Paste here", "input_message": hint})
    sheet.raw.hide_gridlines(0)
    sheet.raw.freeze_panes(1, 1)
    if contents.is_printed_whole:
        sheet.raw.repeat_rows(0)
        sheet.raw.repeat_columns(0)
    sheet.raw.fit_to_pages(math.ceil(funds / _FUNDS_PER_PAGE), 0)
