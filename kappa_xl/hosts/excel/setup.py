"""Installs, removes and checks the Excel add-in.

It is one file in the user's XLSTART folder, which Excel trusts and loads by itself: no registry entry is needed.
"""

import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

import platformdirs
from pyopenvba import ExcelFile
from pyopenvba.exceptions import PyOpenVBAError

from ...core.arguments import KappaError
from ...output.whole_files import replacing
from ..interpreter import KNOWN_FORMULAS, check_known_values, probe
from .build import build, current_pins
from .wrappers import ADDIN_FILE, Pins, read_pins

NAME = "Excel"


def obstacle() -> str:
    """Why the add-in cannot work on this system, or ""."""
    if sys.platform != "win32":
        return "Excel runs these functions on Windows only; here use LibreOffice Calc: kappa-xl install calc"
    return ""


def addin_path() -> Path:
    return Path(platformdirs.user_data_dir(roaming=True), "Microsoft", "Excel", "XLSTART", ADDIN_FILE)


def is_installed() -> bool:
    return addin_path().exists()


def install() -> str:
    path, pins = addin_path(), current_pins()
    if path.exists():
        _pins_of(path)
    _check_runtime(pins)
    path.parent.mkdir(parents=True, exist_ok=True)
    # Excel opens every file in XLSTART, so the draft is made beside that folder.
    with replacing(path, overwrite=True, workspace=path.parent.parent) as draft:
        build(draft, pins)
        _pins_of(draft)
    return f"Installed {path}. Start Excel and type =KAPPA(B2:B61,2,0)."


def uninstall() -> str:
    path = addin_path()
    _pins_of(path)
    try:
        path.unlink()
    except PermissionError:
        raise KappaError(f"{path} is in use; close Excel and try again") from None
    return f"Removed {path}."


def checks() -> Iterator[str]:
    """What was found in order. The first fault raises."""
    path = addin_path()
    pins = _pins_of(path)
    yield f"add-in at {path}"
    version = _check_runtime(pins)
    yield f"Python at {pins.python} runs kappa-xl {version}"
    yield f"xlwings {pins.xlwings} and its DLL match the add-in"
    if not excel_is_present():
        yield "Excel itself was not found, so no formula was tried in it"
        return
    check_known_values(recalculate(path, list(KNOWN_FORMULAS)), NAME)
    yield f"Excel calculates {len(KNOWN_FORMULAS)} known formulas correctly"


def _pins_of(path: Path) -> Pins:
    try:
        with ExcelFile(path) as addin:
            return read_pins(addin.get_module("xlwings"))
    except (PyOpenVBAError, zipfile.BadZipFile, LookupError, ValueError, TypeError):
        raise KappaError(f"{path} is damaged or was not written by kappa-xl; move it away and install again") from None


def _check_runtime(pins: Pins) -> str:
    versions = probe(Path(pins.python), imports="import kappa_xl.udfs")
    if versions["xlwings"] != pins.xlwings:
        raise KappaError(
            f"the add-in was built for xlwings {pins.xlwings}, but {versions['xlwings']} is installed; "
            "run: kappa-xl install excel"
        )
    for bits in (32, 64):
        if not (dll := Path(pins.dll_folder, f"xlwings{bits}-{pins.xlwings}.dll")).is_file():
            raise KappaError(f"{dll} is missing; run the installer again, or reinstall xlwings")
    return versions["kappa-xl"]


def excel_is_present() -> bool:
    found = False
    if sys.platform == "win32":
        import contextlib
        import winreg

        with contextlib.suppress(OSError):
            found = bool(winreg.QueryValue(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID"))
    return found


def recalculate(addin: Path, formulas: list[str]) -> list[object]:
    """The formulas' values in a hidden Excel of our own. One started this way does not load XLSTART."""
    import xlwings as xw

    try:
        with xw.App(visible=False) as excel:
            sheet = excel.books[0].sheets[0]
            excel.api.Workbooks.Open(str(addin), ReadOnly=True)
            for row, formula in enumerate(formulas):
                sheet[row, 0].formula = formula
            excel.calculate()
            return [sheet[row, 0].options(err_to_str=True).value for row in range(len(formulas))]
    except Exception as error:  # pywin32's errors share no narrower class
        raise KappaError(f"Excel could not be driven: {error}") from None
