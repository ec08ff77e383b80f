"""The points of one fund's histogram and of its rolling Kappa."""

from collections.abc import Sequence

import numpy as np

from ...core.arguments import Floats
from ...core.measures.catalogue import Case, Measure
from ...core.measures.rolling import rolling
from ..errors import NA, CellError
from .view import Column, View

BINS, CURVE_POINTS = 24, 81
_AROUND_ONE_VALUE = 0.01
_SAME_PERIOD = 4  # days, between two dates for one month's end


def histogram_points(active: Floats) -> list[Column]:
    """Its outline, and where to draw a curve over that."""
    edges, density = _histogram(active) if active.size else ([], [])
    curve = np.linspace(edges[0], edges[-1], CURVE_POINTS).tolist() if edges else []
    points = {"Return": edges, "Density": density, "Curve at": curve}
    return [Column(title, cells, charted=True) for title, cells in points.items()]


def rolling_points(dates: Floats, active: Floats, measure: Measure, tau: float, window: int) -> View:
    scores = rolling(measure, Case(active[:, None], tau), window)[:, 0]
    shown = np.isfinite(scores)
    points = {"Window's end": dates[shown].tolist(), measure.label: scores[shown].tolist()}
    lossless = max(0, len(active) - window + 1) - int(shown.sum())
    left_out = f"{lossless} windows have no return below the threshold, and are not drawn; the line runs across them."
    notes = [left_out if shown.any() else "No window has a return below the threshold."] * bool(lossless)
    notes += ["The fund has fewer, so there is no rolling Kappa."] * (len(active) < window)
    return View([Column(title, cells, charted=True) for title, cells in points.items()], notes)


def or_plain_returns(points: View, dates: Floats, returns: Floats) -> View:
    """A live sheet cannot remove its chart, so a fund without a line of windows has its returns drawn there."""
    if len(points.columns[0].cells) > 1:
        return points
    if len(dates) == 1:  # Calc draws nothing on an axis of one date
        dates, returns = np.append(dates - 1, dates), np.append(returns, returns)
    columns = [Column("Date", dates.tolist(), True), Column("Return in percent", (100 * returns).tolist(), True)]
    return View(columns, ["Too few have a Kappa, so the returns are drawn."])


def on_the_funds_dates(dates: Sequence[float], values: Sequence[float], index: list[Column]) -> list[Column]:
    """The index's line for a chart whose lines share one axis of dates.

    Before it starts it lies under the fund's line. Once it has ended it has errors, which no chart draws.
    """
    own_dates, own_values = (np.array(each.cells, float) for each in index)
    days = np.array(dates)
    line = np.where(days < own_dates[0], values, np.interp(days, own_dates, own_values)).tolist()
    is_over = (days > own_dates[-1] + _SAME_PERIOD) & (len(own_dates) > 1)
    cells = [CellError(NA) if over else value for value, over in zip(line, is_over.tolist(), strict=True)]
    return [index[0]._replace(cells=dates), index[1]._replace(cells=cells if len(own_dates) > 1 else values)]


def _histogram(returns: Floats) -> tuple[list[float], list[float]]:
    """The corners of its outline, with an empty bar at each end."""
    bins = min(BINS, max(4, int(1.5 * len(returns) ** 0.5)))
    span = None if np.ptp(returns) else (returns[0] - _AROUND_ONE_VALUE, returns[0] + _AROUND_ONE_VALUE)
    density, edges = np.histogram(returns, bins, span, density=True)
    width = edges[1] - edges[0]
    corners = [edges[0] - width, *np.repeat(edges, 2).tolist(), edges[-1] + width]
    return list(map(float, corners)), [0.0, 0.0, *np.repeat(density, 2).tolist(), 0.0, 0.0]
