"""Makes one table of several, and says what is odd about its dates."""

from functools import partial

import numpy as np

from ...compare.calendars.frequency import DAILY, IRREGULAR, MONTHLY, Days, period_end, spacing
from ...compare.calendars.joining import on_shared_rows, side_by_side
from ...compare.calendars.odd_dates import early_date_warnings, early_last_days
from ...compare.calendars.schedule import Schedule, schedule_of
from ...compare.funds import Funds, name_key
from ...compare.upkeep import Restatement, Upkeep
from ...core.arguments import Floats, KappaError
from ...messages import Kind, Messages, Remedy, notice, warning
from ..updates.restatements import as_percent, twice_with_other_values

# The share of a fund's gaps that must be of one period. Days and weeks are moved by holidays, and months are not.
_EVEN_DAYS, _EVEN_MONTHS = 0.9, 1.0
_SAME = 1e-12


def join(tables: list[Funds], messages: Messages, keeps_weeks: bool = False, restates: bool = False) -> Funds:
    """Side by side in the order given. Dates of one week or month share a row, unless daily returns need them exact.

    Weeks that are to be compounded keep their dates, since those say which month each belongs to.
    """
    funds = side_by_side(tables)
    schedule = schedule_of(funds)
    joined = funds
    if not any(DAILY in group.calendar.frequencies for group in schedule.groups):
        messages += early_date_warnings(schedule, funds.names)
        joined = on_shared_rows(funds._replace(openings={}), schedule, keeps_weeks)
    merged = _merge_namesakes(joined, messages, restates)
    _report_calendars(merged, schedule if merged.returns is funds.returns else schedule_of(merged), messages)
    return merged if merged.days is funds.days else _with_early_dates_back(merged, funds, schedule)


def _with_early_dates_back(joined: Funds, given: Funds, schedule: Schedule) -> Funds:
    """A last return that is dated early in its month keeps its date, for which a ranking gives it a note."""
    early = early_last_days(schedule)
    if not early or joined.days is None:
        return joined
    days = np.union1d(joined.days, list(early.values()))
    returns = np.full((len(days), len(joined.names)), np.nan)
    returns[np.searchsorted(days, joined.days)] = joined.returns
    places = {name_key(name): place for place, name in enumerate(joined.names)}
    for fund, day in early.items():
        column = returns[:, places[name_key(given.names[fund])]]
        rows = [np.searchsorted(days, day), np.flatnonzero(~np.isnan(column))[-1]]
        if period_end(days[rows[1]], MONTHLY) == period_end(day, MONTHLY):  # a namesake may go on
            column[rows] = column[rows[::-1]]
    return joined._replace(days=days, returns=returns)


def _report_calendars(funds: Funds, schedule: Schedule, messages: Messages) -> None:
    holed = {
        fund: (group.rows[holes.first], group.calendar, holes.first)
        for group in schedule.groups
        for fund, holes in group.holes(schedule.returns).items()
    }
    if holed:
        fund = min(holed, key=lambda fund: holed[fund][0])
        _, calendar, place = holed[fund]
        first = f"{funds.names[fund]} after {calendar.when(place)}"
        histories = "a history" if len(holed) == 1 else f"{len(holed):,} histories"
        messages.append(
            notice(Kind.GAP, f"Returns are missing inside {histories}, first in {first}; they were skipped")
        )
    if funds.days is not None and not _is_even(funds, schedule):
        messages.append(
            warning(Kind.DATES, "the dates are not evenly spaced; check for missing periods or swapped days and months")
        )


def _is_even(funds: Funds, schedule: Schedule) -> bool:
    """A blank return is no fault of the dates, so where all funds have one frequency the table's rows are judged."""
    found = {group.calendar.frequency for group in schedule.groups if len(group.rows) > 2}
    if IRREGULAR in found or funds.days is None or len(found) != 1:
        return IRREGULAR not in found
    used = funds.days[funds.used_rows]
    return any(
        share >= (_EVEN_DAYS if each < MONTHLY else _EVEN_MONTHS) for share, each in map(spacing, (funds.days, used))
    )


def _merge_namesakes(funds: Funds, messages: Messages, restates: bool) -> Funds:
    """A fund that stands in two tables, such as a shared index or a later year, is one fund.

    The two must agree, unless the later one `restates` the earlier.
    """
    places: dict[str, list[int]] = {}
    for place, name in enumerate(funds.names):
        places.setdefault(name_key(name), []).append(place)
    if len(places) == len(funds.names):
        return funds
    names, copies = (
        [funds.names[group[0]] for group in places.values()],
        [funds.returns[:, each] for each in places.values()],
    )
    histories, restated = zip(*map(partial(_latest_of, days=funds.days), names, copies), strict=True)
    changes = [change for own in restated for change in own]
    if changes and not restates:
        first, *others = dict.fromkeys(change.fund for change in changes)
        twice = twice_with_other_values(first, str(changes[0].day), others)
        raise KappaError(twice.text, *twice.remedies, Remedy("leave both out {at}", "exclude"))
    for name, own in zip(names, copies, strict=True):
        if own.shape[1] > 1:
            messages.append(
                notice(Kind.SOURCE, f'"{name}" appears in {own.shape[1]} tables, which were taken as one history')
            )
    # One table's prices are only a part of such a history.
    prices = tuple(
        table.without([place for place, name in enumerate(table.names) if len(places[name_key(name)]) > 1])
        for table in funds.prices
    )
    upkeep = Upkeep(restated=tuple(changes))
    return funds._replace(names=names, returns=np.column_stack(histories), prices=prices, upkeep=upkeep)


def _latest_of(name: str, copies: Floats, days: "Days | None") -> tuple[Floats, list[Restatement]]:
    """For each period the return of the last copy that has one, and those that it replaced."""
    latest, restated = copies[:, 0], []
    for later in copies.T[1:]:
        assert days is not None  # only tables with dates are joined
        for period in np.flatnonzero(np.abs(later - latest) > _SAME).tolist():
            old, new = as_percent(latest[period]), as_percent(later[period])
            restated.append(Restatement(name, days[period], old, new, days[-1]))
        latest = np.where(np.isnan(later), latest, later)
    return latest, restated
