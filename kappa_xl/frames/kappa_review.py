"""The review as a pandas DataFrame."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..compare.funds import Funds, name_key
from ..compare.period import read_periods
from ..compare.review.attention import fund_of, in_brief, matter_of, needing_attention
from ..compare.review.records import WHOLE_FIELDS, fields_of
from ..compare.review.review import review_funds
from ..core.arguments import KappaError, Numbers
from ..core.measures.catalogue import DEFAULT_SORT, measure_named
from ..grid.columns.roles import spelled_alike
from ..grid.fund_list import cell_text
from ..grid.published import read_published
from ..messages import Kind, Messages, listed, warning
from ..request.own_columns import beside_the_funds, own_columns
from ..request.settings import Job, frame_settings
from .door import python_request, with_keywords
from .given_panel import panel_of

_SETTINGS = frame_settings(Job.REVIEW)


@with_keywords(_SETTINGS)
def kappa_review(
    returns: Numbers,
    measure: str | None = None,
    periods: "str | int | Iterable[str | int] | None" = None,
    tau: float | str = 0,
    benchmark: Numbers = None,
    groups: Any = None,
    as_of: object = None,
    **settings: Any,
) -> pd.DataFrame:
    """A row for each fund and period, with its rank among its peers, as `kappa-xl review` gives them.

    The columns are `fund`, `group`, `period`, `value`, `rank`, `of`, `percentile`, `quartile`, `change`, `firm`,
    `note`, `quartile_before`, `why`, `measure` and `as_of`. The measure is Sortino and the periods are 1y, 3y and 5y,
    unless given. `groups` maps names to groups. `since` is the published review: an earlier result, or the path of a
    pack, a workbook, CSV or JSON. The other arguments are those of `kappa_table`. `attrs` has the `notices`, and under
    `attention` a fund, a matter and a text for each thing that needs a look this month.
    """
    by, chosen = measure_named(measure or DEFAULT_SORT), read_periods(periods)
    with python_request(_SETTINGS, tau=tau, benchmark=benchmark, as_of=as_of, **settings) as request:
        funds = panel_of(returns, request, needs_groups=groups is None).funds
        if groups is not None:
            funds = _with_groups(funds, groups, request.messages)
        own, published = own_columns(funds, request["show"]), read_published(_cells_of(request["since"]), funds)
        review = review_funds(funds, [by], by, chosen, request.terms, published=published)
        attention = needing_attention(review)
        request.messages[:0] = [*review.messages, *in_brief(attention)]
    kinds = {"value": float, **dict.fromkeys([*WHOLE_FIELDS, "quartile_before"], "Int64"), "firm": "boolean"}
    fields = fields_of(review, request.door)
    fields = beside_the_funds(fields, own, fields["fund"])
    frame = pd.DataFrame({name: pd.Series(cells, dtype=kinds.get(name)) for name, cells in fields.items()})
    frame.attrs["notices"] = request.door.sentences(request.messages)
    frame.attrs["attention"] = [(fund_of(each), matter_of(each), request.door.words(each)) for each in attention]
    return frame


def _cells_of(published: Any) -> list[list[Any]]:
    if published is None:
        return []
    if isinstance(published, (str, PathLike)):
        from ..files.published import published_cells  # only here, since it loads the readers of files

        return published_cells(Path(published))
    if not isinstance(published, pd.DataFrame) or published.empty:
        raise KappaError("since must be an earlier result of kappa_review, or the path of a published review")
    table = published.astype(object)
    return [list(table.columns), *table.where(table.notna(), None).to_numpy().tolist()]


def _with_groups(funds: Funds, groups: Any, messages: Messages) -> Funds:
    if not hasattr(groups, "items") or getattr(groups, "ndim", 1) != 1:
        raise KappaError("groups must map each fund's name to its group, as a dict or a Series does")
    given = {_key(name): "" if pd.isna(group) else cell_text(group) for name, group in groups.items()}
    known = set(map(_key, [*funds.names, funds.benchmark_name]))
    if unknown := [str(name) for name, _ in groups.items() if _key(name) not in known]:
        if len(unknown) == len(given):
            raise KappaError(f"no name in groups is a fund's: {listed(unknown, 8)}")
        messages.append(warning(Kind.GROUPS, f"{listed(unknown, 8)}: in groups, but not among the funds"))
    own = {place: given[key] for place, key in enumerate(map(_key, funds.names)) if key in given}
    return funds._replace(groups=spelled_alike({**funds.groups, **own}))


def _key(name: Any) -> str:
    """Names match as they do in a fund list."""
    return name_key(cell_text(name))
