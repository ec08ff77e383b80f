"""Joins a file that is a delivery to the files before it, as a block is joined to the history above it."""

from typing import Any

import numpy as np

from ...compare.funds import name_key
from ...core.arguments import KappaError
from ...messages import Remedy
from ..cells import Grid
from ..columns.names import is_generic
from ..numbers import MISSING
from ..options import Options
from ..region import Region
from .joining import Match, joined, keys_of, match_of, moved_to, shares_by_history
from .other_units import in_other_units, ratio_of
from .restatements import twice_with_other_values
from .second_tables import has_another_frequency

_ENOUGH_TO_READ_ALONE = 6  # periods


def with_later_files_joined(regions: list[Region], options: Options) -> list[Region]:
    """Any other file is read on its own, in its own units, and meets the rest only once it holds returns."""
    histories: list[Region] = []
    for region in regions:
        matches = _matches(histories, region, options) if _is_a_delivery(region, histories, options) else {}
        for home, match in matches.items():
            histories[home] = _joined_if_allowed(match, options)
        histories += [] if matches else [region]
    return histories


def _is_a_delivery(region: Region, histories: list[Region], options: Options) -> bool:
    if region.days is None or not (options.restate or len(region.days) < _ENOUGH_TO_READ_ALONE):
        return False
    # Files of one fund each may have the same heading, and are then named after their files.
    others = [each for each in histories if each.origin != region.origin and (options.restate or len(each.series) > 1)]
    known = {key for each in others for key in keys_of(each)}
    shared = [name for name, count in keys_of(region) if (name, count) in known and name and not is_generic(name)]
    return 2 * len(shared) >= len(region.series)


def _matches(histories: list[Region], delivery: Region, options: Options) -> dict[int, Match]:
    """None at all, if it has another frequency or other units than one of the histories that it belongs to."""
    matches = {}
    for home, places in shares_by_history(histories, delivery).items():
        history, part = histories[home], delivery.keeping(places)
        grid = _stacked(history.grid, part.grid, part.origin)
        match = match_of(moved_to(grid, history, 0, 0), moved_to(grid, part, len(history.grid.values), 0))
        if match is None or has_another_frequency(match):
            return {}
        if (ratio := ratio_of(match)) != 1:
            if options.restate and options.units in ("decimal", "percent"):  # it would be read in those too
                raise in_other_units(delivery.origin, ratio)
            return {}
        matches[home] = match
    return matches


def _joined_if_allowed(match: Match, options: Options) -> Region:
    history, delivery, region = match.history, match.delivery, joined(match)
    restated = [each for each in region.restated if each not in (*history.restated, *delivery.restated)]
    if options.restate:
        ends_earlier = match.periods[-1] < match.history_periods[-1]
        if restated and ends_earlier and len(match.periods) > len(match.history_periods):
            order = f"{delivery.origin} would restate {history.origin}, but it looks like the older history"
            raise KappaError(order, Remedy("name the history first and the delivery last"))
        return region
    first_days = {name_key(each.name): each.day for each in reversed(restated)}
    series = [
        column._replace(fault=twice_with_other_values(column.name, str(first_days[key])))
        if (key := name_key(column.name)) in first_days
        else column
        for column in region.series
    ]
    return region._replace(series=series)


class _StackedCells:
    """Those of two grids, one under the other. A file's cells stay packed until one is asked for."""

    def __init__(self, upper: Grid, lower: Grid, origin: str) -> None:
        self._upper, self._lower, self._origin = upper, lower, origin

    def __getitem__(self, place: tuple[Any, Any]) -> Any:
        if np.ndim(place[0]):
            return [self[each] for each in zip(*place, strict=True)]
        grid, row = self._home_of(place[0])
        return grid.cells[row, place[1]]

    def address(self, row: int, column: int) -> str:
        grid, row = self._home_of(row)
        return grid.address(row, column) + f" of {self._origin}" * (grid is self._lower)

    def _home_of(self, row: int) -> tuple[Grid, int]:
        height = len(self._upper.values)
        return (self._upper, row) if row < height else (self._lower, row - height)


class _StackedGrid(Grid):
    def address(self, row: int, column: int) -> str:
        return str(self.cells.address(row, column))


def _stacked(upper: Grid, lower: Grid, origin: str) -> Grid:
    width = max(upper.values.shape[1], lower.values.shape[1])

    def widened(table: Any, blank: Any) -> Any:
        return np.pad(table, ((0, 0), (0, width - table.shape[1])), constant_values=blank)

    values = np.vstack([widened(each.values, np.nan) for each in (upper, lower)])
    kinds = np.vstack([widened(each.kinds, MISSING) for each in (upper, lower)])
    return _StackedGrid(_StackedCells(upper, lower, origin), values, kinds)
