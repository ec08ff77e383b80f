"""A ranking as columns, and as the rows that the command prints."""

import math
from collections.abc import Mapping
from typing import Any

from ..compare.rank_ranges import RankRanges
from ..compare.ranking import Ranking
from ..compare.shown import words_for
from ..core.measures.catalogue import measure_named
from ..messages import Door
from ..request.own_columns import Texts, beside_the_funds

_RANKS = ("rank", "best_rank", "worst_rank")  # whole numbers, or NaN
NUMBER_FORMAT = "0.0000"  # of a figure in a table of text


def ranking_columns(ranking: Ranking, door: Door, ranges: RankRanges | None = None) -> dict[str, Any]:
    """Each in the order of the funds, and not yet in that of the ranks."""
    columns: dict[str, Any] = {"periods": ranking.periods.astype(int), "rank": ranking.rank, **ranking.values}
    if groups := ranking.basis.funds.groups:
        columns = {"group": [groups.get(fund, "") for fund in range(len(ranking.rank))], **columns}
    if ranges is not None:
        columns |= {"best_rank": ranges.best, "worst_rank": ranges.worst, "chance_first": ranges.chance_first}
    return columns | {"note": list(map(door.note, (ranges or ranking).notes))}


def ranking_rows(
    ranking: Ranking, door: Door, ranges: RankRanges | None = None, own: Mapping[str, Texts] = {}
) -> list[dict[str, Any]]:
    """Best first, as plain values, with None for what is undefined."""
    names = ranking.basis.funds.names
    columns = beside_the_funds({"fund": names, **ranking_columns(ranking, door, ranges)}, own, names)
    rows = list(zip(*(_plain(column, name in _RANKS) for name, column in columns.items()), strict=True))
    return [dict(zip(columns, rows[fund], strict=True)) for fund in ranking.order.tolist()]


def rows_for_people(
    ranking: Ranking, door: Door, ranges: RankRanges | None = None, own: Mapping[str, Texts] = {}
) -> list[dict[str, Any]]:
    """The same, with words such as "no loss" where a bare number or a blank would mislead."""
    rows = ranking_rows(ranking, door, ranges, own)
    row_of = dict(zip(ranking.order.tolist(), rows, strict=True))
    for name in ranking.values:
        for fund, words in words_for(ranking, measure_named(name), NUMBER_FORMAT).items():
            row_of[fund][name] = words
    return rows


def _plain(column: Any, is_whole: bool) -> list[Any]:
    if isinstance(column, (list, tuple)):
        return list(column)
    return [None if math.isnan(value) else int(value) if is_whole else value for value in column.tolist()]
