"""The one ranking. The command line, the worksheet functions, the workbook and the Python API only show it."""

import math
from typing import NamedTuple

import numpy as np

from .arguments import Floats, Indices, KappaError
from .calendar import periods_in_a_year
from .funds import Funds
from .measures.catalogue import Case, Measure
from .measures.drawdown import NOT_DECIMALS, checked_periods_per_year, holes, not_decimals
from .measures.moments import period_count
from .measures.scores import score
from .measures.undefined import Undefined
from .measures.unsmoothing import unsmoothed
from .notes import fund_note, measure_notices, period_notice, threshold_warning, threshold_words
from .period import Window, choose_period
from .ranks import ranks
from .threshold import HOW_TO_GIVE_YEAR, NO_YEAR, Threshold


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


class Ranking(NamedTuple):
    """Everything is in the order of the input; `order` lists the funds best first, then the unranked."""

    basis: Basis
    by: Measure
    periods: Floats
    rank: Floats
    values: dict[str, Floats]  # NaN where undefined, and for a fund that does not span the period
    causes: dict[int, dict[str, Undefined]]  # by fund and measure
    notes: list[str]
    order: Indices
    notices: list[str]  # about the whole table
    warning: str  # about the threshold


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


def _ranks(values: Floats, by: Measure, basis: Basis) -> Floats:
    scores = values * (-1 if by.lower_is_better else 1)
    scores[list(basis.left_out)] = np.nan
    return ranks(scores)


def ranks_on(basis: Basis, by: Measure) -> Floats:
    """The ranks alone, as `rank_funds` gives them."""
    return _ranks(score(by, basis.case)[0], by, basis)


def rank_funds(funds: Funds, measures: list[Measure], by: Measure, terms: Terms) -> Ranking:
    basis = apply_terms(funds, terms)
    window, case = basis.window, basis.case
    if basis.periods_per_year is None and (annual := [measure.name for measure in measures if measure.annual]):
        raise KappaError(f"{annual[0]} {NO_YEAR}; {HOW_TO_GIVE_YEAR}")
    values: dict[str, Floats] = {}
    causes: dict[int, dict[str, Undefined]] = {}
    for measure in measures:
        values[measure.name], undefined = score(measure, case)
        values[measure.name][list(window.outside)] = np.nan
        for fund in undefined.keys() - window.outside.keys():
            causes.setdefault(fund, {})[measure.name] = undefined[fund]
    left_out = basis.left_out
    rank = _ranks(values[by.name], by, basis)

    periods = period_count(case.returns, case.benchmark)
    has_drawdown = any(measure.follows_path for measure in measures)
    breaks = holes(window.funds.present(), window.funds.days) if has_drawdown else np.zeros(len(periods))
    breaks[list(window.outside)] = 0
    notes = [
        fund_note(left_out.get(fund), causes.get(fund, {}), by.name, int(count), int(gaps))
        for fund, (count, gaps) in enumerate(zip(periods.tolist(), breaks.tolist(), strict=True))
    ]
    notices = [
        f"Ranked by {by.name} at a threshold of {threshold_words(terms.threshold, basis.tau, funds)}.",
        period_notice(window, ~np.isnan(rank), periods),
        *["The funds' returns were unsmoothed, which leaves out the first of each."] * terms.unsmooth,
        *measure_notices(funds, measures, basis.periods_per_year),
    ]
    warning = threshold_warning(window.funds, terms.threshold, basis.periods_per_year)
    return Ranking(basis, by, periods, rank, values, causes, notes, np.argsort(rank, kind="stable"), notices, warning)
