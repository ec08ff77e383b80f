"""The worksheet functions that follow returns through time."""

import math
from typing import Any

import numpy as np

from ..compare.funds import Funds
from ..compare.paths import calmar_of, drawdown_of, first_hole, rolled
from ..compare.smoothing import unsmoothed_returns
from ..compare.threshold import Threshold
from ..core.arguments import Floats
from ..core.measures.catalogue import measure_named
from ..core.measures.undefined import why_undefined
from ..request.panel import with_benchmark_judged
from .errors import NA, NUM, CellError, refuse, undefined_error
from .histories import read_history, read_one_fund
from .pairing import Undated
from .ranges import Rows
from .spill import check_spill

_NOT_FULL = CellError(NA, "the window is not full here")


def max_drawdown(returns: Rows) -> float | CellError:
    fund = _unbroken(returns)
    return _explained(drawdown_of(fund), "max_drawdown", fund)


def calmar(returns: Rows, periods_per_year: float | None) -> float | CellError:
    fund = _unbroken(returns)
    return _explained(calmar_of(fund, periods_per_year), "calmar", fund)


def _unbroken(returns: Rows) -> Funds:
    """A cell has no room for a note, so a hole is an error."""
    fund = read_one_fund(returns)
    if hole := first_hole(fund):
        when = "" if fund.days is None else f", at {hole[1]}"
        raise refuse(
            NUM, f"returns has a hole after its first {hole[0]} returns{when}, which could hide a fall; fill it in"
        )
    return fund


def _explained(values: Floats, measure: str, fund: Funds) -> float | CellError:
    if math.isfinite(values[0]):
        return float(values[0])
    return undefined_error(why_undefined(measure_named(measure).undefined_when, fund.returns[:, 0], 0.0, None))


def rolling(
    returns: Rows, window: float, measure: str, tau: Threshold, benchmark: Undated | None, periods_per_year: Any
) -> list[list[Any]]:
    check_spill(len(returns) * len(returns[0]))
    history = read_history(returns, benchmark, tau.rate)
    result = rolled(with_benchmark_judged(history.funds), window, measure_named(measure), tau, periods_per_year)
    cells = np.where(np.isfinite(result.values), result.values.astype(object), _NOT_FULL)  # type: ignore[call-overload]
    for row, fund, cause in result.causes():
        cells[row, fund] = undefined_error(cause)
    return history.in_place(cells)


def unsmooth(returns: Rows) -> list[list[Any]]:
    check_spill(len(returns) * len(returns[0]))
    history = read_history(returns)
    values, faults = unsmoothed_returns(history.funds)
    if faults and values.shape[1] == 1:
        raise refuse(NUM, faults[0])
    cells = np.where(np.isnan(values), "", values.astype(object))
    for fund, fault in faults.items():
        cells[:, fund] = CellError(NUM, fault)
    return history.in_place(cells)
