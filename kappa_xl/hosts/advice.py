"""What a message tells the user to do. On Windows nothing of ours is on PATH, so it names the Start menu's entries."""

import shlex
import sys

RANKING_ENTRY = "New kappa-xl ranking workbook"
PORTABLE_ENTRY = "New kappa-xl portable workbook"
CHECK_ENTRY = "Check kappa-xl"
PROMPT_ENTRY = "kappa-xl command prompt"

REINSTALL = "run the installer again"


def click(entry: str) -> str:
    return f'click "{entry}" in the Start menu'


def to_run(command: str) -> str:
    if sys.platform == "win32":
        return f"{click(PROMPT_ENTRY)} and type: kappa-xl {command}"
    return f"run: {shlex.quote(sys.executable)} -m kappa_xl {command}"


def to_check() -> str:
    return click(CHECK_ENTRY) if sys.platform == "win32" else to_run("check")


def in_words(fault: Exception) -> str:
    """A sentence for any fault, also where numpy, and with it our own kind of error, cannot be imported."""
    if isinstance(fault, (ValueError, OSError)):
        text = " ".join(str(fault).split()).removesuffix(".")
        return f"{text[:1].upper()}{text[1:]}."
    while isinstance(fault.__cause__, Exception):  # numpy wraps the cause in pages of advice
        fault = fault.__cause__
    cause = str(fault).strip().rpartition("\n")[2][-200:]
    return (
        f"A part of kappa-xl is missing or damaged ({type(fault).__name__}: {cause}). "
        f"An antivirus may have removed it; {REINSTALL}."
    )
