"""The ranking as a pandas DataFrame."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from ..compare.ranking import rank_funds
from ..core.arguments import Numbers
from ..core.measures.catalogue import chosen_measures
from ..output.ranking_rows import ranking_columns
from ..request.own_columns import beside_the_funds, own_columns
from ..request.settings import Job, frame_settings
from .door import python_request, with_keywords
from .given_panel import panel_of

_SETTINGS = frame_settings(Job.RANK)


@with_keywords(_SETTINGS)
def kappa_table(
    panel: Numbers,
    measures: str | Iterable[str] | None = None,
    tau: float | str = 0,
    benchmark: Numbers = None,
    period: str | int | None = None,
    periods_per_year: float | None = None,
    frequency: str | None = None,
    as_of: object = None,
    **settings: Any,
) -> pd.DataFrame:
    """One row per fund, best first by the first measure named (Sortino if none is), indexed by fund.

    The columns are `periods`, `rank`, the measures and `note`. An undefined value is NaN, and the note says why.
    `tau` may be text such as "5%/year", and `period` is "all", "common", 36, "3y", "ytd" or "2015-01:2019-12".
    Each fund's dates and periods per year come from a pandas index. `frequency` compounds finer returns into weeks,
    months, quarters or years, and returns after `as_of` are ignored. `attrs` has the `period` used and the `notices`.
    Columns are judged as `kappa-xl rank` judges them; `fund_list` and `all_funds` overrule that. `index`, for beta and
    capture, is a column's name or a series, and so is `benchmark`. `show` adds your own columns of the fund list.
    """
    settings |= {"periods_per_year": periods_per_year, "frequency": frequency, "as_of": as_of}
    with python_request(_SETTINGS, tau=tau, benchmark=benchmark, period=period, **settings) as request:
        funds = panel_of(panel, request).funds
        ranking, own = rank_funds(funds, *chosen_measures(measures), request.terms), own_columns(funds, request["show"])
        request.messages[:0] = ranking.messages
    columns = ranking_columns(ranking, request.door) | {"rank": pd.array(ranking.rank, "Int64")}
    index = pd.Index(ranking.basis.funds.names, name="fund", tupleize_cols=False)
    frame = pd.DataFrame(beside_the_funds(columns, own, funds.names), index=index).iloc[ranking.order]
    frame.attrs.update(period=ranking.basis.dates, notices=request.door.sentences(request.messages))
    return frame
