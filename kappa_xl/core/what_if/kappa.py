"""Johnson Kappa of a row of moments, and the mean at which it has a given value."""

from typing import Any

import numpy as np

from ..arguments import Floats, KappaError, Numbers, finite, order
from ..johnson.curves import Curve, take
from ..johnson.measures import curve_kappa, johnson_kappa, on_curves
from ..johnson.tail import log_lpm
from ..limits import MAX_JOHNSON_ORDER
from ..solver import solve_decreasing
from .rows import as_moments

_MET = 1e-6  # a search that ends further from its target has stopped at an integral that does not settle


def moments_kappa(moments: Numbers, n: Numbers = 2, tau: Numbers = 0) -> Numbers:
    """`johnson_kappa` of a row of mean, SD, skewness and raw kurtosis, or of each of several rows."""
    return johnson_kappa(*as_moments(moments), n, tau)


def moments_break_even(moments: Numbers, target: Numbers, n: Numbers = 2, tau: Numbers = 0) -> Numbers:
    """The mean at which Kappa equals the target, with the other three moments as they are."""
    orders, targets = order(n, MAX_JOHNSON_ORDER), finite(target, "target")
    if (orders < 1).any():
        raise KappaError("the order n must be 1 or more, since below that two means can have the same Kappa")
    if (targets <= -1).any():
        raise KappaError("no mean reaches a target of -1 or less: as the mean falls, Kappa only levels off at -1")

    def kernel(curve: Curve, mu: Floats, sd: Floats, target: Floats, n: Floats, tau: Floats) -> Floats:
        return tau - sd * _threshold_for(curve, target, n)

    return on_curves(kernel, as_moments(moments), targets, orders, finite(tau, "tau"))[0]


def _threshold_for(curve: Curve, target: Floats, n: Floats) -> Floats:
    """On the standardised curve. The size of Kappa grows with the threshold's distance from 0, on either side."""
    side, size = -np.sign(target), np.where(target == 0, 1.0, np.abs(target))

    def condition(distance: Floats, which: Any) -> tuple[Floats, Floats]:
        own, x, order = take(curve, which), side[which] * distance, n[which]
        moment, lower_moment = log_lpm(own, x, order), log_lpm(own, x, order - 1)
        miss = np.log(size[which] / distance) + moment / order
        return miss, side[which] * np.exp(lower_moment - moment) - 1 / distance

    x = side * solve_decreasing(condition, np.minimum(size, 1.0))
    return np.where(np.abs(curve_kappa(curve, x, n) - target) <= _MET * size, x, np.nan)
