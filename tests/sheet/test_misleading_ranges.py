"""Ranges that would give a plausible wrong number, in the cell layer and in Calc."""

import numpy as np
import pandas as pd
import pytest

from kappa_xl.sheet import CellError, call

from ..support import INPUTS
from ..support.cases import assert_cells, cells

DIV0, VALUE = CellError("#DIV/0!"), CellError("#VALUE!")
CLEAN = pd.read_csv(INPUTS / "clean.csv", index_col=0)
ALDER = CLEAN["Alder Macro"].to_numpy()
SORTINO = ALDER.mean() / np.sqrt(np.mean(np.minimum(ALDER, 0) ** 2))
BILLS = np.random.default_rng(0).uniform(0.001, 0.003, 36).round(4)
MONTHS = list(pd.date_range("2021", periods=12, freq="ME").strftime("%b"))
YEARS = ALDER.reshape(3, 12)
WITH_YTD = np.column_stack([YEARS, (np.prod(1 + YEARS, axis=1) - 1).round(4)])
PRICES = 100 * np.cumprod(1 + ALDER)


def turned(rows):
    return [list(row) for row in zip(*rows, strict=True)]


@pytest.mark.parametrize(
    ("name", "given", "error", "reason"),
    [
        ("SORTINO", [cells(ALDER), cells(BILLS)], VALUE, "benchmark"),
        ("SORTINO", [cells(ALDER), cells(np.sort(BILLS))], VALUE, "benchmark"),
        ("KAPPA", [[["A"], *cells(ALDER)], 3, [["Bill"], *[[0.002]] * 36]], VALUE, "benchmark"),
        ("KAPPA_TABLE", [cells(ALDER), "omega", cells(BILLS)], VALUE, "benchmark"),
        ("SORTINO", [cells(WITH_YTD)], VALUE, "last column"),
        ("SORTINO", [cells(100 * WITH_YTD)], VALUE, "last column"),
        ("SORTINO", [cells(WITH_YTD[:1])], VALUE, "last column"),
        ("SORTINO", [cells(np.column_stack([YEARS, YEARS.sum(axis=1)]))], VALUE, "last column"),
        ("SORTINO", [cells(WITH_YTD.T)], VALUE, "last row"),
        ("SORTINO", [[*cells(ALDER), [-999.0]]], VALUE, "-999 in returns (row 37"),
        ("STUTZER", [[[-99.99], *cells(100 * ALDER)]], VALUE, "code for a missing"),
        ("OMEGA", [cells(ALDER), 0, [[-999.0], *cells(BILLS[1:])]], VALUE, "-999 in benchmark"),
        ("SORTINO", [cells(PRICES)], DIV0, "look like prices"),
        ("LAMBDA_PRA", [cells(PRICES / 100)], DIV0, "look like prices"),
        ("INFO_RATIO", [cells(PRICES)], VALUE, "look like prices"),
        ("LPM", [cells(PRICES)], VALUE, "look like prices"),
    ],
)
def test_refused_with_the_true_reason(formula, name, given, error, reason):
    result, why = formula(name, *given)
    assert result == error
    assert reason in why


@pytest.mark.parametrize("title", ["YTD", "Year", "Årsafkast", None])
def test_a_total_under_a_header_is_left_out(formula, title):
    grid = [[*MONTHS, title], *cells(WITH_YTD)]
    assert_cells(formula("SORTINO", grid)[0], SORTINO)
    assert_cells(formula("SORTINO", turned(grid))[0], SORTINO)


def test_what_only_resembles_those_still_works(formula):
    ladder = np.linspace(0.01, -0.005, 36)
    expected = [[np.mean(ALDER - tau) / np.sqrt(np.mean(np.minimum(ALDER - tau, 0) ** 2))] for tau in ladder]
    assert_cells(formula("SORTINO", cells(ALDER), cells(ladder), size=(36, 1))[0], expected)
    assert_cells(formula("SORTINO", cells(YEARS))[0], SORTINO)
    assert_cells(formula("OMEGA", [[-9.99], [3.33], [-2.0], [8.66]])[0], 1.0)
    assert formula("SORTINO", cells(1 + ALDER), 1)[0] == pytest.approx(SORTINO)


def test_no_grid_of_returns_is_taken_to_have_a_total():
    random = np.random.default_rng(0)
    for shape in [(3, 4), (3, 12), (2, 13), (10, 13), (13, 3), (36, 5)] * 100:
        assert call("OMEGA", cells(random.normal(0, 0.02, shape).round(4))) != VALUE


@pytest.mark.parametrize("periods", [list(CLEAN.index), [f"M{place}" for place in range(36)], None])
def test_funds_in_rows_are_ranked_as_funds(formula, periods):
    columns = [list(CLEAN), *cells(CLEAN.to_numpy())]
    rows = [*([[None, *periods]] if periods else []), *turned(columns)]
    assert_cells(formula("KAPPA_TABLE", rows, "omega", size=(5, 5))[0], call("KAPPA_TABLE", columns, "omega"))


def test_one_year_of_funds_in_rows_or_columns():
    columns = [list(CLEAN), *cells(CLEAN.to_numpy()[-12:])]
    labelled = [[label, *row] for label, row in zip([None, *MONTHS], columns, strict=True)]
    assert call("KAPPA_TABLE", labelled) == call("KAPPA_TABLE", turned(labelled)) == call("KAPPA_TABLE", columns)
    unclear = [[None, "x", "y", "z"], ["u", 0.01, -0.02, 0.03], ["v", 0.02, 0.01, -0.01]]
    assert '"Fund" if each row is a fund' in call("KAPPA_TABLE", unclear).reason


def test_a_panel_gives_columns_their_roles_as_a_file_does():
    rows = [["Date", "A", "RF", "Volume", "NAV"]]
    rows += map(list, zip(CLEAN.index, ALDER, BILLS, [9e4, 2e4, 5e5] * 12, PRICES[::-1], strict=True))
    _, *table = call("KAPPA_TABLE", rows, "sortino", 0.002)
    assert [(row[0], row[2]) for row in table] == [("A", 1), ("RF", ""), ("NAV", "")]
    assert "risk-free" in table[1][-1]
    assert "look like prices" in table[2][-1]
