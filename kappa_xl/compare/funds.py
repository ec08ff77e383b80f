"""Named funds by periods: what the reader gives and the ranking takes."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices, Mask
from ..messages import Kind, Message, notice
from .calendars.calendar import Openings
from .calendars.frequency import Days
from .upkeep import Upkeep, Weight


def name_key(name: str) -> str:
    """Names that differ only in case or spacing are one name."""
    return " ".join(name.casefold().split())


class Funds(NamedTuple):
    names: list[Any]
    days: "Days | None"  # oldest first
    returns: Floats  # periods by funds, NaN where a fund has no return
    origin: str = ""  # for messages: the file or the cells that they came from
    benchmark: "Floats | None" = None  # a column like theirs
    benchmark_name: str = ""
    unranked: Mapping[int, Message] = {}  # the columns that are listed but are no fund, and why
    doubts: Mapping[int, tuple[str, ...]] = {}  # for the funds' own notes
    groups: Mapping[int, str] = {}  # their peer groups
    index_name: Any = None  # the name of the market index: a column's, or the benchmark's
    own_indexes: Mapping[int, Any] = {}  # likewise, for the funds that have another
    openings: Mapping[Any, Openings] = {}  # by name, where the returns were taken from prices
    prices: tuple["Funds", ...] = ()  # tables of those prices, where the returns are to be compounded
    benchmark_is_rate: bool = False
    upkeep: Upkeep = Upkeep()

    @property
    def used_rows(self) -> Indices:
        """The periods in which any fund has a return."""
        return np.flatnonzero(~np.isnan(self.returns).all(axis=1))

    @property
    def ranked(self) -> Indices:
        """The columns that are funds."""
        return np.delete(np.arange(len(self.names)), list(self.unranked))

    @property
    def held(self) -> dict[Any, Weight]:
        """By name, the columns that the fund list gives a weight, whether or not that can be used."""
        weights = {name_key(each.name): each for each in self.upkeep.weights}
        keys = {name: name_key(str(name)) for name in self.names} if weights else {}
        return {name: weights[key] for name, key in keys.items() if key in weights}

    def during(self, periods: "slice | Mask | Indices") -> "Funds":
        days, benchmark = (None if each is None else each[periods] for each in (self.days, self.benchmark))
        return self._replace(days=days, returns=self.returns[periods], benchmark=benchmark)  # type: ignore[arg-type]

    def without(self, left_out: Collection[int]) -> "Funds":
        if not left_out:
            return self
        kept = np.delete(np.arange(len(self.names)), list(left_out)).tolist()

        def renumbered(by_place: Mapping[int, Any]) -> dict[int, Any]:
            return {new: by_place[old] for new, old in enumerate(kept) if old in by_place}

        return self._replace(
            names=[self.names[place] for place in kept],
            returns=np.delete(self.returns, list(left_out), axis=1),
            unranked=renumbered(self.unranked),
            doubts=renumbered(self.doubts),
            groups=renumbered(self.groups),
            own_indexes=renumbered(self.own_indexes),
        )

    def only(self, kept: Indices) -> "Funds":
        return self.without(self.others_than(kept))

    def ranking_only(self, ranked: Indices) -> "Funds":
        """With all the other columns merely listed."""
        return self._replace(unranked=dict.fromkeys(self.others_than(ranked), notice(Kind.LEFT_OUT, "not ranked")))

    def others_than(self, places: Indices) -> list[int]:
        return np.delete(np.arange(len(self.names)), places).tolist()

    def against(self, place: int) -> "Funds":
        """The other funds, with this one as their benchmark."""
        return self.without([place])._replace(benchmark=self.returns[:, place], benchmark_name=self.names[place])

    def with_benchmark_last(self) -> "Funds":
        """The benchmark as one more column, since it has a calendar like any fund."""
        if self.benchmark is None:
            return self
        returns = np.column_stack([self.returns, self.benchmark])
        return self._replace(names=[*self.names, self.benchmark_name], returns=returns, benchmark=None)

    def place_of_equal(self, series: Floats) -> int | None:
        """The first column that has just these returns, in the periods in which any has one."""
        rows = self.used_rows
        returns, series = self.returns[rows], series[rows, None]
        are_equal = (returns == series) | (np.isnan(returns) & np.isnan(series))
        return next(iter(np.flatnonzero(are_equal.all(axis=0)).tolist()), None)

    @property
    def index_names(self) -> list[Any]:
        """The name of each column's index. An index that is no fund is its own."""
        followed = set(self.own_indexes.values())
        of_indexes = {place: self.names[place] for place in self.unranked if self.names[place] in followed}
        named = {**of_indexes, **self.own_indexes}
        return [named.get(place, self.index_name) for place in range(len(self.names))]

    @property
    def index_places(self) -> dict[Any, int]:
        """The columns that are some fund's index, by name."""
        wanted = {self.index_name, *self.own_indexes.values()} - {None}
        return {name: place for place, name in enumerate(self.names) if name in wanted} if wanted else {}

    def when(self, period: int) -> str:
        return f"period {period + 1}" if self.days is None else str(self.days[period])

    def dates(self, first: int, last: int) -> str:
        return f"periods {first + 1} to {last + 1}" if self.days is None else f"{self.days[first]} to {self.days[last]}"
