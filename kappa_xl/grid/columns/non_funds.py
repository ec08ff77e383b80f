"""Recognises the single columns that are no fund: volumes, codes, flags, and figures derived from a neighbour."""

import re

import numpy as np

from ...core.arguments import Floats
from ...core.levels import usual_move
from .. import words
from ..fields import Field, field_of, owner_and_field
from ..numbers import TEXT
from ..options import Options
from ..table_body import Body
from .shapes import CHANGE_MISFIT, change_misfit, is_code, is_payout, is_volume, persistence, present

_ABBREVIATED = r"\d[\d.,\s]*([KkMBT万亿萬億]|bn|Mio\.?|Mrd\.?|Md|mn)"
_NEIGHBOURS = 8
# A table with more columns than this is a database of returns, not a few funds with their workings.
_MOST_WITH_WORKINGS = 60


class Judge:
    """`prices` lists the columns of `values` that are levels."""

    def __init__(self, body: Body, values: Floats, prices: list[int], options: Options) -> None:
        self._body, self._values, self._prices, self._options = body, values, set(prices), options
        self._signed = np.asarray((values < 0).any(axis=0))
        self._whole = np.asarray((np.isnan(values[:12]) | (values[:12] == np.rint(values[:12]))).all(axis=0))
        sample = present(values[-100:, :100].ravel())
        self._has_fractions = bool((sample != np.rint(sample)).any())

    def role(self, place: int) -> str:
        """What the column is, or "" if it may be a fund."""
        own, name = self._values[:, place], self._body.series[place].name
        prices = [each for each in self._near(place) if each in self._prices] if self._prices else []
        if self._signed[place] and any(self._is_change(place, self._values[:, each]) for each in prices):
            return "the change of a price"
        if not self._signed[place] and (role := self._amount(place, prices)):
            return role
        if self._whole[place] and is_code(own, self._has_fractions):
            return "a code or a flag"
        if self._options.prices and words.means(name, words.RATE) and not _only_accrues(own):
            return "a rate among prices"
        return "a running total" if not self._options.prices and self._is_running_total(place) else ""

    def _near(self, place: int) -> list[int]:
        return [
            each
            for each in range(max(0, place - _NEIGHBOURS), len(self._signed))[: 2 * _NEIGHBOURS + 1]
            if each != place
        ]

    def _is_change(self, place: int, level: Floats) -> bool:
        return change_misfit(self._values[:, place], level) < CHANGE_MISFIT

    def _amount(self, place: int, prices: list[int]) -> str:
        own, column = self._values[:, place], self._body.series[place]
        field = field_of(column.field or owner_and_field(column.name)[1]) if prices else field_of(column.name)
        beside = [self._values[:, each] for each in prices]
        if field is Field.QUANTITY or is_volume(own, beside) or self._is_abbreviated(place):
            return "a volume or an amount"
        is_occasional = place not in self._prices or 2 * len(present(own)) < len(own)
        return "payouts or splits" if prices and (is_payout(own) or (field is Field.PAYOUT and is_occasional)) else ""

    def _is_abbreviated(self, place: int) -> bool:
        """Text such as 1.2M."""
        grid, rows, column = self._body.grid, self._body.rows[:, 0], self._body.columns[0, place]
        texts = grid.cells[rows[grid.kinds[rows, column] == TEXT][:20], column]
        return len(texts) >= 3 and all(re.fullmatch(_ABBREVIATED, str(text).strip()) for text in texts)

    def _is_running_total(self, place: int) -> bool:
        """The return of a neighbour for the year to date or since its launch, as a decimal or in percent."""
        own = self._values[:, place]
        if len(self._signed) > _MOST_WITH_WORKINGS or len(present(own)) < 12 or persistence(present(own)) < 0.2:
            return False
        funds = [each for each in self._near(place) if self._signed[each] and abs(each - place) <= 4]
        is_a_price = place in self._prices and np.nanmedian(own) > 0.8
        return not is_a_price and any(self._is_change(fund, base + own) for fund in funds for base in (1, 100))


def _only_accrues(values: Floats) -> bool:
    """The index of a bill's total return is a price, and its yield is not."""
    steps = np.diff(present(values))
    return usual_move(values) < 0.01 and ((steps >= 0).mean() > 0.95 or persistence(steps) > 0.7)
