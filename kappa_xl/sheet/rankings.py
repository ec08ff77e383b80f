"""The worksheet functions that take a panel of funds."""

import math
from typing import Any

from ..compare.rank_ranges import ranges_on
from ..compare.ranking import Ranking, rank_funds
from ..compare.terms import Terms, apply_terms
from ..compare.threshold import Threshold
from ..compare.weights import weights_of
from ..core.arguments import Floats
from ..core.measures.catalogue import chosen_measures
from ..core.panel import as_panel
from ..grid.cells import Grid
from .errors import NA, NUM, CellError, Refusal, undefined_error
from .panels import read_panel
from .reasons import no_interval
from .spill import check_spill


def table(
    panel: Grid,
    measures: list[str] | None,
    tau: Threshold,
    benchmark: "Floats | None",
    period: object,
    periods_per_year: Any,
) -> list[list[Any]]:
    chosen, by = chosen_measures(measures)
    funds, faults, _ = read_panel(panel, benchmark)
    check_spill((len(funds.names) + 1) * (len(chosen) + 4))
    ranking = rank_funds(funds, chosen, by, Terms(tau, period, periods_per_year))
    window = ranking.basis.window
    # A cell has nowhere else to say these.
    for_all = [ranking.warning, window.dates if window.chosen else ""]
    rows: list[list[Any]] = [["fund", "periods", "rank", *ranking.values, "note"]]
    for fund in ranking.order.tolist():
        name, rank = funds.names[fund], float(ranking.rank[fund])
        if fault := faults.get(fund):
            rows.append([name, "", "", *[fault] * len(chosen), f"unranked: {fault.reason}"])
        else:
            note = "; ".join(filter(None, [ranking.notes[fund], *for_all]))
            rows.append(
                [name, float(ranking.periods[fund]), "" if math.isnan(rank) else rank, *_values(ranking, fund), note]
            )
    return rows


def _values(ranking: Ranking, fund: int) -> list[float | CellError]:
    if reason := ranking.basis.window.outside.get(fund):
        return [CellError(NA, reason)] * len(ranking.values)
    causes = ranking.causes.get(fund, {})
    return [
        undefined_error(causes[name]) if name in causes else float(each[fund]) for name, each in ranking.values.items()
    ]


def rank_ranges(
    panel: Grid, n: float, tau: float, level: float, seed: float, benchmark: "Floats | None", period: object
) -> list[list[Any]]:
    """One row for each column of the range except the dates, so that the rows line up with the funds."""
    funds, faults, slots = read_panel(panel, benchmark)
    basis = apply_terms(funds, Terms(Threshold(tau), period))
    faults = {fund: CellError(NUM, reason) for fund, reason in basis.left_out.items()} | faults
    ranges, window = ranges_on(basis, n, level, seed).T, basis.window.funds
    rows = [
        [faults.get(fund) or no_interval(excess)] * 4 if math.isnan(ranges[fund, 0]) else ranges[fund].tolist()
        for fund, excess in enumerate(as_panel(window.returns, window.benchmark).histories(tau))
    ]
    return [[""] * 4 if fund is None else rows[fund] for fund in slots]


def weights(panel: Grid, n: float, tau: float, lower: Any, upper: Any) -> list[list[Any]]:
    """A fault in one fund spoils all the weights."""
    funds, faults, _ = read_panel(panel, None)
    for fault in faults.values():
        raise Refusal(fault)
    return [list(row) for row in zip(funds.names, weights_of(funds, n, tau, lower, upper).tolist(), strict=True)]
