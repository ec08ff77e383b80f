"""Gives each column its verdict. Files, ranges and DataFrames are all judged here."""

from typing import Any, NamedTuple

import numpy as np

from ...compare.funds import Funds, name_key
from ...compare.upkeep import Upkeep
from ...core.arguments import KappaError
from ...messages import Kind, Message, Messages, Remedy, guess, listed, notice, refusal
from ..options import Options
from ..region import Column, Region
from ..units.placeholders import find_placeholders, may_hold_placeholders
from ..units.values import with_thousands, without
from ..units.yields import YIELD
from ..verdict import NO_INSTRUCTION, Dossier, Finding, Ground, Leniency, Role, Verdict, decide
from .evidence import Evidence, Security
from .figures import Figures
from .instructions import LIST
from .value_column import NAME_THE_VALUES, no_such_values, with_named_values

_SETTLE_IT = (
    Remedy(
        "give it the role fund or ignore {at}",
        "fund_list",
        otherwise=Remedy("name it {at} to rank it", "always_rank"),
    ),
    Remedy("{set}", "all_funds"),
)
_AS_BENCHMARK = Remedy("name it {at} to subtract it", "benchmark")
INDEX_NOTE = notice(Kind.INDEX, "it is an index to compare with, not a fund")
RATE_NOTE = notice(Kind.RATE, "it looks like a risk-free rate, not a fund")
_UNRANKED = {Role.RATE: RATE_NOTE, Role.INDEX: INDEX_NOTE, Role.UNRANKED: INDEX_NOTE}
_ANOTHER_PRICE = Finding("another price of a fund", Ground.HEADING | Ground.NUMBERS)
_A_YIELD = Finding("a risk-free rate", Ground.UNITS, is_rate=True)
_NOTHING_KNOWN = Dossier(NO_INSTRUCTION)


class _Weighed(NamedTuple):
    """A region's columns, and what the evidence says of them."""

    series: list[Column]
    dossiers: list[Dossier]
    units: dict[int, str]
    securities: list[Security]


def judge_regions(regions: list[Region], options: Options) -> list[Region]:
    """The regions, with a verdict on each column. No later step changes a column's role."""
    weighed = [_weigh(region, options, len(regions)) for region in regions]
    leniency = _leniency([dossier for each in weighed for dossier in each.dossiers])
    return [region._replace(series=_judged(each, leniency)) for region, each in zip(regions, weighed, strict=True)]


def _weigh(region: Region, options: Options, region_count: int) -> _Weighed:
    series = region.series
    # Only the evidence shows whether a benchmark is a rate.
    if all(column.earlier is not None and column.instruction.role is not Role.BENCHMARK for column in series):
        return _Weighed(series, [Dossier(column.instruction, (), column.earlier) for column in series], {}, [])
    if options.values is not None and region.wide:
        series = with_named_values(series, options.values) or _without_values(region, options.values, region_count)
    values = with_thousands(region.values(), region.kinds())
    if may_hold_placeholders(values):
        values = without(values, find_placeholders(values))
    told_prices = np.array([(column.instruction.units or options.units) == "prices" for column in series], bool)
    named = [place for place, column in enumerate(series) if column.is_named_value]
    with np.errstate(all="ignore"):
        table = Figures(values, told_prices)
        evidence = Evidence(table, series, has_workings=region.wide and not named)
        for place in named:
            evidence.findings[place] = [each for each in evidence.findings[place] if each.is_rate]
            evidence.units[place] = "prices" if _is_one_of_several_prices(table, series, place) else ""
    for place in (place for place, column in enumerate(series) if column.instruction.units == YIELD):
        evidence.findings[place] = [_A_YIELD]
    dossiers = [
        Dossier(column.instruction, evidence.findings.get(place, ()), column.earlier)
        for place, column in enumerate(series)
    ]
    weighed = _Weighed(list(series), dossiers, evidence.units, [])
    for security in evidence.securities:
        _weigh_rival_prices(security, weighed)
    return weighed


def _without_values(region: Region, wanted: str, tables: int) -> list[Column]:
    """One of several tables need not have the column, if it has only one."""
    is_ignored = all(column.instruction.role is Role.IGNORE for column in region.series)
    if is_ignored or (tables > 1 and len(region.kept) == 1):
        return region.series
    prefix = f"{region.origin}: " if region.origin else ""
    raise no_such_values(wanted, [column.field or column.name or column.letter for column in region.series], prefix)


def _is_one_of_several_prices(table: Figures, series: list[Column], place: int) -> bool:
    return bool(table.is_price[place]) and any(not series[each].is_named_value for each in table.prices_near(place))


def _weigh_rival_prices(security: Security, weighed: _Weighed) -> None:
    """If the user chose one of a security's prices, that speaks against the others. If not, the choice is asked for."""
    series, dossiers = weighed.series, weighed.dossiers
    rivals = [
        place
        for place in security.candidates
        if (dossiers[place].told_role() or dossiers[place].guessed_role) is not Role.IGNORE
    ]
    untold = [place for place in rivals if series[place].instruction.role is None]
    if len(untold) > 1 and untold == rivals:
        candidates = listed(security.fields[place] or series[place].letter for place in untold)
        fault = refusal(f"{candidates} look like prices of one fund", NAME_THE_VALUES)
        for place in untold:
            series[place] = series[place]._replace(fault=fault, is_choice=True)
        return
    for place in untold if untold != rivals else ():
        dossiers[place] = dossiers[place]._replace(findings=[_ANOTHER_PRICE, *dossiers[place].findings])
    weighed.securities.append(security)


def _leniency(dossiers: list[Dossier]) -> Leniency:
    """A guess may choose among the columns that the user asked for by one name, but not leave out all of them.
    Nor may the guesses leave nothing to rank."""
    of_families = [each for each in dossiers if each.instruction.family]
    kept = {each.instruction.family for each in of_families if each.told_role() not in (None, Role.IGNORE)}
    families = {each.instruction.family for each in of_families} - kept
    roles = set()
    for each in dossiers:
        roles.add(each.told_role(families) or each.guessed_role)
        if Role.FUND in roles:
            return Leniency(families)
    return Leniency(families, Role.RATE if Role.RATE in roles else Role.IGNORE)


def _judged(weighed: _Weighed, leniency: Leniency) -> list[Column]:
    series = list(weighed.series)
    for place, dossier in enumerate(weighed.dossiers):
        if dossier != _NOTHING_KNOWN or place in weighed.units:
            verdict = decide(dossier, leniency)._replace(units=weighed.units.get(place, ""))
            series[place] = series[place]._replace(verdict=verdict)
    for security in weighed.securities:
        _name_after(security, series)
    return series


def _name_after(security: Security, series: list[Column]) -> None:
    """The one column that is kept of a security takes its name."""
    kept = [place for place in security.fields if series[place].verdict.role is not Role.IGNORE]
    if len(kept) == 1 and any(_is_passed_over(series[place]) for place in security.fields):
        column = series[kept[0]]
        is_alone = sum(each.verdict.role is not Role.IGNORE for each in series) == 1 if not security.owner else False
        name = security.owner or ("" if is_alone else column.name)
        series[kept[0]] = column._replace(name=name, taken_from=security.fields[kept[0]] or column.letter)


def _is_passed_over(column: Column) -> bool:
    """As no fund. A setting that leaves one column of a security asks for it by its own heading."""
    verdict = column.verdict
    is_no_fund = verdict.role is Role.IGNORE and verdict.finding is not None and verdict.finding.is_sure
    return is_no_fund and not (verdict.is_told and column.instruction.source != LIST)


def with_verdicts(funds: Funds, columns: list[Column]) -> Funds:
    """`columns` has one for each of the funds."""
    verdicts = [column.verdict for column in columns]
    indexes = [place for place, each in enumerate(verdicts) if each.role is Role.INDEX]
    return funds._replace(
        index_name=funds.names[indexes[0]] if len(indexes) == 1 else None,
        own_indexes=_own_indexes(funds, columns),
        unranked={place: _why_unranked(each) for place, each in enumerate(verdicts) if each.role in _UNRANKED},
        doubts={place: each.doubts for place, each in enumerate(verdicts) if each.doubts},
        groups=spelled_alike({place: column.peer_group for place, column in enumerate(columns)}),
        upkeep=_upkeep(funds, columns),
    )


def _upkeep(funds: Funds, columns: list[Column]) -> Upkeep:
    instructions = {name: column.instruction for name, column in zip(funds.names, columns, strict=True)}
    entries = [each for each in instructions.values() if each.is_listed and not each.is_sample]
    # A list of a few corrections does not set out to name every fund.
    names_the_funds = any(each.group for each in entries) or 2 * len(entries) > len(columns)
    unlisted = [name for name, each in instructions.items() if not each.is_listed and each.role in (None, Role.FUND)]
    return funds.upkeep._replace(
        aliases={name: each.aliases for name, each in instructions.items() if each.aliases},
        own={name: dict(each.own) for name, each in instructions.items() if each.own},
        unlisted=tuple(unlisted) if names_the_funds else (),
    )


def _why_unranked(verdict: Verdict) -> Message:
    return notice(Kind.LEFT_OUT, verdict.reason) if verdict.reason else _UNRANKED[verdict.role]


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
    for column, name in zip(columns, funds.names, strict=True) if typed else ():
        names |= dict.fromkeys(map(name_key, column.instruction.aliases), name)
    return {place: names.get(name_key(name), name) for place, name in typed.items()}


def benchmark_place(columns: list[Column]) -> int | None:
    found = [place for place, column in enumerate(columns) if column.verdict.role is Role.BENCHMARK]
    if len(found) > 1:
        raise KappaError(f"only one of {listed(columns[place].label for place in found)} can be the benchmark")
    if found and len(columns) == 1:
        raise KappaError(f'"{columns[0].name}" is the only column, so no fund is left to rank against it')
    return found[0] if found else None


def check_one_index(columns: list[Column]) -> None:
    """The setting may have named a file, or a heading that stands twice."""
    named = [each.label for each in columns if each.verdict.role is Role.INDEX and each.instruction.source == "index"]
    if len(named) > 1:
        raise KappaError(f"only one of {listed(named)} can be the index")


def guesses_about(series: list[Column]) -> Messages:
    """Each guess, once for all the columns that it was made of."""
    names_by_guess: dict[Message, list[str]] = {}
    for column in series:
        if said := guess_about(column):
            names_by_guess.setdefault(said, []).append(column.label)
    return [said._replace(funds=tuple(names)).after(f"{listed(names, 8)}: ") for said, names in names_by_guess.items()]


def guess_about(column: Column) -> Message | None:
    role, finding = column.verdict.role, column.verdict.finding
    if finding is None or column.verdict.is_told:
        return None
    if finding is _A_YIELD:
        return notice(Kind.RATE, "not ranked, as it is a yield", _AS_BENCHMARK)
    if role is Role.IGNORE:
        return guess(Kind.LEFT_OUT, f"left out as {finding.what}", *_SETTLE_IT)
    if role is Role.RATE:
        return guess(Kind.RATE, f"not ranked, as it looks like {finding.what}", _AS_BENCHMARK, *_SETTLE_IT)
    if finding.grounds is Ground.HEADING:
        return guess(Kind.HEADING, f"taken as a fund, as only its heading suggests {finding.what}")
    return None
