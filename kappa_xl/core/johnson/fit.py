"""Chooses and fits the Johnson curve for each skewness and kurtosis."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..arguments import EPSILON, Floats, Indices
from ..solver import solve_decreasing
from .bounded import fit_bounded, lognormal_excess, lognormal_gap, lognormal_w
from .curves import NORMAL_A, Curve, Unbounded

# Moments typed with 15 digits count as on the lognormal line within this relative distance.
_ON_THE_LINE = 1e-14
# The moments of returns that take two values are within this relative distance of their limit.
TWO_POINT_ROUNDING = 1e-12


def two_point_gap(skew: Floats, kurt: Floats) -> Floats:
    """kurt - skew^2 - 1, and 0 where that is only rounding. A curve exists where it is positive."""
    gap = (kurt - 1) - skew * skew
    return np.where(np.abs(gap) <= 8 * EPSILON * kurt, 0.0, gap)


def side_of_lognormal(skew: Floats, kurt: Floats) -> Floats:
    """1 above the lognormal line (SU), -1 below it (SB), 0 on it, and NaN where no curve exists."""
    gap = two_point_gap(skew, kurt)
    height = np.where(gap > 0, (gap - lognormal_gap(lognormal_w(skew))) / kurt, np.nan)
    return np.sign(height) * (np.abs(height) > _ON_THE_LINE)


def fit_shapes(skew: Floats, kurt: Floats) -> Iterator[tuple[Indices, Curve]]:
    """For flat arrays of moments, each form of curve with the places it serves. Impossible ones are left out."""
    side = side_of_lognormal(skew, kurt)
    if (places := np.flatnonzero(side > 0)).size:
        yield places, _fit_unbounded(skew[places], kurt[places])
    if (places := np.flatnonzero(side < 0)).size:
        yield places, fit_bounded(skew[places], two_point_gap(skew[places], kurt[places]))
    if (places := np.flatnonzero(side == 0)).size:
        yield places, lognormal(lognormal_w(skew[places]), skew[places])


def lognormal(w: Floats, side: Floats) -> Unbounded:
    """The SL curve with e^(a^2) = 1 + w, skewed to the side of this sign."""
    return _skewed(np.where(w < EPSILON**2, NORMAL_A, np.sqrt(np.log1p(w))), np.zeros_like(w), side)


def _skewed(a: Floats, thin_tail: Floats, side: Floats) -> Unbounded:
    return Unbounded.of(a, np.where(side < 0, thin_tail, 1.0), np.where(side < 0, 1.0, thin_tail))


def _fit_unbounded(skew: Floats, kurt: Floats) -> Unbounded:
    """SU's closed-form moments reduce to one equation in w = e^(a^2) - 1.

    With m = w / (1 + 2 (1 + w) sinh^2(gamma / delta) / (2 + w)), the kurtosis gives m from w by a quadratic, and
    then skew^2 = (w - m) (w + 3 + m / 2)^2.
    """
    excess, skew_squared = kurt - 3, skew * skew

    def condition(w: Floats, which: Any) -> tuple[Floats, Floats]:
        divisor = 6 + w * (4 + w)
        q = 2 * (lognormal_excess(w) - excess[which]) / divisor
        root = np.sqrt(4 + q)
        m = q / (2 + root)
        m_slope = (16 + w * (30 + w * (18 + 4 * w)) - q * (2 + w)) / (divisor * root)
        width = w + 3 + m / 2
        lean = skew_squared[which] / (width * width)
        return np.where(q > -3, w - m - lean, np.inf), 1 - m_slope + lean * (2 + m_slope) / width

    symmetric = 2 * excess / (np.sqrt(4 + 2 * excess) + 2)
    w = solve_decreasing(condition, symmetric / (np.sqrt(1 + symmetric) + 1))
    q = np.maximum(2 * (lognormal_excess(w) - excess) / (6 + w * (4 + w)), 0.0)
    m = q / (2 + np.sqrt(4 + q))
    lean = (2 + w) * skew_squared / (w + 3 + m / 2) ** 2
    level = 2 * (1 + w) * m
    return _skewed(np.sqrt(np.log1p(w)), level / (np.sqrt(lean) + np.sqrt(lean + level)) ** 2, skew)
