"""Rank ranges, and ranks over thresholds and orders."""

from .. import charts, rules, styles
from ..canvas import Sheet
from ..contents import Contents
from ..printing import print_rows_in_use
from ..reports import THRESHOLD, UNSMOOTHING, Table, place_report, status_line

_ORDERS = {"B5": 1, "C5": 2, "D5": 3, "E5": 4}
_THRESHOLDS = {"B6": -0.01, "C6": -0.005, "D6": 0.0, "E6": 0.005, "F6": 0.01}
_CHARTED = 15
_HEAT = 8
_NOTE = _HEAT + len(_ORDERS) * len(_THRESHOLDS)


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "How far the ranking can be trusted",
        "By Kappa, with the controls on Ranking. A range needs 24 periods, 6 of them below the threshold. A fund with "
        "fewer losses shows n/a, but can still be first in a draw. "
        "A chart of the ranges is at the far right.",
    )
    sheet.field("B4", "Confidence level", 0.9, styles.figure("0%"), "ConfidenceLevel", rules.between(0.5, 0.99))
    sheet.put("A5", "Orders for the heat map")
    sheet.across("B5", _ORDERS.values(), styles.RIGHT | styles.INPUT)
    sheet.raw.data_validation("B5:E5", rules.ORDER)
    sheet.put("A6", "Its thresholds per period")
    sheet.across("B6", _THRESHOLDS.values(), styles.PERCENT_ONE | styles.INPUT)
    sheet.raw.data_validation("B6:F6", rules.RATE)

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
        *[styles.THREE | styles.SHRINK] * 3,  # Kappa and its bounds
        *[styles.WHOLE] * 3,  # the rank and its range
        styles.PERCENT_ONE,
        *[styles.WHOLE | styles.CENTRE] * (_NOTE - _HEAT),
        styles.REMARK,
        *[styles.ONE | styles.NOTE] * 3,  # the chart's bars
    ]
    sheet.put("I7", "Rank at each order and threshold", styles.SECTION)
    table = place_report(sheet, "A8", "robustness", contents.fund_rows, looks, settings)
    status_line(sheet, "A3:AB3", table.first_note)
    sheet.raw.conditional_format(table.area(_HEAT, _NOTE - 1), styles.HEAT)
    _chart(sheet, table)

    sheet.widths({"A": 30, "B:H": 6.6, "I:AB": 4.1, "AC": 40, "AD:AF": 9, "AG": 100, "AH": 2, "AI": 110})
    for column in range(1, _NOTE):
        sheet.styles[table.top, column] = sheet.styles[table.top, column] | {"font_size": 9 if column < _HEAT else 7}
    sheet.raw.set_row(table.top, 34)
    sheet.raw.freeze_panes(0, 1)
    print_rows_in_use(table, keys=(0,), last=_NOTE - 1, status="A3", beside="AI9:AI33")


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
    charts.place(sheet, "AI9", chart, title, size=(760, 480))
