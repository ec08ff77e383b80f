"""Formulas on Workings that find how far a paste reaches, by halving."""

from .. import styles
from ..canvas import Sheet
from ..engine.calculator import Formula
from ..limits import MAX_CELLS

LOOKS = [styles.WHOLE | styles.LEFT, styles.WHOLE, styles.WHOLE]
HEIGHT = 25  # in rows


def whole_sheet(name: str) -> str:
    """The one reference that inserting and deleting do not move."""
    return f"{name}!$1:$1048576"


def too_large(prefix: str = "") -> str:
    return f"{prefix}LastRow*{prefix}LastColumn>{MAX_CELLS * 2}"


def find_extent(sheet: Sheet, top: int, name: str, filled: int, shape: tuple[int, int], prefix: str = "") -> None:
    """Defines the names for that sheet and for its table, which has so many cells filled when the file is written."""
    whole, last_row, last_column = f"{name}Sheet", f"{prefix}LastRow", f"{prefix}LastColumn"
    sheet.across(f"A{top}", [f"Filled cells on {name}", Formula(f"=COUNTA({whole})", known=filled)], LOOKS)
    sheet.put(f"A{top + 1}", f"The extent of {name}, found by halving", styles.SECTION)
    sheet.header(f"A{top + 2}", ["Step", "Rows that leave cells out", "Columns that do"], height=32)
    sheet.across(f"A{top + 3}", ["Start", 0, 0], LOOKS)

    def leaves_cells_out(rows: str, columns: str) -> str:
        """From A1, since Calc 7.4 miscounts a range that starts to the right of the data."""
        return f"COUNTA(INDEX({whole},1,1):INDEX({whole},{rows},{columns}))<$B${top}"

    extent = (shape[0] - 1, shape[1] - 1) if filled else (0, 0)
    for row, step in enumerate((2**power for power in range(19, -1, -1)), top + 4):
        rows, columns = f"B{row - 1}+A{row}", f"MIN(C{row - 1}+A{row},COLUMNS({whole}))"
        by_rows = f"=IF({leaves_cells_out(rows, f'COLUMNS({whole})')},{rows},B{row - 1})"
        by_columns = f"=IF({leaves_cells_out(last_row, columns)},{columns},C{row - 1})"
        # The engine has no whole sheets, so it is told what each step finds.
        found = (
            Formula(text, known=side // step * step) for text, side in zip((by_rows, by_columns), extent, strict=True)
        )
        sheet.across(f"A{row}", [step, *found], LOOKS)
    end = top + HEIGHT - 1
    totals = ["Last row and column", f"=B{end - 1}+1", f"=C{end - 1}+1"]
    sheet.across(f"A{end}", totals, [look | styles.BOLD for look in LOOKS])
    sheet.define(last_row, f"B{end}")
    sheet.define(last_column, f"C{end}")
    height = f"IF({too_large(prefix)},2,MAX(2,{last_row}))"
    sheet.book.formula_names[whole] = whole_sheet(name)
    sheet.book.formula_names[f"{name}Table"] = f"INDEX({whole},1,1):INDEX({whole},{height},MAX(2,{last_column}))"
