"""The ranking table that the command line, the worksheet function and the Python API all show."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .arguments import Floats, Indices
from .catalogue import Measure
from .moments import period_count
from .partial_moments import lpm
from .ranking import ranks
from .undefined import SMALLEST, Undefined, why_undefined

SHORT_HISTORY = 36


class Ranking(NamedTuple):
    """Everything is in the order of the input; `order` lists the funds best first, then the unranked."""

    periods: Floats
    rank: Floats
    values: dict[str, Floats]  # NaN where undefined
    causes: dict[int, dict[str, Undefined]]  # by fund and measure
    notes: list[str]
    order: Indices


def rank_funds(
    returns: Floats,
    measures: list[Measure],
    by: Measure,
    tau: float,
    benchmark: "Floats | None" = None,
    unranked: Mapping[int, str] = {},
) -> Ranking:
    """`unranked` gives the reason for each column that is measured but takes no place."""
    periods = period_count(returns, benchmark)
    values: dict[str, Floats] = {}
    causes: dict[int, dict[str, Undefined]] = {}
    for measure in measures:
        column = measure.of(returns, tau, benchmark)
        unusable = ~np.isfinite(column)
        if measure.lower_is_better:
            # An LPM that underflows would otherwise pass for no risk at all.
            unusable |= (column < SMALLEST) & (lpm(returns, 0, tau, benchmark) > 0)
        for fund in np.flatnonzero(unusable).tolist():
            causes.setdefault(fund, {})[measure.name] = why_undefined(measure, returns[:, fund], tau, benchmark)
        values[measure.name] = np.where(unusable, np.nan, column)
    scores = values[by.name] * (-1 if by.lower_is_better else 1)
    scores[list(unranked)] = np.nan
    rank = ranks(scores)
    notes = [_note(unranked.get(fund), causes.get(fund, {}), by.name, int(count)) for fund, count in enumerate(periods)]
    return Ranking(periods, rank, values, causes, notes, np.argsort(rank, kind="stable"))


def _note(unranked: str | None, causes: dict[str, Undefined], by: str, periods: int) -> str:
    reasons = [reason for reason in (unranked, causes[by].value if by in causes else None) if reason]
    parts = [f"unranked: {', and '.join(reasons)}"] if reasons else []
    for cause in dict.fromkeys(causes.values()):
        if cause is not causes.get(by):
            parts.append(f"no {' or '.join(name for name in causes if causes[name] is cause)}: {cause.value}")
    if 0 < periods < SHORT_HISTORY:
        parts.append(f"short history: {periods} period{'s' * (periods > 1)}")
    return "; ".join(parts)
