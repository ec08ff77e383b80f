"""The long layout: one row for each fund and date."""

import numpy as np

from ...compare.calendars.frequency import numbered
from ...compare.funds import name_key
from ...core.arguments import Floats, Indices, KappaError
from ...messages import Messages, Remedy, refusal
from .. import words
from ..cells import Grid, distinct, first_places
from ..columns.value_column import choose_value_column
from ..labels import heads_facts
from ..limits import check_extent
from ..numbers import MISSING, TEXT
from ..options import Options
from ..periods.order import count_pairs, number_periods, repeated_periods, settle_dates
from ..periods.repeats import addresses, sharing_a_key, without_copies
from ..periods.timeline import Timeline
from ..region import Column, Region
from .outline import Outline

WIDEST = 50
_FUNDS_LOOKED_AT = 20


def read_long(grid: Grid, line: Timeline, outline: Outline, options: Options, messages: Messages) -> Region | None:
    """The region, if the table has a column that names each row's fund."""
    if grid.flipped or grid.cells.shape[1] > WIDEST:
        return None
    fund_column = _fund_column(grid, line, outline, options.group)
    if fund_column is None:
        return None
    rows = outline.rows
    series, funds = funds_by_row(grid, rows, fund_column)
    days, periods = number_periods(settle_dates(grid, line, rows, options.dates, messages), line.counted, funds)
    cell_rows = pivot(rows, periods, funds, (len(days), len(series)))
    figures = [each for each in outline.columns.tolist() if each != fund_column and grid.numeric[rows, each].any()]
    if options.group is not None:  # groups may be numbered
        figures = [each for each in figures if name_key(outline.name(grid, each)) != name_key(options.group)] or figures
    longest = np.argsort(-(cell_rows >= 0).sum(axis=0), kind="stable")[:_FUNDS_LOOKED_AT]
    histories = [np.ix_(cell_rows[cell_rows[:, fund] >= 0, fund], figures) for fund in longest]
    samples = [(grid.values[cells], grid.kinds[cells]) for cells in histories] if len(figures) > 1 else []
    place, prices = choose_value_column(
        [outline.name(grid, each) for each in figures], list(map(grid.letter, figures)), samples, options, messages
    )
    # Of several rows for one fund and period, only one has found a place.
    if (lost := cell_rows[periods, funds] != rows).any():
        keys = funds * len(days) + periods
        shared = np.flatnonzero(np.isin(keys, keys[lost]))
        values = np.array([figures[place]])
        shared = shared[without_copies(grid, rows[shared], keys[shared], values, line.column, messages)]
        for fund, repeats in _by_fund(sharing_a_key(shared, keys[shared]), rows, funds).items():
            if name := series[fund].name:
                series[fund] = series[fund]._replace(
                    fault=refusal(repeated_periods(grid, line, repeats, f" for {name}"))
                )
    return Region(grid, series, None if line.counted else days, cell_rows, np.array([[figures[place]]]), prices=prices)


def _by_fund(repeats: list[Indices], rows: Indices, funds: Indices) -> dict[int, list[Indices]]:
    """The sets of places among `rows`, as each fund's sets of rows."""
    found: dict[int, list[Indices]] = {}
    for places in repeats:
        found.setdefault(int(funds[places[0]]), []).append(rows[places])
    return found


def funds_by_row(grid: Grid, rows: Indices, column: int) -> tuple[list[Column], Indices]:
    """The funds in order of appearance, and each row's place among them."""
    codes = grid.distinct(column, rows)[1]
    firsts = rows[first_places(codes)].tolist()
    spellings = [Column(grid.text(row, column), grid.address(row, column)) for row in firsts]
    merged = distinct(np.array([name_key(each.name) for each in spellings], object))[1]
    series, funds = [spellings[place] for place in first_places(merged)], merged[codes]
    for place, fund in enumerate(series):
        if not fund.name:
            blanks = addresses(grid, rows[funds == place], column)
            series[place] = fund._replace(fault=refusal(f"there is no fund name in {blanks}", Remedy("fill it in")))
    return series, funds


def pivot(entries: Indices, periods: Indices, funds: Indices, shape: tuple[int, int]) -> Indices:
    """The entries by period and fund, and -1 where there is none."""
    check_extent(*shape, len(entries), "the table of dates by funds")
    table = np.full(shape, -1)
    table[periods, funds] = entries
    return table


def _fund_column(grid: Grid, line: Timeline, outline: Outline, group: str | None) -> int | None:
    """The column that best explains why dates repeat, or that is headed as naming funds."""
    rows = outline.rows
    fullest = max(line.different_readings, key=lambda reading: (~np.isnat(reading)).sum())
    different_dates, dates = numbered(fullest[rows])
    repeats = len(rows) - len(different_dates)
    lone_series = sum(bool(grid.numeric[rows, column].any()) for column in outline.columns) == 1
    merits, doubtful = {}, None
    for column in (*outline.columns.tolist(), *(each.column for each in line.rivals)):
        heading, kinds = outline.name(grid, column), grid.kinds[rows, column]
        text, named = 2 * (kinds == TEXT).sum() > len(rows), words.means(heading, words.FUND)
        whole = not text and _could_number_funds(grid.values[rows, column])
        if words.means(heading, f"{words.DATE}|{words.REMARK}") or not (text or whole):
            continue
        cells, funds = grid.distinct(column, rows)
        if (kinds < MISSING).any() and not whole and not named and 2 * len(cells) > len(rows):
            continue
        resolved = count_pairs(dates, funds) - len(different_dates)
        if heads_facts(heading, group) and not resolved and (len(cells) == 1 or group is not None):
            continue
        if (2 * resolved > repeats > 1 and 2 * len(cells) <= len(rows)) or (named and (text or resolved)):
            merits[column] = (
                resolved,
                not heads_facts(heading, group),
                words.means(heading, words.NAME),
                text,
                named,
                len(cells),
            )
        elif text and lone_series and 1 < len(cells) <= len(rows) // 2 and _stands_in_runs(funds, len(cells)):
            doubtful = column if column in outline.columns else doubtful
    if not merits and doubtful is not None:
        place = grid.address(outline.header or 0, doubtful)
        raise KappaError(f'the text under {place} may or may not name funds; head it "Fund" or "Note" to say which')
    return max(merits, key=merits.__getitem__, default=None)


def _could_number_funds(values: Floats) -> bool:
    return bool(values.min() >= 0 and (values == np.rint(values)).all())


def _stands_in_runs(codes: Indices, count: int) -> bool:
    """Funds that share no date follow one another. A flag or a weekday keeps changing."""
    return int(np.count_nonzero(np.diff(codes))) < 2 * count
