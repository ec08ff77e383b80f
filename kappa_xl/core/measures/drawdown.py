"""The measures that compound, and so need decimal returns. Shapes and NaN are as in `partial_moments`."""

from typing import NamedTuple

import numpy as np

from ..arguments import Floats, KappaError, Mask, Numbers, one_number
from ..limits import MAX_PERIODS_PER_YEAR
from ..panel import Block, per_fund

NOT_DECIMALS = "the returns cannot be decimals, which compounding needs; write 1% as 0.01"
# A month's usual move is never half the capital. Under six returns, even that may be an example.
_LARGEST_USUAL, _ENOUGH_PERIODS = 0.5, 6
# A price that returns to its peak may miss it by this much, once it has gone through returns.
_BACK_AT_PEAK = 1e-12
_RISK_AVERSION = 2


def checked_periods_per_year(value: Numbers) -> float:
    number = one_number(value, "periods_per_year")
    if not 1 <= number <= MAX_PERIODS_PER_YEAR:
        raise KappaError(f"periods_per_year must be from 1 to {MAX_PERIODS_PER_YEAR}; it is {number:g}")
    return number


def not_decimals(returns: Floats, periods_per_year: "float | Floats" = 12) -> Mask:
    """The funds that lose more than everything, or whose usual return is too large for a decimal."""
    lowest, highest = (each.reduce(returns, axis=0, initial=0.0) for each in (np.fmin, np.fmax))
    found = lowest < -1
    longer_than_a_month = np.broadcast_to(np.fmax(1.0, 12 / periods_per_year) ** 0.5, found.shape)
    for fund in np.flatnonzero(~found & (np.maximum(highest, -lowest) > _LARGEST_USUAL)):
        sizes = np.abs(returns[~np.isnan(returns[:, fund]), fund])
        bound = _LARGEST_USUAL * (1 if len(sizes) >= _ENOUGH_PERIODS else 2) * longer_than_a_month[fund]
        found[fund] = np.quantile(sizes, 0.75) > bound
    return found


def drawdown(returns: Numbers) -> Numbers:
    """`max_drawdown` without its checks."""
    return per_fund(_drawdown, returns, 0, None)


class Fall(NamedTuple):
    """Its places are in the path of values, where 0 is the starting capital."""

    depth: float
    peak: int
    trough: int
    recovery: int | None


def worst_falls(returns: Floats, count: int) -> list[Fall]:
    """Of one fund, deepest first. A fall lasts until the value is back at its peak."""
    value = np.cumprod(np.append(1.0, 1 + returns))
    below_peak = 1 - value / np.maximum.accumulate(value)
    edges = np.flatnonzero(np.diff(below_peak > _BACK_AT_PEAK, append=False)).tolist()
    falls = []
    for peak, last in zip(edges[::2], edges[1::2], strict=True):
        trough = peak + int(below_peak[peak : last + 1].argmax())
        falls.append(Fall(float(below_peak[trough]), peak, trough, last + 1 if last + 1 < len(value) else None))
    return sorted(falls, key=lambda fall: -fall.depth)[:count]


def annual_return(returns: Numbers, periods_per_year: "float | Floats") -> Numbers:
    return per_fund(_annual_return, returns, 0, None, np.asarray(periods_per_year))


def total_return(returns: Numbers) -> Numbers:
    return per_fund(_total_return, returns, 0, None)


def risk_adjusted_return(returns: Floats, benchmark: "Floats | None", periods_per_year: "float | Floats") -> Numbers:
    """Morningstar's formula: the sure yearly return that is worth as much as these, at a risk aversion of 2."""
    if benchmark is not None:
        if (benchmark == -1).any():
            raise KappaError("the benchmark loses everything in a period, so no return can be divided by it")
        returns = (returns - benchmark) / (1 + benchmark)
    return per_fund(_risk_adjusted_return, returns, 0, None, np.asarray(periods_per_year))


def calmar_ratio(returns: Numbers, periods_per_year: "float | Floats") -> Numbers:
    """`calmar` without its checks."""
    return per_fund(_calmar_ratio, returns, 0, None, np.asarray(periods_per_year))


def _calmar_ratio(block: Block, periods_per_year: Floats) -> Floats:
    return _annual_return(block, periods_per_year) / _drawdown(block)


def _annual_return(block: Block, periods_per_year: Floats) -> Floats:
    return np.expm1(np.log1p(block.excess).sum(axis=0) * periods_per_year / block.periods)


def _total_return(block: Block) -> Floats:
    return np.where(block.periods > 0, np.expm1(np.log1p(block.excess).sum(axis=0)), np.nan)


def _risk_adjusted_return(block: Block, periods_per_year: Floats) -> Floats:
    # Less 1, so that a missing period adds nothing.
    penalties = np.expm1(-_RISK_AVERSION * np.log1p(block.excess))
    return np.expm1(-periods_per_year / _RISK_AVERSION * np.log1p(penalties.sum(axis=0) / block.periods)) + 0.0


def _drawdown(block: Block) -> Floats:
    log_wealth = np.cumsum(np.log1p(block.excess), axis=0)
    peak = np.maximum(np.maximum.accumulate(log_wealth, axis=0), 0.0)
    deepest = (log_wealth - peak).min(axis=0, initial=0.0)
    return np.where(block.periods > 0, 0.0 - np.expm1(deepest), np.nan)
