"""What the portable formulas find out about the dates on Returns. It gives their stored values, and their refusals."""

from functools import cached_property

import numpy as np

from ...compare.calendars.calendar import read_calendar
from ...compare.calendars.frequency import COUNTED, DAILY, IRREGULAR, ONE_DAY, Frequency, period_numbers
from ...compare.calendars.odd_dates import is_dated_early
from ...compare.calendars.pace import LONGEST_CLOSURE, PACES, STREAKS, widest_gap
from ...compare.calendars.schedule import Group, Schedule
from ...compare.funds import Funds
from ...compare.period import ALL, COMMON, Dates, Span, TooLittleData, fixed_window, is_trailing, period_text
from ...compare.terms import Terms
from ...compare.window_end import default_as_of, late_by
from ...core.arguments import Floats, Indices, Mask
from ...grid.columns.rates import is_a_rate, is_steady, usual_spread
from ...grid.day_zero import LAST_DATE
from ...grid.units.returns import LARGEST_USUAL_DECIMAL
from ...sheet.report.view import serial_dates
from .constants import (
    CHANGES_PACE,
    EARLIEST_STOPS,
    EARLY_IN_A_MONTH,
    LATEST_STARTS,
    LENGTH_EFFECTS,
    pace_number,
)

COVERS, FALLS_SHORT, UNSURE = 1, 0, -1
# Why the formulas cannot measure a column beside the others.
NO_CLASH, OTHER_PACE, HOLIDAYS, HOLE = range(4)


class Survey:
    """Its rows are those that have a return, and its columns those of Returns. Dates are serial numbers."""

    def __init__(self, funds: Funds, benchmark: int | None, terms: Terms) -> None:
        self._funds = funds
        self.rows, self.benchmark, self.terms = funds.used_rows, benchmark, terms
        self.returns, self.dates = funds.returns[self.rows], serial_dates(funds)[self.rows]
        self.days = self.rows.astype("datetime64[D]") if funds.days is None else funds.days[self.rows]
        self.is_dated, self.period = funds.days is not None, period_text(terms.period)
        self.present = ~np.isnan(self.returns)
        is_other = [column in funds.unranked or column == benchmark for column in range(len(funds.names))]
        self.is_fund = self.present.any(axis=0) & ~np.array(is_other)

    @property
    def is_window(self) -> bool:
        return self.period not in (ALL, COMMON)

    @cached_property
    def paces(self) -> list[int | None]:
        """None for a column with under two returns."""
        calendars = (read_calendar(self.days[own], self.days, self.is_dated) for own in self.present.T)
        return [
            None if len(each) < 2 else CHANGES_PACE if len(each.frequencies) > 1 else pace_number(each.frequency)
            for each in calendars
        ]

    @cached_property
    def frequency(self) -> Frequency:
        """That of most funds; in a tie, the finer."""
        votes = [pace for pace, is_fund in zip(self.paces, self.is_fund, strict=True) if is_fund]
        return max(PACES, key=lambda each: votes.count(pace_number(each)))

    @cached_property
    def leads(self) -> Mask:
        """The funds of that frequency, whose dates a period is taken from."""
        return self.is_fund & np.array([pace in (None, pace_number(self.frequency)) for pace in self.paces])

    @cached_property
    def reporting(self) -> Indices:
        return self.present[:, self.leads].sum(axis=1)

    def last_blank(self, column: int) -> float:
        """The last date of the table that it lacks, between its first and its last; or 0."""
        own = np.flatnonzero(self.present[:, column])
        return float(self.dates[np.setdiff1d(np.arange(own[0], own[-1]), own)].max(initial=0))

    @cached_property
    def less(self) -> Floats:
        """The benchmark's return, or 0, in each row that funds are compared on. NaN in the others."""
        less = np.zeros(len(self.rows)) if self.benchmark is None else self.returns[:, self.benchmark]
        return np.where(self.reporting < self.leads.sum(), np.nan, less) if self.period == COMMON else less

    @cached_property
    def last_dates(self) -> Floats:
        """0 for a column without returns."""
        return (self.dates[:, None] * self.present).max(axis=0)

    @cached_property
    def latest(self) -> float:
        return max(date for column, date in enumerate(self.last_dates) if column != self.benchmark)

    @cached_property
    def deciders(self) -> Mask:
        """As `KX_DECIDERS` has it: the funds whose dates set the window, or none if that is in doubt."""
        reporting = self.leads & (self.last_dates >= self.latest - late_by(self.frequency))
        if not is_trailing(self.period) or len(set(self.last_dates[reporting])) < 2:
            return self.leads
        records = np.full(len(reporting), FALLS_SHORT)
        for last_date in set(self.last_dates[reporting]):
            trial = self._ending_on(last_date, reporting)
            if trial.has_window and not trial.skips_a_period:
                ending_there = np.flatnonzero(reporting & (self.last_dates == last_date)).tolist()
                records[ending_there] = [trial.coverage(column) for column in ending_there]
        if UNSURE in records:
            return np.zeros_like(self.leads)
        return records == COVERS if COVERS in records else self.leads

    def _ending_on(self, last_date: float, reporting: Mask) -> "Survey":
        trial = Survey(self._funds, self.benchmark, self.terms)
        trial.frequency, trial.deciders = self.frequency, reporting
        trial.as_of = int(np.searchsorted(self.dates, last_date))
        return trial

    @cached_property
    def deciding(self) -> Indices:
        """In each row, how many of the deciders have a return."""
        return self.present[:, self.deciders].sum(axis=1)

    @cached_property
    def as_of(self) -> int:
        """The row on which a window without an end of its own ends."""
        rows = np.flatnonzero(self.deciding)
        calendar = read_calendar(self.days[rows], self.days, self.is_dated).at_pace(self.frequency)
        funds = Group(np.flatnonzero(self.deciders), rows, calendar)
        return default_as_of(Schedule(self.days, self.returns, [funds]), [funds])

    @cached_property
    def _spans(self) -> tuple[Span, Span]:
        dates = Dates(self.days[self.deciding > 0], self.frequency, self.terms.periods_per_year)
        return fixed_window(self.period, dates, self.days[self.as_of])

    @property
    def has_window(self) -> bool:
        """Whether the deciders' dates fill the period."""
        try:
            return bool(self.window)
        except TooLittleData:
            return False

    @cached_property
    def window(self) -> tuple[float, float]:
        return self._serials(self._spans[0]) if self.is_window else (1, LAST_DATE)

    @cached_property
    def inside(self) -> Mask:
        return (self.dates >= self.window[0]) & (self.dates <= self.window[1])

    @cached_property
    def to_cover(self) -> tuple[float, float]:
        if self.is_window and not self.frequency.has_periods:
            return self._serials(self._spans[1])
        inside = self.dates[self.inside & (self.deciding > 0)]
        return inside[0], inside[-1]

    def _serials(self, span: Span) -> tuple[float, float]:
        first, last = (self.dates[0] + (day - self.days[0]).astype(int) for day in span)
        return first, last

    @property
    def counted(self) -> Mask:
        """The rows that the measures use."""
        return self.inside & ~np.isnan(self.less)

    @property
    def shares_a_period(self) -> bool:
        """Whether two rows are in one week, month or the like."""
        return bool((np.diff(period_numbers(self.days, self.frequency)) == 0).any())

    @property
    def skips_a_period(self) -> bool:
        """Whether the window holds a week, a month or the like that no fund has."""
        if not (self.is_window and self.frequency.has_periods):
            return False
        first, last = period_numbers(np.array(self._spans[1]), self.frequency)
        return bool((self.inside & (self.deciding > 0)).sum() <= last - first)

    @cached_property
    def shared_from(self) -> float:
        """The date from which a blank would have to be compounded over, for `common` or a benchmark."""
        if self.frequency.has_periods or (self.period != COMMON and self.benchmark is None):
            return LAST_DATE
        # Whether a first return counts depends on all the others.
        if (self.dates[self.present.argmax(axis=0)] >= self.window[0]).any(where=self.present.any(axis=0)):
            return 1
        return self.dates[self.dates < self.window[0]][-1]

    def clash(self, column: int) -> int:
        if not self.present[:, column].any():
            return NO_CLASH
        if self.paces[column] not in (None, pace_number(self.frequency)) and not self._may_differ(column):
            return OTHER_PACE
        own = self.dates[self.present[:, column]]
        if self.last_blank(column) >= self.shared_from and own[-1] >= self.window[0] and own[0] <= self.window[1]:
            return HOLIDAYS
        return HOLE if self.coverage(column) == UNSURE else NO_CLASH

    def _may_differ(self, column: int) -> bool:
        """As `KX_MAY_DIFFER` has it."""
        present = self.present[:, column]
        if not self.is_window or column == self.benchmark:
            return False
        if not present[self.inside].any():
            return not self._is_rival(column)
        ends_alike = self.last_dates[column] == self.dates[self.as_of]
        agrees = ends_alike if is_trailing(self.period) else not self.period.startswith(":")
        if (
            self.paces[column] != CHANGES_PACE
            or not self.frequency.has_periods
            or (self._is_rival(column) and not agrees)
        ):
            return False
        first, last = period_numbers(self.days[np.searchsorted(self.dates, self.to_cover)], self.frequency)
        needed = np.arange(first - STREAKS[PACES.index(self.frequency)], last + 1)
        return bool(np.isin(needed, period_numbers(self.days[present], self.frequency)).all())

    def _is_rival(self, column: int) -> bool:
        """As `KX_IS_A_RIVAL` has it."""
        pace, own = self.paces[column], self.dates[self.present[:, column]]
        end = self.latest if is_trailing(self.period) else min(self.window[1], self.latest)
        near = late_by(PACES[pace - 1]) if pace else max(map(late_by, PACES))
        return bool(self.is_fund[column] and (np.abs(own - end) <= near).any())

    def has_figures(self, column: int) -> bool:
        is_clear = self.coverage(column) == COVERS and self.clash(column) == NO_CLASH
        return is_clear and len(self.measured_dates(column)) > 0

    def looks_like_decimals(self, column: int) -> bool:
        """By the workbook's own test, which is stricter than the reader's."""
        sizes, pace = np.abs(self.returns[self.present[:, column], column]), self.paces[column]
        largest_usual = LARGEST_USUAL_DECIMAL * (LENGTH_EFFECTS[pace - 1] if pace else 1)
        return not sizes.size or bool(sizes.max() <= 1 and np.quantile(sizes, 0.75) <= largest_usual)

    @cached_property
    def steady(self) -> Mask:
        return is_steady(self.returns) | (self.present.sum(axis=0) < 2)

    @cached_property
    def usual_spread(self) -> float:
        return usual_spread(self.returns, self.steady)

    def is_like_a_rate(self, column: int) -> bool:
        return bool(self.steady[column]) and is_a_rate(self.returns[self.present[:, column], column], self.usual_spread)

    @cached_property
    def is_dated_late(self) -> bool:
        """Whether periods are months or longer, and the funds' dates are usually near a month's end."""
        calendar = read_calendar(self.days[self.reporting > 0], self.days, self.is_dated).at_pace(self.frequency)
        return bool(self.frequency.months) and not is_dated_early(calendar)

    def ends_early_in_a_month(self, column: int) -> bool:
        return self.is_dated_late and self.days[self.present[:, column]][-1].item().day <= EARLY_IN_A_MONTH

    def measured_dates(self, column: int) -> Floats:
        return self.dates[self.counted & self.present[:, column]]

    def has_hole(self, column: int) -> bool:
        return bool((np.diff(self.measured_dates(column)) > widest_gap(self.frequency)).any())

    def coverage(self, column: int) -> int:
        """As `KX_COVERS` has it."""
        present, (first, last), frequency = self.present[:, column], self.to_cover, self.frequency
        if not (self.is_window and present.any()):
            return int(present.any())
        own, needed = self.dates[present], (self.dates >= first) & (self.dates <= last)
        if frequency.has_periods:
            return COVERS if present[needed].all() else FALLS_SHORT
        starts_too_late = own[0] - first > LATEST_STARTS.get(frequency, 0)
        stops_too_early = last - own[-1] > EARLIEST_STOPS.get(frequency, 0)
        if starts_too_late or stops_too_early or not present[needed].any():
            return FALLS_SHORT
        return UNSURE if self._starts_late(present) or self._has_gap(present) else COVERS

    def _starts_late(self, present: Mask) -> bool:
        launch, first = int(present.argmax()), self.to_cover[0]
        if self.frequency is not DAILY or self.dates[launch] <= first:
            return False
        day = self.days[launch]
        new_year = np.busday_offset(day.astype("datetime64[Y]").astype("datetime64[D]"), 0, roll="forward")
        may_be_open = np.busday_count(day - int(self.dates[launch] - first) * ONE_DAY, day, holidays=[new_year])
        return bool(may_be_open or (self.dates[:launch] >= first).any())

    def _has_gap(self, present: Mask) -> bool:
        own, (first, last) = self.dates[present], self.to_cover
        gaps, others_traded = np.diff(own), np.diff(np.flatnonzero(present)) > 1
        is_closure = (self.frequency is DAILY) & (gaps <= LONGEST_CLOSURE) & ~others_traded
        return bool(((own[1:] > first) & (own[:-1] < last) & (gaps > widest_gap(self.frequency)) & ~is_closure).any())

    @cached_property
    def usual_year(self) -> float | str:
        """The periods a year of all the funds' dates together."""
        return self.per_year(self.reporting > 0)

    def per_year(self, present: Mask) -> float | str:
        """Of these rows, as `KX_PER_YEAR` has it, unless it was given."""
        if self.terms.periods_per_year or self.frequency in (IRREGULAR, COUNTED):
            return self.terms.periods_per_year or ""
        days, inside = self.days[present], np.flatnonzero(self.inside[present])
        if not inside.size:
            return self.frequency.per_year
        calendar = read_calendar(days, self.days, dated=True).at_pace(self.frequency)
        return calendar.per_year_of(inside[0], inside[-1] + 1)
