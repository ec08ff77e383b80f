"""Why a fund's quartile is not what it was."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.arguments import Floats, Indices, Mask
from ...core.measures.catalogue import Measure
from ...core.measures.scores import means_for
from ..basis import Basis
from ..ranking import Ranking
from ..shown import OFF_THE_SCALE, formatted
from .earlier import Earlier
from .peers import Peers

_NAMES_SHOWN = 3
_GAINS_BY_RISK = "its mean fell, but its ratio is negative and so rose with its risk"


def reasons_for_moves(ranking: Ranking, quartile: Floats, earlier: Earlier, peers: Peers) -> dict[int, str]:
    """For the funds that have a quartile in both reviews, and not the same."""
    has_moved = (quartile != earlier.quartile) & ~np.isnan(quartile + earlier.quartile)
    names, reasons = ranking.basis.funds.names, {}
    window = None if earlier.basis is None else _WindowChange(ranking.basis, earlier.basis)
    for number, members in enumerate(peers.members()):
        if not has_moved[members].any():
            continue
        before, now = earlier.rank[members], ranking.rank[members]
        came, went = members[np.isnan(before) & ~np.isnan(now)], members[~np.isnan(before) & np.isnan(now)]
        left_the_group = [*(names[fund] for fund in went), *earlier.gone.get(number, ())]
        for fund in members[has_moved[members]].tolist():
            passed = members[(before <= earlier.rank[fund]) & (now > ranking.rank[fund])]
            passed_by = members[(before >= earlier.rank[fund]) & (now < ranking.rank[fund])]
            parts = [
                "" if window is None else window.of(fund),
                restated_value(earlier, fund, ranking.by) if fund in earlier.restated else "",
                _GAINS_BY_RISK if _rose_by_risk(fund, ranking, earlier) else "",
                "it was in another group" if fund in earlier.former_groups else "",
                _about("it passed {}", passed, names),
                _about("{} passed it", passed_by, names),
                _about("{} joined the ranks", came[came != fund], names),
                _about("{} left the ranks", np.arange(len(left_the_group)), left_the_group),
            ]
            reasons[fund] = "; ".join(filter(None, parts)) or "the ranks of its peers changed"
    return reasons


def _rose_by_risk(fund: int, ranking: Ranking, earlier: Earlier) -> bool:
    if earlier.basis is None or earlier.scores is None or not ranking.by.kappa_order:
        return False
    if not earlier.scores[fund] < ranking.scores[ranking.by.name][fund] < 0:
        return False
    now, before = (means_for(ranking.by, each.case.only([fund]))[0] for each in (ranking.basis, earlier.basis))
    return bool(now < before)


def restated_value(earlier: Earlier, fund: int, by: Measure) -> str:
    published, now = (
        formatted(each, by.number_format) if math.isfinite(each) else OFF_THE_SCALE.get(each, "no value")
        for each in earlier.restated[fund]
    )
    if earlier.is_on_other_terms:
        return f"its published value of {published} would be {now} on today's terms"
    return f"its published value was restated from {published} to {now}"


def _about(pattern: str, places: Indices, names: Sequence[Any]) -> str:
    if not places.size:
        return ""
    shown = [str(names[place]) for place in places[:_NAMES_SHOWN].tolist()]
    *others, last = [*shown, *[f"{len(places) - _NAMES_SHOWN:,} more"] * (len(places) > _NAMES_SHOWN)]
    return pattern.format(f"{', '.join(others)} and {last}" if others else last)


class _WindowChange:
    """The funds' own returns that the later window has and the earlier lacks, and the reverse."""

    def __init__(self, now: Basis, before: Basis) -> None:
        self._now, self._before = now, before
        times, earlier_times = (each.rows if each.funds.days is None else each.funds.days for each in (now, before))
        self._came, self._left = times > earlier_times[-1], earlier_times < times[0]

    def of(self, fund: int) -> str:
        came, left = _returns_in(self._came, self._now, fund), _returns_in(self._left, self._before, fund)
        parts = [f"{came} came in" if came else "no return came in", f"{left} left the window" if left else ""]
        return " and ".join(filter(None, parts))


def _returns_in(rows: Mask, basis: Basis, fund: int) -> str:
    """Such as "-1.26% (2024-04-30)", or "+2.10% (21 returns to 2024-04-30)"."""
    places = np.flatnonzero(rows & ~np.isnan(basis.funds.returns[:, fund]))
    if not places.size:
        return ""
    last = f"period {basis.rows[places[-1]] + 1}" if basis.funds.days is None else basis.funds.when(places[-1])
    growth = float(np.prod(1 + basis.funds.returns[places, fund]) - 1)
    return f"{growth:+.2%} ({f'{len(places):,} returns to ' * (len(places) > 1)}{last})"
