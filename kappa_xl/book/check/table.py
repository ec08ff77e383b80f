"""A table of cases, each calculated by whatever opens the file and compared with a constant from the core."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from .. import styles
from ..canvas import Sheet, Text
from ..engine.calculator import Formula

FIRST_ROW = 5
_FIGURE = styles.figure("0.000000000")

# Makes a cell from a formula and the value that it has when all is well.
CellMaker: TypeAlias = Callable[[str, Any], Formula]


class Case(NamedTuple):
    label: str
    formula: str
    expected: float
    call: str = ""  # the worksheet function's call inside the formula, which `KAPPA_WHY` can explain


def if_agrees(here: str, core: str, yes: str, no: str) -> str:
    return f"IF(ISNUMBER({here}),IF(ABS({here}-{core})<=1E-9*ABS({core}),{yes},{no}),{no})"


def place_cases(sheet: Sheet, cases: Sequence[Case], cell: CellMaker) -> str:
    """In columns A to D. Gives the area that says Yes or No for each."""
    sheet.heading(
        sheet.name,
        "Known cases, calculated here and compared with kappa-xl's core. For an error, both show its ERROR.TYPE.",
    )
    sheet.header(f"A{FIRST_ROW - 1}", ["Case", "Here", "The core", "Passes"])
    for row, case in enumerate(cases, FIRST_ROW):
        passes = if_agrees(f"B{row}", f"C{row}", '"Yes"', '"No"')
        cells = [
            Text(case.label),
            cell(f"={case.formula}", case.expected),
            float(case.expected),
            cell(f"={passes}", "Yes"),
        ]
        sheet.across(f"A{row}", cells, [styles.CODE, _FIGURE, _FIGURE, styles.RIGHT])
    last = FIRST_ROW + len(cases) - 1
    sheet.shade(f"A{FIRST_ROW}:D{last}", f'=$D{FIRST_ROW}<>"Yes"', styles.WARNING)
    return f"D{FIRST_ROW}:D{last}"
