"""What the reader gives: funds by periods."""

from typing import NamedTuple

from ..core.arguments import Floats
from ..core.calendar import Days


class Funds(NamedTuple):
    names: list[str]
    days: "Days | None"  # oldest first
    returns: Floats  # periods by funds, NaN where missing
    origin: str = ""  # for messages: the file or the cells that they came from
