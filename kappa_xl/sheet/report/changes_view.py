"""The Changes sheet's table: what needs attention this month, the quartiles that moved, and the notes in full."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ...compare.review.attention import fund_of, matter_of
from ...compare.review.lines import MOVES, LineKind, Lines, quartile_moves
from ...messages import Door, Kind, Level, Message, Messages
from ...request.own_columns import Texts
from . import review_view
from .call import ReportCall
from .view import Column, View, fitted, summary_of

ATTENTION, NOTES, ABOUT = "Needs attention", "Notes in full", "About the data"
_OF_THE_PASTE = (Kind.UNREAD, Kind.COLUMN_ORDER)
SECTION, GRAVE = "section", "grave"  # kinds of line
LINE_LENGTH = 104  # of a detail, in characters
_FITS_A_CELL = (11, 28, 11)  # of the analyst's own columns on Review, in characters


class Item(NamedTuple):
    fund: Any
    matter: str
    detail: str
    is_grave: bool = False


Sections = dict[str, list[Item]]


def view(call: ReportCall) -> View:
    """Rows keep their height when they are recalculated, so a long detail goes on in the next."""
    month = review_view.requested(call, call.periods())
    lines = month.lines
    sections = sections_of(lines, month.attention, call.messages, call.own_columns(lines.review.funds), call.door)
    rows = [row for title, items in sections.items() for row in _section(title, items)]
    counts = " ".join(f"{title}: {len(sections[title]):,}." for title in (ATTENTION, MOVES))
    said = call.door.sentences([*lines.review.errors, *call.overflow_of_lines(len(rows)), lines.review.measured_on])
    columns = map(Column, ("Fund", "What", "Detail", "Kind"), zip(*rows, strict=True))
    return View(list(columns), [summary_of([*said, counts], "cut short")])


def sections_of(
    lines: Lines, attention: Messages, about_data: Messages, own: Mapping[str, Texts], door: Door
) -> Sections:
    review = lines.review
    said = list(dict.fromkeys([*review.warnings, *about_data, *review.details]))
    grave = [each for each in said if each.level >= Level.WARNING or each.kind in _OF_THE_PASTE]
    others = [*filter(None, [review.ranked_by]), *(each for each in said if each not in grave)]
    return {
        ATTENTION: [
            *(Item("", _matter(each), door.words(each), is_grave=True) for each in grave),
            *(
                Item(fund_of(each), matter_of(each), door.words(each), each.level is Level.WARNING)
                for each in attention
            ),
        ],
        MOVES: [Item(*move) for move in quartile_moves(review)],
        NOTES: list(_notes(lines, own, door)),
        ABOUT: [Item("", "", door.sentence(each)) for each in others if each.kind is not Kind.RESTATED],
    }


def _matter(message: Message) -> str:
    return message.kind.value if message.kind in _OF_THE_PASTE else message.level.name.lower()


def _notes(lines: Lines, own: Mapping[str, Texts], door: Door) -> Iterator[Item]:
    """Review has room only for a note's short form, and for the start of a long comment."""
    seen = set()
    for line, note in zip(lines.all, lines.notes(door._replace(has_short_notes=False)), strict=True):
        if line.kind in (LineKind.FUND, LineKind.INDEX) and line.place not in seen:
            seen.add(line.place)
            yield from [Item(line.name, "Note", note)] * bool(note)
            for place, (title, texts) in enumerate(own.items()):
                if len(text := texts.get(line.name, "")) > _FITS_A_CELL[place % len(_FITS_A_CELL)]:
                    yield Item(line.name, title, text)


def _section(title: str, items: Iterable[Item]) -> Iterator[tuple[str, str, str, str]]:
    yield title, "", "", SECTION
    yield from [("None", "", "", "")] * (not items)
    for item in items:
        first, *others = textwrap.wrap(item.detail, LINE_LENGTH, break_on_hyphens=False)
        kind = GRAVE * item.is_grave
        yield fitted(str(item.fund)), fitted(item.matter), first, kind
        yield from (("", "", text, kind) for text in others)
