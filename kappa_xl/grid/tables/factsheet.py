"""The factsheet layout: a row for each year and a column for each month."""

import numpy as np

from ...compare.calendars.frequency import numbered
from ...core.arguments import Indices, KappaError
from ...messages import Kind, Messages, notice, warning
from .. import words
from ..cells import Grid
from ..dates import FIRST_YEAR, LAST_YEAR, calendar_date
from ..labels import heads_facts, is_no_name
from ..months import months_among
from ..numbers import MISSING, TEXT
from ..periods.repeats import named, repeats_fault, sharing_a_key, without_copies
from ..region import Column, Region
from .long import funds_by_row, pivot

_SEARCHED = 50
_MONTH_NUMBERS = np.arange(1, 13)


def read_factsheet(grid: Grid, messages: Messages) -> Region | None:
    """The region, if a row names the months. The fund has no name unless a column gives one."""
    found = _month_header(grid)
    if found is None:
        return None
    header, months = found
    columns = list(months)
    below = np.arange(header + 1, len(grid.cells))
    used = below[(grid.kinds[header + 1 :, columns] < MISSING).any(axis=1)]
    others = [column for column in range(min(grid.cells.shape[1], _SEARCHED)) if column not in months]
    years = grid.values[:, others][used]
    is_year = (years == np.rint(years)) & (years >= FIRST_YEAR) & (years <= LAST_YEAR)
    if not is_year.any():
        if np.isnan(years).all() or (years != np.rint(years))[~np.isnan(years)].any():
            return None  # one year of several funds
        raise KappaError(f"the months from {grid.address(header, columns[0])} on need a four-digit year for each row")
    place = int(is_year.sum(axis=0).argmax())
    year_column, rows = others[place], used[is_year[:, place]]
    _leave_out(grid, used[~is_year[:, place]], year_column, rows[-1], messages)

    texts = [column for column in others if column < columns[0] and (grid.kinds[rows, column] == TEXT).all()]
    naming = [column for column in texts if _may_name_funds(grid, header, rows, column)]
    naming.sort(key=lambda column: heads_facts(grid.text(header, column)))
    series, funds = funds_by_row(grid, rows, naming[0]) if naming else ([Column("")], np.zeros(len(rows), np.intp))
    keys = grid.values[rows, year_column].astype(np.intp) * len(series) + funds
    kept = without_copies(grid, rows, keys, np.array(columns), year_column, messages)
    rows, funds = rows[kept], funds[kept]
    if repeats := sharing_a_key(rows, keys[kept]):
        fault = repeats_fault(grid, repeats, year_column, lambda row: grid.text(row, year_column), "year")
        raise KappaError(f"{fault}; for several funds add a Fund column")
    year_of = grid.values[rows, year_column].astype(int)
    first_month = _first_of_fiscal_year(list(months.values()))
    if first_month:
        messages.append(
            warning(
                Kind.LAYOUT,
                f"the months from {grid.address(header, columns[0])} on run over a year's end, so each year was "
                "taken as the one in which its months end",
            )
        )
    ends = [calendar_date(year - (0 < first_month <= month), month) for year in year_of for month in months.values()]
    days = np.array(ends, "datetime64[D]")
    funds, rows, cell_columns = np.repeat(funds, len(months)), np.repeat(rows, len(months)), np.tile(columns, len(rows))
    filled = grid.kinds[rows, cell_columns] != MISSING
    dates, periods = numbered(days[filled])
    rows, cell_columns = (
        pivot(each[filled], periods, funds[filled], (len(dates), len(series))) for each in (rows, cell_columns)
    )
    return Region(grid, series, dates, rows, cell_columns)


def _leave_out(grid: Grid, rows: Indices, year_column: int, last: int, messages: Messages) -> None:
    """Rows without a year: totals, or anything under the table. The others are an error."""
    faults = []
    for row in rows:
        label, address = grid.text(row, year_column), grid.address(row, year_column)
        if not label or label[0].isdigit() or (row < last and not words.means(label, words.SUMMARY)):
            faults.append(f'"{label}" ({address})')
        else:
            messages.append(notice(Kind.LAYOUT, f'"{label}" ({address}) is not a year and was left out'))
    if faults:
        raise KappaError(f"{named(faults, len(faults))} is not a year; give each row of months its year")


def _may_name_funds(grid: Grid, header: int, rows: Indices, column: int) -> bool:
    """Not one currency or strategy throughout."""
    is_a_fact = heads_facts(grid.text(header, column)) or is_no_name(grid.text(rows[0], column))
    return not is_a_fact or len(set(grid.cells[rows, column])) > 1


def _first_of_fiscal_year(months: list[int]) -> int:
    """7 for July to June, in either direction. 0 unless the months run on from December to January."""
    for run in (months, months[::-1]):
        if (np.diff(run) % 12 == 1).all() and run[0] > run[-1]:
            return run[0]
    return 0


def _month_header(grid: Grid) -> tuple[int, dict[int, int]] | None:
    """The first row with at least six different months, and the month of each such column."""
    for row, cells in enumerate(grid.cells[:_SEARCHED, :_SEARCHED]):
        if ((grid.kinds[row, :_SEARCHED] == TEXT) | np.isin(grid.values[row, :_SEARCHED], _MONTH_NUMBERS)).sum() < 6:
            continue
        texts = [words.plain(grid.text(row, column)) for column in range(len(cells))]
        names = months_among(texts)
        months = {column: names[text] for column, text in enumerate(texts) if text in names}
        if not months and any(words.means(cell, words.YEAR) for cell in cells):
            numbers = {column: int(text) for column, text in enumerate(texts) if text.isdecimal()}
            months = numbers if list(numbers.values()) == list(range(1, 13)) else {}
        if len(set(months.values())) == len(months) >= 6 and not _months_repeat(grid, row, months):
            return row, months
    return None


def _months_repeat(grid: Grid, row: int, months: dict[int, int]) -> bool:
    """A column of months beside a column of years dates the rows of an ordinary table."""
    beside = [each for each in (row - 1, row + 1) if 0 <= each < len(grid.cells)]
    return any((grid.values[each, list(months)] >= FIRST_YEAR).all() and grid.flipped for each in beside)
