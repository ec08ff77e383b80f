"""Where a what-if has an answer, but one that would mislead."""

import math

from ...core.johnson.measures import johnson_inv
from ...core.measures.moments import Moments
from ...messages import Kind, Messages, warning
from .candidate import TAILS, Candidate, period_word, usual_year

NORMAL_KURTOSIS = 3
# Few funds have more in a year, so a figure per period that comes to more may be a yearly one.
HIGH_MEAN, HIGH_VOLATILITY = 0.3, 0.35
NEARLY_A_YEARS = 0.8  # of the base's volatility
# Beyond this share of a fund's own Kappa, and this difference, the curve no longer stands for its returns.
POOR_FIT, SLIGHT_MISS = 0.1, 0.02
_NO_WEIGHT, _SHORT_TAIL = 1e-6, 0.25  # the last is in SDs

LOW_KURTOSIS = "a kurtosis under 3 means thinner tails than a normal curve has; if this is Excel's KURT, add 3"
NEGATIVE_KAPPA = (
    "the mean is below the threshold, so Kappa is negative and more risk lifts it: a worse scenario can rank higher. "
    "Lower the threshold to compare risks"
)
FIT_IS_POOR = "the curve's Kappa is far from that of the returns, so rely on the plain Kappa"


def about_typed(typed: Moments, per_year: float, base_sd: float = math.inf) -> Messages:
    """NaN stands for a moment that was not typed."""
    year = usual_year(per_year)
    advice = f"may be a year's; type it for one {period_word(per_year)}, and a factsheet's figures in the table below"
    highest_sd = min(HIGH_VOLATILITY / year**0.5, NEARLY_A_YEARS * base_sd * year**0.5)
    cautions = {
        f"a mean of {typed.mu:.2%} {advice}": year > 1 and abs(typed.mu) * year > HIGH_MEAN,
        f"an SD of {typed.sd:.2%} {advice}": year > 1 and typed.sd > highest_sd,
        LOW_KURTOSIS: typed.kurt < NORMAL_KURTOSIS,
    }
    return [warning(Kind.MOMENTS, text) for text, holds in cautions.items() if holds]


def about_curves(candidates: list[Candidate], n: float) -> Messages:
    """Each is said once, whether it holds for the base, the scenario or both."""
    messages = []
    if any(each.moments.mu < each.tau for each in candidates):
        messages.append(warning(Kind.NEGATIVE_RATIO, NEGATIVE_KAPPA))
    if any(fits_poorly(each, n) for each in candidates):
        messages.append(warning(Kind.FIT, f'for "{candidates[0].name}", {FIT_IS_POOR}'))
    return messages + [warning(Kind.FIT, text) for text in _about_tails(candidates)[:1]]


def _about_tails(candidates: list[Candidate]) -> list[str]:
    base, scenario = candidates[0], candidates[-1]
    before, after = base.moments, scenario.moments
    has_a_bad_period = scenario.periods > base.periods and after.mu < before.mu and after.sd > before.sd
    if has_a_bad_period and (johnson_inv(TAILS, *after) > johnson_inv(TAILS, *before)).any():
        return ["the added loss has changed the curve's shape so that a tail looks better; do not quote the tails"]
    floors = {"base": _near_floor(before), "scenario": _near_floor(after)}
    return [
        f"the {whose}'s curve stops at {floor:.2%}, so its tails say nothing of a worse loss"
        for whose, floor in floors.items()
        if floor is not None
    ]


def fits_poorly(candidate: Candidate, n: float) -> bool:
    if candidate.own_returns is None:
        return False
    (fitted,), own = candidate.kappas([n]), candidate.own_returns.kappa(n)
    return not math.isclose(fitted, own, rel_tol=POOR_FIT, abs_tol=SLIGHT_MISS)


def _near_floor(moments: Moments) -> float | None:
    """The lowest return of a curve whose tail ends abruptly, as that of a short history often does."""
    floor, tail = johnson_inv([_NO_WEIGHT, min(TAILS)], *moments)
    return floor if tail - floor < _SHORT_TAIL * moments.sd else None
