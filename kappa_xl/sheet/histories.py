"""Reads a range whose order in time matters. Dates or years beside the returns give that order."""

from typing import Any, NamedTuple

import numpy as np

from ..compare.funds import Funds
from ..core.arguments import Indices
from ..core.measures.undefined import Undefined, are_prices
from ..grid.block import is_year_by_month, total_edge
from ..grid.cells import Grid, Objects, as_objects, read_grid
from ..grid.dates import FIRST_YEAR, LAST_YEAR
from ..grid.options import Options
from ..grid.reader import with_roles
from ..grid.region import Region
from ..grid.tables.layouts import find_regions, is_dated
from ..messages import NO_SETTINGS
from .errors import VALUE, Refusal, refuse, undefined_error
from .pairing import Undated, aligned_benchmark, read_undated
from .panels import beside, read_region, reading_range
from .ranges import Rows, as_grid

_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
_WITH_YEARS = "a grid with its years"


class History(NamedTuple):
    funds: Funds
    shape: tuple[int, int]  # of the range
    # The cell of each period and fund; a row of -1 where it has none.
    rows: Indices
    columns: Indices
    is_dated: bool

    def in_place(self, results: Objects) -> list[list[Any]]:
        """Each result where its return stands in the range. The cells of dates stay empty."""
        cells, has_cell = np.full(self.shape, "", object), self.rows >= 0
        cells[self.rows[has_cell], self.columns[has_cell]] = results[has_cell]
        return cells.tolist()


def read_history(rows: Rows, benchmark: Undated | None = None, tau: float = 0.0) -> History:
    """Without dates, time runs down, unless the range is one row."""
    grid = as_grid(rows)
    history = dated_history(grid, benchmark, Options()) or _undated(rows, grid, benchmark)
    if np.isnan(history.funds.returns).all():
        raise Refusal(undefined_error(Undefined.NO_RETURNS))
    if any(are_prices(column, tau) for column in history.funds.returns.T):
        raise refuse(VALUE, Undefined.PRICES.value)
    return history


def read_one_fund(rows: Rows) -> Funds:
    return only_fund(read_history(rows), "returns")


def only_fund(history: History, name: str) -> Funds:
    returns = history.funds.returns
    columns = np.flatnonzero(~np.isnan(returns).all(axis=0))
    if len(columns) == 1:
        return Funds(["Fund"], history.funds.days, returns[:, columns], name, history.funds.benchmark)
    if history.is_dated:
        raise refuse(VALUE, f"{name} holds {len(columns)} funds beside its dates or years; select only one with them")
    raise refuse(VALUE, f"{name} is a block whose order in time is not known; select one fund, or {_WITH_YEARS}")


def _undated(rows: Rows, grid: Grid, benchmark: Undated | None) -> History:
    lines = (grid.numeric.any(axis=1).sum(), grid.numeric.any(axis=0).sum())
    if min(lines) > 1 and any(is_year_by_month(list(line)) for line in (grid.cells[0], grid.cells[:, 0])):
        raise refuse(VALUE, f"returns is a grid of years by months whose order is not known; select {_WITH_YEARS}")
    given = read_undated(rows, "returns")
    values = given.values
    runs_across = lines[0] == 1 < lines[1]
    returns = values.T if runs_across else values
    periods, funds = np.broadcast_arrays(np.arange(len(returns))[:, None], np.arange(returns.shape[1]))
    cell_rows, cell_columns = (funds, periods) if runs_across else (periods, funds)
    reference = None if benchmark is None else aligned_benchmark(benchmark, Undated(returns[:, :1], given.headings))
    names = [f"Fund {place + 1}" for place in range(returns.shape[1])]
    return History(Funds(names, None, returns, benchmark=reference), values.shape, cell_rows, cell_columns, False)


def dated_history(grid: Grid, benchmark: Undated | None, options: Options) -> History | None:
    if min(grid.cells.shape) < 2 or not grid.numeric.any():
        return None
    table = _with_months_named(grid)
    with reading_range(grid):
        if not is_dated(table):
            return None
        judged = with_roles(find_regions(table, "", options, []), options, [])
    regions = [each.keeping(each.kept) for each in judged if each.kept]
    if len(regions) > 1:
        raise refuse(VALUE, "returns has several columns of dates; select one of them with its returns")
    funds, faults = read_region(regions[0], NO_SETTINGS)
    for fault in filter(None, faults):
        raise Refusal(fault)
    rows, columns = _cells(regions[0])
    if benchmark is not None:
        funds = funds._replace(benchmark=beside(benchmark, table, regions))
    return History(funds, grid.cells.shape, rows, columns, True)


def _cells(region: Region) -> tuple[Indices, Indices]:
    rows, columns = np.broadcast_arrays(region.rows + region.grid.top, region.columns + region.grid.left)
    rows, columns = (columns, rows) if region.grid.flipped else (rows, columns)
    return np.where(region.rows < 0, -1, rows), columns


def _with_months_named(grid: Grid) -> Grid:
    """Years beside twelve unnamed columns, with or without their total, are a factsheet without its header."""
    years, rest = grid.values[:, 0], grid.values[:, 1:]
    are_years = ((years == np.rint(years)) & (years >= FIRST_YEAR) & (years <= LAST_YEAR)).all()
    has_total = rest.shape[1] == len(_MONTHS) + 1 and are_years and total_edge(rest) == "last column"
    if not (are_years and rest.shape[1] - has_total == len(_MONTHS)):
        return grid
    return read_grid(as_objects([["Year", *_MONTHS], *grid.cells.tolist()]))._replace(top=-1)
