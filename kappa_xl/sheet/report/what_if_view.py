"""What the What-if sheet needs of the paste: the base, its rivals, and the managers from factsheets.

The view `scenario` takes this table in place of the paste, so a change of scenario measures no fund again.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...compare.notes import threshold_words
from ...compare.review.lines import quartile_text
from ...compare.shown import OFF_THE_SCALE
from ...compare.terms import apply_terms
from ...compare.what_if.base import Base, Choice, base_for
from ...compare.what_if.candidate import ORDERS, Candidate, orders_with, period_word
from ...compare.what_if.field import Field, field_of
from ...compare.what_if.managers import MOST_MANAGERS, Factsheet, Manager, managers_from, why_not_among_funds
from ...compare.what_if.rivals import Rivals, Standing
from ...core.arguments import KappaError, order
from ...core.limits import MAX_JOHNSON_ORDER
from ...core.measures.drawdown import checked_periods_per_year
from ...core.measures.moments import Moments
from ...core.what_if.factsheet import MONTHS_A_YEAR
from ...messages import Level, Messages
from ...request import values
from ..ranges import Rows
from .call import ReportCall
from .view import Column, View, figures, fitted, summary_of

ORDER_SLOTS = len(ORDERS) + 1  # the last is for an order n that is none of the usual ones
RIVAL_TITLES = ("Fund", "Periods", "Mean", "SD", "Skewness", "Kurtosis")
FACTS, MANAGERS = len(RIVAL_TITLES) + ORDER_SLOTS, len(RIVAL_TITLES) + ORDER_SLOTS + 1  # columns
MANAGER_CELLS = ("kappa", "among_managers", "among_funds", "quartile", "note")
LEAST_ROWS = MOST_MANAGERS * len(MANAGER_CELLS)
_FACTSHEET_FIGURES = ("the return", "the volatility", "the skewness", "the excess kurtosis", "the history")
_SCORES = {words: score for score, words in OFF_THE_SCALE.items()}


class Facts(NamedTuple):
    """The first cells of their column. The fund's own Kappas follow."""

    n: Any
    period: str  # such as "month"
    less: str = ""  # to follow the name of a return
    about_managers: str = ""
    about_base: str = ""
    about_rivals: str = ""
    title: str = ""
    name: str = ""
    mu: Any = ""
    sd: Any = ""
    skew: Any = ""
    kurt: Any = ""
    periods: Any = ""
    per_year: Any = ""
    tau: Any = ""
    why_unranked: str = ""
    may_lead: Any = ""
    own_chance: Any = ""


class WhatIf(NamedTuple):
    field: Field
    factsheet_year: float
    managers: dict[int, Manager]  # by row
    base: Base | None
    faults: list[str]  # why there are no funds, or no base


def view(call: ReportCall) -> View:
    field, faults = _field(call)
    what_if = what_if_for(call, field)
    return _as_view(what_if._replace(faults=[*what_if.faults, *faults]), call)


def _field(call: ReportCall) -> tuple[Field, list[str]]:
    """Typed moments and factsheets need no funds, so a paste that is refused only takes their ranks away."""
    terms, n = call.terms(), float(order(call.number("n", 2), MAX_JOHNSON_ORDER))
    try:
        return field_of(apply_terms(call.funds(), terms), terms.threshold, n), []
    except KappaError as error:
        no_funds = error.as_warning("no fund can be used here, since Ranking has an error: ")
        return Field(terms.threshold, n, terms.periods_per_year or math.nan), [call.door.sentence(no_funds)]


def what_if_for(call: ReportCall, field: Field) -> WhatIf:
    year = checked_periods_per_year(call.number("factsheet_year", MONTHS_A_YEAR))
    rows = {row: _factsheet(cells) for row, cells in enumerate(call.factsheets[:MOST_MANAGERS]) if _is_filled(cells)}
    managers = dict(zip(rows, managers_from(list(rows.values()), field, year), strict=True))
    try:
        typed = Moments(*call.slots("moments", len(Moments._fields)))
        choice = Choice(call.word("fund"), call.word("peer_group"), typed, call.number("history", math.nan))
        return WhatIf(field, year, managers, base_for(choice, field, list(managers.values())), [])
    except KappaError as error:
        return WhatIf(field, year, managers, None, [call.door.sentence(*error.messages)])


def _is_filled(cells: Any) -> bool:
    return any(_text(cell) for cell in cells)


def _text(cell: Any) -> str:
    return "" if cell is None else values.text(cell, "")


def _factsheet(cells: Any) -> Factsheet:
    padded: list[Any] = [*cells, *[None] * (len(_FACTSHEET_FIGURES) + 1)]
    name, group, *typed = padded
    try:
        pairs = zip(typed, _FACTSHEET_FIGURES, strict=False)
        *four, periods = (values.number(cell, label) if _text(cell) else math.nan for cell, label in pairs)
    except KappaError as error:
        return Factsheet(_text(name), _text(group), unreadable=str(error))
    return Factsheet(_text(name), _text(group), four, periods)


def _as_view(what_if: WhatIf, call: ReportCall) -> View:
    field, base = what_if.field, what_if.base
    rivals = field.members(base.candidate.group) if base else field.funds.only(np.empty(0, np.intp))
    overflow = call.overflow(len(rivals.names))
    if base and overflow:  # a rank among some of them would be a wrong one
        base = base._replace(candidate=base.candidate._replace(why_unranked="its peers do not all fit on this sheet"))
    managers = (_manager_cells(what_if.managers.get(row)) for row in range(MOST_MANAGERS))
    columns = [
        *_rival_columns(rivals, field.orders),
        Column("Base", [*_facts(what_if._replace(base=base), call), *shown(base.own_kappas if base else ())]),
        Column("Managers", [cell for cells in managers for cell in cells]),
    ]
    warnings = [each for each in (*(base.messages if base else ()), *overflow) if each.level is Level.WARNING]
    about_data = call.warning_line(field.ranking.details) if field.ranking else []
    notes = [*what_if.faults, *call.door.sentences(warnings), *about_data, *_terms(field, call)]
    return View(columns, [summary_of(notes, "see Ranking")])


def shown(scores: Any) -> list[float | str]:
    return figures(OFF_THE_SCALE.get(score, score) for score in map(float, scores))


def standing_cells(standing: Standing | None) -> list[str]:
    """The rank and the quartile."""
    return ["", ""] if standing is None else [f"{standing.rank} of {standing.of}", quartile_text(standing.quartile, 1)]


def _rival_columns(rivals: Rivals, orders: list[float]) -> list[Column]:
    own: list[Sequence[Any]] = [list(map(fitted, rivals.names)), *map(figures, (rivals.periods, *rivals.moments.T))]
    scores = [
        Column(f"Johnson Kappa {order:g}", shown(column))
        for order, column in zip(orders, rivals.scores.T, strict=False)
    ]
    return [*map(Column, RIVAL_TITLES, own), *scores, *[Column("", [])] * (ORDER_SLOTS - len(scores))]


def _manager_cells(manager: Manager | None) -> list[Any]:
    if manager is None:
        return [""] * len(MANAGER_CELLS)
    ranks = [standing_cells(manager.among_managers)[0], *standing_cells(manager.among_funds)]
    return [*shown([manager.kappa]), *ranks, fitted("; ".join(manager.notes))]


def _facts(what_if: WhatIf, call: ReportCall) -> Facts:
    field, base = what_if.field, what_if.base
    per_year, less = (base.candidate.per_year, base.candidate.less) if base else (field.per_year, field.benchmark)
    facts = Facts(field.n, period_word(per_year), fitted(less and f", less {less}"), _about_managers(what_if, call))
    if base is None:
        return facts
    own = base.candidate
    group = f'the group "{own.group}"' if own.group else "all funds"
    numbers: list[Any] = figures([*own.moments, own.periods, own.per_year, own.tau, own.may_lead, base.own_chance], "")
    names = (*Moments._fields, "periods", "per_year", "tau", "may_lead", "own_chance")
    return facts._replace(
        about_base=summary_of([_about_ranks(own, group), *call.door.sentences(_notices(base.messages))], "see Ranking"),
        about_rivals=fitted(f"The peers, each by its own Johnson curve: {group}"),
        title=fitted(own.name or "Typed moments"),
        name=fitted(own.name),
        why_unranked=fitted(own.why_unranked),
        **dict(zip(names, numbers, strict=True)),
    )


def _notices(messages: Messages) -> Messages:
    return [each for each in messages if each.level < Level.WARNING]


def _about_ranks(own: Candidate, group: str) -> str:
    if own.why_unranked:
        return f"It has no rank: {own.why_unranked}."
    return f"It is ranked in {group} by Johnson Kappa, and the peers stay as they are."


def _terms(field: Field, call: ReportCall) -> list[str]:
    if field.ranking is None:
        return []
    threshold = f"The threshold is {threshold_words(field.threshold, field.ranking.basis)}."
    return [
        threshold,
        *["The returns are unsmoothed."] * call.terms().unsmooth,
        call.door.sentence(field.ranking.measured_on),
    ]


def _about_managers(what_if: WhatIf, call: ReportCall) -> str:
    field, year = what_if.field, what_if.factsheet_year
    word, reason = period_word(year), why_not_among_funds(field, year)
    terms = f"Johnson Kappa {field.n:g} at a threshold of {field.tau_at(year) * 100:.4g}% a {word}"
    if reason:
        start = "Warning: " * bool(what_if.managers)
        return fitted(f"{start}{terms}, of their own returns. They get no rank among the funds, since {reason}.")
    if field.benchmark:
        terms += f", less {field.mean_rate * 100:.3g}%, which is the mean of {field.benchmark} in Ranking's period"
    smoothed = "Warning: the funds are unsmoothed, and the factsheets are not. " * call.terms().unsmooth
    return fitted(f"{smoothed}{terms}. Each is ranked among the funds alone. That is fair only on the same dates.")


def read_table(rows: Rows) -> tuple[Candidate, float, Rivals] | None:
    """The base, the order n and the rivals in the cells of this view. None if they have no base."""
    if len(rows) <= len(Facts._fields) or len(rows[0]) <= FACTS or rows[0][FACTS] != "Base":
        return None
    facts = Facts(*(row[FACTS] for row in rows[1 : 1 + len(Facts._fields)]))
    mu, sd, skew, kurt, periods, per_year, tau = map(_number, facts[Facts._fields.index("mu") :][:7])
    if math.isnan(mu):
        return None
    base = Candidate(_text(facts.name), Moments(mu, sd, skew, kurt), tau, per_year, periods)
    base = base._replace(why_unranked=_text(facts.why_unranked), may_lead=bool(facts.may_lead))
    listed, width = [row for row in rows[1:] if _text(row[0])], len(RIVAL_TITLES) + len(orders_with(facts.n))
    table = np.array([list(map(_number, row[1:width])) for row in listed]).reshape(len(listed), width - 1)
    periods_of, moments, scores = np.split(table, [1, len(RIVAL_TITLES) - 1], axis=1)
    return (
        base,
        facts.n,
        Rivals([_text(row[0]) for row in listed], periods_of[:, 0], moments, scores).besides(base.name),
    )


def _number(cell: Any) -> float:
    return float(cell) if isinstance(cell, (int, float)) else _SCORES.get(cell, math.nan)
