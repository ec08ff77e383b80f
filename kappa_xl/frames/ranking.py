"""The ranking as a pandas DataFrame."""

import warnings
from collections.abc import Iterable

import pandas as pd

from ..compare.funds import as_funds
from ..compare.rank_ranges import RankRanges
from ..compare.ranking import Ranking, rank_funds
from ..compare.terms import Terms
from ..compare.threshold import Threshold
from ..core.arguments import Numbers, one_number
from ..core.measures.catalogue import chosen_measures
from ..grid.thresholds import read_threshold


def kappa_table(
    panel: Numbers,
    measures: str | Iterable[str] | None = None,
    tau: float | str = 0,
    benchmark: Numbers = None,
    period: str | int | None = None,
    periods_per_year: float | None = None,
) -> pd.DataFrame:
    """One row per fund, best first by the first measure named (Sortino if none is), indexed by fund.

    The columns are `periods`, `rank`, the measures and `note`. An undefined value is NaN, and the note says why.
    `tau` may be text such as "5%/year", and `period` is "all", "common", 36, "3y" or "2015-01:2019-12". Dates and
    periods per year come from a pandas index. `attrs` has the `period` used and the `notices`.
    """
    threshold = read_threshold(tau) if isinstance(tau, str) else Threshold(one_number(tau, "tau"))
    ranking = rank_funds(
        as_funds(panel, benchmark), *chosen_measures(measures), Terms(threshold, period, periods_per_year)
    )
    if ranking.warning:
        warnings.warn(ranking.warning, stacklevel=2)
    frame = ranking_frame(ranking)
    frame.attrs.update(period=ranking.basis.window.dates, notices=ranking.notices)
    return frame


def ranking_frame(ranking: Ranking, ranges: RankRanges | None = None) -> pd.DataFrame:
    columns = {"periods": ranking.periods.astype(int), "rank": pd.array(ranking.rank, "Int64"), **ranking.values}
    if ranges is not None:
        columns["best_rank"], columns["worst_rank"] = pd.array(ranges.best, "Int64"), pd.array(ranges.worst, "Int64")
        columns["chance_first"] = ranges.chance_first
    columns["note"] = (ranges or ranking).notes
    index = pd.Index(ranking.basis.window.funds.names, name="fund", tupleize_cols=False)
    return pd.DataFrame(columns, index=index).iloc[ranking.order]
