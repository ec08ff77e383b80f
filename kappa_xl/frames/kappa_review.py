"""The review as a pandas DataFrame."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from ..compare.funds import Funds
from ..compare.period import read_periods
from ..compare.review.records import WHOLE_FIELDS, fields_of
from ..compare.review.review import review_funds
from ..core.arguments import KappaError, Numbers
from ..core.measures.catalogue import DEFAULT_SORT, measure_named
from ..grid.columns.roles import spelled_alike
from ..grid.fund_list import cell_text
from ..grid.region import name_key
from ..messages import Kind, Messages, listed, warning
from ..request.settings import Job, panel_settings
from .door import python_request, with_keywords
from .given_panel import panel_of

_SETTINGS = panel_settings(Job.REVIEW)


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

    The columns are `fund`, `group`, `period`, `value`, `rank`, `of`, `percentile`, `quartile`, `change`, `firm` and
    `note`. `measure` is Sortino and `periods` are 1y, 3y and 5y, unless given. `groups` maps names to groups. The other
    arguments are those of `kappa_table`. `attrs` has the `notices`.
    """
    by, chosen = measure_named(measure or DEFAULT_SORT), read_periods(periods)
    with python_request(_SETTINGS, tau=tau, benchmark=benchmark, as_of=as_of, **settings) as request:
        funds = panel_of(returns, request, needs_groups=groups is None).funds
        if groups is not None:
            funds = _with_groups(funds, groups, request.messages)
        review = review_funds(funds, [by], by, chosen, request.terms)
        request.messages[:0] = review.messages
    kinds = {"value": float, **dict.fromkeys(WHOLE_FIELDS, "Int64"), "firm": "boolean"}
    frame = pd.DataFrame(
        {name: pd.Series(cells, dtype=kinds.get(name)) for name, cells in fields_of(review, request.door).items()}
    )
    frame.attrs["notices"] = request.door.sentences(request.messages)
    return frame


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
