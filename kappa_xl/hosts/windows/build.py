"""Writes kappa-xl-setup.exe with NSIS."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from ...core.arguments import KappaError
from ...version import __version__
from .. import advice
from ..calc.office import IDENTIFIER
from ..excel.place import ADDIN_FILE
from . import owners, start_menu
from .bundle import bundle

_FILES = "files"
# What the scripts must know of the parts that Python installs.
_NAMES = {
    "ADDIN_FILE": ADDIN_FILE,
    "EXTENSION": IDENTIFIER,
    "MENU_FOLDER": start_menu.FOLDER,
    "RANKING_ENTRY": advice.RANKING_ENTRY,
    "PORTABLE_ENTRY": advice.PORTABLE_ENTRY,
    "CHECK_ENTRY": advice.CHECK_ENTRY,
    "PROMPT_ENTRY": advice.PROMPT_ENTRY,
    "OWNERS": owners.KEY,
    "EXCEL": owners.EXCEL,
    "CALC": owners.CALC,
    "MENU_PART": owners.MENU,
    "UNOPKG": owners.UNOPKG,
}


def build(path: Path, python_zip: Path) -> None:
    _makensis()  # before minutes are spent on the packages
    with tempfile.TemporaryDirectory() as workspace:
        bundle(python_zip, Path(workspace, _FILES))
        shutil.copyfile(pack(Path(workspace)), path)


def pack(workspace: Path) -> Path:
    """The installer for the folder `files` in the workspace."""
    made, files = workspace / "setup.exe", (workspace / _FILES).rglob("*")
    size = sum(each.stat().st_size for each in files if each.is_file())
    # Relative paths, since NSIS would read a $ in one as a variable.
    settings = {"VERSION": __version__, "FILES": _FILES, "SIZE_KB": size // 1024, "OUTPUT": made.name, **_NAMES}
    shutil.copy(Path(__file__).with_name("uninstall.nsh"), workspace)
    script = shutil.copy(Path(__file__).with_name("setup.nsi"), workspace)
    command = [_makensis(), "-V2", *(f"-D{name}={value}" for name, value in settings.items()), str(script)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise KappaError(f"makensis failed: {' '.join((done.stderr + done.stdout).split())[-600:]}")
    return made


def _makensis() -> str:
    folders = (Path(os.environ[key], "NSIS") for key in ("PROGRAMFILES(X86)", "PROGRAMFILES") if key in os.environ)
    found = shutil.which("makensis") or shutil.which("makensis", path=os.pathsep.join(map(str, folders)))
    if not found:
        raise KappaError("makensis was not found; install NSIS 3, which on Debian and Ubuntu is the package nsis")
    return found
