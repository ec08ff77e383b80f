"""The figures of one set of weights: the portfolio's own, each fund's, and the worst periods."""

from typing import Any, NamedTuple

import numpy as np

from ...core.arguments import Floats, Indices
from ...core.measures.drawdown import annual_return, drawdown, not_decimals
from ...core.measures.partial_moments import kappa
from ...core.portfolio.contributions import contributions, portfolio_returns
from ..shown import OFF_THE_SCALE
from ..weights import excess_returns
from .dates import HeldDates

PORTFOLIO = -1  # its place in each field, after those of the funds
WORST_PERIODS, _MOST_CAUSES = 5, 3
_MOST_IN_SHARES = 3  # of their sizes, summed
# With the number format for people.
FIELDS = {
    "weight": "0.0%",
    "periods": "0",
    "kappa": "0.000",
    "return_share": "0.0%",
    "risk_share": "0.0%",
    "edge": "0.000%",
    "kappa_without": "0.000",
    "kappa_with": "0.000",
    "mean": "0.000%",
    "hurdle": "0.000%",
    "return_annual": "0.00%",
    "max_drawdown": "0.0%",
}


class BadPeriod(NamedTuple):
    when: str
    active_return: float  # the portfolio's, less any benchmark
    causes: list[tuple[Any, float]]  # the funds that cost most, each with its weight times its own such return


class Figures(NamedTuple):
    weights: Floats
    fields: dict[str, Floats]  # NaN where there is none, and infinite for a Kappa without a loss
    excess: Floats  # the portfolio's returns, less the benchmark and the threshold
    worst: list[BadPeriod]

    @property
    def losses(self) -> int:
        return int((self.excess < 0).sum())

    @property
    def is_losing(self) -> bool:
        """Then more risk raises Kappa."""
        return self.of_portfolio("kappa") < 0

    @property
    def means_cancel(self) -> bool:
        """Then the shares of return are many times the whole, or there are none."""
        return not np.abs(self.fields["return_share"][self.held]).sum() <= _MOST_IN_SHARES

    def of_portfolio(self, field: str) -> float:
        return float(self.fields[field][PORTFOLIO])

    def shown(self, field: str, place: int) -> float | str:
        """For people: in words for a Kappa without a loss, and "" for no value."""
        value = float(self.fields[field][place])
        return "" if np.isnan(value) else OFF_THE_SCALE.get(value, value)

    @property
    def held(self) -> list[int]:
        """The largest first."""
        return np.argsort(-self.weights, kind="stable")[: np.count_nonzero(self.weights)].tolist()

    @property
    def others(self) -> list[int]:
        """The most edge first. Where the portfolio has no loss, and so nobody has an edge, the highest mean is."""
        order = np.lexsort((-self.fields["mean"][:PORTFOLIO], -self.fields["edge"][:PORTFOLIO]))
        return order[self.weights[order] == 0].tolist()

    @property
    def order(self) -> list[int]:
        return [PORTFOLIO, *self.held, *self.others]


class Measured(NamedTuple):
    """The funds that have all the dates, on those."""

    places: Indices
    names: list[Any]
    returns: Floats
    excess: Floats
    tau: float
    per_year: float  # NaN if it is not known
    dates: HeldDates


def measured_on(dates: HeldDates, a_held_fund: int) -> Measured:
    basis, rows = dates.basis, dates.rows
    places = np.delete(np.arange(len(basis.funds.names)), list(dates.without_figures))
    per_year, tau = basis.year_and_tau(a_held_fund)
    # The portfolio has one year, and so one threshold, whatever a candidate's own history shows.
    excess = excess_returns(basis._replace(tau=tau), places)[rows]
    names = [basis.funds.names[place] for place in places.tolist()]
    return Measured(places, names, basis.funds.returns[np.ix_(rows, places)], excess, tau, per_year or np.nan, dates)


def figures_of(funds: Measured, shares: Floats, n: float) -> Figures:
    """`shares` has one for each fund, whether or not it can be measured."""
    weights = shares[funds.places]
    portfolio = portfolio_returns(funds.excess, weights)
    excess = np.column_stack([funds.excess, portfolio])
    returns = np.column_stack([funds.returns, portfolio_returns(funds.returns, weights)])
    parts = {name: np.append(each, np.nan) for name, each in contributions(funds.excess, weights, n)._asdict().items()}
    mean = excess.mean(axis=0) + funds.tau
    compounded = np.where(not_decimals(returns, funds.per_year), np.nan, returns)
    found = parts | {
        "weight": np.append(np.where(weights > 0, weights, np.nan), 1.0),
        "periods": np.full(len(mean), float(len(portfolio))),
        "kappa": kappa(excess, n),
        "mean": mean,
        "hurdle": mean - parts["edge"],
        "return_annual": np.nan * mean if np.isnan(funds.per_year) else annual_return(compounded, funds.per_year),
        "max_drawdown": drawdown(compounded),
    }
    table = np.full((len(FIELDS), len(shares) + 1), np.nan)
    table[:, np.append(funds.places, PORTFOLIO)] = [found[name] for name in FIELDS]
    return Figures(shares, dict(zip(FIELDS, table, strict=True)), portfolio, _worst(funds, weights, portfolio))


def _worst(funds: Measured, weights: Floats, portfolio: Floats) -> list[BadPeriod]:
    found = []
    for period in np.argsort(portfolio, kind="stable")[:WORST_PERIODS].tolist():
        parts = weights * (funds.excess[period] + funds.tau)
        worst = np.argsort(parts, kind="stable")[:_MOST_CAUSES].tolist()
        causes = [(funds.names[fund], float(parts[fund])) for fund in worst if parts[fund] < 0]
        found.append(BadPeriod(funds.dates.when(period), float(portfolio[period] + funds.tau), causes))
    return found
