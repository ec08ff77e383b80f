"""The review to hand round: no formulas, and printed whole it is the committee's PDF."""

import re
import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..compare.review.lines import Lines
from ..compare.review.review import Review
from ..compare.track_record import alone, steps_in_growth
from ..messages import Door, Messages
from ..output.tables import printable
from ..progress import report_progress
from ..sheet.report.facts_view import MOST_YEARS, YEAR_CELLS, Subject, facts_view
from ..sheet.report.review_view import PER_PERIOD, review_view
from ..sheet.report.view import View
from . import styles
from .canvas import Book, Sheet, as_typed, moved
from .reports import place_view, static_status
from .tabs import fund, review_tab

PER_GROUP, MOST_PAGES = 3, 30
_LONGEST_SHEET_NAME, _NOTICE_LINE = 31, 120
_NOT_IN_A_SHEET_NAME = re.compile(r"""[\[\]:*?/\\'"!]""")
_TAKEN_NAMES = ("review", "history")  # Excel keeps the second for itself


def leaders(result: Review) -> tuple[list[int], int]:
    """The first funds of each group in the longest period, and how many more there were no pages for.

    Where the pages do not suffice, every group's first comes before any second.
    """
    rank = result.longest_first[0].rank
    firsts = [members[~np.isnan(rank[members])][:PER_GROUP].tolist() for members in result.in_order()]
    by_turn = [group[turn] for turn in range(PER_GROUP) for group in firsts if turn < len(group)]
    chosen = set(by_turn[:MOST_PAGES])
    return [place for group in firsts for place in group if place in chosen], len(by_turn) - len(chosen)


def write_pack(path: Path, subject: Subject, result: Review, pages: Sequence[int], messages: Messages) -> None:
    book = Book(path, static=True)
    _review_sheet(book.add_sheet("Review"), result, messages, subject.door)
    for done, place in enumerate(pages):
        report_progress(done / len(pages))
        _fact_sheet(book.add_sheet(_sheet_name(str(result.funds.names[place]), book)), subject, result, place)
    book.save()


def _review_sheet(sheet: Sheet, result: Review, messages: Messages, door: Door) -> None:
    periods, lines = [each.period for each in result.standings], Lines(result)
    columns, (summary, *notes) = review_view(lines, periods, messages, door, more="more under the table")
    table = place_view(
        sheet, review_tab.TITLES, View(columns, []), len(lines.all), review_tab.column_styles(result.by, periods)
    )
    for slot, period in enumerate(periods):
        first = moved("B4", right=slot * PER_PERIOD)
        sheet.merged(
            f"{first}:{moved(first, right=PER_PERIOD - 1)}", as_typed(period), styles.SUBHEADER | styles.CENTRE
        )
    sheet.raw.set_row(2, 4)
    static_status(sheet, f"A2:{table.cell(-3, -3)}", summary)
    about = [line for note in notes for line in textwrap.wrap(note, _NOTICE_LINE) if note not in summary]
    sheet.down(table.cell(0, table.rows + 2), map(as_typed, about), styles.NOTE | styles.SMALL)
    longest = max(len(str(line.name)) for line in lines.all)
    name_width = min(max(review_tab.NAME_WIDTH, 0.9 * longest), 2 * review_tab.NAME_WIDTH)
    review_tab.lay_out(table._replace(rows=table.rows + 1 + len(about)), name_width=name_width)


def _fact_sheet(sheet: Sheet, subject: Subject, result: Review, place: int) -> None:
    history = alone(subject.reported, place)
    rows = max(len(history.returns) + 2, steps_in_growth(history) + 2, fund.LEAST_ROWS)
    view = facts_view(subject, place, MOST_YEARS, rows)
    table = place_view(sheet, fund.DATA, view, rows, fund.LOOKS)
    years, has_index = max(1, len(view.columns[-1].cells) // YEAR_CELLS), history.benchmark is not None
    static_status(sheet, "A2:O2", view.notes[0])
    for unused in (2, 3):  # where the live sheet has its controls
        sheet.raw.set_row(unused, 1)
    fund.lay_out(table, result.by, len(result.standings), years, is_live=False, has_index=has_index)


def _sheet_name(name: str, book: Book) -> str:
    taken = {*_TAKEN_NAMES, *map(str.casefold, book.sheets)}
    plain = " ".join(_NOT_IN_A_SHEET_NAME.sub(" ", printable(name)).split()) or "Fund"
    plain = "".join(letter if ord(letter) <= 0xFFFF else "_" for letter in plain)  # Excel counts those as two
    endings = ("", *(f" ({number})" for number in range(2, len(taken) + 2)))
    candidates = (plain[: _LONGEST_SHEET_NAME - len(ending)].rstrip() + ending for ending in endings)
    return next(each for each in candidates if each.casefold() not in taken)
