"""Formulas that say whether the add-in answers, and why not."""

from ..hosts.advice import CHECK_ENTRY, REINSTALL, click

_ASKED = 'KAPPA_WHY("OMEGA",{-1;2})'  # an error only if the name is unknown; otherwise Python's absence is its text
NOT_LOADED = (
    "The add-in is not loaded. If it is installed, close every window of Excel or Calc and open this file again. "
    "If not, run the installer, or use the portable edition, which needs none. In Calc, an .xls file cannot use it."
)
ON_WINDOWS = f"For more, on Windows, {click(CHECK_ENTRY)}."
OUT_OF_DATE = (
    f"The add-in answers, but is older than this workbook or gives a wrong result; {REINSTALL}, in its current version."
)


def why_no_answer(if_not_loaded: str, otherwise: str) -> str:
    """The add-in's own reason if it has one. Both arguments are formulas."""
    return f'IF(ISERROR({_ASKED}),{if_not_loaded},IF(LEFT({_ASKED},4)="#N/A",MID({_ASKED},6,999),{otherwise}))'
