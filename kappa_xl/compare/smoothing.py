"""Unsmooths each fund on its own dates."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats
from ..core.measures.unsmoothing import unsmoothed
from ..messages import Kind, Message, Messages, notice, warning
from .calendars.schedule import schedule_of
from .calendars.sharing import against, apart
from .funds import Funds


class Unsmoothed(NamedTuple):
    funds: Funds
    faults: dict[int, Message]
    twins: list[int]  # the funds that were equal to the benchmark
    messages: Messages


def unsmoothed_returns(funds: Funds) -> tuple[Floats, dict[int, str]]:
    """In the shape of the returns, with the fault of each fund that cannot be unsmoothed."""
    returns, faults = np.full(funds.returns.shape, np.nan), dict[int, str]()
    for group in schedule_of(funds).groups:
        own, own_faults = unsmoothed(group.history(funds.returns))
        group.fill(returns, own[group.calendar.steps])
        faults |= {int(group.places[fund]): fault for fund, fault in own_faults.items()}
    return returns, dict(sorted(faults.items()))


def unsmoothed_for_ranking(funds: Funds) -> Unsmoothed:
    """The benchmark and the indexes too. A rate is no smoothed price, and stays as it is."""
    table, last = funds.with_benchmark_last(), len(funds.names)
    returns, faults = unsmoothed_returns(table)
    messages = [notice(Kind.SMOOTHING, "The funds' returns were unsmoothed, which leaves out the first of each")]
    indexes = set(funds.index_places.values()) - faults.keys()
    rates = [place for place in funds.unranked if place not in indexes]
    messages += [notice(Kind.SMOOTHING, "So were those of each index")] if indexes else []
    returns[1:, rates] = table.returns[1:, rates]
    result = funds._replace(returns=returns[:, :last], openings={})
    own_faults = {
        fund: notice(Kind.SMOOTHING, fault, short="not unsmoothed")
        for fund, fault in faults.items()
        if fund < last and fund not in rates
    }
    if funds.benchmark is None or funds.benchmark_is_rate:
        return Unsmoothed(result, own_faults, [], messages)
    if last in faults:
        messages.append(warning(Kind.SMOOTHING, f"the benchmark was not unsmoothed, as {faults[last]}"))
        return Unsmoothed(result, own_faults, [], messages)
    messages.append(notice(Kind.SMOOTHING, "So were the benchmark's"))
    return Unsmoothed(result._replace(benchmark=returns[:, last]), own_faults, _twins(table), messages)


def _twins(table: Funds) -> list[int]:
    """A shorter history, or other holidays, would give such a fund another correlation than its benchmark."""
    shared, beside = against(*apart(schedule_of(table)))
    return np.flatnonzero(((shared.returns == beside) | np.isnan(shared.returns)).all(axis=0)).tolist()
