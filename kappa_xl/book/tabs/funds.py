"""The fund list, which the analyst types on the left, beside each column of Returns as it was read."""

from ...compare.funds import name_key
from ...files.saved_workbook import ENTRIES, LAST_ROW_OF_ENTRIES
from ...grid.choices import COLUMN_UNITS
from ...grid.fund_list import ROLES, as_rows
from ...grid.numbers import PERCENT, POINT, read_number
from ...output.tables import printable
from ...sheet.report.call import OWN_COLUMNS
from .. import rules, styles
from ..canvas import Sheet, Text
from ..contents import Contents
from ..printing import print_rows_in_use
from ..reports import place_report, status_line

_TITLES = 5  # their row
DOWN_FROM_THE_LIST = f"Funds!$A${_TITLES}:$K${LAST_ROW_OF_ENTRIES}"
# As text, or a spreadsheet would make a number of 007 and a date of 1-3.
TYPED = styles.INPUT | styles.LEFT | {"num_format": "@"}
_WEIGHT = styles.INPUT | styles.RIGHT | styles.SHRINK
_READ = styles.LEFT | {"shrink": True}
_HINTS = {
    "A": "A name as it is shown on the right, or a column's letter. The order does not matter.",
    "B": "ignore leaves a column out. benchmark is subtracted from the others. index is for beta and capture. "
    "That and unranked are listed without a rank.",
    "C": "What this column's numbers are. yield is a rate for a year, in percent. "
    "A cell that is formatted as a percentage holds a decimal.",
    "D": "Its peer group.",
    "E": "The column that its beta and capture are taken against, if that is not the index of all.",
    "F": "A doubt that starts with check: stays in the fund's note until you clear it.",
    "G": "The fund's other names, between semicolons. Columns under any of them are one history.",
    **dict.fromkeys("HIJ", "Your own text, which follows the fund to Ranking, Review and Fund. Type any heading."),
    "K": "What you hold of it, as a share or an amount of money. The Portfolio sheet shows what each holding adds. "
    "If this workbook has none, kappa-xl template adds it.",
}
_OWN_TITLES = ("Status", "Comment", "Owner")


def build(sheet: Sheet, contents: Contents) -> None:
    taken = set(map(name_key, contents.own_titles))
    own = [*contents.own_titles, *(title for title in _OWN_TITLES if name_key(title) not in taken)][:OWN_COLUMNS]
    titles, *entries = as_rows(contents.entries, own)
    room = max(contents.fund_rows, len(entries) + 20)
    first, last = _TITLES + 1, _TITLES + room
    sheet.heading(
        "Funds", "Type a fund's name on the left, with its group or whatever else you have to say. The rest is guessed."
    )
    sheet.put("A4", "What you say", styles.SECTION)
    sheet.put("L4", "How each column was read", styles.SECTION | styles.INDENT)

    ours = [styles.HEADER | styles.LEFT] * (len(titles) - len(own) - 1)
    title_looks = [*ours, *[TYPED | styles.BOLD] * len(own), styles.HEADER]
    sheet.across(f"A{_TITLES}", [Text(printable(title)) for title in titles], title_looks)
    # Throughout, so that a 10 which is typed among percentages is 10% too.
    weight_look = _WEIGHT | (styles.PERCENT if any("%" in each.weight for _, each in contents.entries) else {})
    blanks = [[""] * len(_HINTS)] * (room - len(entries))
    for row, (*cells, weight) in enumerate([*entries, *blanks], first):
        sheet.across(f"A{row}", [Text(printable(cell)) or None for cell in cells], TYPED)
        sheet.put(f"K{row}", _weight_cell(weight), weight_look)
    sheet.define(ENTRIES, f"A{_TITLES}:K{last}")
    names = f"=$L${first}:$L${last}"
    choices = {"A": rules.suggested(names), "B": rules.one_of(list(map(str, ROLES))), "C": rules.one_of(COLUMN_UNITS)}
    for letter, hint in _HINTS.items():
        rule = choices.get(letter, {"validate": "any"}) | {"input_message": hint}
        sheet.raw.data_validation(f"{letter}{first}:{letter}{last}", rule)

    looks = [
        styles.NAME | styles.INDENT,
        styles.LEFT,
        styles.LEFT,
        _READ,
        styles.WHOLE,
        styles.REMARK | {"shrink": True},
    ]
    table = place_report(sheet, f"L{_TITLES}", "columns", room, [*looks, _READ, *[styles.LEFT] * 3], {})
    status_line(sheet, "A3:N3", table.first_note)
    sheet.shade(
        table.area(0, 5), f'=OR(LEFT($Q{first},6)="check:",ISNUMBER(FIND("refused: ",$Q{first})))', styles.FLAGGED
    )
    sheet.shade(table.area(0, 5), f'=LEFT($M{first},4)<>"fund"', styles.NOTE | {"italic": True})

    sheet.widths({"A": 22, "B": 10, "C": 8, "D": 12, "E": 9, "F": 6, "G": 14, "H": 9, "I": 22, "J": 8, "K": 10})
    sheet.widths({"L": 22, "M": 10, "N": 8, "O": 11, "P": 7.5, "Q": 50, "R:U": 11, "V": 120})
    sheet.raw.freeze_panes(_TITLES, 0)
    at_least = room if contents.is_to_be_replaced else len(entries)
    print_rows_in_use(table, (0,), last=5, status="A3", at_least=at_least, repeats_titles=contents.is_printed_whole)


def _weight_cell(typed: str) -> float | str | None:
    """A plain number or percentage becomes a number. Any other stays as it was typed, and so is read as it was."""
    value, kind = read_number(typed)
    return (Text(printable(typed)) or None) if kind & ~(POINT | PERCENT) else value
