"""The one entry point of every host."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from .explanations import check, why
from .functions import FUNCTIONS
from .outcome import as_cell_error, outcome_of

_OF_OTHER_CALLS = {"KAPPA_WHY": why, "KAPPA_CHECK": check}


def call(name: str, *args: Any, day_zeros: Sequence[date] = ()) -> Any:
    """The worksheet function's result: a scalar, a `CellError` or a list of rows. It never raises.

    A range is a sequence of rows in which a blank is None. None for a whole argument means that it is omitted.
    `day_zeros` has, for each argument, the day from which its workbook counts dates. Without it that is the usual one.
    """
    name = str(name).strip().upper()
    if name not in _OF_OTHER_CALLS:
        return outcome_of(name, args, day_zeros).result
    try:
        return _OF_OTHER_CALLS[name](args, day_zeros)
    except Exception as error:
        return as_cell_error(error, FUNCTIONS[name])
