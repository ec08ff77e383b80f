"""Writing the ranking workbook, and opening and recalculating it in a real Calc, against its bare returns."""

import tempfile
import zipfile
from collections.abc import Callable
from functools import partial
from itertools import count, cycle
from pathlib import Path

from kappa_xl.book.builder import RANKING_SHEETS, TABS, write_workbook
from kappa_xl.book.contents import Contents
from kappa_xl.frames.inputs import as_funds
from kappa_xl.grid.verdict import Instruction
from kappa_xl.hosts.calc import office
from kappa_xl.hosts.calc.build import PACKAGE, build
from kappa_xl.sheet.report import memory
from tests.support.calc import Calc, absence, private_profile

from .reading import database
from .timing import compared, comparisons, duration, race, seconds

# Appended to the extension's code: one byte in a file for each call.
COUNTER = """
_uncounted, _tally = _answer, open({path!r}, "ab", buffering=0)
def _answer(name, arguments):
    _tally.write(b".")
    return _uncounted(name, arguments)
"""


def install_extension_with(more_code: str, folder: Path) -> dict[str, str]:
    env = private_profile(folder)
    build(folder / "plain.oxt")
    with zipfile.ZipFile(folder / "plain.oxt") as plain, zipfile.ZipFile(folder / "changed.oxt", "w") as changed:
        for part in plain.namelist():
            extra = more_code if part == f"{PACKAGE}/component.py" else ""
            changed.writestr(part, plain.read(part).decode() + extra)
    office.unopkg("add", str(folder / "changed.oxt"), env=env)
    return env


def write(path: Path, funds: int, sheets: tuple[str, ...] = RANKING_SHEETS) -> None:
    memory.forget()  # so that each round reads the returns afresh
    returns = as_funds(database(funds, 240))
    held = tuple((name, Instruction(weight="1")) for name in returns.names[:50] if "Portfolio" in sheets)
    write_workbook(path, Contents(returns, "", entries=held), sheets)


def compare(work: str, baseline: str, ours: Callable[[], object], theirs: Callable[[], object]) -> None:
    compared(work, baseline, race(ours, theirs, 4))


def in_calc(calc: Calc, folder: Path) -> None:
    def opened(name: str, then: Callable[[], object]) -> Callable[[], object]:
        return lambda: (calc.open(folder / name), then())

    # The server remembers the last paste that it read, so each round opens the other of two.
    twins = cycle([opened("500.xlsx", calc.recalculate), opened("501.xlsx", calc.recalculate)])
    ours, large = lambda: next(twins)(), opened("5000.xlsx", calc.recalculate)
    bare = opened("bare.xlsx", partial(calc.save, folder / "saved.xlsx"))
    compare("opening and recalculating that of 500 funds", "opening and saving the bare returns", ours, bare)
    compare("the same for 5,000 funds", "500 funds", large, ours)
    calc.open(folder / "500.xlsx")
    calc.recalculate()
    steps = count(1)
    scenario, threshold = (
        lambda name=name: change(calc, name, -next(steps) / 1000) for name in ("WhatIfShock", "Threshold")
    )
    compare("a new scenario on What-if, with 500 funds", "a new threshold on Ranking", scenario, threshold)
    assert calc.read("What-if!F9") == [[241]] and calc.read("What-if!G15")[0][0].endswith("of 500")

    print()
    for name in ("500.xlsx", "5000.xlsx", "template.xlsx"):
        calc.open(folder / name)
        before = (folder / "calls").stat().st_size
        time = calc.recalculate()
        assert calc.read("Ranking!A5") == [[1]] and isinstance(calc.read("ChosenMean")[0][0], float)
        print(f"{name} recalculates in {duration(time)}, with {(folder / 'calls').stat().st_size - before} calls.")
    times = []
    for name in ("with.xlsx", "without.xlsx"):
        calc.open(folder / name)
        times.append(min(seconds(partial(change, calc, "Threshold", step / 1000)) for step in range(1, 4)))
    print(f"A new threshold for 2,000 funds: {duration(times[0])}, and {duration(times[1])} without Portfolio.")


def change(calc: Calc, control: str, value: float) -> None:
    calc.write(control, [[value]])
    calc.calculate_changes()


def main() -> None:
    comparisons()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours, large = (partial(write, folder / f"{funds}.xlsx", funds) for funds in (500, 5000))
        bare = partial(database(500, 240).to_excel, folder / "bare.xlsx")
        compare("writing the ranking of 500 funds by 240", "pandas' to_excel of the returns", ours, bare)
        compare("the same for 5,000 funds", "500 funds", large, ours)
        if absence():
            print(f"\nNothing was timed in Calc: it {absence()}.")
            return
        write_workbook(folder / "template.xlsx", sheets=tuple(TABS))
        write(folder / "501.xlsx", 501)
        write(folder / "with.xlsx", 2000, (*RANKING_SHEETS, "Portfolio"))
        write(folder / "without.xlsx", 2000)
        with Calc(install_extension_with(COUNTER.format(path=str(folder / "calls")), folder)) as calc:
            calc.open()
            in_calc(calc, folder)
