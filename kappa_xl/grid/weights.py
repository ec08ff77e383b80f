"""Reads the weights of the holdings. What is wrong with them is said only when the holdings are asked for."""

import math
from collections.abc import Iterable

from ..compare.funds import Funds
from ..compare.upkeep import Weight
from .fund_list import SAMPLE_PREFIX, FundList
from .numbers import COMMA, EITHER, POINT, read_number

_LARGE_AMOUNT = 10_000
_NOTHING = ("", "-", "–", "—")  # but n/a may be a lookup that has failed


def with_listed_weights(funds: Funds, entries: FundList) -> Funds:
    return funds._replace(upkeep=funds.upkeep._replace(weights=listed_weights(entries, funds.names)))


def listed_weights(entries: FundList, names: Iterable[object]) -> tuple[Weight, ...]:
    """Nobody misses the sample's holdings once its funds are gone. A name typed over one of them is no sample's."""
    gone = {name for name, each in entries if each.is_sample and name.startswith(SAMPLE_PREFIX)}.difference(names)
    return read_weights((name, each.weight) for name, each in entries if name not in gone)


def read_weights(typed: Iterable[tuple[str, str]]) -> tuple[Weight, ...]:
    """From names and texts. A fund with a weight of 0 is not held, and so is not among them."""
    given = [(name, text) for name, text in typed if text not in _NOTHING]
    amounts = _amounts([text for _, text in given])
    return tuple(Weight(*entry, amount) for entry, amount in zip(given, amounts, strict=True) if amount != 0)


def _amounts(texts: list[str]) -> list[float]:
    """The others show whether the mark in 1,500 or 1.500 groups thousands. If they do not, a point is decimal."""
    numbers = list(map(read_number, texts))
    marks = [kind & (POINT | COMMA | EITHER) for _, kind in numbers]
    # Where all are written alike, either reading gives the same shares.
    are_alike = all(mark == COMMA | EITHER for (value, _), mark in zip(numbers, marks, strict=True) if value)
    points_group = COMMA in marks or any(text.count(".") > 1 for text in texts)
    are_large = not points_group and any(value >= _LARGE_AMOUNT for value, _ in numbers)
    commas_group = are_alike or are_large or POINT in marks or any(text.count(",") > 1 for text in texts)
    if commas_group and points_group:
        factors = {COMMA | EITHER: math.nan, POINT | EITHER: math.nan}
    elif points_group:
        factors = {POINT | EITHER: 1000}
    else:
        factors = {COMMA | EITHER: 1000 if commas_group else math.nan}
    return [value * factors.get(mark, 1) for (value, _), mark in zip(numbers, marks, strict=True)]
