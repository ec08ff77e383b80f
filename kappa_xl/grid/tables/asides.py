"""The columns of a wide table that its layout shows to be no series of returns."""

import re

import numpy as np

from .. import words
from ..cells import Grid
from ..dates import FIRST_YEAR, LAST_YEAR
from ..numbers import MISSING, TEXT
from .outline import Outline

_ABBREVIATED = r"\d[\d.,\s]*([KkMBT万亿萬億]|bn|Mio\.?|Mrd\.?|Md|mn)"
_TEXTS_LOOKED_AT = 20


def find_asides(grid: Grid, outline: Outline, columns: list[int]) -> dict[int, str]:
    """What each such column is."""
    with_text = np.flatnonzero((grid.kinds[outline.rows] == TEXT).any(axis=0)).tolist()
    asides = {column: "an amount, such as 1.2M" for column in with_text if _is_abbreviated(grid, outline, column)}
    for labels in set(with_text).difference(columns):
        if labels > columns[0]:
            asides |= dict.fromkeys(_side_table(grid, outline, labels), "part of a table at the side")
    if grid.flipped:
        lone = np.flatnonzero((grid.kinds[outline.rows] < MISSING).sum(axis=0) == 1).tolist()
        asides |= {column: "a footnote with a year" for column in lone if _is_footnote(grid, outline, column)}
    return asides


def _is_footnote(grid: Grid, outline: Outline, column: int) -> bool:
    """Such as "Source: EDHEC, 2024", which its comma makes a name and one number."""
    number = float(np.nanmax(grid.values[outline.rows, column]))
    name = outline.name(grid, column)
    is_a_remark = ":" in name or words.means(name, words.DESCRIPTION)
    return is_a_remark and number.is_integer() and FIRST_YEAR <= number <= LAST_YEAR


def _is_abbreviated(grid: Grid, outline: Outline, column: int) -> bool:
    texts = grid.cells[outline.rows[grid.kinds[outline.rows, column] == TEXT][:_TEXTS_LOOKED_AT], column]
    return len(texts) >= 3 and all(re.fullmatch(_ABBREVIATED, str(text).strip()) for text in texts)


def _side_table(grid: Grid, outline: Outline, labels: int) -> list[int]:
    """The columns whose numbers stand only beside these labels, which an empty column parts from the funds."""
    filled = grid.kinds[outline.rows, labels - 1 :] != MISSING
    is_labelled = filled[:, 1]
    if filled[:, 0].any() or 2 * is_labelled.sum() > len(is_labelled):
        return []
    belongs = filled[:, 2:].any(axis=0) & ~filled[~is_labelled, 2:].any(axis=0)
    return [labels + 1 + place for place in range(int(np.append(belongs, False).argmin()))]
