"""The thresholds at which two funds swap places."""

from collections.abc import Callable

import numpy as np

from ..arguments import Floats, KappaError, Numbers, one_number, order
from ..limits import MAX_ORDER, MAX_RESAMPLED_PERIODS
from ..measures.partial_moments import kappa
from ..panel import as_panel

_SCAN_POINTS = 6000
_FARTHEST = 1e4  # in spans of the returns, above the highest
_NOISE = 2e-13


def kappa_crossover(returns_a: Numbers, returns_b: Numbers, n: float = 2) -> Floats:
    """Every tau at which Kappa_n of the two series changes order, ascending; empty if there is none.

    Only thresholds above both funds' lowest returns count, since below that a Kappa is infinite. The series may
    differ in length, and NaN is a missing period.
    """
    n = float(order(one_number(n, "n"), MAX_ORDER))
    first, second = _series(returns_a, "returns_a"), _series(returns_b, "returns_b")
    knots = np.union1d(first, second)
    if len(knots) == 1:
        return np.empty(0)
    span, start, top = knots[-1] - knots[0], max(first[0], second[0]), knots[-1]

    def lead(tau: Floats) -> Floats:
        return np.arcsinh(kappa(first, n, tau)) - np.arcsinh(kappa(second, n, tau))

    def far_lead(tau: Floats) -> Floats:
        ours, theirs = _distance_from_limit(first, n, tau), _distance_from_limit(second, n, tau)
        return (ours - theirs) / (np.abs(ours) + np.abs(theirs))

    with np.errstate(all="ignore"):
        ends = np.append(knots[knots >= start], top + span)
        # Each Kappa is smooth between returns and bends most just above one, so the scan crowds there.
        fractions = np.linspace(0, 1, max(2, _SCAN_POINTS // len(ends)), endpoint=False) ** 2
        near = (ends[:-1, None] + np.diff(ends)[:, None] * fractions).ravel()
        hugging = start + (ends[1] - start) * np.geomspace(1e-15, 1e-2, 27)
        near = np.unique(np.concatenate([near, hugging, ends[-1:]]))
        roots = _sign_changes(lead, near[near > start], _NOISE)
        if n != 1:  # above every return, both Kappa 1 are exactly -1
            roots += _sign_changes(far_lead, top + span * np.geomspace(1, _FARTHEST, 400), 1e-9 / min(abs(n - 1), 1))
    return np.unique(roots)


def _series(returns: Numbers, name: str) -> Floats:
    panel = as_panel(returns)
    if panel.returns.shape[1] != 1:
        raise KappaError(f"{name} must be one series")
    (history,) = panel.histories()
    if not 0 < len(history) <= MAX_RESAMPLED_PERIODS:
        raise KappaError(f"{name} must have from 1 to {MAX_RESAMPLED_PERIODS:,} returns; it has {len(history):,}")
    return np.sort(history)


def _distance_from_limit(returns: Floats, n: float, tau: Floats) -> Floats:
    """-n log(-Kappa) above every return, where Kappa itself is too near to -1 to compare."""
    mean = returns.mean()
    deviations = (mean - returns) / (tau[:, None] - mean)
    logs = n * np.log1p(deviations)
    small = np.log1p((np.expm1(logs) - n * deviations).mean(axis=1))
    return np.where(logs[:, 0] < 1, small, logs[:, 0] + np.log(np.exp(logs - logs[:, :1]).mean(axis=1)))


def _sign_changes(lead: Callable[[Floats], Floats], grid: Floats, noise: float) -> list[float]:
    """The roots at which `lead` goes from beyond `noise` on one side to beyond it on the other."""
    from scipy.optimize import brentq

    values = lead(grid)
    dips, dip_values = _dips(lead, grid, values)
    ascending = np.argsort(np.append(grid, dips))
    grid, values = np.append(grid, dips)[ascending], np.append(values, dip_values)[ascending]
    decided = np.abs(values) > noise
    grid, ahead = grid[decided], values[decided] > 0

    def at(tau: float) -> float:
        return float(np.clip(np.nan_to_num(lead(np.array([tau]))[0]), -1e3, 1e3))

    return [
        brentq(at, grid[place], grid[place + 1], xtol=1e-17 * float(np.abs(grid[0]) + 1e-300), maxiter=2000)
        for place in np.flatnonzero(ahead[1:] != ahead[:-1])
    ]


def _dips(lead: Callable[[Floats], Floats], grid: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The bottom of each near miss, which may hide two crossings between neighbouring points of the scan."""
    size = np.abs(values)
    middle = 1 + np.flatnonzero((size[1:-1] < size[:-2]) & (size[1:-1] <= size[2:]) & (size[1:-1] > _NOISE))
    low, high, side = grid[middle - 1], grid[middle + 1], np.sign(values[middle])
    for _ in range(40 if middle.size else 0):
        left, right = low + 0.45 * (high - low), high - 0.45 * (high - low)
        lower_left = side * lead(left) < side * lead(right)
        low, high = np.where(lower_left, low, left), np.where(lower_left, right, high)
    return (low + high) / 2, lead((low + high) / 2)
