"""How many decimals numbers were written with. NaN is a missing value."""

import numpy as np

from .arguments import Floats, Indices, Mask

MOST_DECIMALS, WHOLE = 9, 1e-12
_POWERS_OF_TEN = 10.0 ** np.arange(MOST_DECIMALS + 1)[:, None]
_USUAL_DECIMALS, _NEARLY_WHOLE = range(2, 7), 1e-6


def decimals_of(numbers: Floats) -> Indices:
    """How many each has, or one more than `MOST_DECIMALS`."""
    shifted = numbers * _POWERS_OF_TEN
    return np.asarray(np.add.reduce(np.abs(shifted - np.rint(shifted)) > WHOLE * _POWERS_OF_TEN))


def rounding_step(values: Floats) -> float:
    """The last decimal place that the values use."""
    numbers = values[~np.isnan(values)]
    for decimals in range(9):
        if np.allclose(numbers, numbers.round(decimals), rtol=1e-13, atol=0):
            return 10.0**-decimals
    return 2e-7 * float(np.abs(numbers).max(initial=0))  # some vendors keep prices in single precision


def has_two_more_decimals(one_each: Floats, others: Floats) -> Mask:
    """For each fund, whether its one return has one or two more than any of the others, which are periods by funds."""

    def fits(values: Floats, decimals: int) -> Mask:
        shifted = np.nan_to_num(values) * 10**decimals
        return np.asarray(np.abs(shifted - np.rint(shifted)) < _NEARLY_WHOLE)

    found = np.zeros(len(one_each), bool)
    for decimals in _USUAL_DECIMALS:
        is_finer = ~fits(one_each, decimals) & fits(one_each, decimals + 2)
        found |= is_finer & fits(others, decimals).all(axis=0)
    return found
