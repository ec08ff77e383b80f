"""The template's full recalculation in a real Calc, and how many calls it makes."""

import tempfile
import zipfile
from pathlib import Path

from kappa_xl.book.builder import write_workbook
from kappa_xl.hosts.calc import setup
from kappa_xl.hosts.calc.build import PACKAGE, build
from tests.support.calc import Calc, absence, private_profile

from .timing import duration, seconds

# Appended to the extension's code: one byte in a file for each call.
COUNTER = """
_uncounted, _tally = _answer, open({path!r}, "ab", buffering=0)
def _answer(name, arguments):
    _tally.write(b".")
    return _uncounted(name, arguments)
"""


def main() -> None:
    if absence():
        print(f"\nThe template's recalculation was not timed: it {absence()}.")
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        tally, env = folder / "calls", private_profile(folder)
        build(folder / "plain.oxt")
        with zipfile.ZipFile(folder / "plain.oxt") as plain, zipfile.ZipFile(folder / "counting.oxt", "w") as counting:
            for part in plain.namelist():
                extra = COUNTER.format(path=str(tally)) if part == f"{PACKAGE}/component.py" else ""
                counting.writestr(part, plain.read(part).decode() + extra)
        setup.unopkg("add", str(folder / "counting.oxt"), env=env)
        write_workbook(folder / "template.xlsx")
        with Calc(env) as calc:
            calc.open()
            opening = seconds(lambda: calc.open(folder / "template.xlsx"))
            before = tally.stat().st_size
            times = [calc.recalculate() for _ in range(5)]
            assert calc.read("AddInAnswers") == [["Yes"]]
            calls = (tally.stat().st_size - before) // len(times)
    print(f"\nTemplate in Calc: {duration(min(times))} to recalculate in {calls} calls; {duration(opening)} to open.")
