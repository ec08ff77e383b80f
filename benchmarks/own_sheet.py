"""Plain formulas in an analyst's own sheet in a real Calc, against functions that do nothing, and against KAPPA_OF."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import xlsxwriter

from kappa_xl.grid.cells import column_letters
from tests.support.calc import Calc, absence

from .reading import database
from .recalculation import install_extension_with
from .timing import compared, comparisons

FUNDS, PERIODS = 200, 240
PLAIN = ("KAPPA", "STUTZER", "LAMBDA_PRA")
# Appended to the extension's code. One function returns at once, and one only visits Python, which does not know it.
IDLE = """
Functions.OMEGA = lambda self, *arguments: ((0.0,),)
Functions.SORTINO = lambda self, document, *arguments: to_calc(_CLIENT.call("NOTHING", list(arguments)))
"""
FIRST_RESULT = PERIODS + 4


def write(path: Path, functions: tuple[str, ...] = ()) -> None:
    """With these under each fund, or else one KAPPA_OF. The last month is random, so that no call repeats another."""
    returns, last_column = database(FUNDS, PERIODS), column_letters(FUNDS)
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["Date", *returns.index.strftime("%Y-%m-%d")])
        for column, name in enumerate(returns, 1):
            sheet.write_column(0, column, [name, *returns[name].iloc[:-1], "=ROUND(RAND()*0.06-0.02,4)"])
            cells = "{0}1:{0}{1}".format(column_letters(column), PERIODS + 1)
            sheet.write_column(FIRST_RESULT - 1, column, [f"={function}({cells})" for function in functions])
        if not functions:
            formula = f'=KAPPA_OF(B1:{last_column}1,A1:{last_column}{PERIODS + 1},"kappa_2,stutzer,lambda")'
            sheet.write_array_formula(FIRST_RESULT - 1, 1, FIRST_RESULT + FUNDS - 2, len(PLAIN), formula)


def recalculation(calc: Calc, path: Path) -> float:
    calc.open(path)
    return float(min(calc.recalculate() for _ in range(7)))


def check_same_figures(calc: Calc, path: Path) -> None:
    calc.open(path)
    calc.write(f"B{PERIODS + 1}", [[0.01] * FUNDS])
    area = f"B{FIRST_RESULT}:D{FIRST_RESULT + FUNDS - 1}"
    for column, figures in enumerate(calc.read(area), 1):
        cells = "{0}1:{0}{1}".format(column_letters(column), PERIODS + 1)
        for function, figure in zip(PLAIN, figures, strict=True):
            ((plain,),) = calc.enter(f"F{FIRST_RESULT}", f"={function}({cells})")
            assert np.isclose(plain, figure, rtol=1e-12) if isinstance(plain, float) else plain == figure


def main() -> None:
    if absence():
        print(f"\nNothing was timed in Calc: it {absence()}.")
        return
    comparisons()
    with tempfile.TemporaryDirectory() as name:
        sheets = {"plain": PLAIN, "idle": ("OMEGA",) * 3, "visits": ("SORTINO",) * 3, "by name": ()}
        paths = {kind: Path(name, f"{kind}.xlsx") for kind in sheets}
        for kind, functions in sheets.items():
            write(paths[kind], functions)
        with Calc(install_extension_with(IDLE, Path(name))) as calc:
            check_same_figures(calc, paths["by name"])
            rounds = [list(map(partial(recalculation, calc), paths.values())) for _ in range(3)]
    plain, idle, visits, by_name = map(min, zip(*rounds, strict=True))
    compared("600 plain formulas on 200 funds by 240", "a function that does nothing, inside Calc", (plain, idle))
    compared("the same", "one that does nothing, in our Python", (plain, visits))
    compared("one KAPPA_OF for the same figures", "the 600 formulas", (by_name, plain))
