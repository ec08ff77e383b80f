"""What the package has to say, as values, and how a door puts them into words.

A door is a way in: a command, a Python function, a worksheet function or a workbook. It offers some of the settings
under names of its own, so a remedy names the setting and leaves the wording to the door.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum, StrEnum
from typing import Any, NamedTuple

CHECK = "check: "  # starts a doubt about what a column is


class Level(IntEnum):
    NOTICE = 1  # how the data were read or measured
    GUESS = 2  # such as of a column's role, which can change every rank
    WARNING = 3
    ERROR = 4


class Kind(StrEnum):
    """What a message is about. In a fund's note, the value is the short form."""

    REFUSAL = "refusal"
    NO_RETURNS = "no returns"
    NO_REVIEW = "no review"
    # Reading.
    SOURCE = "source"
    ENCODING = "encoding"
    LAYOUT = "layout"
    DATES = "dates"
    UNITS = "units"
    ODD_VALUE = "odd value"
    UNREAD = "not read"
    COLUMN_ORDER = "column order"
    RESTATED = "restated"
    FUND_LIST = "fund list"
    GROUPS = "groups"
    CONTROLS = "controls"
    NAMESAKES = "same name"
    LOST_ROLE = "lost role"
    # A column's role.
    LEFT_OUT = "left out"
    HEADING = "heading"
    RATE = "rate"
    INDEX = "index"
    DOUBT = "check"
    # The terms of a comparison.
    RANKED_BY = "ranked by"
    PERIOD = "period"
    THRESHOLD = "threshold"
    BENCHMARK = "benchmark"
    FREQUENCY = "frequency"
    YEAR = "year"
    SMOOTHING = "smoothing"
    # A fund's history.
    LATE = "late"
    CLOSED = "closed"
    YOUNG = "young"
    GAP = "gap"
    PART_PERIOD = "part period"
    SHORT_HISTORY = "short"
    NO_VALUE = "no value"
    ZEROS = "zeros"
    OUTLIER = "outlier"
    RESCALED = "other units"
    STOPS_EARLY = "stops early"
    SMOOTHED = "smoothed"
    FEW_LOSSES = "few losses"
    # What else needs attention in a month.
    NEW = "new"
    GONE = "gone"
    UNLISTED = "not in the list"
    UNUSUAL = "unusual return"
    REPEATED = "repeated return"
    ZERO = "zero return"
    TINY = "tiny return"
    REGROUPED = "new group"
    RESTATED_EARLIER = "restated earlier"
    PUBLISHED = "published"
    # Results.
    PLACE = "place"
    NEGATIVE_RATIO = "negative ratio"
    UNDER_A_YEAR = "under a year"
    QUARTILES = "quartiles"
    PORTFOLIO = "portfolio"
    WEIGHTS = "weights"
    SWAP = "swap"
    MOMENTS = "moments"
    FIT = "fit"
    ROOM = "room"
    SUMMARY = "summary"


class Remedy(NamedTuple):
    """One way out. With a `setting`, it is offered only by a door that has that setting.

    `words` may have these blanks, shown here as the command fills them for the frequency and the value monthly:
    {name} is "--frequency", {at} is "with --frequency", {given} is "--frequency monthly", and {set} is "pass
    --frequency monthly". For the published review, {without} is what turns it off.
    """

    words: str
    setting: str = ""
    values: tuple[str, ...] = ()
    otherwise: "Remedy | None" = None  # for a door that lacks the setting


class Message(NamedTuple):
    kind: Kind
    level: Level
    text: str  # without a full stop
    remedies: tuple[Remedy, ...] = ()
    funds: tuple[Any, ...] = ()  # by name, if it is not about the whole table
    short: str = ""  # in a fund's note, where that is not the name of the kind

    def after(self, start: str) -> "Message":
        return self._replace(text=start + self.text)


Messages = list[Message]


def notice(kind: Kind, text: str, *remedies: Remedy, funds: Iterable[Any] = (), short: str = "") -> Message:
    return Message(kind, Level.NOTICE, text, remedies, tuple(funds), short)


def guess(kind: Kind, text: str, *remedies: Remedy, funds: Iterable[Any] = ()) -> Message:
    return Message(kind, Level.GUESS, text, remedies, tuple(funds))


def warning(kind: Kind, text: str, *remedies: Remedy, funds: Iterable[Any] = ()) -> Message:
    return Message(kind, Level.WARNING, text, remedies, tuple(funds))


def refusal(text: str, *remedies: Remedy, kind: Kind = Kind.REFUSAL) -> Message:
    return Message(kind, Level.ERROR, text, remedies)


def listed(names: Iterable[str], most: int = 30) -> str:
    """For a message: each name once, in quotes."""
    different = list(dict.fromkeys(names))
    return ", ".join(f'"{name}"' for name in different[:most]) + ", …" * (len(different) > most)


class Note(NamedTuple):
    """What is said beside one fund."""

    why_unranked: tuple[Message, ...] = ()
    remarks: tuple[Message, ...] = ()

    @property
    def kinds(self) -> set[Kind]:
        return {each.kind for each in (*self.why_unranked, *self.remarks)}

    def adding(self, *remarks: Message) -> "Note":
        return self._replace(remarks=(*self.remarks, *remarks))

    def without(self, kind: Kind) -> "Note":
        return Note(*(tuple(each for each in part if each.kind is not kind) for part in self))


NO_NOTE = Note()


# How one door speaks of one setting: what fills each blank of a remedy, given the remedy's values.
Phrases = Callable[[tuple[str, ...]], Mapping[str, str]]


_PREFIXES = {Level.WARNING: "Warning: ", Level.ERROR: "Error: "}


class Door(NamedTuple):
    phrases: Mapping[str, Phrases]  # for each setting that it offers
    has_short_notes: bool = False

    @property
    def on_paper(self) -> "Door":
        """For what is printed or handed round, where nothing can be set."""
        return self._replace(phrases={})

    def name_of(self, setting: str) -> str:
        return self.phrases[setting](())["name"] if setting in self.phrases else setting

    def words(self, *messages: Message) -> str:
        """Each text with the remedies that this door has. Several are the causes of one refusal."""
        return ". Also, ".join(map(self._with_remedies, messages))

    def sentence(self, *messages: Message) -> str:
        return f"{_PREFIXES.get(messages[0].level, '')}{self.words(*messages)}."

    def sentences(self, messages: Iterable[Message]) -> list[str]:
        return list(map(self.sentence, messages))

    def note(self, note: Note) -> str:
        return "; ".join(self.parts(note)) if note is not NO_NOTE else ""

    def parts(self, note: Note) -> list[str]:
        if self.has_short_notes:
            return list(dict.fromkeys(each.short or each.kind.value for each in (*note.why_unranked, *note.remarks)))
        reasons = (self._with_remedies(reason, link=", and ") for reason in note.why_unranked)
        unranked = [f"unranked: {', and '.join(reasons)}"] if note.why_unranked else []
        return [*unranked, *map(self._with_remedies, note.remarks)]

    def _with_remedies(self, message: Message, link: str = "; ") -> str:
        offers = list(filter(None, map(self._offer, message.remedies)))
        if not offers:
            return message.text
        between = "; or " if any(", " in offer for offer in offers) or len(offers) > 2 else ", or "
        return message.text + link + between.join(offers)

    def _offer(self, remedy: Remedy | None) -> str:
        if remedy is None or not remedy.setting:
            return remedy.words if remedy else ""
        if remedy.setting not in self.phrases:
            return self._offer(remedy.otherwise)
        filled = self.phrases[remedy.setting](remedy.values)
        return re.sub(r"\{(name|at|given|set|without)\}", lambda blank: filled[blank[1]], remedy.words)


NO_SETTINGS = Door({})
