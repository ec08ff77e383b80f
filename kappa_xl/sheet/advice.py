"""The reader's advice names the command line's options. This says the same for a formula, and for the workbook."""

import re

from ..compare.calendars.frequency import COMPOUNDED
from ..compare.threshold import HOW_TO_GIVE_YEAR

# The first pattern that a piece of advice matches gives its words in the workbook.
_IN_WORKBOOK = {
    re.escape(HOW_TO_GIVE_YEAR): "type it under Periods a year on Ranking",
    "--values names another": "",
    "--values": "keep only the column to use",
    "--dates": "write the dates as 2021-01-31",
    "--table": "keep only the table to use",
    "--as-of overrides": "As of on Ranking overrides this",
    "another period or --as-of": "choose another period, or an earlier As of",
    "choose a longer --frequency": "choose a longer Frequency, or none",
    "choose a shorter --frequency": "choose a shorter Frequency, or none",
    **{f"--frequency {name}": f"set Frequency to {name}" for name in COMPOUNDED},
    "see --benchmark": "choose it as the benchmark, or name it under Always rank on Start",
    "--funds overrides": "Always rank on Start overrides this",
    "leave out --units prices": 'set "Values are" to auto if these are returns',
    "pass --units prices if so": 'set "Values are" to prices if so, or else to decimal or percent',
    "--units overrides": '"Values are" overrides this',
    "--units.* if it is right": 'correct it, or set "Values are" if it is right',
    "--units prices": "delete or convert its column",
    "--exclude": "correct it, or clear it",
    "--units": 'see "Values are"',
}


def in_workbook_terms(message: str) -> str:
    def reworded(advice: re.Match[str]) -> str:
        words = next((words for pattern, words in _IN_WORKBOOK.items() if re.search(pattern, advice[0])), None)
        return advice[0] if words is None else f"; {words}." if words else "."

    return re.sub(r"; [^;]* ?--[a-z][^;]*$", reworded, message.replace(". See --units", "; see --units"))


def in_formula_terms(message: str) -> str:
    """A formula has none of the workbook's controls, but the only refusals that reach it need none."""
    return in_workbook_terms(message).removesuffix(".")
