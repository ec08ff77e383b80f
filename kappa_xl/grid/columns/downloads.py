"""Recognises the columns that are all figures of one security, and picks the price to measure it by."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats
from ...core.levels import is_level
from .. import words
from ..fields import AMOUNTS, PRICES, Field, field_of
from .bars import Bar, find_bar
from .shapes import (
    are_equal,
    differ_by_payouts,
    is_adjusted,
    is_volume,
    move_together,
    shared_rows,
    stay_close,
    wander_apart,
)

# With more prices than this, only headings can show that some belong together.
_MOST_PRICES = 16
_WHOLE_RANGE = 3  # open, high and low
_MOST_INSIDE = 4  # with more prices within a range, there are two bars, as of a bid and an ask
_LARGEST_MISFIT = 0.1  # which rounding or a payout can cause
_ALSO_A_NAME = "tri|total return"  # a ticker and a kind of fund, so neither shows a download by itself


class Download(NamedTuple):
    fields: dict[int, Field]  # of the columns whose heading is known
    levels: dict[int, Floats]  # of all the columns that could be prices
    changes: list[Floats]  # the columns that gain and lose
    prices: list[int]  # those that are this security's
    bar: Bar | None  # where the numbers show one

    @property
    def has_range(self) -> bool:
        return self.bar is not None or sum(self.fields.get(place) is Field.RANGE for place in self.prices) >= 2


def find_download(headings: Sequence[str], columns: Sequence[Floats], is_one_security: bool = False) -> Download | None:
    """If the headings and the numbers agree on a security's price, or the numbers keep the bounds of a bar."""
    fields = {place: field for place, heading in enumerate(headings) if (field := field_of(heading))}
    levels = {place: each for place, each in enumerate(columns) if is_level(each) and fields.get(place) not in AMOUNTS}
    headed = [place for place in levels if fields.get(place) not in (None, Field.CHANGE)]
    closes = [place for place in headed if fields[place] in PRICES and not words.means(headings[place], _ALSO_A_NAME)]
    anchors = closes or _other_anchors(fields, headed)
    near_anchor = (
        place for place in headed if _has_a_companion(place, headed if place in anchors else anchors, levels)
    )
    prices = headed if is_one_security else _without_stray_range(list(near_anchor), fields, levels)
    if not closes and len(prices) < min(len(anchors), _WHOLE_RANGE):
        prices = []
    download = Download(fields, levels, [each for each in columns if (each < 0).any()], prices or closes[:1], None)
    if len(levels) <= _MOST_PRICES and not (download.has_range and _by_heading(download, download.prices)):
        download = download._replace(bar=find_bar(levels))
    prices = sorted({*download.prices, *(download.bar.members if download.bar else ())})
    if download.has_range or is_one_security:
        prices += [place for place in levels if place not in prices and _is_same_price(levels, place, prices)]
    return download._replace(prices=sorted(prices)) if prices else None


def _has_a_companion(place: int, others: list[int], levels: dict[int, Floats]) -> bool:
    return any(move_together(levels[place], levels[each]) for each in others[:_MOST_PRICES] if each != place)


def _other_anchors(fields: dict[int, Field], headed: list[int]) -> list[int]:
    """Without a close. Low and Open may be funds' names, but hardly with High too."""
    ranges, quotes = ([each for each in headed if fields[each] is field] for field in (Field.RANGE, Field.OTHER_PRICE))
    return ranges + quotes if len(ranges) >= _WHOLE_RANGE else quotes if len(quotes) >= 2 else []


def _without_stray_range(prices: list[int], fields: dict[int, Field], levels: dict[int, Floats]) -> list[int]:
    """A lone Low or Open may be a similar fund. That would wander from the close, where a day's price starts afresh."""
    ranges = [place for place in prices if fields[place] is Field.RANGE]
    others = [place for place in prices if place not in ranges]
    is_stray = len(ranges) == 1 and all(wander_apart(levels[ranges[0]], levels[each]) for each in others)
    return others if is_stray else prices


def _is_same_price(levels: dict[int, Floats], place: int, prices: list[int]) -> bool:
    own = levels[place]
    return any(
        stay_close(levels[each], own) or is_adjusted(own, levels[each]) or differ_by_payouts(own, levels[each])
        for each in prices
    )


def choose_price(download: Download, headings: Sequence[str], ignored: Collection[int] = ()) -> list[int]:
    """The one price to measure, or else those that it could be."""
    prices = [place for place in download.prices if place not in ignored]
    closes = _by_heading(download, prices) or _by_numbers(download, prices) or _quoted(headings, prices)
    closes = _without_copies(closes or prices, download.levels)
    if len(closes) != 1 or download.fields.get(closes[0]) is Field.ADJUSTED:
        return closes
    close, in_bar = download.levels[closes[0]], download.bar.members if download.bar else []
    unknown = [place for place in prices if place not in (*download.fields, *closes)]
    if adjusted := [place for place in unknown if is_adjusted(download.levels[place], close)]:
        return _without_copies(adjusted, download.levels)
    return closes + [each for each in unknown if each not in in_bar and differ_by_payouts(download.levels[each], close)]


def _by_heading(download: Download, prices: list[int]) -> list[int]:
    named = ([place for place in prices if download.fields.get(place) is field] for field in PRICES)
    return next(filter(None, named), [])


def _by_numbers(download: Download, prices: list[int]) -> list[int]:
    """The columns that may be the close, where no heading says."""
    bar, unknown = download.bar, [place for place in prices if place not in download.fields]
    if bar is None or len(bar.inner) > _MOST_INSIDE:
        return unknown
    if find_bar({place: each for place, each in download.levels.items() if place not in bar.members}):
        return prices  # a second bar, so one of the two is adjusted
    if bar.close in unknown:
        return [place for place in unknown if place == bar.close]
    first, last = sorted((bar.high, bar.low))
    inner = [place for place in bar.inner if place in unknown]
    is_in_usual_order = last == first + 1 and first - 1 in bar.inner and last + 1 in inner
    return [last + 1] if is_in_usual_order else _by_its_change(download, inner) or inner


def _by_its_change(download: Download, prices: list[int]) -> list[int]:
    """A column of changes is taken from one close to the next."""
    misfits = [(_misfit(change, download.levels[place]), place) for place in prices for change in download.changes]
    return [min(misfits)[1]] if misfits and min(misfits)[0] < _LARGEST_MISFIT else []


def _misfit(change: Floats, price: Floats) -> float:
    """From the price's return, as a decimal or in percent, relative to the size of the changes."""
    given, returns = shared_rows(change[1:], price[1:] / price[:-1] - 1)
    return float(min(np.abs(given - scale * returns).sum() for scale in (1, 100)) / (np.abs(given).sum() or np.nan))


def _quoted(headings: Sequence[str], prices: list[int]) -> list[int]:
    """Without a close, the middle of the quotes, or else what a holder could sell at."""
    quotes = [place for place in prices if field_of(headings[place]) is Field.OTHER_PRICE]
    for quote in ("mid", "bid|repurchase|redemption|rucknahmepreis"):
        if found := [place for place in quotes if words.means(headings[place], rf"(.* )?({quote}).*")]:
            return found
    return []


def _without_copies(candidates: list[int], levels: dict[int, Floats]) -> list[int]:
    """Any of equal columns will do."""
    are_alike = all(are_equal(levels[candidates[0]], levels[place]) for place in candidates[1:])
    return candidates[:1] if are_alike else candidates


def unrelated_prices(download: Download, columns: Sequence[Floats], has_bare_headings: bool) -> list[int]:
    """The columns that could be the price of something else."""
    own = [download.levels[place] for place in download.prices]
    amounts = [place for place, field in download.fields.items() if field in AMOUNTS] if has_bare_headings else []
    others = (place for place in range(len(columns)) if place not in (*download.prices, *amounts))
    return [place for place in others if is_level(columns[place]) and not is_volume(columns[place], own)]
