"""The template, calculated by a real Calc."""

import os
import signal
import threading

import numpy as np
import openpyxl
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.book.builder import write_workbook
from kappa_xl.book.sample import synthetic_returns
from kappa_xl.sheet import CellError

from ..support import INPUTS
from ..support.cases import assert_cells, cells

SAMPLE = synthetic_returns()


def differences(calc, path):
    found = []
    for sheet in openpyxl.load_workbook(path, data_only=True):
        calculated = {(i, j): cell for i, row in enumerate(calc.sheet(sheet.title), 1) for j, cell in enumerate(row, 1)}
        for cell in (cell for row in sheet for cell in row if not (cell.is_date and cell.value)):
            now, stored = calculated.get((cell.row, cell.column), ""), "" if cell.value is None else cell.value
            if now != (pytest.approx(stored, rel=1e-9) if isinstance(stored, (int, float)) else stored):
                found.append((sheet.title, cell.coordinate, stored, now))
    return found


@pytest.fixture
def book(calc, template):
    calc.open(template)
    return calc


def ranking(calc):
    titles, *rows = calc.read("Ranking!A12:Q112")
    assert all(set(row) == {""} for row in rows if not row[1]), "unused rows stay blank"
    return pd.DataFrame([row for row in rows if row[1]], columns=titles).set_index("Fund")


def assert_ranked(calc, panel, n, tau, benchmark=None):
    expected, found = kx.kappa_table(panel, f"kappa_{n},lambda", tau, benchmark), ranking(calc)
    assert list(found.index) == list(expected.index)
    for ours, theirs in (("Rank", "rank"), (f"kappa, n = {n}", f"kappa_{n}"), ("lambda", "lambda")):
        assert_cells(
            [list(found[ours])],
            [[("" if ours == "Rank" else "n/a") if pd.isna(cell) else cell for cell in expected[theirs]]],
        )
    return found


def test_recalculated_equals_stored_even_if_the_server_is_killed_midway(book, template):
    book.recalculate()
    assert differences(book, template) == []
    (server,) = book.servers()
    threading.Timer(0.2, os.kill, (server, signal.SIGKILL)).start()
    book.recalculate()
    assert differences(book, template) == []
    book.recalculate()
    assert book.servers() not in ([], [server])


def test_a_users_file_recalculates_to_its_stored_values(calc, tmp_path):
    panel = kx.read_returns(INPUTS / "clean.csv").rename(columns={"Dune CTA": "=A*"})
    write_workbook(tmp_path / "own.xlsx", panel, "clean.csv", tau=0.002, benchmark="=A*")
    calc.open(tmp_path / "own.xlsx")
    calc.recalculate()
    assert differences(calc, tmp_path / "own.xlsx") == []


def test_changing_inputs_of_the_papers_and_the_what_if(book):
    book.write("Kaplan-Knowles!B10", [[-0.2]])
    assert_cells(book.read("Kaplan-Knowles!E24"), kx.johnson_kappa(-0.2, 0.994, -1.341, 6.064))
    assert book.read("Kaplan-Knowles!B67") == [["No"]]
    book.write("WhatIfSkew", [[1.5]])
    assert_cells(book.read("What-if!G4"), kx.johnson_kappa(0.0075, 0.02, 1.5, 6))
    book.write("WhatIfKurt", [[2]])
    assert "add 3" in book.read("What-if!A10")[0][0]


def test_changing_the_controls(book):
    book.write("Threshold", [[0.06], ["per year"], [12], [3]])
    tau = 1.06 ** (1 / 12) - 1
    found = assert_ranked(book, SAMPLE, 3, tau)
    assert_cells([list(found.johnson_kappa)], [list(kx.johnson_kappa(*kx.return_moments(SAMPLE[found.index]), 3, tau))])
    book.write("BenchmarkName", [[SAMPLE.columns[8]]])
    assert_ranked(book, SAMPLE.drop(columns=SAMPLE.columns[8]), 3, tau, SAMPLE.iloc[:, 8])
    book.write("BenchmarkName", [[None], ["stutzer"]])
    found = ranking(book)
    assert list(found.index[:6]) == list(kx.kappa_table(SAMPLE, "stutzer", tau).index[:6])
    assert "Unranked: #NUM! the mean return is below" in found.Note.iloc[-1]
    book.write("BenchmarkName", [["Nobody"]])
    assert "not one of the funds" in book.read("Ranking!A2")[0][0]
    assert set(ranking(book).Rank) == {""}


def test_pasting_new_funds(book):
    new = pd.DataFrame(
        {"=New": np.where(np.arange(158) < 130, np.nan, SAMPLE.iloc[:, 3] + 0.015), "Cash": 0.001}, SAMPLE.index
    )
    book.write("Returns!M1", [list(new), *cells(new.to_numpy())])
    found = assert_ranked(book, SAMPLE.join(new), 2, 0)
    assert "Short history" in found.Note["=New"]
    assert "no return is below" in found.Note["Cash"]
    ranges = pd.DataFrame(kx.kappa_rank_interval(SAMPLE.join(new))._asdict()).loc[found.index]
    assert_cells(book.read("Robustness!E30:H42"), ranges.astype(object).fillna("n/a").to_numpy().tolist())
    for name in ("Ranking", "Measures", "Robustness", "Kaplan 2005", "Mewasingh 2"):
        assert not any(isinstance(cell, CellError) for row in book.sheet(name) for cell in row), name
    book.write("Returns!B602", [[0.01]])
    assert "more than fits" in book.read("Ranking!A2")[0][0]


def test_dates_pasted_among_the_funds_do_not_shift_the_rank_ranges(book):
    book.write("Returns!C2", book.read("Returns!A2:A159"))
    assert {cell for row in book.read("Robustness!E30:H40") for cell in row} == {"n/a"}
    assert "check the units" in ranking(book).Note.iloc[-1]


def test_an_empty_returns_sheet_leaves_the_ranking_blank(book):
    book.clear("Returns!A1:CW601")
    assert ranking(book).empty
