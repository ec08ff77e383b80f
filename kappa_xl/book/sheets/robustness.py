"""Rank ranges, and ranks over thresholds and orders."""

from .. import charts, rules, styles
from ..canvas import Sheet
from ..contents import Contents
from ..reports import THRESHOLD, UNSMOOTHING, Table, place_report, status_line

_ORDERS = {"B7": 1, "C7": 2, "D7": 3, "E7": 4}
_THRESHOLDS = {"B8": -0.01, "C8": -0.005, "D8": 0.0, "E8": 0.005, "F8": 0.01}
_CHARTED = 15
_HEAT = 8
_NOTE = _HEAT + len(_ORDERS) * len(_THRESHOLDS)


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "How far the ranking can be trusted",
        "By Kappa, with the controls on Ranking. A range needs 24 periods, 6 of them below the threshold.",
    )
    sheet.field("B5", "Confidence level", 0.9, styles.figure("0%"), "ConfidenceLevel", rules.between(0.5, 0.99))
    sheet.put("A7", "Orders for the heat map")
    sheet.across("B7", _ORDERS.values(), styles.RIGHT | styles.INPUT)
    sheet.raw.data_validation("B7:E7", rules.ORDER)
    sheet.put("A8", "Its thresholds per period")
    sheet.across("B8", _THRESHOLDS.values(), styles.PERCENT_ONE | styles.INPUT)
    sheet.raw.data_validation("B8:F8", rules.RATE)

    settings = {
        **THRESHOLD,
        **UNSMOOTHING,
        "n": "=KappaOrder",
        "level": "=ConfidenceLevel",
        "orders": [f"={sheet.ref(cell)}" for cell in _ORDERS],
        "thresholds": [f"={sheet.ref(cell)}" for cell in _THRESHOLDS],
    }
    looks = [
        styles.NAME,
        *[styles.THREE] * 3,  # Kappa and its bounds
        *[styles.WHOLE] * 3,  # the rank and its range
        styles.PERCENT_ONE,
        *[styles.WHOLE | styles.CENTRE] * (_NOTE - _HEAT),
        styles.REMARK,
        *[styles.ONE | styles.NOTE] * 3,  # the chart's bars
    ]
    sheet.put("I25", "Rank at each order and threshold", styles.SECTION)
    table = place_report(sheet, "A26", "robustness", contents.fund_rows, looks, settings)
    status_line(sheet, "A3:V3", table.first_note, height=18)
    sheet.raw.conditional_format(table.area(_HEAT, _NOTE - 1), styles.HEAT)
    _chart(sheet, table)

    sheet.widths({"A": 34, "B:H": 8, "I:AB": 6.5, "AC": 40, "AD:AF": 9, "AG": 100})
    sheet.raw.set_row(table.top, 46)
    sheet.raw.freeze_panes(0, 1)
    sheet.raw.print_area(f"A1:{table.cell(_NOTE - 1, table.rows)}")


def _chart(sheet: Sheet, table: Table) -> None:
    """Floating bars: an unseen part up to the best rank, then two shades that meet at the rank."""
    chart = sheet.book.raw.add_chart({"type": "bar", "subtype": "stacked"})
    parts = {"Start": {"none": True}, "Could be better": {"color": "#7FBF9A"}, "Could be worse": {"color": "#EE9F8E"}}
    for column, (name, fill) in enumerate(parts.items(), _NOTE + 1):
        data = {"categories": f"={table.ref(0, _CHARTED)}", "values": f"={table.ref(column, _CHARTED)}"}
        chart.add_series({"name": name, **data, "fill": fill, "gap": 40})
    chart.set_y_axis(charts.axis("Fund", reverse=True, interval_unit=1, major_gridlines={"visible": False}))
    chart.set_x_axis(charts.axis("Rank (1 is best)", "0", min=0, label_position="high"))
    chart.set_legend({"none": True})
    title = f"Plausible ranks of the first {_CHARTED}; the colours meet at the rank"
    charts.place(sheet, "G4", chart, title, size=(570, 390))
