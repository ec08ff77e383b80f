"""Rows that stand twice: a copy is dropped, and one with other values is a fault."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice

import numpy as np

from ...core.arguments import Indices, Mask
from ...messages import Kind, Messages, notice
from ..cells import Grid

MOST_NAMED = 20  # places in one message


def named(places: Iterable[str], count: int, between: str = ", ", most: int = MOST_NAMED) -> str:
    """The first of `count` places for a message, and how many more there are."""
    shown = between.join(islice(places, most))
    return f"{shown} and {count - most:,} more" if count > most else shown


def quoted(
    grid: Grid,
    rows: "Sequence[int] | Indices",
    column: int,
    most: int = MOST_NAMED,
    label_of: Callable[[int], str] | None = None,
) -> str:
    label_of = label_of or (lambda row: grid.text(row, column))
    return named((f'"{label_of(row)}" ({grid.address(row, column)})' for row in rows), len(rows), most=most)


def addresses(grid: Grid, rows: "Sequence[int] | Indices", column: int) -> str:
    return named((grid.address(row, column) for row in rows), len(rows))


def _are_copies(grid: Grid, rows: Indices, originals: Indices, columns: Indices) -> Mask:
    """Whether each row has the same figures as its original in these columns."""
    own, other = np.ix_(rows, columns), np.ix_(originals, columns)
    same = grid.values[own] == grid.values[other]
    both_empty = ~grid.numeric[own] & ~grid.numeric[other] & (grid.kinds[own] == grid.kinds[other])
    return np.asarray((same | both_empty).all(axis=1))


def without_copies(
    grid: Grid,
    rows: Indices,
    keys: Indices,
    columns: Indices,
    label_column: int,
    messages: Messages,
    label_of: Callable[[int], str] | None = None,
) -> Mask:
    """Which rows to keep: all but those with the key and the figures of an earlier one."""
    _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
    originals = rows[firsts[places]]
    later = np.flatnonzero(originals != rows)
    copies = later[_are_copies(grid, rows[later], originals[later], columns)]
    if copies.size:
        labels = quoted(grid, rows[copies], label_column, label_of=label_of)
        messages.append(notice(Kind.LAYOUT, f"{labels}: left out as a repeat with the same values"))
    kept = np.ones(len(rows), bool)
    kept[copies] = False
    return kept


def sharing_a_key(rows: Indices, keys: Indices) -> list[Indices]:
    """Each set of several rows that have one key."""
    order = np.argsort(keys, kind="stable")
    _, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    several = counts > 1
    return [np.sort(rows[order[at : at + count]]) for at, count in zip(starts[several], counts[several], strict=True)]


def repeats_fault(
    grid: Grid,
    repeats: list[Indices],
    column: int,
    label_of: Callable[[int], str],
    what: str = "period",
    whose: str = "",
) -> str:
    """Names every set of rows that claim one period."""

    def described(rows: Indices) -> str:
        labels = " and ".join(dict.fromkeys(map(label_of, rows[:MOST_NAMED])))
        times = "twice" if len(rows) == 2 else f"{len(rows):,} times"
        places = named((grid.address(row, column) for row in rows), len(rows), " and ")
        return f"{labels} appears {times}{whose} ({places})"

    return f"the {what} {named(map(described, repeats), len(repeats))}"
