"""Recalculating the portable workbook, in an engine that runs named LAMBDAs."""

import tempfile
from pathlib import Path

from kappa_xl.book.contents import Contents
from kappa_xl.book.portable.builder import write_portable
from kappa_xl.frames.inputs import as_funds
from tests.support.engines import IronCalc

from .reading import database
from .timing import duration, race, row, table


def main() -> None:
    engines = []
    with tempfile.TemporaryDirectory() as folder:
        for funds in (100, 10):
            path = Path(folder, f"{funds}.xlsx")
            write_portable(path, Contents(as_funds(database(funds, 240)), ""))
            engines.append(IronCalc(path))
    ours, smaller = race(*(engine.calculate for engine in engines), 2)
    assert all(engine.value("Ranking!A5") == 1 for engine in engines)
    table("work", "baseline", "ours", "baseline's", "ratio", "target")
    work = "recalculating the portable workbook in IronCalc, 100 funds by 240"
    row(work, "10 funds", duration(ours), duration(smaller), f"{ours / smaller:.2f}x", "")
