"""Johnson curves with mean 0 and SD 1, as increasing maps x(z) of a standard normal z.

With a = 1/delta, two forms cover the system without a break at the lognormal line:

    Unbounded  y = (up * (e^az - 1) - down * (e^-az - 1)) / a    SU; SL when up or down is 0; SN as a -> 0
    Bounded    y = logistic(az - shift) - logistic(-shift)       SB

and x = (y - mean) / sd. Both vanish at z = 0, which keeps their digits next to the normal curve. Every field
is an array with one element per curve.
"""

from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from ..arguments import Floats

# A lognormal curve with so small an `a` is the normal curve to rounding.
NORMAL_A = 1e-50


def logistic(t: Floats) -> Floats:
    return 1 / (1 + np.exp(-t))


def softplus(t: Floats) -> Floats:
    return np.maximum(t, 0.0) + np.log1p(np.exp(-np.abs(t)))


class Shortfall(NamedTuple):
    """x(edge) - x(z) as (1 - e^(-a (edge - z))) * (e^floor + e^(level + bend(z))), which never cancels."""

    edge: Floats  # the z of the threshold; infinite outside the support
    floor: Floats
    level: Floats


class Unbounded(NamedTuple):
    a: Floats
    up: Floats
    down: Floats
    mean: Floats
    sd: Floats

    @staticmethod
    def of(a: Floats, up: Floats, down: Floats) -> "Unbounded":
        w = np.expm1(a * a)
        variance = w * ((1 + w) * (up * up + down * down) + 2 * up * down)
        return Unbounded(a, up, down, (up - down) * np.expm1(a * a / 2) / a, np.sqrt(variance) / a)

    def mirrored(self) -> "Unbounded":
        return Unbounded(self.a, self.down, self.up, -self.mean, self.sd)

    def x(self, z: Floats) -> Floats:
        y = (self.up * np.expm1(self.a * z) - self.down * np.expm1(-self.a * z)) / self.a
        return (y - self.mean) / self.sd

    def z(self, x: Floats) -> Floats:
        y = self.a * (self.mean + self.sd * x)
        size = np.abs(y)
        ahead = np.where(y < 0, self.down, self.up)
        # e^(a|z|) - 1 solves a quadratic; take whichever form of its root does not cancel.
        middle = self.up + self.down - size
        root = np.hypot(middle, 2 * np.sqrt(ahead * size))
        growth = np.where(middle > 0, 2 * size / (middle + root), (root - middle) / (2 * ahead))
        return np.copysign(np.log1p(np.where((ahead == 0) & (middle <= 0), np.inf, growth)), y) / self.a

    def log_slope(self, z: Floats) -> Floats:
        return np.logaddexp(np.log(self.up) + self.a * z, np.log(self.down) - self.a * z) - np.log(self.sd)

    def shortfall(self, x: Floats) -> Shortfall:
        edge = self.z(x)
        beyond = self.a * (self.mean + self.sd * x) - self.down
        floor = np.where(edge == np.inf, np.log(np.maximum(beyond, 0.0)), np.log(self.up) + self.a * edge)
        unit = np.log(self.a * self.sd)
        return Shortfall(edge, floor - unit, np.log(self.down) - unit)

    def bend(self, z: Floats) -> Floats:
        return -self.a * z

    def turn(self, n: Floats) -> Floats:
        """Where the n-th power of the lower tail has its weight."""
        return np.where(self.down > 0, -n * self.a, 0.0)


class Bounded(NamedTuple):
    a: Floats
    shift: Floats
    mean: Floats
    sd: Floats

    def x(self, z: Floats) -> Floats:
        side = np.where(z < 0, -1.0, 1.0)
        size = -np.expm1(-self.a * np.abs(z)) * logistic(side * (self.a * z - self.shift)) * logistic(side * self.shift)
        return (side * size - self.mean) / self.sd

    def z(self, x: Floats) -> Floats:
        y = self.mean + self.sd * x
        return (_log_growth(y, -self.shift) - _log_growth(-y, self.shift)) / self.a

    def log_slope(self, z: Floats) -> Floats:
        t = self.a * z - self.shift
        return np.log(self.a / self.sd) - softplus(t) - softplus(-t)

    def shortfall(self, x: Floats) -> Shortfall:
        y = self.mean + self.sd * x
        floor = np.log(np.maximum(y - logistic(self.shift), 0.0) / self.sd)
        return Shortfall(self.z(x), floor, np.log(np.minimum(y + logistic(-self.shift), 1.0) / self.sd))

    def bend(self, z: Floats) -> Floats:
        """-softplus(t) to within rounding of 1, which is all that an exponent needs, without the slow log1p."""
        t = self.a * z - self.shift
        return -np.maximum(t, 0.0) - np.log(1 + np.exp(-np.abs(t)))

    def turn(self, n: Floats) -> Floats:
        """Where the n-th power of the shortfall levels off, or the normal weight stops it first."""
        return np.maximum((self.shift - np.log1p(n)) / self.a, -n * self.a)


def _log_growth(change: Floats, t: Floats) -> Floats:
    """log(1 + change / logistic(t)), also where logistic(t) underflows; -inf once nothing is left."""
    base = logistic(t)
    direct = np.log(np.maximum(change + base, 0.0)) + softplus(-t)
    return np.where(np.abs(change) < base, np.log1p(change / base), direct)


Curve: TypeAlias = Unbounded | Bounded
Fields = TypeVar("Fields", bound=tuple[Floats, ...])


def take(fields: Fields, index: object) -> Fields:
    """The same tuple of arrays, each indexed."""
    return type(fields)(*(field[index] for field in fields))  # type: ignore[call-overload]
