"""The derivatives of Johnson Kappa by the four moments.

The fit has no derivative in closed form, so slopes are extrapolated from ever smaller steps. Kappa has a corner on the
lognormal line, where the family of curves changes, so no step may cross that.
"""

from typing import NamedTuple

import numpy as np

from ..arguments import EPSILON, Floats, Numbers, as_floats, finite, order
from ..johnson.curves import Curve
from ..johnson.fit import side_of_lognormal
from ..johnson.measures import on_curves
from ..johnson.tail import log_lpm
from ..limits import MAX_JOHNSON_ORDER
from .rows import as_moments

_STEPS = np.array([[1.0], [-1.0]]) * 0.25 / 2 ** np.arange(18)  # up and down
_EXTRAPOLATIONS = 7
_NOISE = 32 * EPSILON  # in the log of a partial moment
_SETTLED = 1e-6


class Sensitivity(NamedTuple):
    """Kappa's change for each unit of a moment, while the other three stay."""

    mu: Numbers
    sd: Numbers
    skew: Numbers
    kurt: Numbers


def moments_sensitivity(moments: Numbers, n: Numbers = 2, tau: Numbers = 0) -> Sensitivity:
    """NaN where Kappa is infinite or a slope does not settle. On the lognormal line it is the mean of both sides."""
    given = as_moments(moments)
    shape = as_floats(given.skew, "skew"), as_floats(given.kurt, "kurt")
    return Sensitivity(*on_curves(_slopes, given, *shape, order(n, MAX_JOHNSON_ORDER), finite(tau, "tau"), outputs=4))


def _slopes(curve: Curve, mu: Floats, sd: Floats, skew: Floats, kurt: Floats, n: Floats, tau: Floats) -> Floats:
    """With x the standardised threshold, Kappa is -x / risk."""
    x = (tau - mu) / sd
    point, log_moment = np.array([x, skew, kurt]), log_lpm(curve, x, n)
    risk = np.exp(log_moment / n)
    by_x, by_skew, by_kurt = (_log_moment_slope(point, axis, log_moment, n) / n for axis in range(len(point)))
    by_mu = (1 - x * by_x) / (risk * sd)
    return np.array([by_mu, x * by_mu, x * by_skew / risk, x * by_kurt / risk]) + 0.0


def _log_moment_slope(point: Floats, axis: int, log_moment: Floats, n: Floats) -> Floats:
    """Along one axis of (x, skew, kurt). The arrays' axes are the cases, the two directions and the steps."""
    steps = _STEPS * np.maximum(np.abs(point[axis]) / 3, 1.0)[:, None, None]
    x, skew, kurt = (each[:, None, None] + (steps if place == axis else 0) for place, each in enumerate(point))
    (moved,) = on_curves(lambda curve, mu, sd, x, n: log_lpm(curve, x, n), (0, 1, skew, kurt), x, n[:, None, None])
    side = side_of_lognormal(point[1], point[2])[:, None, None]
    stays = (side == 0) | (side_of_lognormal(skew, kurt) == side)
    quotients = np.where(stays, (moved - log_moment[:, None, None]) / steps, np.nan)
    noise = _NOISE * (1 + np.abs(log_moment))[:, None, None] / np.abs(steps)
    slopes, errors = _extrapolated(quotients, noise)
    slopes[errors > _SETTLED * (np.abs(slopes) + 1 / np.abs(steps[..., 0]) / 100)] = np.nan
    return np.where(side.ravel() == 0, slopes.mean(axis=-1), _surest(errors, slopes))


def _extrapolated(quotients: Floats, noise: Floats) -> tuple[Floats, Floats]:
    """Richardson's table over steps that halve along the last axis: its best entry, and the error of that."""
    estimates, errors = [], []
    for power in range(1, _EXTRAPOLATIONS + 1):
        coarse, fine = quotients[..., :-1], quotients[..., 1:]
        quotients = fine + (fine - coarse) / (2**power - 1)
        estimates.append(quotients)
        errors.append(np.abs(quotients - coarse) + noise[..., power:])
    error = np.nan_to_num(np.concatenate(errors, axis=-1), nan=np.inf)
    return _surest(error, np.concatenate(estimates, axis=-1)), error.min(axis=-1)


def _surest(errors: Floats, estimates: Floats) -> Floats:
    return np.take_along_axis(estimates, errors.argmin(axis=-1, keepdims=True), axis=-1)[..., 0]
