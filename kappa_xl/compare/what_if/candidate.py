"""Four moments that are to be measured and given a place."""

import math
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, KappaError
from ...core.johnson.measures import johnson_kappa, moment_fault
from ...core.measures.moments import Moments
from ...core.what_if.factsheet import MONTHS_A_YEAR
from ..calendars.frequency import DAILY, FORTNIGHTLY, HALF_YEARLY, MONTHLY, QUARTERLY, WEEKLY, YEARLY
from ..places import ENOUGH_WITHOUT_A_LOSS
from .own_returns import OwnReturns

ORDERS = (1.0, 2.0, 3.0, 4.0)
KAPPAS = (*(f"kappa_{order:g}" for order in ORDERS), "kappa_n")  # the last only for an n that is none of those
TAILS = (0.01, 0.05)  # the shares of the worst periods that are shown
PERIOD_WORDS: dict[float, str] = {
    YEARLY.per_year: "year",
    HALF_YEARLY.per_year: "half-year",
    QUARTERLY.per_year: "quarter",
    MONTHLY.per_year: "month",
    FORTNIGHTLY.per_year: "fortnight",
    WEEKLY.per_year: "week",
}
FEWEST_DAYS = 0.8 * DAILY.per_year  # in a year, since markets differ


def orders_with(n: float) -> list[float]:
    return list(dict.fromkeys([*ORDERS, n]))


def period_word(per_year: float) -> str:
    """Such as "month". It is "period" where the length of one is not known."""
    return "day" if per_year >= FEWEST_DAYS else PERIOD_WORDS.get(per_year, "period")


def usual_year(per_year: float) -> float:
    """A period whose length is not known is taken for a month."""
    return per_year if per_year > 0 else MONTHS_A_YEAR


def may_lead_after(periods: float) -> bool:
    """As a fund may. A history whose length is not given has the benefit of the doubt."""
    return not periods < ENOUGH_WITHOUT_A_LOSS


class Candidate(NamedTuple):
    name: str
    moments: Moments  # of one period, less the benchmark
    tau: float
    per_year: float = math.nan
    periods: float = math.nan
    group: str = ""  # empty for all funds
    less: str = ""  # the name of the benchmark that was taken off
    why_unranked: str = ""
    may_lead: bool = True  # whether it is ranked if its curve has no loss
    own_returns: OwnReturns | None = None  # of a fund, as long as its moments are theirs

    def kappas(self, orders: list[float]) -> Floats:
        """inf where the curve has no weight below the threshold."""
        return johnson_kappa(*self.moments, np.array(orders), self.tau)

    def score(self, kappa: float) -> float:
        """What it is ranked by, or NaN."""
        return math.nan if kappa == math.inf and not self.may_lead else kappa

    def checked(self, is_kurtosis_typed: bool = False) -> "Candidate":
        if fault := moment_fault(*self.moments, may_be_excess=is_kurtosis_typed):
            raise KappaError(fault)
        return self
