"""The review to hand round: no formulas, and printed whole it is the committee's PDF."""

import re
import textwrap
from collections.abc import Container, Mapping, Sequence
from pathlib import Path

import numpy as np

from ..compare.funds import Funds
from ..compare.holdings.holdings import Holdings
from ..compare.review.attention import of_the_delivery
from ..compare.review.lines import CONTINUED
from ..compare.review.review import Review
from ..compare.track_record import alone, steps_in_growth
from ..core.arguments import KappaError
from ..messages import Door, Messages
from ..output.tables import printable
from ..progress import report_progress
from ..request.own_columns import Texts
from ..sheet.report.changes_view import ATTENTION, Item, Sections, sections_of
from ..sheet.report.facts_view import MOST_YEARS, YEAR_CELLS, Subject, facts_view
from ..sheet.report.pages import in_pages
from ..sheet.report.review_view import PER_PERIOD, Month, month_end_columns, notes_about
from ..sheet.report.view import View
from . import styles
from .canvas import Book, Sheet, as_typed, moved
from .holdings_page import add_holdings_page
from .printing import fits_one_page, print_rows_in_use
from .reports import place_view, static_status
from .styles import Style
from .tabs import fund, review_tab
from .tabs.ranking_tab import OWN_WIDTHS

PER_GROUP, MOST_PAGES, MOST_HELD_PAGES = 3, 30, 100
_LONGEST_SHEET_NAME, _CHARACTER_PIXELS = 31, 5.6
_TOP_LINE_LENGTH = 320  # in characters, on two lines
_Row = tuple[list[str], list[Style]]
_MOST_ROWS = 2**20
_MORE = "more at the end"
_PRINTED_TITLES = {ATTENTION: "This month"}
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


def held_funds(funds: Funds) -> tuple[list[int], int]:
    """The largest first, and how many more there were no pages for."""
    amounts = {name: np.fmax(each.amount, 0) for name, each in funds.held.items()}  # a faulty weight comes last
    places = sorted(
        (place for place, name in enumerate(funds.names) if name in amounts),
        key=lambda place: -amounts[funds.names[place]],
    )
    return places[:MOST_HELD_PAGES], len(places[MOST_HELD_PAGES:])


def write_pack(
    path: Path,
    subject: Subject,
    result: Review,
    pages: Sequence[int],
    messages: Messages,
    holdings: Holdings | KappaError | None,
) -> None:
    book, subject = Book(path, static=True), subject._replace(more="cut short")
    _review_sheet(book.add_sheet("Review"), Month(result), subject.own, messages, subject.door)
    if holdings is not None:
        add_holdings_page(book, holdings, messages, subject.door)
    for done, place in enumerate(pages):
        report_progress(done / len(pages))
        _fact_sheet(book.add_sheet(_sheet_name(str(result.funds.names[place]), book)), subject, result, place)
    book.save()


def _review_sheet(sheet: Sheet, month: Month, own: Mapping[str, Texts], messages: Messages, door: Door) -> None:
    review, lines = month.review, month.lines
    periods = [each.period for each in review.standings]
    frame = review_tab.Frame(
        len(periods),
        [_width_for([title, *texts.values()], min(OWN_WIDTHS), max(OWN_WIDTHS)) for title, texts in own.items()],
        _width_for([str(line.name) for line in lines.all], review_tab.NAME_WIDTH, 2 * review_tab.NAME_WIDTH),
    )
    sheet.raw.set_row(2, 4)
    page_lines = frame.set_sizes(sheet)
    summary, *_ = notes_about(review, [*of_the_delivery(month.attention), *messages], door, _MORE, _TOP_LINE_LENGTH)
    length = int(sheet.raw.pixels_across(range(1, frame.last_printed + 1)) / _CHARACTER_PIXELS)
    sections = sections_of(lines, month.attention, messages, own, door)

    columns, end_matter = month_end_columns(month, periods, own, door), _end_matter(sections, length)
    if not fits_one_page(len(lines.all) + len(end_matter), page_lines[0]):
        columns = in_pages(columns, lines, page_lines)
        first_page, later_pages = page_lines
        left = first_page - len(columns[0].cells)
        end_matter = _end_matter(sections, length, range(left, _MOST_ROWS, later_pages))
    table = place_view(
        sheet, review_tab.TITLES, View(columns, []), len(columns[0].cells), frame.column_styles(review.by)
    )
    for slot, period in enumerate(periods):
        first = moved("B4", right=slot * PER_PERIOD)
        area = f"{first}:{moved(first, right=PER_PERIOD - 1)}"
        sheet.merged(area, as_typed(period), styles.SUBHEADER | styles.CENTRE)
    static_status(sheet, frame.status_area(sheet), summary)
    for row, (cells, looks) in enumerate(end_matter, table.rows + 1):
        sheet.across(table.cell(0, row), map(as_typed, cells), looks)
    frame.decorate(table := table._replace(rows=table.rows + len(end_matter)))
    print_rows_in_use(table, (0, 1), frame.last_printed, repeats_titles=len(columns[0].cells) > page_lines[0])


def _width_for(texts: list[str], least: float, most: float) -> float:
    return min(max(least, 0.9 * max(map(len, texts))), most)


def _end_matter(sections: Sections, length: int, page_starts: Container[int] = ()) -> list[_Row]:
    """The rows under the table, with a section's title again at the top of a page."""
    rows: list[_Row] = []
    for title, items in sections.items():
        printed = _PRINTED_TITLES.get(title, title)
        rows += [([], []), ([printed], [styles.SECTION])] if items else []
        for row in (row for item in items for row in _rows_of(item, length)):
            rows += [([printed + CONTINUED], [styles.SECTION])] if len(rows) in page_starts else []
            rows.append(row)
    return rows


def _rows_of(item: Item, length: int) -> list[_Row]:
    """A fund's name stands in the first column, and its text runs on from the next."""
    if item.fund == "":
        text = f"{item.matter.capitalize()}: {item.detail}." if item.matter else item.detail
        look = (styles.LOSS if item.is_grave else styles.NOTE) | styles.SMALL
        return [([line], [look]) for line in textwrap.wrap(text, length)]
    first, *others = textwrap.wrap(f"{item.matter}: {item.detail}", length)
    looks = [styles.NAME | {"font_size": 10}, styles.SMALL]
    return [([str(item.fund), first], looks), *((["", line], looks) for line in others)]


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
