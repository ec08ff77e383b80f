"""Finds a return that stands far out from a fund's others, as one does that was typed in percent."""

from typing import Any

import numpy as np

from ...compare.funds import Funds
from ...core.arguments import Floats, Indices, Mask
from ...messages import Kind, Message, Messages, listed, warning
from .returns import SURELY_DECIMAL, SURELY_PERCENT
from .sizes import size_of_most, usual_size

LARGE, _TIMES_THE_USUAL = 0.3, 20  # a return that is both stands out
FAR_LARGER = "is far larger than that fund's other returns"
RUIN = "is a loss of more than 100%"


def _with_large_values(returns: Floats, large: float) -> Indices:
    highest, lowest = (extreme.reduce(returns, axis=0, initial=0.0) for extreme in (np.fmax, np.fmin))
    return np.flatnonzero((highest > large) | (lowest < -large))


def strays_in(returns: Floats, whole: float = 1.0) -> Mask:
    """`whole` is what stands for 100%."""
    large, strays = LARGE * whole, np.zeros(returns.shape, bool)
    funds = _with_large_values(returns, large)
    strays[:, funds] = np.abs(returns[:, funds]) > np.maximum(large, _TIMES_THE_USUAL * usual_size(returns[:, funds]))
    return strays


def odd_value(quote: str, fault: str, names: list[Any]) -> Message:
    """`quote` is of the first such value, and `names` are of all the columns that have one."""
    others = f" (the columns are {listed(map(str, names), 8)})" if len(names) > 1 else ""
    return warning(Kind.ODD_VALUE, f"{quote} {fault}{others}", funds=names)


def odd_values_of(funds: Funds) -> Messages:
    """For returns that are taken as they are, also in percent. What is in doubt already is not said again."""
    table = funds._replace(benchmark_name=funds.benchmark_name or "the benchmark").with_benchmark_last()
    size = size_of_most(funds.returns)
    whole = 100.0 if size > SURELY_PERCENT else 1.0
    places = _with_large_values(table.returns, LARGE * whole).tolist()  # few, even in a database
    table = Funds([table.names[place] for place in places], table.days, table.returns[:, places])
    doubted = np.array([place in funds.doubts for place in places], bool)
    strays, ruin = strays_in(table.returns, whole), table.returns < -whole
    ruin[:, slice(None) if SURELY_DECIMAL < size <= SURELY_PERCENT else doubted] = False  # the units are unclear
    strays[:, doubted] &= table.returns[:, doubted] <= whole
    found = ((ruin, RUIN), (strays & ~ruin, FAR_LARGER))
    return [_about(cells, fault, table) for cells, fault in found if cells.any()]


def _about(cells: Mask, fault: str, table: Funds) -> Message:
    period, fund = divmod(int(cells.argmax()), cells.shape[1])
    more = f", like {count - 1:,} more," if (count := int(cells.sum())) > 1 else ""
    quote = f'"{table.returns[period, fund]:g}" ({table.names[fund]}, {table.when(period)}){more}'
    return odd_value(quote, fault, [table.names[place] for place in np.flatnonzero(cells.any(axis=0))])
