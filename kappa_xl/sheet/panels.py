"""Reads a range of several funds with the one reader. Units stay as they are, and a fault spoils one fund only."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..compare.calendars.joining import side_by_side
from ..compare.funds import Funds
from ..core.arguments import Floats, KappaError
from ..core.measures.undefined import Undefined
from ..grid.cells import Grid
from ..grid.columns.instructions import check_no_units, with_instructions
from ..grid.columns.names import with_labels
from ..grid.columns.roles import INDEX_NOTE, benchmark_place, judge_regions, with_verdicts
from ..grid.fund_list import FundList
from ..grid.numbers import unreadable
from ..grid.options import Options
from ..grid.region import Region
from ..grid.tables.layouts import find_regions
from ..grid.units.placeholders import find_placeholders
from ..grid.verdict import Role
from ..messages import NO_SETTINGS, Kind, Messages
from .errors import VALUE, CellError, Refusal, refuse, undefined_error
from .ranges import cell_fault, placeholder_fault

_OPTIONS = Options(any_row_labels=True)


class Panel(NamedTuple):
    funds: Funds  # all NaN for a fund that has a fault
    faults: dict[int, CellError]
    # For each column of the range but the dates, its fund or None. Where funds are not columns, each fund in turn.
    slots: list[int | None]
    passed_over: list[str]  # the columns of numbers that are no fund


def read_panel(
    grid: Grid, benchmark: "Floats | None", fund_list: FundList = (), messages: Messages | None = None
) -> Panel:
    """`messages` gets those about the fund list. The list's benchmark gives way to one that is given."""
    if grid.cells.size == 1 and isinstance(grid.cells[0, 0], CellError):
        raise Refusal(cell_fault(grid.cells[0, 0], 0, "panel"))
    try:
        with np.errstate(all="ignore"):
            judged = judged_regions(find_regions(grid, "", _OPTIONS, []), fund_list, messages)
            regions = [region.keeping(region.kept) for region in judged if region.kept]
            if not regions:
                raise KappaError("every fund is excluded, so none is left to read")
            tables, faults = zip(*map(read_region, regions), strict=True)
            funds = side_by_side(list(tables))
    except KappaError as error:
        raise table_refusal(grid, error) from None
    names = [name or f"Fund {place + 1}" for place, name in enumerate(funds.names)]
    by_fund = {place: fault for place, fault in enumerate(each for own in faults for each in own) if fault}
    reference = None if benchmark is None else beside(benchmark, grid, regions)
    kept = [column for region in regions for column in region.series]
    funds = with_verdicts(funds._replace(names=names, benchmark=reference), kept)
    if (place := benchmark_place(kept)) is not None:
        funds, by_fund = _with_listed_benchmark(funds, by_fund, place)
    columns = [column for region in judged for column in region.series]
    return Panel(
        funds,
        by_fund,
        _slots(judged),
        [column.name or column.address for column in columns if column.verdict.role is Role.IGNORE],
    )


def _with_listed_benchmark(
    funds: Funds, faults: dict[int, CellError], place: int
) -> tuple[Funds, dict[int, CellError]]:
    if funds.benchmark is not None:
        return funds._replace(unranked={**funds.unranked, place: INDEX_NOTE}), faults
    if place in faults:
        raise Refusal(faults[place])
    return funds.against(place), {fund - (fund > place): fault for fund, fault in faults.items()}


def judged_regions(regions: list[Region], fund_list: FundList = (), messages: Messages | None = None) -> list[Region]:
    options = replace(_OPTIONS, fund_list=fund_list, expects_whole_list=False)
    instructed = with_instructions(with_labels(regions), options, [] if messages is None else messages)
    check_no_units([column for region in instructed for column in region.series])
    return judge_regions(instructed, options)


def table_refusal(grid: Grid, error: KappaError) -> Refusal:
    if error.kind is not Kind.NO_RETURNS:
        return refuse(VALUE, f"{error} (counting from the range's first cell as A1)")
    spoiled = next((cell for cell in grid.cells[grid.textual] if isinstance(cell, CellError)), None)
    return Refusal(undefined_error(Undefined.NO_RETURNS) if spoiled is None else cell_fault(spoiled, 0, "panel"))


def read_region(region: Region) -> tuple[Funds, list[CellError | None]]:
    returns, kinds = region.values().copy(), region.kinds()
    faulty, placeholders = unreadable(kinds), find_placeholders(returns)
    faults: list[CellError | None] = [
        CellError(VALUE, NO_SETTINGS.words(each.fault)) if each.fault else None for each in region.series
    ]
    for fund in np.flatnonzero((faulty | placeholders).any(axis=0)).tolist():
        period = int((faulty if faulty[:, fund].any() else placeholders)[:, fund].argmax())
        row, column = region.cell(period, fund)
        cell, line = region.grid.cells[row, column], "column" if region.grid.flipped else "row"
        where = f"{line} {region.grid.top + row + 1} of the range"
        faults[fund] = (
            cell_fault(cell, kinds[period, fund], where) if faulty[period, fund] else placeholder_fault(cell, where)
        )
    returns[:, [fault is not None for fault in faults]] = np.nan
    return Funds(region.names, region.days, returns, f"the table at {region.series[0].address}"), faults


def _slots(regions: list[Region]) -> list[int | None]:
    series = [region.series[place] for region in regions for place in region.kept]
    if any(column.place is None for column in series):
        return list(range(len(series)))
    funds = {column.place: fund for fund, column in enumerate(series)}
    return [funds.get(place) for region in regions for place in region.places]


def beside(benchmark: Floats, grid: Grid, regions: list[Region]) -> Floats:
    """The benchmark's value for each period. It runs along the whole range, or leaves out the header."""
    region = regions[0]
    same_rows = all(
        np.array_equal(each.rows, region.rows) and np.array_equal(np.asarray(each.days), np.asarray(region.days))
        for each in regions
    )
    if not (region.wide and same_rows):
        raise refuse(VALUE, "a benchmark needs a panel with one row for each period, to stand beside")
    values, length = benchmark.ravel(), grid.cells.shape[region.grid.flipped]
    rows = region.rows[:, 0] + region.grid.top
    skipped = length - len(values)
    if 1 not in benchmark.shape or skipped not in (0, *region.header_ends):
        raise refuse(VALUE, "benchmark must be one column of the same length as the panel; a fixed rate is tau")
    if not skipped and not np.isnan(values[: max(region.header_ends, default=0)]).all():
        raise refuse(VALUE, "benchmark has a number beside the panel's header, so their periods do not line up")
    return values[rows - skipped]
