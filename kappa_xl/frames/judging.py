"""Judges the columns of a DataFrame or an array, as those of a file are judged."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..compare.funds import Funds
from ..core.arguments import KappaError, Numbers, is_pandas
from ..grid.cells import Grid, column_letters
from ..grid.columns.figures import Figures
from ..grid.columns.instructions import check_no_units, with_instructions
from ..grid.columns.kinds import worth_a_look
from ..grid.columns.names import with_labels
from ..grid.columns.roles import (
    INDEX_NOTE,
    benchmark_place,
    guesses_about,
    judge_regions,
    spelled_alike,
    with_verdicts,
)
from ..grid.fund_list import FundList, read_fund_list
from ..grid.numbers import MISSING
from ..grid.options import Options
from ..grid.region import Column, Region
from ..grid.units.conversion import doubts_about_units
from ..grid.units.sizes import usual_size
from ..grid.verdict import Role, Verdict
from ..messages import Messages
from ..request.doors import python_door
from ..request.settings import SETTINGS
from .inputs import as_funds, with_index

_MAY_BE_PERCENT = 0.3  # without a value above this, no column is in other units than the rest
_ORDINARY = 0.04  # a usual return that raises no doubt about its units, even for a day
DOOR = python_door(SETTINGS)
NAME_BREAK = "\n"  # between the names in attrs["judged"]. pandas copies attrs at each step, and one string is free


class Judged(NamedTuple):
    funds: Funds  # all the columns; those that are no fund are unranked
    left_out: list[int]
    benchmark: int | None
    messages: Messages

    @property
    def compared(self) -> Funds:
        if self.benchmark is None:
            return self.funds.without(self.left_out)
        shift = {place - (place > self.benchmark) for place in self.left_out}
        return self.funds.against(self.benchmark).without(shift)


def as_fund_list(given: Any, messages: Messages) -> FundList:
    """From a path or a DataFrame."""
    if given is None:
        return ()
    if isinstance(given, (str, PathLike)):
        from ..files.fund_list import read_list_file

        return read_list_file(Path(given), messages)
    if not (is_pandas(given) and given.ndim == 2):
        raise KappaError("fund_list must be a path or a DataFrame, such as read_columns gives")
    table = (given.reset_index() if given.index.name == "name" and "name" not in given else given).astype(object)
    return read_fund_list([list(table.columns), *table.where(table.notna(), None).to_numpy().tolist()])


def judged_funds(
    panel: Numbers, benchmark: Numbers, fund_list: Any = None, all_funds: bool = False, index: Numbers = None
) -> Judged:
    """What `read_returns` found stands, unless the user now says otherwise. A benchmark or index may be a name."""
    benchmark_name, index_name = (_column_named(each, panel) for each in (benchmark, index))
    funds, messages = as_funds(panel, None if benchmark_name else benchmark), Messages()
    entries = as_fund_list(fund_list, messages)
    options = Options(
        benchmark=benchmark_name, index=index_name, fund_list=entries, all_funds=all_funds, expects_whole_list=True
    )
    judged = _judged(panel, funds, options, messages)
    if index is None or index_name:
        return judged
    return judged._replace(funds=with_index(judged.funds, panel, index, INDEX_NOTE))


def _column_named(given: Any, panel: Numbers) -> str | None:
    is_label = isinstance(given, (int, np.integer, tuple)) and given in list(getattr(panel, "columns", ()))
    return _heading(given) if is_label or isinstance(given, str) else None


def _heading(name: Any) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def _judged(panel: Numbers, funds: Funds, options: Options, messages: Messages) -> Judged:
    attrs = panel.attrs if is_pandas(panel) else {}
    if not (
        options.has_instructions or attrs.keys() & {"doubts", "benchmark"} or _needs_a_look(funds, is_pandas(panel))
    ):
        return Judged(funds, [], None, messages)
    already = set(attrs.get("judged", "").split(NAME_BREAK))
    if options.fund_list and already != {""}:
        options = replace(options, expects_whole_list=False)
    (region,) = with_instructions(with_labels([_as_region(funds, has_names=is_pandas(panel))]), options, messages)
    is_new = [not column.heading or column.heading not in already for column in region.series]
    check_no_units([column for column, new in zip(region.series, is_new, strict=True) if new])
    known = [
        column if new and place not in funds.unranked else column._replace(earlier=_as_read(name, attrs, options))
        for place, (column, new, name) in enumerate(zip(region.series, is_new, funds.names, strict=True))
    ]
    series = judge_regions([region._replace(series=known)], options)[0].series
    if any(is_new) and _has_large_values(funds):
        _doubt_units(region._replace(series=series), is_new)
    return _outcome(funds, series, messages)


def _needs_a_look(funds: Funds, has_names: bool) -> bool:
    """A database of ordinary funds does not, which saves a third of the time of its ranking."""
    table = Figures(funds.returns, np.zeros(len(funds.names), bool))
    names = list(map(str, funds.names)) if has_names else [""] * table.count
    return bool(worth_a_look(table, names)) or _has_large_values(funds)


def _has_large_values(funds: Funds) -> bool:
    """A gain beyond 100%, or more large ones than the odd month that any fund may have."""
    highest = np.fmax.reduce(funds.returns, axis=0, initial=0.0)
    sizes = usual_size(funds.returns[:, highest > _MAY_BE_PERCENT])
    return bool((highest > 1).any() or (sizes > _ORDINARY).any())


def _doubt_units(region: Region, is_new: list[bool]) -> None:
    kept = region.kept
    with np.errstate(all="ignore"):
        found = doubts_about_units(region.keeping(kept)) if kept else {}
    for place, doubts in ((kept[among_kept], doubts) for among_kept, doubts in found.items()):
        column = region.series[place]
        if is_new[place] and not column.instruction.units:
            region.series[place] = column._replace(
                verdict=column.verdict._replace(doubts=(*column.verdict.doubts, *doubts))
            )


def _as_region(funds: Funds, has_names: bool) -> Region:
    headings = list(map(_heading, funds.names))
    series = [Column(name * has_names, letter=column_letters(place)) for place, name in enumerate(headings)]
    grid = Grid(funds.returns, funds.returns, np.isnan(funds.returns) * np.uint8(MISSING))
    rows, columns = np.arange(len(funds.returns))[:, None], np.arange(len(series))[None, :]
    return Region(grid, series, funds.days, rows, columns, wide=True)


def _as_read(name: Any, attrs: dict[Any, Any], options: Options) -> Verdict:
    role = Role.FUND
    if name == attrs.get("benchmark", object()):
        role = Role.UNRANKED if options.benchmark else Role.BENCHMARK
    return Verdict(role, doubts=tuple(attrs.get("doubts", {}).get(name, ())))


def _outcome(funds: Funds, series: list[Column], messages: Messages) -> Judged:
    places = {role: [place for place, each in enumerate(series) if each.verdict.role is role] for role in Role}
    if not places[Role.FUND] and series:
        raise KappaError("every fund is excluded, so none is left to rank")
    judged = with_verdicts(funds, series)
    unranked = {place: reason for place, reason in funds.unranked.items() if not series[place].verdict.is_told}
    unranked |= {**judged.unranked, **dict.fromkeys([*places[Role.IGNORE], *places[Role.BENCHMARK]], INDEX_NOTE)}
    judged = judged._replace(unranked=unranked, groups=spelled_alike({**funds.groups, **judged.groups}))
    keeps_index = funds.index_name in (funds.names[place] for place in unranked) and not places[Role.INDEX]
    judged = judged._replace(
        index_name=funds.index_name if keeps_index else judged.index_name,
        own_indexes={**funds.own_indexes, **judged.own_indexes},
    )
    benchmark = benchmark_place(series) if funds.benchmark is None else None
    guesses = guesses_about([each._replace(name=each.label, taken_from="") for each in series if each.verdict.finding])
    return Judged(judged, places[Role.IGNORE], benchmark, [*messages, *guesses])
