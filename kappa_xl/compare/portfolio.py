"""The best portfolio beside what its method would have earned."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.measures.partial_moments import kappa
from ..core.portfolio.walk_forward import LEAST_PERIODS, WalkForward, walk_forward
from ..core.portfolio.weights import best_weights, check_size, check_terms
from ..messages import Kind, Message, Messages, Remedy, listed, notice, refusal, warning
from .basis import Basis
from .funds import Funds
from .period import ALL, COMMON, TooLittleData, period_text
from .terms import Terms
from .weights import common_excess, left_out, short_of_the_period, unfit_to_hold

USUAL_COVER = 0.75


class Portfolio(NamedTuple):
    basis: Basis
    excess: Funds  # on the common dates
    n: float
    tau: float
    weights: Floats
    walk: WalkForward
    left_out: Messages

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

    def messages(self) -> Messages:
        walk = self.walk
        messages = [*self.left_out, *self.basis.messages]
        method = (
            f"The walk forward chooses weights on the first {walk.start} periods, and again on all earlier ones "
            f"every {walk.step}. The in-sample figure flatters, since its weights know the returns"
        )
        messages.append(notice(Kind.PORTFOLIO, method))
        if walk.failed:
            failed = f"{walk.failed} of its {walk.fits} fits had no optimum, so equal weights were held"
            messages.append(warning(Kind.PORTFOLIO, failed))
        return messages


def _too_few_periods(count: int, funds: Funds, held: Indices, terms: Terms, basis: Basis) -> TooLittleData:
    """Without a fixed window, it names the funds that cut the common dates short."""
    too_few = f"a walk-forward test needs {LEAST_PERIODS} periods that all funds have; there are {count}"
    if period_text(terms.period) not in (ALL, COMMON):
        return TooLittleData(too_few, Remedy("choose a longer period"))
    funds = terms.known(funds).funds
    lengths = (~np.isnan(funds.returns[:, held])).sum(axis=0)
    if funds.benchmark is not None and (~np.isnan(funds.benchmark)).sum() < lengths.min():
        return TooLittleData(f"{too_few}, and the benchmark has the shortest history", Remedy("give more of it"))
    if lengths.min() == lengths.max() or lengths.max() < LEAST_PERIODS:
        return TooLittleData(too_few, Remedy("give more history"))
    shortest = [funds.names[fund] for fund in held[lengths <= max(lengths.min(), LEAST_PERIODS - 1)]]
    has, them = ("have", "them") if shortest[1:] else ("has", "it")
    cause = refusal(f"{too_few}, and {listed(shortest, 8)} {has} the shortest history", Remedy(f"leave {them} out"))
    closed = (
        each
        for each in basis.messages
        if each.kind in (Kind.LATE, Kind.CLOSED) and set(shortest).isdisjoint(each.funds)
    )
    return TooLittleData.of([cause, *closed])


def build_portfolio(
    funds: Funds, terms: Terms, n: float, largest_weight: float, least_cover: float | None = None
) -> Portfolio:
    """Without a `least_cover`, short histories are left out only where there would be no result with them."""
    short = {} if least_cover is None else short_of_the_period(funds, terms, least_cover)
    try:
        return _of_the_rest(funds, short, terms, n, largest_weight)
    except TooLittleData as error:
        if least_cover is not None or not (short := short_of_the_period(funds, terms, USUAL_COVER)):
            raise
        try:
            return _of_the_rest(funds, short, terms, n, largest_weight)
        except KappaError:
            raise error from None


def _of_the_rest(given: Funds, short: dict[int, Message], terms: Terms, n: float, largest_weight: float) -> Portfolio:
    funds = given.without(short)
    unfit = unfit_to_hold(funds, terms)
    said = [left_out(given.names[fund], why) for fund, why in short.items()]
    said += [left_out(funds.names[fund], why) for fund, why in unfit.items()]
    held = np.setdiff1d(np.arange(len(funds.names)), list(unfit))
    if len(held) < 2:
        too_few = "a portfolio needs at least two funds"
        raise KappaError.of([said[0].after(f"{too_few}; ")]) if said else KappaError(too_few)
    lower, upper = np.zeros(len(held)), np.full(len(held), largest_weight)
    check_terms(n, lower, upper)
    basis, excess = common_excess(funds, terms, held)
    check_size(*excess.returns.shape)
    if len(excess.returns) < LEAST_PERIODS:
        raise _too_few_periods(len(excess.returns), funds, held, terms, basis)
    weights, (per_year, tau) = best_weights(excess.returns, n, lower, upper), basis.year_and_tau(held[0])
    walk = walk_forward(excess.returns, n, upper, per_year)
    return Portfolio(basis, excess, n, tau, weights, walk, said)
