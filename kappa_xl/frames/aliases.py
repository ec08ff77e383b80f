"""Columns of a DataFrame that stand under a fund's other names, as they do after `concat` with a delivery."""

from typing import Any

from ..compare.funds import name_key
from ..core.arguments import KappaError, Numbers, is_pandas
from ..grid.fund_list import FundList, names_by_alias
from ..grid.updates.aliases import with_different_values
from .inputs import heading_of


def under_listed_names(panel: Numbers, entries: FundList | None) -> Numbers:
    """Each fund as one column, where the first of its names stands."""
    names = names_by_alias(entries or ())
    if not (names and is_pandas(panel) and panel.ndim == 2):
        return panel
    renamed = [names.get(name_key(heading_of(label)), label) for label in panel.columns]
    if renamed == list(panel.columns):
        return panel
    firsts: dict[str, int] = {}
    table: Any = panel.set_axis(range(len(renamed)), axis=1).copy()
    for place, label in enumerate(renamed):
        first = firsts.setdefault(name_key(heading_of(label)), place)
        if first == place or panel.columns[first] == panel.columns[place]:
            continue
        own, other = table[first], table.pop(place)
        if (clash := own.notna() & other.notna() & (own != other)).any():
            when = str(clash.idxmax()).removesuffix(" 00:00:00")
            raise KappaError.of([with_different_values(panel.columns[first], panel.columns[place], when)])
        table[first] = own.where(own.notna(), other)
    return table.set_axis([renamed[place] for place in table.columns], axis=1)
