"""The fast way through a text file of few columns and very many rows: pandas' parser, and each text read once.

pandas is imported late, since that takes longer than reading most files.
"""

from typing import Any

import numpy as np

from ..core.arguments import Floats, Indices
from ..grid.cells import Grid, Objects, as_objects, distinct, read_grid
from ..grid.dates import read_date
from ..grid.limits import check_extent
from ..grid.numbers import COMMA, EITHER, MISSING, POINT, read_number
from .encoding import TextFile

_SAMPLE = 50_000
_MISSING_MARKS = ["", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null"]


def read_rest(file: TextFile, head: list[list[str]], separator: str, as_numbers: bool) -> Grid | None:
    """The grid of `head` and the rest of the file, or None if the rest has anything that needs the careful way.

    With `as_numbers`, the columns that have plain decimals in `head` are parsed as such.
    """
    import pandas as pd

    # From 3.1 on, pandas rounds every number correctly without being asked.
    exact = {"float_precision": "round_trip"} if tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1) else {}
    top = as_objects(head)
    width = top.shape[1]
    decimals = [column for column in range(width) if as_numbers and _holds_decimals(top[len(top) // 2 :, column])]
    try:
        rest = pd.read_csv(
            file,
            sep=separator,
            header=None,
            names=range(width + 1),  # a further cell then shows, where pandas would make an index of the first
            dtype={column: float if column in decimals else object for column in range(width + 1)},
            keep_default_na=False,
            na_values=dict.fromkeys(decimals, _MISSING_MARKS),
            skipinitialspace=True,
            skip_blank_lines=False,
            **exact,
        )
    except UnicodeError:
        raise
    except ValueError:
        return None
    if not isinstance(rest.index, pd.RangeIndex) or any(rest.pop(width).drop_duplicates().dropna()):
        return None
    shape = len(top) + len(rest), width
    check_extent(*shape, shape[0] * width, "the file")
    grid = Grid(np.empty(shape, object, "F"), np.empty(shape, float, "F"), np.empty(shape, np.uint8, "F"))
    codes = {}
    for column in range(width):
        if column in decimals:
            _fill_numbers(grid, column, top[:, column], rest.pop(column).to_numpy())
        elif (found := _fill_texts(grid, column, top[:, column], rest.pop(column).to_numpy())) is None:
            return None
        else:
            codes[column] = found
    # Beside decimal commas, 1.234 would have been a thousand.
    if decimals and ((grid.kinds & (COMMA | EITHER) == COMMA).any() or np.isinf(grid.values).any()):
        return None
    return grid._replace(codes=codes)


def _holds_decimals(cells: Objects) -> bool:
    kinds = {read_number(cell)[1] & ~EITHER for cell in cells}
    return POINT in kinds and kinds <= {0, POINT, MISSING} and not all(read_date(cell) for cell in cells if cell)


def _fill(grid: Grid, area: tuple[slice, int], source: Grid, places: "Indices | slice") -> None:
    grid.cells[area], grid.values[area], grid.kinds[area] = (
        source.cells[places],
        source.values[places],
        source.kinds[places],
    )


def _fill_numbers(grid: Grid, column: int, head: Objects, numbers: Floats) -> None:
    """Equal numbers share one object, which for rounded returns is most of the memory."""
    import pandas as pd

    _fill(grid, np.s_[: len(head), column], read_grid(head), np.s_[:])
    mostly_different = len(np.unique(numbers[:_SAMPLE])) > 0.9 * _SAMPLE
    places, values = (np.s_[:], numbers) if mostly_different else pd.factorize(numbers, use_na_sentinel=False)
    missing, cells = np.isnan(values), values.astype(object)
    cells[missing] = ""
    _fill(grid, np.s_[len(head) :, column], Grid(cells, values, missing * np.uint8(MISSING)), places)


def _fill_texts(grid: Grid, column: int, head: Objects, rest: Objects) -> "Indices | None":
    """Gives the cells' codes, or None if a cell runs over several lines."""
    import pandas as pd

    rest_codes, different = pd.factorize(rest)
    if any("\n" in text for text in different):
        return None
    # The blank stands last, where pandas' code of -1 for a short row finds it.
    texts, places = distinct(np.array([*head, *different, ""], object))
    narrow: Any = places.astype(np.int32)
    codes = np.concatenate([narrow[: len(head)], narrow[len(head) :][rest_codes]])
    _fill(grid, np.s_[:, column], read_grid(np.array(texts, object)), codes)
    return codes
