"""What has been worked out from the last paste. Every view is given the same one, and hosts repeat calls."""

from collections.abc import Callable, Hashable
from functools import cached_property
from operator import is_
from typing import Any, TypeVar

from ...grid.day_zero import day_zero
from ..ranges import Rows

Result = TypeVar("Result")
_MOST_RESULTS = 16  # all the views of a workbook, with what they share


class Memory:
    def __init__(self, rows: Rows) -> None:
        self.rows, self.day_zero = rows, day_zero()
        self._results: dict[Hashable, Any] = {}  # the longest unused first

    @cached_property
    def _zeros_and_ones(self) -> list[tuple[int, int]]:
        rows = ((row, cells) for row, cells in enumerate(self.rows) if 0.0 in cells or 1.0 in cells)
        return [(row, column) for row, cells in rows for column, cell in enumerate(cells) if cell in (0.0, 1.0)]

    def is_of(self, rows: Rows) -> bool:
        """In Python FALSE equals 0, but it is a blank and 0 is a return. So those cells' types must agree too."""
        if self.day_zero != day_zero() or self.rows != rows:
            return False
        if all(map(is_, rows, self.rows)):
            return True
        return all(type(rows[row][column]) is type(self.rows[row][column]) for row, column in self._zeros_and_ones)

    def recall(self, key: Hashable, work_out: Callable[[], Result]) -> Result:
        result = self._results.pop(key) if key in self._results else work_out()
        self._results[key] = result
        if len(self._results) > _MOST_RESULTS:
            del self._results[next(iter(self._results))]
        return result


_last: list[Memory] = []


def memory_of(rows: Rows) -> Memory:
    rows = tuple(map(tuple, rows))
    if len(rows) < 2:  # Start's test of the add-in must not displace the paste
        return Memory(rows)
    if not (_last and _last[0].is_of(rows)):
        _last[:] = [Memory(rows)]
    return _last[0]


def forget() -> None:
    _last.clear()
