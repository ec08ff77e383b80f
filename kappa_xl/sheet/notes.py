"""A table in cells has only its column of notes to speak through."""

from collections.abc import Collection
from itertools import zip_longest
from typing import Any, NamedTuple

from ..messages import Door, Kind, Level, Messages


class _Said(NamedTuple):
    words: str
    kind: Kind
    funds: set[Any]  # those of the table that it is about


class TableNotes:
    """Puts each guess and warning beside the funds that it is about, or beside all if it is about none of them.
    Among short notes, one of the latter stands only beside the first fund."""

    def __init__(self, door: Door, messages: Messages, names: Collection[Any]) -> None:
        said = [message for message in messages if message.level >= Level.GUESS]
        self._says_once = door.has_short_notes
        self._said: list[_Said] = []
        for message, following in zip_longest(said, said[1:]):
            # Excel cuts a note at 255 characters, so messages that have the same remedies share them.
            brief = message._replace(remedies=()) if following and following.remedies == message.remedies else message
            about = set(message.funds).intersection(names)
            self._said.append(_Said(door.sentence(brief).removesuffix("."), message.kind, about))

    def beside(self, name: Any, own_note: str, own_kinds: Collection[Kind] = ()) -> str:
        """What the fund's own note covers is not said again."""
        relevant = [
            each for each in self._said if not each.funds or (name in each.funds and each.kind not in own_kinds)
        ]
        if self._says_once:
            self._said = [each for each in self._said if each.funds]
        return "; ".join(filter(None, [own_note, *(each.words for each in relevant)]))
