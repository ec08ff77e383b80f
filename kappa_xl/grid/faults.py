"""Collects what is wrong with a table's columns, so that one refusal can name it all and give one way out."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arguments import KappaError, Mask
from ..messages import Kind, Message, Messages, Remedy, listed, refusal, warning
from .region import Region

_MOST_FAULTS, _MOST_TO_EXCLUDE = 20, 500


class Fault(NamedTuple):
    message: Message
    labels: list[str]  # of the columns that have it
    can_exclude: bool = True  # false if it is the whole table's, or a choice between the columns
    origin: str = ""
    is_of_a_value: bool = False  # and not of the units


class Checks:
    """For one table. A column is refused, doubted in its own note, or warned of."""

    def __init__(self, region: Region, messages: Messages) -> None:
        self.region, self.messages = region, messages
        self.faults: list[Fault] = []
        self.doubts: dict[int, list[str]] = {}

    def refuse(
        self, columns: Mask, cause: str, *remedies: Remedy, can_exclude: bool = True, is_of_a_value: bool = False
    ) -> None:
        labels = [self.region.series[place].label for place in np.flatnonzero(columns)]
        self.faults.append(Fault(refusal(cause, *remedies), labels, can_exclude, self.region.origin, is_of_a_value))

    def refuse_cells(self, cells: Mask, fault: str, *remedies: Remedy) -> None:
        """Quotes the first cell, and names the other columns."""
        columns = np.asarray(cells.any(axis=0))
        others = f" (the columns are {listed(self.names(columns))})" if columns.sum() > 1 else ""
        self.refuse(columns, f"{self.region.quote(cells)} {fault}{others}", *remedies, is_of_a_value=True)

    def doubt(self, places: Iterable[int], words: str) -> None:
        for place in places:
            self.doubts.setdefault(int(place), []).append(words)

    def warn(self, words: str, *remedies: Remedy) -> None:
        self.messages.append(warning(Kind.UNITS, words, *remedies))

    def names(self, columns: Mask) -> list[str]:
        return [self.region.series[place].name for place in np.flatnonzero(columns)]

    def subject(self, columns: Mask) -> str:
        """For a verb in the singular."""
        names = self.names(columns)
        return names[0] if len(names) == 1 else f"each of {listed(names)}"


def faults_of_columns(region: Region) -> list[Fault]:
    """Those that the layout or the names gave them."""
    found: dict[tuple[Message, bool], list[str]] = {}
    for column in region.series:
        if column.fault:
            found.setdefault((column.fault, not column.is_choice), []).append(column.label)
    return [Fault(cause, labels, can_exclude, region.origin) for (cause, can_exclude), labels in found.items()]


def refusal_of(faults: Sequence[Fault], funds: set[str]) -> KappaError:
    """`funds` has the labels of all the funds, since leaving them all out is no way out."""
    causes = [each.message.after(f"{each.origin}: " if each.origin else "") for each in faults[:_MOST_FAULTS]]
    if len(faults) > _MOST_FAULTS:
        causes.append(refusal(f"there are {len(faults) - _MOST_FAULTS:,} more faults"))
    at_fault = list(dict.fromkeys(label for fault in faults if fault.can_exclude for label in fault.labels))
    if at_fault and set(at_fault) < funds:
        causes[-1] = causes[-1]._replace(remedies=(*causes[-1].remedies, _leaving_out(at_fault)))
    return KappaError.of(causes)


def _leaving_out(labels: list[str]) -> Remedy:
    them = "the column" if len(labels) == 1 else "all these columns"
    by_list = Remedy(f"ignore {them} {{at}}", "fund_list", otherwise=Remedy(f"delete {them}"))
    if len(labels) > _MOST_TO_EXCLUDE:
        return by_list._replace(words=f"give all {len(labels):,} columns the role ignore {{at}}")
    return Remedy(f"leave {them} out with {{given}}", "exclude", (",".join(labels),), by_list)
