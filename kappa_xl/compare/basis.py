"""The returns that a comparison is made on, once its terms have been applied."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices
from ..core.measures.catalogue import Case
from ..core.panel import Benchmarks, count_true
from ..messages import Message, Messages
from .calendars.schedule import Group
from .funds import Funds
from .indexes import Pairs
from .period import ALL, is_window
from .threshold import Threshold
from .years import most_common


class Basis(NamedTuple):
    funds: Funds  # on the periods that they are measured on, and without the benchmark
    benchmark: Benchmarks | None  # its return beside each of theirs
    groups: list[Group]  # the calendars of those periods
    per_year: Floats  # for each fund; NaN where the dates do not show it
    tau: "float | Floats"  # for all funds, or for each
    outside: dict[int, Message]  # the funds that have no figures, and why
    other_frequency: dict[int, Message]  # those that have figures but no rank
    remarks: dict[int, Messages]
    rows: Indices  # of the table that was given
    dates: str  # the first and the last that are used
    period: str  # as `period_text` gives it
    messages: Messages
    beside_indexes: Callable[[], Pairs]  # worked out only for a measure that needs it

    @property
    def case(self) -> Case:
        return Case(self.funds.returns, self.tau, self.benchmark, self.per_year)

    @property
    def chosen(self) -> bool:
        return self.period != ALL

    @property
    def is_window(self) -> bool:
        return is_window(self.period)

    @property
    def periods(self) -> Floats:
        """How many returns each fund is measured on."""
        return len(self.funds.returns) - count_true(np.isnan(self.funds.returns))

    @property
    def has_year(self) -> bool:
        return not np.isnan(self.per_year).all()

    @property
    def left_out(self) -> dict[int, tuple[Message, ...]]:
        """The funds that take no place whatever their scores, and why."""
        both = self.outside.keys() & self.other_frequency.keys()
        reasons = {**self.other_frequency, **self.funds.unranked, **self.outside}
        return {fund: (why, self.other_frequency[fund]) if fund in both else (why,) for fund, why in reasons.items()}

    def contenders(self) -> Floats:
        """The returns, with NaN throughout for those funds."""
        is_left_out = np.isin(np.arange(len(self.per_year)), list(self.left_out))
        return np.where(is_left_out, np.nan, self.funds.returns)

    def at(self, threshold: Threshold) -> "Basis":
        return self._replace(tau=threshold.per_period(self.per_year))

    def year_and_tau(self, fund: int | None = None) -> tuple[float | None, float]:
        """The periods per year and the threshold per period, of one fund or else of most that can take a rank."""
        if not self.per_year.size:
            return None, float(np.max(self.tau))
        if fund is None:
            years = np.delete(self.per_year, list(self.left_out))
            fund = int((self.per_year == most_common(years if years.size else self.per_year)).argmax())
        year = float(self.per_year[fund])
        return None if math.isnan(year) else year, self.case.of_fund(fund)[1]
