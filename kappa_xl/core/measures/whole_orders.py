"""The fast path for Kappa 1 to 4: one pass over the panel in the order of memory, by plain multiplication."""

import numpy as np

from ..arguments import Floats
from ..panel import count_true, dot, without_noise, zeros_along

WHOLE_ORDERS = (1, 2, 3, 4)
_TILE_CELLS = 160_000  # the tile and its scratch copies stay in the processor's cache


def whole_order_kappa(returns: Floats, n: int, tau: float) -> "Floats | None":
    """Each column's Kappa, or None if a sum left the range in which it can be trusted."""
    periods, funds = returns.shape
    if not returns.size:
        return None
    if returns.strides[0] > returns.strides[1]:
        width = min(funds, _TILE_CELLS // 16)
        height = min(periods, _TILE_CELLS // width)
    else:
        height = min(periods, _TILE_CELLS)
        width = min(funds, _TILE_CELLS // height)
    corner = returns[:height, :width]
    scratch = np.empty_like(corner), np.empty_like(corner), zeros_along(corner)
    total, power, gaps = sums = np.zeros((3, funds))
    for top in range(0, periods, height):
        for left in range(0, funds, width):
            _add_tile(returns[top : top + height, left : left + width], n, tau, sums[:, left : left + width], *scratch)
    power = np.abs(power)
    doubtful = ~((power > 1e-250) & (power + np.abs(total) < 1e250))
    if doubtful.any() and not (np.isfinite(total).all() and not (returns[:, doubtful] < tau).any()):
        return None
    count = periods - gaps
    risk = (power / count) ** (1 / n)
    return without_noise(total / count, risk + abs(tau)) / risk


def _add_tile(tile: Floats, n: int, tau: float, sums: Floats, first: Floats, second: Floats, zeros: Floats) -> None:
    height, width = tile.shape
    first, second, zeros = first[:height, :width], second[:height, :width], zeros[:height, :width]
    excess = np.subtract(tile, tau, out=second) if tau else tile
    ones = np.ones(height)
    total = ones @ excess  # first, because a matrix product draws the tile from memory fastest
    losses = np.fmin(excess, zeros, out=first)
    if np.isnan(total.min()):
        sums[2] += count_true(np.isnan(excess))
        total = ones @ np.add(np.fmax(excess, zeros, out=second), losses, out=second)
    sums[0] += total
    if n == 1:
        sums[1] += ones @ losses
    elif n == 2:
        sums[1] += dot(losses, losses)
    else:
        squares = np.multiply(losses, losses, out=second)
        sums[1] += dot(squares, losses if n == 3 else squares)
