"""Where a sheet's printed pages start and end."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import pairwise

from xlsxwriter.utility import xl_cell_to_rowcol, xl_range

from .canvas import FOOT, MARGIN, Sheet
from .engine.calculator import Calculator, Formula
from .reports import Table

_PIXELS_PER_INCH, _A4 = 96, (11.69, 8.27)
SCREEN = 1280  # the pixels of cells that a screen of 1366 shows
_SAFETY = 0.95  # fonts and printers differ
_NOTE_CHARACTER, _NOTE_LINE = 5.2, 16  # in pixels
_SQUEEZED = 1.35  # so much more than a page is shrunk to one, where the table cannot grow
_MOST_BREAKS = 35  # so that the list of areas stays within a thousand characters. The host breaks later pages itself


def print_in_pages(sheet: Sheet, last_cell: str, breaks: Sequence[int], beside: str = "") -> None:
    """From A1 to `last_cell`, with a new page after each row in `breaks`; then the area `beside`.

    Each page is a print area of its own, since Excel ignores manual breaks on a sheet that is fitted to the paper's
    width. A fixed scale would keep them, but push the last columns off the page wherever the font is wider.
    """
    bottom, right = xl_cell_to_rowcol(last_cell)
    edges = [0, *breaks[:_MOST_BREAKS], bottom + 1]
    pages = [xl_range(top, 0, following - 1, right) for top, following in pairwise(edges)]
    sheet.raw.print_area(pages[0])
    sheet.raw.print_area_range = ",".join(sheet.ref(area) for area in [*pages, beside] if area)


def print_rows_in_use(
    table: Table,
    keys: Sequence[int],
    last: int,
    note: int | None = None,
    status: str = "",
    beside: str = "",
    at_least: int = 0,
    spare: int = 0,
    repeats_titles: bool = True,
) -> None:
    """The pages that have something in one of the columns `keys`, as wide as the column `last`; then the area `beside`.

    Spare rows hold formulas too, and would come out as blank pages, so only those of the last page are printed, and
    `spare` ones at least. Once the table outgrows them, the `status` cell says so.
    """
    sheet = table.sheet

    def set_pages(calculator: Calculator) -> None:
        rows = range(table.rows, 0, -1)
        used = next((row for row in rows if any(table.value(calculator, key, row) for key in keys)), 0)
        if note is not None:
            _make_room_for_notes(table, note, used, calculator)
        used = max(used + spare, at_least)
        starts = list(_page_starts(table, last))
        if sheet.book.static and starts and fits_one_page(used, starts[0] - 1):
            starts = []
            sheet.raw.fit_to_pages(1, 1)
        printed = next((start - 1 for start in starts if start > used), table.rows)
        breaks = [table.top + start for start in starts if start <= used]
        print_in_pages(sheet, table.cell(last, printed), breaks, beside)
        if status and printed < table.rows:
            beyond = [table.cell(key, printed + 1) for key in keys]
            warn_beyond(sheet, status, "&".join(beyond), f'"row "&(ROW({beyond[0]})-1)')  # rows may be inserted above

    if repeats_titles:
        sheet.raw.repeat_rows(table.top)
    sheet.last_steps.append(set_pages)


def fits_one_page(lines: int, first_page: int) -> bool:
    """For a table that cannot grow, which is shrunk if it is a little longer."""
    return lines < _SQUEEZED * first_page


def even_rows(table: Table, pixels: int) -> None:
    """A set height also keeps a long text within its own row."""
    for row in range(1, table.rows + 1):
        table.sheet.raw.set_row_pixels(table.top + row, pixels)


def last_on_screen(sheet: Sheet, last: int) -> int:
    """The last of the columns up to this one that a small laptop shows."""
    return max(each for each in range(last + 1) if sheet.raw.pixels_across(range(each + 1)) <= SCREEN or not each)


def page_lines(sheet: Sheet, titles: int, last: int, row_pixels: int) -> tuple[int, int]:
    """How many rows of this height stand under the row of titles on the first page, and on each later one."""
    first, later = _page_heights(sheet, titles, last)
    return int(first // row_pixels), int(later // row_pixels)


def _page_heights(sheet: Sheet, titles: int, last: int) -> tuple[float, float]:
    raw = sheet.raw
    width, height = sorted(_A4, reverse=not raw.orientation)
    across, down = (width - 2 * MARGIN) * _PIXELS_PER_INCH, (height - MARGIN - FOOT) * _PIXELS_PER_INCH
    page = _SAFETY * down / min(1.0, across / raw.pixels_across(range(last + 1)))
    return page - raw.pixels_down(range(titles + 1)), page - raw.pixels_down([titles])


def _make_room_for_notes(table: Table, note: int, used: int, calculator: Calculator) -> None:
    """Calc does not fit a row to the text of an array formula."""
    raw = table.sheet.raw
    per_line = raw.pixels_across([table.left + note]) / _NOTE_CHARACTER
    for row in range(1, used + 1):
        text = str(table.value(calculator, note, row) or "")
        if len(text) > per_line:
            raw.set_row_pixels(table.top + row, len(textwrap.wrap(text, int(per_line))) * _NOTE_LINE + 4)


def _page_starts(table: Table, last: int) -> Iterator[int]:
    """The rows of the table on which its second and later pages start."""
    left, later = _page_heights(table.sheet, table.top, table.left + last)
    for row in range(1, table.rows + 1):
        height = table.sheet.raw.pixels_down([table.top + row])
        if left < height:
            yield row
            left = later
        left -= height


def warn_beyond(sheet: Sheet, status: str, first_unprinted: str, edge: str) -> None:
    """Adds a sentence to the `status` cell while the cell `first_unprinted` is filled. `edge` is a formula."""
    place = xl_cell_to_rowcol(status)
    words = f'" Printing stops at "&{edge}&" unless you extend the print area."'
    # By its length, since Calc finds no text from an add-in equal to any other.
    if_filled = f'IF(IFERROR(LEN({first_unprinted}),0)>0,{words},"")'
    sheet.cells[place] = Formula(f"{sheet.cells[place].text}&{if_filled}")
