"""The one ranking. The command line, the worksheet functions, the workbook and the Python API only show it."""

from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.measures.catalogue import Measure, able_to_rank, each_once
from ..core.measures.scores import score, with_infinities
from ..core.measures.undefined import Undefined
from ..messages import NO_NOTE, Kind, Level, Message, Messages, Note, notice
from .basis import Basis
from .doubts import doubts_on, doubts_on_the_benchmark
from .funds import Funds
from .indexes import Pairs, index_fault
from .notes import (
    SHORT_HISTORY,
    fund_note,
    measure_notices,
    measured_on,
    remarks_on,
    terms_in_words,
    threshold_warnings,
    under_a_year,
)
from .places import about_negative_ratios, about_those_without_a_value, negative_ratio_notice, no_loss_notice, places_by
from .terms import Terms, apply_terms
from .threshold import Threshold, no_year


class Ranking(NamedTuple):
    """Everything is in the order of the input; `order` lists the funds best first, then the unranked."""

    basis: Basis
    by: Measure
    periods: Floats
    rank: Floats
    values: dict[str, Floats]  # NaN where undefined, and for a fund that does not span the period
    scores: dict[str, Floats]  # the same, with inf for a fund that is better than any value and -inf for a worse one
    causes: dict[int, dict[str, Undefined]]  # by fund and measure
    notes: list[Note]
    order: Indices
    ranked_by: Message  # the measure, the threshold and the benchmark
    measured_on: Message  # the dates
    details: Messages  # the rest of what is said about the whole table

    @property
    def messages(self) -> Messages:
        return [self.ranked_by, self.measured_on, *self.details]


def ranks_on(basis: Basis, by: Measure) -> Floats:
    """The ranks alone, as `rank_funds` gives them."""
    return places_by(by, scores_on(basis, by), basis)


def scores_on(basis: Basis, measure: Measure) -> Floats:
    return _scores(measure, basis, _pairs_for(basis, [measure]))[0]


def _scores(measure: Measure, basis: Basis, pairs: Pairs | None) -> tuple[Floats, dict[int, Undefined]]:
    """As `Ranking.scores`, and why a fund that covers the period has no value."""
    values, causes = score(measure, basis.case._replace(beside_index=None if pairs is None else pairs.market))
    if pairs is not None and measure.needs_index:
        causes |= pairs.causes
    values[[*basis.outside, *causes]] = np.nan
    causes = {fund: cause for fund, cause in causes.items() if fund not in basis.outside}
    return with_infinities(measure, basis.case, values, causes), causes


def rank_funds(funds: Funds, measures: list[Measure], by: Measure, terms: Terms) -> Ranking:
    return rank_on(apply_terms(funds, terms), measures, by, terms.threshold)


def rank_with_what_it_can(funds: Funds, shown: list[Measure], by: Measure, terms: Terms, labelled: bool) -> Ranking:
    """Without the measures that need a year or an index that is not there, unless the ranking itself does."""
    basis = apply_terms(funds, terms)
    has_index = not index_fault(basis.funds, basis.benchmark is not None)
    possible = [each for each in shown if (basis.has_year or not each.annual) and (has_index or not each.needs_index)]
    ranking = rank_on(basis, each_once([*possible, by]), by, terms.threshold, labelled)
    if by.annual or basis.chosen:
        return ranking
    # Nobody asked for these columns, so a young fund's annual figure in them is no cause for alarm.
    details = [
        each._replace(level=Level.NOTICE) if each.kind is Kind.UNDER_A_YEAR else each for each in ranking.details
    ]
    return ranking._replace(details=details)


def rank_on(
    basis: Basis,
    measures: list[Measure],
    by: Measure,
    threshold: Threshold,
    labelled: bool = False,
    peer_groups: "Indices | None" = None,
) -> Ranking:
    """If `labelled`, the notices call a measure by its label, as a workbook does.

    The ranks are among all funds. With `peer_groups`, a note compares a fund only with those of the same number.
    """
    called = attrgetter("label" if labelled else "name")
    able_to_rank(by)
    pairs = _pairs_for(basis, measures)
    if not basis.has_year and (annual := [measure.name for measure in measures if measure.annual]):
        raise no_year(annual[0])
    scores: dict[str, Floats] = {}
    causes: dict[int, dict[str, Undefined]] = {}
    for measure in measures:
        scores[measure.name], undefined = _scores(measure, basis, pairs)
        for fund, cause in undefined.items():
            causes.setdefault(fund, {})[measure.name] = cause
    values = {name: np.where(np.isinf(each), np.nan, each) for name, each in scores.items()}
    rank, periods = places_by(by, scores[by.name], basis), basis.periods

    about_places = about_those_without_a_value(by, scores[by.name], causes, basis)
    outranking = about_negative_ratios(by, scores[by.name], rank, basis, peer_groups)
    remarks = remarks_on(basis, has_drawdown=any(measure.follows_path for measure in measures))
    for fund, remark in (*outranking.items(), *(() if pairs is None else pairs.remarks.items())):
        if fund not in basis.outside:
            remarks.setdefault(fund, []).append(remark)
    is_short_for_all = basis.chosen and len(basis.rows) < SHORT_HISTORY  # so nearly every fund has few losses
    counts_losses = Undefined.NO_LOSS in by.undefined_when and not is_short_for_all
    for fund, doubts in doubts_on(basis, counts_losses).items():
        remarks.setdefault(fund, []).extend(doubts)
    notes = _notes(basis, by, about_places, causes, remarks)

    ranked_by = notice(Kind.RANKED_BY, f"Ranked by {called(by)}{terms_in_words(measures, threshold, basis)}")
    dates = notice(Kind.PERIOD, measured_on(basis, ~np.isnan(rank), periods))
    has_figures = ~np.isin(np.arange(len(rank)), list(basis.outside))
    details = [
        *basis.messages,
        *measure_notices(basis, measures, threshold, called),
        *under_a_year(basis, has_figures, measures, called),
        *no_loss_notice(scores[by.name], basis),
        *([negative_ratio_notice(called)] if outranking else []),
        *([] if pairs is None else pairs.messages),
        *threshold_warnings(basis, threshold),
        *doubts_on_the_benchmark(basis),
    ]
    order = np.argsort(rank, kind="stable")
    return Ranking(basis, by, periods, rank, values, scores, causes, notes, order, ranked_by, dates, details)


def _notes(
    basis: Basis,
    by: Measure,
    about_places: dict[int, Note],
    causes: dict[int, dict[str, Undefined]],
    remarks: dict[int, Messages],
) -> list[Note]:
    periods, left_out, doubts = basis.periods, basis.left_out, basis.funds.doubts
    notes = [NO_NOTE] * len(periods)
    for fund in {*left_out, *doubts, *causes, *remarks, *np.flatnonzero(periods < SHORT_HISTORY).tolist()}:
        notes[fund] = fund_note(
            left_out.get(fund, ()),
            about_places.get(fund, NO_NOTE),
            doubts.get(fund, ()),
            causes.get(fund, {}),
            by.name,
            0 if fund in basis.outside else int(periods[fund]),  # a late fund's history is not short
            remarks.get(fund, []),
        )
    return notes


def _pairs_for(basis: Basis, measures: list[Measure]) -> Pairs | None:
    needing = next((measure for measure in measures if measure.needs_index), None)
    if needing is None:
        return None
    if fault := index_fault(basis.funds, basis.benchmark is not None):
        raise KappaError.of([fault.after(f"{needing.name} ")])
    return basis.beside_indexes()
