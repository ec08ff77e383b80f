"""The returns that a layout found, still tied to the cells they came from."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Indices, KappaError
from ..grid.cells import Grid
from ..grid.timeline import Days


class Body(NamedTuple):
    grid: Grid
    names: list[str]
    days: "Days | None"  # oldest first; None where the file has no dates
    # The cell of each period and fund. The two broadcast, and a row of -1 means that there is no cell.
    rows: Indices
    columns: Indices

    def cell(self, period: int, fund: int) -> tuple[int, int]:
        rows, columns = np.broadcast_arrays(self.rows, self.columns)
        return int(rows[period, fund]), int(columns[period, fund])

    def describe(self, period: int, fund: int) -> str:
        """The cell's text with its fund, date and address."""
        cell = self.cell(period, fund)
        when = f"period {period + 1}" if self.days is None else self.days[period]
        return f'"{self.grid.text(*cell)[:60]}" ({self.names[fund]}, {when}, cell {self.grid.address(*cell)})'


def check_names(names: list[str], addresses: list[str]) -> None:
    seen: dict[str, str] = {}
    for name, address in zip(names, addresses, strict=True):
        if not name:
            raise KappaError(f"there are returns without a fund name at {address}; add the name or delete them")
        if (first := seen.setdefault(name_key(name), address)) != address:
            raise KappaError(f'the fund name "{name}" appears twice ({first} and {address}); rename or remove one')


def name_key(name: str) -> str:
    """Names that differ only in case or spacing are one name."""
    return " ".join(name.casefold().split())
