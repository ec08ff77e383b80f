"""Lower partial moments of a Johnson curve, integrated over z in logs."""

from functools import cache

import numpy as np

from .. import normal
from ..arguments import EPSILON, Floats
from .curves import Curve, Shortfall, take

_REACH = 9.0
_STEEP = 10
_FIRST_LEVEL, _LAST_LEVEL = 4, 14
_NODES_PER_BLOCK = 40_000


def log_lpm(curve: Curve, x: Floats, n: Floats) -> Floats:
    """log of the mean of max(x - X, 0)^n for each standardised curve; -inf if it has no mass below x.

    Tanh-sinh panels end at the threshold, at the peak of the normal weight and at the curve's turn. The
    step is halved until two levels agree; an integral that never settles is NaN.
    """
    shortfall = curve.shortfall(x)
    result = np.where(shortfall.edge == -np.inf, -np.inf, np.nan)
    top = np.minimum(shortfall.edge, _REACH)
    turn = curve.turn(n)
    inner = [np.zeros_like(turn), turn]
    if (curve.a > _STEEP).any():
        # A thin step is over within this distance, and gets panels of its own.
        thickness = np.minimum(40 / curve.a, 1.0)
        inner += [turn - thickness, turn + thickness]
    ends = np.sort(np.minimum(top, inner), axis=0)[::-1]
    ends = np.array([top, *ends, ends[-1] - _REACH - np.sqrt(n)]).T
    pending = np.flatnonzero(np.isfinite(top))
    for level in range(_FIRST_LEVEL, _LAST_LEVEL + 1):
        width = max(1, _NODES_PER_BLOCK // (ends.shape[1] * len(_rule(level)[0])))
        for start in range(0, len(pending), width):
            part = pending[start : start + width]
            index = (part, None, None)
            result[part] = _integrate(take(curve, index), take(shortfall, index), n[index], ends[part], level)
        pending = pending[np.isnan(result[pending])]
        if not pending.size:
            break
    return result


@cache
def _rule(level: int) -> tuple[Floats, Floats]:
    """Tanh-sinh nodes on (0, 1) and their weights. Every second node makes the rule of the level before."""
    step = 0.75 * 2.0**-level
    t = step * np.arange(-9 * 2 ** (level - 1), 9 * 2 ** (level - 1) + 1)
    growth = np.exp(np.pi * np.sinh(t))
    return growth / (1 + growth), step * np.pi * np.cosh(t) * growth / (1 + growth) ** 2


def _integrate(curve: Curve, shortfall: Shortfall, n: Floats, ends: Floats, level: int) -> Floats:
    nodes, weights = _rule(level)
    upper, length = ends[:, :-1, None], (ends[:, :-1] - ends[:, 1:])[:, :, None]
    depth = length * nodes
    z = upper - depth
    opening = -np.expm1(-curve.a * np.maximum((shortfall.edge - upper) + depth, 1e-200))
    bend = shortfall.level + curve.bend(z)
    larger = np.maximum(bend, shortfall.floor)
    log_gap = larger + np.log(opening * (1 + np.exp(np.minimum(bend, shortfall.floor) - larger)))
    exponent = n * log_gap - 0.5 * z * z
    highest = exponent.max(axis=(1, 2))
    terms = np.exp(np.maximum(exponent - highest[:, None, None], -200.0))
    terms = np.einsum("ijk,ij->ik", terms, length[:, :, 0]) * weights
    fine, coarse = terms.sum(axis=1), 2 * terms[:, ::2].sum(axis=1)
    # The finer rule has about twice the digits of the coarser.
    noise = 64 * EPSILON * (np.abs(highest) + n[:, 0, 0])  # the rounding in `exponent`
    settled = np.abs(fine - coarse) <= (1e-11 + noise) * fine
    return np.where(settled, highest + np.log(fine) - normal.LOG_ROOT_TWO_PI, np.nan)
