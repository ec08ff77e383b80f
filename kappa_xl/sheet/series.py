"""The worksheet functions whose result has the shape of their returns. In a block, each column is a fund."""

import math
from typing import Any

import numpy as np

from ..compare.paths import kappa_rolling
from ..core.arguments import Floats
from ..core.measures.catalogue import measure_named
from ..core.measures.undefined import SMALLEST, Undefined, are_prices, why_undefined
from ..core.measures.unsmoothing import unsmoothed
from .errors import NA, NUM, VALUE, CellError, Refusal, refuse, undefined_error
from .ranges import aligned_benchmark
from .spill import check_spill

_NOT_FULL = CellError(NA, "the window is not full here")


def _in_columns(returns: Floats, tau: float = 0.0) -> Floats:
    """Time runs down, unless the range is one row."""
    check_spill(returns.size)
    columns = returns.T if len(returns) == 1 else returns
    if np.isnan(columns).all():
        raise Refusal(undefined_error(Undefined.NO_RETURNS))
    if any(are_prices(column, tau) for column in columns.T):
        raise refuse(VALUE, Undefined.PRICES.value)
    return columns


def _as_given(cells: Any, returns: Floats) -> list[list[Any]]:
    return (cells.T if len(returns) == 1 else cells).tolist()


def rolling(
    returns: Floats, window: float, measure: str, tau: float, benchmark: "Floats | None", periods_per_year: Any
) -> list[list[Any]]:
    columns, chosen = _in_columns(returns, tau), measure_named(measure)
    reference = None if benchmark is None else aligned_benchmark(benchmark, columns[:, :1])
    values = kappa_rolling(columns, window, measure, tau, reference, periods_per_year)  # type: ignore[arg-type]
    cells = np.where(np.isfinite(values), values.astype(object), _NOT_FULL)  # type: ignore[call-overload]
    suspect = ~np.isfinite(values) | ((values > 0) & (values < SMALLEST))
    for end, fund in np.argwhere(suspect[int(window) - 1 :]).tolist():
        rows = np.s_[end : end + int(window)]
        own, against = columns[rows, fund], None if reference is None else reference[rows]
        if not np.isnan(own if against is None else own + against).any():
            terms = (0.0, None) if chosen.own_returns else (tau, against)
            cells[rows.stop - 1, fund] = undefined_error(why_undefined(chosen.undefined_when, own, *terms))
    return _as_given(cells, returns)


def unsmooth(returns: Floats) -> list[list[Any]]:
    values, faults = unsmoothed(_in_columns(returns))
    if faults and values.shape[1] == 1:
        raise refuse(NUM, faults[0])
    cells = np.array([["" if math.isnan(value) else value for value in row] for row in values.tolist()], object)
    for fund, fault in faults.items():
        cells[:, fund] = CellError(NUM, fault)
    return _as_given(cells, returns)
