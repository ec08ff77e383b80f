"""What the analyst's list and the deliveries say of the funds, beyond their returns. No figure depends on it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np


class Restatement(NamedTuple):
    fund: Any
    day: np.datetime64
    old: str  # in the units of its column
    new: str
    known_by: np.datetime64  # the latest date in the data, once its delivery was joined

    @property
    def words(self) -> str:
        return f"{self.day} from {self.old} to {self.new}"


class Upkeep(NamedTuple):
    """By the funds' names."""

    aliases: Mapping[Any, tuple[str, ...]] = {}
    own: Mapping[Any, Mapping[str, str]] = {}  # the analyst's texts, by the title of their column
    unlisted: tuple[Any, ...] = ()  # the names that a list of the funds lacks
    restated: tuple[Restatement, ...] = ()
