"""A table for the workbook, and how it fills an array formula of a fixed size."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...compare.funds import Funds
from ...core.arguments import Floats
from ...grid.day_zero import serials
from ...messages import Level, Message, Messages
from ..errors import VALUE, refuse

NO_VALUE = "n/a"
LONGEST_TEXT = 255  # in an array that an add-in gives Excel
SUMMARY_LENGTH, MORE_AT_THE_RIGHT = 250, "more at the right"
STATUS_CELLS = 4  # of a view's notes, which a long status line joins
_LONGEST_WORD = 25


class Column(NamedTuple):
    title: str
    cells: Sequence[Any]
    charted: bool = False  # spare rows repeat the last point, since a chart would draw empty text as 0


class View(NamedTuple):
    columns: list[Column]
    notes: list[str]


def figures(values: "Floats | Iterable[float | str]", otherwise: str = NO_VALUE) -> list[float | str]:
    return [each if isinstance(each, str) else float(each) if math.isfinite(each) else otherwise for each in values]


def warnings_first(messages: Iterable[Message]) -> Messages:
    """A line that is cut short keeps its start."""
    return sorted(messages, key=lambda message: message.level < Level.WARNING)


def fitted(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else f"{text[: LONGEST_TEXT - 2]} …"


def summary_of(notes: Iterable[str], more: str = MORE_AT_THE_RIGHT, length: int = SUMMARY_LENGTH) -> str:
    """As much of them as a status line holds."""
    text = " ".join(" ".join(notes).split())
    return text if len(text) <= length else textwrap.shorten(text, length, placeholder=f" … ({more})")


def long_status(notes: Sequence[str], more: str = MORE_AT_THE_RIGHT) -> list[str]:
    """For a status line that joins the first `STATUS_CELLS` notes, since one cell holds too little. All then follow."""
    room = STATUS_CELLS * (SUMMARY_LENGTH - _LONGEST_WORD)
    cells = textwrap.wrap(summary_of(notes, more, room), SUMMARY_LENGTH, break_on_hyphens=False)[:STATUS_CELLS]
    return [*cells, *[""] * (STATUS_CELLS - len(cells)), *notes]


def serial_dates(funds: Funds) -> Floats:
    """As a spreadsheet counts days; without dates, 1, 2, 3."""
    return np.arange(1.0, len(funds.returns) + 1) if funds.days is None else serials(funds.days)


def growth_curve(dates: Floats, returns: Floats) -> tuple[list[float], list[float]]:
    """The dates and the value of 1, from one period before the first return."""
    step = float(np.median(np.diff(dates))) if len(dates) > 1 else 1.0
    return [float(dates[0]) - step, *dates.tolist()], [1.0, *np.cumprod(1 + returns).tolist()]


def _lines(note: str) -> list[str]:
    """A cell for each. A status line shows only the first, so a line says if the note goes on."""
    lines = textwrap.wrap(note, LONGEST_TEXT if len(note) <= LONGEST_TEXT else LONGEST_TEXT - 2)
    return [*(f"{line} …" for line in lines[:-1]), *lines[-1:]] or [""]


def as_cells(view: View, size: tuple[int, int] | None) -> list[list[Any]]:
    """A row of titles, then the columns, with the notes in the last. `size` counts the titles and the notes."""
    notes = [line for note in view.notes for line in _lines(note)]
    height, width = size or (1 + max(len(notes), *(len(each.cells) for each in view.columns), 1), len(view.columns) + 1)
    if len(view.columns) >= width:
        raise refuse(VALUE, f"the view has {len(view.columns) + 1} columns, but its size allows {width}")
    columns = [*view.columns, *[Column("", [])] * (width - len(view.columns) - 1), Column("About the data", notes)]
    padded = (
        [each.title, *each.cells, *[each.cells[-1] if each.charted and each.cells else ""] * (height - len(each.cells))]
        for each in columns
    )
    return [list(row) for row in zip(*(column[:height] for column in padded), strict=True)]
