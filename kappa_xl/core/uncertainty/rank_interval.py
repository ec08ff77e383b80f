"""How far each fund's rank could move with other luck."""

from typing import NamedTuple

import numpy as np

from ...progress import report_progress
from .. import normal
from ..arguments import Floats, Indices, Mask, Numbers, generator, one_number, order
from ..limits import MAX_RESAMPLED_ORDER
from ..panel import Panel, dot
from ..ranks import TIE, rank_spans
from .resampling import DRAWS, block_length, circular_blocks, tail_probability, too_little

_CELLS_PER_BATCH = 1_000_000


class RankInterval(NamedTuple):
    rank: Numbers
    best: Numbers
    worst: Numbers
    chance_first: Numbers


def resampled_ranks(
    funds: Panel, n: float, tau: "float | Floats", level: float, seed: float, rivals: "Mask | bool" = False
) -> Floats:
    """The fields of `RankInterval` as rows, with NaN for a fund whose history is too short.

    The ranks are among the others. Such a fund can still take first place from them in a draw, if it is among `rivals`.
    """
    n, tau = checked_order(n), np.broadcast_to(tau, funds.returns.shape[1])
    tail = tail_probability(level, int((~np.isnan(funds.returns)).any(axis=1).sum()))
    random = generator(seed)
    results = np.full((4, funds.returns.shape[1]), np.nan)
    has_range = np.array([not too_little(excess) for excess in funds.histories(tau)], bool)
    if has_range.any():
        drawn = np.flatnonzero(has_range | rivals)
        with np.errstate(all="ignore"):
            block = funds.block(drawn, tau[drawn])
            present = np.ones(block.excess.shape, bool) if block.missing is None else ~block.missing
            dates, worst = present.any(axis=1), block.worst_loss()
            excess = block.excess[dates] / np.where(worst > 0, worst, 1.0)
            results[:, has_range] = _resample(excess, present[dates].astype(float), has_range[drawn], n, tail, random)
    return results


def checked_order(n: float) -> float:
    return float(order(one_number(n, "n"), MAX_RESAMPLED_ORDER))


def _resample(
    excess: Floats, present: Floats, has_range: Mask, n: float, tail: float, random: "np.random.Generator"
) -> Floats:
    periods, funds = excess.shape
    powers = np.maximum(-excess, 0.0) ** n

    def kappas(weights: Floats) -> Floats:
        count = weights @ present
        return weights @ excess / count / (weights @ powers / count) ** (1 / n)

    observed = kappas(np.ones(periods))
    drawn = circular_blocks(random, DRAWS, periods, block_length(periods))
    scores, firsts = np.empty((DRAWS, int(has_range.sum()))), np.zeros(funds)
    batch = max(1, _CELLS_PER_BATCH // max(periods, funds))
    for start in range(0, DRAWS, batch):
        part = kappas(_times_drawn(drawn[start : start + batch]))
        # A draw that misses all of a short history says nothing about that fund.
        part = np.where(np.isnan(part), observed, part)
        top = part.max(axis=1, keepdims=True)
        leaders = (part == top) | (part >= top - TIE * np.abs(top))
        firsts += (leaders / leaders.sum(axis=1, keepdims=True)).sum(axis=0)
        scores[start : start + batch] = np.arcsinh(part if has_range.all() else part[:, has_range])
    rank = rank_spans(observed[has_range])[0]
    best, worst = _ranks_not_ruled_out(np.arcsinh(observed[has_range]), scores, tail)
    return np.array([rank, np.minimum(best, rank), np.maximum(worst, rank), firsts[has_range] / DRAWS])


def _times_drawn(drawn: Indices) -> Floats:
    """For each draw and period, how often the draw holds it."""
    cells = drawn + drawn.shape[1] * np.arange(len(drawn))[:, None]
    return np.bincount(cells.ravel(), minlength=drawn.size).reshape(drawn.shape).astype(float)


def _ranks_not_ruled_out(observed: Floats, draws: Floats, tail: float) -> tuple[Floats, Floats]:
    """1 + the funds that are significantly better, and 1 + those that are not significantly worse, pair by pair.

    The spread of a fund's resampled ranks is no substitute: among close funds it often leaves out the true rank.
    Scores are asinh(Kappa), whose error hardly grows with its size.
    """
    funds = len(observed)
    finite = np.isfinite(draws)
    np.copyto(draws, draws.max(axis=0, where=finite, initial=0.0), where=~finite)
    draws -= draws.mean(axis=0)
    draws /= np.sqrt(len(draws))
    variance = dot(draws, draws)
    critical = -normal.quantile(np.asarray(tail))
    best, worst = np.empty(funds), np.empty(funds)
    batch = max(256, _CELLS_PER_BATCH // funds)
    for start in range(0, funds, batch):
        part = slice(start, start + batch)
        spread = variance[part, None] + variance - 2 * (draws[:, part].T @ draws)
        margin = critical * np.sqrt(np.where(spread > 1e-13 * variance, spread, 0.0))
        lead = observed - observed[part, None]
        report_progress(start / funds)
        best[part], worst[part] = 1 + (lead - margin > TIE).sum(axis=1), 1 + (lead + margin > TIE).sum(axis=1)
    return best, worst
