"""Rank ranges on the terms of a ranking: its period, threshold and benchmark."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, KappaError
from ..core.panel import as_panel
from ..core.uncertainty.rank_interval import resampled_ranks
from ..core.uncertainty.resampling import too_little
from ..messages import Kind, Note, notice
from .basis import Basis
from .ranking import Ranking

LEVEL = 0.9


def ranges_on(basis: Basis, n: float, level: float, seed: float) -> Floats:
    """The four fields of `RankInterval` as rows."""
    return resampled_ranks(as_panel(basis.contenders(), basis.benchmark), n, basis.tau, level, seed)


def excess_of(basis: Basis, fund: int) -> Floats:
    """One fund's returns less benchmark and threshold."""
    returns, tau, benchmark = basis.case.of_fund(fund)
    (excess,) = as_panel(returns, benchmark).histories(tau)
    return excess


class RankRanges(NamedTuple):
    best: Floats
    worst: Floats
    chance_first: Floats
    notes: list[Note]  # the ranking's, and why a fund has no range


def ranges_of(ranking: Ranking, level: float = LEVEL) -> RankRanges:
    if ranking.by.kappa_order is None:
        raise KappaError(f"rank ranges are for Kappa; rank by omega, sortino or kappa_<n>, not {ranking.by.name}")
    basis = ranking.basis
    rank, best, worst, chance = ranges_on(basis, ranking.by.kappa_order, level, seed=0)
    # Funds too short for a range still hold a place in the table, so the ranges step over them.
    places = np.append(np.sort(ranking.rank[~np.isnan(rank)]), np.nan)
    best, worst = (places[np.nan_to_num(bound).astype(int) - 1] for bound in (best, worst))
    notes = list(ranking.notes)
    for fund in set(np.flatnonzero(np.isnan(rank)).tolist()) - basis.left_out.keys():
        if reason := too_little(excess_of(basis, fund)):
            notes[fund] = notes[fund].adding(notice(Kind.NO_VALUE, reason, short="no range"))
    return RankRanges(best, worst, chance, notes)
