"""The portable edition's Funds: a peer group for each fund, by name, and any doubt about it."""

from collections.abc import Mapping

from ...compare.funds import name_key
from ...files.saved_workbook import ENTRIES
from ...grid.fund_list import as_rows
from ...grid.list_titles import WHY
from ...grid.verdict import Instruction
from ...output.tables import printable
from .. import rules, styles
from ..canvas import Sheet, Text
from ..contents import Contents
from ..tabs.funds import TYPED

_TITLES, _ROOM = 5, 2000  # their row, and the rows that are read under it
_FIELDS = ("name", "group", WHY)


def build(sheet: Sheet, contents: Contents, checks: Mapping[str, str]) -> None:
    rows = _rows(contents, checks)
    first, last = _TITLES + 1, _TITLES + max(contents.fund_rows, len(rows) + 20)
    sheet.heading(
        "Funds",
        "Give each fund a peer group, and Ranking shows its rank and quartile in that group.",
        "Names are matched to those on Returns, in any order. Funds without a group are compared with each other.",
    )
    sheet.across(f"A{_TITLES}", _FIELDS, styles.HEADER | styles.LEFT)
    blanks = [[""] * len(_FIELDS)] * (last - _TITLES - len(rows))
    for row, cells in enumerate([*rows, *blanks], first):
        sheet.across(f"A{row}", [Text(cell) or None for cell in cells], [TYPED, TYPED, styles.NOTE])
    sheet.define(ENTRIES, f"A{_TITLES}:C{max(_TITLES + _ROOM, last)}")
    sheet.raw.data_validation(f"A{first}:A{last}", rules.suggested("=FundList"))
    sheet.widths({"A": 40, "B": 26, "C": 40})
    sheet.raw.freeze_panes(_TITLES, 0)
    sheet.raw.set_portrait()
    sheet.raw.repeat_rows(_TITLES - 1)


def entries_with(field: str, contents: Contents, checks: Mapping[str, str]) -> list[list[str]]:
    """The names that have this field, each with it, as the formulas tidy them."""
    pairs = ((row[0], row[_FIELDS.index(field)]) for row in _rows(contents, checks))
    return [[" ".join(name.split()), " ".join(text.split())] for name, text in pairs if text]


def _rows(contents: Contents, checks: Mapping[str, str]) -> list[list[str]]:
    """Every column of Returns, so that only the groups are left to type; then those of funds that are not there."""
    entries = {name_key(name): (name, Instruction()) for name in map(printable, contents.funds.names)}
    for name, instruction in contents.entries:
        if instruction.group:
            entries[name_key(printable(name))] = (
                printable(name),
                Instruction(group=instruction.group, is_sample=instruction.is_sample),
            )
    titles, *rows = as_rows(tuple(entries.values()))
    cells = ([row[titles.index(field)] for field in _FIELDS] for row in rows)
    return [[name, printable(group), printable(checks.get(name, why))] for name, group, why in cells]
