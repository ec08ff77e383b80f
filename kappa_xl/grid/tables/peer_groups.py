"""Takes each fund's peer group from a text column, a header row or the section rows."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...compare.funds import name_key
from ...core.arguments import Indices, KappaError
from ...messages import Kind, Messages, Remedy, listed, notice
from ..cells import Grid
from ..numbers import MISSING, TEXT
from ..region import Region

SECTIONS = "sections"


class _Records(NamedTuple):
    """A table turned so that what is said about a fund stands in its rows."""

    grid: Grid
    rows: list[Indices]  # each fund's, oldest first
    figures: Indices  # the columns of its returns

    @property
    def first_row(self) -> int:
        return min(int(rows.min()) for rows in self.rows if rows.size)


def with_groups(regions: list[Region], whole: Grid, wanted: str, messages: Messages) -> list[Region]:
    """`whole` is the grid that several regions were cut from, side by side. They share its labels."""
    records = _records(regions, whole)
    if name_key(wanted) == SECTIONS and (sections := _sections(records)):
        groups = [_section_above(sections, rows) for rows in records.rows]
    else:
        groups = _groups_in(records, _column_headed(records, wanted), messages)
    each_group = iter(groups)
    return [
        region._replace(series=[each._replace(group=next(each_group)) for each in region.series]) for region in regions
    ]


def _records(regions: list[Region], whole: Grid) -> _Records:
    first = regions[0]
    grid = whole if len(regions) > 1 else first.grid
    if first.wide:
        places = [column + region.grid.left - grid.left for region in regions for column in region.columns[0]]
        return _Records(grid.transposed(), [np.array([place]) for place in places], first.rows[:, 0])
    return _Records(grid, [rows[rows >= 0] for region in regions for rows in region.rows.T], np.unique(first.columns))


def _headings(records: _Records) -> Iterator[tuple[str, int]]:
    """The texts above the funds, nearest first, each with its column."""
    above = records.grid.kinds[: records.first_row] == TEXT
    above[:, records.figures[records.figures >= 0]] = False
    above[[row for row in _sections(records) if row < len(above)]] = False
    for row, column in sorted(np.argwhere(above).tolist(), key=lambda place: -place[0]):
        yield records.grid.text(row, column), column


def _column_headed(records: _Records, wanted: str) -> int:
    headings = list(_headings(records))
    for heading, column in headings:
        if name_key(heading.rstrip(":")) == name_key(wanted.rstrip(":")):
            return column
    latest = [rows[-1] for rows in records.rows if rows.size]
    usable = [heading for heading, column in headings if _could_group(records.grid, latest, column)]
    if _sections(records):
        usable.insert(0, SECTIONS)
    missing = "section rows" if name_key(wanted) == SECTIONS else f'text column or header row "{wanted}"'
    one_of = Remedy(f"it could be one of {listed(usable)}") if usable else Remedy("give the groups {at}", "fund_list")
    raise KappaError(f"for the groups, the table has no {missing}", one_of, Remedy("do without {name}", "group"))


def _could_group(grid: Grid, rows: list[int], column: int) -> bool:
    kinds = grid.kinds[rows, column]
    return bool((kinds == TEXT).any() and not (kinds < MISSING).any())


def _groups_in(records: _Records, column: int, messages: Messages) -> list[str]:
    """Each fund's latest entry."""
    grid, groups, has_moved = records.grid, [], False
    for rows in records.rows:
        filled = rows[grid.kinds[rows, column] != MISSING]
        if not filled.size:  # NA may be North America
            filled = rows[[_is_a_word(grid.text(row, column)) for row in rows.tolist()]]
        groups.append(grid.text(filled[-1], column) if filled.size else "")
        has_moved |= len(set(grid.cells[filled, column])) > 1
    if has_moved:
        messages.append(notice(Kind.GROUPS, "A fund whose group changes was put in its latest one"))
    given = [group for group in groups if group]
    if groups[0] and len(set(given)) == len(given) and 2 * len(given) <= len(groups):
        messages.append(
            notice(
                Kind.GROUPS,
                "Each group is named once, as in merged cells, so it was taken to cover the blanks after it",
            )
        )
        for place in range(1, len(groups)):
            groups[place] = groups[place] or groups[place - 1]
    return groups


def _is_a_word(text: str) -> bool:
    return text.isalpha() and text.casefold() not in ("nan", "null")


def _sections(records: _Records) -> dict[int, str]:
    """The rows under the header that hold a label alone. A fund without returns has more, if only dashes."""
    grid = records.grid
    if grid.flipped:  # the funds are columns
        return {}
    filled = np.asarray(grid.filled.sum(axis=1))
    under_the_header = np.cumsum(filled > 1) > 0
    alone = np.flatnonzero((filled == 1) & under_the_header & grid.textual.any(axis=1))
    last = max(int(rows.max()) for rows in records.rows if rows.size)
    return {row: grid.text(row, int((grid.kinds[row] == TEXT).argmax())) for row in alone[alone < last].tolist()}


def _section_above(sections: dict[int, str], rows: Indices) -> str:
    above = [row for row in sections if rows.size and row < rows[-1]]
    return sections[above[-1]] if above else ""
