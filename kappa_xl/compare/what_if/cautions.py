"""What looks wrong in typed moments, although a curve has them."""

from ...core.measures.moments import Moments
from ...core.what_if.factsheet import MONTHS_A_YEAR
from ...messages import Kind, Messages, warning
from .candidate import period_word

NORMAL_KURTOSIS = 3
# Few funds have more in a year, so a figure per period that comes to more may be a yearly one.
HIGH_MEAN, HIGH_VOLATILITY = 0.3, 0.35
LOW_KURTOSIS = "a kurtosis under 3 means thinner tails than a normal curve has; if this is Excel's KURT, add 3"
MAY_BE_YEARLY = "type it for one {period}, and a factsheet's annual figures in the table below"


def cautions_about(typed: Moments, per_year: float) -> Messages:
    """NaN stands for a moment that was not typed."""
    year = per_year if per_year > 0 else MONTHS_A_YEAR
    advice = MAY_BE_YEARLY.format(period=period_word(per_year))
    cautions = {
        f"a mean of {typed.mu:.2%} looks like a year's; {advice}": year > 1 and abs(typed.mu) * year > HIGH_MEAN,
        f"an SD of {typed.sd:.2%} looks like a year's; {advice}": year > 1 and typed.sd * year**0.5 > HIGH_VOLATILITY,
        LOW_KURTOSIS: typed.kurt < NORMAL_KURTOSIS,
    }
    return [warning(Kind.MOMENTS, text) for text, holds in cautions.items() if holds]
