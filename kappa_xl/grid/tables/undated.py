"""Which way a table without dates runs."""

import re
from collections.abc import Iterable

import numpy as np

from ...core.arguments import KappaError
from ...messages import Kind, Messages, listed, notice
from .. import words
from ..cells import Grid
from ..labels import heads_facts
from ..months import months_among
from ..numbers import MISSING, TEXT, looks_mistyped
from ..options import Options
from .outline import Outline

_SPAN = (
    r"(\d+|one|three|five|ten) ?(d|days?|w|wks?|weeks?|m|mo|mos|mths?|months?|monate?|mois|mes|meses|mesi"
    r"|y|yrs?|years?|j|jahre?|a|ans?|anos?|anni|jaar|ar)"
)
# The heading of a figure that a fund has once: a return up to today, a cost, a size or a statistic.
_SNAPSHOT = (
    rf"(.* )?({_SPAN}|[ymq]td|(since )?(inception|launch)|fees?|ter|ocf|expenses?|charges?|kosten|frais|aum|size"
    r"|assets|nav|price|yield|sharpe|volatility|std dev|drawdown|rating|stars)( .*)?|近\w+|今年以?来"
)


def orient_undated(grid: Grid, outline: Outline, options: Options, messages: Messages) -> tuple[Grid, Outline]:
    """The grid turned so that time runs down it. A first column of text labels either periods or funds."""
    kinds = grid.kinds[outline.rows]
    has_numbers, has_text = np.array([(kinds < MISSING).any(axis=0), (kinds == TEXT).any(axis=0)])
    first, first_of_numbers = int((has_numbers | has_text).argmax()), int(has_numbers.argmax())
    while first + 1 < first_of_numbers and heads_facts(outline.name(grid, first), options.group):
        first += 1
    cells = grid.cells[outline.rows, first][kinds[:, first] == TEXT]
    labels = [str(cell) for cell in cells]
    is_data = any(looks_mistyped(cell) or not isinstance(cell, str) for cell in cells[:3])
    if 2 * len(labels) <= len(outline.rows) or is_data:
        messages.append(notice(Kind.LAYOUT, "There are no dates; the rows were taken as periods, oldest first"))
        return grid, outline
    heading = outline.name(grid, first)
    titles = {column: outline.name(grid, column) for column in range(first + 1, grid.cells.shape[1])}
    snapshots = snapshot_headings(list(titles.values()))
    fields = [column for column, title in titles.items() if title in snapshots or words.means(title, words.SUMMARY)]
    periods = [column for column in titles if column not in fields and (has_numbers[column] or not has_text[column])]
    down, across = count_periods(labels), count_periods(titles[column] for column in periods)
    names_down = (
        len(set(labels)) == len(labels) and not down and not words.means(heading, f"{words.DATE}|{words.REMARK}")
    )
    numbered_down = all(re.search(r"\d", label) for label in labels)
    if words.means(heading, words.FUND) or (names_down and (across or (outline.header is None and not numbered_down))):
        messages.append(
            notice(Kind.LAYOUT, "There are no dates; each row was taken as a fund, with its oldest period first")
        )
        if fields:
            messages.append(
                notice(
                    Kind.LAYOUT,
                    f"{listed(titles[column] for column in fields)}: left out as fields that are no periods",
                )
            )
        return grid.transposed(), Outline(first, np.array(periods, np.intp), outline.rows)
    if options.any_row_labels and (not names_down or numbered_down):
        return grid, outline
    raise KappaError(
        f'"{labels[0]}" ({grid.address(outline.rows[0], first)}) is not a date; write all the dates as 2021-01-31, '
        'or head that column "Fund" if each row is a fund'
    )


def snapshot_headings(titles: list[str]) -> set[str]:
    """Such as 3Y, YTD or Fee, but not 1M, 2M, 3M and so on, which count periods."""
    texts = {title: re.sub(r"[()\[\]]", " ", title) for title in titles}
    found = [title for title, text in texts.items() if words.means(text, _SNAPSHOT)]
    spans = {title: int(title[:-1]) for title in found if re.fullmatch(r"\d+[a-zA-Z]", title)}
    counts_periods = len(spans) > 3 and (np.abs(np.diff(list(spans.values()))) == 1).all()
    return set(found) - set(spans) if counts_periods else set(found)


def count_periods(labels: Iterable[str]) -> bool:
    """Jan, Feb, Mar or P1, P2, P3, but not Fund 1, Fund 2."""
    texts = [words.plain(label) for label in labels if label]
    if len(texts) < 2:
        return False
    months = months_among(texts)
    stems = {re.sub(r"\d+", "#", text) for text in texts}
    counts = len(stems) == 1 and "#" in min(stems) and not words.means(min(stems), rf"({words.FUND}|fond|f)")
    return counts or all(text in months for text in texts)
