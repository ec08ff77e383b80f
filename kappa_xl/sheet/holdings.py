"""`KAPPA_HOLDINGS`."""

import math
from typing import Any

from ..compare.holdings.figures import FIELDS, PORTFOLIO
from ..compare.holdings.holdings import Holdings, build_holdings
from ..compare.holdings.positions import Names
from ..compare.upkeep import Weight
from ..core.arguments import KappaError
from ..core.measures.undefined import Undefined
from ..grid.cells import Grid
from ..grid.fund_list import cell_text
from ..grid.list_titles import WEIGHT, is_title_of_names
from ..grid.numbers import TEXT, is_wording, read_number
from ..grid.weights import read_weights
from ..messages import Door, Kind, Level
from ..request.request import Request
from .errors import DIV0, NA, VALUE, BadInput, CellError, Refusal, refuse, undefined_error
from .notes import TableNotes
from .panels import read_panel
from .ranges import Rows
from .spill import check_spill

# The fields that each kind of row has. Where one of those has no value, its cell is an error with the reason.
_OF_ALL = {"periods", "kappa", "mean", "return_annual", "max_drawdown"}
_OF_THE_PORTFOLIO = _OF_ALL | {"weight"}
_OF_HELD = _OF_THE_PORTFOLIO | {"return_share", "risk_share", "edge", "hurdle", "kappa_without"}
_OF_OTHERS = _OF_ALL | {"edge", "hurdle", "kappa_with"}


def holdings(request: Request, panel: Grid, weights: Rows, n: float) -> list[list[Any]]:
    """A fault in a held fund spoils the whole table, and one in another fund only its own row."""
    given, door = read_panel(panel, request), request.door
    funds = given.panel.funds
    check_spill((len(funds.names) + 2) * (len(FIELDS) + 2))
    names = Names(funds)
    held = _weights_in(weights, names)
    for place in (place for each in held for place in names.places_of(each.name) if place in given.faults):
        raise Refusal(CellError(given.faults[place].code, f'"{funds.names[place]}": {given.faults[place].reason}'))
    try:
        result = build_holdings(funds, held, request.terms, n)
    except KappaError as error:
        raise BadInput.of(error.messages) if error.kind is Kind.WEIGHTS else error from None
    # A range of weights that is a row short shows only in their sum, so that stands beside the largest holding.
    largest = result.names[result.now.held[0]]
    for each in result.messages:
        is_the_sum = each.kind is Kind.WEIGHTS and each.level is Level.NOTICE
        request.messages.append(each._replace(level=Level.GUESS, funds=(largest,)) if is_the_sum else each)
    notes, rows = TableNotes(door, request.messages, result.names), [["fund", *FIELDS, "note"]]
    for place in result.now.order:
        own, fault = result.note(place, result.now), given.faults.get(place)
        note = notes.beside(result.names[place], door.note(own), own.kinds)
        cells = _cells(result, place, fault, door)
        rows.append([result.names[place], *cells, f"no figures: {fault.reason}" if fault else note])
    return rows


def _weights_in(rows: Rows, names: Names) -> tuple[Weight, ...]:
    if len(rows[0]) != 2:
        raise refuse(VALUE, "weights must be two columns: the funds' names, and what is held of each")
    typed = [(cell_text(name), cell_text(weight)) for name, weight in rows]
    return read_weights(typed[_are_titles(*typed[0], names) :])


def _are_titles(name: str, weight: str, names: Names) -> bool:
    """One of the two must say so, or a missing fund whose weight is "tbc" would be passed over."""
    is_no_entry = is_wording(weight) and read_number(weight)[1] == TEXT and not names.places_of(name)
    return is_no_entry and (not name or is_title_of_names(name) or WEIGHT in weight.lower())


def _cells(holdings: Holdings, place: int, fault: CellError | None, door: Door) -> list[Any]:
    figures = holdings.now
    if why := holdings.dates.without_figures.get(place):
        fault = fault or CellError(NA, door.words(why))
    wanted = _OF_THE_PORTFOLIO if place == PORTFOLIO else _OF_HELD if figures.weights[place] else _OF_OTHERS
    if not holdings.dates.basis.has_year:  # nobody asked for it, so it is no error
        wanted = wanted - {"return_annual"}
    values = {field: float(figures.fields[field][place]) for field in FIELDS}
    return [
        "" if field not in wanted else value if math.isfinite(value) else fault or _why_none(field, holdings, place)
        for field, value in values.items()
    ]


def _why_none(field: str, holdings: Holdings, place: int) -> CellError:
    if field in ("return_annual", "max_drawdown"):
        has_drawdown = not math.isnan(holdings.now.fields["max_drawdown"][place])
        return undefined_error(Undefined.NO_YEAR if has_drawdown else Undefined.NOT_DECIMALS)
    if field == "return_share":
        return CellError(DIV0, "the portfolio's mean equals the threshold")
    if field == "kappa_without" and len(holdings.now.held) == 1:
        return CellError(NA, "no other fund is held")
    whose = "" if field == "kappa" else "in that portfolio, " if field.startswith("kappa") else "in the portfolio, "
    return CellError(DIV0, whose + Undefined.NO_LOSS.value)
