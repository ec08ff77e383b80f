"""The sheet on which the analyst pastes the values of the review that was handed round."""

from typing import Any

from xlsxwriter.utility import xl_range

from ...output.tables import printable
from ..canvas import Sheet, Text
from ..contents import Contents

_HINT = (
    "Before you paste a new delivery, copy the whole Review sheet and paste its values here, with Paste Special. "
    "The new month's changes are then against it."
)


def cells_of(contents: Contents) -> list[list[Any]]:
    """As a host passes them, with None for a blank. There are two rows and two columns at least."""
    rows = [[_cell(cell) for cell in row] for row in contents.published]
    filled = [(top, left) for top, row in enumerate(rows) for left, cell in enumerate(row) if cell is not None]
    height, width = (max([2, *(place[side] + 1 for place in filled)]) for side in (0, 1))
    return [[*row, *[None] * width][:width] for row in [*rows, [], []][:height]]


def _cell(cell: object) -> object:
    if cell is None or cell == "":
        return None
    return float(cell) if isinstance(cell, (int, float)) else Text(printable(str(cell)))


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.data = cells_of(contents)
    sheet.define("PublishedTable", xl_range(0, 0, len(sheet.data) - 1, len(sheet.data[0]) - 1))
    sheet.raw.data_validation("A1", {"validate": "any", "input_title": "Paste values here", "input_message": _HINT})
    sheet.raw.hide_gridlines(0)
    sheet.widths({"A": 29})
