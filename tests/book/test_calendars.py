"""Funds on their own calendars in the workbook, calculated by a real Calc."""

import csv

import numpy as np
import pytest

from ..compare.test_small_files import CASES, FOLDER, options_of
from ..support.calendars import DAILY_KINDS, as_range, mix, returns_of
from ..support.cases import assert_cells
from ..support.workbooks import assert_same_ranking, differences, fact_sheet, ranking_rows, stored
from .test_recalculation import paste, shown, status

pytestmark = pytest.mark.usefixtures("slow")

CONTROLS = {"period": "ComparisonPeriod", "frequency": "ReturnFrequency", "as-of": "AsOfDate"}


def set_controls(book, units, terms):
    for name, value in {"ValuesAre": units, "Threshold": 0, **{CONTROLS[key]: terms[key] for key in terms}}.items():
        book.write(name, [[value]])


@pytest.mark.parametrize(("file", "units", "terms", "expected"), CASES)
def test_a_small_file_ranks_as_the_command_does(book, ranked, file, units, terms, expected):
    with (FOLDER / f"{file}.csv").open(newline="") as text:
        header, *rows = csv.reader(text)
    paste(book, [header, *([day, *(float(cell) if cell else None for cell in row)] for day, *row in rows)])
    set_controls(book, units, terms)
    table = ranked(FOLDER / f"{file}.csv", "--measures", shown(), *options_of(units, terms))
    assert_same_ranking(book.sheet("Ranking"), table)


def test_the_controls_on_a_mix_of_calendars(book, ranked):
    returns = returns_of(mix(1))[-650:]
    paste(book, as_range(returns))
    for terms in (
        {"period": "common"},
        {"period": "ytd", "as-of": str(returns.index[-150].date())},
        {"frequency": "monthly"},
    ):
        set_controls(book, "auto", {"period": "all", "as-of": ""} | terms)
        assert_same_ranking(
            book.sheet("Ranking"), ranked("paste.csv", "--measures", shown(), *options_of("auto", terms))
        )
    book.write("AsOfDate", [[as_range(returns)[400][0]]])
    options = ["--frequency", "monthly", "--as-of", returns.index[399].date()]
    assert_same_ranking(book.sheet("Ranking"), ranked("paste.csv", "--measures", shown(), *options))
    book.write("AsOfDate", [["soon"]])
    assert status(book).startswith('Error: the as-of date "soon" is not a date')


def test_the_fund_sheet_takes_the_chosen_funds_own_threshold(book):
    with (FOLDER / "quarterly_among_monthly.csv").open(newline="") as text:
        paste(book, list(csv.reader(text)))
    for name, value in {"Threshold": 0.05, "ThresholdBasis": "per year", "ChosenFund": "Cedar Private"}.items():
        book.write(name, [[value]])
    assert_cells(book.read("TauPerPeriod"), 1.05**0.25 - 1)
    kappa = fact_sheet(book.sheet("Fund"))["Kappa"][0]
    assert ranking_rows(book.sheet("Ranking"))[-1]["Kappa 2"] == f"{kappa:.3f} (quarterly)"
    book.write("BenchmarkName", [["Cedar Private"]])
    assert status(book).endswith("set Frequency to quarterly on Ranking.")


def test_a_workbook_written_from_prices_keeps_every_shared_period(calc, run, ranked, tmp_path):
    prices = mix(3, DAILY_KINDS, 3)
    prices.iloc[:200, 0] = np.nan
    prices.to_csv("prices.csv")
    as_of = prices.dropna().index[-30]
    options = ["--units", "prices", "--period", "common", "--as-of", as_of.date(), "--measures", shown()]
    table = ranked("prices.csv", *options)
    assert table[0]["periods"] == len(prices.dropna()[:as_of]) - 1
    ranked("prices.csv", *options, "--intervals", "-o", "out.xlsx")
    calc.open(tmp_path / "out.xlsx")
    calc.recalculate()
    assert differences(calc, tmp_path / "out.xlsx") == []
    assert_same_ranking(calc.sheet("Ranking"), table)
    calc.save(tmp_path / "saved.xlsx")
    assert run("template", "--returns", "saved.xlsx", "-o", "larger.xlsx")[0] == 0
    assert_same_ranking(stored("larger.xlsx")["Ranking"], table, rel=1e-9)
