"""The points of one fund's histogram and of its rolling Kappa."""

import numpy as np

from ...core.arguments import Floats
from ...core.measures.catalogue import Case, Measure
from ...core.measures.rolling import rolling
from .view import Column, View

BINS, CURVE_POINTS = 24, 81


def chart_points(dates: Floats, active: Floats, measure: Measure, tau: float, window: int) -> View:
    """The histogram, where to draw a curve over that, and the rolling measure."""
    edges, density = _histogram(active) if active.size else ([], [])
    scores = rolling(measure, Case(active[:, None], tau), window)[:, 0]
    shown = np.isfinite(scores)
    points = {
        "Return": edges,
        "Density": density,
        "Curve at": np.linspace(edges[0], edges[-1], CURVE_POINTS).tolist() if edges else [],
        "Window's end": dates[shown].tolist(),
        measure.label: scores[shown].tolist(),
    }
    lossless = max(0, len(active) - window + 1) - int(shown.sum())
    left_out = f"{lossless} windows have no return below the threshold, and are not drawn; the line runs across them."
    notes = [left_out] * bool(lossless)
    notes += ["The period is shorter than the rolling window."] * (len(active) < window)
    return View([Column(title, cells, charted=True) for title, cells in points.items()], notes)


def _histogram(returns: Floats) -> tuple[list[float], list[float]]:
    """The corners of its outline, with an empty bar at each end."""
    density, edges = np.histogram(returns, min(BINS, max(4, int(1.5 * len(returns) ** 0.5))), density=True)
    width = edges[1] - edges[0]
    corners = [edges[0] - width, *np.repeat(edges, 2).tolist(), edges[-1] + width]
    return list(map(float, corners)), [0.0, 0.0, *np.repeat(density, 2).tolist(), 0.0, 0.0]
