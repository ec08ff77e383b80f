"""Puts compounded returns that end on shared days in place of those that end on each series' own."""

import numpy as np

from ..core.arguments import Floats, Indices
from ..core.measures.market import Market
from ..core.measures.unsmoothing import unsmoothed
from ..messages import Kind, Messages, notice
from .calendars.frequency import Days
from .calendars.matching import Matched, Matcher
from .calendars.resampling import Resampled
from .calendars.sharing import equal_but_for_rounding
from .funds import Funds


class SameEnds:
    """For each fund with the benchmark, and with the `members` if all those share their dates.

    A rate earns next to nothing in a few days, so it moves no fund's ends.
    """

    def __init__(self, resampled: Resampled, members: "Indices | None") -> None:
        self._funds, self._matcher = resampled.funds, Matcher(resampled, members)
        count, has_benchmark = len(self._funds.names), self._funds.benchmark is not None
        self._benchmark = (count,) * (has_benchmark and not self._funds.benchmark_is_rate)
        # An index's own figures are there to be read beside the funds'.
        indexes = self._funds.unranked.keys() & self._funds.index_places.values()
        follows = {index: self._matcher.coarser_peer_of(index) for index in indexes}
        self._matched = self._matcher.matched(dict.fromkeys(range(count), self._benchmark), follows)

    @property
    def messages(self) -> Messages:
        moved = "Where the dates of the series that are compared differ, a period ends on the last that they share"
        return [] if self._matched is None else [notice(Kind.FREQUENCY, moved)]

    @property
    def funds(self) -> Funds:
        if self._matched is None or self._funds.days is None:
            return self._funds
        returns = self._funds.returns.copy()
        self._put(self._matched.returns, self._matched.places, returns, self._funds.days)
        return self._funds._replace(returns=returns)

    def benchmark_for(self, returns: Floats, benchmark: Floats, days: Days, unsmooth: bool) -> Floats:
        """`benchmark` is beside each of these returns, over its own periods. It is written over."""
        if self._matched is not None and self._benchmark:
            matched = _unsmoothed(self._matched) if unsmooth else self._matched
            self._put(matched.beside[0], matched.places, benchmark, days)
        return equal_but_for_rounding(benchmark, returns)

    def market_for(self, market: Market, days: Days, unsmooth: bool) -> Market:
        """The same for the funds with their indexes."""
        funds, columns = self._funds, self._funds.index_places
        indexes = ((fund, columns.get(name)) for fund, name in enumerate(funds.index_names))
        companions = {fund: (index, *self._benchmark) for fund, index in indexes if index is not None}
        matched = self._matcher.matched(companions, {}, keeps_all=self._matched is not None)
        if matched is not None:
            matched = _unsmoothed(matched) if unsmooth else matched
            tables = (market.returns, market.index_returns, market.benchmark)
            for values, table in zip((matched.returns, *matched.beside), tables, strict=False):
                assert table is not None
                self._put(values, matched.places, table, days)
        return market._replace(index_returns=equal_but_for_rounding(market.index_returns, market.returns))

    def _put(self, values: Floats, places: Indices, table: Floats, days: Days) -> None:
        """Into the cells of these columns that have a value."""
        table[:, places] = np.where(np.isnan(table[:, places]), np.nan, values[self._matcher.rows_for(days)])


def _unsmoothed(matched: Matched) -> Matched:
    """A series that is the fund's own stays so."""
    returns, beside = _unsmoothed_where_possible(matched.returns), []
    for values in matched.beside:
        is_twin = ~(np.abs(equal_but_for_rounding(values, matched.returns) - matched.returns) > 0).any(axis=0)
        beside.append(np.where(is_twin, returns, _unsmoothed_where_possible(values)))
    return Matched(matched.places, returns, beside)


def _unsmoothed_where_possible(returns: Floats) -> Floats:
    values, faults = unsmoothed(returns)
    values[:, list(faults)] = returns[:, list(faults)]
    return values
