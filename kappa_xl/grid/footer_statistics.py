"""The statistics that analysts put under a column of returns, for each place where the returns might end."""

import numpy as np

from ..core.arguments import Floats

AVERAGE, STANDARD_DEVIATION = "average", "standard deviation"
_MONTHS = 12
_ROOT_OF_A_YEAR = _MONTHS**0.5


def footer_statistics(lines: Floats, fewest: int) -> dict[str, tuple[Floats, ...]]:
    """By name, each in its usual variants, of which a sample's comes first.

    A variant has a row for each line. Its columns are of the first `fewest` numbers, of one more, and so on.
    The last is of all but one.
    """

    def running(how: np.ufunc, terms: Floats) -> Floats:
        return np.asarray(how.accumulate(terms, axis=-1)[..., fewest - 1 : -1])

    count = np.arange(fewest, lines.shape[1], dtype=float) + np.zeros((len(lines), 1))
    squares = lines * lines
    terms = np.array([lines, squares, squares * lines, squares * squares, squares * (lines < 0)])
    mean, second, third, fourth, of_losses = running(np.add, terms) / count
    growth, growth_from_percent = both_growths = running(np.multiply, np.array([1 + lines, 1 + lines / 100]))
    per_period, per_period_from_percent = both_growths ** (1 / count)

    mean_squared = mean * mean
    of_population = second - mean_squared
    of_sample = of_population * count / (count - 1)
    sd, sd_of_population, downside = np.sqrt([of_sample, of_population, of_losses])
    skewness = (third - mean * (3 * second - 2 * mean_squared)) / sd_of_population**3
    kurtosis = (fourth - 4 * mean * third + mean_squared * (6 * second - 3 * mean_squared)) / of_population**2
    sharpe, sortino = mean / sd, mean / downside
    return {
        "sum": (mean * count,),
        "count": (count,),
        AVERAGE: (mean,),
        STANDARD_DEVIATION: (sd, sd_of_population),
        "variance": (of_sample, of_population),
        "compounded return": (growth - 1, 100 * growth_from_percent - 100),
        "compounded growth": (growth,),
        "minimum": (running(np.minimum, lines),),
        "maximum": (running(np.maximum, lines),),
        "annual return": (_MONTHS * mean, per_period**_MONTHS - 1, 100 * per_period_from_percent**_MONTHS - 100),
        "annual volatility": (_ROOT_OF_A_YEAR * sd, _ROOT_OF_A_YEAR * sd_of_population),
        "geometric mean": (per_period - 1, 100 * per_period_from_percent - 100),
        "skewness": (_as_skew_has_it(skewness, count), skewness),
        "kurtosis": (_as_kurt_has_it(kurtosis, count), kurtosis),
        "downside deviation": (downside,),
        "Sharpe ratio": (sharpe, _ROOT_OF_A_YEAR * sharpe),
        "Sortino ratio": (sortino, _ROOT_OF_A_YEAR * sortino),
    }


def _as_skew_has_it(skewness: Floats, count: Floats) -> Floats:
    return skewness * np.sqrt(count * (count - 1)) / (count - 2)


def _as_kurt_has_it(kurtosis: Floats, count: Floats) -> Floats:
    return ((count + 1) * (kurtosis - 3) + 6) * (count - 1) / ((count - 2) * (count - 3))
