"""What a fund's returns themselves say. Unlike a fitted curve's figures, these are exact."""

import math
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats


class OwnReturns(NamedTuple):
    """Enough of them to add one more. All are less the benchmark."""

    periods: float
    total: float
    worst: float
    shortfalls: float  # the sum of their n-th powers, in units of the largest so that no order overflows

    @classmethod
    def of(cls, returns: Floats, tau: float, n: float) -> "OwnReturns":
        below = tau - returns[returns < tau]
        shortfalls = float(((below / below.max()) ** n).sum()) if below.size else 0.0
        return cls(len(returns), float(returns.sum()), float(returns.min()), shortfalls)

    def adding(self, added: float, tau: float, n: float) -> "OwnReturns":
        worst, shortfalls = min(self.worst, added), self.shortfalls
        if added < tau:
            depth = tau - worst
            shortfalls = shortfalls * (max(tau - self.worst, 0) / depth) ** n + ((tau - added) / depth) ** n
        return OwnReturns(self.periods + 1, self.total + added, worst, shortfalls)

    def kappa(self, tau: float, n: float) -> float:
        if not self.shortfalls:
            return math.inf
        with np.errstate(all="ignore"):
            risk = (tau - self.worst) * np.float64(self.shortfalls / self.periods) ** (1 / n)
            return float((self.total / self.periods - tau) / risk)
