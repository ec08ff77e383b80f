"""Makes a grid of rows of packed cells, without a Python object for each number."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..core.arguments import Floats, Indices
from ..grid.cells import Grid, Kinds, Readings
from ..grid.limits import check_extent
from ..grid.numbers import MISSING
from ..grid.packed import END, PackedCells
from ..progress import report_progress
from .decimals import read_decimals

_CELLS_PER_BLOCK = 50_000  # so that the steps of reading them stay in the processor's cache


def pack(cells: Iterable[str]) -> bytes:
    return END.join(map(str.encode, cells))


def grid_of(rows: Iterable[bytes]) -> Grid:
    data, row_starts, widths = _gather(rows)
    shape = len(widths), int(widths.max(initial=0))
    starts = np.zeros(shape, np.min_scalar_type(len(data)))
    values, kinds = np.full(shape, np.nan), np.full(shape, MISSING, np.uint8)
    letters, known = np.frombuffer(data, np.uint8), Readings()
    for top, bottom in _blocks(*shape):
        first, last = row_starts[[top, bottom]].tolist()
        is_cell = np.arange(shape[1]) < widths[top:bottom, None]
        found = _read_block(letters[first:last], known)
        starts[top:bottom][is_cell] = found[0] + first
        values[top:bottom][is_cell], kinds[top:bottom][is_cell] = found[1:]
        report_progress(bottom / shape[0])
    return Grid(PackedCells(data, starts), values, kinds)


def _gather(rows: Iterable[bytes]) -> tuple[bytearray, Indices, Indices]:
    """The cells, where each row starts and the last one ends, and each row's number of cells less its last blanks."""
    data = bytearray(END)  # a blank, for every cell that a row lacks
    row_starts, widths = [len(data)], []
    width = filled = unchecked = 0
    for row in rows:
        cells = row.rstrip(END) + END if row.strip(END) else b""
        data += cells
        row_starts.append(len(data))
        widths.append(cells.count(END))
        width, filled = max(width, widths[-1]), filled + widths[-1]
        unchecked += max(width, 1)
        if unchecked >= 4 * _CELLS_PER_BLOCK:
            check_extent(len(widths), max(width, 1), filled, "the file")
            unchecked = 0
    check_extent(len(widths), width, filled, "the file")
    return data, np.array(row_starts), np.array(widths, int)


def _blocks(height: int, width: int) -> Iterator[tuple[int, int]]:
    step = max(1, _CELLS_PER_BLOCK // max(width, 1))
    return ((top, min(top + step, height)) for top in range(0, height, step))


def _read_block(letters: Kinds, known: Readings) -> tuple[Indices, Floats, Kinds]:
    """Each cell's start, value and kind."""
    ends = np.flatnonzero(letters == ord(END))
    lengths = np.diff(ends, prepend=-1) - 1
    starts = ends - lengths
    is_read, values, kinds = read_decimals(letters, starts, lengths)
    others = np.flatnonzero(~is_read)
    values[others], kinds[others] = known.of_texts(_texts(letters, starts[others], lengths[others]))
    return starts, values, kinds


def _texts(letters: Kinds, starts: Indices, lengths: Indices) -> list[str]:
    """Cut out together, since a file may have millions that say NA."""
    sizes = lengths + len(END)
    places = np.arange(sizes.sum()) + np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
    return list(map(bytes.decode, letters[places].tobytes().split(END)[:-1]))
