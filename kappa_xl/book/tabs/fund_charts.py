"""The three charts at the right of a fact sheet."""

from itertools import count

from ...sheet.report.fund_charts import BINS, CURVE_POINTS
from .. import charts, styles
from ..charts import ChartSeries, axis
from ..engine.parser import parse_area
from ..reports import Table

ACTIVE, DATE, GROWTH, INDEX_DATE, INDEX_GROWTH, BAR_EDGE, BAR_HEIGHT, CURVE_AT, WINDOW_END, ROLLING = range(2, 12)
HISTORY_LOOKS = (styles.DATE | styles.LEFT, styles.PERCENT, styles.PERCENT)
_LINE = (styles.DATE, styles.THREE)
CHART_LOOKS = (*_LINE, *_LINE, styles.PERCENT, styles.TWO, styles.PERCENT, *_LINE)
_WIDTH, _LEAST_HEIGHT, _CHARTS = 436, 270, 3


def curve_of(moments: int) -> str:
    """The four cells in that row, as arguments."""
    return ",".join(f"{column}{moments}" for column in "BCDE")


def place(table: Table, moments: int, rolling_note: str, has_index: bool) -> int:
    """In column Q, down to the row of the moments if that leaves them tall enough. Gives the page's last row."""
    sheet = table.sheet
    last = next(row for row in count(moments) if sheet.raw.pixels_down(range(row - 1)) >= _CHARTS * _LEAST_HEIGHT)
    height = sheet.raw.pixels_down(range(last - 1)) // _CHARTS

    def plot(slot: int, title: str, series: list[ChartSeries], x: dict[str, object], y: dict[str, object]) -> None:
        _, top, left, *_ = parse_area(series[0].x, "")
        if sheet.cells[top, left] != "":  # which is known only of a page without formulas
            charts.plot(sheet, "Q1", title, series, x, y, size=(_WIDTH, height - 4), down=slot * height)

    def named_line(dates: int, values: int) -> ChartSeries:
        return ChartSeries(f"={sheet.ref(table.cell(values, 0))}", table.ref(dates), table.ref(values))

    lines = [named_line(DATE, GROWTH)]
    if has_index:
        lines.append(named_line(INDEX_DATE, INDEX_GROWTH)._replace(dashed=True))
    plot(0, "Growth of 1", lines, charts.DATES, axis("Value", "0.0"))

    curve = f"AJ{table.top + 2}:AJ{table.top + 1 + CURVE_POINTS}"
    fitted = curve_of(moments)
    sheet.put(f"AJ{table.top + 1}", "Johnson density", styles.HEADER)
    sheet.array(
        curve, f"=JOHNSON_DIST({table.area(CURVE_AT, rows=CURVE_POINTS)},{fitted},FALSE)", styles.TWO | styles.NOTE
    )
    corners = 2 * BINS + 4
    densities = [
        ChartSeries("Returns", table.ref(BAR_EDGE, corners), table.ref(BAR_HEIGHT, corners)),
        ChartSeries("Johnson curve", table.ref(CURVE_AT, CURVE_POINTS), sheet.ref(curve)),
    ]
    plot(1, "Returns and the fitted curve", densities, axis("Return", "0%"), axis("Density", "0"))

    plot(
        2,
        "Rolling Kappa",
        [ChartSeries("Kappa", table.ref(WINDOW_END), table.ref(ROLLING))],
        charts.DATES,
        axis("Kappa", "0.0"),
    )
    sheet.put(f"Q{last}", rolling_note, styles.NOTE | styles.SMALL | {"shrink": True})
    return last
