"""A benchmark or an index that is a range of its own: matched by its dates, or else row by row."""

from typing import Any

import numpy as np

from ..compare.calendars.joining import side_by_side
from ..compare.funds import Funds
from ..grid.verdict import Role
from ..messages import Kind, Messages, Remedy, warning
from .errors import VALUE, refuse

_MOST_AHEAD = 3  # periods, by which a benchmark may well have been reported before a fund


def with_references(funds: Funds, references: dict[Role, Any]) -> Funds:
    """Each is one fund with its dates, or a value for each period of the funds. An index becomes their last column."""
    if dated := [role for role, each in references.items() if isinstance(each, Funds)]:
        if funds.days is None:
            raise refuse(VALUE, f"{dated[0]} has dates, so select the returns with their dates too")
        tables = (
            each if isinstance(each, Funds) else Funds([""], funds.days, each[:, None]) for each in references.values()
        )
        joined = side_by_side([funds, *tables])
        own, others = np.hsplit(joined.returns, [len(funds.names)])
        funds, references = funds._replace(days=joined.days, returns=own), dict(zip(references, others.T, strict=True))
    funds = funds._replace(benchmark=references.get(Role.BENCHMARK))
    if Role.INDEX not in references:
        return funds
    name = "Index (index)" if "Index" in funds.names else "Index"
    return funds._replace(names=[*funds.names, name], returns=np.column_stack([funds.returns, references[Role.INDEX]]))


def about_values_left_over(count: int, role: Role) -> Messages:
    """A longer history from another sheet may well start earlier, which puts every period out of step."""
    if count <= _MOST_AHEAD:
        return []
    by_dates = Remedy("unless the returns do stop early, the two are out of step, so select each with its dates")
    return [warning(Kind.BENCHMARK, f"the {role} goes on for {count:,} values after the last return", by_dates)]
