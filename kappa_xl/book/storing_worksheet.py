"""A worksheet that stores any result of a formula.

XlsxWriter alone cannot store empty text, an error inside an array, or text that only looks like an error.
"""

from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from ..output.tables import printable
from ..sheet import CellError
from .engine.calculator import Formula


class _Stored(NamedTuple):
    formula: Formula
    value: Any
    format: Any


class StoringWorksheet(Worksheet):
    def write_stored(self, row: int, column: int, formula: Formula, value: Any, cell_format: Any) -> None:
        self.write_number(row, column, 0)  # extends the sheet's recorded size
        self.table[row][column] = _Stored(formula, value, cell_format)

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        if not isinstance(cell, _Stored):
            super()._write_cell(row, col, cell)
            return
        value, (text, span, _) = cell.value, cell.formula
        if isinstance(value, CellError):
            kind, shown = "e", value.code
        elif isinstance(value, str):
            kind, shown = "str", escape(printable(value))
        else:
            kind, shown = ("b", str(int(value))) if isinstance(value, bool) else ("n", repr(float(value)))
        array = f' t="array" ref="{xl_range(*span)}"' if span else ""
        formula = f"<f{array}>{escape(text[1:])}</f>" if not span or span[:2] == (row, col) else ""
        style = cell.format._get_xf_index()
        self.fh.write(f'<c r="{xl_rowcol_to_cell(row, col)}" s="{style}" t="{kind}">{formula}<v>{shown}</v></c>')
