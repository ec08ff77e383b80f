"""Columns under a fund's other names become one history, under its name in the fund list."""

from collections.abc import Mapping

import numpy as np

from ...compare.funds import name_key
from ...core.arguments import KappaError
from ...messages import Message, Remedy, refusal
from ..region import Region
from .overlay import Cells, differing, overlaid


def under_listed_names(region: Region, names_by_alias: Mapping[str, str]) -> Region:
    if not names_by_alias or not any(name_key(name) in names_by_alias for name in region.names):
        return region
    given = region.names
    names = [names_by_alias.get(name_key(name), name) for name in given]
    region = region._replace(series=[each._replace(name=name) for each, name in zip(region.series, names, strict=True)])
    firsts: dict[str, int] = {}
    spellings: dict[str, set[str]] = {}
    merges = {}
    for place, key in enumerate(map(name_key, names)):
        # The same heading twice is no renaming, and is refused later as any repeated name is.
        if key in firsts and name_key(given[place]) not in spellings[key]:
            merges[place] = firsts[key]
        firsts.setdefault(key, place)
        spellings.setdefault(key, set()).add(name_key(given[place]))
    if not merges:
        return region
    cells = Cells.of(region)
    for place, first in merges.items():
        own, other = cells.of_fund(first), cells.of_fund(place)
        if (clash := differing(own, other)).any():
            raise KappaError.of([with_different_values(given[first], given[place], region.when(int(clash.argmax())))])
        cells.rows[:, [first]], cells.columns[:, [first]] = overlaid(own, other)[1:]
    kept = np.delete(np.arange(len(names)), list(merges)).tolist()
    return region._replace(rows=cells.rows, columns=cells.columns).keeping(kept)


def with_different_values(name: object, other: object, when: str) -> Message:
    both = f'"{name}" and "{other}" are one fund in the fund list, but have different values for {when}'
    return refusal(both, Remedy("clear one of the values"), Remedy("remove the alias"))
