"""What funds are compared on: the terms as the user gave them, and the returns that follow from them."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, KappaError
from ..core.measures.catalogue import Case
from ..core.measures.drawdown import NOT_DECIMALS, checked_periods_per_year, not_decimals
from ..core.measures.unsmoothing import unsmoothed
from .calendars.frequency import periods_in_a_year
from .funds import Funds
from .period import Window, choose_period
from .threshold import Threshold


class Terms(NamedTuple):
    """What funds are compared on, as the user gave it."""

    threshold: Threshold = Threshold(0.0)
    period: object = None
    periods_per_year: float | None = None  # if None, from the dates
    unsmooth: bool = False


class Basis(NamedTuple):
    """`Terms` once they have been applied to the funds."""

    window: Window
    tau: float
    periods_per_year: float | None

    @property
    def case(self) -> Case:
        funds = self.window.funds
        return Case(funds.returns, self.tau, funds.benchmark, self.periods_per_year or math.nan)

    @property
    def left_out(self) -> dict[int, str]:
        """The funds that take no place whatever their scores, and why."""
        return {**self.window.funds.unranked, **self.window.outside}

    def contenders(self) -> Floats:
        """The returns, with NaN throughout for those funds."""
        returns = self.window.funds.returns
        return np.where(np.isin(np.arange(returns.shape[1]), list(self.left_out)), np.nan, returns)


def apply_terms(funds: Funds, terms: Terms) -> Basis:
    given = terms.periods_per_year
    per_year = periods_in_a_year(funds.days) if given is None else checked_periods_per_year(given)
    tau = terms.threshold.per_period(per_year)
    if terms.threshold.yearly and tau and 2 * not_decimals(funds.returns, per_year).sum() > len(funds.names):
        raise KappaError(f"a threshold per year cannot be applied: {NOT_DECIMALS}")
    if not terms.unsmooth:
        return Basis(choose_period(funds, terms.period, per_year), tau, per_year)
    # On the whole history, which gives the better estimate and leaves the period its first return.
    returns, faults = unsmoothed(funds.returns)
    rates = list(funds.unranked)
    returns[1:, rates] = funds.returns[1:, rates]
    window = choose_period(funds._replace(returns=returns), terms.period, per_year)
    faults = {fund: fault for fund, fault in faults.items() if fund not in rates}
    return Basis(window._replace(outside=window.outside | faults), tau, per_year)
