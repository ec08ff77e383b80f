"""The portable edition's Data: Returns as it was read, once, for all the other formulas."""

import math

import numpy as np

from .. import styles
from ..canvas import Sheet
from ..contents import Contents
from ..reports import say_if_missing
from ..tabs.workings import WHOLE_SHEET
from .answers import Answers
from .cells import FUND_COLUMNS, FUND_NAMES, LESS, REPORTING, TABLE, fill

_FUNDS_PER_PAGE, _LAST_COLUMN = 12, 16_383
_COUNT = styles.WHOLE | styles.NOTE
_LOOKS = (_COUNT, styles.PERCENT | styles.NOTE, _COUNT, styles.DATE, styles.PERCENT)


def build(sheet: Sheet, contents: Contents, answers: Answers) -> None:
    survey, names = answers.survey, [name.strip() for name in answers.funds.names]
    sheet.heading("Data", "Returns as it was read: the rows that have a return, oldest first. Type nothing here.")
    say_if_missing(sheet)
    sheet.put("D4", "Column on Returns", styles.NOTE | styles.RIGHT)
    sheet.header("A5", ["Funds that report", "Taken off, where compared", "Row on Returns", "Date"], left=(), height=48)

    columns = f"=KX_FUND_COLUMNS({WHOLE_SHEET},LastColumn,DateColumn)"
    fill(sheet, FUND_COLUMNS, columns, [range(2, len(names) + 2)], [_COUNT])
    fill(
        sheet,
        FUND_NAMES,
        _unless("LayoutFault", f"KX_NAMES({WHOLE_SHEET},NamesRow,{FUND_COLUMNS})"),
        [names],
        [styles.HEADER],
    )

    table = f"KX_TABLE({WHOLE_SHEET},NamesRow,LastRow,DateColumn,{FUND_COLUMNS})"
    rows = np.column_stack([survey.rows + 2, survey.dates, survey.returns])
    fill(sheet, TABLE, _unless("LayoutFault", table), _with_blanks(rows), _LOOKS[2:])

    reporting = f"KX_REPORTING({TABLE},FundLeads)"
    fill(sheet, REPORTING, _unless("PasteFault", reporting), survey.reporting[:, None].tolist(), _LOOKS)
    benchmark = f"IF(BenchmarkNumber=0,0*{REPORTING},INDEX({TABLE},0,BenchmarkNumber+2))"
    less = f'IF({REPORTING}>=IF(IsCommon,SUM(FundLeads),0),{benchmark},"")'
    fill(sheet, LESS, _unless("PasteFault", less), _with_blanks(survey.less[:, None]), _LOOKS[1:])

    for column, look in enumerate(_LOOKS):
        sheet.raw.set_column(column, column if look is not _LOOKS[-1] else _LAST_COLUMN, 13, sheet.book.format(look))
    sheet.raw.set_row(3, None, sheet.book.format(_COUNT))
    sheet.raw.set_row(4, 48, sheet.book.format(styles.HEADER))
    sheet.raw.freeze_panes(5, 4)
    sheet.raw.repeat_rows(4)
    sheet.raw.fit_to_pages(math.ceil(len(names) / _FUNDS_PER_PAGE), 0)


def _unless(fault: str, formula: str) -> str:
    return f'=IF({fault}<>"","",{formula})'


def _with_blanks(values: np.ndarray) -> list[list[float | str]]:
    return [["" if math.isnan(value) else value for value in row] for row in values.tolist()]
