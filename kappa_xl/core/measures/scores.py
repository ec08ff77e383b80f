"""A measure's value for each fund, with the cause wherever there is none."""

import numpy as np

from ..arguments import Floats
from .catalogue import Case, Measure
from .drawdown import not_decimals
from .market import Market
from .partial_moments import lpm
from .undefined import SMALLEST, Undefined, are_prices, why_undefined


def score(measure: Measure, case: Case) -> tuple[Floats, dict[int, Undefined]]:
    """The values, NaN where undefined, and the cause for each of those funds."""
    if measure.own_returns:
        case = Case(case.returns, periods_per_year=case.periods_per_year)
    if measure.needs_index:
        market = case.market
        case = Case(market.returns, periods_per_year=market.periods_per_year, beside_index=market)
    if measure.divides_by_benchmark:
        case = case._replace(tau=0.0)
    values = measure.of(case)
    unusable = ~np.isfinite(values)
    if measure.name.startswith("lpm_"):  # one that underflows would otherwise pass for no risk at all
        unusable |= (values < SMALLEST) & (lpm(case.returns, 0, case.tau, case.benchmark) > 0)
    causes = _unfit_returns(measure, case)
    for fund in np.flatnonzero(unusable).tolist():
        if fund not in causes:
            causes[fund] = why_undefined(measure.undefined_when, *case.of_fund(fund))
    values[list(causes)] = np.nan
    return values, causes


def _unfit_returns(measure: Measure, case: Case) -> dict[int, Undefined]:
    """The funds for which the measure would give a number, and a wrong one."""
    causes = {}
    if measure.compounds:
        too_large = not_decimals(case.returns, case.periods_per_year)
        if case.benchmark is not None:
            too_large |= not_decimals(case.benchmark.returns, case.periods_per_year)
        causes = dict.fromkeys(np.flatnonzero(too_large).tolist(), Undefined.NOT_DECIMALS)
    if measure.needs_index:
        causes |= _unfit_index(measure, case.market)
    if measure.annual:
        causes |= dict.fromkeys(np.flatnonzero(np.isnan(case.periods_per_year)).tolist(), Undefined.NO_YEAR)
    if Undefined.NO_LOSS not in measure.undefined_when:
        positive = np.flatnonzero(np.fmin.reduce(case.returns, axis=0, initial=np.inf) > 0).tolist()
        causes |= {fund: Undefined.PRICES for fund in positive if are_prices(*case.of_fund(fund)[:2])}
    return causes


def _unfit_index(measure: Measure, market: Market) -> dict[int, Undefined]:
    too_large = not_decimals(market.index_returns, market.periods_per_year) & measure.compounds
    positive = np.flatnonzero(np.fmin.reduce(market.index_returns, axis=0, initial=np.inf) > 0).tolist()
    causes = dict.fromkeys(np.flatnonzero(too_large).tolist(), Undefined.NOT_DECIMALS)
    return causes | {fund: Undefined.PRICES for fund in positive if are_prices(market.index_returns[:, fund])}
