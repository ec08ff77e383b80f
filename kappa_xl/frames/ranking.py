"""The ranking table as a pandas DataFrame."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..core.arguments import KappaError, Numbers, one_number
from ..core.catalogue import Measure, chosen_measures
from ..core.panel import as_panel
from ..core.rank_interval import kappa_rank_interval
from ..core.resampling import too_little
from ..core.table import rank_funds


def kappa_table(
    panel: Numbers, measures: str | Iterable[str] | None = None, tau: float = 0, benchmark: Numbers = None
) -> pd.DataFrame:
    """One row per fund, best first by the first measure named (Sortino if none is), indexed by fund.

    The columns are `periods`, `rank`, the measures and `note`. An undefined value is NaN, and the note says why.
    """
    return ranking_frame(panel, *chosen_measures(measures), one_number(tau, "tau"), benchmark)


def ranking_frame(
    panel: Numbers, measures: list[Measure], by: Measure, tau: float, benchmark: Numbers, intervals: bool = False
) -> pd.DataFrame:
    funds = as_panel(panel, benchmark)
    reference = None if funds.benchmark is None else funds.benchmark[:, 0]
    reasons = panel.attrs.get("unranked", {}) if isinstance(panel, pd.DataFrame) else {}
    unranked = {place: reasons[name] for place, name in enumerate(funds.labels) if name in reasons} if reasons else {}
    ranking = rank_funds(funds.returns, measures, by, tau, reference, unranked)
    columns = {"periods": ranking.periods.astype(int), "rank": pd.array(ranking.rank, "Int64"), **ranking.values}
    notes = ranking.notes
    if intervals:
        if by.kappa_order is None:
            raise KappaError(f"rank ranges are for Kappa; rank by omega, sortino or kappa_<n>, not {by.name}")
        ranges = kappa_rank_interval(
            np.where(np.isnan(ranking.rank), np.nan, funds.returns), by.kappa_order, tau, benchmark=reference
        )
        # Funds too short for a range still hold a place in the table, so the ranges step over them.
        places = np.append(np.sort(ranking.rank[~np.isnan(ranges.rank)]), np.nan)
        for name, bound in (("best_rank", ranges.best), ("worst_rank", ranges.worst)):
            columns[name] = pd.array(places[np.nan_to_num(bound).astype(int) - 1], "Int64")
        columns["chance_first"] = ranges.chance_first
        faults = map(too_little, funds.histories(tau))
        notes = ["; ".join(filter(None, parts)) for parts in zip(notes, faults, strict=True)]
    names = [f"Fund {place + 1}" for place in range(len(notes))] if funds.labels is None else funds.labels
    index = pd.Index(names, name="fund", tupleize_cols=False)
    return pd.DataFrame({**columns, "note": notes}, index=index).iloc[ranking.order]
