"""The largest tables that are read."""

from ..core.arguments import KappaError

MAX_CELLS = 100_000_000
# Beyond this size, a table must not be mostly air.
MAX_SPARSE_CELLS, MAX_EMPTINESS = 5_000_000, 50


def check_extent(rows: int, columns: int, filled: int, what: str) -> None:
    """Refuses a table whose rectangle is too large, or far larger than its data."""
    area = rows * columns
    if area > max(MAX_SPARSE_CELLS, MAX_EMPTINESS * filled):
        raise KappaError(
            f"{what} reaches over {rows:,} rows and {columns:,} columns but has only {filled:,} filled cells, "
            "which is past the limit on empty space; delete the stray cells far below or to the right of the data"
        )
    if area > MAX_CELLS:
        raise KappaError(f"{what} has {rows:,} rows by {columns:,} columns; the limit is {MAX_CELLS:,} cells")
