"""Lays one table of cells over another of the same periods and funds."""

from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, Indices, Mask
from ..cells import Grid
from ..numbers import MISSING
from ..region import Region
from ..units.placeholders import find_placeholders

_SAME = 1e-12  # in proportion, since one delivery may write 1.41% where the other has 0.0141


class Cells(NamedTuple):
    """Where the cell of each period and fund stands in a grid. A row of -1 means that there is none."""

    grid: Grid
    rows: Indices
    columns: Indices

    @classmethod
    def of(cls, region: Region) -> "Cells":
        rows, columns = np.broadcast_arrays(region.rows, region.columns)
        return cls(region.grid, rows.copy(), columns.copy())

    def of_fund(self, place: int) -> "Cells":
        return Cells(self.grid, self.rows[:, [place]], self.columns[:, [place]])

    def at(self, periods: Indices, funds: Indices) -> "Cells":
        return Cells(self.grid, self.rows[np.ix_(periods, funds)], self.columns[np.ix_(periods, funds)])

    @property
    def numbers(self) -> Floats:
        """NaN where there is none, and for a vendor's code for a missing one."""
        values = np.where(self.rows < 0, np.nan, self.grid.values[self.rows, self.columns])
        return np.where(find_placeholders(values), np.nan, values)

    @property
    def says_something(self) -> Mask:
        """A number, or text that will be refused in its place."""
        is_filled = (self.rows >= 0) & (self.grid.kinds[self.rows, self.columns] != MISSING)
        is_text = np.isnan(self.grid.values[self.rows, self.columns])
        return np.asarray(is_filled & (is_text | ~np.isnan(self.numbers)))


def overlaid(earlier: Cells, later: Cells) -> Cells:
    """The later cell counts, but a blank takes nothing away."""
    counts = later.says_something | (earlier.rows < 0)
    rows, columns = np.where(counts, later.rows, earlier.rows), np.where(counts, later.columns, earlier.columns)
    return Cells(earlier.grid, rows, columns)


def differing(earlier: Cells, later: Cells) -> Mask:
    """Where both have a number, and not the same."""
    old, new = earlier.numbers, later.numbers
    return np.asarray(np.abs(new - old) > _SAME * np.abs(old))
