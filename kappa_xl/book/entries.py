"""What of the analyst's fund list goes on the Funds sheet of a new workbook."""

from collections.abc import Collection

from ..grid.columns.instructions import LIST
from ..grid.fund_list import FundList
from ..grid.reader import Reading
from ..grid.region import name_key
from ..grid.verdict import Instruction, Role


def entries_for(reading: Reading) -> FundList:
    """By the names on Returns. That holds decimal returns, so the units and the letters of the files do not apply."""
    entries = []
    for place, column in enumerate(reading.columns):
        role = column.verdict.role if column.verdict.is_told and column.instruction.source == LIST else None
        index = reading.funds.own_indexes.get(place, "")
        instruction = Instruction(
            role, "", column.peer_group, index, column.instruction.doubts, column.instruction.is_sample
        )
        if instruction != Instruction():
            entries.append((column.name, instruction))
    return tuple(entries)


def carried_entries(typed: FundList, reading: Reading, compared: Collection[str]) -> FundList:
    """Those too that were typed for a column which is ignored, or is not on Returns this month.

    The `compared` benchmark and index are read as funds so that they are not left out, but nobody said they are.
    """
    names = {name_key(name): column.name for column in reading.columns for name in (column.label, column.letter)}
    entries = {name_key(name): (name, instruction) for name, instruction in entries_for(reading)}
    for key in set(map(name_key, compared)) - {name_key(name) for name, _ in typed}:
        entries.pop(key, None)
    for name, instruction in typed:
        known = names.get(name_key(name))
        if instruction.role is Role.IGNORE and known:
            entries[name_key(known)] = known, instruction._replace(units="")
        elif not (known or _is_a_letter(name) or instruction.is_sample):
            entries.setdefault(name_key(name), (name, instruction._replace(units="")))
    return tuple(entries.values())


def _is_a_letter(name: str) -> bool:
    """It would mean another column once some are left out. Longer ones are far more likely tickers."""
    return len(name) == 1 and name.isupper()
