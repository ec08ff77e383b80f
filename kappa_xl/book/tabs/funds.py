"""The fund list, which the analyst types on the left, beside each column of Returns as it was read."""

from ...files.saved_workbook import ENTRIES, LAST_ROW_OF_ENTRIES
from ...grid.choices import COLUMN_UNITS
from ...grid.fund_list import ROLES, as_rows
from ...grid.list_titles import FIELDS, WHY
from ...output.tables import printable
from .. import rules, styles
from ..canvas import Sheet, Text
from ..contents import Contents
from ..printing import print_rows_in_use
from ..reports import place_report, status_line

_TITLES = 5  # their row
DOWN_FROM_THE_LIST = f"Funds!$A${_TITLES}:$F${LAST_ROW_OF_ENTRIES}"
# As text, or a spreadsheet would make a number of 007 and a date of 1-3.
TYPED = styles.INPUT | styles.LEFT | {"num_format": "@"}
_READ = styles.LEFT | {"shrink": True}
_HINTS = {
    "A": "A name as it is shown on the right, or a column's letter. The order does not matter.",
    "B": "ignore leaves a column out. benchmark is subtracted from the others. index is for beta and capture. "
    "That and unranked are listed without a rank.",
    "C": "What this column's numbers are. A cell that is formatted as a percentage holds a decimal.",
    "D": "Its peer group.",
    "E": "The column that its beta and capture are taken against, if that is not the index of all.",
    "F": "A doubt that starts with check: stays in the fund's note until you clear it.",
}


def build(sheet: Sheet, contents: Contents) -> None:
    entries = [row[: len(_HINTS)] for row in as_rows(contents.entries)[1:]]
    room = max(contents.fund_rows, len(entries) + 20)
    first, last = _TITLES + 1, _TITLES + room
    sheet.heading(
        "Funds", "If a column is read wrongly, type its name on the left and say what it is. The rest is guessed."
    )
    sheet.put("A4", "What you say", styles.SECTION)
    sheet.put("H4", "How each column was read", styles.SECTION)

    sheet.across(f"A{_TITLES}", [*FIELDS, WHY], styles.HEADER | styles.LEFT)
    blanks = [[""] * len(_HINTS)] * (room - len(entries))
    for row, cells in enumerate([*entries, *blanks], first):
        sheet.across(f"A{row}", [Text(printable(cell)) or None for cell in cells], TYPED)
    sheet.define(ENTRIES, f"A{_TITLES}:F{last}")
    names = f"=$H${first}:$H${last}"
    choices = {"A": rules.suggested(names), "B": rules.one_of(list(map(str, ROLES))), "C": rules.one_of(COLUMN_UNITS)}
    for letter, hint in _HINTS.items():
        rule = choices.get(letter, {"validate": "any"}) | {"input_message": hint}
        sheet.raw.data_validation(f"{letter}{first}:{letter}{last}", rule)

    looks = [styles.NAME, styles.LEFT, styles.LEFT, _READ, styles.WHOLE, styles.REMARK | {"shrink": True}]
    table = place_report(sheet, f"H{_TITLES}", "columns", room, [*looks, _READ, *[styles.LEFT] * 3], {})
    status_line(sheet, "A3:M3", table.first_note)
    sheet.shade(
        table.area(0, 5), f'=OR(LEFT($M{first},6)="check:",ISNUMBER(FIND("refused: ",$M{first})))', styles.FLAGGED
    )
    sheet.shade(table.area(0, 5), f'=LEFT($I{first},4)<>"fund"', styles.NOTE | {"italic": True})

    sheet.widths({"A": 22, "B": 10, "C": 8, "D": 12, "E": 9, "F": 6, "G": 1.5})
    sheet.widths({"H": 22, "I": 10, "J": 8, "K": 11, "L": 7.5, "M": 50, "N:Q": 11, "R": 120})
    sheet.raw.freeze_panes(_TITLES, 0)
    print_rows_in_use(table, key=0, last=5, status="A3", at_least=len(entries))
