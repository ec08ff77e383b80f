"""What the bootstraps share: blocks of consecutive periods, and the least history worth resampling."""

import numpy as np

from ..arguments import Floats, Indices, KappaError, Numbers, one_number
from ..limits import MAX_RESAMPLED_PERIODS

DRAWS = 2000
MIN_PERIODS = 24
MIN_LOSSES = 6  # as Kaplan (2005, section 10) requires of his sample


def tail_probability(level: Numbers, periods: int) -> float:
    """What to leave in each tail, once the level and the length of the history have been checked."""
    confidence = one_number(level, "level")
    if not 0.5 <= confidence <= 0.99:
        raise KappaError(f"level must be from 0.5 to 0.99; it is {confidence:g}")
    if periods > MAX_RESAMPLED_PERIODS:
        raise KappaError(f"intervals take at most {MAX_RESAMPLED_PERIODS:,} periods; there are {periods:,}")
    return (1 - confidence) / 2


def too_little(excess: Floats) -> str:
    """Why these excess returns cannot carry an interval, or "" if they can."""
    if len(excess) < MIN_PERIODS:
        return f"an interval needs at least {MIN_PERIODS} periods; there are {len(excess)}"
    if (losses := int((excess < 0).sum())) < MIN_LOSSES:
        return f"an interval needs at least {MIN_LOSSES} returns below the threshold; there are {losses}"
    if np.ptp(excess) <= 1e-12 * np.abs(excess).max():
        return "the returns do not vary"
    return ""


def block_length(periods: int) -> int:
    """How many consecutive periods are drawn at once."""
    return round(1.3 * periods ** (1 / 3))


def circular_blocks(random: "np.random.Generator", draws: int, periods: int, length: int) -> Indices:
    """Draws by periods: runs of `length` consecutive periods from random starts, wrapping at the end."""
    # Drawn in 64 bits on every machine, so that a seed means one thing; np.bincount takes only the machine's own size.
    starts = random.integers(periods, size=(draws, -(-periods // length), 1)).astype(np.intp)
    return (starts + np.arange(length)).reshape(draws, -1)[:, :periods] % periods
