"""The core's measures as Python offers them. Given dates, they compound a benchmark and take a threshold per year."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from ..core.arguments import KappaError, is_pandas
from ..core.johnson import measures as johnson
from ..core.measures import moments, partial_moments, pra_theory
from ..core.measures import pra as pra_measures
from ..core.uncertainty import interval
from ..core.what_if import kappa as of_moments
from ..core.what_if import sensitivity

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _on_dates(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    @functools.wraps(function)
    def measure(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if not any(isinstance(each, str) or is_pandas(each) for each in (*args, *kwargs.values())):
            return function(*args, **kwargs)
        call = inspect.signature(function).bind(*args, **kwargs)
        if isinstance(call.arguments.get("tau"), str) or call.arguments.get("benchmark") is not None:
            call.arguments.update(_dated_arguments(call.arguments))
        return function(*call.args, **call.kwargs)

    return measure


def _dated_arguments(given: dict[str, Any]) -> dict[str, Any]:
    from ..compare.own_terms import on_own_terms
    from ..core.panel import Benchmarks
    from .inputs import as_funds, as_threshold, days_of, in_order_of, shaped_like

    returns, tau = given.get("returns"), given.get("tau")
    threshold = as_threshold(tau if isinstance(tau, str) else 0)
    changed: dict[str, Any] = {"tau": threshold.rate} if isinstance(tau, str) else {}
    if days_of(returns) is None:
        if threshold.yearly:
            raise KappaError(threshold.without_dates())
        return changed
    funds = as_funds(returns, given.get("benchmark"))
    terms = on_own_terms(funds, threshold)
    changed["returns"] = shaped_like(returns, terms.schedule.returns, funds)
    if threshold.yearly:
        changed["tau"] = terms.tau
    if terms.benchmark is not None:
        changed["benchmark"] = Benchmarks(in_order_of(returns, terms.benchmark.returns, funds))
    return changed


downside_dev = _on_dates(partial_moments.downside_dev)
info_ratio = _on_dates(moments.info_ratio)
johnson_kappa = _on_dates(johnson.johnson_kappa)
johnson_lpm = _on_dates(johnson.johnson_lpm)
kappa = _on_dates(partial_moments.kappa)
kappa_interval = _on_dates(interval.kappa_interval)
lambda_pra = _on_dates(pra_measures.lambda_pra)
lpm = _on_dates(partial_moments.lpm)
moments_break_even = _on_dates(of_moments.moments_break_even)
moments_kappa = _on_dates(of_moments.moments_kappa)
moments_sensitivity = _on_dates(sensitivity.moments_sensitivity)
omega = _on_dates(partial_moments.omega)
pra = _on_dates(pra_measures.pra)
pra_exposure = _on_dates(pra_theory.pra_exposure)
pra_polynomial = _on_dates(pra_measures.pra_polynomial)
return_moments = _on_dates(moments.return_moments)
sortino = _on_dates(partial_moments.sortino)
stutzer = _on_dates(pra_measures.stutzer)
stutzer_ratio = _on_dates(pra_measures.stutzer_ratio)
upside_ratio = _on_dates(partial_moments.upside_ratio)
