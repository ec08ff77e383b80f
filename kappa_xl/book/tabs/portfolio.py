"""The best weights, how the method fared walking forward, and one fund blended into another."""

from ...sheet.report.portfolio_view import MOST_FUNDS, SHARES
from .. import charts, rules, styles
from ..canvas import Sheet
from ..charts import ChartSeries, axis
from ..contents import Contents
from ..reports import place_report, status_line

_BLEND_THRESHOLDS = {"E30": -0.01, "F30": -0.005, "G30": 0.0, "H30": 0.005, "I30": 0.01}
FUND, WEIGHT, TEST, DATES, PERIODS, OPTIMISED, EQUAL, CHART_DATE, GROWTH, EQUAL_GROWTH = range(10)


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "The portfolio with the highest Kappa",
        "With Ranking's period and benchmark, on the dates that all funds have. The returns are never unsmoothed here.",
    )
    sheet.field("B5", "Threshold", 0, styles.figure("0.000%"), "PortfolioThreshold", rules.RATE)
    sheet.field("B6", "which is", "per period", styles.RIGHT, "PortfolioBasis", rules.BASIS)
    sheet.field("B7", "Order n", 2, styles.RIGHT, "PortfolioOrder", rules.between(1, 20))
    largest = max(0.4, round(1.5 / len(contents.funds.names), 2)) if len(contents.funds.names) > 3 else 1
    sheet.field("B8", "Largest weight", largest, styles.figure("0%"), "LargestWeight", rules.between(0.001, 1))

    # The report stands to the right, since its parts have different lengths.
    settings = {
        "threshold": "=PortfolioThreshold",
        "threshold_is": '=PortfolioBasis&""',
        "n": "=PortfolioOrder",
        "largest_weight": "=LargestWeight",
    }
    looks = [styles.LEFT, styles.PERCENT_ONE, styles.INDENT, styles.LEFT, styles.WHOLE, styles.THREE, styles.THREE]
    looks += [styles.DATE, styles.THREE, styles.THREE]
    sheet.put("N9", "Workings", styles.SECTION)
    table = place_report(sheet, "N10", "portfolio", MOST_FUNDS, [look | styles.NOTE for look in looks], settings)
    status_line(sheet, "A3:I3", table.first_note)

    sheet.header("A10", ["Fund", "Weight"])
    sheet.array(f"A11:B{10 + table.rows}", f"={table.area(FUND, WEIGHT)}", [styles.NAME, styles.PERCENT_ONE])
    sheet.raw.conditional_format(f"B11:B{10 + table.rows}", styles.BARS)

    sheet.header("D5", ["Kappa", "Dates", None, "Periods", "Optimised", "Equal weights"], left=(0, 1))
    for row in (1, 2):
        parts = [f"={table.cell(part, row)}" for part in (TEST, DATES, PERIODS, OPTIMISED, EQUAL)]
        looks = [styles.BOLD, styles.LEFT, styles.TEXT, styles.WHOLE, styles.THREE | styles.BOLD, styles.THREE]
        sheet.across(f"D{5 + row}", [*parts[:2], None, *parts[2:]], looks)
    lines = [
        ChartSeries("Optimised", table.ref(CHART_DATE), table.ref(GROWTH)),
        ChartSeries("Equal weights", table.ref(CHART_DATE), table.ref(EQUAL_GROWTH)),
    ]
    charts.plot(
        sheet, "D9", "Walking forward: the growth of 1", lines, charts.OWN_DATES, axis("Value", "0.0"), size=(620, 320)
    )

    _blend(sheet)
    sheet.widths({"A": 34, "B": 16, "C": 3, "D": 18, "E:I": 13.5, "K:M": 3, "N": 34, "O:W": 13, "X": 100})
    sheet.raw.set_portrait()
    sheet.raw.print_area(f"A1:I{max(41, 10 + min(MOST_FUNDS, len(contents.funds.names)))}")


def _blend(sheet: Sheet) -> None:
    sheet.put("D27", "One fund blended into another, as Mewasingh (2006) proposes", styles.SECTION)
    sheet.field("E28:G28", "Add this fund", None, styles.LEFT, "BlendFund", rules.suggested("=FundList"))
    sheet.field("E29:G29", "to this one", None, styles.LEFT, "BlendInto", rules.suggested("=FundList"))
    sheet.down("H28", ["Empty for the best Sortino", "Empty for the worst"], styles.NOTE | styles.INDENT)
    sheet.put("D30", "Thresholds per period")
    sheet.across("E30", _BLEND_THRESHOLDS.values(), styles.PERCENT | styles.INPUT)
    sheet.raw.data_validation("E30:I30", rules.RATE)
    settings = {
        "fund": '=BlendFund&""',
        "into": '=BlendInto&""',
        "n": "=PortfolioOrder",
        "thresholds": [f"={sheet.ref(cell)}" for cell in _BLEND_THRESHOLDS],
    }
    looks = [styles.figure("0%") | styles.LEFT, *[styles.THREE] * len(_BLEND_THRESHOLDS)]
    table = place_report(sheet, "D32", "blend", len(SHARES), looks, settings)
    status_line(sheet, "D31:I31", table.first_note)
    sheet.raw.set_column("J:J", 3, None, {"hidden": True})
    sheet.raw.set_row(table.top, 18)  # Calc would fit it to the title in that narrow column
