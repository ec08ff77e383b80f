"""The best portfolio beside what its method would have earned."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, KappaError
from ..core.measures.partial_moments import kappa
from ..core.portfolio.walk_forward import LEAST_PERIODS, WalkForward, walk_forward
from ..core.portfolio.weights import best_weights, check_terms
from .funds import Funds
from .terms import Basis
from .weights import common_excess


class Portfolio(NamedTuple):
    excess: Funds  # on the common dates
    n: float
    tau: float
    weights: Floats
    walk: WalkForward
    left_out: dict[str, str]  # by name, with the reason

    @property
    def equal_weights(self) -> Floats:
        return np.full(len(self.weights), 1 / len(self.weights))

    @property
    def in_sample(self) -> Floats:
        """The excess returns of the best weights and of equal ones, as two columns."""
        return self.excess.returns @ np.column_stack([self.weights, self.equal_weights])

    @property
    def walked(self) -> Floats:
        """The same for the walk forward."""
        later = self.excess.returns[self.walk.start :]
        return np.column_stack([(later * self.walk.weights).sum(axis=1), later @ self.equal_weights])

    def results(self) -> list[tuple[str, str, int, float, float]]:
        """For each test: its name, dates and periods, and the Kappa of the optimised and of equal weights."""
        periods, rows = len(self.excess.returns), []
        for name, returns in (("in-sample", self.in_sample), ("walk-forward", self.walked)):
            dates = f"{self.excess.when(periods - len(returns))} to {self.excess.when(periods - 1)}"
            optimised, equal = kappa(returns, self.n).tolist()
            rows.append((name, dates, len(returns), optimised, equal))
        return rows

    def notices(self) -> list[str]:
        walk = self.walk
        notices = [f'"{name}" is left out: {reason}.' for name, reason in self.left_out.items()]
        notices.append(
            f"The walk forward chooses weights on the first {walk.start} periods, and again on all earlier ones "
            f"every {walk.step}. The in-sample figure flatters, since its weights know the returns."
        )
        if walk.failed:
            notices.append(
                f"Warning: {walk.failed} of its {walk.fits} fits had no optimum, so equal weights were held."
            )
        return notices


def build_portfolio(basis: Basis, n: float, largest_weight: float) -> Portfolio:
    funds, left_out = basis.window.funds, basis.left_out
    empty = np.flatnonzero(np.isnan(funds.returns).all(axis=0)).tolist()
    left_out = dict.fromkeys(empty, "it has no returns") | left_out
    held = np.array([place for place in range(len(funds.names)) if place not in left_out], np.intp)
    if len(held) < 2:
        raise KappaError("a portfolio needs at least two funds")
    lower, upper = np.zeros(len(held)), np.full(len(held), largest_weight)
    check_terms(n, lower, upper)
    excess = common_excess(funds.only(held), basis.tau)
    if len(excess.returns) < LEAST_PERIODS:
        raise KappaError(
            f"a walk-forward test needs {LEAST_PERIODS} periods that all funds have; there are {len(excess.returns)}"
        )
    weights = best_weights(excess.returns, n, lower, upper)
    walk = walk_forward(excess.returns, n, upper, basis.periods_per_year)
    return Portfolio(excess, n, basis.tau, weights, walk, {funds.names[place]: why for place, why in left_out.items()})
