"""Gives each column its verdict. Files, ranges and DataFrames are all judged here."""

from typing import Any

import numpy as np

from ...compare.funds import Funds
from ...core.arguments import Floats, KappaError
from ..options import Options
from ..region import Column, Region, listed, name_key
from ..units.placeholders import find_placeholders, may_hold_placeholders
from ..units.values import with_thousands, without
from ..verdict import NO_INSTRUCTION, Finding, Ground, Role, Verdict, decide, doubt_from
from .evidence import Evidence, Security
from .figures import Figures
from .instructions import INDEX_OPTION
from .rates import RATE_NOTE
from .value_column import no_such_values, with_named_values

_OVERRIDES = "a role in --list, or --all-funds, overrides this"
INDEX_NOTE = "it is an index to compare with, not a fund"
_UNRANKED = {Role.RATE: RATE_NOTE, Role.INDEX: INDEX_NOTE, Role.UNRANKED: INDEX_NOTE}


def judge_regions(regions: list[Region], options: Options) -> list[Region]:
    judged = []
    for region in regions:
        values = with_thousands(region.values(), region.kinds())
        if may_hold_placeholders(values):
            values = without(values, find_placeholders(values))
        series = region.series
        if options.values is not None and region.wide:
            series = with_named_values(series, options.values) or _without_values(region, options.values, len(regions))
        judged.append(judge(series, values, options, region.wide))
    return [
        region._replace(series=series)
        for region, series in zip(regions, with_a_fund_left(_with_families_left(judged)), strict=True)
    ]


def _without_values(region: Region, wanted: str, tables: int) -> list[Column]:
    """One of several tables need not have the column, if it has only one."""
    if all(column.instruction.role is Role.IGNORE for column in region.series) or (
        tables > 1 and len(region.kept) == 1
    ):
        return region.series
    prefix = f"{region.origin}: " if region.origin else ""
    raise no_such_values(wanted, [column.field or column.name or column.letter for column in region.series], prefix)


def judge(series: list[Column], values: Floats, options: Options, has_workings: bool = True) -> list[Column]:
    """The columns with their verdicts. The one that is kept of a security is named after it."""
    told_prices = np.array([(column.instruction.units or options.units) == "prices" for column in series], bool)
    has_named_values = any(column.is_named_value for column in series)
    with np.errstate(all="ignore"):
        table = Figures(values, told_prices)
        evidence = Evidence(table, series, has_workings and not has_named_values)
    judged = list(series)
    for place, column in enumerate(series):
        findings = evidence.findings.get(place, [])
        units = evidence.units.get(place, "")
        if column.is_named_value:
            findings = [each for each in findings if each.is_rate]
            units = "prices" if _is_one_of_several_prices(table, series, place) else ""
        if findings or units or column.instruction is not NO_INSTRUCTION:
            judged[place] = column._replace(verdict=decide(column.instruction, findings)._replace(units=units))
    for security in evidence.securities:
        _settle(security, judged)
    return judged


def _is_one_of_several_prices(table: Figures, series: list[Column], place: int) -> bool:
    return bool(table.is_price[place]) and any(not series[each].is_named_value for each in table.prices_near(place))


def _settle(security: Security, series: list[Column]) -> None:
    """Asks which price is meant where that is open, and names the security's one column."""
    open_choices = [place for place in security.candidates if series[place].verdict.role is not Role.IGNORE]
    untold = [place for place in open_choices if series[place].instruction.role is None]
    if len(untold) > 1 and untold == open_choices:
        candidates = listed(security.fields[place] or series[place].letter for place in untold)
        fault = f"{candidates} look like prices of one fund; name the one to use with --values"
        for place in untold:
            series[place] = series[place]._replace(fault=fault, is_choice=True)
        return
    for place in untold if untold != open_choices else ():
        other_price = Finding("another price of a fund", Ground.HEADING | Ground.NUMBERS)
        series[place] = series[place]._replace(verdict=Verdict(Role.IGNORE, other_price))
    kept = [place for place in security.fields if series[place].verdict.role is not Role.IGNORE]
    if len(kept) == 1 and any(_is_passed_over(series[place]) for place in security.fields):
        column = series[kept[0]]
        is_alone = sum(each.verdict.role is not Role.IGNORE for each in series) == 1 if not security.owner else False
        name = security.owner or ("" if is_alone else column.name)
        series[kept[0]] = column._replace(name=name, taken_from=security.fields[kept[0]] or column.letter)


def _is_passed_over(column: Column) -> bool:
    """As no fund. An option that leaves one column of a security asks for it by its own heading."""
    verdict = column.verdict
    is_no_fund = verdict.role is Role.IGNORE and verdict.finding is not None and verdict.finding.is_sure
    return is_no_fund and not (verdict.is_told and column.instruction.source.startswith("--"))


def _with_families_left(tables: list[list[Column]]) -> list[list[Column]]:
    """A guess may choose among the columns that have a name, but not leave out all that the user asked for by it."""
    asked_for = [
        column
        for series in tables
        for column in series
        if column.instruction.family and column.instruction.role is None
    ]
    lost = {each.instruction.family for each in asked_for} - {
        each.instruction.family for each in asked_for if each.verdict.is_told
    }
    lost -= {
        each.instruction.family
        for series in tables
        for each in series
        if each.instruction.role not in (None, Role.IGNORE)
    }

    def restored(column: Column) -> Column:
        instruction = column.instruction
        if instruction.family not in lost or instruction.role is not None or instruction.family_role is None:
            return column
        return column._replace(verdict=column.verdict._replace(role=instruction.family_role, is_told=True))

    return [list(map(restored, series)) for series in tables] if lost else tables


def with_a_fund_left(tables: list[list[Column]]) -> list[list[Column]]:
    """Where guesses would leave nothing to rank, they are only doubts."""
    verdicts = [column.verdict for series in tables for column in series]
    if any(verdict.role is Role.FUND for verdict in verdicts):
        return tables
    guessed = Role.RATE if any(verdict.role is Role.RATE for verdict in verdicts) else Role.IGNORE

    def reprieved(column: Column) -> Column:
        verdict = column.verdict
        if verdict.is_told or verdict.role is not guessed or verdict.finding is None:
            return column
        return column._replace(verdict=verdict._replace(role=Role.FUND, doubts=(doubt_from(verdict.finding),)))

    return [list(map(reprieved, series)) for series in tables]


def with_verdicts(funds: Funds, columns: list[Column]) -> Funds:
    """`columns` has one for each of the funds."""
    verdicts = [column.verdict for column in columns]
    indexes = [place for place, each in enumerate(verdicts) if each.role is Role.INDEX]
    return funds._replace(
        index_name=funds.names[indexes[0]] if len(indexes) == 1 else None,
        own_indexes=_own_indexes(funds, columns),
        unranked={place: _UNRANKED[each.role] for place, each in enumerate(verdicts) if each.role in _UNRANKED},
        doubts={place: each.doubts for place, each in enumerate(verdicts) if each.doubts},
        groups=spelled_alike({place: column.peer_group for place, column in enumerate(columns)}),
    )


def spelled_alike(groups: dict[int, str]) -> dict[int, str]:
    """Each group as it is first written, so that a capital or a space does not split one. Blanks are no group."""
    first: dict[str, str] = {}
    return {place: first.setdefault(name_key(group), group.strip()) for place, group in groups.items() if group.strip()}


def _own_indexes(funds: Funds, columns: list[Column]) -> dict[int, Any]:
    """By the name that the index has among the funds. One that is not there stays as it was typed."""
    typed = {
        place: column.instruction.index_name for place, column in enumerate(columns) if column.instruction.index_name
    }
    names: dict[str, Any] = {}
    for called in ("name", "label", "heading", "lettered_name", "letter") if typed else ():
        for column, name in zip(columns, funds.names, strict=True):
            names.setdefault(name_key(getattr(column, called)), name)
    return {place: names.get(name_key(name), name) for place, name in typed.items()}


def benchmark_place(columns: list[Column]) -> int | None:
    found = [place for place, column in enumerate(columns) if column.verdict.role is Role.BENCHMARK]
    if len(found) > 1:
        raise KappaError(f"only one of {listed(columns[place].label for place in found)} can be the benchmark")
    if found and len(columns) == 1:
        raise KappaError(f'"{columns[0].name}" is the only column, so no fund is left to rank against it')
    return found[0] if found else None


def check_one_index(columns: list[Column]) -> None:
    """The option may have named a file, or a heading that stands twice."""
    named = [
        each.label for each in columns if each.verdict.role is Role.INDEX and each.instruction.source == INDEX_OPTION
    ]
    if len(named) > 1:
        raise KappaError(f"only one of {listed(named)} can be the index")


def notices_about(series: list[Column]) -> list[str]:
    """Each guess, once for all the columns that it was made of."""
    said: dict[str, list[str]] = {}
    for column in series:
        role, finding = column.verdict.role, column.verdict.finding
        if finding is None or column.verdict.is_told:
            continue
        if role is Role.IGNORE:
            said.setdefault(f"left out as {finding.what}; {_OVERRIDES}.", []).append(column.label)
        elif role is Role.RATE:
            said.setdefault(
                f"not ranked, as it looks like {finding.what}; see --benchmark, or give it a role in --list.", []
            ).append(column.name)
        elif finding.grounds is Ground.HEADING:
            said.setdefault(f"taken as a fund, as only its heading suggests {finding.what}.", []).append(column.name)
    fields = dict.fromkeys(column.taken_from for column in series if column.taken_from and not column.is_named_value)
    taken = [f'The values were taken from the column "{field}"; --values names another.' for field in fields]
    return taken + [f"{listed(names, 8)}: {words}" for words, names in said.items()]
