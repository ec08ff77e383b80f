"""Installs, removes and checks the Excel add-in.

It is one file in the user's XLSTART folder, which Excel trusts and loads by itself: no registry entry is needed.
"""

import os
import signal
import sys
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.exceptions import PyOpenVBAError

from ...core.arguments import KappaError
from ...output.whole_files import replacing
from ..advice import PORTABLE_ENTRY, REINSTALL, click, to_run
from ..interpreter import DIAGNOSIS, KNOWN_FORMULAS, check_known_values, probe
from ..time_limits import ended_at_exit, in_time
from ..windows import owners
from ..windows.suitability import own_fault
from .build import build, current_pins
from .defender import blocking_rules
from .dll_client import DllClient
from .place import addin_path, check_not_in_use
from .wrappers import Pins, read_pins

NAME = "Excel"
_SERVER_SECONDS = 120


def obstacle() -> str:
    """Why the add-in cannot work on this system, or ""."""
    if sys.platform != "win32":
        return "Excel runs these functions on Windows only; here use LibreOffice Calc: kappa-xl install calc"
    return own_fault()


def is_installed() -> bool:
    return addin_path().exists()


def install() -> str:
    path, pins = addin_path(), current_pins()
    if path.exists():
        check_not_in_use(path)
        _pins_of(path)
    _check_runtime(pins)
    path.parent.mkdir(parents=True, exist_ok=True)
    # Excel opens every file in XLSTART, so the draft is made beside that folder.
    with replacing(path, overwrite=True, workspace=path.parent.parent) as draft:
        build(draft, pins)
        _pins_of(draft)
    owners.claim(owners.EXCEL)
    return f"Installed {path}. Start Excel and type =KAPPA(B2:B61,2,0)."


def installed_pins() -> Pins:
    return _pins_of(addin_path())


def warning() -> str:
    """What will keep the installed add-in from working, or ""."""
    return f"{fault}." if (fault := _defender_fault()) else ""


def _defender_fault() -> str:
    rules = " and ".join(f'"{name}"' for name in blocking_rules())
    advice = f"installing again will not help; ask for an exclusion, or {click(PORTABLE_ENTRY)}"
    return f"Microsoft Defender is set to keep Excel from starting Python, by {rules}; {advice}" if rules else ""


def uninstall() -> str:
    path = addin_path()
    check_not_in_use(path)
    _pins_of(path)
    path.unlink()
    return f"Removed {path}."


def checks(starts_host: bool) -> Iterator[str]:
    """What was found in order. The first fault raises."""
    path = addin_path()
    pins = _pins_of(path)
    yield f"add-in at {path}"
    version = _check_runtime(pins)
    yield f"Python at {pins.python} runs kappa-xl {version}"
    yield f"xlwings {pins.xlwings} and its DLL match the add-in"
    yield "the server answers through that DLL"
    if not (starts_host and excel_is_present()):
        if blocked := _defender_fault():
            raise KappaError(blocked)
        if not excel_is_present():
            yield "Excel itself was not found, so no formula was tried in it"
        return
    # What Excel itself says comes first, since a rule may have an exclusion.
    *values, diagnosis = recalculate(path, [*KNOWN_FORMULAS, DIAGNOSIS])
    if not str(diagnosis).startswith("No error."):
        said = str(diagnosis).removeprefix("#N/A ")
        raise KappaError(". ".join(filter(None, (f"Excel says: {said}", _defender_fault()))))
    check_known_values(values, NAME)
    yield f"Excel calculates {len(KNOWN_FORMULAS)} known formulas correctly"


def _pins_of(path: Path) -> Pins:
    try:
        with ExcelFile(path) as addin:
            return read_pins(addin.get_module("xlwings"))
    except (PyOpenVBAError, zipfile.BadZipFile, LookupError, ValueError, TypeError):
        raise KappaError(f"{path} is damaged or was not written by kappa-xl; move it away and {REINSTALL}") from None


def _check_runtime(pins: Pins) -> str:
    versions = probe(Path(pins.python), imports="import kappa_xl.udfs")
    if versions["xlwings"] != pins.xlwings:
        raise KappaError(
            f"the add-in was built for xlwings {pins.xlwings}, but {versions['xlwings']} is installed; "
            f"{to_run('install excel')}"
        )
    for bits in (32, 64):
        if not (dll := pins.dll(bits)).is_file():
            raise KappaError(f"{dll} is missing; {REINSTALL}, or reinstall xlwings")
    try:
        in_time(lambda: _ask_server(pins), _SERVER_SECONDS)
    except TimeoutError:
        raise KappaError(f"the server gave no answer in {_SERVER_SECONDS} seconds") from None
    return versions["kappa-xl"]


def _ask_server(pins: Pins) -> None:
    """By the way that Excel will take."""
    client = DllClient(pins.dll(64))
    try:
        client.start(pins.command)
        answer = client.call("kappa_xl.udfs", "OMEGA", (((-1.0,), (2.0,)),))
    except KappaError as fault:
        raise KappaError(f"the server does not answer through xlwings' DLL: {fault}") from None
    finally:
        client.end(pins.command)
    if answer != 2:
        raise KappaError(f"the server gives {answer} for a known formula, not 2")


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
    import pythoncom
    import xlwings as xw

    try:
        pythoncom.CoInitialize()  # each thread needs it
        with xw.App(visible=False) as excel, ended_at_exit(partial(os.kill, excel.pid, signal.SIGTERM)):
            sheet = excel.books[0].sheets[0]
            excel.api.Workbooks.Open(str(addin), ReadOnly=True)
            for row, formula in enumerate(formulas):
                sheet[row, 0].formula = formula
            excel.calculate()
            return [sheet[row, 0].options(err_to_str=True).value for row in range(len(formulas))]
    except Exception as error:  # pywin32's errors share no narrower class
        raise KappaError(f"Excel could not be driven: {error}") from None
