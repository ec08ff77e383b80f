"""Writes the .xlam add-in, on any system."""

import sys
from importlib.metadata import distribution
from importlib.resources import files
from pathlib import Path

from pyopenvba import ExcelFile

from ...core.arguments import KappaError
from .wrappers import Pins, constants_module, functions_module, help_module, xlwings_module

_WRITTEN_MODULES = ("KappaBridge", "KappaCaller", "KappaRanges", "KappaWorkbooks", "KappaWizard")


def current_pins() -> Pins:
    xlwings = distribution("xlwings")
    dlls = [Path(str(file.locate())).resolve() for file in xlwings.files or () if file.suffix == ".dll"]
    folder = dlls[0].parent if dlls else Path(sys.prefix)
    return Pins(_for_ansi(sys.executable), _for_ansi(str(folder)), xlwings.version)


def _for_ansi(path: str) -> str:
    """xlwings starts Python through the ANSI functions of Windows, and expands $(...) itself."""
    if "$(" in path:
        raise KappaError(f'xlwings cannot start Python from a path with "$(" in it: {path}')
    if sys.platform == "win32" and path.encode("mbcs", "replace").decode("mbcs") != path:
        import win32api

        short = win32api.GetShortPathName(path)
        if not short.isascii():
            raise KappaError(f"{path} has letters outside this system's code page; install to a plainer folder")
        return short
    return path


def build(path: Path, pins: Pins | None = None) -> None:
    """`path` must end in .xlam."""
    written = files(__package__) / "vba"
    modules = {
        "xlwings": xlwings_module(pins or current_pins()),
        **{name: (written / f"{name}.bas").read_text() for name in _WRITTEN_MODULES},
        "KappaFunctions": functions_module(),
        "KappaConstants": constants_module(),
        "KappaHelp": help_module(),
    }
    with ExcelFile.create_new(path) as addin:
        project = addin.vba_project()
        project.delete_module("Module1")
        for name, source in modules.items():
            project.add_module(name, source.replace("\n", "\r\n"))
        addin.set_module("ThisWorkbook", (written / "ThisWorkbook.cls").read_text().replace("\n", "\r\n"))
        addin.save()
