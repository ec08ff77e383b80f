"""A region's cells as numbers, with every doubtful one refused or reported."""

import numpy as np

from ...core.arguments import Floats, Mask
from ...messages import Kind, Remedy, notice
from ..cells import Kinds
from ..faults import Checks
from ..numbers import COMMA, EITHER, PERCENT, POINT, TEXT
from ..region import Region
from .placeholders import find_placeholders, is_letter_code


def read_values(checks: Checks) -> tuple[Floats, Mask]:
    """The values, NaN where missing, and which of them had a percent sign."""
    region, kinds = checks.region, checks.region.kinds()
    letters = _letter_codes(region, kinds)
    if (texts := (kinds == TEXT) & ~letters).any():
        checks.refuse_cells(texts, "is not a number", Remedy("correct it, or clear it if it is missing"))
    marks = kinds & (POINT | COMMA | EITHER)
    points, commas = (marks == POINT).any(), (marks == COMMA).any()
    if points == commas and (doubtful := (marks == COMMA | EITHER) | ((marks == POINT | EITHER) & commas)).any():
        if not _style_shows_beside(region):
            checks.refuse_cells(doubtful, "could hold a decimal mark or a thousands mark", Remedy("use one style"))
        commas = not points and bool((region.grid.kinds & (POINT | COMMA | EITHER) == COMMA).any())
    values = with_thousands(region.values(), kinds, bool(commas))
    codes = find_placeholders(values) | letters
    if codes.any():
        values = without(values, codes)
        checks.messages.append(
            notice(Kind.ODD_VALUE, f"{region.quote(codes)} is a vendor's code for a missing value and was left out")
        )
    return values, (kinds & PERCENT).astype(bool)


def without(values: Floats, cells: Mask) -> Floats:
    """With NaN in those cells. It is a copy only if there are any."""
    return np.where(cells, np.nan, values) if cells.any() else values


def _style_shows_beside(region: Region) -> bool:
    """Whether the table's other columns use one decimal mark throughout."""
    marks = region.grid.kinds & (POINT | COMMA | EITHER)
    return bool((marks == POINT).any() != (marks == COMMA).any())


def with_thousands(values: Floats, kinds: Kinds, decimal_commas: bool | None = None) -> Floats:
    """`values` with 1,234 made 1234, or 1.234 where the other numbers have decimal commas."""
    marks = kinds & (POINT | COMMA | EITHER)
    if decimal_commas is None:
        decimal_commas = not (marks == POINT).any() and not ((marks == POINT | EITHER).any() > (marks == COMMA).any())
    grouped = marks == (POINT if decimal_commas else COMMA) | EITHER
    if grouped.any():
        values = values.copy()
        values[grouped] = np.round(values[grouped] * 1000, 2)
    return values


def _letter_codes(region: Region, kinds: Kinds) -> Mask:
    found = kinds == TEXT
    if found.any():
        rows, columns = np.broadcast_arrays(region.rows, region.columns)
        found[found] = [is_letter_code(cell) for cell in region.grid.cells[rows[found], columns[found]]]
    return found
