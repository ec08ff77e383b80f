"""A fund database's export: funds in rows, with any number of descriptive fields beside their returns.

Except in `dates_across`, the grid is already turned, so that a field or a period is a row and a fund is a column.
"""

from dataclasses import replace

import numpy as np

from ...compare.calendars.frequency import NO_DAY, ONE_DAY, Days
from ...compare.funds import name_key
from ...core.arguments import Floats, Indices, Mask
from ...messages import Messages
from .. import words
from ..cells import Grid, distinct
from ..numbers import TEXT
from ..periods.repeats import without_copies
from ..periods.timeline import Timeline, find_timeline
from ..region import Region

HEADER_ROWS = 50
FEWEST_PERIODS = 6  # fewer dates in a row may be a fund's launch, its latest price and the like
_LONG_WEEKEND = 4  # days
_LABEL_COLUMNS = 5  # the dates of an ordinary table stand in one of its first columns
_TITLE_ROWS = 2  # at most this far from the dates stand the fields' titles


def dates_across(grid: Grid) -> Timeline | None:
    """The dates in one of the top rows, as a timeline of the turned grid."""
    return find_timeline(grid.part(range(min(HEADER_ROWS, len(grid.cells)))).transposed())


def heads_returns(grid: Grid, across: Timeline | None) -> bool:
    """Whether a calendar runs over columns of numbers. Any dates down the side are then the funds' launches."""
    if across is None or not across.regular or across.different_days < FEWEST_PERIODS:
        return False
    if not across.written and not _starts_and_ends(across):  # one row of numbers may as well be the funds' own
        return False
    below = grid.part(range(across.column + 1, len(grid.cells)))
    over_numbers = np.asarray(below.numeric.any(axis=0))[across.dated].mean() > 0.5
    return bool(over_numbers) and not _is_dated_down(below, int(across.dated.argmax()))


def _is_dated_down(below: Grid, label_columns: int) -> bool:
    """The rows keep a calendar, each with a date of its own. It is then the dates above that are launches."""
    down = find_timeline(below, min(label_columns, _LABEL_COLUMNS)) if label_columns else None
    if down is None or down.counted or not down.regular or down.different_days < FEWEST_PERIODS:
        return False
    return bool(down.different_days >= 0.9 * down.dated.sum())


def title_column(grid: Grid, line: Timeline) -> int:
    """The one with the fields' titles: that of the dates, unless one close to it titles more of the fields."""
    near = range(max(line.column - _TITLE_ROWS, 0), min(line.column + _TITLE_ROWS + 1, grid.cells.shape[1]))
    is_fund = grid.part(columns=near).numeric[line.dated].any(axis=0)
    titles = (grid.kinds[~line.dated, near.start : near.stop] == TEXT).sum(axis=0)
    counts = dict(zip(near, np.where(is_fund, 0, titles).tolist(), strict=True))
    return max([line.column, *near], key=counts.__getitem__)


def periods_only(grid: Grid, line: Timeline) -> tuple[Timeline, Mask]:
    """The timeline of the periods' ends, and which rows are fields. A field may have dates too, as a year to date."""
    is_field = np.zeros(len(grid.cells), bool)
    if pair := _starts_and_ends(line):
        line, lengths = pair
        usual = np.nanmedian(lengths)
        is_field |= lengths > 1.5 * usual + _LONG_WEEKEND
    if (titles := title_column(grid, line)) != line.column:
        is_field |= _titled_as_fields(grid, line, titles)
    if not (is_field & line.dated).any():
        return line, is_field
    cleared = {id(days): np.where(is_field, NO_DAY, days) for days in line.different_readings}
    return replace(line, readings={order: cleared[id(days)] for order, days in line.readings.items()}), is_field


def _starts_and_ends(line: Timeline) -> tuple[Timeline, Floats] | None:
    """Of two rows of dates in which each period starts where another ends: the lower, and each period's days."""
    for rival in line.rivals:
        upper, lower = sorted((line, rival), key=lambda each: each.column)
        if lower.column - upper.column != 1:
            continue
        for order in upper.readings:
            starts, ends = upper.readings[order], lower.readings[order]
            if _follow_on(starts[lower.dated], ends[lower.dated]):
                helpers = tuple({line.column, *line.helpers} - {lower.column})
                rivals = tuple(each for each in line.rivals if each is not rival)
                return replace(lower, helpers=helpers, rivals=rivals), (ends - starts) / ONE_DAY
    return None


def _follow_on(starts: Days, ends: Days) -> bool:
    meets_the_next = np.isin(ends, starts) | np.isin(ends + ONE_DAY, starts)
    return bool(not (ends < starts).any() and not np.isnat(ends).any() and meets_the_next.mean() > 0.5)


def _titled_as_fields(grid: Grid, line: Timeline, column: int) -> Mask:
    """Rows with a title that no period has. One that lacks only its date stays a fault."""
    titles, codes = distinct(grid.cells[:, column])
    of_periods = np.isin(codes, codes[line.dated])
    is_return = np.array([words.means(title, words.RETURN) for title in titles])[codes]
    if (is_return & line.dated).sum() >= FEWEST_PERIODS:  # the others with a date are ranks, sizes and so on
        of_periods &= is_return
    has_a_bad_date = (grid.kinds[:, line.column] == TEXT) & ~line.dated & is_return
    return (grid.kinds[:, column] == TEXT) & ~of_periods & ~has_a_bad_date


def without_repeated_funds(region: Region, name_row: int, messages: Messages) -> Region:
    """A fund or an index may be listed again, with the same returns, in another section."""
    names, codes = distinct(np.array([name_key(column.name) or column.address for column in region.series], object))
    if len(names) == len(codes):
        return region
    funds: Indices = region.columns[0]
    kept = without_copies(region.grid.transposed(), funds, codes, region.rows[:, 0], name_row, messages)
    return region.keeping(np.flatnonzero(kept).tolist())
