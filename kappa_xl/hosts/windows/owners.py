"""Notes in the registry which Python each installed part runs, so that the uninstaller needs no working Python.

A part that has since been tied to a Python outside the installer's folder still works, so the uninstaller leaves it.
"""

import sys
from contextlib import suppress

KEY = r"Software\kappa-xl"
EXCEL, CALC, MENU, UNOPKG = "Excel", "Calc", "Menu", "Unopkg"


def claim(part: str) -> None:
    note(part, sys.executable)


def note(name: str, path: str) -> None:
    if sys.platform == "win32":
        import winreg

        # Without the note a part counts as the installer's, which is no reason to fail.
        with suppress(OSError), winreg.CreateKey(winreg.HKEY_CURRENT_USER, KEY) as key:
            winreg.SetValueEx(key, name, 0, winreg.REG_SZ, path)
