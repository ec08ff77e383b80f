"""A measure's value for each fund, with the cause wherever there is none."""

import numpy as np

from ..arguments import Floats
from .catalogue import Case, Measure
from .drawdown import not_decimals
from .market import Market
from .moments import mean_excess, period_count
from .partial_moments import lpm
from .undefined import SMALLEST, Undefined, are_prices, why_undefined

# A ratio that has no value for one of these causes is off its scale, on the side of the fund's mean.
_OFF_THE_SCALE = (
    Undefined.NO_LOSS,
    Undefined.NO_FALL,
    Undefined.NO_TAIL,
    Undefined.NO_SPREAD,
    Undefined.NO_GAIN,
    Undefined.LOSING,
)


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
            # A curve that could not be integrated has not been shown to lack a tail.
            possible = [each for each in measure.undefined_when if each is not Undefined.NO_TAIL or values[fund] > 0]
            causes[fund] = why_undefined(possible, *case.of_fund(fund))
    values[list(causes)] = np.nan
    return values, causes


def with_infinities(measure: Measure, case: Case, values: Floats, causes: dict[int, Undefined]) -> Floats:
    """The values, with inf for a fund that is better than any value, and -inf for one that is worse."""
    funds = [fund for fund, cause in causes.items() if cause in _OFF_THE_SCALE]
    if not (measure.is_ratio and funds):
        return values
    own, scores = case.only(funds), values.copy()
    means = means_for(measure, own)
    # One return has no spread to be 0.
    is_unknown = (period_count(own.returns) < 2) & [causes[fund] is Undefined.NO_SPREAD for fund in funds]
    scores[funds] = np.where((means == 0) | is_unknown, np.nan, np.copysign(np.inf, means))
    return scores


def means_for(measure: Measure, case: Case) -> Floats:
    """Each fund's mean, less whatever this measure takes off."""
    return np.asarray(mean_excess(case.returns) if measure.own_returns else mean_excess(*case.active))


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
