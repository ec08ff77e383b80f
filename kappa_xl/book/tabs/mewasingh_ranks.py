"""The layout of Table 2 of Mewasingh (2006), on the user's funds."""

from ...sheet.report.papers_view import MEWASINGH_MEASURES, MEWASINGH_MOMENTS
from .. import printed, rules, styles
from ..canvas import Sheet
from ..contents import Contents
from ..printing import warn_beyond
from ..reports import UNSMOOTHING, place_report, status_line

_FUNDS, _FUNDS_PER_PAGE = 45, 15


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "Mewasingh (2006), Table 2, on your funds",
        "The paper's own ranks need HFRI's licensed returns. 1 is best. Annual MARs are converted geometrically.",
    )
    sheet.header("A5", ["Rank by", "Annual MAR"], height=52)
    sheet.down("A6", MEWASINGH_MOMENTS)
    row, thresholds = 6 + len(MEWASINGH_MOMENTS), []
    for mar in printed.FORSEY_RESULTS:
        sheet.across(f"A{row}", ["MAR", mar / 100], [styles.SUBHEADER, styles.figure("0%") | styles.INPUT])
        sheet.raw.data_validation(f"B{row}", rules.RATE)
        thresholds.append(f"={sheet.ref(f'B{row}')}")
        sheet.down(f"A{row + 1}", [measure.label for measure in MEWASINGH_MEASURES])
        row += 1 + len(MEWASINGH_MEASURES)

    looks = [styles.WHOLE | styles.CENTRE] * _FUNDS
    table = place_report(sheet, "C5", "mewasingh", row - 6, looks, {**UNSMOOTHING, "thresholds": thresholds})
    status_line(sheet, "A3:L3", table.first_note)
    sheet.raw.conditional_format(table.area(0, _FUNDS - 1), styles.HEAT)

    sheet.widths({"A": 26, "B": 12, "C:AU": 11.5, "AV": 60})
    sheet.raw.freeze_panes(5, 2)
    sheet.raw.repeat_columns(0, 1)
    pages = min(-(-len(contents.funds.names) // _FUNDS_PER_PAGE), _FUNDS // _FUNDS_PER_PAGE)
    sheet.raw.fit_to_pages(pages, 1)
    printed_funds = pages * _FUNDS_PER_PAGE
    sheet.raw.print_area(f"A1:{table.cell(printed_funds - 1, table.rows)}")
    if printed_funds < _FUNDS:
        warn_beyond(sheet, "A3", table.cell(printed_funds, 0), f'"fund {printed_funds}"')
