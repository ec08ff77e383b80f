"""The sheet that users paste into. It holds nothing but the table, so that a paste at A1 fits."""

import math

import pandas as pd

from ...grid.cells import column_letters
from ...output.tables import printable
from .. import rules, styles
from ..canvas import Sheet, Text
from ..plan import Plan

_EXCEL_DAY_ZERO = pd.Timestamp("1899-12-30")


def build(sheet: Sheet, plan: Plan) -> None:
    panel, last, bottom = plan.returns, column_letters(plan.funds), plan.periods + 1
    dated = isinstance(panel.index, pd.DatetimeIndex)
    entry = {"font_color": styles.INPUT["font_color"]}
    label_style, return_style = (
        entry | styles.figure("yyyy-mm-dd" if dated else "0") | styles.LEFT,
        entry | styles.PERCENT,
    )
    names = [Text(printable(name)) for name in panel.columns]
    sheet.header("A1", ["Date" if dated else "Period", *names, *[None] * (plan.funds - len(names))], height=48)
    sheet.down("A2", map(int, (panel.index - _EXCEL_DAY_ZERO).days if dated else panel.index), label_style)
    for row, values in enumerate(panel.to_numpy().tolist(), 1):
        for column, value in enumerate(values, 1):
            if not math.isnan(value):
                sheet.set(row, column, value, return_style)

    sheet.raw.set_column(0, 0, 12, sheet.book.format(label_style))
    sheet.raw.set_column(1, plan.funds, 14.5, sheet.book.format(return_style))
    area = f"B2:{last}{bottom}"
    sheet.shade(f"A2:{last}{bottom}", "=TRUE", {"bg_color": styles.INPUT["bg_color"]})
    sheet.raw.data_validation(area, rules.between(-1, 100, "Enter a return such as 1.2% or 0.012, or leave it empty."))
    hint = f"Names in row 1, dates in column A. There is room for {plan.funds} funds and {plan.periods} periods."
    sheet.raw.data_validation("A1", {"validate": "any", "input_title": "Paste here", "input_message": hint})
    sheet.define("FundReturns", area)
    sheet.define("FundNames", f"B1:{last}1")
    sheet.define("PeriodDates", f"A2:A{bottom}")
    sheet.define("RowBeyond", f"B{bottom + 1}:{last}{bottom + 1}")
    sheet.define("ColumnBeyond", f"{column_letters(plan.funds + 1)}1:{column_letters(plan.funds + 1)}{bottom}")
    sheet.raw.hide_gridlines(0)
    sheet.raw.freeze_panes(1, 1)
    sheet.raw.repeat_rows(0)
    sheet.raw.repeat_columns(0)
    sheet.raw.fit_to_pages(math.ceil(len(names) / 14), 0)
    sheet.raw.print_area(0, 0, len(panel), len(names))
