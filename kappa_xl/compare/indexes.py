"""Puts each fund beside its market index. That is done apart, so an index changes no other figure."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices
from ..core.measures.market import Market
from ..core.measures.undefined import Undefined
from ..core.panel import count_true
from ..messages import Kind, Message, Messages, Remedy, notice, warning
from .calendars.schedule import Group, Schedule, places_of
from .calendars.sharing import against, is_too_coarse, on_dates_of, series_at
from .frequencies import described
from .funds import Funds
from .window import Window, not_covered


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
        place, calendar = int(group.places[0]), group.calendar
        if is_too_coarse(calendar, usual):
            fault = f"its figures would not be of {described(usual.kind)} returns, as the funds' are"
            aligned.faults[place] = notice(Kind.FREQUENCY, fault, short=described(calendar.kind))
        elif not is_window and (group.rows[0] > rows[0] or group.rows[-1] < rows[-1]):
            aligned.remarks[place] = notice(
                Kind.PERIOD, f"it covers only {calendar.when(0)} to {calendar.when(-1)}", short="part of the period"
            )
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

    def pairs(self) -> Pairs:
        shape = len(self.kept), len(self.funds.names)
        less = None if self.benchmark is None else np.zeros(shape)
        pairs = Pairs(Market(np.full(shape, np.nan), np.full(shape, np.nan), less, self.per_year.copy()), {}, {}, [])
        columns, followers = self.funds.index_places, dict[Any, list[int]]()
        for fund in range(len(self.funds.names)):
            followers.setdefault(self.funds.index_of(fund), []).append(fund)
        for name, places in followers.items():
            if name in columns:
                self._beside_column(pairs, np.array(places), columns[name])
            elif self.benchmark is not None:
                cells = np.ix_(self.kept, np.array(places))
                pairs.market.returns[:, places] = self.shared.returns[cells]
                pairs.market.index_returns[:, places] = self.benchmark[cells]
            else:
                pairs.causes.update(dict.fromkeys(places, Undefined.NO_INDEX))
        return pairs._replace(messages=[notice(Kind.INDEX, self._which(columns)), *pairs.messages])

    def _beside_column(self, pairs: Pairs, places: Indices, column: int) -> None:
        index, cells = series_at(self.own, column), np.ix_(self.kept, places)
        followers = self.shared._replace(groups=self.shared.among(places))
        paired, beside = against(followers, index)
        market = pairs.market
        market.returns[:, places], market.index_returns[:, places] = paired.returns[cells], beside[cells]
        if self.benchmark is not None and market.benchmark is not None:
            market.benchmark[:, places] = against(followers._replace(returns=self.benchmark), index)[0].returns[cells]
        np.asarray(market.periods_per_year)[places] = self.years_of(paired, messages=[])[places]

        shared, own = (count_true(~np.isnan(each.returns[cells])).astype(int) for each in (paired, self.shared))
        causes = dict.fromkeys(places[(shared == 0) & (own > 0)].tolist(), Undefined.NOTHING_SHARED)
        lacking = not_covered(self.window, index, followers, paired, places, "index", pairs.messages)
        causes |= dict.fromkeys(lacking, Undefined.INDEX_FALLS_SHORT)
        for group in followers.groups:
            if is_too_coarse(index.calendar, group.calendar):
                causes |= dict.fromkeys(group.places.tolist(), Undefined.COARSE_INDEX)
        pairs.causes.update(causes)
        for fund, count, whole in zip(places.tolist(), shared.tolist(), own.tolist(), strict=True):
            if count < whole and fund not in causes:
                remark = f"held against its index on the {count:,} periods that they share"
                pairs.remarks[fund] = notice(Kind.INDEX, remark, short="index shorter")

    def _which(self, columns: dict[Any, int]) -> str:
        funds = self.funds
        usual = (
            f'"{funds.index_name}"' if funds.index_name in columns else "the benchmark" * (self.benchmark is not None)
        )
        if not funds.own_indexes:
            return f"The index is {usual}"
        return "Each fund's index is the one in the fund list" + (f", or else {usual}" if usual else "")
