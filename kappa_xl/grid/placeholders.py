"""The numbers that data vendors put where a return is missing."""

import numpy as np

from ..core.arguments import Floats, Mask

_NEGATIVE = (-0.9999, -9.99, -99, -99.9, -99.99, -99.999, -99.9999, -999, -999.9, -999.99, -9999, -9999.99, -99999)
_CODES = np.array([*_NEGATIVE, -999999, 99.99, 999, 999.9, 999.99, 9999, 9999.99, 99999, 999999])


def find_placeholders(values: Floats) -> Mask:
    """Cells that hold such a code and stand far outside the rest of their column.

    The second condition lets -9.99 be a return among percentages, and 999 a price among prices.
    """
    found = np.isin(values, _CODES)
    for column in np.flatnonzero(found.any(axis=0)):
        sizes = np.abs(values[:, column])
        others = sizes[~found[:, column] & (sizes > 0)]
        usual = np.quantile(others, 0.75) if others.size else 0.0
        code = values[:, column]
        # Codes from -99 down mean the same in any units; the small ones only among decimals.
        found[:, column] &= np.where(np.abs(code) < 10, usual < np.where(code > -1, 0.1, 0.2), sizes > 5 * usual)
    return found
