"""Writes kappa-xl-setup.exe with NSIS."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from ...core.arguments import KappaError
from ...version import __version__
from .bundle import bundle


def build(path: Path, python_zip: Path) -> None:
    folders = (Path(os.environ[key], "NSIS") for key in ("PROGRAMFILES(X86)", "PROGRAMFILES") if key in os.environ)
    makensis = shutil.which("makensis") or shutil.which("makensis", path=os.pathsep.join(map(str, folders)))
    if not makensis:
        raise KappaError("makensis was not found; install NSIS 3, which on Debian and Ubuntu is the package nsis")
    with tempfile.TemporaryDirectory() as workspace:
        files, made = Path(workspace, "files"), Path(workspace, "setup.exe")
        bundle(python_zip, files)
        size = sum(each.stat().st_size for each in files.rglob("*") if each.is_file())
        settings = {"VERSION": __version__, "FILES": "files", "SIZE_KB": size // 1024, "OUTPUT": made.name}
        # Relative paths, since NSIS would read a $ in one as a variable.
        script = shutil.copy(Path(__file__).with_name("setup.nsi"), workspace)
        command = [makensis, "-V2", *(f"-D{name}={value}" for name, value in settings.items()), script]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise KappaError(f"makensis failed: {' '.join((done.stderr + done.stdout).split())[-600:]}")
        shutil.copyfile(made, path)
