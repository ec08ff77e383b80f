"""Finds the columns that follow from another: an index and its returns, a running total, a drawdown."""

import math
import re
from collections.abc import Iterator
from enum import Enum
from itertools import product
from typing import NamedTuple

import numpy as np

from ...core.arguments import Floats
from ...core.rounding import rounding_step
from .. import words
from ..fields import field_of
from ..region import Column
from ..verdict import Ground
from .figures import MOST_WITH_WORKINGS, Figures, before
from .shapes import LEAST_ROWS, likeness, persistence, shared_rows

_ROWS_LOOKED_AT = 200
_BEST_SOURCES = 3
_THROUGHOUT = 0.8  # of the rows: a year to date starts again, and a change may allow for a payout
_CHANCE = 1e-9
_SLACK = 0.02  # of a usual return, for figures that were rounded to significant digits
_ADDS_UP = 0.2  # the least persistence of a running total
_ALIKE = 0.9  # the likeness that will do under headings that belong together
_WINDOWS = (3, 6, 12, 24, 36, 60)  # of a rolling return
_LEAST_PAID = 0.02  # over the whole history
_SCALES = {"decimal": 1, "percent": 100}


class Relation(Enum):
    INDEX = "the index of a return"
    DIFFERENCE = "the change of a price"  # in money, so it is no return
    RUNNING_TOTAL = "a running total or a drawdown"


class Link(NamedTuple):
    level: int  # the column that builds up
    source: int  # the one that has its steps
    relation: Relation
    grounds: Ground = Ground.IDENTITY
    units: str = ""  # of the source, where they are proved


class _Steps(NamedTuple):
    """What a column's changes would be as returns, and how far rounding may have moved each."""

    values: Floats
    noise: Floats
    relation: Relation


def find_links(table: Figures, series: list[Column]) -> Iterator[Link]:
    for level, sources in _likely_pairs(table):
        links = (_proved(table, level, each) or _headed(table, series, level, each) for each in sources)
        found = sorted(filter(None, links), key=lambda link: link.grounds is not Ground.IDENTITY)
        # A price may have several changes beside it, in money and in percent.
        yield from found if table.is_price[level] else found[:1]


def _likely_pairs(table: Figures) -> Iterator[tuple[int, list[int]]]:
    """Each column that may build up, with those whose ups and downs are most like its steps."""
    may_build_up = table.is_slow.copy()
    if table.count <= MOST_WITH_WORKINGS:
        may_build_up |= [persistence(table.numbers(place)) > _ADDS_UP for place in range(table.count)]
    # One price never follows from another, since share classes would.
    levels = np.flatnonzero(may_build_up & ~(table.is_price & table.is_price.all()))
    if table.count < 2 or not levels.size:
        return
    steps = table.values[:, levels] - np.column_stack([before(table.values[:, each]) for each in levels])
    ups_of_steps, ups = _ups_and_downs(steps), _ups_and_downs(table.returns)
    weights = np.sqrt(np.count_nonzero(ups, axis=0).clip(1), dtype=np.float32)
    # A fifth of the rows, net, is far less than an identity gives.
    enough = np.sqrt(np.count_nonzero(ups_of_steps, axis=0)) / 5
    for level, agreement, least in zip(levels.tolist(), np.abs(ups_of_steps.T @ ups) / weights, enough, strict=True):
        agreement[level] = 0
        agreement[table.is_measured_as_price & table.is_price[level]] = 0
        best = np.argsort(-agreement, kind="stable")[:_BEST_SOURCES]
        yield level, best[agreement[best] > least].tolist()


def _ups_and_downs(values: Floats) -> Floats:
    """1 above a column's mean, -1 below it, and 0 where it has no value."""
    mean = np.nansum(values, axis=0) / (~np.isnan(values)).sum(axis=0)
    return (values > mean).astype(np.float32) - (values < mean)


def _proved(table: Figures, level: int, source: int) -> Link | None:
    now, earlier, given = table.values[:, level], before(table.values[:, level]), table.returns[:, source]
    rows = np.flatnonzero((now != 0) & ~np.isnan(now + earlier + given))[-_ROWS_LOOKED_AT:]  # 0 is a new peak
    if len(rows) < LEAST_ROWS:
        return None
    now, earlier, given = now[rows], earlier[rows], given[rows]
    noise = rounding_step(table.values[rows, source])
    if table.is_measured_as_price[source]:
        noise = noise * (2 + given) / table.values[rows, source]
    noise = noise / 2 + _SLACK * np.median(np.abs(given))
    for steps in _ways_to_step(now, earlier, bool(table.is_price[level])):
        for units, scale in _SCALES.items():
            if _holds(scale * steps.values, given, scale * steps.noise + noise):
                return Link(level, source, steps.relation, units=units if steps.relation is Relation.INDEX else "")
    return Link(level, source, Relation.RUNNING_TOTAL) if _is_a_rolling_total(table, level, source) else None


def _is_a_rolling_total(table: Figures, level: int, source: int) -> bool:
    has_return = ~np.isnan(table.returns[:, source])
    totals, returns = table.values[has_return, level], table.returns[has_return, source]
    for window in (each for each in _WINDOWS if each + LEAST_ROWS < len(returns)):
        periods = np.lib.stride_tricks.sliding_window_view(returns, window)[-_ROWS_LOOKED_AT:]
        given = totals[-len(periods) :]
        rows = ~np.isnan(given)
        noise = rounding_step(given) + _SLACK * np.nanmean(np.abs(given)) if rows.sum() >= LEAST_ROWS else 0
        for own_scale, scale in product(_SCALES.values(), repeat=2) if noise else ():
            if _holds(own_scale * (np.prod(1 + periods / scale, axis=1) - 1)[rows], given[rows], noise):
                return True
    return False


def counts_payouts(table: Figures, link: Link) -> bool:
    """Whether the return gains on the price by more than their rounding."""
    price = table.traded(link.level)
    changes, given = shared_rows(price / before(price) - 1, table.values[:, link.source])
    lead = min((given / scale - changes for scale in _SCALES.values()), key=lambda each: np.abs(each).sum())
    return bool(lead.sum() > max(_LEAST_PAID, 2 * np.sqrt((lead**2).sum())))


def _ways_to_step(now: Floats, earlier: Floats, is_price: bool) -> Iterator[_Steps]:
    step = rounding_step(now)
    # A total is counted from 0, as a decimal or in percent, and a drawdown may be written without its sign.
    for base in (0,) if is_price and now.min() > 1 else (0, 1, 100, -1, -100):
        growth = (base + now) / (base + earlier)
        noise = step / 2 * (1 + np.abs(growth)) / np.abs(base + earlier)
        relation = Relation.RUNNING_TOTAL if base else Relation.INDEX
        yield _Steps(growth - 1, noise, relation)
        # Beside its price, a log return is no better to rank than a change in money.
        yield _Steps(np.log(growth), noise / np.abs(growth), relation if base else Relation.DIFFERENCE)
    yield _Steps(now - earlier, np.full(len(now), step), Relation.DIFFERENCE if is_price else Relation.RUNNING_TOTAL)


def _holds(implied: Floats, given: Floats, tolerance: "Floats | float") -> bool:
    """In most rows, and in far more than match when the two are shifted against each other."""
    rows, matches = len(given), int((np.abs(implied - given) <= tolerance).sum())
    if matches < _THROUGHOUT * rows:
        return False
    lucky = np.mean([np.abs(implied - np.roll(given, shift)) <= tolerance for shift in (1, 2, rows // 2)])
    return bool(math.comb(rows, matches) * max(float(lucky), _SLACK) ** matches < _CHANCE)


def _headed(table: Figures, series: list[Column], level: int, source: int) -> Link | None:
    """A NAV beside a return that counts its payouts, under headings such as "Alder NAV" and "Alder Return"."""
    first, second = series[level], series[source]
    if not (table.is_price[level] and first.name and second.name) or _fund_named(first) != _fund_named(second):
        return None
    changes = table.traded(level) / before(table.traded(level)) - 1
    if not table.signed[source] or likeness(changes, table.values[:, source]) < _ALIKE:
        return None
    return Link(level, source, Relation.INDEX, Ground.HEADING | Ground.NUMBERS)


def _fund_named(column: Column) -> list[str]:
    """The words of a heading that do not say which of the fund's figures it is."""
    if column.owner or field_of(column.name):
        return [column.owner] if column.owner else []
    return re.sub(rf"\b({words.FIGURE})\b", " ", words.plain(column.name)).split()
