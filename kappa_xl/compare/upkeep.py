"""What the analyst's list and the deliveries say of the funds, beyond their returns. No rank depends on it."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

AND = " and "  # between the weights of a fund that has several


class Restatement(NamedTuple):
    fund: Any
    day: np.datetime64
    old: str  # in the units of its column
    new: str
    known_by: np.datetime64  # the latest date in the data, once its delivery was joined

    @property
    def words(self) -> str:
        return f"{self.day} from {self.old} to {self.new}"


def in_words_by_fund(restatements: Iterable[Restatement]) -> dict[Any, str]:
    by_fund: dict[Any, list[str]] = {}
    for each in restatements:
        by_fund.setdefault(each.fund, []).append(each.words)
    return {fund: "; ".join(changes) for fund, changes in by_fund.items()}


class Weight(NamedTuple):
    """What is said to be held, whether or not there is such a fund."""

    name: str
    typed: str
    amount: float  # NaN if it cannot be read


class Upkeep(NamedTuple):
    """By the funds' names."""

    aliases: Mapping[Any, tuple[str, ...]] = {}
    own: Mapping[Any, Mapping[str, str]] = {}  # the analyst's texts, by the title of their column
    unlisted: tuple[Any, ...] = ()  # the names that a list of the funds lacks
    restated: tuple[Restatement, ...] = ()
    weights: tuple[Weight, ...] = ()  # but for those of 0
