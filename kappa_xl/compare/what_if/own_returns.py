"""What a fund's returns themselves say. Unlike a fitted curve's figures, these are exact."""

import math
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats


class OwnReturns(NamedTuple):
    """Enough of them to add one more. All are less the benchmark and the threshold."""

    periods: float
    total: float
    worst: float
    shortfalls: float  # the sum of their n-th powers, in units of the largest so that no order overflows

    @classmethod
    def of(cls, excess: Floats, n: float) -> "OwnReturns":
        worst = float(excess.min())
        return cls(len(excess), float(excess.sum()), worst, float(((excess[excess < 0] / worst) ** n).sum()))

    def adding(self, excess: float, n: float) -> "OwnReturns":
        worst, shortfalls = min(self.worst, excess), self.shortfalls
        if excess < 0:
            shortfalls = shortfalls * (min(self.worst, 0) / worst) ** n + (excess / worst) ** n
        return OwnReturns(self.periods + 1, self.total + excess, worst, shortfalls)

    def kappa(self, n: float) -> float:
        if not self.shortfalls:
            return math.inf
        with np.errstate(all="ignore"):
            risk = -self.worst * np.float64(self.shortfalls / self.periods) ** (1 / n)
            return float(self.total / self.periods / risk)
