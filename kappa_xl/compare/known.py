"""The returns as they were known on the as-of date, at the frequency that was asked for."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import KappaError
from ..messages import Message, Messages
from .calendars.frequency import frequency_named
from .calendars.resampling import Resampled, resampled
from .calendars.schedule import schedule_of
from .funds import Funds


class Known(NamedTuple):
    funds: Funds  # each on its own calendar
    resampled: Resampled | None = None  # None if nothing was compounded

    @property
    def messages(self) -> Messages:
        return [] if self.resampled is None else self.resampled.messages

    @property
    def remarks(self) -> dict[int, Message]:
        return {} if self.resampled is None else self.resampled.remarks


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
    return funds._replace(returns=returns[:, :count], benchmark=benchmark).during(slice(stop))
