"""Measures of the Johnson curve that has four given moments (Kaplan and Knowles 2004, appendix B).

`kurt` is raw: 3 for a normal curve. All arguments broadcast, and each distinct place in `skew` and `kurt` is
fitted once. One impossible set of moments raises `KappaError`; in an array it gives NaN in its own place.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .. import normal
from ..arguments import Floats, KappaError, Numbers, as_floats, common_shape, finite, labelled, order, shared_labels
from ..limits import MAX_JOHNSON_ORDER
from .curves import Curve, take
from .fit import TWO_POINT_ROUNDING, fit_shapes, two_point_gap
from .tail import log_lpm


def johnson_kappa(mu: Numbers, sd: Numbers, skew: Numbers, kurt: Numbers, n: Numbers = 2, tau: Numbers = 0) -> Numbers:
    """Kappa (eq. 5) with the LPM of eq. 3. It is infinite when tau is below a bounded support."""

    def kernel(curve: Curve, mu: Floats, sd: Floats, n: Floats, tau: Floats) -> Floats:
        return curve_kappa(curve, (tau - mu) / sd, n)

    return on_curves(kernel, (mu, sd, skew, kurt), order(n, MAX_JOHNSON_ORDER), finite(tau, "tau"))[0]


def johnson_lpm(mu: Numbers, sd: Numbers, skew: Numbers, kurt: Numbers, n: Numbers = 2, tau: Numbers = 0) -> Numbers:
    """The lower partial moment (eq. 3); for n = 0, the probability of a return below tau."""

    def kernel(curve: Curve, mu: Floats, sd: Floats, n: Floats, tau: Floats) -> Floats:
        x = (tau - mu) / sd
        return np.where(n == 0, normal.cdf(curve.z(x)), np.exp(log_lpm(curve, x, n) + n * np.log(sd)))

    return on_curves(kernel, (mu, sd, skew, kurt), order(n, MAX_JOHNSON_ORDER, allow_zero=True), finite(tau, "tau"))[0]


def johnson_dist(
    x: Numbers, mu: Numbers, sd: Numbers, skew: Numbers, kurt: Numbers, cumulative: Numbers = True
) -> Numbers:
    """P(return <= x), or the density at x when `cumulative` is false."""

    def kernel(curve: Curve, mu: Floats, sd: Floats, x: Floats, cumulative: Floats) -> Floats:
        z = curve.z((x - mu) / sd)
        density = np.exp(-0.5 * z * z - normal.LOG_ROOT_TWO_PI - curve.log_slope(z)) / sd
        return np.where(cumulative != 0, normal.cdf(z), np.where(np.isinf(z), 0.0, density))

    switch = np.asarray(cumulative)
    switch = finite(switch.astype(float) if switch.dtype == bool else switch, "cumulative")
    return on_curves(kernel, (mu, sd, skew, kurt), finite(x, "x"), switch)[0]


def johnson_inv(p: Numbers, mu: Numbers, sd: Numbers, skew: Numbers, kurt: Numbers) -> Numbers:
    """The return that has probability p below it."""

    def kernel(curve: Curve, mu: Floats, sd: Floats, p: Floats) -> Floats:
        return mu + sd * curve.x(normal.quantile(p))

    return on_curves(kernel, (mu, sd, skew, kurt), _probability(p))[0]


def johnson_shortfall(p: Numbers, mu: Numbers, sd: Numbers, skew: Numbers, kurt: Numbers) -> Numbers:
    """The mean return in the worst share p of periods. A loss is negative."""

    def kernel(curve: Curve, mu: Floats, sd: Floats, p: Floats) -> Floats:
        x = curve.x(normal.quantile(p))
        return mu + sd * (x - np.exp(log_lpm(curve, x, np.ones_like(x)) - np.log(p)))

    return on_curves(kernel, (mu, sd, skew, kurt), _probability(p))[0]


def _probability(p: Numbers) -> Floats:
    probability = finite(p, "p")
    if ((probability <= 0) | (probability >= 1)).any():
        raise KappaError("p must be above 0 and below 1")
    return probability


def curve_kappa(curve: Curve, x: Floats, n: Floats) -> Floats:
    """Kappa of standardised curves at the threshold x."""
    return np.where((x == 0) & np.isfinite(curve.a), 0.0, -x * np.exp(-log_lpm(curve, x, n) / n))


def moment_fault(mu: float, sd: float, skew: float, kurt: float, may_be_excess: bool = True) -> str:
    """Why no curve has these moments, or "" if one does. `may_be_excess` is false where the kurtosis was not typed."""
    if not all(abs(moment) < np.inf for moment in (mu, sd, skew, kurt)):
        return "mu, sd, skew and kurt must be finite numbers"
    if sd <= 0:
        return f"sd must be above 0; it is {sd:g}"
    gap = two_point_gap(np.asarray(skew), np.asarray(kurt))
    if gap > 0:
        return ""
    least = skew * skew + 1
    fault = f"no curve has skewness {skew:g} and kurtosis {kurt:g}: kurt must be above skew^2 + 1 = {least:g}"
    # Only a round figure meets the limit by chance.
    if gap > -TWO_POINT_ROUNDING * kurt and round(kurt, 4) != kurt:
        return f"{fault}. These are the moments of returns that take only two values"
    if may_be_excess and gap + 3 > 0:
        fault += ". kurt is raw (3 for a normal curve), so if this is Excel's KURT, add 3 to it"
    return fault


def on_curves(
    kernel: Callable[..., Any], moments: tuple[Numbers, ...], *options: Floats, outputs: int = 1
) -> list[Numbers]:
    """Fit the moments and apply `kernel(curve, mu, sd, *options)` to flat arrays of all the cases."""
    mu, sd, skew, kurt = map(as_floats, moments, ("mu", "sd", "skew", "kurt"))
    shape = common_shape(mu, sd, skew, kurt, *options)
    with np.errstate(all="ignore"):
        one_curve = not (mu.ndim or sd.ndim or skew.ndim or kurt.ndim)
        if one_curve and (fault := moment_fault(float(mu), float(sd), float(skew), float(kurt))):
            raise KappaError(fault)
        skew, kurt = np.broadcast_arrays(skew, kurt)
        arrays: list[Any] = [np.arange(skew.size).reshape(skew.shape), mu, sd, *options]
        fit_of, mu, sd, *rest = (
            (each if each.shape == shape else np.broadcast_to(each, shape)).ravel() for each in arrays
        )
        valid = np.isfinite(mu) & np.isfinite(sd) & (sd > 0)
        results = np.full((outputs, len(mu)), np.nan)
        for places, curve in fit_shapes(skew.ravel(), kurt.ravel()):
            position = np.full(skew.size, -1)
            position[places] = np.arange(len(places))
            cases = np.flatnonzero(valid & (position[fit_of] >= 0))
            chosen = take(curve, position[fit_of[cases]])
            results[:, cases] = kernel(chosen, mu[cases], sd[cases], *(each[cases] for each in rest))
    labels = shared_labels(*moments)
    return [labelled(row.reshape(shape), labels) for row in results]
