"""The holdings on one page without formulas, by itself or in the pack."""

from pathlib import Path

from ..compare.holdings.holdings import Holdings
from ..core.arguments import KappaError
from ..messages import Door, Messages
from ..sheet.report.holdings_view import CHARTED, holdings_view
from ..sheet.report.view import STATUS_CELLS
from . import styles
from .canvas import Book, Sheet
from .reports import place_view, static_status
from .tabs import holdings as page

NAME = "Portfolio"
_MOST_ON_ONE_PAGE = 65  # rows of the table, which are shrunk to fit


def write_holdings_page(path: Path, holdings: Holdings, of_data: Messages, door: Door) -> None:
    book = Book(path, static=True)
    add_holdings_page(book, holdings, of_data, door)
    book.save()


def add_holdings_page(book: Book, holdings: Holdings | KappaError, of_data: Messages, door: Door) -> None:
    """Where there are weights but no figures, the page says why."""
    sheet = book.add_sheet(NAME)
    if isinstance(holdings, KappaError):
        _say_why_not(sheet, door.sentence(*holdings.messages))
        return
    rows = page.rows_for(len(holdings.now.held))
    view = holdings_view(holdings, door, rows, of_data, is_live=False)
    table = place_view(sheet, page.TABLE, view, rows, page.LOOKS)
    page.lay_out(table, min(CHARTED, len(holdings.now.held)), has_swap=bool(holdings.swap or holdings.swap_fault))
    static_status(
        sheet, page.STATUS, " ".join(view.notes[:STATUS_CELLS]).strip(), page.STATUS_HEIGHT + 10, styles.SMALL
    )
    sheet.raw.print_area(f"A1:{page.LAST_COLUMN}{table.top + 1 + rows}")
    sheet.raw.fit_to_pages(1, int(rows <= _MOST_ON_ONE_PAGE))


def _say_why_not(sheet: Sheet, error: str) -> None:
    sheet.heading("What we hold")
    static_status(sheet, "A2:N2", error, 3 * page.STATUS_HEIGHT)
