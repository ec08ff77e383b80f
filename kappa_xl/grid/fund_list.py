"""The fund list: the small table in which the analyst says what each column is."""

from collections.abc import Iterable, Sequence

from ..compare.funds import name_key
from ..compare.upkeep import AND
from ..core.arguments import KappaError
from ..messages import CHECK, listed
from .choices import COLUMN_UNITS
from .list_titles import ALIAS, FIELDS, WEIGHT, WHY, Titles, titles_of
from .verdict import Instruction, Role

FundList = tuple[tuple[str, Instruction], ...]

ROLES = (Role.FUND, Role.IGNORE, Role.BENCHMARK, Role.INDEX, Role.UNRANKED)
_SAMPLE, SAMPLE_PREFIX = "sample", "Synthetic "


def read_fund_list(rows: Iterable[Sequence[object]]) -> FundList:
    """From a row of titles and the rows under it. A refusal names every entry at fault."""
    texts = [list(map(cell_text, row)) for row in rows if not _is_blank(row)]
    titles = titles_of(texts)
    entries: dict[str, tuple[str, Instruction]] = {}
    faults = []
    for row in filter(any, texts[titles.row + 1 :]):
        cells = titles.fields_in(row)
        name, role, units = cells["name"], cells["role"].lower(), cells["units"].lower()
        if not name and (said := [cells[field] for field in (*FIELDS, ALIAS) if cells[field]]):
            faults.append(f"a row with {listed(said, 2)} has no name")
        elif role not in ("", *ROLES):
            faults.append(f'the role of "{name}" is "{cells["role"]}", not one of {", ".join(ROLES)}')
        elif units not in ("", "auto", *COLUMN_UNITS):
            faults.append(f'the units of "{name}" are "{cells["units"]}", not one of {", ".join(COLUMN_UNITS)}')
        elif name or cells[WEIGHT]:  # a weight without a name is kept, for the holdings to refuse
            instruction = _instruction_in(row, titles) if name else Instruction(weight=cells[WEIGHT])
            if name_key(name) in entries:
                earlier = entries[name_key(name)][1]
                if earlier._replace(own=(), weight="") != instruction._replace(own=(), weight=""):
                    faults.append(f'"{name}" is listed twice, in different ways')
                instruction = _both(earlier, instruction)
            entries[name_key(name)] = name, instruction
    if faults:
        raise _fault_of_the_list(faults)
    names_by_alias(tuple(entries.values()))
    return tuple(entries.values())


def _is_blank(row: Sequence[object]) -> bool:
    """Most rows of a Funds sheet are."""
    return row.count("") == len(row) or row.count(None) == len(row)


def _instruction_in(row: list[str], titles: Titles) -> Instruction:
    cells, own = titles.fields_in(row), titles.own_in(row)
    role = cells["role"].lower()
    return Instruction(
        role=Role(role) if role else None,
        units=cells["units"].lower().replace("auto", ""),
        group=cells["group"],
        index_name=cells["index"],
        doubts=tuple(part.removeprefix(CHECK) for part in cells[WHY].split("; ") if part.startswith(CHECK)),
        is_sample=cells[WHY] == _SAMPLE,
        aliases=tuple(filter(None, map(str.strip, cells[ALIAS].split(";")))),
        weight=cells[WEIGHT],
        own=own,
    )


def _both(first: Instruction, second: Instruction) -> Instruction:
    """Of a fund that is listed twice. Two equal weights stay two, since they may be a repeat or two purchases."""
    pairs = zip(first.own, second.own, strict=True)
    own = tuple((title, "; ".join(dict.fromkeys(filter(None, [one, other])))) for (title, one), (_, other) in pairs)
    return first._replace(own=own, weight=AND.join(filter(None, [first.weight, second.weight])))


def _fault_of_the_list(faults: list[str]) -> KappaError:
    return KappaError(f"in the fund list, {', and '.join(dict.fromkeys(faults))}")


def names_by_alias(entries: FundList) -> dict[str, str]:
    """Each fund's name, by the keys of its other names. Refuses one that would mean two funds."""
    listed_names = {name_key(name) for name, _ in entries}
    names: dict[str, str] = {}
    faults = []
    for name, alias in ((name, alias) for name, instruction in entries for alias in instruction.aliases):
        if name_key(alias) == name_key(name):
            continue
        if name_key(alias) in listed_names:
            faults.append(f'"{alias}" is an alias of "{name}" but also has a row of its own; remove one of the two')
        elif (other := names.setdefault(name_key(alias), name)) != name:
            faults.append(f'the alias "{alias}" is claimed by both "{other}" and "{name}"; remove it from one')
    if faults:
        raise _fault_of_the_list(faults)
    return names


def merged(entries: FundList, overruling: FundList) -> FundList:
    """What the second list says of a column beats what the first does, and so does its benchmark or index.

    If it has any weights, they are the whole portfolio.
    """
    if not entries:
        return overruling
    if has_weights(overruling):
        entries = tuple((name, instruction._replace(weight="")) for name, instruction in entries if name)
    replaced = {instruction.role for _, instruction in overruling} & {Role.BENCHMARK, Role.INDEX}
    by_key = {
        name_key(name): (
            name,
            instruction._replace(role=Role.UNRANKED) if instruction.role in replaced else instruction,
        )
        for name, instruction in entries
    }
    for name, instruction in overruling:
        said = {field: value for field, value in instruction._asdict().items() if value}
        earlier = by_key.get(name_key(name), (name, Instruction()))[1]
        texts = dict(earlier.own)
        said["own"] = tuple((texts | {title: text or texts.get(title, "") for title, text in instruction.own}).items())
        said["aliases"] = tuple(dict.fromkeys([*earlier.aliases, *instruction.aliases]))
        by_key[name_key(name)] = name, earlier._replace(is_sample=False)._replace(**said)
    return tuple(by_key.values())


def has_weights(entries: FundList) -> bool:
    return any(instruction.weight for _, instruction in entries)


def own_titles(entries: FundList) -> list[str]:
    """Those of the analyst's own columns, in the list's order."""
    return list(dict.fromkeys(title for _, instruction in entries for title, _ in instruction.own))


def as_rows(entries: FundList, own: Sequence[str] = ()) -> list[list[str]]:
    """The titles and the entries, as `read_fund_list` takes them, with the analyst's columns of these titles."""
    rows = [[*FIELDS, WHY, ALIAS, *own, WEIGHT]]
    for name, instruction in entries:
        why = _SAMPLE if instruction.is_sample else "; ".join(CHECK + doubt for doubt in instruction.doubts)
        said = [str(instruction.role or ""), instruction.units, instruction.group, instruction.index_name, why]
        texts = (dict(instruction.own).get(title, "") for title in own)
        rows.append([name, *said, "; ".join(instruction.aliases), *texts, instruction.weight])
    return rows


def cell_text(cell: object) -> str:
    """Less the apostrophe with which a CSV file keeps a name from being run as a formula."""
    if cell is None or cell != cell:
        return ""
    text = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()
    return text[1:].strip() if text.startswith("'") and text[1:].lstrip().startswith(("=", "+", "-", "@")) else text
