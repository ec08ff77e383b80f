"""The numbers and letters that data vendors put where a return is missing."""

import re

import numpy as np

from ...core.arguments import Floats, Mask

_NEGATIVE = (-0.9999, -9.99, -99, -99.9, -99.99, -99.999, -99.9999, -999, -999.9, -999.99, -9999, -9999.99, -99999)
CODES = np.array([*_NEGATIVE, -66, -77, -88, -999999, 99.99, 999, 999.9, 999.99, 9999, 9999.99, 99999, 999999])


def find_placeholders(values: Floats) -> Mask:
    """Cells that hold such a code and stand far outside the rest of their column.

    The second condition lets -9.99 be a return among percentages, and 999 a price among prices.
    """
    found = np.isin(values, CODES) if may_hold_placeholders(values) else np.zeros(values.shape, bool)
    for column in np.flatnonzero(found.any(axis=0)):
        sizes = np.abs(values[:, column])
        others = sizes[~found[:, column] & (sizes > 0)]
        usual = np.quantile(others, 0.75) if others.size else 0.0
        code = values[:, column]
        # Codes from -99 down mean the same in any units; the small ones only among decimals.
        found[:, column] &= np.where(np.abs(code) < 99, usual < np.where(code > -1, 0.1, 0.2), sizes > 5 * usual)
    return found


def may_hold_placeholders(values: Floats) -> bool:
    """A quick test, which decimal returns never pass."""
    lowest, highest = np.fmin.reduce(values, axis=None, initial=0.0), np.fmax.reduce(values, axis=None, initial=0.0)
    return bool(lowest <= _NEGATIVE[0] or highest >= 99)


def is_letter_code(cell: object) -> bool:
    """Such as CRSP's C, SAS's .A or Bloomberg's "#N/A Invalid Security". An O or an I may be a mistyped digit."""
    return isinstance(cell, str) and bool(re.fullmatch(r"\.?[A-HJ-NP-Z]{1,2}|#N/A (?!Req)[A-Za-z ]+", cell.strip()))
