"""The Fund sheet's table. It takes the fund from the ranking's table, which saves passing the whole paste again."""

import numpy as np

from ...core.arguments import Floats, KappaError, whole_number
from ...core.measures.catalogue import Case
from ...core.measures.rolling import rolling
from ..ranges import as_grid
from .history import TITLES, unfolded
from .request import Request
from .view import Column, View, figures, growth_curve

BINS, CURVE_POINTS = 24, 81


def view(request: Request) -> View:
    """The history, then the points of its growth, its histogram, a curve over that, and its rolling Kappa."""
    block = as_grid(request.panel).values
    if block.shape[1] % len(TITLES) or not unfolded(block).size:
        raise KappaError("there is no fund to show")
    dates, own, active = unfolded(block)
    chart_dates, growth = growth_curve(dates, own)
    edges, density = _histogram(active)
    window, measure = whole_number(request.number("window", 36), "the window", 2, 10**6), request.measure("kappa")
    scores = rolling(measure, Case(active[:, None], request.number("threshold", 0)), window)[:, 0]
    shown = np.isfinite(scores)
    points = {
        "Date": chart_dates,
        "Growth of 1": figures(growth),
        "Return": edges,
        "Density": density,
        "Curve at": np.linspace(edges[0], edges[-1], CURVE_POINTS).tolist(),
        "Window's end": dates[shown].tolist(),
        measure.label: scores[shown].tolist(),
    }
    columns = [*map(Column, TITLES, (dates.tolist(), own.tolist(), active.tolist()))]
    lossless = max(0, len(active) - window + 1) - int(shown.sum())
    notes = [f"{lossless} windows have no return below the threshold, and are not drawn."] * bool(lossless)
    notes += ["The history is shorter than the rolling window."] * (len(active) < window)
    return View([*columns, *(Column(title, cells, charted=True) for title, cells in points.items())], notes)


def _histogram(returns: Floats) -> tuple[list[float], list[float]]:
    """The corners of its outline, with an empty bar at each end."""
    density, edges = np.histogram(returns, min(BINS, max(4, int(1.5 * len(returns) ** 0.5))), density=True)
    width = edges[1] - edges[0]
    corners = [edges[0] - width, *np.repeat(edges, 2).tolist(), edges[-1] + width]
    return list(map(float, corners)), [0.0, 0.0, *np.repeat(density, 2).tolist(), 0.0, 0.0]
