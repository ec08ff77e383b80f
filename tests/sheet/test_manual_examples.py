"""The formulas that docs/cells.md prints, in Calc, on the file that it names."""

import re

import pandas as pd
import pytest

from kappa_xl.sheet import CellError

from ..support import ROOT
from .own_sheet import kappa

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


def test_the_error_cells_of_a_lookup_can_be_made_blanks(sheet):
    wrapped = re.search(r"`(=KAPPA\(IFERROR.*?)`", PAGE)[1]
    sheet.enter("D3", "=NA()")
    cedar = pd.Series([cell for (cell,) in sheet.read("D2:D14") if isinstance(cell, float)])
    assert isinstance(sheet.enter("K1", "=KAPPA(D1:D14;2;0)")[0][0], CellError)
    in_a_panel = '=KAPPA_OF("Cedar";IFERROR(A1:I14;""))'
    found = [
        sheet.enter(area, text)[0][0] for area, text in (("K2:K2", as_calc_takes_it(wrapped)), ("K3:K3", in_a_panel))
    ]
    assert (len(cedar), found) == (12, pytest.approx([kappa(cedar)] * 2))
