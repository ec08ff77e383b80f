"""What of the analyst's fund list goes on the Funds sheet of a new workbook."""

from ..grid.columns.wishes import LIST
from ..grid.fund_list import FundList
from ..grid.reader import Reading
from ..grid.table_body import name_key
from ..grid.verdict import Role, Wish


def entries_for(reading: Reading) -> FundList:
    """By the names on Returns. That holds decimal returns, so the units and the letters of the files do not apply."""
    entries = []
    for column in reading.columns:
        role = column.verdict.role if column.verdict.is_told and column.wish.source == LIST else None
        wish = Wish(role, "", column.peer_group, column.wish.index_name, column.wish.doubts)
        if wish != Wish():
            entries.append((column.name, wish))
    return tuple(entries)


def always_ranked(names: str, reading: Reading) -> FundList:
    """Earlier formats had one cell for these, between commas. A whole name that holds a comma is matched first."""
    whole = [name for name in reading.funds.names if "," in name and name in names]
    for name in whole:
        names = names.replace(name, "")
    return tuple((name.strip(), Wish(Role.FUND)) for name in (*whole, *names.split(",")) if name.strip())


def carried_entries(typed: FundList, reading: Reading, benchmark: str) -> FundList:
    """Those too that were typed for a column which is ignored, or is not on Returns this month.

    The benchmark is read as a fund so that it is not left out, but nobody said that it is one.
    """
    names = {name_key(name): column.name for column in reading.columns for name in (column.label, column.letter)}
    entries = {name_key(name): (name, wish) for name, wish in entries_for(reading)}
    if (key := name_key(benchmark)) in entries and all(name_key(name) != key for name, _ in typed):
        del entries[key]
    for name, wish in typed:
        known = names.get(name_key(name))
        if wish.role is Role.IGNORE and known:
            entries[name_key(known)] = known, wish._replace(units="")
        elif not known and not _is_a_letter(name):
            entries.setdefault(name_key(name), (name, wish._replace(units="")))
    return tuple(entries.values())


def _is_a_letter(name: str) -> bool:
    """It would mean another column once some are left out. Longer ones are far more likely tickers."""
    return len(name) == 1 and name.isupper()
