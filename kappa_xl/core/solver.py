"""One safeguarded root finder for many independent equations at once."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from .arguments import EPSILON, Floats

# Newton's method doubles its digits, so a step this small leaves an error below rounding.
_LAST_STEP = 1e-8
_MAX_STEPS = 300

Equations: TypeAlias = Callable[[Floats, Any], tuple[Floats, Floats]]


def solve_decreasing(evaluate: Equations, start: Floats) -> Floats:
    """Where each decreasing function crosses zero on (0, inf); 0 or inf if it never does, NaN if unsolved.

    `evaluate(x, which)` gives the values and slopes of the equations that `which` selects. A Newton step is
    taken while it stays in the bracket found so far and keeps shrinking. Otherwise, and wherever the slope is
    NaN, the bracket is widened or halved. A NaN value counts as an overflow beyond the root.
    """
    if start.size == 1 and (root := _by_newton_alone(evaluate, start)) is not None:
        return root
    roots = np.full(start.shape, np.nan)
    places = np.arange(start.size)
    which: Any = slice(None)
    x, low, high = start, np.zeros_like(start), np.full_like(start, np.inf)
    last_step, reach = high, np.full_like(start, 2.0)
    for _ in range(_MAX_STEPS):
        value, slope = evaluate(x, which)
        short = value > 0
        low, high = np.where(short, x, low), np.where(short, high, x)
        step = value / slope
        following, step = x - step, np.abs(step)
        trusted = (following >= low) & (following <= high) & (step <= 0.5 * last_step) & np.isfinite(slope + following)
        done = trusted & (step <= _LAST_STEP * x)
        if not trusted.all():
            search = np.where(np.isinf(high), x * reach, np.where(low == 0, x / reach, np.sqrt(low) * np.sqrt(high)))
            following = np.where(trusted, following, search)
            reach = np.where(trusted, reach, np.minimum(reach * reach, 1e16))
            done |= (high - low <= 4 * EPSILON * low) | (following == 0) | np.isinf(following)
        x, last_step = following, np.abs(following - x)
        if done.all():
            roots[places] = x
            break
        if done.any():
            roots[places[done]] = x[done]
            x, low, high, last_step, reach = (each[~done] for each in (x, low, high, last_step, reach))
            which = places = places[~done]
    return roots


def _by_newton_alone(evaluate: Equations, x: Floats) -> "Floats | None":
    """The same steps for the one equation of a cell, in a third of the time. None once a step is not trusted."""
    low, high, last_step = 0.0, math.inf, math.inf
    for _ in range(_MAX_STEPS):
        here, (value, slope) = x.item(), (each.item() for each in evaluate(x, slice(None)))
        if not (slope and math.isfinite(slope)):
            return None
        low, high = (here, high) if value > 0 else (low, here)
        following, step = here - value / slope, abs(value / slope)
        if not (low <= following <= high and step <= 0.5 * last_step and 0 < following < math.inf):
            return None
        x, last_step = np.array([following]), abs(following - here)
        if step <= _LAST_STEP * here:
            return x
    return None
