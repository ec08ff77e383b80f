"""The functions that follow funds through time. Rows are in time order, unless a pandas index dates them."""

import warnings

import numpy as np

from ..compare.funds import Funds
from ..compare.own_terms import own_year
from ..compare.paths import calmar_of, drawdown_of, first_hole, rolled
from ..compare.smoothing import unsmoothed_returns
from ..core.arguments import KappaError, Numbers
from ..core.errors import worded_for
from ..core.measures.catalogue import measure_named
from ..core.measures.forsey_sortino import DEFAULT_DRAWS, Upside, upside_of_years
from ..core.panel import as_panel
from ..request.doors import python_door
from ..request.panel import with_benchmark_judged
from .door import KappaWarning
from .inputs import as_funds, as_threshold, shaped_like

_DOOR = python_door(["periods_per_year"])


@worded_for(_DOOR)
def max_drawdown(returns: Numbers) -> Numbers:
    """The largest fall from a peak as a positive fraction, the starting capital being a peak too.

    Returns are decimals. A hole in a history is skipped, with a warning.
    """
    funds = as_funds(returns)
    values = drawdown_of(funds)
    _warn_of_holes(funds)
    return as_panel(returns).label(values)


@worded_for(_DOOR)
def calmar(returns: Numbers, periods_per_year: float | None = None) -> Numbers:
    """The geometric annual return over `max_drawdown`. It is infinite if there was no fall.

    The periods per year come from each fund's dates, and are 12 without dates.
    """
    funds = as_funds(returns)
    values = calmar_of(funds, periods_per_year)
    _warn_of_holes(funds)
    return as_panel(returns).label(values)


def _warn_of_holes(funds: Funds) -> None:
    if first_hole(funds):
        warnings.warn("the drawdown was taken across a hole in a history", KappaWarning, stacklevel=4)


@worded_for(_DOOR)
def kappa_rolling(
    returns: Numbers,
    window: int,
    measure: str = "sortino",
    tau: float | str = 0,
    benchmark: Numbers = None,
    periods_per_year: float | None = None,
) -> Numbers:
    """The measure of each period and the fund's `window` - 1 before it, in the shape of the input.

    It is NaN where the window is not full, and otherwise what the plain function gives.
    """
    funds = with_benchmark_judged(as_funds(returns, benchmark))
    values = rolled(funds, window, measure_named(measure), as_threshold(tau), periods_per_year).values
    return shaped_like(returns, values, funds)


def unsmooth(returns: Numbers) -> Numbers:
    """(r[t] - rho r[t-1]) / (1 - rho), rho being each fund's first autocorrelation, in the shape of the input.

    A period that follows none, or a missing one, is NaN.
    """
    funds = as_funds(returns)
    result, faults = unsmoothed_returns(funds)
    if faults or np.isnan(result).all():
        fund, fault = next(iter(faults.items()), (0, "there are no returns"))
        raise KappaError(fault if as_panel(returns).single or not faults else f"{funds.names[fund]}: {fault}")
    return shaped_like(returns, result, funds)


@worded_for(_DOOR)
def forsey_sortino(
    returns: Numbers, mar: Numbers, periods_per_year: int | None = None, draws: int = DEFAULT_DRAWS, seed: int = 0
) -> Upside:
    """`lognormal3_upside` of years compounded from randomly drawn periods.

    Returns are decimals and `mar` is annual; it broadcasts against the funds. The periods per year are as in
    `calmar`. NaN if the returns do not vary.
    """
    if periods_per_year is not None:
        return upside_of_years(returns, mar, periods_per_year, draws, seed)
    return upside_of_years(returns, mar, np.rint(own_year(as_funds(returns), None, needed=True)), draws, seed)
