"""How large each column's values usually are, allowing for the length of its periods."""

from functools import cached_property

import numpy as np

from ...compare.calendars.frequency import MONTHLY, Frequency
from ...compare.calendars.schedule import schedule_of
from ...compare.funds import Funds
from ...core.arguments import Floats, Mask
from ...core.levels import LEVEL_MOVE, looks_like_prices
from ...core.panel import column_blocks
from ..columns.figures import HIGHEST_RATE
from ..columns.shapes import persistence, present
from ..region import Region
from .values import without

_OFTEN, _COLUMNS_LOOKED_AT = 0.3, 100
_GROWTH_WITH_TIME = 0.35  # returns grow with this power of their period, a little slower than a random walk's
_TOO_LARGE_FOR_PERCENT = 20  # as a usual monthly return
# Small values that jump about a fixed size for this long are a calm fund's returns. A price would wander.
_LONG_ENOUGH, _JUMPS, _WANDERS = 24, 0.03, 0.7


class Sizes:
    def __init__(self, region: Region, values: Floats, marked: Mask) -> None:
        self.values, self.bare = values, without(values, marked)
        self.usual = usual_size(self.bare, with_zeros=False)
        self.periods = (~np.isnan(self.bare)).sum(axis=0)
        self.loses = np.asarray((self.bare < 0).any(axis=0))
        self.frequencies = _frequencies(region, values)
        self.length_effect = np.array([length_effect(each) for each in self.frequencies])
        self.monthly = self.usual / self.length_effect
        findings = [column.verdict.finding for column in region.series]
        self.is_count = np.array([each is not None and each.is_count and each.has_numbers for each in findings])
        # In percent too, as a rate is, or a bond fund in a day.
        self.may_be_tiny = (self.length_effect < 1) | np.array(
            [each is not None and each.is_rate and each.has_numbers for each in findings]
        )
        self.is_rate = np.array(
            [
                (column.verdict.is_rate or column.verdict.is_yield)
                and not looks_like_prices(values[:, place], above=HIGHEST_RATE)
                for place, column in enumerate(region.series)
            ]
        )

    @cached_property
    def could_be_wild(self) -> Mask:
        """As decimals. It never loses everything, and loses more often than a tame fund in percent."""
        return ~(self.bare < -1).any(axis=0) & ((self.bare < 0).sum(axis=0) > _OFTEN * self.periods)

    def skew(self, among: Mask) -> float:
        """Of these columns together."""
        values = present(self.bare[:, np.flatnonzero(among)[:_COLUMNS_LOOKED_AT]].ravel())
        return float((((values - values.mean()) / values.std()) ** 3).mean())

    def levels(self, among: Mask) -> Mask:
        """Levels are always positive and move little against their size."""
        found = among & ~(self.bare <= 0).any(axis=0)
        for place in np.flatnonzero(found & (self.usual <= _TOO_LARGE_FOR_PERCENT * self.length_effect.clip(1))):
            own = present(self.bare[:, place])
            move = np.median(np.abs(np.diff(np.log(own)))) if len(own) > 1 else np.inf
            jumps_about = len(own) >= _LONG_ENOUGH and move > _JUMPS and persistence(own) < _WANDERS
            found[place] = move < LEVEL_MOVE and (looks_like_prices(own) or not jumps_about)
        return found


def length_effect(frequency: Frequency) -> float:
    """How many times larger than a month's its returns are. Without a known length, 1."""
    return (frequency.shortest / MONTHLY.shortest) ** _GROWTH_WITH_TIME if frequency.per_year else 1.0


def usual_size(values: Floats, with_zeros: bool = True) -> Floats:
    """The upper quartile of each column's absolute values. numpy's own is slow for every column that has a NaN."""
    usual = np.full(values.shape[1], np.nan)
    for columns in column_blocks(values) if len(values) else ():
        sizes = np.abs(values[:, columns].T, order="C")
        sizes.sort()
        zeros = 0 if with_zeros else np.count_nonzero(sizes == 0, axis=1)
        count = len(values) - np.count_nonzero(np.isnan(sizes), axis=1) - zeros
        rank = zeros + np.ceil(0.75 * (count - 1)).astype(int)
        usual[columns] = np.where(count > 0, sizes[np.arange(len(sizes)), rank.clip(0, len(values) - 1)], np.nan)
    return usual


def size_of_most(values: Floats) -> float:
    """The usual size of a middling column. NaN if there are no values."""
    sizes = present(usual_size(values[:, :_COLUMNS_LOOKED_AT]))
    return float(np.median(sizes)) if sizes.size else np.nan


def _frequencies(region: Region, values: Floats) -> list[Frequency]:
    """Each fund's own; monthly where its dates show none."""
    found = [MONTHLY] * len(region.series)
    for group in schedule_of(Funds(region.names, region.days, values)).groups:
        if (frequency := group.calendar.kind[-1]).per_year:
            for place in group.places.tolist():
                found[place] = frequency
    return found
