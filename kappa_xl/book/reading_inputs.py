"""The workbook reads Returns as any paste. This sets its inputs so that it finds the funds that were put in."""

from dataclasses import replace

import numpy as np

from ..compare.funds import Funds, name_key
from ..core.arguments import KappaError
from ..grid.fund_list import FundList
from ..grid.options import Options
from ..grid.verdict import Instruction, Role
from ..output.tables import printable
from ..sheet.report.call import read_paste
from ..sheet.report.memory import memory_of
from .contents import Contents
from .limits import size_fault
from .tabs.returns import table_of

_COMPARED_INPUTS = ("BenchmarkName", "IndexName")  # they name a column, whatever its role on Funds


class NotLive(KappaError):
    """A workbook's formulas could not hold these returns, or would not give the figures that the files do."""


def with_reading_inputs(contents: Contents) -> Contents:
    """For a Returns that holds decimal returns, so that the units which were typed for its columns no longer apply."""
    present = set(map(name_key, contents.funds.names))
    entries = [
        (name, each._replace(units="") if name_key(name) in present else each) for name, each in contents.entries
    ]
    entries = [entry for entry in entries if entry[1] != Instruction()]
    if found := _read_alike(contents._replace(entries=tuple(entries), as_given=None), ("auto", "decimal")):
        return found
    raise NotLive("a workbook would not read these funds as they were read here, so it cannot hold live formulas")


def in_given_units(contents: Contents) -> Contents | None:
    """None unless Returns is to hold other units, and a workbook would find the same funds in those."""
    if contents.as_given is None or size_fault(contents.as_given.table):
        return None
    typed = str(contents.inputs.get("ValuesAre") or "auto").strip().lower()
    return _read_alike(
        contents, (typed if typed == contents.as_given.usual_units else "auto", contents.as_given.usual_units)
    )


def _read_alike(contents: Contents, choices: tuple[str, str]) -> Contents | None:
    """With the first of these units that will do. The default also guards the next paste."""
    funds, table = contents.funds, table_of(contents.on_returns)
    names = [printable(name).strip() for name in funds.names]
    typed = (printable(str(contents.inputs.get(name) or "")) for name in _COMPARED_INPUTS)
    benchmark, index = (name if name_key(name) in map(name_key, names) else None for name in typed)
    compared = {name_key(name) for name in (benchmark, index) if name}
    # A fund that is typed as ignored stays on Returns, to be taken in again.
    ignored = tuple(entry for entry in contents.entries if entry[1].role is Role.IGNORE)
    given = tuple(entry for entry in contents.entries if entry[1].role is not Role.IGNORE)
    given += tuple((name, each._replace(role=None)) for name, each in ignored if each.units or each.aliases)

    def read(units: str, entries: FundList) -> Funds | None:
        options = Options(units, frequency=contents.frequency, benchmark=benchmark, index=index, fund_list=entries)
        options = replace(options, misses_ignored_names=False)
        try:
            return read_paste(memory_of(table), options).reading.funds
        except KappaError:
            return None

    for units in choices:
        found = read(units, given)
        if found is None and units == "auto":
            continue
        entries = _with_corrections(given, funds, names, found, compared)
        if _are_same(found if entries == given else read(units, entries), funds, names, compared):
            by_key = {name_key(name): (name, each) for name, each in (*contents.entries, *entries, *ignored)}
            return contents._replace(inputs={**contents.inputs, "ValuesAre": units}, entries=tuple(by_key.values()))
    return None


def _with_corrections(
    given: FundList, funds: Funds, names: list[str], found: Funds | None, compared: set[str]
) -> FundList:
    """With an entry for each fund whose role or doubts the workbook would not come to by itself."""
    entries = {name_key(name): (name, instruction) for name, instruction in given}
    guesses = {} if found is None else {name: _standing(found, place) for place, name in enumerate(found.names)}
    for place, name in enumerate(names):
        is_unranked, doubts = _standing(funds, place)
        if guesses.get(name) != (is_unranked, doubts) and name_key(name) not in compared:
            instruction = entries.get(name_key(name), (name, Instruction()))[1]
            role = instruction.role or (Role.UNRANKED if is_unranked else Role.FUND)
            entries[name_key(name)] = name, instruction._replace(role=role, doubts=doubts)
    return tuple(entries.values())


def _standing(funds: Funds, place: int) -> tuple[bool, tuple[str, ...]]:
    return place in funds.unranked, funds.doubts.get(place, ())


def _are_same(found: Funds | None, funds: Funds, names: list[str], compared: set[str]) -> bool:
    if found is None:
        return False
    used = funds.used_rows
    returns = funds.returns[used[0] : used[-1] + 1]
    other_roles = {
        place for place in found.unranked.keys() ^ funds.unranked.keys() if name_key(names[place]) not in compared
    }
    same_form = not other_roles and (found.days is None) == (funds.days is None)
    return same_form and np.array_equal(found.returns, returns, equal_nan=True)
