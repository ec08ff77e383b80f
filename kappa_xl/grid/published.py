"""Reads a published review from cells: the values of a Review sheet, or the rows of its CSV or JSON."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..compare.funds import Funds, name_key
from ..compare.period import period_text
from ..compare.review.lines import CONTINUED, MEDIAN, STANDING_TITLES, LineKind
from ..compare.review.published import DO_WITHOUT, Place, Published
from ..compare.shown import OFF_THE_SCALE
from ..core.arguments import KappaError
from ..core.measures.catalogue import Measure, measure_called
from ..messages import Kind, Remedy, listed
from .as_of import read_as_of
from .fund_list import cell_text
from .numbers import read_number

_FIELDS = ("fund", "group", "period", "value", "rank", "of", "quartile")
_OFF_THE_SCALE = {words: score for score, words in OFF_THE_SCALE.items()}
# A Review sheet has its dates only in its top line, also in the packs of earlier releases.
_AS_OF = re.compile(r"As of (\d{4}-\d\d-\d\d)(?: \(([^)]*)\))?")
_PASTE_IT_AGAIN = Remedy("use the whole of an earlier review, and nothing else")


class _Entry(NamedTuple):
    fund: str
    period: str
    place: Place
    of: float


class _Contents(NamedTuple):
    entries: list[_Entry]
    measures: set[str]
    dates: dict[str, object]  # by period


def read_published(cells: Iterable[Sequence[object]], funds: Funds) -> Published | None:
    """With today's names for its funds, found by name or alias. None if all the cells are empty."""
    rows = [texts for row in cells if any(texts := list(map(cell_text, row)))]
    if not rows:
        return None
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    contents = _of_a_sheet(rows) or _of_records(rows)
    if contents is None or not contents.entries:
        start = next(filter(None, rows[0]))[:40]
        raise _unreadable(f'what is given as the published review is no review: it starts with "{start}"')
    _check_whole(contents.entries)
    names = {
        name_key(str(other)): name for name in funds.names for other in (name, *funds.upkeep.aliases.get(name, ()))
    }
    places: dict[str, dict[object, Place]] = {}
    # A fund that was listed under both of its names had a rank under one at most.
    for entry in sorted(contents.entries, key=lambda each: not math.isnan(each.place.rank)):
        places.setdefault(entry.period, {})[names.get(name_key(entry.fund), entry.fund)] = entry.place
    return Published(places, _measure(contents.measures), _dates(contents.dates))


def _unreadable(text: str) -> KappaError:
    return KappaError(text, _PASTE_IT_AGAIN, DO_WITHOUT, kind=Kind.NO_REVIEW)


def _of_a_sheet(rows: list[list[str]]) -> _Contents | None:
    headers = [number for number, row in enumerate(rows) if "Fund" in row and any(_blocks_in(row))]
    if not headers:
        return None
    titles = rows[headers[0]]
    blocks = {left: titles[left].partition(" ") for left in _blocks_in(titles)}
    name, kind = titles.index("Fund"), titles.index("Kind") if "Kind" in titles else None
    entries, group = [], ""
    for row in rows[headers[0] + 1 :]:
        line = row[kind] if kind is not None else _kind_of(row[name], [row[left] for left in blocks])
        if line == LineKind.GROUP:
            group = row[name]
        for left, (period, _, _) in blocks.items() if line == LineKind.FUND else ():
            entries.append(_entry(row[name], group, period, *row[left : left + 4]))
    dates = _dates_in_words(rows, [period for period, _, _ in blocks.values()])
    return _Contents(entries, {label for _, _, label in blocks.values()}, dates)


def _blocks_in(titles: list[str]) -> Iterator[int]:
    """The column of each period's value, which its rank and quartile follow."""
    following = list(STANDING_TITLES[:3])
    return (left for left, title in enumerate(titles) if title and titles[left + 1 : left + 4] == following)


def _kind_of(name: str, values: list[str]) -> LineKind | None:
    """Where the hidden column that says so was not copied."""
    if not name or name == MEDIAN or name.endswith(CONTINUED):
        return None
    return LineKind.FUND if any(values) else LineKind.GROUP


def _dates_in_words(rows: list[list[str]], periods: list[str]) -> dict[str, object]:
    found = next(filter(None, (_AS_OF.search(cell) for row in rows for cell in row if cell)), None)
    if found is None:
        return {}
    others = dict(re.findall(r"(\S+): (\d{4}-\d\d-\d\d)", found[2] or ""))
    return {period: others.get(period, found[1]) for period in periods}


def _of_records(rows: list[list[str]]) -> _Contents | None:
    titles, *others = rows
    if not set(_FIELDS) <= set(titles):
        return None
    records = [dict(zip(titles, row, strict=True)) for row in others]
    entries = [_entry(*(record[field] for field in _FIELDS)) for record in records if record["of"]]
    dates: dict[str, object] = {period_text(each["period"]): each["as_of"] for each in records if each.get("as_of")}
    return _Contents(entries, {each["measure"] for each in records if each.get("measure")}, dates)


def _entry(fund: str, group: str, period: str, value: str, rank: str, of: str, quartile: str) -> _Entry:
    score = _OFF_THE_SCALE.get(value, read_number(value)[0])
    place, count, quarter = (read_number(each)[0] for each in (rank, of, quartile.strip("Q*")))
    if (rank and not 1 <= place <= count) or (quartile and quarter not in (1, 2, 3, 4)):
        standing = " ".join(filter(None, [rank, of and f"of {of}", quartile]))
        raise _unreadable(f'in the published review, "{fund}" has "{standing}" for {period}, which is no rank')
    return _Entry(fund, period_text(period), Place(group, score, place, quarter), count)


def _check_whole(entries: list[_Entry]) -> None:
    """A part of a review, or two that were pasted over each other, would give wrong changes."""
    times = Counter((each.fund, each.period) for each in entries)
    if twice := [fund for (fund, _), count in times.items() if count > 1]:
        raise _unreadable(f"the published review lists {listed(twice, 3)} twice")
    ranked = [each for each in entries if not math.isnan(each.place.rank)]
    counts = Counter((each.place.group, each.period) for each in ranked)
    for each in ranked:
        if (count := counts[each.place.group, each.period]) != each.of:
            group = f' of "{each.place.group}"' if each.place.group else ""
            lines = f"{count:,} ranked funds{group} for {each.period}, where its ranks are out of {each.of:,.0f}"
            raise _unreadable(f"the published review has {lines}")


def _measure(names: set[str]) -> Measure | None:
    if len(names) > 1:
        raise _unreadable(f"the published review is by several measures, {listed(sorted(names))}")
    for name in names:
        family, _, order = name.rpartition(" ")
        with suppress(ValueError):
            return measure_called(family, float(order))
        with suppress(KappaError):
            return measure_called(name, 2)
        raise _unreadable(f'the published review is by "{name}", which is no measure')
    return None


def _dates(given: dict[str, object]) -> dict[str, np.datetime64]:
    """None, for a review of returns without dates."""
    try:
        return {period: day for period, text in given.items() if (day := read_as_of(text)) is not None}
    except KappaError:
        return {}
