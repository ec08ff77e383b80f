"""Evaluates each formula once, on demand. Worksheet functions go through `sheet.call`, as in a host."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...grid.cells import as_objects
from ...sheet import FUNCTIONS, CellError, call
from ...sheet.errors import NA, Refusal
from .builtins import BY_BLOCK, BY_CELL, Block, number
from .parser import Node, parse, parse_area


class Formula(NamedTuple):
    text: str
    span: tuple[int, int, int, int] | None = None  # the cells of an array formula, which all hold this
    known: float | str | None = None  # the result, where the engine has no means to find it
    spills: bool = False  # its cells are as many as its result needs, in a workbook for Excel 365


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int


class Calculator:
    def __init__(
        self,
        sheets: Mapping[str, Mapping[tuple[int, int], Any]],
        names: Mapping[str, str],
        data: Mapping[str, list[list[Any]]] = {},
    ) -> None:
        """`data` are plain values from A1 of a sheet, which can be referred to as a whole only."""
        self._sheets = sheets
        self._names = {name: Area(*parse_area(text, "")) for name, text in names.items()}
        self._results: dict[tuple[str, int, int], Any] = {}
        self._blocks = {
            Area(name, 0, 0, len(rows) - 1, len(rows[0]) - 1): Block(np.array(rows, object))
            for name, rows in data.items()
            if rows
        }

    def value(self, sheet: str, row: int, column: int) -> Any:
        """A float, text, a boolean, a `CellError`, or None for a blank."""
        cell = self._sheets[sheet].get((row, column))
        if not isinstance(cell, Formula):
            return cell
        if cell.known is not None:
            return cell.known if isinstance(cell.known, (str, bool)) else float(cell.known)
        top, left = cell.span[:2] if cell.span else (row, column)
        if (sheet, top, left) not in self._results:
            result = self._plain(self._evaluate(parse(cell.text, sheet)))
            if isinstance(result, np.ndarray) and not cell.span:
                raise TypeError(f"{cell.text} needs to be an array formula")
            self._results[sheet, top, left] = result
        result = self._results[sheet, top, left]
        if isinstance(result, np.ndarray):
            inside = row - top < result.shape[0] and column - left < result.shape[1]
            result = result[row - top, column - left] if inside else CellError(NA)
        return 0.0 if result is None else result

    def rows(self, formula: str, sheet: str) -> list[list[Any]]:
        """The whole result of a formula that stands in no cell."""
        return self._block(self._evaluate(parse(formula, sheet))).cells.tolist()

    def _evaluate(self, node: Node) -> Any:
        kind, *parts = node
        if kind == "value":
            return parts[0]
        if kind == "area":
            return Area(*parts)
        if kind == "name":
            return self._names[parts[0]]
        if kind == "array":
            return as_objects([[self._evaluate(item) for item in row] for row in parts[0]])
        try:
            return self._call(*parts)
        except Refusal as refusal:
            return refusal.error

    def _call(self, name: str, *nodes: Node) -> Any:
        if name == "IF":
            return self._evaluate(nodes[1 if number(self._plain(self._evaluate(nodes[0]))) else 2])
        arguments = [self._evaluate(node) for node in nodes]
        if name == "INDEX":
            source, row, column = map(self._plain, arguments)
            return source[int(row) - 1, int(column) - 1] if isinstance(source, np.ndarray) else source
        if name in FUNCTIONS:
            given = (
                self._block(each).cells.tolist() if isinstance(each, (Area, np.ndarray)) else each for each in arguments
            )
            result = call(name, *given)
            return as_objects(result) if isinstance(result, list) else result
        if name in BY_BLOCK:
            return BY_BLOCK[name](*map(self._block, arguments))
        values = [self._plain(each) for each in arguments]
        if any(isinstance(each, np.ndarray) for each in values):
            return np.frompyfunc(_guarded(BY_CELL[name]), len(values), 1)(*(self._block(each).cells for each in values))
        return BY_CELL[name](*values)

    def _plain(self, value: Any) -> Any:
        """One value, or an array of them."""
        if not isinstance(value, Area):
            return value
        single = (value.top, value.left) == (value.bottom, value.right)
        return self.value(value.sheet, value.top, value.left) if single else self._block(value).cells

    def _block(self, value: Any) -> Block:
        if not isinstance(value, Area):
            return Block(value if isinstance(value, np.ndarray) else np.array([[value]], object))
        if value not in self._blocks:
            columns = range(value.left, value.right + 1)
            rows = [
                [self.value(value.sheet, row, each) for each in columns] for row in range(value.top, value.bottom + 1)
            ]
            self._blocks[value] = Block(np.array(rows, object))
        return self._blocks[value]


def _guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    """In an array, an error stays in its own place."""

    def guarded(*values: Any) -> Any:
        try:
            return function(*values)
        except Refusal as refusal:
            return refusal.error

    return guarded
