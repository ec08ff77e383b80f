"""The Forsey-Sortino method (Mewasingh 2006, section 3 and appendix A)."""

from typing import NamedTuple

import numpy as np

from .. import normal
from ..arguments import (
    Floats,
    KappaError,
    Numbers,
    as_floats,
    common_shape,
    finite,
    generator,
    labelled,
    shared_labels,
    whole_number,
)
from ..johnson.fit import lognormal
from ..johnson.tail import log_lpm
from ..limits import MAX_DRAWS, MAX_PERIODS_PER_YEAR
from ..panel import as_panel

DEFAULT_DRAWS = 10_000
_EXTREME_SDS = 4


class Upside(NamedTuple):
    probability: Numbers  # of a return above the MAR, as a fraction
    downside_risk: Numbers
    upside_potential: Numbers
    ratio: Numbers


def lognormal3_upside(mu: Numbers, sd: Numbers, extreme: Numbers, mar: Numbers) -> Upside:
    """The four figures for the lognormal curve with this mean and SD that is bounded at `extreme`.

    The bound is a minimum if it lies below the mean, else a maximum. With sigma^2 = ln((SD/Dif)^2 + 1), which
    corrects appendix A. Arguments broadcast; in an array an impossible curve gives NaN.
    """
    given = (mu, sd, extreme, mar)
    arrays = list(map(finite, given, ("mu", "sd", "extreme", "mar")))
    if not any(each.ndim for each in arrays[:3]) and (arrays[1] <= 0 or arrays[0] == arrays[2]):
        raise KappaError("sd must be above 0, and the extreme value must differ from the mean")
    return Upside(*(labelled(row, shared_labels(*given)) for row in _upside(*arrays)))


def _upside(*arrays: Floats) -> Floats:
    shape = common_shape(*arrays)
    mu, sd, extreme, mar = (np.broadcast_to(each, shape).ravel() for each in arrays)
    with np.errstate(all="ignore"):
        sd = np.where((sd > 0) & (mu != extreme), sd, np.nan)
        curve = lognormal((sd / (mu - extreme)) ** 2, mu - extreme)
        x, ones = (mar - mu) / sd, np.ones_like(mu)
        log_risk, log_potential = log_lpm(curve, x, 2 * ones) / 2, log_lpm(curve.mirrored(), -x, ones)
        risk, potential, ratio = sd * np.exp(log_risk), sd * np.exp(log_potential), np.exp(log_potential - log_risk)
        return np.array([normal.cdf(-curve.z(x)), risk, potential, ratio]).reshape(4, *shape)


def upside_of_years(returns: Numbers, mar: Numbers, periods_per_year: Numbers, draws: int, seed: int) -> Upside:
    """`lognormal3_upside` of years compounded from randomly drawn periods, which are months unless said.

    The extreme value is the lowest or highest year, whichever is nearer to the mean, moved four SDs further out.
    """
    panel = as_panel(returns)
    per_fund = np.broadcast_to(
        as_floats(12 if periods_per_year is None else periods_per_year, "periods_per_year"), panel.returns.shape[1]
    )
    lengths = [whole_number(each, "periods_per_year", 1, MAX_PERIODS_PER_YEAR) for each in per_fund]
    count = whole_number(draws, "draws", 100, MAX_DRAWS)
    threshold = finite(mar, "mar")
    histories = zip(panel.histories(), lengths, strict=True)
    curves = np.array([_yearly_curve(history, length, count, seed) for history, length in histories]).reshape(-1, 3)
    mean, sd, extreme = curves[0] if panel.single else curves.T
    return Upside(*(labelled(row, panel.labels) for row in _upside(mean, sd, extreme, threshold)))


def _yearly_curve(history: Floats, length: int, draws: int, seed: int) -> tuple[float, float, float]:
    random = generator(seed)
    if (history < -1).any():
        raise KappaError(f"a return of {history.min():g} cannot be compounded; give decimals, so that 1% is 0.01")
    if not history.size or history.min() == history.max():
        return np.nan, np.nan, np.nan
    # Sorted, so that the order of the periods does not change the draws.
    growth = 1 + np.sort(history)
    years = np.ones(draws)
    with np.errstate(all="ignore"):
        for _ in range(length):
            years *= growth[random.integers(len(growth), size=draws)]
        years -= 1
        mean, sd, low, high = years.mean(), years.std(ddof=1), years.min(), years.max()
        return mean, sd, low - _EXTREME_SDS * sd if mean - low <= high - mean else high + _EXTREME_SDS * sd
