"""Our folder in the Start menu. Its entries run this Python."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...core.errors import KappaError
from ..advice import CHECK_ENTRY, PORTABLE_ENTRY, PROMPT_ENTRY, RANKING_ENTRY
from ..interpreter import ISOLATION
from . import owners

FOLDER = "kappa-xl"


class Entry(NamedTuple):
    action: str  # of kappa_xl.clicks
    help: str


ENTRIES = {
    RANKING_ENTRY: Entry("ranking", "Makes a new ranking workbook in Documents, and opens it"),
    PORTABLE_ENTRY: Entry("portable", "The same for Excel 365 or 2024 without the add-in"),
    CHECK_ENTRY: Entry("check", "Tries every worksheet function in your own Excel"),
    PROMPT_ENTRY: Entry("prompt", "A command prompt in which kappa-xl works"),
}


def folder() -> Path:
    from win32com.shell import shell, shellcon

    return Path(shell.SHGetSpecialFolderPath(0, shellcon.CSIDL_PROGRAMS, True), FOLDER)


def write() -> None:
    import pythoncom
    from win32com.shell import shell

    try:
        folder().mkdir(exist_ok=True)
        for name, entry in ENTRIES.items():
            link = pythoncom.CoCreateInstance(
                shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
            )
            link.SetPath(sys.executable)
            link.SetArguments(f"{' '.join(ISOLATION)} -m kappa_xl.clicks {entry.action}")
            link.SetWorkingDirectory(str(Path.home()))  # not our own folder, which an open window would hold
            link.SetDescription(entry.help)
            link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(folder() / f"{name}.lnk"), 0)
    except (pythoncom.com_error, OSError) as error:
        raise KappaError(f"the Start menu's entries cannot be written ({error})") from None
    owners.claim(owners.MENU)


def remove() -> None:
    for name in ENTRIES:
        (folder() / f"{name}.lnk").unlink(missing_ok=True)
    with suppress(OSError):  # the user may keep something else there
        folder().rmdir()
