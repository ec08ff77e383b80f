"""The measures that follow a path through time, for returns that may carry names and dates."""

import math
import warnings

import numpy as np

from ..core.arguments import Floats, KappaError, Mask, Numbers, one_number, whole_number
from ..core.measures.catalogue import Case, measure_named
from ..core.measures.drawdown import NOT_DECIMALS, calmar_ratio, checked_periods_per_year, drawdown, not_decimals
from ..core.measures.rolling import rolling
from ..core.measures.unsmoothing import unsmoothed
from ..core.panel import as_panel
from .calendars.frequency import DAILY, LONGEST_HOLIDAY, Days, frequency_of, periods_in_a_year
from .funds import as_funds, shaped_like
from .threshold import HOW_TO_GIVE_YEAR, NO_YEAR


def max_drawdown(returns: Numbers) -> Numbers:
    """The largest fall from a peak as a positive fraction, the starting capital being a peak too.

    Returns are decimals in time order. A hole in a history is skipped, with a warning.
    """
    _check(returns, None)
    return drawdown(returns)


def calmar(returns: Numbers, periods_per_year: float = 12) -> Numbers:
    """The geometric annual return over `max_drawdown`. It is infinite if there was no fall."""
    per_year = checked_periods_per_year(periods_per_year)
    _check(returns, per_year)
    return calmar_ratio(returns, per_year)


def _check(returns: Numbers, periods_per_year: float | None) -> None:
    if not_decimals(as_panel(returns).returns, periods_per_year).any():
        raise KappaError(NOT_DECIMALS)
    funds = as_funds(returns)
    if holes(~np.isnan(funds.returns), funds.days).any():
        warnings.warn("the drawdown was taken across a hole in a history", stacklevel=3)


def holes(present: Mask, days: "Days | None") -> Floats:
    """How many times each fund's history breaks off and resumes, counting dates that the whole table skips."""
    runs = present[:1].sum(axis=0) + (present[1:] & ~present[:-1]).sum(axis=0)
    frequency = frequency_of(days)
    if days is not None and frequency is not None:
        skips = np.flatnonzero(
            np.diff(days).astype(int) > (LONGEST_HOLIDAY if frequency is DAILY else 1.7 * frequency.shortest)
        )
        runs = runs + (present[skips] & present[skips + 1]).sum(axis=0)
    return np.maximum(runs - 1, 0)


def kappa_rolling(
    returns: Numbers,
    window: int,
    measure: str = "sortino",
    tau: float = 0,
    benchmark: Numbers = None,
    periods_per_year: float | None = None,
) -> Numbers:
    """The measure of each period and the `window` - 1 before it, in the shape of the input.

    Rows are in time order, unless a pandas index dates them. It is NaN where the window is not full, and otherwise
    what the plain function gives.
    """
    funds, chosen = as_funds(returns, benchmark), measure_named(measure)
    per_year = periods_in_a_year(funds.days) if periods_per_year is None else checked_periods_per_year(periods_per_year)
    if chosen.annual and per_year is None:
        raise KappaError(f"{chosen.name} {NO_YEAR}; {HOW_TO_GIVE_YEAR}")
    if chosen.compounds and not_decimals(funds.returns, per_year).any():
        raise KappaError(NOT_DECIMALS)
    case = Case(funds.returns, one_number(tau, "tau"), funds.benchmark, per_year or math.nan)
    return shaped_like(returns, rolling(chosen, case, whole_number(window, "window", 2, 10**9)))


def unsmooth(returns: Numbers) -> Numbers:
    """(r[t] - rho r[t-1]) / (1 - rho), rho being each fund's first autocorrelation, in the shape of the input.

    Rows are in time order, unless a pandas index dates them. A period that follows none, or a missing one, is NaN.
    """
    funds = as_funds(returns)
    result, faults = unsmoothed(funds.returns)
    if faults or np.isnan(result).all():
        fund, fault = next(iter(faults.items()), (0, "there are no returns"))
        raise KappaError(fault if as_panel(returns).single or not faults else f"{funds.names[fund]}: {fault}")
    return shaped_like(returns, result)
