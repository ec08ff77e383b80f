"""Recognises the columns that are all figures of one security, and picks the price to measure it by."""

from collections.abc import Sequence
from typing import NamedTuple

from ...core.arguments import Floats
from ...core.levels import is_level
from ..fields import PRICES, Field, field_of
from .bars import Bar, find_bar
from .shapes import CHANGE_MISFIT, are_equal, change_misfit, differ_by_payouts, is_adjusted, present

# With more prices than this, only headings can show that some belong together.
_MOST_PRICES = 16
_AMOUNTS = (Field.QUANTITY, Field.PAYOUT)


class Download(NamedTuple):
    members: list[int]
    price: int | None  # None if it cannot be told
    candidates: list[int]


def find_download(headings: Sequence[str], values: Floats) -> Download | None:
    """`values` has a column for each heading."""
    everything = list(range(len(headings)))
    fields = {place: field for place, heading in enumerate(headings) if (field := field_of(heading))}
    figures = {place: _traded(values[:, place]) for place in everything}
    prices = {place: each for place, each in figures.items() if is_level(each) and fields.get(place) not in _AMOUNTS}
    if not prices:
        return None
    named = {field: [place for place in prices if fields.get(place) is field] for field in Field}
    by_heading = next((named[field] for field in PRICES if named[field]), [])
    has_range = len(named[Field.RANGE]) >= (2 if by_heading else 3)
    bar = find_bar(prices) if len(prices) <= _MOST_PRICES and not (has_range and by_heading) else None
    if has_range or bar:
        members = everything
        candidates = by_heading or _closes(bar, prices, fields, values)
    elif by_heading:
        related = [place for place in list(prices)[:_MOST_PRICES] if _same_fund(prices[place], prices[by_heading[0]])]
        members = sorted({*fields, *related})
        unknown = [place for place in related if place not in fields]
        candidates = by_heading if named[Field.ADJUSTED] else by_heading + unknown
    else:
        first, *others = prices
        if not others or len(others) > 3 or not _are_one_fund(prices[first], [prices[place] for place in others]):
            return None
        members = candidates = list(prices)
    if len(members) < 2:
        return None
    price = _one_of(candidates, prices)
    if price is not None and fields.get(price) is not Field.ADJUSTED and (has_range or bar):
        unnamed = [place for place in prices if place not in fields and not (bar and place in (bar.high, bar.low))]
        if adjusted := [place for place in unnamed if is_adjusted(prices[place], prices[price])]:
            candidates, price = adjusted, _one_of(adjusted, prices)
        elif any(
            differ_by_payouts(prices[place], prices[price]) for place in unnamed if not bar or place not in bar.inner
        ):
            candidates, price = list(prices), None
    return Download(members, price, candidates or list(prices))


def _traded(values: Floats) -> Floats:
    """Some vendors write 0 for a price that they do not have."""
    result = values.copy()
    result[values == 0] = float("nan")
    return result if 2 * (values == 0).sum() < len(values) else values


def _same_fund(first: Floats, second: Floats) -> bool:
    """A price that is seen less than half as often as the other is a fund of its own."""
    counts = len(present(first)), len(present(second))
    return 2 * min(counts) > max(counts) and (are_equal(first, second) or differ_by_payouts(first, second))


def _are_one_fund(first: Floats, others: list[Floats]) -> bool:
    """Equal columns alone may be a fund that is listed twice, and they rank alike anyway."""
    return all(_same_fund(first, other) for other in others) and not all(are_equal(first, other) for other in others)


def _closes(bar: Bar | None, prices: dict[int, Floats], fields: dict[int, Field], values: Floats) -> list[int]:
    """The columns that may be the close, where no heading says."""
    if bar is None:
        return [place for place in prices if place not in fields]
    rest = {place: each for place, each in prices.items() if place not in (bar.high, bar.low, *bar.inner)}
    if find_bar(rest):
        return []
    inner = [place for place in bar.inner if place not in fields]
    changes = [values[:, place] for place in range(values.shape[1]) if place not in prices]
    if bar.close in inner:
        return [bar.close]
    first, last = sorted((bar.high, bar.low))
    if last == first + 1 and first - 1 in bar.inner and last + 1 in inner:  # open, high, low, close
        return [last + 1]
    misfits = [(change_misfit(change, prices[place]), place) for place in inner for change in changes]
    return [min(misfits)[1]] if misfits and min(misfits)[0] < CHANGE_MISFIT else inner


def _one_of(candidates: list[int], prices: dict[int, Floats]) -> int | None:
    """Any of equal columns will do, and none of different ones."""
    alike = candidates and all(are_equal(prices[candidates[0]], prices[place]) for place in candidates[1:])
    return candidates[0] if alike else None
