"""The one ranking. The command line, the worksheet functions, the workbook and the Python API only show it."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.measures.catalogue import Measure
from ..core.measures.scores import score
from ..core.measures.undefined import Undefined
from ..core.panel import count_true
from ..core.ranks import ranks
from .basis import Basis
from .funds import Funds
from .notes import (
    SHORT_HISTORY,
    fund_note,
    measure_notices,
    period_notice,
    remarks_on,
    threshold_warning,
    threshold_words,
)
from .terms import Terms, apply_terms
from .threshold import HOW_TO_GIVE_YEAR, NO_YEAR, Threshold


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
    return rank_on(apply_terms(funds, terms), measures, by, terms.threshold)


def rank_on(basis: Basis, measures: list[Measure], by: Measure, threshold: Threshold) -> Ranking:
    case = basis.case
    if not basis.has_year and (annual := [measure.name for measure in measures if measure.annual]):
        raise KappaError(f"{annual[0]} {NO_YEAR}; {HOW_TO_GIVE_YEAR}")
    values: dict[str, Floats] = {}
    causes: dict[int, dict[str, Undefined]] = {}
    for measure in measures:
        values[measure.name], undefined = score(measure, case)
        values[measure.name][list(basis.outside)] = np.nan
        for fund in undefined.keys() - basis.outside.keys():
            causes.setdefault(fund, {})[measure.name] = undefined[fund]
    rank = _ranks(values[by.name], by, basis)

    periods, left_out = len(case.returns) - count_true(np.isnan(case.returns)), basis.left_out
    remarks = remarks_on(basis, has_drawdown=any(measure.follows_path for measure in measures))
    notes = [""] * len(periods)
    doubts = basis.funds.doubts
    for fund in {*left_out, *doubts, *causes, *remarks, *np.flatnonzero(periods < SHORT_HISTORY).tolist()}:
        notes[fund] = fund_note(
            left_out.get(fund),
            doubts.get(fund, ()),
            causes.get(fund, {}),
            by.name,
            int(periods[fund]),
            remarks.get(fund, []),
        )
    notices = [
        f"Ranked by {by.name} at a threshold of {threshold_words(threshold, basis)}.",
        period_notice(basis, ~np.isnan(rank), periods),
        *basis.notices,
        *measure_notices(basis, measures, threshold),
    ]
    warning = threshold_warning(basis, threshold)
    return Ranking(basis, by, periods, rank, values, causes, notes, np.argsort(rank, kind="stable"), notices, warning)
