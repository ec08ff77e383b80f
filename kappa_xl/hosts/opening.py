"""Opens a workbook as a double-click would. Excel then loads its add-ins and applies its rules, as it usually does."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from ..core.arguments import KappaError
from .calc import office

_EARLY_FAILURE_SECONDS = 2


def open_workbook(path: Path) -> None:
    try:
        if sys.platform == "win32":
            os.startfile(path)
        else:
            _open_elsewhere(path)
    except OSError as error:
        cause = f"{path} was written, but did not open ({error.strerror or error})"
        raise KappaError(f"{cause}; start Excel or LibreOffice Calc yourself, and open it from there") from None


def _open_elsewhere(path: Path) -> None:
    """In Calc, the one host here, even if another program has taken the file type."""
    program = office.program("soffice") or shutil.which("open" if sys.platform == "darwin" else "xdg-open")
    if not program:
        raise OSError("LibreOffice was not found")
    if sys.platform != "darwin" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise OSError("there is no screen")
    nowhere = subprocess.DEVNULL
    process = subprocess.Popen(
        [program, str(path)],
        env=office.environment(),
        stdin=nowhere,
        stdout=nowhere,
        stderr=nowhere,
        start_new_session=True,
    )
    try:
        code = process.wait(_EARLY_FAILURE_SECONDS)
    except subprocess.TimeoutExpired:
        return
    if code:
        raise OSError(f"{Path(program).name} ended with code {code}")
