"""The benchmark, year and threshold of funds that are measured each on its own, and not ranked."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, KappaError
from ..core.measures.drawdown import checked_periods_per_year
from ..core.panel import Benchmarks
from .calendars.frequency import MONTHLY
from .calendars.schedule import Schedule, schedule_of
from .calendars.sharing import against, apart
from .frequencies import leading_groups, too_fine_for
from .funds import Funds
from .threshold import Threshold, no_year
from .years import periods_per_year_of, without_a_year


class OwnTerms(NamedTuple):
    schedule: Schedule  # in the rows of the table. A fund that the terms cannot be applied to has no returns
    benchmark: Benchmarks | None
    per_year: Floats
    tau: "float | Floats"


def on_own_terms(funds: Funds, threshold: Threshold, periods_per_year: float | None = None) -> OwnTerms:
    schedule, beside = schedule_of(funds.with_benchmark_last()), None
    if funds.benchmark is not None:
        own, benchmark = apart(schedule)
        too_fine_for(benchmark, own, leading_groups(own, funds), funds)
        schedule, beside = against(own, benchmark)
    per_year = _per_year(schedule, periods_per_year)
    if threshold.yearly and np.isnan(per_year).all():
        raise KappaError(threshold.without_dates())
    if unknown := without_a_year(threshold, funds.returns, per_year):
        is_known = ~np.isin(np.arange(len(per_year)), list(unknown))
        returns = np.where(is_known, schedule.returns, np.nan)
        schedule = Schedule(schedule.days, returns, schedule.among(np.flatnonzero(is_known)))
    return OwnTerms(schedule, None if beside is None else Benchmarks(beside), per_year, threshold.per_period(per_year))


def own_year(funds: Funds, given: float | None, needed: bool) -> Floats:
    """For a function whose year has 12 periods where there are no dates."""
    if given is None and funds.days is None:
        return np.full(len(funds.names), float(MONTHLY.per_year))
    schedule = schedule_of(funds)
    per_year = _per_year(schedule, given)
    if needed and schedule.groups and np.isnan(per_year).all():
        raise no_year("this measure")
    return per_year


def _per_year(schedule: Schedule, given: float | None) -> Floats:
    if given is not None:
        return np.full(schedule.returns.shape[1], checked_periods_per_year(given))
    return periods_per_year_of(schedule, range(len(schedule.days)), None, (), [])
