"""Every column of numbers as it would be read, and why. Handed back as the fund list, this changes nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..compare.calendars.schedule import schedule_of
from ..compare.frequencies import described
from ..compare.funds import Funds, name_key
from ..core.arguments import Floats
from ..messages import CHECK, Door, Messages
from .columns.instructions import LIST, Directory
from .list_titles import ALIAS, WEIGHT
from .options import Options
from .reader import Table, read_tables
from .region import Column, Region
from .verdict import NO_INSTRUCTION, Ground, Instruction, Role
from .weights import listed_weights

Record = dict[str, str | int]
REFUSED = "refused: "
_GROUNDS = {
    Ground.HEADING | Ground.NUMBERS: "by heading and numbers",
    Ground.HEADING | Ground.PLACE: "by heading and place",
    Ground.NUMBERS | Ground.PLACE: "by numbers and place",
    Ground.IDENTITY: "shown throughout",
    Ground.UNITS: "by its units",
}


@dataclass(frozen=True)
class Row:
    name: str
    role: str  # empty for a rate, which is only ever a guess, and where the user must choose between columns
    units: str
    group: str
    index: str
    periods: int  # its returns, or its numbers if it is left out
    first: str
    last: str
    frequency: str
    why: str
    instruction: Instruction


class _Span(NamedTuple):
    periods: int = 0
    first: str = ""
    last: str = ""
    frequency: str = ""


def list_columns(regions: list[Region], options: Options, messages: Messages, door: Door) -> list[Record]:
    """The aliases, the weights and the analyst's own columns come last, if the fund list has any."""
    tables = read_tables(regions, options, messages)
    messages[:] = dict.fromkeys(messages)
    rows = rows_of(tables, door)
    rows += _of_weights_without_a_column(rows, options)
    has_aliases = any(row.instruction.aliases for row in rows)
    weights = {name_key(name): each.weight for name, each in options.fund_list if each.weight}
    own = dict.fromkeys((title for row in rows for title, _ in row.instruction.own), "")
    records = []
    for row in rows:
        as_read = {field: cell for field, cell in vars(row).items() if cell is not row.instruction}
        aliases = {ALIAS: "; ".join(row.instruction.aliases)} if has_aliases else {}
        weight = {WEIGHT: weights.get(name_key(row.name), "")} if weights else {}
        texts = own | dict(row.instruction.own)
        records.append(as_read | aliases | weight | {title: texts[title] for title in texts if title not in as_read})
    return records


def _of_weights_without_a_column(rows: list[Row], options: Options) -> list[Row]:
    """Handed back without these, the list would be a smaller portfolio that nothing refuses."""
    shown = {name_key(row.name) for row in rows}
    weights = listed_weights(options.fund_list, (row.name for row in rows))
    lost = (each.name for each in weights if name_key(each.name) not in shown)
    return [Row(name, "", "", "", "", *_Span(), "it has a weight, but no column", NO_INSTRUCTION) for name in lost]


def rows_of(tables: list[Table], door: Door) -> list[Row]:
    names = _names([table.whole for table in tables])
    return [row for table, own in zip(tables, names, strict=True) for row in _rows(table, own, door)]


def _rows(table: Table, names: list[str], door: Door) -> Iterator[Row]:
    whole, kept = table.whole, table.whole.kept
    left_out = sorted(set(range(len(whole.series))).difference(kept))
    spans = dict(zip(kept, _spans(table.kept, table.converted.returns), strict=True))
    spans |= zip(left_out, _spans(whole, whole.values()[:, left_out]), strict=True)
    columns = dict(enumerate(whole.series)) | dict(zip(kept, table.kept.series, strict=True))
    units = dict(zip(kept, table.converted.units, strict=True))
    faults: dict[str, list[str]] = {}
    for fault in table.faults:
        for label in fault.labels:
            faults.setdefault(label, []).append(fault.message.text)
    for place, column in columns.items():
        role = Role.IGNORE if place not in units else column.verdict.role
        is_settled = not any(fault.is_of_a_value and column.label in fault.labels for fault in table.faults)
        yield Row(
            names[place],
            "" if role is Role.RATE or column.is_choice else role.value,
            units[place] if place in units and is_settled else column.instruction.units,
            column.peer_group,
            column.instruction.index_name,
            *spans[place],
            _why(column, faults.get(column.label, []), door),
            column.instruction,
        )


def _spans(region: Region, values: Floats) -> list[_Span]:
    spans = [_Span()] * values.shape[1]
    if not spans:
        return spans
    funds = Funds(list(range(values.shape[1])), region.days, values)
    for group in schedule_of(funds).groups:
        frequency = "" if region.days is None else described(group.calendar.frequencies)
        for place in group.places.tolist():
            if (rows := np.flatnonzero(~np.isnan(values[:, place]))).size:
                spans[place] = _Span(len(rows), region.when(rows[0]), region.when(rows[-1]), frequency)
    return spans


def _why(column: Column, faults: list[str], door: Door) -> str:
    parts = [*(CHECK + doubt for doubt in column.verdict.doubts), *(REFUSED + fault for fault in faults)]
    finding, role = column.verdict.finding, column.verdict.role
    if column.verdict.is_told:
        source = column.instruction.source
        parts.append(f"as {'the fund list' if source == LIST else door.name_of(source)} says")
    elif finding and finding.is_sure and role is not Role.FUND:
        parts.append(f"{'no rank: ' if role is Role.RATE else ''}{finding.words}, {_GROUNDS[finding.grounds]}")
    elif finding and finding.grounds is Ground.HEADING:
        parts.append(f"only its heading suggests {finding.what}")
    if column.is_choice:
        parts.append("give one of them the role fund")
    if column.taken_from:
        parts.append(f'from the column "{column.taken_from}"')
    return "; ".join(parts) or "nothing speaks against it"


def _names(regions: list[Region]) -> list[list[str]]:
    """A fund's name where that leads back to its column, and else the column's label or letter."""
    directory = Directory(regions)
    kept = [set(region.kept) for region in regions]

    def shown(table: int, place: int, column: Column) -> str:
        if place not in kept[table]:
            by_letter = directory.find(column.letter) if not column.heading else None
            return column.letter if by_letter and by_letter.places == [(table, place)] else column.label
        match = directory.find(column.name)
        answering = [] if match is None else [each for each in match.places if each[1] in kept[each[0]]]
        is_its_own = match is not None and (
            not match.is_family or (column.taken_from and column.instruction.role is None)
        )
        return column.name if is_its_own and answering == [(table, place)] else column.label

    return [[shown(table, *each) for each in enumerate(region.series)] for table, region in enumerate(regions)]
