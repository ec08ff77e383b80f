"""The one ranking. The command line, the worksheet functions, the workbook and the Python API only show it."""

from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.measures.catalogue import Measure, able_to_rank, each_once
from ..core.measures.scores import score
from ..core.measures.undefined import Undefined
from ..core.panel import count_true
from ..core.ranks import ranks
from ..messages import NO_NOTE, Kind, Message, Messages, Note, notice
from .basis import Basis
from .funds import Funds
from .indexes import Pairs, index_fault
from .notes import (
    SHORT_HISTORY,
    fund_note,
    measure_notices,
    measured_on,
    remarks_on,
    threshold_warnings,
    threshold_words,
)
from .terms import Terms, apply_terms
from .threshold import Threshold, no_year


class Ranking(NamedTuple):
    """Everything is in the order of the input; `order` lists the funds best first, then the unranked."""

    basis: Basis
    by: Measure
    periods: Floats
    rank: Floats
    values: dict[str, Floats]  # NaN where undefined, and for a fund that does not span the period
    causes: dict[int, dict[str, Undefined]]  # by fund and measure
    notes: list[Note]
    order: Indices
    ranked_by: Message  # the measure, the threshold and the benchmark
    measured_on: Message  # the dates
    details: Messages  # the rest of what is said about the whole table

    @property
    def messages(self) -> Messages:
        return [self.ranked_by, self.measured_on, *self.details]


def _ranks(values: Floats, by: Measure, basis: Basis) -> Floats:
    scores = values * (-1 if by.lower_is_better else 1)
    scores[list(basis.left_out)] = np.nan
    return ranks(scores)


def ranks_on(basis: Basis, by: Measure) -> Floats:
    """The ranks alone, as `rank_funds` gives them."""
    return _ranks(_scores(by, basis, _pairs_for(basis, [by]))[0], by, basis)


def _scores(measure: Measure, basis: Basis, pairs: Pairs | None) -> tuple[Floats, dict[int, Undefined]]:
    values, causes = score(measure, basis.case._replace(beside_index=None if pairs is None else pairs.market))
    if pairs is not None and measure.needs_index:
        causes |= pairs.causes
    values[[*basis.outside, *causes]] = np.nan
    return values, causes


def rank_funds(funds: Funds, measures: list[Measure], by: Measure, terms: Terms) -> Ranking:
    return rank_on(apply_terms(funds, terms), measures, by, terms.threshold)


def rank_with_what_it_can(funds: Funds, shown: list[Measure], by: Measure, terms: Terms, labelled: bool) -> Ranking:
    """Without the measures that need a year or an index that is not there, unless the ranking itself does."""
    basis = apply_terms(funds, terms)
    has_index = not index_fault(basis.funds, basis.benchmark is not None)
    possible = [each for each in shown if (basis.has_year or not each.annual) and (has_index or not each.needs_index)]
    return rank_on(basis, each_once([*possible, by]), by, terms.threshold, labelled)


def rank_on(
    basis: Basis, measures: list[Measure], by: Measure, threshold: Threshold, labelled: bool = False
) -> Ranking:
    """If `labelled`, the notices call a measure by its label, as a workbook does."""
    called = attrgetter("label" if labelled else "name")
    able_to_rank(by)
    case, pairs = basis.case, _pairs_for(basis, measures)
    if not basis.has_year and (annual := [measure.name for measure in measures if measure.annual]):
        raise no_year(annual[0])
    values: dict[str, Floats] = {}
    causes: dict[int, dict[str, Undefined]] = {}
    for measure in measures:
        values[measure.name], undefined = _scores(measure, basis, pairs)
        for fund in undefined.keys() - basis.outside.keys():
            causes.setdefault(fund, {})[measure.name] = undefined[fund]
    rank = _ranks(values[by.name], by, basis)

    periods, left_out = len(case.returns) - count_true(np.isnan(case.returns)), basis.left_out
    remarks = remarks_on(basis, has_drawdown=any(measure.follows_path for measure in measures))
    for fund, remark in () if pairs is None else pairs.remarks.items():
        if fund not in basis.outside:
            remarks.setdefault(fund, []).append(remark)
    notes = [NO_NOTE] * len(periods)
    doubts = basis.funds.doubts
    for fund in {*left_out, *doubts, *causes, *remarks, *np.flatnonzero(periods < SHORT_HISTORY).tolist()}:
        notes[fund] = fund_note(
            left_out.get(fund, ()),
            doubts.get(fund, ()),
            causes.get(fund, {}),
            by.name,
            0 if fund in basis.outside else int(periods[fund]),  # a late fund's history is not short
            remarks.get(fund, []),
        )
    ranked_by = notice(Kind.RANKED_BY, f"Ranked by {called(by)} at a threshold of {threshold_words(threshold, basis)}")
    dates = notice(Kind.PERIOD, measured_on(basis, ~np.isnan(rank), periods))
    details = [
        *basis.messages,
        *measure_notices(basis, measures, threshold, called),
        *([] if pairs is None else pairs.messages),
        *threshold_warnings(basis, threshold),
    ]
    order = np.argsort(rank, kind="stable")
    return Ranking(basis, by, periods, rank, values, causes, notes, order, ranked_by, dates, details)


def _pairs_for(basis: Basis, measures: list[Measure]) -> Pairs | None:
    needing = next((measure for measure in measures if measure.needs_index), None)
    if needing is None:
        return None
    if fault := index_fault(basis.funds, basis.benchmark is not None):
        raise KappaError.of([fault.after(f"{needing.name} ")])
    return basis.beside_indexes()
