"""Returns in the units that they came in, so that the next delivery can be pasted under them as it is."""

from collections import Counter

import numpy as np

from ..compare.calendars.joining import side_by_side
from ..compare.funds import Funds
from ..grid.reader import Reading
from ..grid.region import Column
from ..grid.units.conversion import in_own_units
from .contents import AsGiven


def as_given(reading: Reading, keeps_guessed_units: bool) -> AsGiven | None:
    """None if every column is to hold decimal returns. One whose units the fund list gives always keeps them."""
    units, guessed = {}, Counter[str]()

    def keeps_units(column: Column) -> bool:
        return keeps_guessed_units or bool(column.instruction.units)

    for table in reading.tables:
        for column, own in zip(table.kept.series, table.converted.units, strict=True):
            units[column.name] = own if keeps_units(column) else "decimal"
            guessed[units[column.name]] += not column.instruction.units
    if set(units.values()) <= {"decimal"}:
        return None
    tables = []
    for table in reading.tables:
        region, converted = table.kept, table.converted
        is_kept, given = list(map(keeps_units, region.series)), in_own_units(region, converted.units)
        tables.append(Funds(region.names, region.days, np.where(is_kept, given, converted.returns)))
    return AsGiven(side_by_side(tables), units, max(guessed, key=guessed.__getitem__) if guessed.total() else "decimal")
