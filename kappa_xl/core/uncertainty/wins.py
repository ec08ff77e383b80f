"""How often one series has the higher Kappa when the same dates are drawn again for both."""

import numpy as np

from ..arguments import Floats, generator
from ..measures.partial_moments import kappa
from ..panel import BLOCK_CELLS
from ..ranks import TIE
from .resampling import DRAWS, block_length, circular_blocks


def share_of_wins(challenger: Floats, holder: Floats, n: float) -> float:
    """Of two series of excess returns. A tie is half a win, and the draws are the same at every call."""
    periods, random, wins = len(holder), generator(0), 0.0
    batch = max(1, BLOCK_CELLS // periods)
    for done in range(0, DRAWS, batch):
        drawn = circular_blocks(random, min(batch, DRAWS - done), periods, block_length(periods)).T
        wins += _wins(challenger[drawn], holder[drawn], n).sum()
    return float(wins / DRAWS)


def _wins(challenger: Floats, holder: Floats, n: float) -> Floats:
    """For each column. Where neither has a loss the higher mean wins, as in a ranking."""
    ours, theirs = kappa(challenger, n), kappa(holder, n)
    by_mean = ~(np.isfinite(ours) | np.isfinite(theirs)) | np.isnan(ours) | np.isnan(theirs)
    ours, theirs = np.where(by_mean, challenger.mean(axis=0), ours), np.where(by_mean, holder.mean(axis=0), theirs)
    return np.where(np.isclose(ours, theirs, rtol=TIE, atol=0), 0.5, ours > theirs)
