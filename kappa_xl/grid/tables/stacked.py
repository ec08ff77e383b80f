"""Cuts a grid into the tables that stand one under another."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...compare.calendars.frequency import Frequency, frequency_of
from ...core.arguments import KappaError
from ...messages import Kind, Messages, Remedy, notice
from .. import words
from ..cells import Grid
from ..dates import read_date
from ..numbers import MISSING, TEXT, is_wording
from ..periods.timeline import Timeline, find_timeline
from ..units.placeholders import is_letter_code
from .database import HEADER_ROWS, dates_across, heads_returns

# With more breaks than this, it is one long table with a break before each fund.
_MOST_BREAKS = 200
_COMPARED_ROWS = 500


class _Block(NamedTuple):
    """A run of rows that hold numbers, with the blank lines and text above it."""

    top: int
    rows: range
    has_text: bool
    heading: tuple[str, ...]


class Stacked(NamedTuple):
    pages: list[range]  # a new one starts wherever its header is repeated
    summary: range  # the rows without dates under it

    @property
    def rows(self) -> range:
        return range(self.pages[0].start, self.pages[-1].stop)


def chosen_table(grid: Grid, tables: list[Stacked], wanted: int | None) -> Stacked:
    """Table number `wanted`, or else the first."""
    number = wanted or 1
    if number > len(tables):
        found = f"there are {len(tables)}: {_listed(grid, tables)}" if len(tables) > 1 else "there is only one"
        raise KappaError(f"there is no table {number}; {found}")
    return tables[number - 1]


def about_the_choice(grid: Grid, tables: list[Stacked], chosen: Stacked, unread: list[Stacked]) -> Messages:
    if not unread:
        return []
    another = Remedy("{name} chooses another", "table", otherwise=Remedy("to use another, keep only that one"))
    read = f"Table {tables.index(chosen) + 1} of {len(tables)} was read"
    if len(unread) == len(tables) - 1:
        return [notice(Kind.UNREAD, f"{read}, among {_listed(grid, tables)}", another)]
    return [notice(Kind.UNREAD, f"{read} with its later deliveries, but not {_listed(grid, tables, unread)}")]


def about_a_summary(grid: Grid, tables: list[Stacked]) -> Messages:
    summaries = (described(grid, table.summary) for table in tables if table.summary)
    return [notice(Kind.UNREAD, f"{summary} has no dates, so it was left out as a summary") for summary in summaries]


def stacked_tables(grid: Grid) -> list[Stacked]:
    blocks, height = _blocks(grid), len(grid.cells)
    if not 2 <= len(blocks) <= _MOST_BREAKS:
        return [Stacked([range(height)], range(0))]
    across = dates_across(grid)
    in_rows = across is not None and across.column < blocks[0].rows.stop and heads_returns(grid, across)
    whole = None if in_rows else find_timeline(grid)
    tops, summaries, page_tops = [0], dict[int, int](), list[int]()
    first: _Block | None = None  # the current table's first dated block
    for block in blocks:
        if in_rows and first and not (block.heading and _timelines(grid, block)[1]):
            continue  # a section, whose only dates are its funds' launches
        dated = _is_dated(grid, block, whole)
        if first is None:
            first = block if in_rows or (dated and len(block.rows) > 1) else None
        elif dated and (tops[-1] in summaries or _starts_anew(grid, first, block)):
            first = block
            tops.append(block.top)
        elif not dated and block.has_text and _runs_down(grid, first) and not _dates_follow(block, whole):
            summaries.setdefault(tops[-1], block.top)
        elif dated and block.heading:
            page_tops.append(block.top)
    tables = []
    for top, end in pairwise([*tops, height]):
        stop = summaries.get(top, end)
        edges = [top, *(each for each in page_tops if top < each < stop), stop]
        tables.append(Stacked([range(*pair) for pair in pairwise(edges)], range(stop, end)))
    return tables


def _blocks(grid: Grid) -> list[_Block]:
    numbers = grid.numeric.any(axis=1)
    edges = np.flatnonzero(np.diff(numbers, prepend=False, append=False)).tolist()
    blocks: list[_Block] = []
    for start, stop in zip(edges[::2], edges[1::2], strict=True):
        top = blocks[-1].rows.stop if blocks else 0
        gap = [row for row in range(top, start)[-HEADER_ROWS:] if not _is_empty_period(grid, row, start)]
        if blocks and not gap:
            blocks[-1] = blocks[-1]._replace(rows=range(blocks[-1].rows.start, stop))
            continue
        headings = [names for row in gap if (names := _heading(grid, row, start))]
        has_text = bool((grid.kinds[gap] == TEXT).any())
        blocks.append(_Block(gap[0] if gap else top, range(start, stop), has_text, headings[-1] if headings else ()))
        if len(blocks) > _MOST_BREAKS:
            break
    return blocks


def _is_empty_period(grid: Grid, row: int, next_with_numbers: int) -> bool:
    """A row of the table that has a date and no return."""
    labels = np.flatnonzero(grid.kinds[next_with_numbers] == TEXT)[:5]
    return any(read_date(grid.cells[row, each]) and read_date(grid.cells[next_with_numbers, each]) for each in labels)


def _heading(grid: Grid, row: int, next_with_numbers: int) -> tuple[str, ...]:
    """The row's names, if it has some above numbers other than the first column's."""
    below = grid.kinds[next_with_numbers]
    over_numbers = (grid.kinds[row] == TEXT) & (below < MISSING)
    over_numbers[(below != MISSING).argmax()] = False
    if not any(
        (is_wording(cell) and not is_letter_code(cell)) or read_date(cell) for cell in grid.cells[row, over_numbers]
    ):
        return ()
    return tuple(grid.text(row, column) for column in np.flatnonzero(grid.kinds[row] == TEXT).tolist())


def _own_grid(grid: Grid, block: _Block) -> Grid:
    return grid.part(range(block.top, min(block.rows.stop, block.rows.start + _COMPARED_ROWS)))


def _timelines(grid: Grid, block: _Block) -> tuple[Timeline | None, Timeline | None]:
    """Down the block and across it."""
    own = _own_grid(grid, block)
    down, across = find_timeline(own), find_timeline(own.transposed(), HEADER_ROWS)
    return down, across if across and across.written else None


def _is_dated(grid: Grid, block: _Block, whole: Timeline | None) -> bool:
    if whole is not None and whole.dated[block.rows.start : block.rows.stop].any():
        return True
    return any(line is not None and line.different_days > 1 for line in _timelines(grid, block))


def _runs_down(grid: Grid, block: _Block) -> bool:
    down, across = _timelines(grid, block)
    return down is not None and (across is None or down.strength >= across.strength)


def _dates_follow(block: _Block, whole: Timeline | None) -> bool:
    """Whether the table goes on below a block that has no heading, which is then a fault or a subtotal within it."""
    return whole is not None and not block.heading and bool(whole.dated[block.rows.stop : block.rows.stop + 3].any())


def _starts_anew(grid: Grid, first: _Block, block: _Block) -> bool:
    """Other names, another frequency, or the same rows over again. A repeated header alone is a page break."""
    if block.heading and block.heading != first.heading:
        return True
    frequencies = {_frequency(grid, first), _frequency(grid, block)}
    if len(frequencies - {None}) > 1:
        return True
    labels = _label_columns(grid, block)
    earlier = set(map(tuple, grid.cells[first.rows.start : block.top][:, labels]))
    rows = list(map(tuple, grid.cells[block.rows.start : block.rows.stop][:_COMPARED_ROWS, labels]))
    return len(rows) > 2 and 2 * sum(row in earlier for row in rows) > len(rows)


def _frequency(grid: Grid, block: _Block) -> Frequency | None:
    down = _timelines(grid, block)[0]
    if down is None or down.different_days < 3 or len(down.different_readings) > 1 or not _runs_down(grid, block):
        return None
    return frequency_of(down.different_readings[0])


def _label_columns(grid: Grid, block: _Block) -> list[int]:
    """Those that say what a row is about: text, and whole numbers such as years or a fund's number."""
    own = grid.part(block.rows[:_COMPARED_ROWS])
    labels = (own.kinds == TEXT) | (own.values == np.rint(own.values))
    return np.flatnonzero(labels.all(axis=0)).tolist()


def described(grid: Grid, rows: range) -> str:
    """By its first text and its place."""
    row, column = np.argwhere(grid.kinds[rows.start : rows.stop][:HEADER_ROWS] != MISSING)[0] + (rows.start, 0)
    return f'"{grid.text(row, column)[:50]}" ({grid.address(row, column)})'


def _title(grid: Grid, rows: range) -> str:
    """The last line of text that stands alone above a table's numbers, or else its first cell."""
    own = grid.part(rows[:HEADER_ROWS])
    above = range(int(own.numeric.any(axis=1).argmax()))
    alone = [row for row in above if (own.kinds[row] != MISSING).sum() == 1]
    titles = [row for row in alone if not words.means(own.text(row, int(own.textual[row].argmax())), words.DATE)]
    return described(grid, rows[titles[-1] :] if titles else rows)


def _listed(grid: Grid, tables: list[Stacked], some: list[Stacked] | None = None) -> str:
    return ", ".join(f"{tables.index(table) + 1} {_title(grid, table.rows)}" for table in (some or tables)[:20])
