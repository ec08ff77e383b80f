"""The worksheet functions that take a panel of funds."""

import math
from typing import Any

from ..compare.calendars.frequency import frequency_named
from ..compare.calendars.resampling import at_frequency
from ..compare.rank_ranges import excess_of, ranges_on
from ..compare.ranking import Ranking, rank_funds
from ..compare.terms import Terms, apply_terms
from ..compare.threshold import Threshold
from ..compare.weights import weights_of
from ..core.arguments import Floats
from ..core.measures.catalogue import chosen_measures
from ..grid.as_of import read_as_of
from ..grid.cells import Grid
from ..grid.region import listed
from ..messages import NO_SETTINGS, Level
from .errors import NA, NUM, VALUE, CellError, Refusal, refuse, undefined_error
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
    frequency: object,
    as_of: object,
) -> list[list[Any]]:
    chosen, by = chosen_measures(measures)
    funds, faults, *_ = read_panel(panel, benchmark)
    check_spill((len(funds.names) + 1) * (len(chosen) + 4))
    if frequency is not None:
        funds = at_frequency(funds, frequency_named(frequency), [])
    ranking = rank_funds(funds, chosen, by, Terms(tau, period, periods_per_year, as_of=read_as_of(as_of)))
    # A cell has nowhere else to say these.
    warnings = [f"Warning: {NO_SETTINGS.words(each)}" for each in ranking.messages if each.level is Level.WARNING]
    for_all = [*warnings, ranking.basis.dates if ranking.basis.chosen else ""]
    rows: list[list[Any]] = [["fund", "periods", "rank", *ranking.values, "note"]]
    for fund in ranking.order.tolist():
        name, rank = funds.names[fund], float(ranking.rank[fund])
        if fault := faults.get(fund):
            rows.append([name, "", "", *[fault] * len(chosen), f"unranked: {fault.reason}"])
        else:
            note = "; ".join(filter(None, [NO_SETTINGS.note(ranking.notes[fund]), *for_all]))
            rows.append(
                [name, float(ranking.periods[fund]), "" if math.isnan(rank) else rank, *_values(ranking, fund), note]
            )
    return rows


def _values(ranking: Ranking, fund: int) -> list[float | CellError]:
    if reason := ranking.basis.outside.get(fund):
        return [CellError(NA, reason.text)] * len(ranking.values)
    causes = ranking.causes.get(fund, {})
    return [
        undefined_error(causes[name]) if name in causes else float(each[fund]) for name, each in ranking.values.items()
    ]


def rank_ranges(
    panel: Grid, n: float, tau: Threshold, level: float, seed: float, benchmark: "Floats | None", period: object
) -> list[list[Any]]:
    """One row for each column of the range except the dates, so that the rows line up with the funds."""
    funds, faults, slots, _ = read_panel(panel, benchmark)
    basis = apply_terms(funds, Terms(tau, period))
    faults = {fund: CellError(NUM, NO_SETTINGS.words(*reason)) for fund, reason in basis.left_out.items()} | faults
    rows = [
        [faults.get(fund) or no_interval(excess_of(basis, fund))] * 4 if math.isnan(row[0]) else row
        for fund, row in enumerate(ranges_on(basis, n, level, seed).T.tolist())
    ]
    return [[""] * 4 if fund is None else rows[fund] for fund in slots]


def weights(panel: Grid, n: float, tau: Threshold, lower: Any, upper: Any) -> list[list[Any]]:
    """A fault in one fund spoils all the weights."""
    funds, faults, _, passed_over = read_panel(panel, None)
    for fault in faults.values():
        raise Refusal(fault)
    if passed_over:
        raise refuse(VALUE, f"{listed(passed_over, 8)}: no fund, so it can have no weight; leave it out of the range")
    return [list(row) for row in zip(funds.names, weights_of(funds, n, tau, lower, upper).tolist(), strict=True)]
