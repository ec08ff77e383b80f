"""The one ranking. The command line, the worksheet functions, the workbook and the Python API only show it."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.measures.catalogue import Measure
from ..core.measures.moments import period_count
from ..core.measures.scores import score
from ..core.measures.undefined import Undefined
from ..core.ranks import ranks
from .funds import Funds
from .notes import fund_note, measure_notices, period_notice, threshold_warning, threshold_words
from .paths import holes
from .terms import Basis, Terms, apply_terms
from .threshold import HOW_TO_GIVE_YEAR, NO_YEAR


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
