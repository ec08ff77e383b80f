"""Decides how a grid is laid out, and finds its regions."""

import numpy as np

from ...core.arguments import KappaError
from ...messages import Kind, Messages, notice
from ..cells import Grid
from ..options import Options
from ..periods.timeline import Timeline, find_timeline
from ..region import Region
from .database import dates_across, heads_returns, periods_only, without_repeated_funds
from .dated_titles import with_bare_dates
from .deliveries import history_with_deliveries
from .factsheet import read_factsheet
from .long import read_long
from .outline import find_outline
from .peer_groups import with_groups
from .screener import refuse_screener
from .undated import orient_undated
from .wide import no_returns, read_wide, side_by_side


def find_regions(grid: Grid, source: str, options: Options, messages: Messages) -> list[Region]:
    """One region, or one for each column of dates. `source` is the name for a lone fund that the grid does not name."""
    if not grid.numeric.any():
        raise no_returns()
    regions = history_with_deliveries(grid, _regions_of_table, options, messages)
    return [region._replace(source=source) for region in regions]


def _regions_of_table(grid: Grid, known_line: Timeline | None, options: Options, messages: Messages) -> list[Region]:
    if known_line is not None:
        regions = [_region(grid, known_line, options, messages)]
    elif region := read_factsheet(grid, messages) or read_factsheet(grid.transposed(), messages):
        regions = [region]
    else:
        turned, line = _oriented(grid)
        if (line is None or not (line.regular or line.named) or line.counted) and (dated := with_bare_dates(grid)):
            turned, line = _oriented(dated)
        grid = turned
        refuse_screener(grid, line)
        if line is not None and (parts := side_by_side(grid, line)):
            regions = [_region(part, find_timeline(part), options, messages, titled=True) for part in parts]
        else:
            regions = [_region(grid, line, options, messages)]
    if options.group is not None:
        try:
            regions = with_groups(regions, grid, options.group, messages)
        except KappaError:
            if not options.group_may_be_missing:
                raise
            messages.append(notice(Kind.GROUPS, f'There is no "{options.group}" here, so these funds have no group'))
    return regions


def is_dated(grid: Grid) -> bool:
    """Whether dates, years or a count of the periods run along it."""
    return any(read_factsheet(each, []) for each in (grid, grid.transposed())) or _oriented(grid)[1] is not None


def _region(grid: Grid, line: Timeline | None, options: Options, messages: Messages, titled: bool = False) -> Region:
    is_field = np.zeros(len(grid.cells), bool)
    if line is not None and grid.flipped:
        line, is_field = periods_only(grid, line)
    outline = find_outline(grid, line, is_field, options.group, messages)
    if not outline.rows.size:
        raise no_returns()
    if line is None:
        grid, outline = orient_undated(grid, outline, options, messages)
    elif region := read_long(grid, line, outline, options, messages):
        return region
    region = read_wide(grid, line, outline, titled, options, messages)
    return (
        without_repeated_funds(region, outline.header, messages)
        if grid.flipped and outline.header is not None
        else region
    )


def _oriented(grid: Grid) -> tuple[Grid, Timeline | None]:
    """The grid turned so that time runs down it."""
    across = dates_across(grid)
    if heads_returns(grid, across):
        return grid.transposed(), across
    down = find_timeline(grid)
    if across is None:
        return grid, down
    # Numbers along the top may as well be fund numbers, unless names run down the side or they keep a calendar.
    named_rows = grid.textual[across.column + 1 :, : int(across.dated.argmax())].any()
    unnamed_dates = down is None and across.regular and not across.counted and across.different_days >= 6
    if (across.written or named_rows or unnamed_dates) and (down is None or across.strength > down.strength):
        return grid.transposed(), across
    return grid, down
