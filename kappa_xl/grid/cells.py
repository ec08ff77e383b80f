"""A rectangle of cells, with every number in it read once."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..core.arguments import Floats, Indices, Mask
from .numbers import MISSING, TEXT, is_wording, read_number
from .packed import PackedCells

Objects: TypeAlias = "np.ndarray[Any, Any]"
Kinds: TypeAlias = "np.ndarray[Any, np.dtype[np.uint8]]"

_CELLS_PER_CHUNK = 500_000


class Grid(NamedTuple):
    cells: Any  # an array of objects, or `PackedCells`. A blank is ""
    values: Floats
    kinds: Kinds
    flipped: bool = False
    # Where a part starts in the grid that it was cut from.
    top: int = 0
    left: int = 0
    # For columns whose reader already knows which cells are equal: a small whole number for each cell.
    codes: Mapping[int, Indices] = {}

    @property
    def numeric(self) -> Mask:
        return self.kinds < MISSING

    @property
    def textual(self) -> Mask:
        return self.kinds == TEXT

    @property
    def filled(self) -> Mask:
        """With anything, if only a dash."""
        return self.cells.filled() if isinstance(self.cells, PackedCells) else self.cells != ""

    def with_texts(self, row: int, texts: dict[int, str]) -> "Grid":
        """A copy, with these in their columns of the row."""
        new, columns = read_grid(as_objects([list(texts.values())])), list(texts)
        values, kinds = self.values.copy(), self.kinds.copy()
        values[row, columns], kinds[row, columns] = new.values[0], new.kinds[0]
        if isinstance(self.cells, PackedCells):
            cells = self.cells.with_texts(row, texts)
        else:
            cells = self.cells.copy()
            cells[row, columns] = new.cells[0]
        return self._replace(cells=cells, values=values, kinds=kinds, codes={})

    def headings(self) -> Mask:
        """Text that comes before all numbers: in the rows above them, or in the columns to their left."""
        numeric, found = self.numeric, np.zeros(self.cells.shape, bool)
        if not numeric.any():
            found[:] = True
        else:
            found[: numeric.any(axis=1).argmax()] = found[:, : numeric.any(axis=0).argmax()] = True
        found &= self.textual
        found[found] = [is_wording(cell) for cell in self.cells[found]]
        return found

    def transposed(self) -> "Grid":
        return Grid(self.cells.T, self.values.T, self.kinds.T, not self.flipped, self.left, self.top)

    def part(self, rows: range | None = None, columns: range | None = None) -> "Grid":
        rows = range(len(self.cells)) if rows is None else rows
        columns = range(self.cells.shape[1]) if columns is None else columns
        area = np.s_[rows.start : rows.stop, columns.start : columns.stop]
        codes = {column - columns.start: each[area[0]] for column, each in self.codes.items() if column in columns}
        corner = self.top + rows.start, self.left + columns.start
        return Grid(self.cells[area], self.values[area], self.kinds[area], self.flipped, *corner, codes)

    def distinct(self, column: int, rows: "Indices | slice" = slice(None)) -> tuple[list[Any], Indices]:
        """`distinct` of a column."""
        if column not in self.codes:
            return distinct(self.cells[rows, column])
        cells, codes = self.cells[:, column], self.codes[column][rows]
        firsts = np.sort(first_places(codes))
        renumbered = np.zeros(int(codes.max(initial=0)) + 1, np.intp)
        renumbered[codes[firsts]] = np.arange(len(firsts))
        return list(cells[rows][firsts] if isinstance(rows, slice) else cells[rows[firsts]]), renumbered[codes]

    def text(self, row: int, column: int) -> str:
        """The cell as a name or a label, as its writer would have seen it."""
        return _as_text(self.cells[row, column])

    def texts(self, row: int, columns: "Sequence[int] | Indices") -> list[str]:
        return list(map(_as_text, self.cells[row, columns]))

    def address(self, row: int, column: int) -> str:
        """As a spreadsheet would name the cell, whichever way the grid is turned."""
        row, column = row + self.top, column + self.left
        row, column = (column, row) if self.flipped else (row, column)
        return f"{column_letters(column)}{row + 1}"

    def letter(self, column: int) -> str:
        """What a spreadsheet calls the column, which is a row's number if the grid is turned."""
        return str(column + self.left + 1) if self.flipped else column_letters(column + self.left)

    def header_above(self, row: int, column: int) -> str:
        """The nearest text above a cell."""
        above = np.flatnonzero(self.kinds[:row, column] == TEXT)
        return self.text(above[-1], column) if above.size else ""


def _as_text(cell: object) -> str:
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()


@cache
def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


class Readings(dict[str, complex]):
    """Each text's value and kind, packed in one complex number, which numpy can collect without a tuple for each."""

    def __missing__(self, text: str) -> complex:
        reading = self[text] = complex(*read_number(text))
        return reading

    def of_texts(self, texts: list[str]) -> tuple[Floats, Floats]:
        return self._unpacked(map(self.__getitem__, texts))

    def of_cells(self, cells: list[Any]) -> tuple[Floats, Floats]:
        """Only texts are remembered, since True, 1 and 1.0 would be one key."""
        return self._unpacked(
            [
                self[cell]
                if type(cell) is str
                else cell
                if type(cell) is float and cell - cell == 0
                else complex(*read_number(cell))
                for cell in cells
            ]
        )

    def _unpacked(self, readings: Iterable[complex]) -> tuple[Floats, Floats]:
        packed = np.fromiter(readings, complex)
        if len(self) > _CELLS_PER_CHUNK // 2:
            self.clear()
        return packed.real, packed.imag


def as_objects(rows: Sequence[Sequence[object]], without_none: bool = False) -> Objects:
    """The rows padded with blanks to one width. `without_none` promises that no cell is None, which saves time."""
    width = max(map(len, rows), default=0)
    padded = chain.from_iterable(row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows)
    cells = padded if without_none else ("" if cell is None else cell for cell in padded)
    return np.fromiter(cells, object, len(rows) * width).reshape(len(rows), width)


def read_grid(cells: Objects) -> Grid:
    flat = cells.ravel()
    values, kinds, known = np.empty(flat.shape), np.empty(flat.shape, np.uint8), Readings()
    for start in range(0, len(flat), _CELLS_PER_CHUNK):
        part = slice(start, start + _CELLS_PER_CHUNK)
        values[part], kinds[part] = known.of_cells(flat[part].tolist())
    return Grid(cells, values.reshape(cells.shape), kinds.reshape(cells.shape))


def first_places(codes: Indices) -> Indices:
    """Where each code first stands, in the order of the codes."""
    firsts = np.full(int(codes.max(initial=0)) + 1, len(codes))
    np.minimum.at(firsts, codes, np.arange(len(codes)))
    return firsts[firsts < len(codes)]


def distinct(cells: Objects) -> tuple[list[Any], Indices]:
    """The different cells of a row or column in order of appearance, and each cell's place among them."""
    places: dict[Any, int] = {}
    codes = np.fromiter((places.setdefault(cell, len(places)) for cell in cells), np.intp, len(cells))
    return list(places), codes
