"""Runs the stages that follow `tables.layouts.find_bodies`: columns, units, then periods."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from ..compare.calendars.calendar import Openings
from ..compare.calendars.frequency import DAILY, LONGEST_HOLIDAY, frequency_named, frequency_of
from ..compare.calendars.resampling import at_frequency
from ..compare.funds import Funds
from ..core.arguments import KappaError
from ..core.levels import looks_like_prices
from .columns.names import check_series, name_lone_funds, number_unnamed_funds
from .columns.rates import RATE_NOTE, find_rates, hardly_changes
from .columns.roles import keep_funds
from .columns.selection import select
from .options import Options
from .periods.join import join
from .table_body import Body, listed, name_key
from .tables.wide import NO_RETURNS
from .units.prices import checked_prices, from_prices
from .units.returns import as_decimals
from .units.values import read_values


class Reading(NamedTuple):
    funds: Funds  # as decimal returns
    units: list[str]  # that the tables were in
    benchmark: int | None  # its place among the funds

    @property
    def contest(self) -> Funds:
        """The funds to rank, against the benchmark if there is one."""
        return self.funds if self.benchmark is None else self.funds.against(self.benchmark)


def read_funds(bodies: list[Body], options: Options, notices: list[str]) -> Reading:
    """Whatever had to be assumed or left out is added to `notices`. What cannot be read safely raises."""
    several = len(bodies) > 1
    kept = []
    named = name_lone_funds(bodies, whole_files=True) if options.values is None else bodies
    for body in select(named, options):
        with concerning(body.origin, notices) as own, np.errstate(all="ignore"):
            kept.append(keep_funds(body, options, not several, own))
    kept = name_lone_funds(kept, whole_files=not (options.funds or options.exclude))
    tables, units, rates, asked_for = [], [], set[str](), set[str]()
    for body in number_unnamed_funds(kept, notices):
        with concerning(body.origin, notices) as own, np.errstate(all="ignore"):
            table, read_as, own_rates = _read_table(body, options, several, own)
        tables.append(table)
        units.append(read_as)
        rates.update(own_rates)
        asked_for.update(column.name for column in body.series if column.asked_for or options.funds)
    funds = join(tables, notices)
    if several or "prices" in units:
        rates.update(funds.names[place] for place in find_rates(funds.names, funds.returns))
    unranked = {place: RATE_NOTE for place, name in enumerate(funds.names) if name in rates and name not in asked_for}
    if unranked:
        names = listed((funds.names[place] for place in unranked), 8)
        notices.append(f"{names}: not ranked, as {RATE_NOTE}; see --benchmark, or rank it with --funds.")
    notices[:] = dict.fromkeys(notices)
    benchmark = _benchmark_place(funds, options.benchmark)
    is_rate = benchmark is not None and funds.names[benchmark] in rates
    return Reading(funds._replace(unranked=unranked, benchmark_is_rate=is_rate), list(dict.fromkeys(units)), benchmark)


@contextmanager
def concerning(origin: str, notices: list[str]) -> Iterator[list[str]]:
    """A list for one file's notices. They, and any error, then start with its name, if it is one of several."""
    prefix = f"{origin}: " if origin else ""
    own: list[str] = []
    try:
        yield own
    except KappaError as error:
        raise KappaError(f"{prefix}{error}") from None
    finally:
        notices.extend(prefix + notice for notice in own)


def _read_table(body: Body, options: Options, several: bool, notices: list[str]) -> tuple[Funds, str, list[str]]:
    """The table's returns, the units that they were in, and the names of its rates."""
    check_series(body)
    values, marked = read_values(body, notices)
    units = "prices" if body.prices and options.units == "auto" else options.units
    if units == "prices" and several and (values < 0).any(axis=0).all():
        notices.append("These values cannot be prices, so they were read as returns.")
        units = "auto"
    prices, rates, openings = None, [], dict[str, Openings]()
    if units == "prices":
        prices = checked_prices(body, values, marked, notices)
        returns, openings = from_prices(body, prices, notices)
    else:
        rates = [place for place in find_rates(body.names, values) if not looks_like_prices(values[:, place], above=20)]
        returns, units = as_decimals(body, values, marked, units, rates, notices)
        if len(body.series) == 1 and hardly_changes(returns[:, 0]):
            notices.append(
                "Warning: each value is close to the one before; check that it is no yield or running total."
            )
    if np.isinf(returns).any():
        raise KappaError("the values are too large to be returns")
    table = Funds(body.names, body.days, returns, body.origin or f'"{body.names[0]}"', openings=openings)
    if options.frequency and not np.isnan(returns).all():
        table = at_frequency(table, frequency_named(options.frequency), notices, prices)
    return (
        _without_idle_periods(table, holidays=prices is not None),
        units,
        [body.series[place].name for place in rates],
    )


def _without_idle_periods(funds: Funds, holidays: bool) -> Funds:
    """Without the empty periods at either end, nor, if asked, the holidays of daily data."""
    used = funds.used_rows
    if not used.size:
        raise KappaError(NO_RETURNS)
    kept = np.zeros(len(funds.returns), bool)
    kept[used[0] : used[-1] + 1] = True
    if holidays and funds.days is not None and frequency_of(funds.days) is DAILY:
        short = (np.diff(used) > 1) & (np.diff(funds.days[used]).astype(int) <= LONGEST_HOLIDAY)
        for before, after in zip(used[:-1][short], used[1:][short], strict=True):
            kept[before + 1 : after] = False
    if kept.all():
        return funds
    return funds._replace(days=None if funds.days is None else funds.days[kept], returns=funds.returns[kept])


def _benchmark_place(funds: Funds, wanted: str | None) -> int | None:
    if wanted is None:
        return None
    found = [place for place, name in enumerate(funds.names) if name_key(name) == name_key(wanted)]
    if not found:
        raise KappaError(f'there is no column "{wanted}"; the columns are: {listed(funds.names)}')
    if len(funds.names) == 1:
        raise KappaError(f'"{wanted}" is the only column, so no fund is left to rank against it')
    return found[0]
