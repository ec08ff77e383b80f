"""All that the What-if sheet shows but the scenario, so that a scenario's inputs may refer to any of it."""

import math
from typing import Any, NamedTuple

import numpy as np

from ....compare.notes import threshold_words
from ....compare.terms import apply_terms
from ....compare.what_if.absentees import about_the_group
from ....compare.what_if.base import Base, Choice, base_for
from ....compare.what_if.candidate import KAPPAS, period_word
from ....compare.what_if.field import Field, field_of
from ....compare.what_if.managers import Manager
from ....compare.what_if.rivals import NO_RIVALS, Rivals
from ....core.arguments import KappaError, order
from ....core.limits import MAX_JOHNSON_ORDER
from ....core.measures.drawdown import checked_periods_per_year
from ....core.measures.moments import Moments
from ....core.what_if.factsheet import MONTHS_A_YEAR
from ....messages import Door, Messages
from ..call import ReportCall
from ..view import View, figures, summary_of
from . import factsheets, table
from .cells import figures_of, for_the_status, shown


class WhatIf(NamedTuple):
    field: Field
    factsheet_year: float
    managers: dict[int, Manager]  # by row
    base: Base | None
    errors: Messages  # why there is no base


def view(call: ReportCall) -> View:
    field, without_funds = _field(call)
    _, year, managers, base, errors = what_if_for(call, field)
    is_unsmoothed = call.terms().unsmooth
    rivals = field.members(base.candidate.group) if base and not base.candidate.why_unranked else NO_RIVALS
    facts = {"n": field.n, "about_managers": factsheets.about_managers(managers, field, year, is_unsmoothed)}
    facts |= _words(field.per_year, field.benchmark)
    warnings = call.overflow(len(rivals.names))
    if base:
        if warnings:  # a rank among some of them would be a wrong one
            base = base._replace(candidate=base.candidate._replace(why_unranked="its peers do not all fit here"))
        facts |= _figures(base, field, rivals.besides(base.candidate.name)) | _texts(base, field, call.door)

    said = call.door.sentences([*without_funds, *errors, *warnings])
    if ranking := field.ranking:
        threshold = f"The threshold is {threshold_words(field.threshold, ranking.basis)}."
        terms = [threshold, *["The returns are unsmoothed."] * is_unsmoothed, call.door.sentence(ranking.measured_on)]
        said += [*call.warning_line(ranking.details), " ".join(terms)]
    columns = [*table.as_columns(rivals, field.orders, field.n, facts), factsheets.results_column(managers)]
    return View(columns, for_the_status(said))


def _field(call: ReportCall) -> tuple[Field, Messages]:
    """Typed moments and factsheets need no funds, so a paste that is refused only takes their ranks away."""
    terms, n = call.terms(), float(order(call.number("n", 2), MAX_JOHNSON_ORDER))
    try:
        return field_of(apply_terms(call.funds(), terms), terms.threshold, n), []
    except KappaError as error:
        no_funds = error.as_warning("no fund can be used here, since Ranking has an error: ")
        return Field(terms.threshold, n, terms.periods_per_year or math.nan), [no_funds]


def what_if_for(call: ReportCall, field: Field) -> WhatIf:
    year = checked_periods_per_year(call.number("factsheet_year", MONTHS_A_YEAR))
    managers = factsheets.managers_in(call.factsheets, field, year)
    try:
        typed = Moments(*call.slots("moments", len(Moments._fields)))
        choice = Choice(call.word("fund"), call.word("peer_group"), typed, call.number("history", math.nan))
        return WhatIf(field, year, managers, base_for(choice, field, list(managers.values())), [])
    except KappaError as error:
        return WhatIf(field, year, managers, None, error.messages)


def _words(per_year: float, benchmark: str) -> dict[str, Any]:
    """For the labels."""
    return {"period": period_word(per_year), "less": benchmark and f", less {benchmark}"}


def _figures(base: Base, field: Field, rivals: Rivals) -> dict[str, Any]:
    found = figures_of(base.candidate, field.n, rivals) | table.to_read_back(base.candidate)
    found |= {f"own_{name}": kappa for name, kappa in zip(KAPPAS, shown(base.own_kappas), strict=False)}
    (found["own_chance"],) = figures([base.own_chance], "")
    for end, extreme in {"lowest": np.fmin, "highest": np.fmax}.items():
        cells = figures(extreme.reduce(rivals.moments, initial=np.nan), "")
        found |= {f"{end}_{moment}": cell for moment, cell in zip(Moments._fields, cells, strict=True)}
    return found


def _texts(base: Base, field: Field, door: Door) -> dict[str, Any]:
    own, notices = base.candidate, door.sentences(base.notices)
    found = _words(own.per_year, own.less) | {"title": own.name or "Typed moments"}
    if own.why_unranked:
        return found | {"about_base": summary_of([f"It has no rank: {own.why_unranked}.", *notices], "see Ranking")}
    group = f'the group "{own.group}"' if own.group else "all funds"
    return found | {
        "about_base": summary_of(
            [f"It is ranked among {group}, and the peers stay as they are.", *notices], "see Ranking"
        ),
        "about_group": summary_of(door.sentences(about_the_group(field, own.group)), "see Ranking"),
        "about_rivals": f"The funds that it is ranked among: {group}",
    }
