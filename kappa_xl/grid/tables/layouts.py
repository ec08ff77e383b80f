"""Decides how a grid is laid out, and finds its bodies."""

import numpy as np

from ...core.arguments import KappaError
from ..cells import Grid
from ..options import Options
from ..periods.timeline import Timeline, find_timeline
from ..table_body import Body
from .database import dates_across, heads_returns, periods_only, without_repeated_funds
from .dated_titles import with_bare_dates
from .factsheet import read_factsheet
from .long import read_long
from .outline import find_outline
from .peer_groups import with_groups
from .screener import refuse_screener
from .stacked import chosen_table
from .undated import orient_undated
from .wide import NO_RETURNS, read_wide, side_by_side


def find_bodies(grid: Grid, source: str, options: Options, notices: list[str]) -> list[Body]:
    """One body, or one for each column of dates. `source` is the name for a lone fund that the grid does not name."""
    if not grid.numeric.any():
        raise KappaError(NO_RETURNS)
    grid = chosen_table(grid, options.table, notices)
    if body := read_factsheet(grid, notices) or read_factsheet(grid.transposed(), notices):
        bodies = [body]
    else:
        turned, line = _oriented(grid)
        if (line is None or not (line.regular or line.named) or line.counted) and (dated := with_bare_dates(grid)):
            turned, line = _oriented(dated)
        grid = turned
        refuse_screener(grid, line)
        if line is not None and (parts := side_by_side(grid, line)):
            bodies = [_body(part, find_timeline(part), options, notices, titled=True) for part in parts]
        else:
            bodies = [_body(grid, line, options, notices)]
    if options.group is not None:
        try:
            bodies = with_groups(bodies, grid, options.group, notices)
        except KappaError:
            if not options.group_may_be_missing:
                raise
            notices.append(f'There is no "{options.group}" here, so these funds have no group.')
    return [body._replace(source=source) for body in bodies]


def is_dated(grid: Grid) -> bool:
    """Whether dates, years or a count of the periods run along it."""
    return any(read_factsheet(each, []) for each in (grid, grid.transposed())) or _oriented(grid)[1] is not None


def _body(grid: Grid, line: Timeline | None, options: Options, notices: list[str], titled: bool = False) -> Body:
    is_field = np.zeros(len(grid.cells), bool)
    if line is not None and grid.flipped:
        line, is_field = periods_only(grid, line)
    outline = find_outline(grid, line, is_field, options.group, notices)
    if not outline.rows.size:
        raise KappaError(NO_RETURNS)
    if line is None:
        grid, outline = orient_undated(grid, outline, options, notices)
    elif body := read_long(grid, line, outline, options, notices):
        return body
    body = read_wide(grid, line, outline, titled, options, notices)
    return (
        without_repeated_funds(body, outline.header, notices) if grid.flipped and outline.header is not None else body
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
