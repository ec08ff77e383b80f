"""Rank ranges on the terms of a ranking: its period, threshold and benchmark."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, KappaError, Numbers, one_number
from ..core.panel import as_panel
from ..core.uncertainty.rank_interval import RankInterval, resampled_ranks
from ..core.uncertainty.resampling import too_little
from .funds import as_funds
from .ranking import Ranking
from .terms import Basis, Terms, apply_terms
from .threshold import Threshold

LEVEL = 0.9


def kappa_rank_interval(
    panel: Numbers,
    n: float = 2,
    tau: float = 0,
    level: float = LEVEL,
    seed: int = 0,
    benchmark: Numbers = None,
    period: str | int | None = None,
) -> RankInterval:
    """Each fund's rank by Kappa, the ranks that cannot be ruled out, and its share of first places in the draws.

    Rows are dates in time order, and every draw takes the same blocks of dates for all funds. A fund with under
    24 periods, or under 6 below tau, is NaN throughout and the others are ranked without it. So is one that does
    not span the `period`, which is as in `kappa_table`.
    """
    given = as_panel(panel, benchmark)
    if given.single:
        raise KappaError("panel must be a table with one fund per column")
    basis = apply_terms(as_funds(panel, benchmark), Terms(Threshold(one_number(tau, "tau")), period))
    return RankInterval(*map(given.label, ranges_on(basis, n, level, seed)))


def ranges_on(basis: Basis, n: float, level: float, seed: float) -> Floats:
    """The four fields of `RankInterval` as rows."""
    return resampled_ranks(as_panel(basis.contenders(), basis.window.funds.benchmark), n, basis.tau, level, seed)


class RankRanges(NamedTuple):
    best: Floats
    worst: Floats
    chance_first: Floats
    notes: list[str]  # the ranking's, and why a fund has no range


def ranges_of(ranking: Ranking, level: float = LEVEL) -> RankRanges:
    if ranking.by.kappa_order is None:
        raise KappaError(f"rank ranges are for Kappa; rank by omega, sortino or kappa_<n>, not {ranking.by.name}")
    basis = ranking.basis
    rank, best, worst, chance = ranges_on(basis, ranking.by.kappa_order, level, seed=0)
    # Funds too short for a range still hold a place in the table, so the ranges step over them.
    places = np.append(np.sort(ranking.rank[~np.isnan(rank)]), np.nan)
    best, worst = (places[np.nan_to_num(bound).astype(int) - 1] for bound in (best, worst))
    notes, funds = list(ranking.notes), basis.window.funds
    for fund in set(np.flatnonzero(np.isnan(rank)).tolist()) - basis.left_out.keys():
        (excess,) = as_panel(funds.returns[:, fund], funds.benchmark).histories(basis.tau)
        notes[fund] = "; ".join(filter(None, (notes[fund], too_little(excess))))
    return RankRanges(best, worst, chance, notes)
