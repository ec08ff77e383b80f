"""A rectangle of cells, with every number in it read once."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..core.arguments import Floats, Indices, Mask
from .numbers import MISSING, TEXT, read_number

Objects: TypeAlias = "np.ndarray[Any, Any]"

_CELLS_PER_CHUNK = 500_000


class Grid(NamedTuple):
    cells: Objects  # a blank is ""
    values: Floats
    kinds: "np.ndarray[Any, np.dtype[np.uint8]]"
    flipped: bool = False

    @property
    def numeric(self) -> Mask:
        return self.kinds < MISSING

    @property
    def textual(self) -> Mask:
        return self.kinds == TEXT

    def transposed(self) -> "Grid":
        return Grid(self.cells.T, self.values.T, self.kinds.T, not self.flipped)

    def text(self, row: int, column: int) -> str:
        """The cell as a name or a label, as its writer would have seen it."""
        cell = self.cells[row, column]
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()

    def address(self, row: int, column: int) -> str:
        """As a spreadsheet would name the cell, whichever way the grid is turned."""
        row, column = (column, row) if self.flipped else (row, column)
        return f"{column_letters(column)}{row + 1}"

    def header_above(self, row: int, column: int) -> str:
        """The nearest text above a cell."""
        above = np.flatnonzero(self.kinds[:row, column] == TEXT)
        return self.text(above[-1], column) if above.size else ""


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


class _Readings(dict[str, complex]):
    """Value and kind packed in one complex number, which numpy can collect without a tuple for each cell."""

    def __missing__(self, text: str) -> complex:
        reading = self[text] = complex(*read_number(text))
        return reading


def as_objects(rows: Sequence[Sequence[object]]) -> Objects:
    """The rows padded with blanks to one width."""
    width = max(map(len, rows), default=0)
    padded = (cell for row in rows for cell in (row if len(row) == width else [*row, *[""] * (width - len(row))]))
    cells = np.fromiter(("" if cell is None else cell for cell in padded), object, len(rows) * width)
    return cells.reshape(len(rows), width)


def read_grid(cells: Objects) -> Grid:
    flat = cells.ravel()
    values, kinds = np.empty(flat.shape), np.empty(flat.shape, np.uint8)
    known = _Readings()
    for start in range(0, len(flat), _CELLS_PER_CHUNK):
        part = slice(start, start + _CELLS_PER_CHUNK)
        readings = np.array(
            [
                known[cell]
                if type(cell) is str
                else cell
                if type(cell) is float and cell - cell == 0
                else complex(*read_number(cell))
                for cell in flat[part]
            ],
            complex,
        )
        values[part], kinds[part] = readings.real, readings.imag
        if len(known) > _CELLS_PER_CHUNK // 2:
            known.clear()
    return Grid(cells, values.reshape(cells.shape), kinds.reshape(cells.shape))


def distinct(cells: Objects) -> tuple[list[Any], Indices]:
    """The different cells of a row or column in order of appearance, and each cell's place among them."""
    places: dict[Any, int] = {}
    codes = np.fromiter((places.setdefault(cell, len(places)) for cell in cells), np.intp, len(cells))
    return list(places), codes
