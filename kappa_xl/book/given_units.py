"""Returns in the units that they came in, so that the next delivery can be pasted under them as it is."""

from collections import Counter

import numpy as np

from ..compare.calendars.joining import side_by_side
from ..compare.funds import Funds
from ..grid.reader import Reading
from .contents import AsGiven


def as_given(reading: Reading, keeps_guessed_units: bool) -> AsGiven | None:
    """None if every column is to hold decimal returns. One whose units the fund list gives always keeps them."""
    tables, units, guessed = [], {}, Counter[str]()
    for table in reading.tables:
        region, converted = table.kept, table.converted
        is_kept = np.array([keeps_guessed_units or bool(column.instruction.units) for column in region.series])
        tables.append(Funds(region.names, region.days, np.where(is_kept, converted.given, converted.returns)))
        for column, own, keeps in zip(region.series, converted.units, is_kept, strict=True):
            units[column.name] = own if keeps else "decimal"
            guessed[units[column.name]] += not column.instruction.units
    if set(units.values()) <= {"decimal"}:
        return None
    return AsGiven(side_by_side(tables), units, max(guessed, key=guessed.__getitem__) if guessed.total() else "decimal")
