"""Runs the stages that follow `tables.layouts.find_regions`: columns, units, then periods."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from ..compare.calendars.frequency import DAILY, LONGEST_HOLIDAY, frequency_of
from ..compare.funds import Funds, name_key
from ..compare.upkeep import Restatement
from ..core.arguments import KappaError
from ..messages import Kind, Messages, listed, warning
from .columns.instructions import with_instructions
from .columns.names import name_funds, name_lone_funds, with_labels
from .columns.rates import is_a_rate_among
from .columns.roles import benchmark_place, check_one_index, guesses_about, judge_regions, with_verdicts
from .columns.value_column import values_taken_from
from .faults import Checks, Fault, faults_of_columns, refusal_of
from .fund_list import names_by_alias
from .misfits import with_misfits_doubted
from .options import Options
from .periods.join import join
from .region import Column, Region
from .tables.wide import no_returns
from .units.conversion import Converted, as_returns
from .units.yields import AS_YIELD, YIELD, about_a_yearly_benchmark
from .updates.aliases import under_listed_names
from .updates.restatements import about_restatements, restatements_in
from .verdict import Role
from .weights import with_listed_weights

_MOST_DOUBTS = 8


class Table(NamedTuple):
    """A region as it was read, whether or not it can be ranked."""

    whole: Region
    kept: Region  # without the columns that are left out, and with every doubt about the others
    converted: Converted
    faults: list[Fault]
    restated: Sequence[Restatement] = ()


class Reading(NamedTuple):
    funds: Funds  # as decimal returns
    units: list[str]  # that the columns were in
    benchmark: int | None  # its place among the funds
    columns: list[Column]  # one for each of the funds
    tables: Sequence[Table] = ()  # that they came from

    @property
    def compared(self) -> Funds:
        """The funds to rank, against the benchmark if there is one."""
        return self.funds if self.benchmark is None else self.funds.against(self.benchmark)


def read_funds(regions: list[Region], options: Options, messages: Messages) -> Reading:
    """Whatever had to be assumed or left out is added to `messages`. What cannot be read safely raises."""
    return funds_in(read_tables(regions, options, messages), options, messages)


def funds_in(tables: list[Table], options: Options, messages: Messages) -> Reading:
    tables = [table for table in tables if table.kept.series]
    columns = [column for table in tables for column in table.kept.series]
    if not columns:
        raise KappaError("every fund is excluded, so none is left to read")
    if faults := [fault for table in tables for fault in table.faults]:
        raise refusal_of(faults, {column.label for column in columns if column.verdict.role is Role.FUND})
    parts = []
    for table in tables:
        with concerning(table.kept.origin, messages):
            parts.append(_on_its_periods(table, options))
    funds = join(parts, messages, keeps_weeks=bool(options.frequency), restates=options.restate)
    funds = with_restatements(funds, [each for table in tables for each in table.restated], messages)
    funds = with_listed_weights(funds, options.fund_list)
    messages[:] = dict.fromkeys(messages)
    units = list(dict.fromkeys(each for table in tables for each in table.converted.units))
    reading = reading_of(funds, _one_for_each_name(columns), units)._replace(tables=tables)
    if reading.benchmark is not None and not any(AS_YIELD in each.remedies for each in messages):
        is_converted = reading.columns[reading.benchmark].instruction.units == YIELD
        messages += [] if is_converted else about_a_yearly_benchmark(reading.compared, options.periods_per_year)
    return reading._replace(funds=with_misfits_doubted(reading.funds, messages))


def with_restatements(funds: Funds, restated: Sequence[Restatement], messages: Messages) -> Funds:
    every = (*restated, *funds.upkeep.restated)
    messages += about_restatements(every)
    return funds._replace(upkeep=funds.upkeep._replace(restated=every))


def reading_of(funds: Funds, columns: list[Column], units: list[str]) -> Reading:
    """The funds in the roles of their columns."""
    benchmark = benchmark_place(columns)
    check_one_index(columns)
    # The user has said that it is no fund, so its numbers are ground enough, whatever its heading.
    is_rate = benchmark is not None and (
        columns[benchmark].verdict.is_rate or is_a_rate_among(funds.returns[:, benchmark], funds.returns)
    )
    return Reading(with_verdicts(funds, columns)._replace(benchmark_is_rate=is_rate), units, benchmark, columns)


def with_roles(regions: list[Region], options: Options, messages: Messages) -> list[Region]:
    """Each column with its label, with what the user said of it, and with its verdict."""
    return judge_regions(with_instructions(with_labels(regions), options, messages), options)


def read_tables(regions: list[Region], options: Options, messages: Messages) -> list[Table]:
    named = name_lone_funds(regions, whole_files=True) if options.values is None else regions
    aliases = names_by_alias(options.fund_list)  # a file's name may be one too
    judged = with_roles([under_listed_names(region, aliases) for region in named], options, messages)
    tables = []
    whole_files = not (options.funds or options.exclude)
    for given, region in zip(regions, name_funds(judged, whole_files, messages), strict=True):
        with concerning(region.origin, messages) as own, np.errstate(all="ignore"):
            fields = (each.taken_from for each in region.series if each.taken_from and not each.is_named_value)
            own += [*map(values_taken_from, dict.fromkeys(fields)), *guesses_about(region.series)]
            table = _read_table(region, options, len(regions) > 1, own)
        tables.append(table._replace(restated=restatements_in(region, given.names, table.converted.units)))
    return tables


@contextmanager
def concerning(origin: str, messages: Messages) -> Iterator[Messages]:
    """A list for one file's messages. They, and any error, then start with its name, if it is one of several."""
    prefix = f"{origin}: " if origin else ""
    own: Messages = []
    try:
        yield own
    except KappaError as error:
        raise error.after(prefix) from None
    finally:
        messages.extend(message.after(prefix) for message in own)


def _read_table(whole: Region, options: Options, is_one_of_several: bool, messages: Messages) -> Table:
    if not (places := whole.kept):
        return Table(whole, whole._replace(series=[]), Converted(np.empty((0, 0)), [], None, {}), [])
    region = whole.keeping(places)
    checks = Checks(region, messages)
    converted = as_returns(options, is_one_of_several, checks)
    doubted = with_doubts(region, checks.doubts, messages)
    return Table(whole, doubted, converted, [*faults_of_columns(region), *checks.faults])


def with_doubts(region: Region, about_values: Mapping[int, Sequence[str]], messages: Messages) -> Region:
    """Each column with all that is in doubt about it. Those that are new get a warning too."""
    series, doubted = list(region.series), dict[str, list[str]]()
    for place, column in enumerate(series):
        doubts = tuple(
            dict.fromkeys([*column.instruction.doubts, *column.verdict.doubts, *about_values.get(place, ())])
        )
        if doubts:
            series[place] = column._replace(verdict=column.verdict._replace(doubts=doubts))
        if doubts and column.earlier is None:
            doubted.setdefault(doubts[0], []).append(column.name or column.label)
    for doubt, names in list(doubted.items())[:_MOST_DOUBTS]:
        messages.append(warning(Kind.DOUBT, f"{listed(names, 8)}: check, as {doubt}", funds=names))
    return region._replace(series=series)


def _on_its_periods(table: Table, options: Options) -> Funds:
    region, (returns, _, prices, openings) = table.kept, table.converted
    funds = Funds(region.names, region.days, returns, region.origin or f'"{region.names[0]}"', openings=openings)
    if options.frequency and prices is not None:
        funds = funds._replace(prices=(Funds(region.names, region.days, prices),))
    return _without_idle_periods(funds, holidays=prices is not None)


def _without_idle_periods(funds: Funds, holidays: bool) -> Funds:
    """Without the empty periods at either end, nor, if asked, the holidays of daily data."""
    used = funds.used_rows
    if not used.size:
        raise no_returns()
    kept = np.zeros(len(funds.returns), bool)
    kept[used[0] : used[-1] + 1] = True
    if holidays and funds.days is not None and frequency_of(funds.days) is DAILY:
        short = (np.diff(used) > 1) & (np.diff(funds.days[used]).astype(int) <= LONGEST_HOLIDAY)
        for before, after in zip(used[:-1][short], used[1:][short], strict=True):
            kept[before + 1 : after] = False
    if kept.all():
        return funds
    return funds._replace(days=None if funds.days is None else funds.days[kept], returns=funds.returns[kept])


def _one_for_each_name(columns: list[Column]) -> list[Column]:
    """As `join` makes one history of a fund that stands in several tables. It keeps the doubts of them all."""
    merged: dict[str, Column] = {}
    for column in columns:
        first = merged.setdefault(key := name_key(column.name), column)
        if first is not column:
            leading = column if first.verdict.role is Role.FUND else first
            doubts = tuple(dict.fromkeys([*first.verdict.doubts, *column.verdict.doubts]))
            verdict = leading.verdict._replace(doubts=doubts)
            merged[key] = first._replace(verdict=verdict, group=first.peer_group or column.peer_group)
    return list(merged.values())
