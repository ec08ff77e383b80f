"""Whether a swap's result could be luck."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...core.uncertainty.resampling import DRAWS, MIN_LOSSES, MIN_PERIODS
from ...core.uncertainty.wins import share_of_wins
from ...messages import Kind, Message, notice, warning
from ..shown import OFF_THE_SCALE, formatted
from .figures import FIELDS, Figures

_BEYOND_LUCK = 0.95
_BOTH_LOSE = "Kappa cannot judge this swap, since it is negative on both sides and more risk then raises it"


class Swapped(NamedTuple):
    after: Figures
    wins: float  # the share of draws, or NaN if the dates are too few to draw from
    verdict: Message


def swapped(pairs: Sequence[tuple[Any, Any]], before: Figures, after: Figures, n: float) -> Swapped:
    """Each pair names the fund that is sold and the one that is bought."""
    too_little = _too_little(before, after)
    wins = math.nan if too_little else share_of_wins(after.excess, before.excess, n)
    places = " and ".join(f'"{bought}" in place of "{sold}"' for sold, bought in pairs)
    change = f"With {places}, Kappa {n:g} goes from {_kappa_in_words(before)} to {_kappa_in_words(after)}"
    share = f"The swap wins in {wins:.1%} of {DRAWS:,} block-bootstrap draws"
    luck = f"To tell that from luck takes {too_little}" if too_little else share
    if before.is_losing and after.is_losing:
        means = " to ".join(formatted(each.of_portfolio("mean"), FIELDS["mean"]) for each in (before, after))
        text = f"{_BOTH_LOSE}. The mean goes from {means}. {change}. {luck}"
        return Swapped(after, wins, warning(Kind.SWAP, text))
    return Swapped(after, wins, notice(Kind.SWAP, f"{change}. {luck}{'' if too_little else _in_words(wins)}"))


def _too_little(before: Figures, after: Figures) -> str:
    periods, losses = len(before.excess), int(((before.excess < 0) | (after.excess < 0)).sum())
    if periods < MIN_PERIODS:
        return f"{MIN_PERIODS} periods, and there are {periods}"
    return f"{MIN_LOSSES} periods below the threshold, and there are {losses}" * (losses < MIN_LOSSES)


def _kappa_in_words(figures: Figures) -> str:
    kappa = figures.of_portfolio("kappa")
    return formatted(kappa, FIELDS["kappa"]) if math.isfinite(kappa) else f"none ({OFF_THE_SCALE[math.inf]})"


def _in_words(wins: float) -> str:
    """To follow the share."""
    if wins >= _BEYOND_LUCK:
        return ". Luck seldom does that, unless the fund was picked as the best of many on these same dates"
    if 1 - wins >= _BEYOND_LUCK:
        return ", so on these dates it does worse by more than luck would explain"
    return ", so the difference could be luck"
