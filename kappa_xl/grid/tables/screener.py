"""Refuses a screener, whose fees and trailing returns would otherwise pass for periods, or its launches for dates."""

import re

import numpy as np

from ...core.arguments import KappaError
from ...messages import listed
from .. import words
from ..cells import Grid
from ..dates import read_date
from ..labels import heads_names
from ..numbers import TEXT, is_wording
from ..periods.timeline import Timeline
from .database import HEADER_ROWS
from .undated import count_periods, snapshot_headings

_MOST_FUNDS = 200_000  # no screener lists more, so a longer table is spared the search
_SAMPLE = 200
_FEWEST_FUNDS = 3
_FEWEST_PERIODS = 4  # fewer dates are those of the latest prices, and fewer years are no history
_FEWEST_COUNTED = 3  # headings such as Jan, Feb, Mar
_DIFFERENT = 0.8  # of the names: a fund may be listed in several currencies
_NO_TIME = np.timedelta64(0, "D")
_LAUNCH = r".*\b(launch\w*|inception|incep|auflage\w*|lancement|creation|lanzamiento)\b.*|成立日期?|設定日"


def refuse_screener(grid: Grid, line: Timeline | None) -> None:
    """`grid` is turned so that `line` runs down it."""
    if len(grid.cells) > _MOST_FUNDS:
        return
    line = None if line is None or line.counted else line
    if line is not None and _is_a_history(grid, line):
        return
    if grid.flipped:
        grid, line = grid.transposed(), None
    header = _header(grid)
    if header is None:
        return
    below = grid.part(range(header + 1, len(grid.cells)))
    titles = [grid.text(header, column) for column in range(grid.cells.shape[1])]
    names = _column_of_names(below, titles)
    if names is None:
        return
    figures = [titles[column] for column in np.flatnonzero(below.numeric.any(axis=0))]
    snapshots = snapshot_headings(figures)
    others = [title for title in figures if title not in snapshots]
    if line is None and len(others) >= _FEWEST_COUNTED and (count_periods(others) or not any(others)):
        return
    is_headed = heads_names(titles[names]) or words.means(titles[names], words.FUND)
    if len(snapshots) > 1 or (is_headed and (snapshots or line is not None)):
        raise KappaError(
            f"this table has one row for each fund and no history, only figures such as {listed(figures, 4)}; "
            "export the funds' returns or prices for each period instead"
        )


def _is_a_history(grid: Grid, line: Timeline) -> bool:
    """The dates keep a calendar, or run in order, or are shared by several funds; and they are not launches."""
    heading = grid.header_above(int(line.dated.argmax()), line.column)
    if line.different_days < _FEWEST_PERIODS or (not grid.flipped and words.means(heading, _LAUNCH)):
        return False
    if grid.flipped or line.regular or (line.named and line.dated.sum() >= 2 * line.different_days):
        return True
    steps = (np.diff(days[line.dated]) for days in line.different_readings)
    return any((each > _NO_TIME).all() or (each < _NO_TIME).all() for each in steps)


def _header(grid: Grid) -> int | None:
    """The last of the fullest rows of text, down to the first that is largely numbers."""
    top = grid.part(range(min(HEADER_ROWS, len(grid.cells))))
    numbers, texts = top.numeric.sum(axis=1), top.textual.sum(axis=1)
    first_of_data = int((2 * numbers > numbers.max()).argmax())
    # A header may have years in it, but then its text stands over numbers too.
    over_numbers = top.numeric[first_of_data + 1 :].mean(axis=0) > 0.5 if first_of_data + 1 < len(numbers) else False
    if not texts[:first_of_data].any() and (top.textual[first_of_data] & over_numbers).any():
        return first_of_data
    return max(range(first_of_data), key=lambda row: (texts[row], row), default=None)


def _column_of_names(below: Grid, titles: list[str]) -> int | None:
    """The first in which nearly every row has words of its own, which are no labels of periods."""
    rows = np.flatnonzero(below.numeric.any(axis=1))
    if len(rows) < _FEWEST_FUNDS:
        return None
    for column in np.flatnonzero((below.kinds[rows] == TEXT).mean(axis=0) >= _DIFFERENT).tolist():
        cells = below.distinct(column, rows)[0]
        if len(cells) < _DIFFERENT * len(rows) or words.means(titles[column], f"{words.DATE}|{words.REMARK}"):
            continue
        sample = cells[:_SAMPLE]
        are_words = all(is_wording(cell) and not read_date(cell) for cell in sample)
        are_periods = count_periods(map(str, sample)) or all(re.search(r"\d", str(cell)) for cell in sample)
        if are_words and (heads_names(titles[column]) or words.means(titles[column], words.FUND) or not are_periods):
            return int(column)
    return None
