"""The review on a terminal: the periods side by side."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ..compare.rank_ranges import RankRanges
from ..compare.review.lines import NOT_FIRM, NOT_FIRM_MEANS, LineKind, Lines, quartile_moves
from ..compare.review.records import further_measures
from ..compare.review.review import Review
from ..compare.review.standings import Standings
from ..core.arguments import Floats
from ..core.measures.catalogue import Measure
from ..messages import Door, Kind, Messages, notice
from ..output.ranking_rows import NUMBER_FORMAT
from ..output.tables import printable
from ..request.own_columns import Texts
from .terminal import cell_len, column_text

_GAP, _MOVES_SHOWN = "  ", 20


class _Column(NamedTuple):
    above: str
    title: str
    cells: list[str]


def review_as_text(review: Review, ranges: list[RankRanges] | None, own: Mapping[str, Texts], door: Door) -> str:
    lines = Lines(review)
    columns = []
    for place, standings in enumerate(review.standings):
        columns += _of_period(lines, standings, None if ranges is None else ranges[place])
    names = [printable(str(line.name) if line.kind is LineKind.GROUP else f"{_GAP}{line.name}") for line in lines.all]
    notes = list(map(printable, lines.marking_held(lines.notes(door))))
    table = [
        _flush_left("fund", names),
        *(_flush_left(title, lines.texts(texts)) for title, texts in own.items()),
        *map(_aligned, columns),
        ["", *(["note", "----"] if any(notes) else ["", ""]), *notes],
    ]
    text = "".join(_GAP.join(row).rstrip() + "\n" for row in zip(*table, strict=True))
    is_marked = any((each.firm == 0).any() for each in review.standings)
    return text + (f"\n{NOT_FIRM_MEANS}\n" if is_marked else "")


def _flush_left(title: str, cells: list[str]) -> list[str]:
    title, *cells = map(printable, [title, *cells])
    rule = "-" * max(map(cell_len, [title, *cells]))
    return [cell + " " * (len(rule) - cell_len(cell)) for cell in ("", title, rule, *cells)]


def moves_in_brief(review: Review) -> Messages:
    """They go with the notices, since the table's columns keep their places."""
    moves = quartile_moves(review)
    said = [notice(Kind.QUARTILES, f'"{move.fund}", {move.words}') for move in moves[:_MOVES_SHOWN]]
    more = f"{len(moves) - _MOVES_SHOWN:,} more quartiles moved; the field why of --format csv has them all"
    return said + [notice(Kind.QUARTILES, more)] * (len(moves) > _MOVES_SHOWN)


def _of_period(lines: Lines, standings: Standings, ranges: RankRanges | None) -> list[_Column]:
    def measured(measure: Measure) -> list[str]:
        shown = lines.shown(standings, measure, NUMBER_FORMAT)
        values = [None if isinstance(value, float) and math.isnan(value) else value for value in shown]
        cells = zip(lines.all, column_text(values), strict=True)
        return ["" if line.kind is LineKind.GROUP else cell for line, cell in cells]

    def paired(pattern: str, first: Floats, second: Floats) -> list[str]:
        pairs = zip(lines.of_funds(first).tolist(), lines.of_funds(second).tolist(), strict=True)
        return ["" if math.isnan(left) else pattern.format(left, right) for left, right in pairs]

    by = lines.review.by
    columns = [
        _Column(standings.period, by.name, measured(by)),
        _Column("", "rank", paired("{:.0f}/{:.0f}", standings.rank, standings.of)),
        _Column("", "quartile", [text.ljust(len(f"Q1{NOT_FIRM}")) for text in lines.quartiles(standings)]),
        _Column("", "change", list(map(_signed, lines.of_funds(standings.change).tolist()))),
    ]
    if ranges is not None:
        columns.append(_Column("", "range", paired("{:.0f}-{:.0f}", ranges.best, ranges.worst)))
    return columns + [_Column("", each.name, measured(each)) for each in further_measures(lines.review)]


def _signed(change: float) -> str:
    if math.isnan(change):
        return ""
    return f"{change:+.0f}" if change else "0"


def _aligned(column: _Column) -> list[str]:
    """A period's first column stands a little further off."""
    width = max(map(len, [column.above, column.title, *column.cells]))
    room = width + (len(_GAP) if column.above else 0)
    return [cell.rjust(room) for cell in (column.above, column.title, "-" * width, *column.cells)]
