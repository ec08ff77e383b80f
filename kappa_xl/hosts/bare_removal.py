"""`uninstall` where a library is damaged. It cannot look inside the add-in, so it goes by the file's name."""

import sys
from collections.abc import Iterator
from contextlib import suppress

from .calc import office
from .excel.place import addin_path, check_not_in_use
from .windows import start_menu


def remove(host: str | None) -> Iterator[str]:
    """From "excel", "calc" or both. Says what was done."""
    if host != "calc" and (path := addin_path()).exists():
        check_not_in_use(path)
        path.unlink()
        yield f"Removed {path}."
    if host != "excel" and not office.obstacle() and office.is_installed():
        yield office.uninstall()
    if host is None and sys.platform == "win32":
        with suppress(ImportError):
            start_menu.remove()
            yield "Removed the Start menu's entries."
