"""The Fund sheet's table in workbooks up to format 4, which pass it the history from their ranking's table."""

from ...core.arguments import KappaError
from ..ranges import as_grid
from .call import ReportCall
from .fund_charts import histogram_points, rolling_points
from .history_view import TITLES, unfolded
from .view import Column, View, figures, growth_curve


def view(call: ReportCall) -> View:
    """The history, then the points of its growth, its histogram, a curve over that, and its rolling Kappa."""
    block = as_grid(call.panel).values
    if block.shape[1] % len(TITLES) or not unfolded(block).size:
        raise KappaError("there is no fund to show")
    dates, own, active = unfolded(block)
    chart_dates, growth = growth_curve(dates, own)
    points = rolling_points(dates, active, call.measure("kappa"), call.number("threshold", 0), call.window)
    history = map(Column, TITLES, (dates.tolist(), own.tolist(), active.tolist()))
    curve = [Column("Date", chart_dates, charted=True), Column("Growth of 1", figures(growth), charted=True)]
    return View([*history, *curve, *histogram_points(active), *points.columns], points.notes)
