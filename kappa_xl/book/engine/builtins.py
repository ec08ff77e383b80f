"""The spreadsheet's own operators and functions, as far as the workbook uses them."""

import math
import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import cached_property, partial
from typing import Any

import numpy as np

from ...grid.cells import Objects
from ...grid.day_zero import day_zero
from ...sheet import CellError
from ...sheet.errors import DIV0, NA, NUM, VALUE, Refusal


class Block:
    """The values of a range or an array, with the look-ups that many cells share."""

    def __init__(self, cells: Objects) -> None:
        self.cells = cells

    @cached_property
    def numbers(self) -> list[float]:
        return sorted(cell for cell in self.cells.flat if isinstance(cell, float))

    @cached_property
    def error(self) -> CellError | None:
        return next((cell for cell in self.cells.flat if isinstance(cell, CellError)), None)


def number(value: Any) -> float:
    if isinstance(value, (CellError, str)):
        raise Refusal(value if isinstance(value, CellError) else CellError(VALUE))
    return float(value or 0)


def _text(value: Any) -> str:
    if isinstance(value, CellError):
        raise Refusal(value)
    return f"{value:.15g}" if isinstance(value, float) else value or ""


def _comparable(value: Any) -> tuple[bool, Any]:
    """Text sorts after numbers and ignores case."""
    return isinstance(value, str), value.casefold() if isinstance(value, str) else value


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def compared(left: Any, right: Any) -> bool:
        convert = _text if isinstance(left, str) or isinstance(right, str) else number
        sides = (convert(side) if side is None or isinstance(side, CellError) else side for side in (left, right))
        return compare(*map(_comparable, sides))

    return compared


def _numeric(function: Callable[..., float]) -> Callable[..., Any]:
    def computed(*values: Any) -> Any:
        try:
            return float(function(*map(number, values)))
        except ZeroDivisionError:
            return CellError(DIV0)
        except (ValueError, OverflowError):
            return CellError(NUM)

    return computed


def _extreme(choose: Callable[..., float], *blocks: Block) -> Any:
    ends = (number for block in blocks for number in (*block.numbers[:1], *block.numbers[-1:]))
    return next((block.error for block in blocks if block.error), choose(ends, default=0.0))


def _rank(value: Block, among: Block, ascending: Block | None = None) -> Any:
    wanted, numbers = number(value.cells.item()), among.numbers
    below, up_to = bisect_left(numbers, wanted), bisect_right(numbers, wanted)
    if below == up_to:
        return CellError(NA)
    return 1.0 + (below if ascending and ascending.cells.item() else len(numbers) - up_to)


_OPERATORS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "ABS": abs,
    "EXP": math.exp,
    "LN": math.log,
    "ROUND": lambda value, digits: round(value, int(digits)),
    "SIGN": np.sign,
    "NOW": lambda: (datetime.now() - datetime.combine(day_zero(), time())) / timedelta(1),
}
_COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}

# These take single values, and spread over arrays.
BY_CELL: dict[str, Callable[..., Any]] = {
    **{name: _numeric(function) for name, function in _OPERATORS.items()},
    **{name: _comparison(compare) for name, compare in _COMPARISONS.items()},
    "&": lambda left, right: _text(left) + _text(right),
    "AND": lambda *values: all(list(map(number, values))),
    "OR": lambda *values: any(list(map(number, values))),
    "ISERROR": lambda value: isinstance(value, CellError),
    "ISNUMBER": lambda value: isinstance(value, float),
    "ISTEXT": lambda value: isinstance(value, str),
    "IFERROR": lambda value, otherwise: otherwise if isinstance(value, CellError) else value,
    "LEN": lambda value: float(len(_text(value))),
    "TRIM": lambda value: " ".join(filter(None, _text(value).split(" "))),
    "NA": lambda: CellError(NA),
}

# These take whole ranges.
BY_BLOCK: dict[str, Callable[..., Any]] = {
    "COUNT": lambda block: float(len(block.numbers)),
    "MAX": partial(_extreme, max),
    "MIN": partial(_extreme, min),
    "RANK": _rank,
    "ROWS": lambda block: float(len(block.cells)),
    "SUMPRODUCT": lambda block: block.error or float(sum(block.numbers)),
    "TRANSPOSE": lambda block: block.cells.T,
}
