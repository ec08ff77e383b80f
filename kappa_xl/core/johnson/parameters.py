"""Between four moments and Johnson's own parameters (Kaplan and Knowles 2004, eq. B.2).

With u = (x - xi) / lam, the normal variable is gamma + delta * g(u), where g is asinh for SU, the log odds for
SB, log for SL (lam is 1, or -1 for negative skew) and u itself for SN (xi is 0 and lam is 1).
"""

from typing import NamedTuple

import numpy as np

from ..arguments import Floats, KappaError, Numbers, as_floats, common_shape, labelled, shared_labels
from ..measures.moments import Moments
from .bounded import lognormal_excess, shape
from .curves import NORMAL_A, Bounded, Curve, logistic
from .measures import on_curves

FAMILIES = ("SU", "SB", "SL", "SN")
_CURVES_PER_BLOCK = 1024


class JohnsonParameters(NamedTuple):
    family: Numbers
    gamma: Numbers
    delta: Numbers
    xi: Numbers
    lam: Numbers


def johnson_fit(mu: Numbers, sd: Numbers, skew: Numbers, kurt: Numbers) -> JohnsonParameters:
    """The family and parameters with these moments. In an array, impossible moments give "" and NaN."""
    code, *parameters = on_curves(_parameters, (mu, sd, skew, kurt), outputs=5)
    names = np.array([*FAMILIES, ""])[np.nan_to_num(np.asarray(code), nan=-1).astype(int)]
    return JohnsonParameters(labelled(np.asarray(names), shared_labels(mu, sd, skew, kurt)), *parameters)


def _parameters(curve: Curve, mu: Floats, sd: Floats) -> Floats:
    a, scale = curve.a, sd / curve.sd
    if isinstance(curve, Bounded):
        lowest = mu - scale * (curve.mean + logistic(-curve.shift))
        return np.array([np.where(np.isnan(a), np.nan, 1.0), curve.shift / a, 1 / a, lowest, scale])
    lean, ones = curve.up - curve.down, np.ones_like(a)
    xi = mu - scale * (curve.mean + lean / a)
    lam = 2 * scale * np.sqrt(curve.up * curve.down) / a
    unbounded = [0 * a, np.log(curve.down / curve.up) / (2 * a), 1 / a, xi, lam]
    lognormal = [2 * ones, np.log(a / scale) / a, 1 / a, xi, lean]
    normal = [3 * ones, 0 - mu / sd, 1 / sd, 0 * ones, ones]
    return np.where(a == NORMAL_A, normal, np.where(lam == 0, lognormal, unbounded))


def johnson_moments(family: Numbers, gamma: Numbers, delta: Numbers, xi: Numbers, lam: Numbers) -> Moments:
    """The moments of a curve: the inverse of `johnson_fit`. In an array, invalid parameters give NaN."""
    names = np.char.upper(np.char.strip(np.asarray(family, dtype=str)))
    given = (gamma, delta, xi, lam)
    numbers = list(map(as_floats, given, ("gamma", "delta", "xi", "lam")))
    size = common_shape(np.empty(names.shape), *numbers)
    names, gamma, delta, xi, lam = (np.broadcast_to(each, size).ravel() for each in (names, *numbers))
    valid = np.isfinite([gamma, delta, xi, lam]).all(axis=0) & (delta > 0) & np.where(names == "SL", lam != 0, lam > 0)
    if not size and names[0] not in FAMILIES:
        raise KappaError(f'family must be SU, SB, SL or SN; it is "{family}"')
    if not size and not valid[0]:
        raise KappaError("delta and lam must be above 0 (lam may be negative for SL), and all parameters finite")
    moments = np.full((4, len(names)), np.nan)
    with np.errstate(all="ignore"):
        for name, standard in zip(FAMILIES, (_su, _sb, _sl, _sn), strict=True):
            chosen = np.flatnonzero(valid & (names == name))
            for start in range(0, len(chosen), _CURVES_PER_BLOCK):
                part = chosen[start : start + _CURVES_PER_BLOCK]
                mean, sd, skew, kurt = standard(gamma[part] / delta[part], 1 / delta[part])
                scale = lam[part]
                moments[:, part] = xi[part] + scale * mean, np.abs(scale) * sd, np.sign(scale) * skew + 0.0, kurt
    return Moments(*(labelled(row.reshape(size), shared_labels(family, *given)) for row in moments))


def _su(shift: Floats, a: Floats) -> Moments:
    """Naguez and Prigent, eq. 1, with omega = exp(delta^-2)."""
    w = np.expm1(a * a)
    omega = 1 + w
    spread = omega * np.cosh(2 * shift) + 1
    third = omega * (omega + 2) * np.sinh(3 * shift) + 3 * np.sinh(shift)
    fourth = omega**2 * ((3 + lognormal_excess(w)) * np.cosh(4 * shift) + 4 * (omega + 2) * np.cosh(2 * shift))
    skew = -np.sqrt(omega * w / 2) * third / spread**1.5
    kurt = (fourth + 3 * (2 * omega + 1)) / (2 * spread**2)
    return Moments(-np.sqrt(omega) * np.sinh(shift), np.sqrt(w * spread / 2), skew, kurt)


def _sb(shift: Floats, a: Floats) -> Moments:
    side = np.where(shift < 0, -1.0, 1.0)
    found = shape(a, np.abs(shift))
    skew = np.where(shift == 0, 0.0, side * found.skew)
    return Moments(logistic(-shift) + side * found.mean, found.sd, skew, found.gap + found.skew**2 + 1)


def _sl(shift: Floats, a: Floats) -> Moments:
    w = np.expm1(a * a)
    mean = np.exp(a * a / 2 - shift)
    return Moments(mean, mean * np.sqrt(w), (w + 3) * np.sqrt(w), 3 + lognormal_excess(w))


def _sn(shift: Floats, a: Floats) -> Moments:
    return Moments(-shift, a, np.zeros_like(a), np.full_like(a, 3.0))
