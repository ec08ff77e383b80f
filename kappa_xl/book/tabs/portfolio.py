"""Under the holdings: the best weights, how the method fared walking forward, and one fund blended into another."""

from ...compare.portfolio import USUAL_COVER
from ...sheet.report.portfolio_view import MOST_FUNDS, SHARES
from .. import charts, rules, styles
from ..canvas import Sheet
from ..charts import ChartSeries, axis
from ..contents import Contents
from ..printing import print_in_pages
from ..reports import Table, place_report, status_line, title_styles, unless_blank
from . import holdings
from .holdings import LAST_COLUMN

_BLEND_THRESHOLDS = {"F": -0.01, "G": -0.005, "H": 0.0, "I": 0.005, "J": 0.01}
FUND, WEIGHT, TEST, DATES, PERIODS, OPTIMISED, EQUAL, CHART_DATE, GROWTH, EQUAL_GROWTH = range(10)
# The rows of each part, counted from the heading. The reports themselves stand far to the right.
_CONTROLS, _CHART, _WEIGHTS, _BLEND, _END, _REPORT = 3, 7, 9, 25, 39, 41
_COVER_HINT = "A fund with returns for less than this share of the period is left out. So is a closed one."


def build(sheet: Sheet, contents: Contents) -> None:
    end_of_holdings = holdings.build(sheet, contents)
    top = end_of_holdings + 2
    sheet.put(f"A{top}", "The portfolio with the highest Kappa", styles.TITLE)
    sheet.raw.set_row(top - 1, 24)
    terms = "With Ranking's period and benchmark, but a threshold and an order of its own. It is never unsmoothed."
    sheet.put(f"A{top + 1}", terms, styles.NOTE)
    _controls(sheet, top + _CONTROLS, len(contents.funds.names))
    _optimum(sheet, top)
    _blend(sheet, top + _BLEND)
    sheet.widths({"AG": 34, "AH:AP": 13, "AQ": 100})
    last = top + max(_END, _WEIGHTS + min(MOST_FUNDS, len(contents.funds.names)))
    print_in_pages(sheet, f"{LAST_COLUMN}{last}", [end_of_holdings])


def _controls(sheet: Sheet, row: int, funds: int) -> None:
    largest = max(0.4, round(1.5 / funds, 2)) if funds > 3 else 1
    share, cover = rules.between(0.001, 1), {"input_title": "Least cover", "input_message": _COVER_HINT}
    fields = [
        ("Threshold", 0, styles.figure("0.000%"), "PortfolioThreshold", rules.RATE),
        ("which is", "per period", styles.RIGHT, "PortfolioBasis", rules.BASIS),
        ("Order n", 2, styles.RIGHT, "PortfolioOrder", rules.between(1, 20)),
        ("Largest weight", largest, styles.figure("0%"), "LargestWeight", share),
        ("Least cover of the period", USUAL_COVER, styles.figure("0%"), "LeastCover", share | cover),
    ]
    for place, field in enumerate(fields, row):
        sheet.field(f"B{place}", *field)


def _optimum(sheet: Sheet, top: int) -> None:
    settings = {
        "threshold": "=PortfolioThreshold",
        "threshold_is": '=PortfolioBasis&""',
        "n": "=PortfolioOrder",
        "largest_weight": "=LargestWeight",
        "least_cover": unless_blank("LeastCover"),
    }
    looks = [styles.LEFT, styles.PERCENT_ONE, styles.INDENT, styles.LEFT, styles.WHOLE, styles.THREE, styles.THREE]
    looks += [styles.DATE, styles.THREE, styles.THREE]
    table = place_report(
        sheet, f"AG{top + _REPORT}", "portfolio", MOST_FUNDS, [look | styles.NOTE for look in looks], settings
    )
    holdings.long_status_line(table, f"A{top + 2}:{LAST_COLUMN}{top + 2}")

    titles = top + _WEIGHTS
    sheet.header(f"A{titles}", ["Fund", "Weight"])
    weights, looks = f"{titles + 1}:B{titles + table.rows}", [styles.NAME, styles.PERCENT_ONE | styles.SHRINK]
    sheet.array(f"A{weights}", f"={table.area(FUND, WEIGHT)}", looks)
    sheet.raw.conditional_format(f"B{weights}", styles.BARS)

    _tests(table, top + _CONTROLS)
    lines = [
        ChartSeries(table.title_of(line), table.ref(CHART_DATE), table.ref(line)) for line in (GROWTH, EQUAL_GROWTH)
    ]
    title, value = "Walking forward: the growth of 1", axis("Value", "0.0")
    charts.plot(sheet, f"D{top + _CHART}", title, lines, charts.OWN_DATES, value, size=(690, 330))


def _tests(table: Table, row: int) -> None:
    spans = ("D:E", "F:H", "I", "J:K", "L:M")
    looks = [styles.BOLD | styles.LEFT, styles.LEFT, styles.WHOLE, styles.THREE | styles.BOLD, styles.THREE]
    titles = ("Kappa", "Dates", "Periods", "Optimised", "Equal weights")
    table.sheet.line(row, spans, titles, title_styles(looks))
    for line in (1, 2):
        table.sheet.line(row + line, spans, (f"={table.cell(part, line)}" for part in range(TEST, EQUAL + 1)), looks)


def _blend(sheet: Sheet, top: int) -> None:
    sheet.put(f"D{top}", "One fund blended into another, as Mewasingh (2006) proposes", styles.SECTION)
    sheet.down(f"D{top + 1}", ["Add this fund", "to this one", "Thresholds per period"])
    for row, name in enumerate(("BlendFund", "BlendInto"), top + 1):
        sheet.input(f"F{row}:J{row}", None, styles.LEFT, name, rules.suggested("=FundList"))
    sheet.down(f"K{top + 1}", ["Empty for the best Sortino", "Empty for the worst"], styles.NOTE | styles.INDENT)
    sheet.across(f"F{top + 3}", _BLEND_THRESHOLDS.values(), styles.PERCENT | styles.INPUT)
    sheet.raw.data_validation(f"F{top + 3}:J{top + 3}", rules.RATE)
    settings = {
        "fund": '=BlendFund&""',
        "into": '=BlendInto&""',
        "n": "=PortfolioOrder",
        "thresholds": [f"={sheet.ref(f'{column}{top + 3}')}" for column in _BLEND_THRESHOLDS],
    }
    looks = [styles.figure("0%") | styles.LEFT, *[styles.THREE] * len(_BLEND_THRESHOLDS)]
    table = place_report(sheet, f"AG{top + 5}", "blend", len(SHARES), [look | styles.NOTE for look in looks], settings)
    status_line(sheet, f"D{top + 4}:{LAST_COLUMN}{top + 4}", table.first_note)
    whole = f"={table.cell(0, 0)}:{table.cell(-2, table.rows)}"
    sheet.array(
        f"E{top + 5}:J{top + 5 + table.rows}", whole, looks, [look | styles.SMALL for look in title_styles(looks)]
    )
