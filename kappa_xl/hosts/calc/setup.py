"""Installs, removes and checks the Calc extension through LibreOffice's own `unopkg`."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter
from python_calamine import CalamineWorkbook

from ...core.arguments import KappaError
from ..interpreter import DIAGNOSIS, KNOWN_FORMULAS, check_known_values, probe
from ..windows import owners
from .build import build
from .office import NEEDS, is_installed, obstacle, program, run, uninstall, unopkg, warning

__all__ = ["NAME", "checks", "install", "is_installed", "obstacle", "uninstall", "warning"]
NAME = "Calc"


def install() -> str:
    probe(Path(sys.executable))
    with tempfile.TemporaryDirectory() as folder:
        build(path := Path(folder, "kappa-xl.oxt"))
        # unopkg puts the old extension back if the new one fails.
        unopkg("add", "--force", str(path))
    owners.claim(owners.CALC)
    owners.note(owners.UNOPKG, program("unopkg") or "")
    return "Installed the Calc extension. Restart LibreOffice and type =KAPPA(B2:B61,2,0)."


def checks(starts_host: bool) -> Iterator[str]:
    """What was found in order. The first fault raises."""
    yield "extension registered"
    if not starts_host:
        return
    *values, diagnosis = recalculate([*KNOWN_FORMULAS, DIAGNOSIS])
    if not str(diagnosis).startswith("No error."):
        raise KappaError(str(diagnosis).removeprefix("#N/A ") or f"the extension does not load. {NEEDS}")
    yield "its Python starts and answers"
    check_known_values(values, NAME)
    yield f"Calc calculates {len(KNOWN_FORMULAS)} known formulas correctly"


def recalculate(formulas: list[str]) -> list[object]:
    """The formulas' values after Calc has loaded an xlsx file that stores none."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "check.xlsx")
        with xlsxwriter.Workbook(source, {"tmpdir": folder}) as book:
            sheet = book.add_worksheet()
            for row, formula in enumerate(formulas):
                sheet.write_formula(row, 0, formula, None, "")
        run("soffice", "--headless", "--convert-to", "ods", "--outdir", folder, str(source))
        if not source.with_suffix(".ods").exists():
            raise KappaError("Calc could not open a workbook; close LibreOffice, and check that Calc is installed")
        with CalamineWorkbook.from_path(source.with_suffix(".ods")) as result:
            rows = result.get_sheet_by_index(0, load_merged_cells=False).to_python(skip_empty_area=False)
    values: list[object] = [float(row[0]) if isinstance(row[0], int) else row[0] for row in rows]
    return values + [""] * (len(formulas) - len(values))
