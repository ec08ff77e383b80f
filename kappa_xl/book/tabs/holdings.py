"""The page of the holdings. The live Portfolio sheet and the pack's page share `lay_out`."""

from collections.abc import Sequence
from itertools import count

from ...compare.holdings.figures import FIELDS, WORST_PERIODS
from ...compare.holdings.holdings import NOT_A_RECORD
from ...core.portfolio.contributions import TRIAL_WEIGHT
from ...request.controls import SWAP_INPUTS
from ...sheet.report.holdings_view import AFTER_A_SWAP, CANDIDATES, CHARTED, HEADING, SUMMARY, TITLES, Part
from .. import charts, rules, styles
from ..canvas import Sheet
from ..charts import ChartSeries
from ..contents import Contents
from ..printing import even_rows
from ..reports import THRESHOLD, UNSMOOTHING, Table, as_status, place_report, status_line, title_styles
from ..styles import Style

TABLE, STATUS, LAST_COLUMN = "A32", "A4:N4", "N"
STATUS_HEIGHT, _ROW_PIXELS, _LEAST_ROWS, _SPARE_ROWS = 64, 19, 36, 8
_SUMMARY_ROW, _SWAP_ROW, _WORST_ROW = 5, 12, 22
_LAST_KAPPA = (
    f" The last Kappa is the portfolio's, once a held fund is sold or a candidate takes {TRIAL_WEIGHT:.0%} from all."
)


def _figure(field: str) -> Style:
    return styles.figure(FIELDS[field]) | styles.SHRINK


LOOKS = [styles.NAME, *map(_figure, (*TITLES, *AFTER_A_SWAP)), styles.SHORT_REMARK]
LOOKS += [styles.NAME | styles.NOTE] * (Part.END - len(LOOKS))


def rows_for(held: int) -> int:
    """Those of the table."""
    return held + 1 + CANDIDATES


def build(sheet: Sheet, contents: Contents) -> int:
    """Gives the last row of the page."""
    held = sum(bool(instruction.weight) for _, instruction in contents.entries)
    settings = {**THRESHOLD, **UNSMOOTHING, "n": "=KappaOrder", "swap": [f'={name}&""' for name in SWAP_INPUTS]}
    table = place_report(sheet, TABLE, "holdings", max(_LEAST_ROWS, rows_for(held + _SPARE_ROWS)), LOOKS, settings)
    lay_out(table, CHARTED)
    long_status_line(table, STATUS)
    last = table.top + 1 + table.rows
    below = f"The terms are those on Ranking. The best weights are below, from row {last + 2}."
    sheet.put("C1", below, styles.NOTE | styles.SMALL)
    sheet.put(f"A{_SWAP_ROW}", "Try a swap", styles.SECTION)
    lists = {"Sell all of": f"={table.ref(Part.HELD)}", "and buy": "=FundList"}
    for row, (name, (label, choices)) in enumerate(zip(SWAP_INPUTS, lists.items(), strict=True), _SWAP_ROW + 1):
        sheet.field(f"B{row}:D{row}", label, None, styles.TYPED_NAME, name, rules.suggested(choices))
    return last


def long_status_line(table: Table, area: str) -> None:
    status_line(table.sheet, area, table.long_status, STATUS_HEIGHT, look=styles.SMALL)


def lay_out(table: Table, charted: int, has_swap: bool = True) -> None:
    """All but the status line and the controls, out of a table of the view `holdings`."""
    sheet = table.sheet
    sheet.heading("What we hold")
    sheet.put("A2", f"{NOT_A_RECORD}.", styles.BOLD)
    sheet.merged(f"A3:{LAST_COLUMN}3", f"={table.cell(Part.TEXTS)}", styles.NAME | styles.NOTE)
    _summary(table)
    verdict = f"A{_SWAP_ROW + 3}:D{_WORST_ROW - 2}"
    sheet.merged(verdict, f"={table.long_text(Part.TEXTS, 5)}", styles.WRAP | {"font_size": 10})
    as_status(sheet, verdict, 16)
    names = table.ref(Part.CHART, charted)
    bars = [
        ChartSeries(table.title_of(each), names, table.ref(each, charted)) for each in range(Part.CHART + 1, Part.WORST)
    ]
    corner = "F" if has_swap else "D"
    charts.shares(
        sheet, f"{corner}{_SUMMARY_ROW}", "Weight beside shares of return and downside risk", bars, (545, 330)
    )
    _worst_periods(table)
    _decorate(table)
    sheet.widths({"A": 29, "B:C": 9.7, "D:M": 8, LAST_COLUMN: 14, "P:AD": 12, "AE": 60})
    if not has_swap:
        sheet.raw.set_column(Part.NOTE - len(AFTER_A_SWAP), Part.NOTE - 1, 8, None, {"hidden": True})
        sheet.widths({LAST_COLUMN: 28})
    sheet.raw.set_column(Part.KIND, Part.KIND, 8, None, {"hidden": True})
    sheet.raw.set_portrait()


def _copy(table: Table, row: int, line: int, spans: Sequence[str], first: int, looks: Sequence[Style]) -> None:
    """A line of the table, from its column `first`, onto the page. Line 0 is the titles."""
    table.sheet.line(row, spans, (f"={table.cell(column, line)}" for column in count(first)), looks)


def _summary(table: Table) -> None:
    titles = [look | styles.SMALL for look in title_styles([styles.LEFT, styles.RIGHT, styles.RIGHT])]
    _copy(table, _SUMMARY_ROW, 0, "ABC", Part.SUMMARY, titles)
    for line, field in enumerate((*SUMMARY, "periods"), 1):
        figure = _figure(field) | styles.BOLD
        _copy(table, _SUMMARY_ROW + line, line, "ABC", Part.SUMMARY, [styles.NAME, figure, figure])


def _worst_periods(table: Table) -> None:
    sheet, spans = table.sheet, ("A", "B", "C:G", "H:I", "J", f"K:{LAST_COLUMN}")
    sheet.put(f"A{_WORST_ROW}", f"={table.cell(Part.TEXTS, 2)}", styles.SECTION)
    causes = styles.INDENT | styles.SMALL | styles.WRAP
    looks = [look | styles.TOP for look in (styles.LEFT, styles.PERCENT, causes, styles.INDENT, styles.PERCENT, causes)]
    _copy(table, _WORST_ROW + 1, 0, spans, Part.WORST, [look | styles.SMALL for look in title_styles(looks)])
    for line in range(1, WORST_PERIODS + 1):
        _copy(table, _WORST_ROW + 1 + line, line, spans, Part.WORST, looks)
        sheet.raw.set_row(_WORST_ROW + line, 35)


def _decorate(table: Table) -> None:
    sheet = table.sheet
    sheet.put(f"A{table.top - 1}", f"={table.cell(Part.TEXTS, 3)}", styles.SECTION)
    legend = f"A{table.top}:{LAST_COLUMN}{table.top}"
    sheet.merged(legend, f'={table.cell(Part.TEXTS, 4)}&"{_LAST_KAPPA}"', styles.NOTE | styles.SMALL | styles.WRAP)
    as_status(sheet, legend, 37)
    sheet.raw.set_row(table.top - 3, 6)
    sheet.raw.set_row(table.top, 38)
    for column in range(table.width):
        sheet.styles[table.top, column] = sheet.styles.get((table.top, column), {}) | styles.SMALL
    is_heading = f'=LEFT(${table.cell(Part.KIND)},{len(HEADING)})="{HEADING}"'
    # A column at a time, since Calc follows only one of two areas' rules where they meet.
    for column, field in enumerate(["fund", *TITLES, *AFTER_A_SWAP, "note"]):
        sheet.shade(table.area(column), is_heading, styles.SUBHEADER)
        for sign, look in ((">", styles.GAIN), ("<", styles.LOSS)) if field == "edge" else ():
            kappa = f"${'B' if column <= len(TITLES) else 'C'}${_SUMMARY_ROW + 1}"  # a negative one makes no edge good
            sheet.shade(table.area(column), f"=AND(N({kappa})>0,N({table.cell(column)}){sign}0)", look)
    even_rows(table, _ROW_PIXELS)
