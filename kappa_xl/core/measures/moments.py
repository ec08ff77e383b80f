"""Central moments of returns. Shapes and NaN are as in `partial_moments`."""

from typing import NamedTuple

import numpy as np

from ..arguments import EPSILON, Floats, Numbers
from ..panel import Block, dot, per_fund


class Moments(NamedTuple):
    """Mean, standard deviation, skewness and raw kurtosis (3 for a normal curve)."""

    mu: Numbers
    sd: Numbers
    skew: Numbers
    kurt: Numbers


def return_moments(returns: Numbers, benchmark: Numbers = None) -> Moments:
    """The four moments, all dividing by T, in the order that `johnson_kappa` takes them.

    Returns that never vary have an SD of 0, and NaN for skewness and kurtosis.
    """
    return Moments(*per_fund(_moments, returns, 0, benchmark, outputs=4))


def info_ratio(returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """Mean over sample SD of the active returns (Kaplan 2005, eq. 46, 47 and 50)."""
    return per_fund(lambda block: np.divide(*mean_and_sample_sd(block)), returns, tau, benchmark)


def sample_sd(returns: Numbers) -> Numbers:
    """The standard deviation that divides by T - 1."""
    return per_fund(lambda block: np.where(block.periods > 1, mean_and_sample_sd(block)[1], np.nan), returns, 0, None)


def mean_excess(returns: Numbers, tau: Numbers = 0, benchmark: Numbers = None) -> Numbers:
    """Exactly 0 where it is only rounding, as in the ratios."""
    return per_fund(lambda block: block.mean(block.worst_loss()), returns, tau, benchmark)


def period_count(returns: Numbers, benchmark: Numbers = None) -> Numbers:
    return per_fund(lambda block: block.periods, returns, 0, benchmark)


def mean_and_sample_sd(block: Block) -> tuple[Floats, Floats]:
    scale, deviations = _deviations(block)
    sd = scale * np.sqrt(dot(deviations, deviations) / (block.periods - 1))
    return block.mean(scale), sd


def _deviations(block: Block) -> tuple[Floats, Floats]:
    """The largest deviation from the mean (0 if it is rounding noise), and the deviations in units of it."""
    mean = block.total / block.periods
    present = True if block.missing is None else ~block.missing
    # The second pass removes the rounding of the first, so that equal returns deviate by nothing.
    deviations = (block.excess - mean) * present
    deviations -= deviations.sum(axis=0) / block.periods * present
    scale = np.abs(deviations).max(axis=0, initial=0.0)
    scale = np.where(scale <= 4 * EPSILON * (np.abs(mean) + block.offset), 0.0, scale)
    return scale, deviations / np.where(scale == 0, np.inf, scale)


def _moments(block: Block) -> tuple[Floats, Floats, Floats, Floats]:
    scale, deviations = _deviations(block)
    squares = deviations * deviations
    variance = squares.sum(axis=0) / block.periods
    return (
        block.total / block.periods,
        scale * np.sqrt(variance),
        dot(squares, deviations) / block.periods / variance**1.5,
        dot(squares, squares) / block.periods / variance**2,
    )
