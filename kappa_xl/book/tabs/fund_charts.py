"""The three charts at the right of a fact sheet."""

from itertools import count

from ...sheet.report.fund_charts import BINS, CURVE_POINTS
from .. import charts, styles
from ..canvas import Sheet
from ..charts import ChartSeries, axis
from ..engine.parser import parse_area
from ..reports import Table

ACTIVE, DATE, GROWTH, INDEX_DATE, INDEX_GROWTH, BAR_EDGE, BAR_HEIGHT, CURVE_AT, WINDOW_END, ROLLING = range(2, 12)
HISTORY_LOOKS = (styles.DATE | styles.LEFT, styles.PERCENT, styles.PERCENT)
_LINE = (styles.DATE, styles.THREE)
CHART_LOOKS = (*_LINE, *_LINE, styles.PERCENT, styles.TWO, styles.PERCENT, *_LINE)
_WIDTH, _LEAST_HEIGHT, _CHARTS = 436, 270, 3
_LONGEST_MONTH = 31  # days
_FEWEST_POINTS, _FEWEST_FOR_A_CURVE, _DATE_STEPS = 2, 6, 6


def curve_of(moments: int) -> str:
    """The four cells in that row, as arguments."""
    return ",".join(f"{column}{moments}" for column in "BCDE")


def place(table: Table, moments: int, rolling_note: str, has_index: bool, is_live: bool) -> int:
    """In column Q, down to the row of the moments if that leaves them tall enough. Gives the page's last row."""
    sheet = table.sheet
    last = next(row for row in count(moments) if sheet.raw.pixels_down(range(row - 1)) >= _CHARTS * _LEAST_HEIGHT)
    height = sheet.raw.pixels_down(range(last - 1)) // _CHARTS

    slots = count()

    def plot(title: str, series: list[ChartSeries], x: dict[str, object] | None, y: dict[str, object]) -> None:
        """Against dates if there is no `x`. A page without formulas leaves out a chart that has too few points."""
        if is_live:
            x = x or charts.OWN_DATES
        elif len(points := _different_points(sheet, series[0].x)) < _FEWEST_POINTS:
            return
        else:
            x = x or _axis_of(points)
        down = next(slots) * height
        charts.plot(sheet, "Q1", title, series, x, y, size=(_WIDTH, height - 4), down=down, has_legend=is_live)

    def named_line(dates: int, values: int) -> ChartSeries:
        return ChartSeries(table.title_of(values), table.ref(dates), table.ref(values))

    lines = [named_line(DATE, GROWTH)]
    if has_index:
        lines.append(named_line(INDEX_DATE, INDEX_GROWTH)._replace(dashed=True))
    plot("Growth of 1", lines, None, axis("Value", "0.00"))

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
    if is_live or len(_different_points(sheet, table.ref(0))) >= _FEWEST_FOR_A_CURVE:
        plot("Returns and the fitted curve", densities, axis("Return", "0%"), axis("Density", "0"))

    # The live sheet's legend says whether it is a rolling Kappa, or a young fund's returns.
    title, measure = ("Through time", "Value") if is_live else ("Rolling Kappa", "Kappa")
    plot(title, [named_line(WINDOW_END, ROLLING)], None, axis(measure, "0.0"))
    sheet.put(f"Q{last}", rolling_note, styles.NOTE | styles.SMALL | {"shrink": True})
    return last


def _different_points(sheet: Sheet, area: str) -> set[float]:
    _, top, left, bottom, _ = parse_area(area, "")
    return {cell for row in range(top, bottom + 1) if isinstance(cell := sheet.cells[row, left], float)}


def _axis_of(dates: set[float]) -> dict[str, object]:
    """The first and the last date both have a label. Close ones show their days, since two may fall in one month."""
    step = (max(dates) - min(dates)) / min(len(dates) - 1, _DATE_STEPS)
    with_days = {"num_format": "[<10000]0;d mmm yy"} if step <= _LONGEST_MONTH else {}
    return charts.DATES | {"min": min(dates), "max": max(dates), "major_unit": step} | with_days
