"""The fund list: the small table in which the analyst says what each column is."""

from collections.abc import Iterable, Sequence

from ..core.arguments import KappaError
from ..messages import CHECK, listed
from .choices import COLUMN_UNITS
from .region import name_key
from .verdict import Instruction, Role

FundList = tuple[tuple[str, Instruction], ...]

FIELDS = ("name", "role", "units", "group", "index")
WHY = "why"  # `kappa-xl columns` writes it. A doubt that is left there stays in the fund's note.
ROLES = (Role.FUND, Role.IGNORE, Role.BENCHMARK, Role.INDEX, Role.UNRANKED)
_SAMPLE = "sample"


def read_fund_list(rows: Iterable[Sequence[object]]) -> FundList:
    """From a row of titles and the rows under it. A refusal names every entry at fault."""
    entries: dict[str, tuple[str, Instruction]] = {}
    faults = []
    for cells in _records(rows):
        name, role, units = cells["name"], cells["role"].lower(), cells["units"].lower()
        if not name:
            faults += [f"a row with {listed(filter(None, cells.values()), 2)} has no name"]
        elif role not in ("", *ROLES):
            faults.append(f'the role of "{name}" is "{cells["role"]}", not one of {", ".join(ROLES)}')
        elif units not in ("", "auto", *COLUMN_UNITS):
            faults.append(f'the units of "{name}" are "{cells["units"]}", not one of {", ".join(COLUMN_UNITS)}')
        else:
            instruction = Instruction(
                Role(role) if role else None, units.replace("auto", ""), cells["group"], cells["index"]
            )
            instruction = instruction._replace(doubts=_doubts_in(cells[WHY]), is_sample=cells[WHY] == _SAMPLE)
            if entries.setdefault(name_key(name), (name, instruction))[1] != instruction:
                faults.append(f'"{name}" is listed twice, in different ways')
    if faults:
        raise KappaError(f"in the fund list, {', and '.join(dict.fromkeys(faults))}")
    return tuple(entries.values())


def merged(entries: FundList, overruling: FundList) -> FundList:
    """What the second list says of a column beats what the first does, and so does its benchmark or index."""
    if not entries:
        return overruling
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
        by_key[name_key(name)] = name, earlier._replace(is_sample=False)._replace(**said)
    return tuple(by_key.values())


def as_rows(entries: FundList) -> list[list[str]]:
    """The titles and the entries, as `read_fund_list` takes them."""
    rows = [[*FIELDS, WHY]]
    for name, instruction in entries:
        why = _SAMPLE if instruction.is_sample else "; ".join(CHECK + doubt for doubt in instruction.doubts)
        rows.append(
            [name, str(instruction.role or ""), instruction.units, instruction.group, instruction.index_name, why]
        )
    return rows


def _records(rows: Iterable[Sequence[object]]) -> list[dict[str, str]]:
    texts = [list(map(cell_text, row)) for row in rows]
    titled = (place for place, row in enumerate(texts) if "name" in map(name_key, row))
    if (header := next(titled, None)) is None:
        raise KappaError(f'the fund list needs a column headed "name"; it may also have {", ".join(FIELDS[1:])}')
    titles = list(map(name_key, texts[header]))
    if twice := [field for field in FIELDS if titles.count(field) > 1]:
        raise KappaError(f"the fund list has two columns headed {listed(twice)}")
    records = [dict(zip(titles, row, strict=False)) for row in texts[header + 1 :] if any(row)]
    known = [{field: record.get(field, "") for field in (*FIELDS, WHY)} for record in records]
    return [record for record in known if any(record[field] for field in FIELDS)]


def cell_text(cell: object) -> str:
    """Less the apostrophe with which a CSV file keeps a name from being run as a formula."""
    if cell is None or cell != cell:
        return ""
    text = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()
    return text[1:].strip() if text.startswith("'") and text[1:].lstrip().startswith(("=", "+", "-", "@")) else text


def _doubts_in(why: str) -> tuple[str, ...]:
    return tuple(part.removeprefix(CHECK) for part in why.split("; ") if part.startswith(CHECK))
