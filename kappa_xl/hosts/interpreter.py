"""Checks that the Python behind a host, and the host itself, give known answers."""

import json
import math
import subprocess
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path

from ..core.errors import KappaError
from .advice import REINSTALL
from .time_limits import run_program

# No PYTHON* variables, and no current folder on the import path: where a workbook lies must not choose what runs.
ISOLATION = ("-E", "-P")

# Each value can be checked by hand. The last tests that an error arrives as a real one.
KNOWN_FORMULAS = {
    "=KAPPA({-0.1;0.02;0.01;0.03},2,0)": -0.2,
    "=JOHNSON_KAPPA(0,1,0,3,1,0)+JOHNSON_LPM(0,1,0,3,1)": 1 / math.sqrt(2 * math.pi),
    "=STUTZER({-1;1;1})": -math.log(math.sqrt(8) / 3),
    "=LAMBDA_PRA({-1;1;1})": (2 * math.log(2) - 1) / 3,
    "=IFERROR(KAPPA({0.01;0.02}),7)*OMEGA({-1;2})": 14.0,
}
# Starts with "No error.", or says why the host cannot reach Python.
DIAGNOSIS = '=KAPPA_WHY("KAPPA",{-1;2})'

_PROBE = """
import json, importlib.metadata as about, kappa_xl.sheet as sheet
result = sheet.call("SORTINO", [[-0.10], [0.02], [0.01], [0.03]])
print(json.dumps({"result": result, "kappa-xl": about.version("kappa-xl"), "xlwings": about.version("xlwings")}))
"""


def probe(python: Path, imports: str = "") -> dict[str, str]:
    """The versions installed for this interpreter, once it has computed a known value as a host would start it."""
    try:
        code, output = run_program([str(python), *ISOLATION, "-c", imports + _PROBE], seconds=120)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise KappaError(f"Python at {python} does not start: {error}; {REINSTALL}") from None
    lines = output.strip().splitlines() or ["it said nothing"]
    answers = [line for line in lines if line.startswith('{"result"')]
    if code or not answers:
        raise KappaError(f"Python at {python} cannot run kappa-xl: {lines[-1]}; {REINSTALL}")
    answer = json.loads(answers[-1])
    if abs(answer.pop("result") + 0.2) > 1e-12:
        raise KappaError(f"Python at {python} gives a wrong value for a known formula")
    return answer


def check_known_values(values: Sequence[object], host: str) -> None:
    for (formula, expected), value in zip_longest(KNOWN_FORMULAS.items(), values[: len(KNOWN_FORMULAS)]):
        if not (isinstance(value, float) and abs(value - expected) <= 1e-9):
            raise KappaError(f"{host} gives {value} for {formula}, not {expected:.9g}; close it and {REINSTALL}")
