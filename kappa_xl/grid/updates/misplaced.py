"""Later returns on a sheet that were not read as the analyst may think they were."""

from collections.abc import Collection

import numpy as np

from ...compare.calendars.frequency import MONTHLY, period_numbers
from ...compare.funds import name_key
from ...messages import Kind, Messages, Remedy, notice, warning
from ..cells import Grid
from ..dates import read_date
from ..day_zero import serials
from ..region import Region
from .joining import Match
from .overlay import Cells

_LABEL_COLUMNS, _DATED_ROWS = 3, 12  # in which a block has its names, and its dates
_A_YEAR = 366  # days, by which a delivery's date may follow the history's last


def about_a_turned_block(grid: Grid, history: Region, aliases: Collection[str]) -> Messages:
    """A warning, if the funds' names run down the rows under the last one that was read, beside a later date."""
    if history.days is None or not history.wide or history.grid.flipped:
        return []
    last_read = int(history.rows.max()) + history.grid.top - grid.top
    if last_read + 1 == len(grid.cells):
        return []
    below = grid.part(range(last_read + 1, len(grid.cells)))
    names = {*map(name_key, history.names), *aliases}
    labels = np.argwhere(below.textual[:, :_LABEL_COLUMNS] & below.numeric.any(axis=1, keepdims=True)).tolist()
    named = [(row, column) for row, column in labels if name_key(below.text(row, column)) in names]
    if len(named) < min(2, len(history.series)):
        return []
    top = named[0][0]
    if not _has_a_later_date(below.part(range(max(0, top - _DATED_ROWS), top + 1)), history.days[-1]):
        return []
    unread = f"the block at {below.address(*named[0])} was not read, since it has the funds down its rows"
    return [warning(Kind.UNREAD, unread, Remedy("paste it transposed, with the names in a row above the returns"))]


def _has_a_later_date(grid: Grid, last: np.datetime64) -> bool:
    days_on = grid.values - serials(np.array([last]))[0]
    written = (np.datetime64(day) for cell in grid.cells[grid.textual] for day in read_date(cell).values())
    return bool(((days_on > 0) & (days_on <= _A_YEAR)).any()) or any(day > last for day in written)


def about_rows_under_other_names(match: Match, header: str) -> Messages:
    """A month that is typed under a delivery falls under its names, though the frozen row shows the history's."""
    later = match.days[match.history_periods[-1] + 1 :]
    if not match.delivery.wide or match.delivery.grid.flipped or len(np.unique(period_numbers(later, MONTHLY))) < 2:
        return []
    own, first = (Cells.of(each).columns[0] for each in (match.delivery, match.history))
    if np.array_equal(own[match.is_known_fund], first[match.funds[match.is_known_fund]]):
        return []
    read = f"The rows up to {later[-1]} were read under the names at {header}, in another order than the first row's"
    return [notice(Kind.COLUMN_ORDER, read, Remedy("check that this is the order of their returns"))]
