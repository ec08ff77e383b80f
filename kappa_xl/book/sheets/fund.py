"""One fund: the plain formulas, to be read and copied, and its charts."""

from ...sheet.report.fund import BINS, CURVE_POINTS
from .. import charts, rules, styles
from ..canvas import Sheet, Text
from ..charts import Series, axis
from ..contents import Contents
from ..reports import Table, place_report, status_line

ACTIVE, CHART_DATE, GROWTH, BAR_EDGE, BAR_HEIGHT, CURVE_AT, WINDOW_END, ROLLING = range(2, 10)
HISTORY_LOOKS = (styles.DATE | styles.LEFT, styles.PERCENT, styles.PERCENT)
_CHART_LOOKS = (styles.DATE, styles.THREE, styles.PERCENT, styles.TWO, styles.PERCENT, styles.DATE, styles.THREE)


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading("One fund")
    sheet.field("B3", "Fund (empty for the best)", None, styles.LEFT, "ChosenFund", rules.suggested("=FundList"))
    sheet.field("B4", "Periods in a rolling window", 36, styles.WHOLE, "RollingWindow", rules.between(2, 20_000))
    sheet.across("A5", ["Order n, from Ranking", "=KappaOrder"], [styles.TEXT, styles.RIGHT])
    sheet.across("A6", ["Threshold per period, from Ranking", "=TauPerPeriod"], [styles.TEXT, styles.figure("0.000%")])

    sheet.put("A36", "Its returns, under Ranking's period and benchmark", styles.SECTION)
    sheet.put("D36", "Chart data", styles.SECTION | styles.INDENT)
    settings = {"window": "=RollingWindow", "n": "=KappaOrder", "threshold": "=TauPerPeriod"}
    looks = [*HISTORY_LOOKS, *(look | styles.NOTE for look in _CHART_LOOKS)]
    table = place_report(sheet, "A37", "fund", contents.period_rows, looks, settings, panel="ChosenHistory")
    summary = "IF(ISNUMBER(TauPerPeriod),ChosenSummary,RankingSummary)"
    status_line(sheet, "A2:K2", summary, height=18)
    sheet.put("G16", f"={table.first_note}", styles.NOTE)
    returns = table.area(ACTIVE)
    sheet.define("ChosenReturns", returns)

    sheet.header("A8", ["Measure", "Value", "Formula", *[None] * 8], left=(0, 2))
    calls = {
        "Kappa": ("KAPPA", f"{returns},B5,B6", styles.THREE),
        "Johnson Kappa": ("JOHNSON_KAPPA", "B15,C15,D15,E15,B5,B6", styles.THREE),
        "Stutzer": ("STUTZER", f"{returns},B6", styles.FOUR),
        "Lambda": ("LAMBDA_PRA", f"{returns},B6", styles.FOUR),
    }
    for row, (label, (function, arguments, look)) in enumerate(calls.items(), 9):
        formula = f"={function}({arguments})"
        sheet.across(f"A{row}", [label, formula, Text(formula)], [styles.TEXT, look | styles.BOLD, styles.CODE])
        sheet.put(f"G{row}", f'=IF(ISNUMBER(B{row}),"",KAPPA_WHY("{function}",{arguments}))', styles.WARNING)

    sheet.header("A14", ["Moments", "Mean", "SD", "Skewness", "Kurtosis"])
    sheet.put("A15", Text(f"=RETURN_MOMENTS({returns})"), styles.CODE | {"indent": 0})
    sheet.array("B15:E15", f"=RETURN_MOMENTS({returns})", [styles.PERCENT, styles.PERCENT, styles.TWO, styles.TWO])
    sheet.define("ChosenMean", "B15")
    sheet.define("ChosenSD", "C15")

    _charts(sheet, table)
    sheet.widths({"A": 31, "B": 30, "C": 15, "D:M": 11})
    sheet.raw.print_area("A1:K34")
    sheet.raw.fit_to_pages(1, 1)


def _charts(sheet: Sheet, table: Table) -> None:
    size = (370, 320)
    growth = [Series("Growth of 1", table.ref(CHART_DATE), table.ref(GROWTH))]
    charts.plot(sheet, "A17", "Growth of 1", growth, charts.DATES, axis("Value", "0.0"), size=size)

    sheet.put("M37", "Johnson density", styles.HEADER)
    curve = f"M38:M{37 + CURVE_POINTS}"
    sheet.array(
        curve,
        f"=JOHNSON_DIST({table.area(CURVE_AT, rows=CURVE_POINTS)},B15,C15,D15,E15,FALSE)",
        styles.TWO | styles.NOTE,
    )
    corners = 2 * BINS + 4
    densities = [
        Series("Returns", table.ref(BAR_EDGE, corners), table.ref(BAR_HEIGHT, corners)),
        Series("Johnson curve", table.ref(CURVE_AT, CURVE_POINTS), sheet.ref(curve)),
    ]
    charts.plot(
        sheet, "A17", "Returns and the fitted curve", densities, axis("Return", "0%"), axis("Density", "0"), 1, size
    )

    line = [Series("Kappa", table.ref(WINDOW_END), table.ref(ROLLING))]
    charts.plot(sheet, "A17", "Rolling Kappa", line, charts.DATES, axis("Kappa", "0.0"), 2, size)
