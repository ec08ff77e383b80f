"""What of the analyst's fund list goes on the Funds sheet of a new workbook."""

from collections.abc import Collection

from ..compare.funds import name_key
from ..grid.columns.instructions import LIST
from ..grid.fund_list import FundList, own_titles
from ..grid.reader import Reading
from ..grid.verdict import Instruction, Role
from ..sheet.report.call import OWN_COLUMNS


def entries_for(reading: Reading, typed: FundList = (), compared: Collection[str] = ()) -> FundList:
    """By the names on Returns. Of the `typed` entries, those too whose column is ignored or is not there this month.

    The `compared` benchmark and index are read as funds so that they are not left out, but nobody said they are.
    """
    entries = {name_key(name): (name, instruction) for name, instruction in _of_columns(reading)}
    for key in set(map(name_key, compared)) - {name_key(name) for name, _ in typed}:
        entries.pop(key, None)
    names = {name_key(name): each.name for each in reading.columns for name in (each.letter, each.label, each.name)}
    for name, instruction in typed:
        known = names.get(name_key(name))
        if instruction.role is Role.IGNORE and known:
            entries[name_key(known)] = known, instruction
        elif name and not (known or _is_a_letter(name) or instruction.is_sample):
            entries.setdefault(name_key(name), (name, instruction))
    for name, weight in weights_alone(typed):
        entry = entries.get(name_key(name), (name, weight))
        entries[name_key(name)] = entry[0], entry[1]._replace(weight=weight.weight)
    typed_order = {name_key(name): place for place, (name, _) in enumerate(typed)}
    return tuple(entries[key] for key in sorted(entries, key=lambda key: typed_order.get(key, len(typed))))


def weights_alone(entries: FundList) -> FundList:
    """They are kept whatever becomes of their columns, since the others alone would be another portfolio."""
    return tuple(
        (name, Instruction(weight=each.weight, is_sample=each.is_sample)) for name, each in entries if each.weight
    )


def _of_columns(reading: Reading) -> FundList:
    entries = []
    for place, column in enumerate(reading.columns):
        said = column.instruction
        instruction = Instruction(
            role=column.verdict.role if column.verdict.is_told and said.source == LIST else None,
            units=said.units,
            group=column.peer_group,
            index_name=reading.funds.own_indexes.get(place, ""),
            doubts=said.doubts,
            is_sample=said.is_sample,
            aliases=said.aliases,
            own=said.own,
        )
        if instruction != Instruction():
            entries.append((column.name, instruction))
    return tuple(entries)


def _is_a_letter(name: str) -> bool:
    """It would mean another column once some are left out. Longer ones are far more likely tickers."""
    return len(name) == 1 and name.isupper()


def filled_titles(entries: FundList) -> list[str]:
    """Those of the analyst's own columns that hold any text."""
    filled = {title for _, instruction in entries for title, text in instruction.own if text}
    return [title for title in own_titles(entries) if title in filled]


def titles_for_funds(entries: FundList, shown: Collection[str]) -> list[str]:
    """The analyst's own columns that Funds has room for. Those of a Funds sheet all keep their places."""
    titles = own_titles(entries)
    if len(titles) <= OWN_COLUMNS:
        return titles
    return list(dict.fromkeys([*(title for title in shown if title in titles), *filled_titles(entries)]))[:OWN_COLUMNS]
