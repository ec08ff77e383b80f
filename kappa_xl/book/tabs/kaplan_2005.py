"""Figures 2 to 7 and the rank correlations of Kaplan (2005), on the user's funds."""

from ...sheet.report.papers_view import KAPLAN_MEASURES
from .. import charts, printed, styles
from ..canvas import Sheet
from ..charts import ChartSeries, axis
from ..contents import Contents
from ..reports import THRESHOLD, UNSMOOTHING, Table, or_no_value, place_report, status_line

_LABELS = [measure.label for measure in KAPLAN_MEASURES]
_FIRST, _LAST, _POINTS = 49, 69, 21
_SCORES, _CHART_POINTS = 1, 1 + len(_LABELS)


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "Kaplan (2005): the PRA family, on your funds",
        "The paper's 307 funds are not printed, so yours are used, with the controls on Ranking.",
        "As in its section 10, a fund needs a mean above the threshold and six returns below it.",
    )
    sheet.across("A5", ["Figure 2, as chosen on Fund", "=ChosenName"])
    sheet.put("A71", "The funds", styles.SECTION)
    sheet.put("G71", "Chart points: spare rows repeat the last", styles.SECTION)
    looks = [styles.NAME, *[styles.FOUR] * len(_LABELS), *[styles.FOUR | styles.NOTE] * len(_LABELS)]
    table = place_report(sheet, "A72", "kaplan", contents.fund_rows, looks, THRESHOLD | UNSMOOTHING)
    status_line(sheet, "A4:J4", table.first_note)
    sheet.raw.set_row(table.top, 32)

    sheet.put("A7", "Rank correlations", styles.SECTION)
    sheet.header("A8", [None, *_LABELS], height=32)
    sheet.down("A9", _LABELS)
    sheet.array("B9:F13", or_no_value(f"RANK_CORRELATION({table.area(_SCORES, len(_LABELS))})"), styles.THREE)
    sheet.put("H7", "As printed, for 307 funds", styles.SECTION)
    sheet.across("H8", _LABELS, styles.HEADER)
    for row, figures in enumerate(printed.RANK_CORRELATIONS, 9):
        sheet.across(f"H{row}", figures, styles.THREE | styles.PRINTED)

    _theory(sheet)
    _against_normal(sheet, table)
    sheet.widths({"A": 34, "B": 30, "C:N": 12})
    sheet.raw.print_area("A1:M46")
    sheet.raw.fit_to_pages(1, 1)


def _theory(sheet: Sheet) -> None:
    sheet.put("A47", "Data for Figures 2 and 3", styles.SECTION)
    sheet.header("A48", ["Order n", "Kappa", "Omega - 1", "Loss", "Lambda", "Sortino"], height=32)
    sheet.down("A49", (1.001 if step == 0 else 1 + step / 20 for step in range(_POINTS)), styles.THREE | styles.LEFT)
    sheet.array("B49:B69", "=IFERROR(KAPPA(ChosenReturns,A49:A69,TauPerPeriod),NA())", styles.THREE)
    sheet.down("C49", ["=IFERROR(OMEGA(ChosenReturns,TauPerPeriod)-1,NA())", *["=C$49"] * (_POINTS - 1)], styles.THREE)
    for step, row in enumerate(range(_FIRST, _LAST + 1)):
        # Eq. 45, and the constant n - 1 of a power penalty.
        convexities = [round(step * 0.15, 2) or 0.001, f"=D{row}*EXP(D{row})/(EXP(D{row})-1)", 1]
        sheet.across(f"D{row}", convexities, styles.THREE)

    lines = charts.columns(sheet, "A", {"Kappa": "B", "Omega - 1": "C"}, _FIRST, _LAST)
    x = axis("Order n", "0.0", min=1, max=2)
    charts.plot(sheet, "A15", "Figure 2. Kappa tends to Omega - 1", lines, x, axis("Kappa"))
    lines = charts.columns(sheet, "D", {"Lambda": "E", "Sortino": "F"}, _FIRST, _LAST)
    x = axis("Loss", "0.0", max=3)
    charts.plot(sheet, "A15", "Figure 3. Convexity of the loss penalty", lines, x, axis("Convexity"), slot=1)


def _against_normal(sheet: Sheet, table: Table) -> None:
    """Figures 4 to 7: each measure against the information ratio."""
    sheet.put("H47", "If returns were normal", styles.SECTION)
    sheet.header("H48", _LABELS, left=(), height=32)
    highest = f"MAX(0.1,{table.ref(_SCORES)})"
    sheet.down("H49", (f"={highest}*{step * 0.055:.3f}" for step in range(_POINTS)), styles.THREE)
    places = {"I": ("A15", 2), "J": ("A31", 0), "K": ("A31", 1), "L": ("A31", 2)}
    for number, (column, (cell, slot)) in enumerate(places.items(), 1):
        measure = KAPLAN_MEASURES[number]
        sheet.array(f"{column}49:{column}69", f'=NORMAL_EQUIVALENT("{measure.name}",H49:H69)', styles.FOUR)
        funds = ChartSeries("Your funds", table.ref(_CHART_POINTS), table.ref(_CHART_POINTS + number), points=True)
        series = [funds, *charts.columns(sheet, "H", {"If normal": column}, _FIRST, _LAST)]
        title = f"Figure {number + 3}. {measure.label} against the information ratio"
        charts.plot(sheet, cell, title, series, axis("Information ratio", "0.0"), axis(measure.label), slot)
