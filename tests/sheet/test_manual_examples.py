"""The formulas that docs/cells.md prints, in Calc, on the file that it names."""

import re

import pytest

from kappa_xl.sheet import CellError

from ..support import ROOT

PAGE = (ROOT / "docs" / "cells.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"\| `(=[^`]*)` \| (.*) \|$", PAGE, re.MULTILINE)


@pytest.fixture
def sheet(calc):
    rows = [line.split(",") for line in (ROOT / "examples" / "peers.csv").read_text().splitlines()]
    calc.open()
    calc.write("A1", [[float(cell[:-1]) / 100 if "%" in cell else cell or None for cell in row] for row in rows])
    return calc


def as_calc_takes_it(formula):
    return re.sub(r',(?=(?:[^"]*"[^"]*")*[^"]*$)', ";", formula)


def as_printed(cell):
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else f"{cell:.3f}"
    return cell.code if isinstance(cell, CellError) else cell


def test_each_formula_gives_what_is_printed(sheet):
    assert len(EXAMPLES) >= 9
    found = [(formula, as_printed(sheet.enter("K1", as_calc_takes_it(formula))[0][0])) for formula, _ in EXAMPLES]
    assert found == EXAMPLES


def test_the_list_gives_what_is_printed(sheet):
    formula, table = re.search(r"```text\n(=KAPPA_OF.*)\n```\n\n.*\n.*\n((?:\|.*\n)+)", PAGE).groups()
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]
    sheet.write("K2", [row[:1] for row in rows])
    found = sheet.enter("L2:N5", as_calc_takes_it(formula))
    assert [list(map(as_printed, row)) for row in found] == [row[1:] for row in rows]
