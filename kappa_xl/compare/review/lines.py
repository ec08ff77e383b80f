"""The review as it is read: a line for each fund under its group, then the group's median and its index."""

import math
from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from ...core.arguments import Floats, Indices
from ...core.measures.catalogue import Measure
from ...messages import Door, Kind, Note
from ..notes import SHORT_HISTORY
from ..shown import OFF_THE_SCALE
from .review import Review
from .standings import FIRM_ORDERS, Standings

NOT_FIRM = "*"
NOT_FIRM_MEANS = f"{NOT_FIRM} The quartile differs for Kappa of some order from {FIRM_ORDERS[0]} to {FIRM_ORDERS[-1]}."
STANDING_TITLES = ("Rank", "of", "Quartile", "Change")  # of a sheet's columns after each period's value
MOVES, HELD = "Quartile moves", "held"
MEDIAN, CONTINUED, _OTHERS = "Median", " (continued)", "Not ranked"


class LineKind(StrEnum):
    GROUP = "group"
    FUND = "fund"
    MEDIAN = "median"
    CONTINUED = "continued"  # a group's heading again, at the top of a printed page
    INDEX = "index"  # or anything else that is listed but is no fund


class Line(NamedTuple):
    kind: LineKind
    group: str
    name: Any
    place: int | None = None  # of a fund or an index


class Lines:
    def __init__(self, review: Review) -> None:
        self.review, self._groups = review, review.in_order()
        self.all = list(self._lines())
        self._places = np.array([-1 if line.place is None else line.place for line in self.all], np.intp)
        self._is_fund = np.array([line.kind is LineKind.FUND for line in self.all])

    def _lines(self) -> Iterator[Line]:
        funds, peers = self.review.funds, self.review.peers
        indexes, index_names, shown = funds.index_places, funds.index_names, set[int]()
        listed_with: dict[str | None, list[int]] = {}
        for place in funds.unranked:
            listed_with.setdefault(funds.groups.get(place), []).append(place)
        for group, members in zip(peers.names, self._groups, strict=True):
            yield Line(LineKind.GROUP, group, group)
            yield from (Line(LineKind.FUND, group, funds.names[fund], fund) for fund in members.tolist())
            yield Line(LineKind.MEDIAN, group, MEDIAN)
            followed = [indexes[index_names[fund]] for fund in members.tolist() if index_names[fund] in indexes]
            for place in dict.fromkeys([*followed, *listed_with.get(group, ())]):
                shown.add(place)
                yield Line(LineKind.INDEX, group, funds.names[place], place)
        if others := sorted(funds.unranked.keys() - shown):
            yield Line(LineKind.GROUP, _OTHERS, _OTHERS)
            yield from (Line(LineKind.INDEX, _OTHERS, funds.names[place], place) for place in others)

    def scores(self, standings: Standings, measure: Measure) -> Floats:
        """A measure on each line, as `Ranking.scores` has it."""
        scores = standings.scores(measure)
        result = np.where(self._places >= 0, scores[self._places], np.nan)
        medians = [median_of(scores, standings, members) for members in self._groups]
        result[[line.kind is LineKind.MEDIAN for line in self.all]] = medians
        return result

    def shown(self, standings: Standings, measure: Measure, number_format: str = "") -> list[float | str]:
        """The same for people, with words where a bare number would not do."""
        words, scores = standings.words(measure, number_format), self.scores(standings, measure).tolist()
        places = self._places.tolist()
        return [words.get(place, OFF_THE_SCALE.get(score, score)) for place, score in zip(places, scores, strict=True)]

    def of_funds(self, figures: Floats) -> Floats:
        """Such as the ranks, which the other lines have none of."""
        return np.where(self._is_fund, figures[self._places], np.nan)

    def of_columns(self, figures: Floats) -> Floats:
        """Such as the returns, which an index has too."""
        return np.where(self._places >= 0, figures[self._places], np.nan)

    def texts(self, by_name: Mapping[Any, str]) -> list[str]:
        return ["" if line.place is None else by_name.get(line.name, "") for line in self.all]

    def marking_held(self, notes: list[str]) -> list[str]:
        """One for each line. The mark comes first, where a sheet's format looks for it."""
        marks = self.texts(dict.fromkeys(self.review.funds.held, HELD))
        return ["; ".join(filter(None, pair)) for pair in zip(marks, notes, strict=True)]

    def quartiles(self, standings: Standings) -> list[str]:
        pairs = zip(self.of_funds(standings.quartile).tolist(), self.of_funds(standings.firm).tolist(), strict=True)
        return [quartile_text(quartile, firm) for quartile, firm in pairs]

    def notes(self, door: Door) -> list[str]:
        worded: dict[tuple[Note, ...], str] = {}  # most funds have the same notes as many others

        def note_on(line: Line) -> str:
            if line.place is None:
                return ""
            if line.kind is LineKind.INDEX:
                return note_about(line.place, self.review, door)
            notes = tuple(each.notes[line.place] for each in self.review.standings)
            if notes not in worded:
                worded[notes] = note_about(line.place, self.review, door)
            return worded[notes]

        return list(map(note_on, self.all))


class Move(NamedTuple):
    fund: Any
    step: str  # such as "1y, Q1 to Q2"
    why: str

    @property
    def words(self) -> str:
        return f"{self.step}: {self.why}"


def quartile_moves(review: Review) -> list[Move]:
    """In the order of the lines."""
    return [
        Move(
            review.funds.names[fund],
            f"{each.period}, Q{each.earlier.quartile[fund]:.0f} to Q{each.quartile[fund]:.0f}",
            each.why[fund],
        )
        for members in review.in_order()
        for fund in members.tolist()
        for each in review.standings
        if fund in each.why
    ]


def note_about(place: int, review: Review, door: Door) -> str:
    """Each remark once, after its periods unless it holds for all."""
    measured = [each for each in review.standings if each.ranking is not None]
    periods_of: dict[str, list[str]] = {}
    for standings in measured:
        for remark in door.parts(_own_note(place, standings, review)):
            periods_of.setdefault(remark, []).append(standings.period)
    return "; ".join(
        remark if len(periods) == len(measured) else f"{', '.join(periods)}: {remark}"
        for remark, periods in periods_of.items()
    )


def median_of(scores: Floats, standings: Standings, members: Indices) -> float:
    """Of the funds that have a rank. It is infinite if a fund in the middle is, and NaN between the two ends."""
    counted = scores[members][~np.isnan(scores[members] + standings.rank[members])]
    with np.errstate(invalid="ignore"):
        return float(np.median(counted)) if counted.size else np.nan


def quartile_text(quartile: float, firm: float) -> str:
    return "" if math.isnan(quartile) else f"Q{quartile:.0f}{NOT_FIRM if firm == 0 else ''}"


def _own_note(place: int, standings: Standings, review: Review) -> Note:
    """Less what is said once for the whole period, and less what the line of an index shows by itself."""
    note, no_fund = standings.notes[place], review.funds.unranked.get(place)
    if no_fund in note.why_unranked and place in review.indexes:
        note = Note(remarks=tuple(each for each in (*note.why_unranked, *note.remarks) if each != no_fund))
    if note.remarks and standings.length < SHORT_HISTORY and standings.ranking and standings.ranking.basis.chosen:
        return note.without(Kind.SHORT_HISTORY)
    return note
