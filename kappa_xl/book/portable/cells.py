"""The formulas of the portable edition, and the ranges that they spill."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_cell_to_rowcol

from ...output.tables import printable
from ..canvas import Sheet
from ..engine.calculator import Formula
from ..styles import Style
from .constants import array_constant
from .lambdas import stored

# On Data, each as long as the paste needs. A name for one would not work in every engine.
FUND_COLUMNS, FUND_NAMES = "Data!$E$4#", "Data!$E$5#"
REPORTING, LESS, TABLE = "Data!$A$6#", "Data!$B$6#", "Data!$C$6#"
DECIDERS, DECIDING = "Workings!$K$5#", "Workings!$L$5#"
GROUPED, EXPLAINED = "Workings!$E$5#", "Workings!$H$5#"


def live(formula: str, known: Any) -> Formula:
    """Our engine does not run LAMBDAs, so the formula comes with the value that the core gives for it."""
    return Formula(stored(formula), known=_plain(known))


def fill(sheet: Sheet, at: str, formula: str, known: Sequence[Sequence[Any]], looks: Sequence[Style]) -> None:
    """One formula for as many cells as it has values; at an address with #, for as many as it comes to need.

    The last of the columns' looks holds for the rest.
    """
    top, left = xl_cell_to_rowcol(at.rpartition("!")[2].removesuffix("#"))
    text, span = stored(formula), (top, left, top + len(known) - 1, left + len(known[0]) - 1)
    for down, values in enumerate(known):
        for across, value in enumerate(values):
            content = Formula(text, span, _plain(value), spills=at.endswith("#"))
            sheet.set(top + down, left + across, content, looks[min(across, len(looks) - 1)])


def row_of(values: Sequence[float | str]) -> str:
    return array_constant(values, ",")


def tidy(text: str) -> str:
    """As `KX_TIDY` gives it."""
    return " ".join(printable(text).split())


def _plain(known: Any) -> Any:
    return known if isinstance(known, (str, bool)) else float(known)
