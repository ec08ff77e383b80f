"""One fund's whole history as a fact sheet shows it: its growth, its worst falls, and its months."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.arguments import Floats, Indices, KappaError
from ..core.levels import price_returns
from ..core.measures.drawdown import Fall, worst_falls
from .calendars.frequency import (
    DAILY,
    MONTHLY,
    Days,
    frequency_of,
    months_before,
    period_end,
    period_numbers,
    years_of,
)
from .calendars.odd_dates import early_last_days
from .calendars.pace import PACES
from .calendars.resampling import Resampled, resampled
from .calendars.schedule import Group, schedule_of
from .calendars.sharing import against, apart
from .funds import Funds
from .paths import drawdown_of

MONTHS = MONTHLY.per_year


class Path(NamedTuple):
    """The value of 1, from the day on which the first return starts."""

    days: Days
    values: Floats


class Year(NamedTuple):
    number: int
    months: Floats  # NaN without a return. A longer period stands in the month in which it ends
    total: float  # NaN if a return between those is missing
    index_total: float  # over the same months


def alone(funds: Funds, place: int) -> Funds:
    """The fund, with its index in the place of the benchmark. Without one, a benchmark that is no rate serves."""
    name = funds.index_names[place]
    index = funds.index_places.get(name)
    one = Funds([funds.names[place]], funds.days, funds.returns[:, [place]], openings=funds.openings)
    one = one._replace(prices=_prices_across_holes(one, funds.prices))
    if index is not None:
        return one._replace(benchmark=funds.returns[:, index], benchmark_name=name)
    if funds.benchmark_is_rate or name not in (None, funds.benchmark_name):
        return one
    return one._replace(benchmark=funds.benchmark, benchmark_name=funds.benchmark_name)


def _prices_across_holes(fund: Funds, tables: tuple[Funds, ...]) -> tuple[Funds, ...]:
    """The fund's own prices, if they are known and hold a move for which it has no return."""
    (name,) = fund.names
    own = (Funds([name], each.days, each.returns[:, [each.names.index(name)]]) for each in tables if name in each.names)
    return tuple(each.during(each.used_rows) for each in own if len(each.used_rows) > len(fund.used_rows) + 1)


def steps_in_growth(fund: Funds) -> int:
    """Of a fund that `alone` gave."""
    return len(fund.prices[0].returns) - 1 if fund.prices else len(fund.used_rows)


class TrackRecord:
    """Of a fund that `alone` gave. It must have a return."""

    def __init__(self, fund: Funds) -> None:
        drawdown_of(fund._replace(benchmark=None))  # refuses what cannot be compounded
        self.fund = fund
        self.group, self.returns = _own(fund)

    @property
    def growth(self) -> Path:
        if not self.fund.prices:
            path = _path(self.group, self.returns)
            if months := self._months_of_one_return:
                path.days[0] = period_end(months_before(path.days[1], months), MONTHLY)
            return path
        (prices,) = self.fund.prices
        assert prices.days is not None
        return Path(prices.days, prices.returns[:, 0] / prices.returns[0, 0])

    def falls(self, count: int) -> list[Fall]:
        """Their places are those of `growth`."""
        values = self.growth.values
        return worst_falls(price_returns(values[1:], values[:-1]) if self.fund.prices else self.returns, count)

    def index_growth(self) -> Path | None:
        """Over the latest unbroken stretch that the two share, from the fund's value at its start."""
        if (shared := _shared(self.fund) or _of_coarser_index(self.fund)) is None:
            return None
        group, returns = shared
        start = int(group.calendar.holes.max(initial=-1)) + 1
        path, growth = _path(group.during(slice(start, None)), returns[start:]), self.growth
        before = max(0, int(np.searchsorted(growth.days, path.days[0], "right")) - 1)
        return path._replace(values=path.values * growth.values[before])

    @property
    def last_month(self) -> str:
        """What to say of the table of months, if the fund stops inside one."""
        if self._last_day_in_a_month is not None:
            return f"the last is only up to {self._last_day_in_a_month}"
        if self._months is None or not self._months.parts:
            return ""
        (part,) = self._months.parts
        return f"without the last, which had {part.growth:.2%} up to {part.day}"

    @cached_property
    def _last_day_in_a_month(self) -> np.datetime64 | None:
        """If the table's last figure is only for a part of a month."""
        if self._months is not None:
            return next((part.day for part in self._months.kept.values()), None)
        return early_last_days(schedule_of(self.fund._replace(benchmark=None))).get(0)

    def years(self) -> list[Year]:
        """Latest first. Finer returns are compounded into whole months, and into a last part with a grave loss."""
        if self.fund.days is None:
            raise KappaError("the returns have no dates")
        if len(self.returns) == 1:
            return [self._year_of_one_return()]
        fund = self.fund if self._months is None else self._months.funds
        if np.isnan(fund.returns).all():
            raise KappaError("it has no whole month")
        (group, returns), shared = _own(fund), _shared(fund)
        months = period_numbers(group.calendar.ends, MONTHLY)
        if not group.calendar.frequencies[0].months or (np.diff(months) == 0).any():
            raise KappaError("its dates are not evenly spaced")
        index = np.full(len(returns), np.nan)
        if shared is not None:
            index[np.searchsorted(group.rows, shared[0].rows)] = shared[1]
        if self._last_day_in_a_month is not None:
            index[-1] = np.nan  # its month is whole, and the fund's is not
        numbers, years = years_of(group.calendar.ends), []
        for number in np.unique(numbers)[::-1].tolist():
            places, cells = np.flatnonzero(numbers == number), np.full(MONTHS, np.nan)
            cells[months[places] % MONTHS] = returns[places]
            totals = (float(np.prod(1 + each[places]) - 1) for each in (returns, index))
            is_whole = _has_no_hole(group, months, places[0], places[-1])
            years.append(Year(number, cells, *(total if is_whole else np.nan for total in totals)))
        return years

    @property
    def _months_of_one_return(self) -> int:
        """A single date shows no frequency, so the table's has to. 0 for any other fund, or for finer returns."""
        frequency = frequency_of(self.fund.days) if len(self.returns) == 1 else None
        return 0 if frequency is None else frequency.months

    def _year_of_one_return(self) -> Year:
        if not self._months_of_one_return:
            raise KappaError("it has no whole month")
        end, cells = self.group.calendar.ends, np.full(MONTHS, np.nan)
        cells[period_numbers(end, MONTHLY) % MONTHS] = self.returns
        return Year(int(years_of(end)[0]), cells, self.returns[0], np.nan)

    @cached_property
    def _months(self) -> Resampled | None:
        """Weeks end on other days than months do. So if either series has weeks, the index goes on the fund's dates."""
        fund = self.fund
        if self.group.calendar.frequencies[0].months or len(self.returns) == 1:
            return None
        if fund.benchmark is not None and any(map(_misses_month_ends, schedule_of(fund.with_benchmark_last()).groups)):
            index = np.full(len(fund.returns), np.nan)
            if (shared := _shared(fund)) is not None:
                index[shared[0].rows] = shared[1]
            fund = fund._replace(benchmark=index)
        return resampled(fund, MONTHLY, as_of=None, to_show=True)


def _misses_month_ends(group: Group) -> bool:
    return not (group.calendar.frequency is DAILY or group.calendar.frequency.months)


def _own(fund: Funds) -> tuple[Group, Floats]:
    """The dates on which it has a return, and those returns."""
    (group,) = schedule_of(fund._replace(benchmark=None)).groups
    return _filled(group, fund.returns)


def _shared(fund: Funds) -> tuple[Group, Floats] | None:
    """Those of its periods that the index covers, and the index's return in each."""
    if fund.benchmark is None:
        return None
    paired, beside = against(*apart(schedule_of(fund.with_benchmark_last())))
    if np.isnan(paired.returns).all():
        return None
    return _filled(paired.groups[0], np.where(np.isnan(paired.returns), np.nan, beside))


def _of_coarser_index(fund: Funds) -> tuple[Group, Floats] | None:
    """Those of the index's periods that the fund covers, and the index's return in each."""
    if fund.benchmark is None or np.isnan(fund.benchmark).all():
        return None
    index = Funds([fund.benchmark_name], fund.days, fund.benchmark[:, None], benchmark=fund.returns[:, 0])
    shared = _shared(index)
    return shared and (shared[0], fund.benchmark[shared[0].rows])


def _filled(group: Group, table: Floats) -> tuple[Group, Floats]:
    returns = group.cells(table)[:, 0]
    return group.during(~np.isnan(returns)), returns[~np.isnan(returns)]


def _path(group: Group, returns: Floats) -> Path:
    calendar = group.calendar
    is_known = not (np.isnat(calendar.since[0]) or calendar.is_dated_by_start)
    start = calendar.since[0] if is_known else calendar.opens(0)
    if calendar.frequency.months > 1 and not is_known:  # its quarters need not be the calendar's
        start = period_end(months_before(calendar.ends[0], calendar.frequency.months), MONTHLY)
    return Path(np.append(start, calendar.ends), np.cumprod(np.append(1.0, 1 + returns)))


def _has_no_hole(group: Group, months: Indices, first: int, last: int) -> bool:
    """Only the fund's first and last year may lack periods, and only at the ends of its history."""
    calendar = group.calendar
    length = [PACES[pace].months for pace in calendar.paces[[first, last]]]
    starts_whole = first == 0 or calendar.follows[first] or months[first] % MONTHS < length[0]
    ends_whole = last == len(calendar) - 1 or calendar.follows[last + 1] or months[last] % MONTHS + length[1] >= MONTHS
    return bool(starts_whole and ends_whole and calendar.follows[first + 1 : last + 1].all())
