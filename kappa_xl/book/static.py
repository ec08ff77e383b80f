"""A ranking without formulas, for any spreadsheet."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..compare.rank_ranges import RankRanges
from ..compare.ranking import Ranking
from ..core.measures.catalogue import Measure
from ..output.tables import printable
from ..sheet.report.ranking import ranking_view
from ..sheet.report.view import Column, figures
from . import styles
from .canvas import Book, Text
from .reports import Table, title_styles
from .sheets.ranking import column_styles, lay_out


def write_static(
    path: Path, ranking: Ranking, shown: list[Measure], ranges: RankRanges | None, notices: list[str]
) -> None:
    """Formatted as the live workbook's Ranking sheet, with the notices on a sheet of their own."""
    *columns, note = ranking_view(ranking._replace(notes=(ranges or ranking).notes), shown, []).columns
    *looks, note_look = column_styles(shown)
    if ranges is not None:
        parts = {"Best rank": ranges.best, "Worst rank": ranges.worst, "Chance of first": ranges.chance_first}
        columns += [Column(title, figures(values[ranking.order])) for title, values in parts.items()]
        looks += [styles.WHOLE, styles.WHOLE, styles.PERCENT_ONE]
    columns, looks = [*columns, note], [*looks, note_look]
    warnings = [f"Warning: {ranking.warning}."] * bool(ranking.warning)

    book = Book(path, versioned=False)
    sheet = book.add_sheet("Ranking")
    sheet.heading("Fund ranking", *map(_as_typed, [" ".join([*warnings, ranking.notices[0]]), ranking.notices[1]]))
    sheet.across("A4", [column.title for column in columns], title_styles(looks))
    for row, cells in enumerate(zip(*(column.cells for column in columns), strict=True), 5):
        sheet.across(f"A{row}", map(_as_typed, cells), looks)
    lay_out(Table(sheet, 3, 0, len(ranking.order), len(columns) + 1), len(columns) - 1)

    about = book.add_sheet("About")
    about.heading("About the data", *map(_as_typed, [*notices, *ranking.notices, *warnings]))
    about.widths({"A": 150})
    book.save()


def write_values(path: Path, rows: Sequence[dict[str, Any]]) -> None:
    """The command's own columns from A1, for more funds than live formulas can hold."""
    book = Book(path, versioned=False)
    sheet = book.add_sheet("Ranking")
    sheet.header("A1", list(rows[0]), left=(0, len(rows[0]) - 1))
    for row, record in enumerate(rows, 2):
        cells = [_as_typed(cell) for cell in record.values()]
        sheet.across(f"A{row}", cells, [styles.FOUR if isinstance(cell, float) else styles.TEXT for cell in cells])
    sheet.widths({"A": 36, "B:Z": 12})
    sheet.raw.freeze_panes(1, 1)
    book.save()


def _as_typed(cell: Any) -> Any:
    return (Text(printable(cell)) or None) if isinstance(cell, str) else cell
