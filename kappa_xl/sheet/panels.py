"""Reads a range of several funds with the one reader. Units stay as they are, and a fault spoils one fund only."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..compare.calendars.joining import side_by_side
from ..compare.funds import Funds, name_key
from ..core.arguments import Floats, KappaError
from ..core.measures.undefined import Undefined
from ..grid.cells import Grid
from ..grid.columns.shapes import present
from ..grid.fund_list import read_fund_list
from ..grid.intruders import find_intruder
from ..grid.numbers import unreadable
from ..grid.region import Region
from ..grid.tables.layouts import find_regions
from ..grid.units.placeholders import find_placeholders
from ..grid.verdict import Role
from ..messages import Door, Kind, Messages, Remedy, listed, warning
from ..request.panel import GivenPanel, PreparedPanel, prepare_panel
from ..request.request import Request
from .errors import VALUE, BadInput, CellError, Refusal, refuse, undefined_error
from .pairing import Undated, out_of_step
from .ranges import Rows, cell_fault, intruder_fault, placeholder_fault
from .references import about_values_left_over, with_references


class RangePanel(NamedTuple):
    panel: PreparedPanel
    faults: dict[int, CellError]  # by fund, whose returns are then all NaN
    regions: list[Region]

    def column_numbers(self) -> list[int | None]:
        """For each column of the range but the dates, which of the panel's it is, or None if it is empty.
        Where the funds are not columns, each of them in turn."""
        columns = self.panel.columns
        if any(column.place is None for column in columns):
            return list(range(len(columns)))
        numbers = {column.place: number for number, column in enumerate(columns)}
        return [numbers.get(place) for region in self.regions for place in region.places]


def read_panel(grid: Grid, request: Request) -> RangePanel:
    """The request's benchmark and index may each be a column's name or a range."""
    if grid.cells.size == 1 and isinstance(grid.cells[0, 0], CellError):
        raise Refusal(cell_fault(grid.cells[0, 0], 0, "panel"))
    fund_list = read_fund_list(request["fund_list"]) if filled_cells(request["fund_list"], "fund_list") else ()
    given = {**request.given, "fund_list": fund_list}
    ranges = {role: given.pop(role) for role in (Role.BENCHMARK, Role.INDEX) if not isinstance(given[role], str | None)}
    with reading_range(grid):
        options = replace(request, given=given).options
        regions = find_regions(grid, "", replace(options, any_row_labels=True), request.messages)
    if isinstance(ranges.get(Role.INDEX), Undated) and (
        name := _column_equal_to(beside(ranges[Role.INDEX], grid, regions, Role.INDEX), regions)
    ):
        given[Role.INDEX] = name
        del ranges[Role.INDEX]
    request = replace(request, given=given)
    faults: list[CellError | None] = []  # for each column that is kept

    def numbers_of(judged: list[Region]) -> Funds:
        regions = [region.keeping(region.kept) for region in judged if region.kept]
        tables, own_faults = zip(*(read_region(region, request.door) for region in regions), strict=True)
        faults.extend(fault for own in own_faults for fault in own)
        apart = dict(ranges)
        for role, series in ranges.items():
            if isinstance(series, Undated):
                apart[role] = beside(series, grid, regions, role)
                left_over = len(present(series.values)) - len(present(apart[role]))
                request.messages.extend(about_values_left_over(left_over, role))
        return with_references(_with_names(side_by_side(list(tables))), apart)

    try:
        with np.errstate(all="ignore"):
            panel = prepare_panel(GivenPanel(regions, numbers_of, tuple(ranges)), request)
    except KappaError as error:
        raise error if error.kind is Kind.FREQUENCY else BadInput.of(error.messages) from None
    request.messages.extend(_about_namesakes(panel.funds))
    return RangePanel(panel, _by_fund(faults, panel), regions)


def read_without_notes(grid: Grid, request: Request, *errors: Kind) -> RangePanel:
    """For a result that has no room for a warning. A benchmark that is listed but not there is an error, like these."""
    given = read_panel(grid, request)
    for message in request.messages:
        if message.kind in (Kind.LOST_ROLE, *errors):
            raise BadInput.of([message])
    return given


def filled_cells(rows: Rows | None, name: str) -> list[Any]:
    cells = [cell for row in rows or () for cell in row if cell is not None and cell != ""]
    for cell in cells:
        if isinstance(cell, CellError):
            raise Refusal(cell_fault(cell, 0, name))
    return cells


def _column_equal_to(series: Floats, regions: list[Region]) -> str:
    """The name or the letter of such a column, or "" if there is none."""
    for region in regions:
        if (place := Funds(region.names, region.days, region.values()).place_of_equal(series)) is not None:
            return region.series[place].name or region.series[place].letter
    return ""


def _with_names(funds: Funds) -> Funds:
    return funds._replace(names=[name or f"Fund {place + 1}" for place, name in enumerate(funds.names)])


def _about_namesakes(funds: Funds) -> Messages:
    counts = Counter(map(name_key, funds.names))
    twice = [name for name in funds.names if counts[name_key(name)] > 1]
    words = f"several columns have the name {listed(twice, 3)}"
    return [warning(Kind.NAMESAKES, words, Remedy("rename or delete all but one"), funds=twice)] if twice else []


def _by_fund(faults: list[CellError | None], panel: PreparedPanel) -> dict[int, CellError]:
    """A fault in the benchmark spoils every fund."""
    pairs = zip(panel.columns, panel.places, strict=True)
    places = [place for column, place in pairs if column.verdict.role is not Role.IGNORE]
    by_place = dict(zip(places, faults, strict=True))
    if of_benchmark := by_place.get(None):
        raise Refusal(of_benchmark)
    return {place: fault for place, fault in by_place.items() if fault and place is not None}


@contextmanager
def reading_range(grid: Grid) -> Iterator[None]:
    """Gives the reader's refusal as a cell would have it."""
    try:
        with np.errstate(all="ignore"):
            yield
    except KappaError as error:
        if error.kind is not Kind.NO_RETURNS:
            *others, last = error.messages
            counted = last._replace(text=f"{last.text} (counting from the range's first cell as A1)")
            raise BadInput.of([*others, counted]) from None
        spoiled = next((cell for cell in grid.cells[grid.textual] if isinstance(cell, CellError)), None)
        raise Refusal(
            undefined_error(Undefined.NO_RETURNS) if spoiled is None else cell_fault(spoiled, 0, "panel")
        ) from None


def read_region(region: Region, door: Door) -> tuple[Funds, list[CellError | None]]:
    returns, kinds = region.values().copy(), region.kinds()
    faulty, placeholders = unreadable(kinds), find_placeholders(returns)
    faults: list[CellError | None] = [
        CellError(VALUE, door.words(each.fault)) if each.fault else None for each in region.series
    ]
    for fund in np.flatnonzero((faulty | placeholders).any(axis=0)).tolist():
        period = int((faulty if faulty[:, fund].any() else placeholders)[:, fund].argmax())
        cell, where = _cell_at(region, period, fund)
        faults[fund] = (
            cell_fault(cell, kinds[period, fund], where) if faulty[period, fund] else placeholder_fault(cell, where)
        )
    for fund, history in enumerate(returns.T if region.days is None else ()):  # a total would have no date
        if not faults[fund] and (intruder := find_intruder(history)) and intruder.is_certain:
            where = _cell_at(region, intruder.place, fund)[1]
            faults[fund] = intruder_fault(f"{history[intruder.place]:.10g} in {where}", intruder)
    returns[:, [fault is not None for fault in faults]] = np.nan
    return Funds(region.names, region.days, returns, f"the table at {region.series[0].address}"), faults


def _cell_at(region: Region, period: int, fund: int) -> tuple[Any, str]:
    """What it holds, and where it stands."""
    row, column = region.cell(period, fund)
    line = "column" if region.grid.flipped else "row"
    return region.grid.cells[row, column], f"{line} {region.grid.top + row + 1} of the range"


def beside(series: Undated, grid: Grid, regions: list[Region], role: Role = Role.BENCHMARK) -> Floats:
    """A benchmark's or an index's value for each period. It runs along the whole range, or leaves out the header."""
    region = regions[0]
    same_rows = all(
        np.array_equal(each.rows, region.rows) and np.array_equal(np.asarray(each.days), np.asarray(region.days))
        for each in regions
    )
    if not (region.wide and same_rows and region.rows.shape[1] == 1):
        raise refuse(VALUE, f"a range as {role} needs returns with one row for each period, to stand beside")
    values, length = series.values.ravel(), grid.cells.shape[region.grid.flipped]
    rows = region.rows[:, 0] + region.grid.top
    skipped = length - len(values)
    if 1 not in series.values.shape or skipped not in (0, *region.header_ends):
        or_a_rate = "; a fixed rate is tau" if role is Role.BENCHMARK else ""
        raise refuse(VALUE, f"{role} must be one column of the same length as the range of returns{or_a_rate}")
    header = max(region.header_ends, default=0)
    if series.headings and skipped + series.headings > header:
        raise out_of_step(role)
    if not skipped and not np.isnan(values[:header]).all():
        raise refuse(VALUE, f"{role} has a number beside the header of the returns, so their periods do not line up")
    return values[rows - skipped]
