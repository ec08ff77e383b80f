"""Puts each fund beside its market index. That is done apart, so an index changes no other figure."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices
from ..core.measures.market import Market
from ..core.measures.undefined import Undefined
from ..core.panel import count_true
from ..messages import Kind, Message, Messages, Remedy, notice, warning
from .calendars.schedule import Group, Schedule, by_number, places_of
from .calendars.sharing import Series, against, is_too_coarse, on_dates_of, with_same_dates
from .coverage import not_covered
from .frequencies import described
from .funds import Funds
from .window import Window


class Pairs(NamedTuple):
    market: Market
    causes: dict[int, Undefined]  # for the funds that cannot be held against an index
    remarks: dict[int, Message]
    messages: Messages


def index_fault(funds: Funds, has_benchmark: bool) -> Message | None:
    """What to say after the name of a measure that needs an index, unless there is one."""
    known = {*funds.index_places, *([funds.benchmark_name] if has_benchmark else [])}
    for fund, name in funds.own_indexes.items():
        if name not in known:
            unread = f'needs the index of "{funds.names[fund]}", but "{name}" is not among the columns that were read'
            return warning(Kind.INDEX, unread)
    if has_benchmark or funds.own_indexes or funds.index_name in known:
        return None
    remedies = Remedy("name it {at}", "index"), Remedy("give a benchmark", "benchmark")
    return warning(Kind.INDEX, "needs one index to compare with", *remedies)


class Aligned(NamedTuple):
    schedule: Schedule
    faults: dict[int, Message]
    remarks: dict[int, Message]


def with_indexes_aligned(own: Schedule, leading: list[Group], funds: Funds, is_window: bool) -> Aligned:
    """An index's figures are there to be read beside the funds', so they must be of the same periods."""
    places = [place for place in funds.index_places.values() if place in funds.unranked]
    if not (places and leading) or set(places) & set(places_of(leading).tolist()):
        return Aligned(own, {}, {})
    aligned, usual, rows = Aligned(on_dates_of(own, leading, places), {}, {}), leading[0].calendar, own.rows_of(leading)
    for group in aligned.schedule.among(places):
        indexes, calendar = group.places.tolist(), group.calendar
        if is_too_coarse(calendar, usual):
            fault = f"its figures would not be of {described(usual.kind)} returns, as the funds' are"
            aligned.faults.update(dict.fromkeys(indexes, notice(Kind.FREQUENCY, fault, short=described(calendar.kind))))
        elif not is_window and (group.rows[0] > rows[0] or group.rows[-1] < rows[-1]):
            remark = f"it covers only {calendar.when(0)} to {calendar.when(-1)}"
            aligned.remarks.update(dict.fromkeys(indexes, notice(Kind.PERIOD, remark, short="part of the period")))
    return aligned


class Pairing(NamedTuple):
    """The stages of a comparison that this starts from."""

    funds: Funds
    own: Schedule  # each column on its own dates
    shared: Schedule  # on those that it is measured on
    benchmark: "Floats | None"  # beside the shared returns
    window: Window
    rows: range  # of the period
    kept: Indices  # those of them that are measured
    per_year: Floats
    years_of: Callable[..., Floats]  # the same for another schedule
    on_same_ends: Callable[[Market], Market] | None  # for returns that were compounded to a longer frequency

    def pairs(self) -> Pairs:
        shape = len(self.kept), len(self.funds.names)
        less = None if self.benchmark is None else np.zeros(shape)
        pairs = Pairs(Market(np.full(shape, np.nan), np.full(shape, np.nan), less, self.per_year.copy()), {}, {}, [])
        columns = self.funds.index_places
        column_of = np.array([columns.get(name, -1) for name in self.funds.index_names])
        self._without_a_column(pairs, np.flatnonzero(column_of < 0))
        if columns:
            self._beside_columns(pairs, column_of)
        market = pairs.market if self.on_same_ends is None else self.on_same_ends(pairs.market)
        return pairs._replace(market=market, messages=[*self._which(columns), *pairs.messages])

    @property
    def _benchmark_stands_in(self) -> bool:
        """A fund's beta to a rate would be noise, and its alpha anything."""
        return self.benchmark is not None and not self.funds.benchmark_is_rate

    def _without_a_column(self, pairs: Pairs, places: Indices) -> None:
        if self.benchmark is not None and self._benchmark_stands_in:
            cells = np.ix_(self.kept, places)
            pairs.market.returns[:, places] = self.shared.returns[cells]
            pairs.market.index_returns[:, places] = self.benchmark[cells]
        else:
            cause = Undefined.NO_INDEX if self.benchmark is None else Undefined.ONLY_A_RATE
            pairs.causes.update(dict.fromkeys(places.tolist(), cause))

    def _beside_columns(self, pairs: Pairs, column_of: Indices) -> None:
        """Indexes that have the same dates are taken at once, since a database may have one for each fund."""
        alike = with_same_dates(self.own, np.unique(column_of[column_of >= 0]).tolist())
        number_of = np.full(len(column_of) + 1, -1)  # the last is for no column
        for number, indexes in enumerate(alike):
            number_of[indexes.places] = number
        followers = dict(by_number(np.arange(len(column_of)), number_of[column_of]))
        has_an_empty_index = (column_of >= 0) & (number_of[column_of] < 0)
        pairs.causes.update(dict.fromkeys(np.flatnonzero(has_an_empty_index).tolist(), Undefined.NOTHING_SHARED))
        paired: list[Group] = []
        for (number, places), table in zip(followers.items(), self.shared.split(list(followers.values())), strict=True):
            index = Series(alike[number].calendar, self.own.returns[np.ix_(alike[number].rows, column_of[places])])
            groups = self._beside(pairs, places, table, index)
            paired += [group._replace(places=places[group.places]) for group in groups]
        per_year = self.years_of(self.shared._replace(groups=paired), messages=[])
        np.asarray(pairs.market.periods_per_year)[column_of >= 0] = per_year[column_of >= 0]

    def _beside(self, pairs: Pairs, places: Indices, followers: Schedule, index: Series) -> list[Group]:
        """Fills in these funds, which are all of `followers`. Gives the calendars that they share with the index."""
        paired, beside = against(followers, index)
        market, kept = pairs.market, self.kept
        market.returns[:, places], market.index_returns[:, places] = paired.returns[kept], beside[kept]
        if self.benchmark is not None and market.benchmark is not None:
            benchmarks = followers._replace(returns=self.benchmark[:, places])
            market.benchmark[:, places] = against(benchmarks, index)[0].returns[kept]

        shared, own = (count_true(~np.isnan(each.returns[kept])).astype(int) for each in (paired, followers))
        causes = dict.fromkeys(places[(shared == 0) & (own > 0)].tolist(), Undefined.NOTHING_SHARED)
        lacking = not_covered(self.window, index, followers, paired, np.arange(len(places)), "index", pairs.messages)
        causes |= dict.fromkeys(places[lacking].tolist(), Undefined.INDEX_FALLS_SHORT)
        for group in followers.groups:
            if is_too_coarse(index.calendar, group.calendar):
                causes |= dict.fromkeys(places[group.places].tolist(), Undefined.COARSE_INDEX)
        pairs.causes.update(causes)
        for fund, count, whole in zip(places.tolist(), shared.tolist(), own.tolist(), strict=True):
            if count < whole and fund not in causes:
                remark = f"held against its index on the {count:,} periods that they share"
                pairs.remarks[fund] = notice(Kind.INDEX, remark, short="index shorter")
        return paired.groups

    def _which(self, columns: dict[Any, int]) -> Messages:
        funds = self.funds
        usual = f'"{funds.index_name}"' if funds.index_name in columns else "the benchmark" * self._benchmark_stands_in
        if funds.own_indexes:
            otherwise = f", or else {usual}" if usual else ""
            return [notice(Kind.INDEX, f"Each fund's index is the one in the fund list{otherwise}")]
        if usual:
            return [notice(Kind.INDEX, f"The index is {usual}")]
        return [notice(Kind.INDEX, "The benchmark is a rate, so there is no index", Remedy("name one {at}", "index"))]
