"""One fund's returns as the ranking sees them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...compare.basis import Basis
from ...compare.ranking import ranks_on
from ...compare.terms import apply_terms
from ...core.arguments import Floats
from ...core.measures.catalogue import DEFAULT_SORT, measure_named
from ...messages import Door, Level, Messages, refusal
from .call import LARGER_WORKBOOK, ReportCall
from .view import Column, View, serial_dates

TITLES = ("Date", "Return", "Less benchmark")


class History(NamedTuple):
    place: int
    name: str
    summary: str  # or an error, and then there are no figures
    figures: Floats  # a row for each of `TITLES`


def best_first(basis: Basis) -> list[int]:
    """By Sortino at a threshold of 0. Not at Ranking's, so that a change of that need not wait for this."""
    return np.argsort(ranks_on(basis._replace(tau=0.0), measure_named(DEFAULT_SORT)), kind="stable").tolist()


def chosen_history(call: ReportCall, basis: Basis, otherwise: Sequence[int], room: int) -> History:
    """Of the fund that the setting `fund` names, or else of the first of `otherwise` that has one."""
    warnings: Messages = []
    history = history_of(basis, chosen_fund(call, basis, otherwise, warnings), room, call.door)
    summary = " ".join([*call.door.sentences(warnings), history.summary])
    return history._replace(summary=summary) if history.figures.size else history


def chosen_fund(call: ReportCall, basis: Basis, otherwise: Sequence[int], warnings: Messages) -> int:
    named, left_out = call.place_of("fund", basis.funds, warnings), basis.left_out
    usable = (fund for fund in otherwise if fund not in left_out and not np.isnan(basis.funds.returns[:, fund]).all())
    return next(usable, 0) if named is None else named


def history_of(basis: Basis, place: int, room: int, door: Door) -> History:
    funds, nothing = basis.funds, np.empty((len(TITLES), 0))
    name, rows = funds.names[place], np.flatnonzero(~np.isnan(funds.returns[:, place]))
    if place in basis.outside or not rows.size:
        reason = basis.outside.get(place, refusal("there are no returns"))._replace(level=Level.ERROR)
        return History(place, name, door.sentence(reason.after(f'"{name}" has no figures: ')), nothing)
    if len(rows) > room:
        too_long = refusal(f"the fund's {len(rows):,} periods do not fit here", LARGER_WORKBOOK)
        return History(place, name, door.sentence(too_long), nothing)
    own = funds.returns[rows, place]
    active = own if basis.benchmark is None else own - basis.benchmark.returns[rows, place]
    summary = f"{name}: {len(rows):,} periods from {funds.when(rows[0])} to {funds.when(rows[-1])}."
    has_holes = any(place in group.holes(funds.returns) for group in basis.groups if place in group.places)
    gaps = ["The history has holes, which the charts pass over."] if has_holes else []
    return History(place, name, " ".join([summary, *gaps]), np.array([serial_dates(funds)[rows], own, active]))


def view(call: ReportCall) -> View:
    """The columns of `TITLES`, and the name. Without a `fund` it is the worst, as a rival to the best."""
    basis = apply_terms(call.funds(), call.terms())
    history = chosen_history(call, basis, best_first(basis)[::-1], call.room)
    return View([*map(Column, TITLES, history.figures.tolist()), Column("Fund", [history.name])], [history.summary])


def folded(history: History, height: int, folds: int) -> list[Column]:
    """Each figure in `folds` columns, so that a long history fits beside a short ranking."""
    return [
        Column(title, figures[fold * height : (fold + 1) * height])
        for title, figures in zip(TITLES, history.figures.tolist(), strict=True)
        for fold in range(folds)
    ]


def unfolded(block: Floats) -> Floats:
    """The figures of the columns that `folded` gave."""
    figures = block.T.reshape(len(TITLES), -1)
    return figures[:, ~np.isnan(figures).any(axis=0)]
