"""The returns as they were known on the as-of date, at the frequency that was asked for."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arguments import Indices, KappaError
from ..messages import Kind, Message, Messages, warning
from .calendars.frequency import frequency_named, period_numbers
from .calendars.last_parts import LastPart
from .calendars.resampling import Resampled, resampled
from .calendars.schedule import Schedule, schedule_of
from .funds import Funds
from .same_ends import SameEnds

_LOSSES_SHOWN = 3


@dataclass(frozen=True)
class Known:
    funds: Funds  # each on its own calendar
    resampled: Resampled | None = None  # None if nothing was compounded

    @property
    def messages(self) -> Messages:
        return [] if self.resampled is None else self.resampled.messages

    def same_ends(self, members: "Indices | None") -> SameEnds | None:
        """None if nothing was compounded. The `members` all share their dates."""
        if members is None or self.resampled is None:
            return self._with_the_benchmark
        return SameEnds(self.resampled, members)

    @cached_property
    def _with_the_benchmark(self) -> SameEnds | None:
        """The same for every period of a review."""
        return None if self.resampled is None else SameEnds(self.resampled, None)

    def remarks(self, measured: Schedule | None = None) -> dict[int, Message]:
        """By fund, on how its history ends. `measured` are the returns that are used, if not all are."""
        if self.resampled is None:
            return {}
        counted, target = self._counted(measured), self.resampled.target
        of_parts = {part.fund: part.remark(target, part.fund in counted) for part in self.resampled.parts}
        return self.resampled.early | of_parts

    @property
    def last_parts(self) -> list[LastPart]:
        return [] if self.resampled is None else self.resampled.parts

    def about_hidden_losses(self, measured: Schedule, outside: Collection[int]) -> Messages:
        """A warning, if a fund has figures that leave out a grave loss in its last days."""
        elsewhere = self._counted(measured).union(outside)
        hidden = [part for part in self.last_parts if part.is_grave and part.fund not in elsewhere]
        if not hidden:
            return []
        hidden.sort(key=lambda part: part.growth)
        names = [self.funds.names[part.fund] for part in hidden]
        losses = [
            f'"{name}" lost {-part.growth:.1%}' for name, part in zip(names, hidden[:_LOSSES_SHOWN], strict=False)
        ]
        others = [f"{len(names) - len(losses):,} more lost less"] * (len(names) > len(losses))
        text = f"after the last period that is measured, {', '.join([*losses, *others])}"
        return [warning(Kind.PART_PERIOD, text, funds=names)]

    def _counted(self, measured: Schedule | None) -> set[int]:
        """The funds whose last part of a period is among these returns."""
        if self.resampled is None or measured is None:
            return set(() if self.resampled is None else self.resampled.kept)
        periods = period_numbers(measured.days, self.resampled.target) - self.resampled.numbers.start
        kept = self.resampled.kept.items()
        return {fund for fund, part in kept if not np.isnan(measured.returns[periods == part.period, fund]).all()}


def as_known(funds: Funds, frequency: str | None, as_of: np.datetime64 | None) -> Known:
    """The as-of date comes first, so that no period holds a later return."""
    if as_of is not None and funds.days is None:
        raise KappaError("an as-of date needs dates, and the returns have none")
    longer = resampled(funds, frequency_named(frequency), as_of) if frequency else None
    if longer is not None:
        funds = longer.funds
    elif as_of is not None:
        funds = _up_to(funds, as_of)
    if as_of is not None and not funds.used_rows.size:
        raise KappaError(f"there are no returns up to the as-of date, {as_of}")
    return Known(funds, longer)


def _up_to(funds: Funds, as_of: np.datetime64) -> Funds:
    schedule = schedule_of(funds.with_benchmark_last())
    returns, stop = np.full(schedule.returns.shape, np.nan), 0
    for group in schedule.groups:
        kept = group.during(group.calendar.is_over_by(as_of))
        kept.fill(returns, kept.cells(schedule.returns))
        stop = max(stop, int(kept.rows.max(initial=-1)) + 1)
    count = len(funds.names)
    benchmark = None if funds.benchmark is None else returns[:, count]
    prices = tuple(_up_to(each, as_of) for each in funds.prices)
    return funds._replace(returns=returns[:, :count], benchmark=benchmark, prices=prices).during(slice(stop))
