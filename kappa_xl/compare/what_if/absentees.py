"""The funds of a group that a rank leaves out, or counts although their returns have stopped."""

import numpy as np

from ...messages import Kind, Messages, notice
from ..calendars.schedule import last_places
from ..review.attention import matter_of
from .field import Field

_DAYS_BEHIND, _NAMED = 20, 3


def about_the_group(field: Field, group: str) -> Messages:
    if field.ranking is None:
        return []
    basis, is_member = field.ranking.basis, field.is_in(group)
    has_place = ~np.isnan(field.funds.scores[:, field.column])
    absent = {
        fund: matter_of(basis.outside[fund]) if fund in basis.outside else "see Ranking"
        for fund in np.flatnonzero(is_member & ~has_place).tolist()
        if fund not in basis.funds.unranked
    }
    stopped = {}
    if (days := basis.funds.days) is not None and has_place.any():
        ends = days[last_places(basis.funds.returns)]
        is_behind = (ends[has_place].max() - ends).astype(int) > _DAYS_BEHIND
        stopped = {fund: f"to {ends[fund]}" for fund in np.flatnonzero(is_member & has_place & is_behind).tolist()}
    lists = {"Not ranked": absent, "Ranked on returns that end early": stopped}
    return [notice(Kind.GROUPS, f"{title}: {_named(funds, field)}") for title, funds in lists.items() if funds]


def _named(remarks: dict[int, str], field: Field) -> str:
    first = [f"{field.funds.names[fund]} ({remark})" for fund, remark in list(remarks.items())[:_NAMED]]
    return ", ".join(first) + f" and {len(remarks) - _NAMED:,} more" * (len(remarks) > _NAMED)
