"""A rate for each period is no threshold, whatever its shape. A list of thresholds still spills."""

import numpy as np
import pytest

from kappa_xl.sheet import CellError, call

from ..support.cases import assert_cells, cells
from .own_sheet import CLEAN, column, kappa, real

ALDER = CLEAN["Alder Macro"]
SHAPES = {
    "a row": lambda bills: [bills.tolist()],
    "a shorter column": lambda bills: column(bills[:60]),
    "a longer column": lambda bills: column(bills, [None] * 20),
    "years by months": lambda bills: bills.to_numpy().reshape(11, 12).tolist(),
    "one year": lambda bills: column(bills[-12:]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_real_bills_are_refused(shared, formula, shape):
    data = real(shared)
    result, why = formula("KAPPA", column(data.HAM1), 2, SHAPES[shape](data["US 3m TR"]))
    assert (result, "give a rate that changes as benchmark" in why) == (CellError("#VALUE!"), True)


def test_so_are_they_in_the_place_of_the_order(shared, formula):
    data = real(shared)
    result, why = formula("KAPPA", column(data.HAM1), column(data["US 3m TR"]))
    assert (result, "give a rate that changes as benchmark" in why) == (CellError("#VALUE!"), True)


def test_the_advice_gives_the_right_figure(shared, formula):
    data = real(shared)
    found, _ = formula("KAPPA", column(data.HAM1), 2, 0, [data["US 3m TR"].tolist()])
    assert found == pytest.approx(kappa(data.HAM1 - data["US 3m TR"]), rel=1e-12)


@pytest.mark.parametrize("bills", [[31, 33, 34, 37, 38, 42], [42, 41, 43, 42, 40, 41]])
def test_so_are_the_bills_of_a_few_months_though_they_rise_throughout(bills):
    assert "benchmark" in call("SORTINO", column(ALDER[:6]), [[each / 1e4 for each in bills]]).reason


@pytest.mark.parametrize(
    "thresholds",
    [
        [0, 0.005, -0.005, 0.01],
        np.linspace(-0.005, 0.01, 60),
        (1 + np.arange(36) / 200) ** (1 / 12) - 1,
        [0, 0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.003, 0.005, 0.0075, 0.01, 0.02, 0.05],
    ],
)
def test_thresholds_spill(thresholds):
    assert_cells(call("SORTINO", column(ALDER), cells(thresholds)), [[kappa(ALDER - tau)] for tau in thresholds])


def test_so_does_a_list_of_cases():
    orders, thresholds = np.repeat(np.arange(1, 9), 3), np.tile([0, 0.005, 0.01], 8)
    expected = [[kappa(ALDER - tau, n)] for n, tau in zip(orders, thresholds, strict=True)]
    assert_cells(call("KAPPA", column(ALDER), cells(orders), cells(thresholds)), expected)
