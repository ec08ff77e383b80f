"""A fund's fact sheet on one page. The live sheet and the pack's pages share `lay_out`."""

from collections.abc import Sequence
from itertools import count

from xlsxwriter.utility import xl_cell_to_rowcol

from ...compare.track_record import MONTHS
from ...core.measures.catalogue import Measure
from ...sheet.report import facts_view
from ...sheet.report.call import ROLLING_WINDOW
from ...sheet.report.facts_view import FALL_TITLES, FALLS, INDEX_MEASURES, OWN_MEASURES, RANK_TITLES, YEAR_CELLS, Facts
from .. import rules, styles
from ..canvas import Sheet, Text
from ..contents import Contents
from ..reports import RANKED_BY, Table, follow_title, or_no_value, place_report, status_line, title_styles
from ..styles import Style
from . import fund_charts
from .fund_charts import ACTIVE, CHART_LOOKS, HISTORY_LOOKS
from .review_tab import period_settings, shade_changes, shade_quartiles

# Right of the page, and under the controls: with manual calculation, Calc leaves an array stale in an edited row.
DATA = "S5"
LOOKS = [*HISTORY_LOOKS, *(look | styles.NOTE for look in CHART_LOOKS), *[styles.NAME | styles.NOTE] * 4]
LEAST_ROWS = facts_view.MOST_YEARS * YEAR_CELLS
_FACTS, _RANKS, _FALLS, _YEARS = range(len(LOOKS) - 4, len(LOOKS))
_REASONS = 1 + len(Facts._fields) + len(OWN_MEASURES) + len(INDEX_MEASURES)  # their first row among the facts
_MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
# The page's columns, as each block divides them.
_PAIRS = ("A", "B:C", "D:E", "F:G", "H:I", "J:K", "L:M", "N:O")
_RANK_SPANS = ("A", "B:C", "D:E", "F:G", "H", "I", "J:K", "L:M", "N:O")
_SINGLES = tuple("ABCDEFGHIJKLMNO")


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.control("A4:D4", "Fund (empty for the best)", None, styles.LEFT, "ChosenFund", rules.suggested("=FundList"))
    window = rules.between(2, 20_000)
    sheet.control("F4:H4", "Periods in a rolling window", ROLLING_WINDOW, styles.WHOLE, "RollingWindow", window)
    sheet.put("I4", "The other controls are on Ranking and Review.", styles.REMARK | styles.SMALL)
    years = min(facts_view.MOST_YEARS, max(contents.years + 2, 12))
    own = {"fund": '=ChosenFund&""', "window": "=RollingWindow", "years": years}
    settings = {**RANKED_BY, "periods": period_settings(contents), **own}
    table = place_report(
        sheet, DATA, "facts", max(contents.period_rows + 1, LEAST_ROWS), LOOKS, settings, ["PublishedTable"]
    )
    moments = lay_out(table, contents.by, len(contents.review_periods), years, is_live=True)
    status_line(sheet, "A2:O2", table.first_note)
    names = {
        "ChosenName": _fact(table, "name"),
        "TauPerPeriod": _fact(table, "tau"),
        "ChosenReturns": table.area(ACTIVE),
    }
    for name, area in (names | {"ChosenMean": f"B{moments}", "ChosenSD": f"C{moments}"}).items():
        sheet.define(name, area)


def lay_out(table: Table, by: Measure, periods: int, years: int, is_live: bool, has_index: bool = True) -> int:
    """The page, from row 5, out of a table of the view `facts`. Gives the row of the moments."""
    sheet = table.sheet
    sheet.put("A1", f"={_fact(table, 'name')}", styles.TITLE)
    sheet.raw.set_row(0, 24)
    own_texts = table.cell(_FACTS, _REASONS + len(facts_view.PLAIN_MEASURES))
    sheet.merged("A5:O5", f"={own_texts}", styles.WRAP | {"font_size": 10, "italic": True})
    sheet.raw.set_row(4, 27 if is_live or sheet.cells.get(xl_cell_to_rowcol(own_texts)) else 1)
    row = _ranks(table, 6, by, periods, is_live)
    row = _years(table, row, years, has_index)
    row = _falls(table, row)
    row = _measures(table, row, has_index)
    moments = row + len(facts_view.PLAIN_MEASURES) + 4
    _plain_formulas(table, row + 1, moments, is_live)
    _moments(table, moments, is_live)
    for spacer in (row, moments - 2):
        sheet.raw.set_row(spacer - 1, 6)
    last = fund_charts.place(table, moments, f"={_fact(table, 'rolling_note')}", has_index, is_live)

    sheet.widths({"A": 14, "B:M": 6.3, "N:O": 7.3, "P": 1, "Q": 62, "R": 6, "S:AJ": 11, "AI": 3})
    sheet.raw.print_area(f"A1:Q{last}")
    sheet.raw.fit_to_pages(1, 1)
    return moments


def _fact(table: Table, name: str) -> str:
    return table.cell(_FACTS, 1 + Facts._fields.index(name))


def _titles(sheet: Sheet, row: int, spans: Sequence[str], titles: Sequence[str], looks: Sequence[Style]) -> None:
    sheet.line(row, spans, titles, [look | styles.SMALL for look in title_styles(looks)])


def _block(
    table: Table, row: int, heading: str, titles: Sequence[str], spans: Sequence[str], looks: Sequence[Style]
) -> int:
    """A heading and a row of titles. Gives the row under them."""
    table.sheet.put(f"A{row}", heading, styles.SECTION)
    table.sheet.raw.set_row(row - 1, 22)
    _titles(table.sheet, row + 1, spans, titles, looks)
    return row + 2


def _fill(
    table: Table, top: int, rows: int, spans: Sequence[str], looks: Sequence[Style], column: int, first: int = 1
) -> int:
    """With the cells of one of the table's columns, in reading order. Gives the row under them."""
    cells = (f"={table.cell(column, place)}" for place in count(first))
    for row in range(top, top + rows):
        table.sheet.line(row, spans, [next(cells) for _ in spans], looks)
    return top + rows


def _ranks(table: Table, row: int, by: Measure, periods: int, is_live: bool) -> int:
    sheet, value = table.sheet, styles.figure(by.number_format) | styles.SHRINK
    standing = [styles.WHOLE | styles.BOLD, styles.WHOLE, styles.WHOLE, styles.CENTRE, styles.CHANGE]
    looks = [styles.NAME, value | styles.BOLD, value, value, *standing]
    top = _block(table, row, f"={_fact(table, 'ranks_heading')}", RANK_TITLES, _RANK_SPANS, looks)
    end = _fill(table, top, periods, _RANK_SPANS, looks, _RANKS)
    if is_live:
        follow_title(sheet, f"B{top}:G{end - 1}", f"$A${row}")
    shade_quartiles(sheet, f"L{top}:L{end - 1}")
    shade_changes(sheet, f"N{top}:N{end - 1}")
    sheet.merged(f"A{end}:O{end}", f"={_fact(table, 'ranks_note')}", styles.NOTE | styles.SMALL | styles.WRAP)
    sheet.raw.set_row(end - 1, 25)
    return end + 1


def _years(table: Table, row: int, years: int, has_index: bool) -> int:
    month = styles.PERCENT | {"font_size": 10, "shrink": True}
    looks = [styles.LEFT | styles.BOLD, *[month] * MONTHS, month | styles.BOLD | styles.RULED, month | styles.NOTE]
    titles = ["Year", *_MONTH_NAMES, "Total", "Index" if has_index else ""]
    top = _block(table, row, f"={_fact(table, 'years_heading')}", titles, _SINGLES, looks)
    end = _fill(table, top, years, _SINGLES, looks, _YEARS)
    table.sheet.shade(f"B{top}:O{end - 1}", f"=N(B{top})<0", styles.LOSS)
    return end


def _falls(table: Table, row: int) -> int:
    spans, looks = _PAIRS[: len(FALL_TITLES)], [styles.PERCENT_ONE | styles.LEFT | styles.BOLD, *[styles.DATE] * 3]
    return _fill(table, _block(table, row, "Worst drawdowns", FALL_TITLES, spans, looks), FALLS, spans, looks, _FALLS)


def _measures(table: Table, row: int, has_index: bool) -> int:
    measures = [*OWN_MEASURES, *(INDEX_MEASURES if has_index else [])]
    spans, looks = _PAIRS[: len(measures)], [styles.figure(measure.number_format) for measure in measures]
    looks[0] = looks[0] | styles.LEFT
    top = _block(table, row, f"={_fact(table, 'period_heading')}", [each.label for each in measures], spans, looks)
    return _fill(table, top, 1, spans, looks, _FACTS, first=1 + len(Facts._fields))


def _plain_formulas(table: Table, row: int, moments: int, is_live: bool) -> None:
    """To be read and copied. The order and the threshold stand in the row of the moments."""
    sheet, returns = table.sheet, table.area(ACTIVE)
    curve, n, tau = fund_charts.curve_of(moments), f"F{moments}", f"H{moments}"
    calls = {
        "Kappa": (f"=KAPPA({returns},{n},{tau})", styles.THREE),
        "Johnson Kappa": (f"=JOHNSON_KAPPA({curve},{n},{tau})", styles.THREE),
        "Stutzer": (f"=STUTZER({returns},{tau})", styles.FOUR),
        "Lambda": (f"=LAMBDA_PRA({returns},{tau})", styles.FOUR),
    }
    spans, looks = ("A", "B:C", "D:I", "J:O"), [styles.LEFT, styles.RIGHT, styles.INDENT, styles.INDENT]
    _titles(sheet, row, spans, ["Measure", "Value", "Formula" if is_live else "", ""], looks)
    reasons = count(_REASONS)
    for place, (label, (formula, look)) in enumerate(calls.items(), row + 1):
        cells = [
            label,
            _printable(formula, is_live),
            Text(formula) if is_live else None,
            f"={table.cell(_FACTS, next(reasons))}",
        ]
        remark = styles.REMARK | styles.SMALL | {"shrink": True}
        sheet.line(place, spans, cells, [styles.TEXT, look | styles.BOLD, styles.CODE | {"shrink": True}, remark])


def _printable(formula: str, is_live: bool) -> str:
    """A young fund's page shows n/a beside the reason, and no error. A page without formulas does so by itself."""
    return or_no_value(formula.removeprefix("=")) if is_live else formula


def _moments(table: Table, row: int, is_live: bool) -> None:
    sheet, formula = table.sheet, f"=RETURN_MOMENTS({table.area(ACTIVE)})"
    spans, figures = ("A", *"BCDE", "F:G", "H:I", "J:O"), [styles.PERCENT, styles.PERCENT, styles.TWO, styles.TWO]
    looks = [styles.LEFT, *figures, styles.RIGHT, styles.figure("0.000%"), styles.CODE]
    _titles(sheet, row - 1, spans, ["Moments", "Mean", "SD", "Skew", "Kurt", "Order n", "Threshold", ""], looks)
    sheet.array(f"B{row}:E{row}", _printable(formula, is_live), figures)
    terms = [f"={_fact(table, 'n')}", f"={_fact(table, 'tau')}", Text(formula) if is_live else None]
    sheet.line(row, spans[-3:], terms, looks[-3:])
