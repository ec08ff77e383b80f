"""Reads the tables that stand under the history on one sheet, and joins those that are later deliveries."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...compare.calendars.frequency import ONE_DAY, Days, frequency_of, years_of
from ...core.arguments import KappaError
from ...messages import Kind, Level, Messages, Remedy
from ..cells import Grid
from ..dates import names_a_quarter
from ..fund_list import names_by_alias
from ..numbers import MISSING
from ..options import Options
from ..periods.timeline import Timeline, find_timeline
from ..region import Region
from ..updates.aliases import under_listed_names
from ..updates.joining import joined, matches_of, moved_to
from ..updates.misplaced import about_a_turned_block, about_rows_under_other_names
from ..updates.other_units import in_other_units, ratio_of, times_as_large
from ..updates.overlay import Cells
from ..updates.second_tables import why_a_second_table
from .stacked import Stacked, about_a_summary, about_the_choice, chosen_table, described, stacked_tables

# The regions of one table. It is given the table's dates, where the whole sheet shows them better than the table does.
Reader = Callable[[Grid, Timeline | None, Options, Messages], list[Region]]
_TO_JOIN_IT = Remedy("a delivery needs its own row of names, and dates of the history's frequency")
_IN_THE_HISTORY = Remedy("if it is to count, put its returns in the history's own rows and columns")


class _NoDelivery(KappaError):
    """A block cannot be joined to the history."""


def history_with_deliveries(grid: Grid, read: Reader, options: Options, messages: Messages) -> list[Region]:
    """The first table, or the one that the options choose. Only the first is brought up to date by those below it."""
    tables = stacked_tables(grid)
    chosen = chosen_table(grid, tables, options.table)
    sheet, said = _Sheet(grid, read, options), Messages()
    try:
        regions = sheet.whole_table(chosen, said)
        unread = [table for table in tables if table is not chosen]
        for table in list(unread) if options.table is None else ():
            if (updated := sheet.with_table(regions, table, said)) is not None:
                regions = updated
                unread.remove(table)
        turned = [] if unread or len(regions) > 1 else about_a_turned_block(grid, regions[0], sheet.names_by_alias)
        said += [*turned, *sheet.about_the_last_delivery]
    finally:
        messages += said
    read_ones = [table for table in tables if table not in unread]
    messages[:0] = [
        *about_the_choice(grid, tables, chosen, unread),
        *about_a_summary(grid, [] if turned else read_ones),
    ]
    return regions


class _Sheet:
    def __init__(self, grid: Grid, read: Reader, options: Options) -> None:
        self._grid, self._read, self._options = grid, read, options
        self.names_by_alias = names_by_alias(options.fund_list)
        self._has_deliveries = False
        self.about_the_last_delivery: Messages = []

    @cached_property
    def _line(self) -> Timeline | None:
        return find_timeline(self._grid)

    def whole_table(self, table: Stacked, messages: Messages) -> list[Region]:
        """A repeated header is mostly a page break. Only where the pages disagree are they read one by one."""
        first, *later = table.pages
        if not later:
            return self._regions(table.rows, None, self._options, messages)
        said: Messages = []
        try:
            regions = self._regions(table.rows, None, replace(self._options, only_looking=False), said)
        except KappaError:
            regions = []
        if regions and not any(column.fault for region in regions for column in region.series):
            self._check_pages(regions, later)
            messages += said
            return regions
        try:
            paged = self._with_pages(self._regions(first, None, self._options, said := []), later, said)
        except _NoDelivery:
            return self._regions(table.rows, None, self._options, messages)
        messages += said
        return paged

    def with_table(self, regions: list[Region], table: Stacked, messages: Messages) -> list[Region] | None:
        """None if it is no delivery. That gets a warning if it has later dates, or if it follows other deliveries."""
        said: Messages = []
        try:
            updated = self._with_pages(regions, table.pages, said, may_be_another_table=True)
        except KappaError as error:
            if error.kind is Kind.UNITS:
                raise
            if self._has_deliveries or self._has_later_dates(table.rows, regions):
                start = f"the block at {described(self._grid, table.rows)} was not read, since "
                messages.append(error.as_warning(start)._replace(kind=Kind.UNREAD))
            return None
        self._has_deliveries = True
        messages += said
        return updated

    def _with_pages(
        self, regions: list[Region], pages: list[range], messages: Messages, may_be_another_table: bool = False
    ) -> list[Region]:
        if not all(region.wide or region.columns.size == 1 for region in regions) or not any(regions[0].names):
            raise _NoDelivery("the history has no row of names to join it by")
        regions = list(map(self._on_whole_grid, regions))
        for rows in pages:
            said: Messages = []
            options = replace(self._options, group_may_be_missing=True, only_looking=False)
            for delivery in self._regions(rows, self._dates_of(rows, regions), options, said):
                is_alike = delivery.grid.flipped == regions[0].grid.flipped and not _is_by_years(delivery, regions[0])
                matches = matches_of(regions, self._on_whole_grid(delivery)) if is_alike else None
                if matches is None:
                    raise _NoDelivery("its dates or its layout are not the history's", _TO_JOIN_IT)
                reasons = map(why_a_second_table, matches.values()) if may_be_another_table else ()
                if rows is pages[0] and (reason := next(filter(None, reasons), "")):
                    raise _NoDelivery(reason, _IN_THE_HISTORY)
                for home, match in matches.items():
                    self._check_units(rows, ratio_of(match))
                    self.about_the_last_delivery = about_rows_under_other_names(match, described(self._grid, rows))
                    regions[home] = joined(match)
            messages += [each for each in said if each.kind is not Kind.GROUPS or each.level > Level.NOTICE]
        return regions

    def _regions(self, rows: range, line: Timeline | None, options: Options, messages: Messages) -> list[Region]:
        regions = self._read(self._grid.part(rows), line, options, messages)
        return [under_listed_names(region, self.names_by_alias) for region in regions]

    def _on_whole_grid(self, region: Region) -> Region:
        whole = self._grid.transposed() if region.grid.flipped else self._grid
        return moved_to(whole, region, region.grid.top - whole.top, region.grid.left - whole.left)

    def _dates_of(self, rows: range, regions: list[Region]) -> Timeline | None:
        """As the history's are read. One row could not show that 45412 is a date, or what 04/05/2024 means."""
        line, history = self._line, regions[0].days
        if line is None or history is None or len(regions) > 1 or regions[0].grid.flipped:
            return None
        orders = [order for order, days in line.readings.items() if np.isin(history, days).all()]
        if not orders or np.isnat(days := line.readings[orders[0]][rows.start : rows.stop]).all():
            return None
        return replace(line, readings=dict.fromkeys(line.readings, days), rivals=())

    def _has_later_dates(self, rows: range, regions: list[Region]) -> bool:
        """A table of years has none, though it ends with the current one."""
        line, history = self._dates_of(rows, regions), regions[0].days
        if line is None or history is None:
            return False
        days = line.different_readings[0][line.dated]
        return bool(days.max() > history[-1]) and not _are_year_ends(days)

    def _check_pages(self, regions: list[Region], pages: list[range]) -> None:
        for region in (each for each in map(self._on_whole_grid, regions) if not each.grid.flipped):
            cells = Cells.of(region)
            numbers = cells.numbers
            for rows in pages:
                on_page = (cells.rows >= rows.start) & (cells.rows < rows.stop)
                above = (cells.rows >= 0) & (cells.rows < rows.start)
                earlier = np.where(above, numbers, np.nan)[above.any(axis=1)]
                own = np.where(on_page, numbers, np.nan)[on_page.any(axis=1)]
                self._check_units(rows, times_as_large(earlier, own))

    def _check_units(self, rows: range, ratio: float) -> None:
        if ratio != 1 and not self._options.only_looking:
            raise in_other_units(f"the block at {described(self._grid, rows)}", ratio)


def _are_year_ends(days: Days) -> bool:
    return len(days) > 1 and bool((years_of(days + ONE_DAY) > years_of(days)).all())


def _is_by_years(delivery: Region, history: Region) -> bool:
    """Rows that are labelled 2023 or Q1 2024 under months. One or two of them are too few to show their frequency."""
    frequency = frequency_of(history.days)
    if delivery.days is None or not delivery.wide or frequency is None or frequency.months > 1:
        return False
    row = int(delivery.rows[0, 0])
    labels = range(int(delivery.columns.min()))
    has_year = (delivery.grid.values[row, labels] == years_of(delivery.days[0])).any()
    is_a_year = has_year and (delivery.grid.kinds[row, labels] != MISSING).sum() == 1
    return bool(is_a_year or any(names_a_quarter(delivery.grid.cells[row, each]) for each in labels))
