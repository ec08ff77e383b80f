"""The table of the view `what_if`: a row for each rival, and then a column each for the base and the managers."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ....compare.shown import OFF_THE_SCALE
from ....compare.what_if.candidate import KAPPAS, Candidate
from ....compare.what_if.own_returns import OwnReturns
from ....compare.what_if.rivals import SCORES, Rivals
from ....core.measures.moments import Moments
from ....request import values
from ...ranges import Rows
from ..view import Column, figures, fitted
from .cells import FIGURES, shown

_OF_A_RIVAL = ("Fund", "Periods", "Mean", "SD", "Skewness", "Kurtosis")
BASE, MANAGERS = len(_OF_A_RIVAL) + SCORES, len(_OF_A_RIVAL) + SCORES + 1  # columns
_OWN_RETURNS = tuple(f"returns_{field}" for field in OwnReturns._fields)
# The rows of the base's column.
FACTS = (
    *("n", "period", "less", "title", "about_base", "about_group", "about_rivals", "about_managers"),
    *FIGURES,
    *(f"own_{figure}" for figure in (*KAPPAS, "chance")),
    *(f"{end}_{moment}" for end in ("lowest", "highest") for moment in Moments._fields),
    *("name", "tau", "per_year", "why_unranked", "may_lead", *_OWN_RETURNS),
)
_BASE_TITLE = "Base"
_SCORE_OF = {words: score for score, words in OFF_THE_SCALE.items()}


def as_columns(rivals: Rivals, orders: list[float], n: float, facts: dict[str, Any]) -> list[Column]:
    own: list[Sequence[Any]] = [list(map(fitted, rivals.names)), *map(figures, (rivals.periods, *rivals.moments.T))]
    titles = [
        *(f"Johnson Kappa {order:g}" for order in orders),
        *[""] * (len(KAPPAS) - len(orders)),
        f"Plain Kappa {n:g}",
    ]
    scores = (
        Column(title, shown(column) if title else []) for title, column in zip(titles, rivals.scores.T, strict=True)
    )
    cells = [fitted(fact) if isinstance(fact, str) else fact for fact in (facts.get(name, "") for name in FACTS)]
    return [*map(Column, _OF_A_RIVAL, own), *scores, Column(_BASE_TITLE, cells)]


def to_read_back(base: Candidate) -> dict[str, Any]:
    """The facts that a scenario needs besides the figures."""
    numbers = {"tau": base.tau, "per_year": base.per_year, "may_lead": base.may_lead}
    numbers |= dict(zip(_OWN_RETURNS, base.own_returns or (), strict=False))
    texts = {"name": base.name, "why_unranked": base.why_unranked}
    return texts | dict(zip(numbers, figures(numbers.values(), ""), strict=True))


def read_back(rows: Rows) -> tuple[Candidate, float, Rivals] | None:
    """The base, the order n and the rivals. None if the table has no base."""
    if len(rows) <= len(FACTS) or len(rows[0]) <= BASE or rows[0][BASE] != _BASE_TITLE:
        return None
    facts = {name: row[BASE] for name, row in zip(FACTS, rows[1:], strict=False)}
    numbers = {name: _number(cell) for name, cell in facts.items()}
    if math.isnan(numbers["mu"]):
        return None
    own_returns = OwnReturns(*(numbers[name] for name in _OWN_RETURNS))
    base = Candidate(
        name=cell_text(facts["name"]),
        moments=Moments(*(numbers[name] for name in Moments._fields)),
        tau=numbers["tau"],
        per_year=numbers["per_year"],
        periods=numbers["periods"],
        why_unranked=cell_text(facts["why_unranked"]),
        may_lead=bool(numbers["may_lead"]),
        own_returns=None if math.isnan(own_returns.worst) else own_returns,
    )
    listed = [row for row in rows[1:] if cell_text(row[0])]
    table = np.array([list(map(_number, row[1:BASE])) for row in listed]).reshape(len(listed), BASE - 1)
    rivals = Rivals([cell_text(row[0]) for row in listed], table[:, 0], table[:, 1:-SCORES], table[:, -SCORES:])
    return base, numbers["n"], rivals.besides(base.name)


def cell_text(cell: Any) -> str:
    return "" if cell is None else values.text(cell, "")


def _number(cell: Any) -> float:
    return float(cell) if isinstance(cell, (int, float)) else _SCORE_OF.get(cell, math.nan)
