"""The workbook's funds as moments, on Ranking's terms."""

import math
from typing import NamedTuple

import numpy as np

from ...core.arguments import KappaError, Mask
from ...core.measures.catalogue import measure_called
from ...core.measures.moments import Moments, return_moments
from ...core.measures.undefined import Undefined
from ...core.panel import as_panel
from ...messages import listed
from ..basis import Basis
from ..funds import name_key
from ..places import not_yet_first
from ..ranking import Ranking, rank_on, scores_on
from ..review.peers import EVERYONE, Peers, peers_of
from ..threshold import Threshold
from .candidate import Candidate, orders_with
from .own_returns import OwnReturns
from .rivals import NO_RIVALS, PLAIN, SCORES, Rivals


class Field(NamedTuple):
    """Without a ranking it has no funds, as when the returns cannot be read."""

    threshold: Threshold
    n: float
    per_year: float = math.nan  # of most funds
    ranking: Ranking | None = None  # by Johnson Kappa of order n
    funds: Rivals = NO_RIVALS
    peers: Peers = Peers([], np.empty(0, np.intp), [])
    benchmark: str = ""  # its name
    mean_rate: float = 0.0  # of the benchmark over the period; NaN if that is no rate

    @property
    def orders(self) -> list[float]:
        return orders_with(self.n)

    @property
    def column(self) -> int:
        """That of order n among the scores."""
        return self.orders.index(self.n)

    def group_called(self, typed: str) -> str:
        """As the funds spell it, or "" for all of them."""
        found = next((name for name in self.peers.names if name_key(name) == name_key(typed)), "")
        if not (found or name_key(typed) in ("", name_key(EVERYONE))):
            choices = listed([EVERYONE, *self.peers.names], 8)
            raise KappaError(f'no fund is in the group "{typed}"; choose from {choices}')
        return found if self.peers.has_groups else ""

    def members(self, group: str) -> Rivals:
        """Those that take a place, best first."""
        if self.ranking is None:
            return self.funds
        order = self.ranking.order
        has_place = ~np.isnan(self.funds.scores[order]).all(axis=1)
        return self.funds.only(order[has_place & self.is_in(group)[order]])

    def is_in(self, group: str) -> Mask:
        numbers = self.peers.numbers
        return numbers == self.peers.names.index(group) if group else np.ones(len(numbers), bool)

    def place_of(self, name: str) -> int | None:
        keys = [name_key(each) for each in self.funds.names]
        return keys.index(name_key(name)) if name_key(name) in keys else None

    def best(self) -> int | None:
        """Of the funds that have a value."""
        scores = self.funds.scores[:, self.column]
        return int(np.where(np.isfinite(scores), scores, -np.inf).argmax()) if np.isfinite(scores).any() else None

    def candidate(self, fund: int) -> Candidate:
        assert self.ranking is not None
        basis, name = self.ranking.basis, self.funds.names[fund]
        reason = ", and ".join(each.text for each in basis.left_out.get(fund, ()))
        if fund in basis.outside:
            raise KappaError(f'"{name}" has no figures with the controls on Ranking: {reason}')
        cause = self.ranking.causes.get(fund, {}).get(self.ranking.by.name)
        if cause and cause not in (Undefined.NO_TAIL, Undefined.OUT_OF_RANGE):
            raise KappaError(f'"{name}" has no curve: {cause.value}')
        label = self.peers.labels[fund]
        if_lossless = np.where(np.arange(len(self.funds.names)) == fund, np.inf, 0.0)
        returns, tau, benchmark = basis.case.of_fund(fund)
        (excess,) = as_panel(returns, benchmark).histories(tau)
        return Candidate(
            name=name,
            moments=Moments(*self.funds.moments[fund].tolist()),
            tau=tau,
            per_year=float(basis.per_year[fund]),
            periods=float(self.funds.periods[fund]),
            group=label if self.peers.has_groups and label in self.peers.names else "",
            less=self.benchmark,
            why_unranked=reason,
            may_lead=not not_yet_first(if_lossless, basis),
            own_returns=OwnReturns.of(excess, self.n),
        ).checked()


def field_of(basis: Basis, threshold: Threshold, n: float) -> Field:
    measures = [measure_called("Johnson Kappa", order) for order in orders_with(n)]
    ranking = rank_on(basis, measures, measure_called("Johnson Kappa", n), threshold, labelled=True)
    scores = np.full((len(ranking.rank), SCORES), np.nan)
    scores[:, : len(measures)] = np.column_stack([ranking.scores[measure.name] for measure in measures])
    scores[:, PLAIN] = scores_on(basis, measure_called("Kappa", n))
    for column in scores.T:
        column[[*basis.left_out, *not_yet_first(column, basis)]] = np.nan
    funds, names = basis.funds, [str(name) for name in basis.funds.names]
    moments = np.column_stack(return_moments(funds.returns, basis.benchmark))
    per_year = basis.year_and_tau()[0] or math.nan
    field = Field(threshold, n, per_year, ranking, Rivals(names, ranking.periods, moments, scores), peers_of(funds))
    if basis.benchmark is None:
        return field
    return field._replace(benchmark=str(funds.benchmark_name), mean_rate=_mean_rate(basis))


def _mean_rate(basis: Basis) -> float:
    """Over the periods of the longest history that takes a place."""
    present = ~np.isnan(basis.contenders())
    if basis.benchmark is None or not (basis.funds.benchmark_is_rate and present.any()):
        return math.nan
    longest = int(present.sum(axis=0).argmax())
    return float(basis.benchmark.returns[present[:, longest], longest].mean())
