"""Installs, removes and checks the Calc extension through LibreOffice's own `unopkg`."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter
from python_calamine import CalamineWorkbook

from ...core.arguments import KappaError
from ..interpreter import DIAGNOSIS, KNOWN_FORMULAS, check_known_values, probe
from ..time_limits import run_program
from ..windows import owners
from .build import IDENTIFIER, build

NAME = "Calc"
_NEEDS = "On Debian and Ubuntu, Calc also needs the package python3-uno"


def program(name: str) -> str | None:
    """The path of one of LibreOffice's programs."""
    windows = [
        Path(os.environ[key], "LibreOffice", "program")
        for key in ("PROGRAMFILES", "PROGRAMFILES(X86)")
        if key in os.environ
    ]
    others = [Path("/Applications/LibreOffice.app/Contents/MacOS"), *sorted(Path("/opt").glob("libreoffice*/program"))]
    return shutil.which(name) or shutil.which(name, path=os.pathsep.join(map(str, windows + others)))


def environment() -> dict[str, str]:
    """Calc finds its Python through PATH, and breaks on any but the system's."""
    clean = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
    return clean if sys.platform == "win32" else clean | {"PATH": f"/usr/bin:/bin:{clean.get('PATH', '')}"}


def obstacle() -> str:
    return "" if program("unopkg") else "LibreOffice was not found; install it, with Calc, and try again"


def _run(name: str, *arguments: str, env: dict[str, str] | None = None) -> tuple[int, str]:
    try:
        return run_program([program(name) or name, *arguments], seconds=180, env=env or environment())
    except (OSError, subprocess.TimeoutExpired) as error:
        raise KappaError(f"{name} did not run: {error}") from None


def unopkg(action: str, *arguments: str, env: dict[str, str] | None = None) -> str:
    # unopkg lets root install for all users only.
    shared = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    code, output = _run("unopkg", action, *shared, *arguments, env=env)
    if code:
        said = " ".join(output.split())[:400]
        raise KappaError(f"unopkg {action} failed: {said} Close LibreOffice and try again. {_NEEDS}")
    return output


def is_installed() -> bool:
    return IDENTIFIER in unopkg("list").split()


def install() -> str:
    probe(Path(sys.executable))
    with tempfile.TemporaryDirectory() as folder:
        build(path := Path(folder, "kappa-xl.oxt"))
        # unopkg puts the old extension back if the new one fails.
        unopkg("add", "--force", str(path))
    owners.claim(owners.CALC)
    owners.note(owners.UNOPKG, program("unopkg") or "")
    return "Installed the Calc extension. Restart LibreOffice and type =KAPPA(B2:B61,2,0)."


def uninstall() -> str:
    unopkg("remove", IDENTIFIER)
    return "Removed the Calc extension."


def checks(starts_host: bool) -> Iterator[str]:
    """What was found in order. The first fault raises."""
    yield f"extension registered in {_version()}"
    if not starts_host:
        return
    *values, diagnosis = recalculate([*KNOWN_FORMULAS, DIAGNOSIS])
    if diagnosis != "No error.":
        raise KappaError(str(diagnosis).removeprefix("#N/A ") or f"the extension does not load. {_NEEDS}")
    yield "its Python starts and answers"
    check_known_values(values, NAME)
    yield f"Calc calculates {len(KNOWN_FORMULAS)} known formulas correctly"


def _version() -> str:
    """From a file beside its programs, since asking soffice opens a window on Windows."""
    folder = Path(program("unopkg") or "").resolve().parent
    for settings in (folder / "bootstraprc", folder / "bootstrap.ini", folder.parent / "Resources" / "bootstraprc"):
        if settings.is_file() and (found := re.search("^ProductKey=(.+)", settings.read_text(errors="replace"), re.M)):
            return found[1].strip()
    return "LibreOffice"


def recalculate(formulas: list[str]) -> list[object]:
    """The formulas' values after Calc has loaded an xlsx file that stores none."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "check.xlsx")
        with xlsxwriter.Workbook(source) as book:
            sheet = book.add_worksheet()
            for row, formula in enumerate(formulas):
                sheet.write_formula(row, 0, formula, None, "")
        _run("soffice", "--headless", "--convert-to", "ods", "--outdir", folder, str(source))
        if not source.with_suffix(".ods").exists():
            raise KappaError("Calc could not open a workbook; close LibreOffice, and check that Calc is installed")
        with CalamineWorkbook.from_path(source.with_suffix(".ods")) as result:
            rows = result.get_sheet_by_index(0).to_python(skip_empty_area=False)
    values: list[object] = [float(row[0]) if isinstance(row[0], int) else row[0] for row in rows]
    return values + [""] * (len(formulas) - len(values))
