"""The ranking as a pandas DataFrame."""

import warnings
from collections.abc import Iterable
from os import PathLike
from typing import Any

import pandas as pd

from ..compare.calendars.frequency import frequency_named
from ..compare.calendars.resampling import at_frequency
from ..compare.funds import Funds
from ..compare.ranking import Ranking, rank_funds
from ..compare.terms import Terms
from ..core.arguments import Numbers
from ..core.errors import worded_for
from ..core.measures.catalogue import chosen_measures
from ..grid.as_of import read_as_of
from ..messages import Level, Messages
from ..output.ranking_rows import ranking_columns
from .inputs import as_threshold
from .judging import DOOR, judged_funds


@worded_for(DOOR)
def kappa_table(
    panel: Numbers,
    measures: str | Iterable[str] | None = None,
    tau: float | str = 0,
    benchmark: Numbers = None,
    period: str | int | None = None,
    periods_per_year: float | None = None,
    frequency: str | None = None,
    as_of: object = None,
    *,
    index: Numbers = None,
    fund_list: "str | PathLike[str] | pd.DataFrame | None" = None,
    all_funds: bool = False,
) -> pd.DataFrame:
    """One row per fund, best first by the first measure named (Sortino if none is), indexed by fund.

    The columns are `periods`, `rank`, the measures and `note`. An undefined value is NaN, and the note says why.
    `tau` may be text such as "5%/year", and `period` is "all", "common", 36, "3y", "ytd" or "2015-01:2019-12".
    Each fund's dates and periods per year come from a pandas index. `frequency` compounds finer returns into weeks,
    months, quarters or years, and returns after `as_of` are ignored. `attrs` has the `period` used and the `messages`.
    Columns are judged as `kappa-xl rank` judges them; `fund_list` and `all_funds` overrule that. `index`, for beta and
    capture, is a column's name or a series, and so is `benchmark`.
    """
    funds, messages = compared_funds(panel, benchmark, index, frequency, fund_list, all_funds)
    terms = Terms(as_threshold(tau), period, periods_per_year, as_of=read_as_of(as_of))
    ranking = rank_funds(funds, *chosen_measures(measures), terms)
    for message in ranking.messages:
        if message.level is Level.WARNING:
            warnings.warn(DOOR.words(message), stacklevel=2)
    frame = _as_frame(ranking)
    frame.attrs.update(period=ranking.basis.dates, notices=DOOR.sentences([*ranking.messages, *messages]))
    return frame


def compared_funds(
    panel: Numbers, benchmark: Numbers, index: Numbers, frequency: str | None, fund_list: Any, all_funds: bool
) -> tuple[Funds, Messages]:
    """The funds to rank, and the notices about them. Each guess is also a warning to the caller's caller."""
    judged = judged_funds(panel, benchmark, fund_list, all_funds, index)
    for notice in judged.messages:
        warnings.warn(DOOR.words(notice), stacklevel=3)
    funds, messages = judged.compared, list(judged.messages)
    return funds if frequency is None else at_frequency(funds, frequency_named(frequency), messages), messages


def _as_frame(ranking: Ranking) -> pd.DataFrame:
    columns = ranking_columns(ranking, DOOR) | {"rank": pd.array(ranking.rank, "Int64")}
    index = pd.Index(ranking.basis.funds.names, name="fund", tupleize_cols=False)
    return pd.DataFrame(columns, index=index).iloc[ranking.order]
