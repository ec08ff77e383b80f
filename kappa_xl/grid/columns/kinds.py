"""The kinds of column that are no fund, each with the headings and the numbers that speak for it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...core.levels import is_level, usual_move
from .. import fields, words
from ..region import Column
from ..verdict import Finding, Ground
from . import rates, shapes
from .figures import MOST_WITH_WORKINGS, Figures
from .statistics import is_a_statistic, may_be_a_statistic

A_STATISTIC = "a statistic of other columns"
_HIGHEST_YIELD = 25  # in percent
_LEAST_SHARE_PRICE = 1
_AGAINST_THE_PRICE = -0.8  # the likeness of a yield's changes and its price's
_CARRIES_OVER = 0.4  # the persistence of a year to date; a fund's is about 0


class Candidate:
    """One column, as the kinds see it."""

    def __init__(self, table: Figures, series: list[Column], place: int) -> None:
        self.table, self.series, self.place = table, series, place
        self.numbers = table.numbers(place)
        self.never_negative = not table.signed[place]
        self.is_price = bool(table.is_measured_as_price[place])
        self.prices_near = table.prices_near(place)


Test = Callable[[Candidate], bool]


def _never(_: Candidate) -> bool:
    return False


class ColumnKind(NamedTuple):
    what: str
    heading: str = ""  # says so outright, so the numbers need only fit
    fits: Test = _never
    hint: str = ""  # is also found in funds' names, so the numbers must show it
    shows: Test = _never
    suspect: Test = _never  # under either kind of heading, enough for a doubt
    is_rate: bool = False
    is_yield: bool = False
    is_count: bool = False  # price downloads have these


def _fits_a_rate(own: Candidate) -> bool:
    return rates.only_accrues(own.numbers) if own.is_price else rates.could_be_a_rate(own.numbers, own.table.spread)


def _shows_a_rate(own: Candidate) -> bool:
    return rates.is_a_rate(shapes.present(own.table.returns[:, own.place]), own.table.spread)


def _fits_a_yield(own: Candidate) -> bool:
    is_low = np.median(own.numbers) < _HIGHEST_YIELD and rates.is_steady(own.numbers)
    return bool(own.table.are_prices and is_low and not rates.only_accrues(own.numbers))


def _is_too_low_for_a_share(own: Candidate) -> bool:
    return _fits_a_yield(own) and bool(own.numbers.min() <= 0 or np.median(own.numbers) < _LEAST_SHARE_PRICE)


def _falls_as_a_price_rises(own: Candidate) -> bool:
    if not own.table.is_price[own.place] or np.median(own.numbers) >= _HIGHEST_YIELD:
        return False
    changes = np.diff(np.log(own.table.traded(own.place)))
    beside = (np.diff(np.log(own.table.traded(each))) for each in own.prices_near if abs(each - own.place) <= 2)
    return any(shapes.likeness(changes, theirs) < _AGAINST_THE_PRICE for theirs in beside)


def _fits_a_volume(own: Candidate) -> bool:
    is_restless = usual_move(own.numbers) > shapes.RESTLESS and (
        own.table.are_prices or own.numbers.max() > _HIGHEST_YIELD
    )
    return own.never_negative and (is_restless or shapes.is_whole(own.numbers))


def _shows_a_volume(own: Candidate) -> bool:
    if own.table.are_prices and own.never_negative and shapes.jumps_about(own.numbers):
        return True
    return own.never_negative and shapes.is_volume(own.numbers, map(own.table.traded, own.prices_near))


def _seldom_moves(own: Candidate) -> bool:
    """As a count of shares held does."""
    return own.never_negative and bool(2 * np.count_nonzero(np.diff(own.numbers)) < len(own.numbers))


def _fits_payouts(own: Candidate) -> bool:
    is_occasional = not is_level(own.numbers) or 2 * len(own.numbers) < len(own.table.values)
    return own.never_negative and bool(own.prices_near) and is_occasional and own.numbers.min() < _HIGHEST_YIELD


def _fits_a_drawdown(own: Candidate) -> bool:
    """Never above 0, or without its sign never below. A fund can be so for a few periods."""
    if len(own.numbers) < rates.LEAST_PERIODS:
        return False
    return bool(own.numbers.max() <= 0 or (own.numbers.min() == 0 and _carries_over(own)))


def _carries_over(own: Candidate) -> bool:
    return not own.is_price and shapes.persistence(own.numbers) > _CARRIES_OVER


KINDS = (
    ColumnKind(
        "a risk-free rate",
        heading=words.RATE,
        fits=_fits_a_rate,
        hint=words.RATE_HINT,
        shows=_shows_a_rate,
        is_rate=True,
    ),
    ColumnKind("a rate among prices", heading=words.RATE_CODE, fits=_is_too_low_for_a_share, is_yield=True),
    ColumnKind(
        "a yield",
        heading=words.YIELD,
        fits=_fits_a_yield,
        hint=words.YIELD_HINT,
        shows=_falls_as_a_price_rises,
        suspect=_fits_a_yield,
        is_yield=True,
    ),
    ColumnKind(
        "a fund's assets", heading=rf"(.* )?({fields.ASSETS})", fits=lambda own: own.never_negative, is_count=True
    ),
    ColumnKind(
        "a volume or an amount",
        heading=fields.VOLUME,
        fits=_fits_a_volume,
        hint=words.anywhere(fields.Field.QUANTITY.value),
        shows=_shows_a_volume,
        suspect=_seldom_moves,
        is_count=True,
    ),
    ColumnKind(
        "payouts or splits",
        heading=fields.Field.PAYOUT.value,
        fits=_fits_payouts,
        hint=words.anywhere(fields.Field.PAYOUT.value),
        shows=lambda own: bool(own.prices_near) and shapes.is_payout(own.numbers),
        is_count=True,
    ),
    ColumnKind(
        "a code or a flag",
        heading=words.CODE,
        fits=lambda own: shapes.is_whole(own.numbers) and (own.never_negative or shapes.is_code(own.numbers)),
        hint=f"|{words.anywhere(words.CODE)}",  # or no heading at all
        shows=lambda own: shapes.is_code(own.numbers),
        is_count=True,
    ),
    ColumnKind("a drawdown", heading=words.DRAWDOWN, fits=_fits_a_drawdown),
    ColumnKind("a running total", heading=words.RUNNING_TOTAL, fits=_carries_over),
    ColumnKind("a benchmark", heading="benchmark.*"),
    ColumnKind("a category's average", heading=words.CATEGORY_AVERAGE, fits=lambda own: True),
    ColumnKind(
        A_STATISTIC,
        heading=words.STATISTIC,
        fits=lambda own: is_a_statistic(own.table, own.series, own.place),
        suspect=lambda own: may_be_a_statistic(own.table, own.series, own.place),
    ),
)


def findings_by_kind(table: Figures, series: list[Column], in_download: set[int]) -> Iterator[tuple[int, Finding]]:
    for place in worth_a_look(table, [column.name for column in series]):
        own = Candidate(table, series, place)
        if not own.numbers.size:
            continue
        column = series[place]
        headings = {words.plain(text) for text in (column.name, column.owner, column.field) if text} or {""}
        for kind in KINDS:
            if grounds := _grounds(kind, headings, own, place in in_download):
                yield place, Finding(kind.what, grounds, "", kind.is_rate, kind.is_yield, kind.is_count)


def worth_a_look(table: Figures, names: list[str]) -> list[int]:
    """In a database, a column that gains and loses as funds do can only be one of their statistics."""
    if table.count <= MOST_WITH_WORKINGS:
        return list(range(table.count))
    is_named_so = list(map(words.hints_at_a_statistic, names))
    return list(np.flatnonzero(table.is_slow | is_named_so).tolist())


def _grounds(kind: ColumnKind, headings: set[str], own: Candidate, is_in_download: bool) -> Ground | None:
    def is_headed(pattern: str) -> bool:
        return bool(pattern) and any(map(words.compiled(pattern).fullmatch, headings))

    says_so = is_headed(kind.heading)
    if says_so and kind.fits(own):
        return Ground.HEADING | Ground.NUMBERS
    hints_so = says_so or is_headed(kind.hint)
    if kind.shows(own):
        if hints_so:
            return Ground.HEADING | Ground.NUMBERS
        return Ground.PLACE | Ground.NUMBERS if is_in_download and kind.is_count else Ground.NUMBERS
    if hints_so and kind.suspect(own):
        return Ground.NUMBERS
    return Ground.HEADING if says_so else None
