"""What needs attention this month, the quartiles that moved, and Review's notes in full."""

from ...sheet.report.changes_view import GRAVE, SECTION
from .. import styles
from ..canvas import Sheet
from ..contents import Contents
from ..printing import even_rows, print_rows_in_use
from ..reports import RANKED_BY, place_report, status_line
from .review_tab import period_settings

_DETAIL, _KIND = 2, 3
_ROW_PIXELS, _SPARE_LINES = 17, 20


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading("This month's changes")
    text = styles.NAME | styles.SMALL
    looks = [text | {"font_size": 10}, text | styles.INDENT, text, {}]
    settings = {**RANKED_BY, "periods": period_settings(contents)}
    table = place_report(sheet, "A3", "changes", contents.change_rows, looks, settings, ["PublishedTable"])
    status_line(sheet, "A2:C2", table.first_note, height=46)
    for kind, look in ((SECTION, styles.SUBHEADER), (GRAVE, styles.LOSS)):
        sheet.shade(table.area(0, _DETAIL), f'=LEFT(${table.cell(_KIND)},{len(kind)})="{kind}"', look)
    sheet.widths({"A": 26, "B": 17, "C": 80})
    sheet.raw.set_column(_KIND, _KIND + 1, 8, None, {"hidden": True})
    sheet.raw.freeze_panes(table.top + 1, 0)
    sheet.raw.set_portrait()
    even_rows(table, _ROW_PIXELS)
    # The list is of another length each month.
    at_least = table.rows if contents.is_to_be_replaced else len(contents.funds.names) + _SPARE_LINES
    titles = contents.is_printed_whole
    print_rows_in_use(table, (0, _DETAIL), _DETAIL, status="A2", at_least=at_least, repeats_titles=titles)
