"""Moments of the bounded (SB) curve, which have no closed form, and its fit to a skewness and kurtosis."""

from typing import NamedTuple

import numpy as np

from .. import normal
from ..arguments import Floats
from .curves import Bounded, logistic

_STEP = 0.2
_STRETCH = 2.5
_REACH = 9.0
_MAX_STEPS = 60
_CURVES_PER_BLOCK = 256


class Shape(NamedTuple):
    mean: Floats
    sd: Floats
    skew: Floats
    gap: Floats  # kurt - skew^2 - 1, the height above the two-point limit
    skew_slopes: Floats  # rows: by log a and by shift / (1 + a)
    gap_slopes: Floats


def lognormal_w(skew: Floats) -> Floats:
    """e^(a^2) - 1 of the lognormal curve with this skewness (Kaplan and Knowles, eq. B.5)."""
    return (2 * np.sinh(np.arcsinh(skew / 2) / 3)) ** 2


def lognormal_gap(w: Floats) -> Floats:
    """kurt - skew^2 - 1 on the lognormal line (from eq. B.6)."""
    return 2 + w * (7 + w * (9 + w * (5 + w)))


def shape(a: Floats, shift: Floats) -> Shape:
    """Moments for shift >= 0, by the trapezoid rule on nodes that crowd around the logistic's step."""
    a, shift = a[:, None], shift[:, None]
    centre = np.minimum(shift / a, _REACH + 4 * a)
    crowding = np.minimum(1.0, 0.8 / a)
    top = _REACH + np.minimum(4 * a, centre)
    first = np.arcsinh(np.sinh((-_REACH - centre) / _STRETCH) / crowding)
    span = np.arcsinh(np.sinh((top - centre) / _STRETCH) / crowding) - first
    nodes = int(min(np.fmax.reduce(span, axis=None, initial=1.0), 200) / _STEP) + 2
    s = first + span / (nodes - 1) * np.arange(nodes)
    inner = crowding * np.sinh(s)
    offset = _STRETCH * np.arcsinh(inner)
    z = centre + offset
    weight = np.exp(-0.5 * z * z) * np.cosh(s) / np.sqrt(1 + inner * inner)
    weight /= weight.sum(axis=1, keepdims=True)

    t = a * offset + (a * centre - shift)
    rising, falling, base = logistic(t), logistic(-t), logistic(-shift)
    y = np.where(a < 2, base * np.expm1(a * z) * falling, rising - base)
    mean = np.vecdot(weight, y)
    x = y - mean[:, None]
    sd = np.sqrt(np.vecdot(weight * x, x))
    x /= sd[:, None]
    squares = x * x
    skew = np.vecdot(weight * x, squares)
    # The gap is the mean square of this residual, so it keeps its digits next to the two-point limit.
    residual = squares - skew[:, None] * x - 1
    gap = np.vecdot(weight * residual, residual)

    moved = weight * rising * falling / sd[:, None]
    moves = np.array([moved * (t + shift / (1 + a)), moved * -(1 + a)])
    gap_effect = residual * (4 * x - 2 * skew[:, None]) - 4 * gap[:, None] * x
    return Shape(mean, sd, skew, gap, 3 * np.vecdot(moves, residual), np.vecdot(moves, gap_effect))


def fit_bounded(skew: Floats, gap: Floats) -> Bounded:
    """The SB curves with these moments; NaN for any that Newton's method does not settle."""
    size = np.abs(skew)
    a, shift = _start(size, gap)
    fitted = np.full((4, len(a)), np.nan)
    # A block takes as many nodes as its steepest curve needs.
    by_steepness = np.argsort(a)
    for start in range(0, len(a), _CURVES_PER_BLOCK):
        part = by_steepness[start : start + _CURVES_PER_BLOCK]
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
    fitted = np.full((4, len(a)), np.nan)
    places = np.arange(len(a))
    angle, room = np.arcsinh(skew / 2), lognormal_gap(lognormal_w(skew)) - gap
    tolerance = 4e-15 * (1 + angle) ** 2
    for _ in range(_MAX_STEPS):
        now = shape(a, shift)
        angle_miss = angle - np.arcsinh(now.skew / 2)
        gap_miss = np.log(gap / now.gap)
        done = (np.abs(angle_miss) <= tolerance) & (np.abs(gap_miss) <= 2 * tolerance)
        if done.any():
            fitted[:, places[done]] = np.array([a, shift, now.mean, now.sd])[:, done]
            if done.all():
                break
        w = lognormal_w(now.skew)
        room_now = np.maximum(lognormal_gap(w) - now.gap, 0.01 * room)
        angle_slopes = now.skew_slopes / np.sqrt(4 + now.skew**2)
        line_slope = (7 + w * (18 + w * (15 + 4 * w))) * np.copysign(np.sqrt(w * (4 + w)), now.skew) * (2 / 3)
        odds_slopes = now.gap_slopes / now.gap - (line_slope * angle_slopes - now.gap_slopes) / room_now
        odds_miss = gap_miss - np.log(room / room_now)
        determinant = angle_slopes[0] * odds_slopes[1] - angle_slopes[1] * odds_slopes[0]
        log_a_step = (angle_miss * odds_slopes[1] - odds_miss * angle_slopes[1]) / determinant
        place_step = (odds_miss * angle_slopes[0] - angle_miss * odds_slopes[0]) / determinant
        damping = np.maximum(1.0, np.maximum(np.abs(log_a_step) / 0.7, np.abs(place_step) / 1.5))
        place = np.maximum(shift / (1 + a) + place_step / damping, 0.0)
        a = a * np.exp(log_a_step / damping)
        shift = place * (1 + a)
        if done.any():
            state = (places, a, shift, angle, gap, room, tolerance)
            places, a, shift, angle, gap, room, tolerance = (each[~done] for each in state)
    return fitted
