"""Lower partial moments of a Johnson curve, integrated over z in logs."""

import sys
from functools import cache

import numpy as np

from .. import normal
from ..arguments import EPSILON, Floats, Indices
from .curves import Curve, Shortfall, take

_REACH = 9.0
_STEEP = 10
_FIRST_LEVEL, _LAST_LEVEL = 4, 14
# With a tenth fewer nodes, four in ten usual curves would need a second level.
_HALF_NODES, _LAST_T = 5, 3.375
_NODES_PER_BLOCK = 15_000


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
        if not pending.size:
            break
        result[pending] = _integrate(curve, shortfall, n, ends[pending], pending, level)
        pending = pending[np.isnan(result[pending])]
    return result


@cache
def _rule(level: int) -> tuple[Floats, Floats]:
    """Tanh-sinh nodes on (0, 1) and their weights. Every second node makes the rule of the level before."""
    half = _HALF_NODES * 2**level
    step = _LAST_T / half
    t = step * np.arange(-half, half + 1)
    growth = np.exp(np.pi * np.sinh(t))
    return growth / (1 + growth), step * np.pi * np.cosh(t) * growth / (1 + growth) ** 2


def _integrate(curve: Curve, shortfall: Shortfall, n: Floats, ends: Floats, chosen: Indices, level: int) -> Floats:
    """For the chosen curves, whose ends these are. A threshold below the peak or the turn leaves panels empty."""
    lengths = ends[:, :-1] - ends[:, 1:]
    owners, panels = np.nonzero(lengths)
    sums = np.zeros((3, *lengths.shape))
    sums[0] = -np.inf
    width = max(1, _NODES_PER_BLOCK // len(_rule(level)[0]))
    for start in range(0, len(owners), width):
        place = owners[start : start + width], panels[start : start + width]
        own = chosen[place[0], None]
        exponent = _exponent(take(curve, own), take(shortfall, own), n[own], ends[place], lengths[place], level)
        sums[:, *place] = _sums(exponent, level)
    highest = sums[0].max(axis=1)
    fine, coarse = np.vecdot(lengths * np.exp(sums[0] - highest[:, None]), sums[1:])
    # The finer rule has about twice the digits of the coarser.
    noise = 64 * EPSILON * (np.abs(highest) + n[chosen])  # the rounding in `exponent`
    settled = np.abs(fine - coarse) <= (1e-11 + noise) * fine
    return np.where(settled, highest + np.log(fine) - normal.LOG_ROOT_TWO_PI, np.nan)


def _exponent(curve: Curve, shortfall: Shortfall, n: Floats, upper: Floats, length: Floats, level: int) -> Floats:
    """The log of the integrand: a row for each panel, and a column for each node."""
    depth = length[:, None] * _rule(level)[0]
    z = upper[:, None] - depth
    gap = -np.expm1(-curve.a * np.maximum((shortfall.edge - upper[:, None]) + depth, 1e-200))
    log_factor = shortfall.level + curve.bend(z)
    if (shortfall.floor > -np.inf).any():  # a bounded curve has one only above its support
        gap *= 1 + np.exp(-np.abs(log_factor - shortfall.floor))
        log_factor = np.maximum(log_factor, shortfall.floor)
    return n * (log_factor + np.log(gap)) - 0.5 * z * z


def _sums(exponent: Floats, level: int) -> tuple[Floats, Floats, Floats]:
    """The log of each panel's largest term, and in units of that its sums by this rule and the one before."""
    weights, scale = _rule(level)[1], exponent.max(axis=1, initial=-sys.float_info.max)
    terms = np.exp(np.maximum(exponent - scale[:, None], -200.0))
    return scale, np.vecdot(terms, weights), 2 * np.vecdot(terms[:, ::2], weights[::2])
