"""The check workbook's Arrays: each result of several cells, over the core's and a mark for each cell that agrees."""

from collections.abc import Iterable, Iterator
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from ...sheet import CellError
from .. import styles
from ..canvas import Sheet, Text
from ..engine.calculator import Calculator
from .blank_cells import REASON, afresh, blank
from .shared_cases import ERROR_TYPES
from .table import Case, if_agrees

_LOOK = styles.INDENT
_PARTS = ("Here", "The core", "Agrees")


def place_arrays(sheet: Sheet, calls: Iterable[str], core: Calculator) -> Iterator[Case]:
    """Gives a case for each call, which counts the cells that agree."""
    sheet.heading("Arrays", "Results of several cells, each compared with kappa-xl's core.")
    sheet.widths({"A": 10, "B:Z": 15})
    top = 4
    for call in calls:
        expected = core.rows(f"={call}", sheet.name)
        sheet.put(f"A{top}", Text(f"={call}"), styles.CODE | styles.BOLD | {"indent": 0})
        marks = _place(sheet, top, call, expected)
        # Without the extension, Calc keeps the stored cells of an array formula.
        agreeing = f'IF({REASON}="",SUM({sheet.ref(marks)}),0)'
        yield Case(f"Cells that agree: ={call}", agreeing, len(expected) * len(expected[0]), call)
        top += len(_PARTS) * len(expected) + 2


def _place(sheet: Sheet, top: int, call: str, expected: list[list[Any]]) -> str:
    """Gives the area of the marks."""
    height, width = len(expected), len(expected[0])
    here, core, marks = (top + part * height for part in range(len(_PARTS)))
    for row, title in zip((here, core, marks), _PARTS, strict=True):
        sheet.set(row, 0, title, styles.NOTE)
    result = afresh(call)._replace(span=(here, 1, here + height - 1, width))
    for down, cells in enumerate(expected):
        for column, cell in enumerate(cells, 1):
            found, wanted = (xl_rowcol_to_cell(start + down, column) for start in (here, core))
            sheet.set(here + down, column, result, _LOOK)
            sheet.set(core + down, column, cell if isinstance(cell, float) else Text(cell), _LOOK | styles.NOTE)
            sheet.set(marks + down, column, blank(_mark(found, wanted, cell)), _LOOK)
    area = xl_range(marks, 1, marks + height - 1, width)
    sheet.shade(area, f"={area.partition(':')[0]}<>1", styles.FLAGGED)
    return area


def _mark(found: str, wanted: str, expected: Any) -> str:
    if isinstance(expected, CellError):
        return f"IFERROR(IF(ERROR.TYPE({found})={ERROR_TYPES[expected.code]},1,0),0)"
    if isinstance(expected, str):
        return f'IFERROR(IF(EXACT({found}&"",{wanted}&""),1,0),0)'
    return if_agrees(found, wanted, "1", "0")
