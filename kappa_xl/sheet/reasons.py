"""Why a core function gave no number. Each takes that result, then the function's own arguments."""

import math
from collections.abc import Callable
from typing import Any

from ..core.arguments import Floats, KappaError
from ..core.johnson.measures import johnson_kappa, johnson_lpm, moment_fault
from ..core.measures.catalogue import measure_named
from ..core.measures.forsey_sortino import lognormal3_upside
from ..core.measures.partial_moments import lpm
from ..core.measures.pra_theory import MEAN_OVER_SD
from ..core.measures.undefined import Undefined, why_undefined
from ..core.panel import as_panel
from ..core.uncertainty.interval import why_no_bound
from ..core.uncertainty.resampling import too_little
from .arguments import MomentRow
from .errors import DIV0, NUM, CellError, undefined_error

_OUT_OF_RANGE = CellError(NUM, "the result cannot be computed within the range of numbers")


def like(measure: str) -> Callable[..., CellError]:
    """For a function that ends in tau and benchmark, and is undefined where this measure is."""

    def explain(value: float, returns: Floats, *arguments: Any) -> CellError:
        return undefined_error(why_undefined(measure_named(measure).undefined_when, returns, *arguments[-2:]))

    return explain


def of_winners_only(value: float, returns: Floats, *arguments: Any) -> CellError:
    """For the measures that have no value below the threshold, where one such fund would break RANK for all."""
    cause = why_undefined(measure_named("stutzer").undefined_when, returns, *arguments[-2:])
    if cause is Undefined.LOSING:
        return CellError(NUM, f"{cause.value}; STUTZER_RATIO has a value for such a fund, so it can be ranked")
    return undefined_error(cause)


def lower_moment(value: float, returns: Floats, n: float, tau: float, benchmark: Any) -> CellError | None:
    return None if lpm(returns, 0, tau, benchmark) == 0 else like("lpm_1")(value, returns, tau, benchmark)


def exposure(value: float, returns: Floats, measure: str, aversion: float, tau: float, benchmark: Any) -> CellError:
    cause = why_undefined(measure_named("stutzer").undefined_when, returns, tau, benchmark)
    riskless = measure_named(measure).name in MEAN_OVER_SD and cause not in (Undefined.LOSING, Undefined.NO_RETURNS)
    return undefined_error(Undefined.NO_SPREAD if riskless else cause)


def moments(value: float, returns: Floats, benchmark: Any = None) -> CellError:
    return undefined_error(why_undefined([Undefined.NO_SPREAD], returns, 0, benchmark))


def normal_equivalent(value: float, measure: str, info_ratio: float) -> CellError:
    return undefined_error(Undefined.LOSING if info_ratio < 0 and math.isnan(value) else Undefined.OUT_OF_RANGE)


def curve(value: Any, mu: float, sd: float, skew: float, kurt: float, *rest: float) -> CellError:
    if fault := moment_fault(mu, sd, skew, kurt):
        return CellError(NUM, fault)
    if value == math.inf:
        return undefined_error(Undefined.NO_TAIL)
    return _OUT_OF_RANGE


def curve_at(value: float, point: float, *arguments: float) -> CellError:
    return curve(math.nan, *arguments)


def curve_moment(
    value: float, mu: float, sd: float, skew: float, kurt: float, n: float, tau: float
) -> CellError | None:
    if value < 1 and johnson_lpm(mu, sd, skew, kurt, 0, tau) < 1e-300:
        return None
    return curve(math.nan, mu, sd, skew, kurt)


def curve_of_row(value: float, row: MomentRow, *rest: float) -> CellError:
    return curve(value, *row)


def slope(value: float, row: MomentRow, *rest: float) -> CellError:
    """An infinite Kappa has none."""
    return curve(math.nan if moment_fault(*row) else johnson_kappa(*row, *rest), *row)


def refused_by(function: Callable[..., Any]) -> Callable[..., CellError]:
    """For a function that says what is wrong with one case."""
    return lambda value, *arguments: _refusal_of(function, arguments) or _OUT_OF_RANGE


def upside(value: float, *arguments: float) -> CellError:
    return _no_downside(value) or _refusal_of(lognormal3_upside, arguments) or _OUT_OF_RANGE


def yearly_upside(value: float, returns: Floats, *arguments: float) -> CellError:
    (history,) = as_panel(returns).histories()
    constant = not history.size or history.min() == history.max()
    return moments(value, returns) if constant else _no_downside(value) or _OUT_OF_RANGE


def interval(
    value: float, returns: Floats, n: float, tau: float, level: float, seed: float, benchmark: Any
) -> CellError:
    (excess,) = as_panel(returns, benchmark).histories(tau)
    return CellError(NUM, why_no_bound(excess, n)) if excess.size else undefined_error(Undefined.NO_RETURNS)


def no_interval(excess: Floats) -> CellError:
    if not excess.size:
        return undefined_error(Undefined.NO_RETURNS)
    return CellError(
        NUM, too_little(excess) or "the returns below the threshold are too few or too bunched to resample"
    )


def _no_downside(value: float) -> CellError | None:
    return CellError(DIV0, "the fitted curve has no weight below the MAR") if value == math.inf else None


def _refusal_of(function: Callable[..., Any], arguments: tuple[Any, ...]) -> CellError | None:
    """What the core says of one case, which in an array it only marks with NaN."""
    try:
        function(*arguments)
    except KappaError as error:
        return CellError(NUM, str(error))
    return None
