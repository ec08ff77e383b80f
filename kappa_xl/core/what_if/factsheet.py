"""Between a factsheet's annual figures and the moments of one period."""

import math
from typing import Any

import numpy as np

from ..arguments import Floats, KappaError, Mask, Numbers, as_floats, common_shape, labelled, shared_labels
from ..johnson.fit import two_point_gap
from ..limits import MAX_PERIODS_PER_YEAR
from ..measures.moments import Moments
from ..solver import solve_decreasing

MONTHS_A_YEAR = 12.0
FEWEST_PERIODS = 4  # that Excel's KURT takes
# Larger figures are far more often in percent than true, and four moments no longer settle the mean.
LARGEST_RETURN, LARGEST_VOLATILITY = 2.0, 1.0
_NAMES = ("annual_return", "annual_volatility", "skew", "excess_kurt", "periods_per_year", "periods")


def moments_from_factsheet(
    annual_return: Numbers,
    annual_volatility: Numbers,
    skew: Numbers,
    excess_kurt: Numbers,
    periods_per_year: Numbers = MONTHS_A_YEAR,
    periods: Numbers = None,
) -> Moments:
    """The moments behind a compound annual return, an SD times √P, and Excel's SKEW and KURT.

    With `periods`, the length of the history, the sample corrections of the last three are undone. Figures that no
    fund can have raise `KappaError`; in an array they give NaN in their own place.
    """
    given = annual_return, annual_volatility, skew, excess_kurt, periods_per_year, periods
    arrays = list(map(as_floats, given, _NAMES))
    shape = common_shape(*arrays)
    growth, volatility, skew, excess, per_year, length = (np.broadcast_to(each, shape).ravel() for each in arrays)
    with np.errstate(all="ignore"):
        faults = _faults(growth, volatility, skew, excess, per_year, length)
        if not shape and (fault := next((text for text, holds in faults.items() if holds[0]), "")):
            least = _least_excess(skew, length)[0]
            raise KappaError(fault.format(growth=growth[0], volatility=volatility[0], skew=skew[0], least=least))
        sound = ~np.any(list(faults.values()), axis=0)
        sd, skew, kurt = _uncorrected(volatility / np.sqrt(per_year), skew, excess, length)
        moments = np.where(sound, [sd, sd, skew, kurt], np.nan)
        moments[0, sound] = _mean_for((np.log1p(growth) / per_year)[sound], sd[sound], skew[sound], kurt[sound])
    return Moments(*(labelled(row.reshape(shape), shared_labels(*given)) for row in moments))


def annual_figures(moments: Moments, periods_per_year: float) -> tuple[float, float]:
    """The compound return and the volatility of a year. The return is NaN where the series for it does not hold."""
    mu, sd, skew, kurt = moments
    volatility = sd * math.sqrt(periods_per_year)
    if mu <= -1 or volatility > LARGEST_VOLATILITY:
        return math.nan, volatility
    with np.errstate(over="ignore"):
        return float(np.expm1(periods_per_year * (np.log1p(mu) - _drag(sd / (1 + mu), skew, kurt)))), volatility


def _faults(
    growth: Floats, volatility: Floats, skew: Floats, excess: Floats, per_year: Floats, length: Floats
) -> dict[str, Mask]:
    """Each reason to refuse, with the cases that it holds for."""
    _, own_skew, kurt = _uncorrected(volatility, skew, excess, length)
    is_a_length = (length >= FEWEST_PERIODS) & (length % 1 == 0)
    return {
        "the return, volatility, skewness and excess kurtosis must be finite numbers": (
            ~np.isfinite(growth + volatility + skew + excess)
        ),
        f"the annual return must be above -100% and at most {LARGEST_RETURN:.0%}; it is {{growth:.0%}}. "
        "Write 9% or 0.09, not 9": (growth <= -1) | (growth > LARGEST_RETURN),
        f"the annual volatility must be above 0 and at most {LARGEST_VOLATILITY:.0%}; it is {{volatility:.0%}}. "
        "Write 6% or 0.06, not 6": (volatility <= 0) | (volatility > LARGEST_VOLATILITY),
        f"the periods per year must be from 1 to {MAX_PERIODS_PER_YEAR}": (
            ~((per_year >= 1) & (per_year <= MAX_PERIODS_PER_YEAR))
        ),
        f"the number of periods must be a whole number from {FEWEST_PERIODS} up": ~(np.isnan(length) | is_a_length),
        "with a skewness of {skew:g}, the excess kurtosis must be above {least:.4g}": two_point_gap(own_skew, kurt)
        <= 0,
    }


def _uncorrected(sd: Floats, skew: Floats, excess: Floats, length: Floats) -> Floats:
    """The SD, skewness and raw kurtosis that divide by the length. Where that is NaN, the figures are taken as such."""
    undone = (
        sd * np.sqrt((length - 1) / length),
        skew * (length - 2) / np.sqrt(length * (length - 1)),
        3 + (excess * (length - 2) * (length - 3) / (length - 1) - 6) / (length + 1),
    )
    return np.where(np.isnan(length), (sd, skew, excess + 3), undone)


def _least_excess(skew: Floats, length: Floats) -> Floats:
    """As the factsheet would print it. Raw kurtosis is a straight line in that figure."""
    _, own_skew, at_zero = _uncorrected(skew, skew, np.zeros_like(skew), length)
    at_one = _uncorrected(skew, skew, np.ones_like(skew), length)[2]
    return (own_skew**2 + 1 - at_zero) / (at_one - at_zero)


def _drag(s: Numbers, skew: Numbers, kurt: Numbers) -> Numbers:
    """ln(1 + mean) less the mean of ln(1 + return), to the fourth moment. s is sd / (1 + mean)."""
    return s * s * (1 / 2 - s * (skew / 3 - s * kurt / 4))


def _mean_for(log_growth: Floats, sd: Floats, skew: Floats, kurt: Floats) -> Floats:
    """Solved for the drag, which is above 0. The equation has one root, since kurt is above skew squared."""

    def condition(drag: Floats, which: Any) -> tuple[Floats, Floats]:
        s = sd[which] * np.exp(-log_growth[which] - drag)
        return _drag(s, skew[which], kurt[which]) - drag, -1 - s * s * (1 - s * (skew[which] - s * kurt[which]))

    return np.expm1(log_growth + solve_decreasing(condition, sd * sd / 2))
