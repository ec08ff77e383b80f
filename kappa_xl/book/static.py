"""A ranking without formulas, for any spreadsheet."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..compare.rank_ranges import RankRanges
from ..compare.ranking import Ranking
from ..core.measures.catalogue import Measure
from ..messages import Door, Level, Messages
from ..request.own_columns import Texts
from ..sheet.report.table_view import each_figure_once, fund_columns, measure_column, note_column, own_text_columns
from ..sheet.report.view import Column, View, figures
from . import styles
from .canvas import Book, as_typed
from .printing import print_rows_in_use
from .reports import place_view
from .tabs.ranking_tab import FUND, FUND_LOOKS, LONG_NOTE_WIDTH, OWN_WIDTHS, figure_styles, lay_out

_GROUP = 2


def write_static(
    path: Path,
    ranking: Ranking,
    shown: list[Measure],
    ranges: RankRanges | None,
    own: Mapping[str, Texts],
    messages: Messages,
    door: Door,
) -> None:
    """Formatted as the live workbook's Ranking sheet, with the notices on a sheet of their own."""
    ranking = ranking._replace(notes=(ranges or ranking).notes)
    measures = each_figure_once(ranking.by, shown)
    columns, looks = fund_columns(ranking), list(FUND_LOOKS)
    if not ranking.basis.funds.groups:
        del columns[_GROUP], looks[_GROUP]
    score = len(columns)
    columns += [measure_column(ranking, measure) for measure in measures]
    looks += figure_styles(measures)
    if ranges is not None:
        parts = {"Best rank": ranges.best, "Worst rank": ranges.worst, "Chance of first": ranges.chance_first}
        columns += [Column(title, figures(values[ranking.order])) for title, values in parts.items()]
        looks += [styles.WHOLE, styles.WHOLE, styles.PERCENT_ONE]
    note, texts = len(columns), [note_column(ranking, door), *own_text_columns(ranking, own)]
    columns += texts
    looks = [look | styles.TOP for look in (*looks, *[styles.LONG_REMARK] * len(texts))]
    warnings = [each for each in ranking.details if each.level is Level.WARNING]

    book = Book(path, static=True)
    sheet = book.add_sheet("Ranking")
    terms = " ".join(door.sentences([*warnings, ranking.ranked_by]))
    sheet.heading("Fund ranking", *map(as_typed, [terms, door.sentence(ranking.measured_on)]))
    table = place_view(sheet, "A4", View(columns, []), len(ranking.order), looks)
    lay_out(table, score, {note: LONG_NOTE_WIDTH} | dict.fromkeys(range(note + 1, len(columns)), max(OWN_WIDTHS)))
    print_rows_in_use(table, (FUND,), len(columns) - 1, note)

    about, about_ranges = book.add_sheet("About"), ranges.messages if ranges else []
    about.heading("About the data", *map(as_typed, door.sentences([*messages, *ranking.messages, *about_ranges])))
    about.widths({"A": 150})
    book.save()


def write_values(path: Path, rows: Sequence[dict[str, Any]]) -> None:
    """The command's own columns from A1, for more funds than live formulas can hold."""
    book = Book(path, static=True)
    sheet = book.add_sheet("Ranking")
    sheet.header("A1", list(rows[0]), left=(0, len(rows[0]) - 1))
    for row, record in enumerate(rows, 2):
        cells = [as_typed(cell) for cell in record.values()]
        sheet.across(f"A{row}", cells, [styles.FOUR if isinstance(cell, float) else styles.TEXT for cell in cells])
    sheet.widths({"A": 36, "B:Z": 12})
    sheet.raw.freeze_panes(1, 1)
    book.save()
