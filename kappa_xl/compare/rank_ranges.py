"""Rank ranges on the terms of a ranking: its period, threshold and benchmark."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices, KappaError, Mask
from ..core.measures.catalogue import Case, measure_called
from ..core.measures.moments import period_count
from ..core.measures.partial_moments import lpm
from ..core.panel import as_panel
from ..core.ranks import ranks
from ..core.uncertainty.rank_interval import checked_order, resampled_ranks
from ..core.uncertainty.resampling import MIN_PERIODS, block_length, too_little
from ..messages import Kind, Messages, Note, notice
from .basis import Basis
from .ranking import Ranking, ranks_on

LEVEL = 0.9
_NOTABLE_CHANCE, _MOST_OF_THE_RISK = 0.05, 0.8
_ONE_FALL = notice(
    Kind.DOUBT,
    "its chance of first flatters, since one fall is most of its risk and many draws lack it",
    short="one fall",
)
_UNTESTED = notice(Kind.PLACE, "Ranges may be too narrow, as funds without one keep their places untested")


def ranges_on(basis: Basis, n: float, level: float, seed: float) -> Floats:
    """The four fields of `RankInterval` as rows. A fund with too few periods for a range takes no place."""
    n, case = checked_order(n), basis.case._replace(returns=basis.contenders())
    rank = ranks_on(basis, measure_called("kappa", n))
    rank = ranks(-np.where(_is_a_rival(case, rank), rank, np.nan))
    return _ranges(case._replace(n=n), rank, level, seed)


def _is_a_rival(case: Case, rank: Floats) -> Mask:
    """The funds that have too few losses for a range are often the best, so they must stay in the field."""
    has_no_loss = lpm(case.returns, 0, case.tau, case.benchmark) == 0
    return np.asarray(~np.isnan(rank) & ((period_count(case.returns) >= MIN_PERIODS) | has_no_loss))


def _ranges(case: Case, rank: Floats, level: float, seed: float) -> Floats:
    """A fund without a range holds its place in `rank`, and the others' ranges step over it."""
    panel = as_panel(case.returns, case.benchmark)
    *among_themselves, chance = resampled_ranks(panel, case.n, case.tau, level, seed, _is_a_rival(case, rank))
    places = np.append(np.sort(rank[~np.isnan(chance)]), np.nan)
    return np.array([*(places[np.nan_to_num(each).astype(int) - 1] for each in among_themselves), chance])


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
    messages: Messages


def ranges_of(ranking: Ranking, level: float = LEVEL) -> RankRanges:
    return ranges_within(ranking, ranking.rank, [slice(None)], level)


def ranges_within(ranking: Ranking, rank: Floats, groups: "Sequence[Indices | slice]", level: float) -> RankRanges:
    """Each fund's range among those of its own group, in which it has this rank."""
    if ranking.by.kappa_order is None:
        raise KappaError(f"rank ranges are for Kappa; rank by omega, sortino or kappa_<n>, not {ranking.by.name}")
    basis = ranking.basis
    case = basis.case._replace(returns=basis.contenders(), n=ranking.by.kappa_order)
    found = np.full((4, len(rank)), np.nan)
    for members in groups:
        found[:, members] = _ranges(case.only(members), rank[members], level, seed=0)
    _, best, worst, chance = found
    notes = list(ranking.notes)
    for fund in set(np.flatnonzero(np.isnan(chance)).tolist()) - basis.left_out.keys():
        if reason := too_little(excess_of(basis, fund)):
            notes[fund] = notes[fund].adding(notice(Kind.NO_VALUE, reason, short="no range"))
    for fund in np.flatnonzero(chance > _NOTABLE_CHANCE).tolist():
        if _rests_on_one_fall(excess_of(basis, fund)):
            notes[fund] = notes[fund].adding(_ONE_FALL)
    has_range, is_untested = ~np.isnan(best), np.isnan(best) & ~np.isnan(rank)
    is_mixed = any(has_range[members].any() and is_untested[members].any() for members in groups)
    return RankRanges(best, worst, chance, notes, [_UNTESTED] * is_mixed)


def _rests_on_one_fall(excess: Floats) -> bool:
    squares = np.minimum(excess, 0.0) ** 2
    in_one_block = np.convolve(squares, np.ones(block_length(len(excess))))
    return bool(in_one_block.max() > _MOST_OF_THE_RISK * squares.sum())
