"""The best portfolio beside what its method would have earned: weights chosen on earlier periods only."""

import math
from typing import NamedTuple

import numpy as np

from ...progress import report_progress
from ..arguments import Floats
from .weights import NoOptimum, best_weights

LEAST_PERIODS = 24
_MOST_FITS = 40
_YEARS_TO_START = 3


class WalkForward(NamedTuple):
    start: int  # the first period that is held
    step: int
    weights: Floats  # for each period from `start` on
    fits: int
    failed: int  # the fits that had no optimum, for which equal weights were held


def walk_forward(excess: Floats, n: float, upper: Floats, periods_per_year: float | None) -> WalkForward:
    """Starts after three years, or half of a short history, and fits again each year on all that came before."""
    periods, funds = excess.shape
    year = round(periods_per_year or 12)
    start = min(max(_YEARS_TO_START * year, LEAST_PERIODS), periods // 2)
    step = year * math.ceil((periods - start) / year / _MOST_FITS)
    weights, failed = np.full((periods - start, funds), 1 / funds), 0
    fit_dates = range(start, periods, step)
    for known in fit_dates:
        report_progress(known / periods)
        try:
            weights[known - start : known - start + step] = best_weights(excess[:known], n, np.zeros(funds), upper)
        except NoOptimum:
            failed += 1
    return WalkForward(start, step, weights, len(fit_dates), failed)
