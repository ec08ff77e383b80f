"""Where a what-if has an answer, but one that would mislead."""

import math

from ...core.johnson.measures import johnson_inv
from ...core.measures.moments import Moments
from ...messages import Kind, Messages, warning
from .candidate import Candidate, period_word, usual_year

NORMAL_KURTOSIS = 3
# Few funds have more in a year, so a figure per period that comes to more may be a yearly one.
HIGH_MEAN, HIGH_VOLATILITY = 0.3, 0.35
NEARLY_A_YEARS = 0.8  # of the base's volatility
# Beyond this share of a fund's own Kappa, and this difference, the curve no longer stands for its returns.
POOR_FIT, SLIGHT_MISS = 0.1, 0.02
_NO_WEIGHT, _TAIL, _SHORT_TAIL = 1e-6, 0.01, 0.25  # the last is in SDs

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
    if any(_fits_poorly(each, n) for each in candidates):
        messages.append(warning(Kind.FIT, f'for "{candidates[0].name}", {FIT_IS_POOR}'))
    if floors := [floor for each in candidates if (floor := _near_floor(each.moments)) is not None]:
        tails = "its tails say nothing of a worse loss, and a bad period can lift them"
        messages.append(warning(Kind.FIT, f"the curve stops at {floors[-1]:.2%}, so {tails}"))
    return messages


def _fits_poorly(candidate: Candidate, n: float) -> bool:
    if candidate.own_returns is None:
        return False
    (fitted,), own = candidate.kappas([n]), candidate.own_returns.kappa(candidate.tau, n)
    return not math.isclose(fitted, own, rel_tol=POOR_FIT, abs_tol=SLIGHT_MISS)


def _near_floor(moments: Moments) -> float | None:
    """The lowest return of a curve whose tail ends abruptly, as that of a short history often does."""
    floor, tail = johnson_inv([_NO_WEIGHT, _TAIL], *moments)
    return floor if tail - floor < _SHORT_TAIL * moments.sd else None
