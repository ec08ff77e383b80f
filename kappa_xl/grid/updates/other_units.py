"""Tells a delivery in percent from a history in decimals, and the reverse, by the funds' own recent sizes."""

import numpy as np

from ...core.arguments import Floats, KappaError
from ...messages import Kind, Remedy
from ..units.returns import LARGEST_USUAL_DECIMAL, SURELY_DECIMAL
from ..units.sizes import usual_size
from .joining import Match
from .overlay import Cells

_RECENT, _FEWEST_VALUES = 24, 3
# A slip of units is a factor of 100, and a crash can make calm funds move 30 times as much as usual.
_SURELY, _PROBABLY, _SMALLER = 40, 15, 30


def times_as_large(earlier: Floats, delivered: Floats) -> float:
    """1 unless the delivered values cannot be in the units of the earlier ones. Both have a column for each fund."""
    usual = usual_size(earlier[-_RECENT:], with_zeros=False)
    counts = (np.abs(delivered) > 0) & (usual > 0)
    if counts.sum() < _FEWEST_VALUES:
        return 1.0
    sizes, usual = np.abs(delivered[counts]), np.broadcast_to(usual, delivered.shape)[counts]
    ratio = float(np.median(sizes / usual))
    is_beyond_decimals = np.median(usual) < SURELY_DECIMAL and np.median(sizes) > LARGEST_USUAL_DECIMAL
    return ratio if ratio > (_PROBABLY if is_beyond_decimals else _SURELY) or ratio < 1 / _SMALLER else 1.0


def ratio_of(match: Match) -> float:
    """`times_as_large` for a delivery and the history that it meets."""
    earlier = match.earlier().at(match.history_periods, match.funds)
    return times_as_large(earlier.numbers, Cells.of(match.delivery).numbers)


def in_other_units(what: str, ratio: float) -> KappaError:
    compared = f"{ratio:,.0f} times as large as" if ratio > 1 else f"{1 / ratio:,.0f} times smaller than"
    return KappaError(
        f"{what} is in other units than the history: its values are about {compared} the same funds' earlier ones",
        Remedy("convert it to the history's units"),
        Remedy("if the values are right, put them in the history's own rows"),
        kind=Kind.UNITS,
    )
