"""The numbers that a layout found, still tied to the cells they came from."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..compare.calendars.frequency import Days
from ..core.arguments import Floats, Indices, Mask
from ..messages import Message
from .cells import Grid, Kinds
from .numbers import MISSING
from .verdict import NO_INSTRUCTION, Instruction, Role, Verdict


class Column(NamedTuple):
    """One series of a table, which may turn out to be a fund."""

    name: str  # "" if the table gives none
    address: str = ""  # of its heading
    owner: str = ""  # where the heading has two parts: the ticker,
    field: str = ""  # and which of its figures this is
    place: int | None = None  # in the source, if it is a column there
    fault: Message | None = None  # why it cannot be read, which matters only if it is kept
    is_choice: bool = False  # the fault is only that it could be this column or another
    group: str = ""  # its peer group, where the data give one
    letter: str = ""  # or its row's number, where funds are in rows
    aside: str = ""  # what it is, where the layout shows it to be no part of the table
    heading: str = ""  # its name before it was judged
    label: str = ""  # what messages and the fund list call it. No other column has the same
    instruction: Instruction = NO_INSTRUCTION
    earlier: Verdict | None = None  # from when its file was read, if it has since been a DataFrame
    is_converted: bool = False  # that reading made decimal returns of it, so a list's units no longer apply
    verdict: Verdict = Verdict()
    is_named_value: bool = False  # by the setting `values`
    taken_from: str = ""  # its heading, once it is named after its security

    @property
    def peer_group(self) -> str:
        return self.instruction.group or self.group

    @property
    def lettered_name(self) -> str:
        return f"{self.heading} ({self.letter or self.address})".lstrip()


class RestatedCell(NamedTuple):
    name: str
    day: np.datetime64
    old: tuple[int, int]  # the row and the column in the region's grid
    new: tuple[int, int]
    known_by: np.datetime64  # the region's last date, once the new value was joined to it


class Region(NamedTuple):
    grid: Grid
    series: list[Column]
    days: "Days | None"  # oldest first; None where the table has no dates
    # The cell of each period and series. The two broadcast, and a row of -1 means that there is no cell.
    rows: Indices
    columns: Indices
    source: str = ""  # the name for a lone fund that has none
    origin: str = ""  # what messages start with, where there are several files
    wide: bool = False  # any series may be something other than a fund
    prices: bool = False  # known to hold prices, though the options do not say so
    places: tuple[int, ...] = ()  # all the source's columns beside the dates, empty ones too
    header_ends: tuple[int, ...] = ()  # how many of the source's rows reach to the names, and to any text under them
    restated: tuple[RestatedCell, ...] = ()

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.series]

    @property
    def kept(self) -> list[int]:
        """The places of the series that neither the user nor a guess has left out."""
        return [
            place
            for place, each in enumerate(self.series)
            if Role.IGNORE not in (each.instruction.role, each.verdict.role)
        ]

    def values(self) -> Floats:
        """Read-only, since it may be a part of the grid itself."""
        return _read_only(self._of_cells(self.grid.values, np.nan))

    def kinds(self) -> Kinds:
        return _read_only(self._of_cells(self.grid.kinds, np.uint8(MISSING)))

    def _of_cells(self, of_grid: Any, without_cell: Any) -> Any:
        is_a_block = self.rows.shape[1] == len(self.columns) == 1 and self.rows.min(initial=0) >= 0
        # Only by rows, since sums in another order would differ in the last digit.
        if is_a_block and of_grid.strides[0] > of_grid.strides[1] and (columns := _as_slice(self.columns[0])):
            return of_grid[_as_slice(self.rows[:, 0]) or self.rows[:, 0], columns]
        cells = of_grid[self.rows, self.columns]
        return cells if is_a_block else np.where(self.rows < 0, without_cell, cells)

    def keeping(self, chosen: Sequence[int]) -> "Region":
        """Only these series, on the periods in which one of them has a cell."""
        if list(chosen) == list(range(len(self.series))):
            return self
        rows, columns = (each[:, chosen] if each.shape[1] > 1 else each for each in (self.rows, self.columns))
        region = self._replace(series=[self.series[place] for place in chosen], rows=rows, columns=columns)
        return region.during(np.asarray((rows >= 0).any(axis=1)))

    def during(self, periods: Mask) -> "Region":
        if periods.all():
            return self
        rows, columns = (each[periods] if len(each) == len(periods) else each for each in (self.rows, self.columns))
        return self._replace(days=None if self.days is None else self.days[periods], rows=rows, columns=columns)

    def cell(self, period: int, fund: int) -> tuple[int, int]:
        rows, columns = np.broadcast_arrays(self.rows, self.columns)
        return int(rows[period, fund]), int(columns[period, fund])

    def when(self, period: int) -> str:
        return f"period {period + 1}" if self.days is None else str(self.days[period])

    def quote(self, cells: Mask) -> str:
        """The first of these cells with its fund, date and address, and how many more there are."""
        period, fund = divmod(int(cells.argmax()), cells.shape[1])
        cell, more = self.cell(period, fund), int(cells.sum()) - 1
        where = f"{self.series[fund].name}, {self.when(period)}, cell {self.grid.address(*cell)}"
        return f'"{self.grid.text(*cell)[:60]}" ({where})' + (f", like {more:,} more," if more else "")


def _read_only(cells: Any) -> Any:
    cells.flags.writeable = False
    return cells


def _as_slice(places: Indices) -> slice | None:
    """If they run in steps of one. numpy then makes no copy."""
    return slice(places[0], places[-1] + 1) if len(places) > 1 and (np.diff(places) == 1).all() else None


def split_names(entries: Iterable[str], is_name: Callable[[str], object], most_pieces: int) -> list[str]:
    """Entries are split at commas, but the longest run of pieces that is a name comes first."""
    names = []
    for entry in entries:
        pieces = entry.split(",")
        while pieces:
            runs = range(min(len(pieces), most_pieces), 0, -1)
            length = next((each for each in runs if is_name(",".join(pieces[:each]))), 1)
            name, pieces = ",".join(pieces[:length]), pieces[length:]
            if name.strip() or not entry.strip(", "):
                names.append(name.strip())
    return names
