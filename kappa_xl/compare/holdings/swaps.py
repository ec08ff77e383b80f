"""Whether a swap's result could be luck."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...core.uncertainty.resampling import DRAWS, MIN_LOSSES, MIN_PERIODS
from ...core.uncertainty.wins import share_of_wins
from ...messages import Kind, Message, listed, notice, warning
from ..shown import OFF_THE_SCALE, formatted
from .dates import HeldDates
from .figures import FIELDS, Figures

_BEYOND_LUCK = 0.95
_BOTH_LOSE = "Kappa cannot judge this swap, since it is negative on both sides and more risk then raises it"


class Swapped(NamedTuple):
    after: Figures
    wins: float  # the share of draws, or NaN if the dates are too few to draw from
    verdict: Message


def swapped(pairs: Sequence[tuple[Any, Any]], before: Figures, after: Figures, n: float, dates: HeldDates) -> Swapped:
    """Each pair names the fund that is sold and the one that is bought."""
    too_little = _too_little(before, after)
    wins = math.nan if too_little else share_of_wins(after.excess, before.excess, n)
    places = " and ".join(f'"{bought}" in place of "{sold}"' for sold, bought in pairs)
    change = f"With {places}, Kappa {n:g} goes from {_kappa_in_words(before)} to {_kappa_in_words(after)}"
    draws, objections = f"{wins:.1%} of {DRAWS:,} block-bootstrap draws", _objections(before, after, dates)
    if too_little:
        luck = f"To tell that from luck takes {too_little}"
    else:
        luck = f"The new Kappa is the higher in {draws}" if objections else f"The swap wins in {draws}{_in_words(wins)}"
    say = warning if objections else notice
    return Swapped(after, wins, say(Kind.SWAP, ". ".join([*objections, change, luck])))


def _objections(before: Figures, after: Figures, dates: HeldDates) -> list[str]:
    """Why a higher Kappa would be no reason to swap."""
    found = []
    for closed in (each for each in dates.messages if each.kind is Kind.CLOSED):
        found.append(
            f"{listed(map(str, closed.funds), 2)} stopped reporting, so this shows nothing after {dates.when(-1)}"
        )
    if before.is_losing and after.is_losing:
        means = " to ".join(formatted(each.of_portfolio("mean"), FIELDS["mean"]) for each in (before, after))
        found.append(f"{_BOTH_LOSE}. The mean goes from {means}")
    return found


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
