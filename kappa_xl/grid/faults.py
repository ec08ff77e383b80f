"""Collects what is wrong with a table's columns, so that one refusal can name it all and give one way out."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arguments import Mask
from .region import Region, listed

_MOST_FAULTS, _MOST_TO_EXCLUDE = 20, 500


class Fault(NamedTuple):
    words: str  # the cause, a semicolon, and the advice
    labels: list[str]  # of the columns that have it
    can_exclude: bool = True  # false if it is the whole table's, or a choice between the columns
    origin: str = ""
    is_of_a_value: bool = False  # and not of the units

    @property
    def brief(self) -> str:
        return self.words.partition("; ")[0]


class Checks:
    """For one table. A column is refused, doubted in its own note, or warned of in a notice."""

    def __init__(self, region: Region, notices: list[str]) -> None:
        self.region, self.notices = region, notices
        self.faults: list[Fault] = []
        self.doubts: dict[int, list[str]] = {}

    def refuse(
        self, columns: Mask, cause: str, advice: str, can_exclude: bool = True, is_of_a_value: bool = False
    ) -> None:
        labels = [self.region.series[place].label for place in np.flatnonzero(columns)]
        self.faults.append(Fault(f"{cause}; {advice}", labels, can_exclude, self.region.origin, is_of_a_value))

    def refuse_cells(self, cells: Mask, fault: str, advice: str) -> None:
        """Quotes the first cell, and names the other columns."""
        columns = np.asarray(cells.any(axis=0))
        others = f" (the columns are {listed(self.names(columns))})" if columns.sum() > 1 else ""
        self.refuse(columns, f"{self.region.quote(cells)} {fault}{others}", advice, is_of_a_value=True)

    def doubt(self, places: Iterable[int], words: str) -> None:
        for place in places:
            self.doubts.setdefault(int(place), []).append(words)

    def warn(self, words: str) -> None:
        self.notices.append(f"Warning: {words}.")

    def names(self, columns: Mask) -> list[str]:
        return [self.region.series[place].name for place in np.flatnonzero(columns)]

    def subject(self, columns: Mask) -> str:
        """For a verb in the singular."""
        names = self.names(columns)
        return names[0] if len(names) == 1 else f"each of {listed(names)}"


def faults_of_columns(region: Region) -> list[Fault]:
    """Those that the layout or the names gave them."""
    found: dict[tuple[str, bool], list[str]] = {}
    for column in region.series:
        if column.fault:
            found.setdefault((column.fault, not column.is_choice), []).append(column.label)
    return [Fault(words, labels, can_exclude, region.origin) for (words, can_exclude), labels in found.items()]


def refusal(faults: Sequence[Fault], funds: set[str]) -> str:
    """`funds` has the labels of all the funds, since leaving them all out is no way out."""
    sentences = [f"{fault.origin}: {fault.words}" if fault.origin else fault.words for fault in faults[:_MOST_FAULTS]]
    if len(faults) > _MOST_FAULTS:
        sentences.append(f"there are {len(faults) - _MOST_FAULTS:,} more faults")
    at_fault = list(dict.fromkeys(label for fault in faults if fault.can_exclude for label in fault.labels))
    message = ". Also, ".join(sentences)
    if not at_fault or not set(at_fault) < funds:
        return message
    if len(at_fault) > _MOST_TO_EXCLUDE:
        return f"{message}; kappa-xl columns names all {len(at_fault):,} columns, in a file to edit for --list"
    them = "the column" if len(at_fault) == 1 else "all these columns"
    return f"{message}; or leave {them} out with --exclude {_for_a_shell(','.join(at_fault))}"


def _for_a_shell(text: str) -> str:
    """Windows' own prompt knows only double quotes, within which other shells still act on these signs."""
    is_acted_on = any(sign in text for sign in '$`!"')
    return "'" + text.replace("'", "'\\''") + "'" if is_acted_on else f'"{text}"'
