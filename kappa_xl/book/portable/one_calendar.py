"""The portable formulas know one calendar, and compound nothing. This puts a ranking in their terms, or refuses it."""

import numpy as np

from ...compare.calendars.frequency import COMPOUNDED, DAILY, frequency_of
from ...compare.calendars.markets import trading_days_a_year
from ...compare.calendars.pace import LONGEST_CLOSURE
from ...compare.calendars.resampling import at_frequency
from ...compare.funds import Funds
from ...compare.period import is_trailing, period_text
from ...compare.terms import apply_terms
from ...compare.window import up_to
from ...core.arguments import KappaError
from ..contents import Contents
from .answers import Answers, request_for


def in_portable_terms(contents: Contents) -> Contents:
    """It has no Frequency and no As of, so those are applied to Returns. A period that it would misread gets dates."""
    funds, inputs = contents.funds, dict(contents.inputs)
    if frequency := COMPOUNDED.get(str(inputs.pop("ReturnFrequency", "")).lower()):
        funds = at_frequency(funds, frequency, [])
    request = request_for(contents._replace(funds=_trimmed(funds)))
    terms = request.terms()
    basis, period = apply_terms(request.funds(), terms), period_text(terms.period)
    funds = _trimmed(funds if terms.as_of is None else up_to(funds, terms.as_of))
    ends_early, has_empty_rows = basis.rows[-1] < len(funds.returns) - 1, len(funds.used_rows) < len(funds.returns)
    is_misread = len(basis.rows) < 2 or terms.as_of is not None or ends_early or has_empty_rows
    if funds.days is not None and is_trailing(period) and is_misread:
        inputs["ComparisonPeriod"] = basis.dates.replace(" to ", ":")
    if not terms.periods_per_year and (year := basis.year_and_tau()[0]) != year_by_formula(funds):
        inputs["PeriodsPerYear"] = year
    return contents._replace(funds=funds, inputs=inputs | {"AsOfDate": None})


def _trimmed(funds: Funds) -> Funds:
    used = funds.used_rows
    return funds.during(slice(used[0], used[-1] + 1))


def year_by_formula(funds: Funds) -> float | None:
    """What `KX_PER_YEAR` makes of the dates that have a return."""
    days = None if funds.days is None else funds.days[funds.used_rows]
    frequency = frequency_of(days)
    if days is None or frequency is not DAILY:
        return frequency and frequency.per_year
    return trading_days_a_year(days, np.diff(days).astype(int) <= LONGEST_CLOSURE)


def check_formulas_agree(answers: Answers, period: object) -> None:
    if cause := _disagreement(answers, period_text(period)):
        raise KappaError(f"the portable edition cannot rank these funds, as {cause}; use rank --static, or the add-in")


def _disagreement(answers: Answers, period: str) -> str:
    basis, names = answers.ranking.basis, answers.ranking.basis.funds.names
    pasted = answers.funds.returns
    returns = pasted if answers.benchmark is None else np.delete(pasted, answers.benchmark, axis=1)
    present, (first, last) = ~np.isnan(returns), (answers.span[0], answers.span[-1])
    spans = present[: first + 1].any(axis=0) & present[last:].any(axis=0) if answers.is_window else present.any(axis=0)
    is_measured = present.any(axis=0) & ~np.isin(np.arange(len(names)), list(basis.outside))
    for fund in basis.other_frequency:
        return f'"{names[fund]}" is of another frequency, which --frequency would mend'
    for fund in np.flatnonzero(spans != is_measured).tolist():
        return f'"{names[fund]}" lacks a return in the period'
    if is_trailing(period) and last < len(pasted) - 1:
        return "only a few have the last period"
    measured = np.full(returns.shape, np.nan)
    measured[basis.rows] = basis.funds.returns
    by_formula = np.where(answers.counted[:, None], returns, np.nan)
    same_returns = np.array_equal(measured[:, spans], by_formula[:, spans], equal_nan=True)
    if basis.benchmark is not None and same_returns:
        beside = answers.benchmark_returns[basis.rows, None]
        same_returns = not (np.abs(basis.benchmark.returns - beside)[:, spans] > 0).any()
    if not same_returns or len(np.unique(basis.per_year[spans])) > 1:
        return "they are on different calendars, which a longer --frequency would mend"
    return ""
