"""Moments of the bounded (SB) curve, which have no closed form, and its fit to a skewness and kurtosis."""

from typing import NamedTuple

import numpy as np

from .. import normal
from ..arguments import Floats
from .curves import Bounded, logistic

_STEP = 0.2
_STRETCH = 2.5
_REACH = 9.0
_GENTLE = 1.4  # up to this a, one even grid serves
_EVEN_Z = np.arange(-_REACH, _REACH + 4 * _GENTLE, 0.3125)
_EVEN_WEIGHT = normal.density(_EVEN_Z) / normal.density(_EVEN_Z).sum()
_LAST_STEP = 1e-8
_MAX_STEPS = 60
_CURVES_PER_BLOCK = 256


class Shape(NamedTuple):
    mean: Floats
    sd: Floats
    skew: Floats
    gap: Floats  # kurt - skew^2 - 1, the height above the two-point limit
    # Each has two rows: by log a and by shift / (1 + a). The first is of the logistic's own mean.
    mean_slopes: Floats
    sd_slopes: Floats
    skew_slopes: Floats
    gap_slopes: Floats


def lognormal_w(skew: Floats) -> Floats:
    """e^(a^2) - 1 of the lognormal curve with this skewness (Kaplan and Knowles, eq. B.5)."""
    return (2 * np.sinh(np.arcsinh(skew / 2) / 3)) ** 2


def lognormal_excess(w: Floats) -> Floats:
    """kurt - 3 on the lognormal line."""
    return w * (16 + w * (15 + w * (6 + w)))


def lognormal_gap(w: Floats) -> Floats:
    """kurt - skew^2 - 1 on the lognormal line (from eq. B.6)."""
    return 2 + w * (7 + w * (9 + w * (5 + w)))


def _nodes(a: Floats, shift: Floats) -> tuple[Floats, Floats, Floats]:
    """z, a z - shift and the weights of a trapezoid rule. For a steep curve the nodes crowd around its step."""
    if a.max() <= _GENTLE:
        return _EVEN_Z, a * _EVEN_Z - shift, _EVEN_WEIGHT
    centre = np.minimum(shift / a, _REACH + 4 * a)
    crowding = np.minimum(1.0, 0.8 / a)
    top = _REACH + np.minimum(4 * a, centre)
    first = np.arcsinh(np.sinh((-_REACH - centre) / _STRETCH) / crowding)
    span = np.arcsinh(np.sinh((top - centre) / _STRETCH) / crowding) - first
    count = int(min(np.fmax.reduce(span, axis=None, initial=1.0), 200) / _STEP) + 2
    s = first + span / (count - 1) * np.arange(count)
    inner = crowding * np.sinh(s)
    offset = _STRETCH * np.arcsinh(inner)
    z = centre + offset
    weight = np.exp(-0.5 * z * z) * np.cosh(s) / np.hypot(1, inner)
    return z, a * offset + (a * centre - shift), weight / weight.sum(axis=-1, keepdims=True)


def _column(values: Floats) -> Floats:
    return values[:, None] if values.ndim else values


def shape(a: Floats, shift: Floats) -> Shape:
    """Moments for shift >= 0, of one curve or of a flat array of them."""
    a, shift = _column(a), _column(shift)
    z, t, weight = _nodes(a, shift)
    rising, falling, base = logistic(t), logistic(-t), logistic(-shift)
    y = base * np.expm1(a * z) * falling
    if z is not _EVEN_Z:
        y = np.where(a < 2, y, rising - base)
    mean = np.vecdot(weight, y)
    x = y - _column(mean)
    sd = np.sqrt(np.vecdot(weight, x * x))
    x /= _column(sd)
    squares = x * x
    skew = np.vecdot(weight, squares * x)
    # The gap is the mean square of this residual, so it keeps its digits next to the two-point limit.
    residual = squares - _column(skew) * x - 1
    gap = np.vecdot(weight, residual * residual)

    gap_effect = residual * (4 * x - _column(2 * skew)) - _column(4 * gap) * x
    moved = weight * rising * falling
    by_a, by_place = moved * (t + shift / (1 + a)), moved * -(1 + a)
    slopes = np.vecdot(np.array([by_a, by_place]), np.array([np.ones(x.shape), x, residual, gap_effect])[:, None])
    return Shape(mean, sd, skew, gap, slopes[0], slopes[1], 3 * slopes[2] / sd, slopes[3] / sd)


def fit_bounded(skew: Floats, gap: Floats) -> Bounded:
    """The SB curves with these moments; NaN for any that Newton's method does not settle."""
    size = np.abs(skew)
    fitted = np.full((4, len(skew)), np.nan)
    if len(skew) == 1:
        # numpy is several times faster on scalars than on arrays of one.
        fitted[:] = _newton(size[0], gap[0], *_start(size[0], gap[0]))
    else:
        a, shift = _start(size, gap)
        # A block takes as many nodes as its steepest curve needs.
        for part in np.array_split(np.argsort(a), -(-len(a) // _CURVES_PER_BLOCK)):
            fitted[:, part] = _newton(size[part], gap[part], a[part], shift[part])
    side = np.where(skew < 0, -1.0, 1.0)
    return Bounded(fitted[0], side * fitted[1], side * fitted[2], fitted[3])


def _start(skew: Floats, gap: Floats) -> tuple[Floats, Floats]:
    """A blend of the limits at the normal curve, on the lognormal line and at two points."""
    w = lognormal_w(skew)
    line_gap, line_a = lognormal_gap(w), np.sqrt(np.log1p(w))
    share, rest = gap / line_gap, (line_gap - gap) / line_gap
    root = np.sqrt(4 + skew * skew)
    step_z = -normal.quantile(2 / (root * (root + skew)))
    steepness = normal.density(step_z) * root**4 / (6 * line_gap)
    extra = rest * (rest * steepness / share + 1 / np.sqrt(1 + w)) ** 2 / (1 + 2 * rest * share * steepness)
    a = np.sqrt(line_a**2 + extra)
    return a, np.log((a + line_a) ** 2 / extra) + step_z * a * a / np.sqrt(a * a + 3)


def _newton(skew: Floats, gap: Floats, a: Floats, shift: Floats) -> Floats:
    """Solves for asinh(skew / 2) and the log odds of the gap, in which the two limits are straight lines."""
    fitted = np.full((4, a.size), np.nan)
    places = np.arange(a.size)
    angle, room = np.arcsinh(skew / 2), lognormal_gap(lognormal_w(skew)) - gap
    tolerance = 4e-15 * (1 + angle) ** 2
    for _ in range(_MAX_STEPS):
        now = shape(a, shift)
        angle_miss, gap_miss = angle - np.arcsinh(now.skew / 2), np.log(gap / now.gap)
        log_a_step, place_step = _newton_step(now, angle_miss, gap_miss, room)
        # Next to the normal curve and the lognormal line the step is noise once the moments are met.
        met = (abs(angle_miss) <= tolerance) & (abs(gap_miss) <= 2 * tolerance)
        stride = np.maximum(abs(log_a_step) / 0.7, abs(place_step) / 1.5)
        done = met | (stride * (1 + angle) <= _LAST_STEP)
        damping, place = np.maximum(stride, 1.0), shift / (1 + a)
        log_a_step, place_step = log_a_step / damping, np.maximum(place_step / damping, -place)
        next_a = a * np.exp(log_a_step)
        next_shift = (place + place_step) * (1 + next_a)
        if done.any():
            # The mean and SD follow the last step linearly. logistic(-shift) does not when the curve is steep.
            moved = place_step * (1 + next_a) + place * a * np.expm1(log_a_step)
            low, high = np.minimum(shift, next_shift), np.maximum(shift, next_shift)
            base_drop = np.copysign(np.expm1(-abs(moved)), moved) * logistic(-low) * logistic(high)
            mean = now.mean + now.mean_slopes[0] * log_a_step + now.mean_slopes[1] * place_step + base_drop
            sd = now.sd + now.sd_slopes[0] * log_a_step + now.sd_slopes[1] * place_step
            final = np.where(met, [a, shift, now.mean, now.sd], [next_a, next_shift, mean, sd]).reshape(4, -1)
            fitted[:, places] = np.where(done, final, np.nan)
            if done.all():
                break
            state = (places, next_a, next_shift, angle, gap, room, tolerance)
            places, next_a, next_shift, angle, gap, room, tolerance = (each[~done] for each in state)
        a, shift = next_a, next_shift
    return fitted


def _newton_step(now: Shape, angle_miss: Floats, gap_miss: Floats, room: Floats) -> tuple[Floats, Floats]:
    """In log a and shift / (1 + a). `room` is the wanted distance below the lognormal line."""
    w = lognormal_w(now.skew)
    room_now = np.maximum(lognormal_gap(w) - now.gap, 0.01 * room)
    line_slope = (7 + w * (18 + w * (15 + 4 * w))) * now.skew / (3 + w) * np.sqrt(4 + w) * (2 / 3)
    root = np.sqrt(4 + now.skew**2)
    angle_by_a, angle_by_place = now.skew_slopes[0] / root, now.skew_slopes[1] / root
    by_gap, by_angle = 1 / now.gap + 1 / room_now, line_slope / room_now
    odds_by_a = by_gap * now.gap_slopes[0] - by_angle * angle_by_a
    odds_by_place = by_gap * now.gap_slopes[1] - by_angle * angle_by_place
    odds_miss = gap_miss - np.log(room / room_now)
    determinant = angle_by_a * odds_by_place - angle_by_place * odds_by_a
    return (
        (angle_miss * odds_by_place - odds_miss * angle_by_place) / determinant,
        (odds_miss * angle_by_a - angle_miss * odds_by_a) / determinant,
    )
