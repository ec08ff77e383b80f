"""The managers' part of the view `what_if`: from their typed rows to their results."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ....compare.what_if.candidate import period_word
from ....compare.what_if.field import Field
from ....compare.what_if.managers import (
    MOST_MANAGERS,
    NEGATIVE_RANKS,
    Factsheet,
    Manager,
    managers_from,
    why_not_among_funds,
)
from ....core.arguments import KappaError
from ....grid.as_of import read_as_of
from ....request import values
from ...ranges import Rows
from ..view import Column, fitted
from .cells import shown, standing_cells
from .table import cell_text

RESULTS = ("kappa", "among_managers", "among_funds", "quartile", "note")
_NUMBERS = ("the return", "the volatility", "the skewness", "the excess kurtosis", "the number of returns")
_WIDTH = len(_NUMBERS) + 3  # with the name, the group and the date


def managers_in(rows: Rows, field: Field, per_year: float) -> dict[int, Manager]:
    """By their rows."""
    typed = {place: _factsheet(row) for place, row in enumerate(rows[:MOST_MANAGERS]) if any(map(cell_text, row))}
    return dict(zip(typed, managers_from(list(typed.values()), field, per_year), strict=True))


def _factsheet(row: Sequence[Any]) -> Factsheet:
    cells: list[Any] = [*row, *[None] * _WIDTH][:_WIDTH]
    name, group, *typed, as_of = cells
    try:
        pairs = zip(typed, _NUMBERS, strict=True)
        *four, periods = (values.number(cell, label) if cell_text(cell) else math.nan for cell, label in pairs)
    except KappaError as error:
        return Factsheet(cell_text(name), cell_text(group), unreadable=str(error))
    factsheet = Factsheet(cell_text(name), cell_text(group), four, periods)
    try:
        return factsheet._replace(end=read_as_of(as_of))
    except KappaError as error:  # no figure depends on it
        return factsheet._replace(about_end=str(error))


def results_column(managers: Mapping[int, Manager]) -> Column:
    return Column("Managers", [cell for row in range(MOST_MANAGERS) for cell in _results(managers.get(row))])


def _results(manager: Manager | None) -> list[Any]:
    if manager is None:
        return [""] * len(RESULTS)
    ranks = [standing_cells(manager.among_managers)[0], *standing_cells(manager.among_funds)]
    return [*shown([manager.kappa]), *ranks, fitted("; ".join(manager.notes))]


def about_managers(managers: Mapping[int, Manager], field: Field, per_year: float, is_unsmoothed: bool) -> str:
    reason, tau = why_not_among_funds(field, per_year), field.threshold.at(per_year)
    warnings = {
        f"they get no rank among the funds, since {reason}": reason,
        "the funds are unsmoothed, and the factsheets are not": is_unsmoothed and not reason,
        NEGATIVE_RANKS: any(each.kappa < 0 for each in managers.values()),
    }
    said = "".join(f"Warning: {text}. " for text, holds in warnings.items() if holds and managers)
    said += f"Johnson Kappa {field.n:g} at a threshold of {tau * 100:.4g}% a {period_word(per_year)}"
    if reason or field.ranking is None:
        return f"{said}, of their own returns."
    if field.benchmark:
        said += f", less {field.mean_rate * 100:.3g}%, the mean of {field.benchmark}"
    return f"{said}. The factsheets should cover the funds' dates, {field.ranking.basis.dates}."
