"""Reads many cells at once where they are plain decimals, such as -0.012, 1,2 or 1.2%, as `read_number` would."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..core.arguments import Floats, Indices, Mask
from ..grid.cells import Kinds
from ..grid.numbers import COMMA, EITHER, MISSING, PERCENT, POINT

Letters: TypeAlias = "np.ndarray[Any, np.dtype[np.uint8]]"

_LONGEST, _FEW = 24, 0.005
_EXACT_DIGITS = 15  # so many make a whole number that a double holds, and one division then rounds correctly
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_LONGEST + 2)])


class Decimals(NamedTuple):
    is_read: Mask  # a plain decimal or a blank. The values and kinds of the others mean nothing
    values: Floats
    kinds: Kinds


def read_decimals(data: Letters, starts: Indices, lengths: Indices) -> Decimals:
    length = np.minimum(lengths, _LONGEST + 1).astype(np.uint8)
    letters = _letters(data, starts, length)
    figures = letters - np.uint8(ord("0"))
    is_digit, is_point, is_comma = figures < 10, letters == ord("."), letters == ord(",")
    digits, points, commas = _count(is_digit), _count(is_point), _count(is_comma)
    marks = points + commas
    is_negative, is_percent = letters[0] == ord("-"), data.take(starts + lengths - 1) == ord("%")
    has_nothing_else = (digits + marks + is_negative + is_percent == length) & (length <= len(letters))
    is_plain = has_nothing_else & (digits > 0) & (marks <= 1)

    before_mark = _count((is_point | is_comma) * _places(letters)) - is_negative
    after_mark = (digits - before_mark) * marks * is_plain
    values = _whole_number(figures, is_digit) / _POWERS_OF_TEN.take(after_mark + np.uint8(2) * is_percent)
    values *= 1 - 2 * is_negative.view(np.int8)
    if (is_long := is_plain & (digits > _EXACT_DIGITS)).any():
        values[is_long] = _long_values(letters[:, is_long], is_percent[is_long])

    starts_with_zero = (figures[0] == 0) | (is_negative & (figures[1] == 0))
    may_group_thousands = (after_mark == 3) & (before_mark > 0) & (before_mark <= 3) & ~starts_with_zero
    kinds = np.uint8(POINT) * points | np.uint8(COMMA) * commas
    kinds |= np.uint8(EITHER) * may_group_thousands | np.uint8(PERCENT) * is_percent
    is_blank = length == 0
    np.copyto(values, np.nan, where=is_blank)
    np.copyto(kinds, MISSING, where=is_blank)
    return Decimals(is_plain | is_blank, values, kinds)


def _letters(data: Letters, starts: Indices, length: Letters) -> Letters:
    """A column for each cell, with 0 after its end. A few long ones, such as dates, are cut and so left unread."""
    longer_than = len(length) - np.bincount(length, minlength=_LONGEST + 1)[: _LONGEST + 1].cumsum()
    height = max(2, int((longer_than <= longer_than[-1] + _FEW * len(length)).argmax()))
    padded = np.concatenate([data, np.zeros(height, np.uint8)])
    letters = np.empty((height, len(starts)), np.uint8)
    for place in range(height):
        padded[place:].take(starts, out=letters[place], mode="clip")
    return letters * (_places(letters) < length)


def _places(letters: Letters) -> Letters:
    return np.arange(len(letters), dtype=np.uint8)[:, None]


def _count(each_letter: "Mask | Letters") -> Letters:
    return each_letter.view(np.uint8).sum(axis=0, dtype=np.uint8)


def _whole_number(figures: Letters, is_digit: Mask) -> Floats:
    """Of each cell's digits, whatever stands between them."""
    number = np.zeros(figures.shape[1], np.uint32 if len(figures) < 10 else np.uint64)
    for factor, digit in zip(np.uint8(1) + np.uint8(9) * is_digit, figures * is_digit, strict=True):
        number *= factor
        number += digit
    return number.astype(float)


def _long_values(letters: Letters, is_percent: Mask) -> Floats:
    """By numpy's own conversion, which is exact at any length but slower."""
    in_python_form = np.where(letters == ord(","), np.uint8(ord(".")), letters * (letters != ord("%")))
    texts = np.ascontiguousarray(in_python_form.T).view(f"S{len(letters)}").ravel()
    return np.strings.add(texts, np.where(is_percent, b"e-2", b"")).astype(float)
