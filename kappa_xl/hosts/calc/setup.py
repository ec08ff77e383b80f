"""Installs, removes and checks the Calc extension through LibreOffice's own `unopkg`."""

import os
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


def _run(name: str, *arguments: str, env: dict[str, str] | None = None) -> subprocess.CompletedProcess[str]:
    try:
        command = [program(name) or name, *arguments]
        return subprocess.run(
            command,
            env=env or environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=180,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise KappaError(f"{name} did not run: {error}") from None


def unopkg(action: str, *arguments: str, env: dict[str, str] | None = None) -> str:
    # unopkg lets root install for all users only.
    shared = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    done = _run("unopkg", action, *shared, *arguments, env=env)
    if done.returncode:
        said = " ".join((done.stderr or done.stdout).split())[:400]
        raise KappaError(f"unopkg {action} failed: {said} Close LibreOffice and try again. {_NEEDS}")
    return done.stdout


def is_installed() -> bool:
    return IDENTIFIER in unopkg("list").split()


def install() -> str:
    probe(Path(sys.executable))
    with tempfile.TemporaryDirectory() as folder:
        build(path := Path(folder, "kappa-xl.oxt"))
        # unopkg puts the old extension back if the new one fails.
        unopkg("add", "--force", str(path))
    return "Installed the Calc extension. Restart LibreOffice and type =KAPPA(B2:B61,2,0)."


def uninstall() -> str:
    unopkg("remove", IDENTIFIER)
    return "Removed the Calc extension."


def checks() -> Iterator[str]:
    """What was found in order. The first fault raises."""
    yield "extension registered"
    *values, diagnosis = recalculate([*KNOWN_FORMULAS, DIAGNOSIS])
    if diagnosis != "No error.":
        raise KappaError(str(diagnosis).removeprefix("#N/A ") or f"the extension does not load. {_NEEDS}")
    yield "its Python starts and answers"
    check_known_values(values, NAME)
    yield f"Calc calculates {len(KNOWN_FORMULAS)} known formulas correctly"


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
