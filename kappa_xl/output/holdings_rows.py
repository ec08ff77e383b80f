"""The holdings as rows of plain values, for the command and Python."""

import math
from typing import Any

from ..compare.holdings.figures import FIELDS, Figures
from ..compare.holdings.holdings import Holdings
from ..messages import Door


def holdings_rows(holdings: Holdings, figures: Figures, door: Door) -> list[dict[str, Any]]:
    """With None for what is undefined."""
    columns = {name: values.tolist() for name, values in figures.fields.items()}
    return [
        {
            "fund": holdings.names[place],
            **{name: _plain(columns[name][place], name) for name in FIELDS},
            "note": door.note(holdings.note(place, figures)),
        }
        for place in figures.order
    ]


def rows_with_a_swap(holdings: Holdings, door: Door) -> list[dict[str, Any]]:
    """Without one, just the rows. With one, those before it and then those after, with two more fields."""
    before, swap = holdings_rows(holdings, holdings.now, door), holdings.swap
    if swap is None:
        return before
    portfolio, *funds = holdings_rows(holdings, swap.after, door)
    return [
        *(row | {"swap": "before", "swap_wins": None} for row in before),
        portfolio | {"swap": "after", "swap_wins": _plain(swap.wins)},
        *(row | {"swap": "after", "swap_wins": None} for row in funds),
    ]


def _plain(value: float, field: str = "") -> float | None:
    return None if not math.isfinite(value) else int(value) if field == "periods" else value
