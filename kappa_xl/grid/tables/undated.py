"""Which way a table without dates runs."""

import re
from collections.abc import Iterable

import numpy as np

from ...core.arguments import KappaError
from .. import words
from ..cells import Grid
from ..months import months_among
from ..numbers import TEXT, looks_mistyped
from ..options import Options
from .frame import Frame


def orient_undated(grid: Grid, frame: Frame, options: Options, notices: list[str]) -> tuple[Grid, Frame]:
    """The grid turned so that time runs down it. A first column of text labels either periods or funds."""
    kinds = grid.kinds[frame.rows]
    first = int((~np.isnan(grid.values[frame.rows]) | (kinds == TEXT)).any(axis=0).argmax())
    cells = grid.cells[frame.rows, first][kinds[:, first] == TEXT]
    labels = [str(cell) for cell in cells]
    is_data = any(looks_mistyped(cell) or not isinstance(cell, str) for cell in cells[:3])
    if 2 * len(labels) <= len(frame.rows) or is_data:
        notices.append("There are no dates; the rows were taken as periods, oldest first.")
        return grid, frame
    heading = frame.name(grid, first)
    titles = {column: frame.name(grid, column) for column in range(first + 1, grid.cells.shape[1])}
    periods = [column for column, title in titles.items() if not words.means(title, words.SUMMARY)]
    down, across = _count_periods(labels), _count_periods(titles[column] for column in periods)
    names_down = (
        len(set(labels)) == len(labels) and not down and not words.means(heading, f"{words.DATE}|{words.REMARK}")
    )
    numbered_down = all(re.search(r"\d", label) for label in labels)
    if words.means(heading, words.FUND) or (names_down and (across or (frame.header is None and not numbered_down))):
        notices.append("There are no dates; each row was taken as a fund, with its oldest period first.")
        return grid.transposed(), Frame(first, np.array(periods, np.intp), frame.rows)
    if options.any_row_labels and (not names_down or numbered_down):
        return grid, frame
    raise KappaError(
        f'"{labels[0]}" ({grid.address(frame.rows[0], first)}) is not a date; write the dates as 2021-01-31, '
        'or head that column "Fund" if each row is a fund'
    )


def _count_periods(labels: Iterable[str]) -> bool:
    """Jan, Feb, Mar or P1, P2, P3, but not Fund 1, Fund 2."""
    texts = [words.plain(label) for label in labels if label]
    if len(texts) < 2:
        return False
    months = months_among(texts)
    stems = {re.sub(r"\d+", "#", text) for text in texts}
    counts = len(stems) == 1 and "#" in min(stems) and not words.means(min(stems), rf"({words.FUND}|fond|f)")
    return counts or all(text in months for text in texts)
