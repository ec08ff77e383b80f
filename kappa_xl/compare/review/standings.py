"""Where each fund stands in its group, over one period."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats
from ...core.measures.catalogue import Measure, measure_named
from ...core.ranks import percentiles, quartiles, ranks_within
from ...messages import Message, Note
from ..rank_ranges import LEVEL, RankRanges, ranges_within
from ..ranking import Ranking, ranks_on
from ..shown import words_for
from .earlier import Earlier
from .moves import reasons_for_moves
from .peers import Peers

FIRM_ORDERS = (1, 2, 3, 4)


class Standings(NamedTuple):
    """Everything is in the order of the input, with NaN where a fund has none."""

    period: str
    ranking: Ranking | None  # of all funds together. None if the data do not fill the period
    values: dict[str, Floats]
    notes: list[Note]
    rank: Floats
    of: Floats
    percentile: Floats
    quartile: Floats
    change: Floats
    firm: Floats  # 1 or 0
    earlier: Earlier
    why: Mapping[int, str] = {}  # by fund, where its quartile is not the earlier one

    @property
    def has_ranks(self) -> bool:
        return self.ranking is not None and not np.isnan(self.rank[self.ranking.order[:1]]).all()

    @property
    def ranked_among(self) -> Floats:
        """`of`, for the funds that are among those."""
        return np.where(np.isnan(self.rank), np.nan, self.of)

    def scores(self, measure: Measure) -> Floats:
        return self.values[measure.name] if self.ranking is None else self.ranking.scores[measure.name]

    def words(self, measure: Measure, number_format: str = "") -> dict[int, str]:
        return {} if self.ranking is None else words_for(self.ranking, measure, number_format)

    @property
    def length(self) -> int:
        return len(self.ranking.basis.rows) if self.ranking is not None and self.has_ranks else 0


def standings_in(period: str, ranking: Ranking, peers: Peers, earlier: Earlier) -> Standings:
    rank, of = ranks_within(ranking.rank, peers.numbers)
    percentile = percentiles(rank, of)
    quartile = quartiles(percentile)
    change, firm = _places_gained(earlier.rank, ranking.rank, peers), _firm(ranking, peers, quartile)
    figures = rank, _of_funds(of, peers), percentile, quartile, change, firm
    why = reasons_for_moves(ranking, quartile, earlier, peers)
    return Standings(period, ranking, ranking.values, ranking.notes, *figures, earlier, why)


def no_standings(period: str, reason: Message, measures: list[Measure], peers: Peers) -> Standings:
    count = len(peers.numbers)
    none, notes = np.full(count, np.nan), [Note((reason._replace(short="too little data"),))] * count
    values = {measure.name: none for measure in measures}
    of = _of_funds(np.zeros(count), peers)
    return Standings(period, None, values, notes, none, of, none, none, none, none, Earlier(none, none))


def _of_funds(counts: Floats, peers: Peers) -> Floats:
    """An index is one of no number of funds."""
    return np.where(peers.numbers < len(peers.names), counts, np.nan)


def _places_gained(before: Floats, now: Floats, peers: Peers) -> Floats:
    """Among the funds that have a rank both times, since a peer that comes or goes is no gain or loss of anyone's."""
    in_both = ~np.isnan(before + now)
    before, now = (ranks_within(np.where(in_both, each, np.nan), peers.numbers)[0] for each in (before, now))
    return before - now


def _firm(ranking: Ranking, peers: Peers, quartile: Floats) -> Floats:
    if ranking.by.kappa_order is None:
        return np.full(len(quartile), np.nan)
    holds = np.ones(len(quartile), bool)
    for order in FIRM_ORDERS:
        if order != ranking.by.kappa_order:
            overall = ranks_on(ranking.basis, measure_named(f"kappa_{order}"))
            holds &= quartiles(percentiles(*ranks_within(overall, peers.numbers))) == quartile
    return np.where(np.isnan(quartile), np.nan, holds)


def ranges_in_groups(standings: Standings, peers: Peers) -> RankRanges:
    """Each fund's plausible ranks among its peers."""
    if standings.ranking is None:
        return RankRanges(standings.rank, standings.rank, standings.rank, standings.notes, [])
    return ranges_within(standings.ranking, standings.rank, peers.members(), LEVEL)
