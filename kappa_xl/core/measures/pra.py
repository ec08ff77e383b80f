"""Measures that maximise expected utility over exposure (Kaplan 2005).

Shapes and NaN are as in `partial_moments`. Following section 10, a measure is NaN when the mean is below `tau`,
0 when it equals `tau`, and infinite when no return is below `tau`.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from ..arguments import Floats, KappaError, Numbers, finite
from ..panel import Block, dot, per_fund, zeros_along
from ..solver import solve_decreasing

Utility: TypeAlias = Callable[[Floats], Floats]
# Takes losses (gains are negative) in units of the worst one, and the counts; gives the measure and theta.
Maximiser: TypeAlias = Callable[[Floats, Floats], tuple[Floats, Floats]]


def stutzer(returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """The Stutzer index: the maximum over theta >= 0 of -log mean exp(-theta * excess) (eq. 53)."""
    return _measure(maximise_stutzer, returns, tau, benchmark)


def lambda_pra(returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """Lambda: eq. 60 with h(x) = x for gains and 1 - exp(-x) for losses (eq. 44; eq. 54 has a wrong sign)."""
    return _measure(maximise_lambda, returns, tau, benchmark)


def stutzer_ratio(returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """sign(mean) * sqrt(2 I), I being eq. 53 over every theta. It is -inf when no return is above tau."""

    def kernel(block: Block) -> Floats:
        sign = np.where(block.total < 0, -1.0, 1.0)
        winners = block._replace(excess=block.excess * sign, total=block.total * sign)
        return sign * np.sqrt(2 * optimum(winners, maximise_stutzer)[0]) + 0.0

    return per_fund(kernel, returns, tau, benchmark)


def pra(returns: Numbers, h: Utility, slope: Utility, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """Eq. 60 for any increasing, concave utility `h` with derivative `slope`."""
    if not (callable(h) and callable(slope)):
        raise KappaError("h and slope must be functions: the utility and its derivative")
    h, slope = _on_arrays(h), _on_arrays(slope)
    at_zero = float(np.ravel(h(np.zeros((1, 1))))[0])

    def maximise(losses: Floats, count: Floats) -> tuple[Floats, Floats]:
        excess = -losses

        def condition(theta: Floats, which: Any) -> tuple[Floats, Floats]:
            part = excess[:, which]
            return (part * slope(theta * part)).sum(axis=0), np.full_like(theta, np.nan)

        theta = solve_decreasing(condition, excess.sum(axis=0) / dot(excess, excess))
        # A missing period holds 0, so measuring utility from h(0) leaves it out.
        value, less, more = ((h(theta * nudge * excess) - at_zero).sum(axis=0) / count for nudge in (1, 0.999, 1.001))
        if (np.maximum(less, more) > value + 1e-9 * (np.abs(value) + abs(at_zero)) + 1e-14).any():
            raise KappaError("the solution is no maximum: h must be concave and slope must be its derivative")
        return np.where(np.isinf(theta), np.inf, value), theta

    return _measure(maximise, returns, tau, benchmark) + at_zero


def _on_arrays(function: Utility) -> Utility:
    """The function itself if it takes arrays, else applied to one number at a time."""
    try:
        function(np.zeros((2, 2)))
    except (TypeError, ValueError):
        return np.vectorize(function, otypes=[float])
    return function


def pra_polynomial(returns: Numbers, coefficients: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """The measure for the loss penalty sum of a_n y^n / n, given a_2, a_3, ... (eq. 36 to 41)."""
    weights = np.atleast_1d(finite(coefficients, "coefficients"))
    if weights.ndim != 1 or (weights < 0).any() or not weights.any():
        raise KappaError("coefficients must be a list a2, a3, ... with none negative and at least one above 0")
    powers = np.flatnonzero(weights)[:, None] + 2.0
    weights = weights[weights > 0, None]

    def maximise(losses: Floats, count: Floats) -> tuple[Floats, Floats]:
        mean = -losses.sum(axis=0) / count
        shortfalls = np.maximum(losses, 0.0)
        penalties = weights * np.array([(shortfalls**power).sum(axis=0) for power in powers]) / count

        def condition(theta: Floats, which: Any) -> tuple[Floats, Floats]:
            terms = penalties[:, which] * theta ** (powers - 1)
            return mean[which] - terms.sum(axis=0), -((powers - 1) * terms).sum(axis=0) / theta

        theta = solve_decreasing(condition, ((mean / penalties) ** (1 / (powers - 1))).min(axis=0))
        return ((powers - 1) / powers * penalties * theta**powers).sum(axis=0), theta

    return _measure(maximise, returns, tau, benchmark)


def _measure(maximise: Maximiser, returns: Numbers, tau: Numbers, benchmark: Numbers) -> Numbers:
    return per_fund(lambda block: optimum(block, maximise)[0], returns, tau, benchmark)


def optimum(block: Block, maximise: Maximiser) -> tuple[Floats, Floats]:
    """Each fund's measure and optimal theta, with the cases that have no interior maximum filled in."""
    worst = block.worst_loss()
    mean = block.mean(worst)
    value = np.where(worst > 0, np.where(mean == 0, 0.0, np.nan), np.where(mean > 0, np.inf, np.nan))
    theta = value.copy()
    solvable = (mean > 0) & (worst > 0)
    if solvable.any():
        which = slice(None) if solvable.all() else solvable
        losses = np.divide(block.excess[:, which], -worst[which], order="F")  # the solver goes down each fund
        value[which], scaled = maximise(losses, block.periods[which])
        theta[which] = scaled / worst[which]
    return value, theta


def maximise_stutzer(losses: Floats, count: Floats) -> tuple[Floats, Floats]:
    # The size of the largest gain keeps the squares finite when the worst loss is next to nothing.
    size = np.maximum(-losses.min(axis=0), 1.0)
    losses /= size
    squares = losses * losses
    scratch = np.empty_like(losses)

    def condition(theta: Floats, which: Any) -> tuple[Floats, Floats]:
        part = losses[:, which]
        tilt = np.multiply(part, theta, out=scratch[:, : len(theta)])
        np.exp(tilt, out=tilt)
        return -dot(part, tilt), -dot(squares[:, which], tilt)

    theta = solve_decreasing(condition, -losses.sum(axis=0) / squares.sum(axis=0))
    np.expm1(np.multiply(losses, theta, out=scratch), out=scratch)
    return -np.log1p(scratch.sum(axis=0) / count), theta / size


def maximise_lambda(losses: Floats, count: Floats) -> tuple[Floats, Floats]:
    shortfalls = np.maximum(losses, zeros_along(losses))
    lost = shortfalls.sum(axis=0)
    net = -losses.sum(axis=0)
    gained = net + lost
    squares = shortfalls * shortfalls

    def condition(theta: Floats, which: Any) -> tuple[Floats, Floats]:
        # Eq. 61 in logs is nearly straight in theta.
        part = shortfalls[:, which]
        tilt = np.multiply(part, theta, out=losses[:, : len(theta)])
        np.exp(tilt, out=tilt)
        tilted = dot(part, tilt)
        return np.log(gained[which] / tilted), -dot(squares[:, which], tilt) / tilted

    theta = solve_decreasing(condition, np.log1p(net / lost) * lost / squares.sum(axis=0))
    np.expm1(np.multiply(shortfalls, theta, out=losses), out=losses)
    return (theta * gained - losses.sum(axis=0)) / count, theta
