"""The holdings on a terminal."""

from typing import Any

from ..compare.holdings.figures import FIELDS, PORTFOLIO, Figures
from ..compare.holdings.holdings import Holdings
from ..compare.shown import formatted
from ..messages import Door
from ..output.tables import printable
from .terminal import as_text

_OF_THE_PORTFOLIO = ("periods", "kappa", "mean", "return_annual", "max_drawdown")
_OF_HELD = ("weight", "return_share", "risk_share", "kappa", "mean", "hurdle", "edge", "kappa_without")
_OF_OTHERS = ("kappa", "mean", "hurdle", "edge", "kappa_with")
_MOST_OTHERS = 20


def holdings_as_text(holdings: Holdings, door: Door) -> str:
    swap = holdings.swap
    cases = {" before the swap": holdings.now, " after the swap": swap.after} if swap else {"": holdings.now}
    portfolios = [_row(f"Portfolio{when}", figures, PORTFOLIO, _OF_THE_PORTFOLIO) for when, figures in cases.items()]
    parts = [_lines(door.sentences(holdings.heading)), as_text(portfolios)]
    for when, figures in cases.items():
        parts += _tables(holdings, figures, when, door)
    return "\n".join([*parts, *([_lines(door.sentences([swap.verdict]))] if swap else [])])


def _tables(holdings: Holdings, figures: Figures, when: str, door: Door) -> list[str]:
    def table(places: list[int], fields: tuple[str, ...]) -> str:
        notes = (door.note(holdings.note(place, figures)) for place in places)
        rows = (_row(holdings.names[place], figures, place, fields) for place in places)
        return as_text([row | {"note": note} for row, note in zip(rows, notes, strict=True)])

    tables = [f"Held{when}:\n{table(figures.held, _OF_HELD)}"]
    if others := holdings.candidates(figures):
        more = f"… and {len(others) - _MOST_OTHERS:,} more, which --format csv lists\n" * (len(others) > _MOST_OTHERS)
        tables.append(f"Candidates{when}, the most edge first:\n{table(others[:_MOST_OTHERS], _OF_OTHERS)}{more}")
    worst = [
        {
            "period": each.when,
            "return": f"{each.active_return:.2%}",
            "caused by": ", ".join(f"{name} {part:.2%}" for name, part in each.causes),
        }
        for each in figures.worst
    ]
    heading = _lines([f"Worst periods{when}{holdings.net_of}:"])
    return [*tables, heading + as_text(worst, ("period", "caused by"))]


def _row(name: Any, figures: Figures, place: int, fields: tuple[str, ...]) -> dict[str, Any]:
    values = {field: figures.shown(field, place) for field in fields}
    cells = {
        field: each or "-" if isinstance(each, str) else formatted(each, FIELDS[field])
        for field, each in values.items()
    }
    return {"fund": name, **cells}


def _lines(texts: list[str]) -> str:
    return "".join(f"{printable(text)}\n" for text in texts)
