"""Puts funds on the dates that they all have, or each on those that it shares with a benchmark."""

from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats, Indices, Mask
from .calendar import Calendar, read_calendar
from .compounding import Runs, cannot_compound, compound, runs_between, shared_runs, too_large
from .frequency import COUNTED, IRREGULAR, MONTHLY, ONE_DAY, Days, months_before, period_end
from .markets import YEAR
from .schedule import Group, Schedule

# A compounded return and the same one taken from prices differ by this much at most, and by more once a file has
# rounded them: here, to a hundredth of a percent.
_ROUNDING, _ROUNDING_IN_A_FILE = 1e-11, 3e-4
# A month's last business day may be this far from its end.
_LONG_WEEKEND = 4 * ONE_DAY


class Series(NamedTuple):
    """A benchmark or an index."""

    calendar: Calendar
    returns: Floats  # one column, or one for each fund that it is held against


def apart(schedule: Schedule) -> tuple[Schedule, Series]:
    """The funds, and the benchmark that stands in the last column."""
    last = schedule.returns.shape[1] - 1
    return Schedule(schedule.days, schedule.returns[:, :last], schedule.among(range(last))), series_at(schedule, last)


def series_at(schedule: Schedule, place: int) -> Series:
    no_dates = read_calendar(schedule.days[:0], schedule.days, dated=True)
    nothing = Group(np.array([place]), np.empty(0, np.intp), no_dates)
    group = _where_all_report(next(iter(schedule.among([place])), nothing), schedule.returns)
    return Series(group.calendar, group.cells(schedule.returns))


def with_same_dates(schedule: Schedule, places: list[int]) -> list[Group]:
    """These columns in groups that have a return on each of their dates."""
    found = []
    for group in schedule.among(places):
        alike: dict[bytes, list[int]] = {}
        for place, blanks in zip(group.places.tolist(), np.isnan(group.cells(schedule.returns)).T, strict=True):
            alike.setdefault(blanks.tobytes(), []).append(place)
        found += [_where_all_report(group._replace(places=np.array(each)), schedule.returns) for each in alike.values()]
    return [group._replace(has_blanks=False) for group in found if len(group.rows)]


def on_common_dates(schedule: Schedule, members: Indices) -> Schedule:
    """The members on the dates that they all have. Any other fund of their frequency follows them where it can."""
    groups = [_where_all_report(group, schedule.returns) for group in schedule.among(members)]
    others = schedule.among(np.setdiff1d(np.arange(schedule.returns.shape[1]), members))
    returns, placed = np.full(schedule.returns.shape, np.nan), list[Group]()

    def place(group: Group, runs: Runs) -> None:
        if len(runs.lasts):
            placed.append(_merged(group, runs))
            placed[-1].fill(returns, compound(group.calendar, group.cells(schedule.returns), runs))

    if groups and all(len(group.rows) for group in groups):
        for group, runs in zip(groups, shared_runs([group.calendar for group in groups]), strict=True):
            place(group, runs)
    for group in others if placed else ():
        common, each = placed[0].calendar, np.arange(len(group.rows))
        is_alike = group.calendar.frequency is common.frequency
        place(group, shared_runs([common, group.calendar])[1] if is_alike else Runs(each, each))
    return Schedule(schedule.days, returns, placed)


def _merged(group: Group, runs: Runs) -> Group:
    return group._replace(rows=group.rows[runs.lasts], calendar=group.calendar.merged(*runs))


def _where_all_report(group: Group, returns: Floats) -> Group:
    return group.during(np.asarray(~np.isnan(group.cells(returns)).any(axis=1)))


def is_too_coarse(benchmark: Calendar, fund: Calendar) -> bool:
    return IRREGULAR not in (*benchmark.kind, *fund.kind) and benchmark.kind[0] > fund.kind[-1]


def against(schedule: Schedule, benchmark: Series) -> tuple[Schedule, Floats]:
    """Each fund on the periods that the benchmark covers too, and the benchmark's return beside each of its own."""
    returns, beside, placed = np.full(schedule.returns.shape, np.nan), np.full(schedule.returns.shape, np.nan), []
    for group in schedule.groups:
        if is_too_coarse(benchmark.calendar, group.calendar):
            continue
        own_runs, benchmark_runs = _paired_runs(group.calendar, benchmark.calendar)
        if len(own_runs.lasts):
            own = compound(group.calendar, group.cells(schedule.returns), own_runs)
            columns = benchmark.returns if benchmark.returns.shape[1] == 1 else benchmark.returns[:, group.places]
            theirs = compound(benchmark.calendar, columns, benchmark_runs)
            compounded = (own_runs.firsts != own_runs.lasts) | (benchmark_runs.firsts != benchmark_runs.lasts)
            # Bills are small in any units, so only the funds show that they are in percent.
            if compounded.any() and too_large(group.calendar, own).mean() > 0.5:
                raise cannot_compound()
            placed.append(_merged(group, own_runs))
            placed[-1].fill(returns, own)
            placed[-1].fill(beside, _without_rounding(theirs, own, compounded[:, None]) if compounded.any() else theirs)
    return Schedule(schedule.days, returns, placed), beside


def on_dates_of(schedule: Schedule, leading: list[Group], places: list[int]) -> Schedule:
    """These columns within the time that the leading funds cover, and compounded over their periods if finer."""
    rows, returns = schedule.rows_of(leading), schedule.returns.copy()
    theirs = read_calendar(schedule.days[rows], schedule.days[rows], dated=leading[0].calendar.frequency is not COUNTED)
    groups = schedule.among(np.setdiff1d(np.arange(returns.shape[1]), places))
    returns[:, places] = np.nan
    for own in with_same_dates(schedule, places):
        if own.calendar.frequencies[-1] < theirs.frequencies[0] <= theirs.frequency < IRREGULAR:
            periods, runs = _paired_runs(theirs, own.calendar)
            placed = _merged(Group(own.places, rows, theirs), periods)
            values = compound(own.calendar, own.cells(schedule.returns), runs)
        else:
            placed = own.during((own.rows >= rows[0]) & (own.rows <= rows[-1]))
            values = placed.cells(schedule.returns)
        placed.fill(returns, values)
        groups.append(placed.trimmed(returns))
    return Schedule(schedule.days, returns, [group for group in groups if len(group.rows)])


def _paired_runs(fund: Calendar, benchmark: Calendar) -> tuple[Runs, Runs]:
    if not benchmark.frequencies[-1] < fund.frequencies[0] <= fund.frequency < IRREGULAR:
        own, theirs = shared_runs([fund, benchmark])
        return own, theirs
    starts, ends = _bounds(fund)
    if benchmark.frequency.months:
        starts, ends = period_end(starts, MONTHLY), period_end(ends, MONTHLY)
    theirs, whole = runs_between(benchmark, starts, ends)
    return Runs(np.flatnonzero(whole), np.flatnonzero(whole)), theirs.where(whole)


def _bounds(calendar: Calendar) -> tuple[Days, Days]:
    """When each return starts and ends. One whose start is not known is taken to be a whole period."""
    ends, months = calendar.ends, calendar.frequency.months
    if not months:
        usual = ends - round(YEAR / calendar.frequency.per_year) * ONE_DAY
    else:
        usual = months_before(ends, months)
        usual = np.where(period_end(ends, MONTHLY) - ends < _LONG_WEEKEND, period_end(usual, MONTHLY), usual)
        if np.is_busday(ends).all():
            usual = np.busday_offset(usual, 0, roll="backward")
    is_known = ~np.isnat(calendar.since) & (not calendar.is_dated_by_start)
    return np.where(is_known, calendar.since, usual), ends


def _without_rounding(benchmark: Floats, returns: Floats, compounded: Mask) -> Floats:
    """The rounding of a product is no active return. Left in, it would give an index a ratio against itself."""
    gaps = np.nan_to_num(np.abs(returns - benchmark))
    is_the_benchmark = (gaps <= np.where(compounded, _ROUNDING_IN_A_FILE, 0.0)).all(axis=0) & ~compounded.all()
    return np.where(is_the_benchmark, returns, equal_but_for_rounding(benchmark, returns))


def equal_but_for_rounding(other: Floats, returns: Floats) -> Floats:
    """The other series, with the fund's own return wherever only the arithmetic of compounding parts them."""
    return np.where(np.abs(returns - other) <= _ROUNDING, returns, other)
