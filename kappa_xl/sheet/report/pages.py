"""Lays a review's lines on printed pages. A live sheet's pages are fixed, so its lines must fit them."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...compare.review.lines import CONTINUED, Line, LineKind, Lines
from .view import Column, fitted

_FEWEST = 4  # lines of a group at the foot of a page, with its heading
_MOST_BLANKS = 8  # at the foot of a page, to keep a group whole


def in_pages(columns: list[Column], lines: Lines, page_lines: Sequence[int]) -> list[Column]:
    """With a group's heading again on each page that it runs on to.

    `page_lines` are the lines of the first page and of each later one. Without them there is one endless page.
    """
    if len(page_lines) != 2 or min(page_lines) <= _FEWEST:
        return columns
    rows = list(_rows(lines.all, *page_lines))
    kinds = next(each for each in columns if each.title == "Kind")  # one of the analyst's may have that title too

    def cell(column: Column, row: int | str) -> object:
        if isinstance(row, int):
            return column.cells[row]
        if row and column is columns[0]:
            return fitted(row + CONTINUED)
        return LineKind.CONTINUED.value if row and column is kinds else ""

    return [each._replace(cells=[cell(each, row) for row in rows]) if each.cells else each for each in columns]


def _rows(lines: list[Line], first_page: int, later_pages: int) -> Iterator[int | str]:
    """For each row the place of its line, or the name of the group that it continues, or "" for a blank."""
    left = first_page
    for group, members in groupby(range(len(lines)), key=lambda place: lines[place].group):
        places = list(members)
        stays_whole = left <= _MOST_BLANKS and len(places) <= later_pages
        if left < len(places) and (left < _FEWEST or stays_whole):
            yield from [""] * left
            left = later_pages
        for done, place in enumerate(places):
            # A median or an index alone on a page would stand without any fund.
            ends_the_funds = lines[place].kind is LineKind.FUND and lines[place + 1].kind is LineKind.MEDIAN
            if not left or (ends_the_funds and left < len(places) - done <= _FEWEST):
                yield from [*[""] * left, group]
                left = later_pages - 1
            yield place
            left -= 1
