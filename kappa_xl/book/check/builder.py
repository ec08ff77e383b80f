"""Puts the add-in's check workbook together."""

import re
from collections.abc import Sequence
from pathlib import Path

from .. import styles
from ..canvas import Book, Sheet
from ..engine.calculator import Calculator
from . import sample, verdict
from .add_in_cases import ARRAYS, one_cell_cases
from .arrays import place_arrays
from .blank_cells import REASON, afresh, blank
from .shared_cases import place_returns
from .table import FIRST_ROW, Case, place_cases


def write_check(path: Path, findings: Sequence[str] = ()) -> None:
    book = Book(path)
    book.raw.calc_on_load = True
    first, table, arrays, data = map(book.add_sheet, ("Check", "Cases", "Arrays", "Data"))
    sample.build(data)
    place_returns(table)
    core = Calculator({name: sheet.cells for name, sheet in book.sheets.items()}, book.names)
    cases = [*one_cell_cases(core, table.name), *place_arrays(arrays, ARRAYS, core)]

    passes = place_cases(table, cases, lambda formula, _: afresh(formula.removeprefix("=")))
    _place_reasons(table, cases)
    table.widths({"A": 92, "B:C": 15, "E": 40, "F": 9, "G:H": 11})
    last = FIRST_ROW + len(cases) - 1
    lines, numbers = (table.ref(f"{column}{FIRST_ROW}:{column}{last}") for column in "EF")
    labels = table.ref(f"A{FIRST_ROW}:A{last}")
    failures = [
        f'IFERROR(INDEX({labels},MATCH({number},{numbers},0))&": "&INDEX({lines},MATCH({number},{numbers},0)),"")'
        for number in range(1, len(cases) + 1)
    ]
    verdict.build(first, table.ref(passes), failures, findings)
    book.save()


def _place_reasons(sheet: Sheet, cases: Sequence[Case]) -> None:
    """Why each case fails, and how many have failed up to it."""
    sheet.header(f"E{FIRST_ROW - 1}", ["Why not", "Failed"])
    for row, case in enumerate(cases, FIRST_ROW):
        differs = f'IF(ISNUMBER(B{row}),"gives "&B{row}&", not "&C{row},"gives no number")'
        why = _why(case.call)
        explained = f'{differs}&IFERROR(IF(LEFT({why},8)="No error","",". "&{why}),"")'
        reason = f'IF(D{row}="Yes","",IF({REASON}="",{explained},"no answer"))'
        failed = f'{row - FIRST_ROW + 1}-COUNTIF(D${FIRST_ROW}:D{row},"Yes")'
        sheet.across(
            f"E{row}", [blank(reason), blank(failed)], [styles.NOTE | styles.INDENT, styles.NOTE | styles.WHOLE]
        )


def _why(call: str) -> str:
    name, _, arguments = re.sub(r"^INDEX\((.*),\d+,\d+\)$", r"\1", call).partition("(")
    return f'KAPPA_WHY("{name}",{arguments}'
