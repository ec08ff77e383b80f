"""The workbook, calculated by a real Calc."""

import csv
import os
import signal
import threading

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.book.sample import synthetic_index, synthetic_returns
from kappa_xl.sheet import CellError

from ..support import INPUTS, ROOT
from ..support.calendars import as_range
from ..support.cases import assert_cells
from ..support.workbooks import assert_same_ranking, differences, fact_sheet, ranking_rows

pytestmark = pytest.mark.usefixtures("slow")

SAMPLE = synthetic_returns()
SAMPLE_LIST = ROOT / "examples" / "funds.csv"
CLEAN = pd.read_csv(INPUTS / "clean.csv", index_col=0, parse_dates=True)


def shown(n=2):
    return f"kappa_{n},johnson_kappa_{n},stutzer,lambda,return_annual,sortino_annual,max_drawdown,omega,sortino,kappa_3"


def status(calc, sheet="Ranking!A1"):
    return calc.read(sheet)[0][0]


def paste(calc, rows):
    """Also saves the rows as a file, for the command line."""
    calc.clear("Returns!A1:AZ700")
    width = max(map(len, rows))
    calc.write("Returns!A1", [[*row, *[None] * (width - len(row))] for row in rows])
    with open("paste.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def test_recalculated_equals_stored_even_if_the_server_is_killed_midway(book, template):
    book.recalculate()
    assert differences(book, template) == []
    (server,) = book.servers()
    threading.Timer(0.1, os.kill, (server, signal.SIGKILL)).start()
    book.recalculate()
    assert differences(book, template) == []
    book.recalculate()
    assert book.servers() not in ([], [server])


def test_a_written_ranking_recalculates_to_the_commands_table(calc, ranked, tmp_path):
    CLEAN.rename(columns={"Dune CTA": "=A*"}).to_csv("own.csv")
    options = ["--tau", "2%/year", "--benchmark", "=A*", "--period", "2y", "--unsmooth", "--measures", shown(2.5)]
    table = ranked("own.csv", *options)
    ranked("own.csv", *options, "--intervals", "-o", "own.xlsx")
    calc.open(tmp_path / "own.xlsx")
    calc.recalculate()
    assert differences(calc, tmp_path / "own.xlsx") == []
    assert_same_ranking(calc.sheet("Ranking"), table)


PLAIN = as_range(CLEAN)
TOTALS = [[], ["Total", *CLEAN.sum()], ["Average", *CLEAN.mean()]]
PASTES = {
    "ragged starts": PLAIN,
    "title": [["Net returns"], ["As of December 2023"], [], *PLAIN],
    "totals": [*PLAIN, *TOTALS[1:2]],
    "newest first": [PLAIN[0], *PLAIN[:0:-1]],
    "all of those, in percent": [["Net returns"], [], PLAIN[0], *as_range((100 * CLEAN).round(2))[:0:-1], *TOTALS],
    "funds in rows": [list(row) for row in zip(*PLAIN, strict=True)],
}


@pytest.mark.parametrize("name", PASTES)
def test_a_paste_ranks_as_the_command_does_under_each_period(book, ranked, name):
    paste(book, PASTES[name])
    book.write("Threshold", [[0.002]])
    for period in ("all", "common", 24, "3y", "2021-06:2023-06"):
        book.write("ComparisonPeriod", [[period]])
        table = ranked("paste.csv", "--tau", "0.002", "--period", period, "--measures", shown())
        assert table == ranked(INPUTS / "clean.csv", "--tau", "0.002", "--period", period, "--measures", shown())
        assert_same_ranking(book.sheet("Ranking"), table)
    assert "from 2021-06-30 to 2023-06-30" in status(book)


def test_a_typo_is_refused_as_the_command_refuses_it_under_each_period(book, run):
    paste(book, [*PLAIN[:12], [*PLAIN[12][:2], "0.0l25", *PLAIN[12][3:]], *PLAIN[13:]])
    cause = '"0.0l25" (Birch L/S, 2021-12-31, cell C13) is not a number'
    for period in ("all", "common", 24, "2021-06:"):
        book.write("ComparisonPeriod", [[period]])
        assert cause in run("rank", "paste.csv", "--period", period)[2]
        assert (
            status(book) == f"Error: {cause}; correct it, or clear it if it is missing; or ignore the column on Funds."
        )
        assert ranking_rows(book.sheet("Ranking")) == []
    for cell in ("Review!A2", "Fund!A2", "Robustness!A3", "Portfolio!A4", "Portfolio!A72"):
        assert cause in status(book, cell)


def test_changing_the_controls(book, ranked):
    SAMPLE.join(synthetic_index()).to_csv("sample.csv")
    controls = {"Threshold": 0.06, "ThresholdBasis": "per year", "KappaOrder": 2.5, "BenchmarkName": SAMPLE.columns[8]}
    for name, value in controls.items():
        book.write(name, [[value]])
    options = ["sample.csv", "--tau", "6%/year", "--benchmark", SAMPLE.columns[8], "--measures", shown(2.5)]
    options += ["--list", SAMPLE_LIST]
    assert_same_ranking(book.sheet("Ranking"), ranked(*options))
    book.write("SortMeasure", [["Maximum drawdown"]])
    book.write("Unsmoothing", [["yes"]])
    book.write("PeriodsPerYear", [[13]])
    assert_same_ranking(
        book.sheet("Ranking"), ranked(*options, "--by", "max_drawdown", "--unsmooth", "--periods-per-year", 13)
    )
    book.write("BenchmarkName", [["Nobody"]])
    assert status(book).startswith('Error: there is no column "Nobody"')
    assert ranking_rows(book.sheet("Ranking")) == []


def test_another_month_and_another_fund_need_no_other_edit(book, ranked):
    grown = pd.concat([SAMPLE, SAMPLE[:1].set_axis([pd.Timestamp("2024-03-31")])])
    grown["=New"] = np.where(np.arange(159) < 130, np.nan, grown.iloc[:, 3] + 0.015)
    rows = as_range(grown)
    book.clear("Funds!A6:F17")
    book.write("Returns!A160", [rows[-1]])
    book.write("Returns!M1", [row[-1:] for row in rows])
    grown.to_csv("grown.csv")
    assert_same_ranking(book.sheet("Ranking"), ranked("grown.csv", "--measures", shown()))
    table = ranked("grown.csv", "--intervals")
    keys = ("fund", "sortino", "rank", "best_rank", "worst_rank", "chance_first")
    found = [[*row[:2], *row[4:]] for row in book.read("Robustness!A9:H20")]
    assert_cells(found, [["n/a" if row[key] is None else row[key] for key in keys] for row in table])
    assert_cells(book.read("Robustness!C10:D10"), [list(kx.kappa_interval(grown[table[1]["fund"]]))])
    heat = kx.kappa_table(grown, "kappa_4", 0.01)["rank"][[row["fund"] for row in table]]
    assert book.read("Robustness!AB9:AB20") == [[rank] for rank in heat]
    for name in ("Ranking", "Review", "Fund", "Robustness", "Portfolio", "Kaplan 2005", "Mewasingh 2"):
        assert not any(isinstance(cell, CellError) for row in book.sheet(name) for cell in row), name
    book.shift("Returns", "rows", 1, -59)
    assert "from 2015-12-31 to 2024-03-31" in status(book).replace("within", "from")


def test_the_fund_sheet_gives_the_rankings_figures_by_plain_formulas(book):
    for name, value in {
        "Threshold": 0.001,
        "KappaOrder": 3,
        "ComparisonPeriod": "5y",
        "ChosenFund": SAMPLE.columns[3],
    }.items():
        book.write(name, [[value]])
    (row,) = (row for row in ranking_rows(book.sheet("Ranking")) if row["Fund"] == SAMPLE.columns[3])
    page = fact_sheet(book.sheet("Fund"))
    assert_cells(
        [[page[label][0] for label in ("Kappa", "Johnson Kappa", "Stutzer", "Lambda")]],
        [[row[title] for title in ("Kappa 3", "Johnson Kappa 3", "Stutzer", "Lambda")]],
    )
    returns = SAMPLE.iloc[:, 3]
    assert_cells(book.read("Fund!W600"), (1 + returns).prod())
    # The rolling Kappa is of the whole history, whatever the period.
    assert_cells(book.read("Fund!AD6:AD128"), [[kx.kappa(returns[end - 36 : end], 3, 0.001)] for end in range(36, 159)])
    book.write("Threshold", [[0.05]])
    assert "mean return is below" in fact_sheet(book.sheet("Fund"))["Stutzer"][-1]


def test_the_portfolio_sheet(book):
    for name, value in {"PortfolioThreshold": 0.005, "LargestWeight": 0.3, "PortfolioOrder": 3}.items():
        book.write(name, [[value]])
    weights = kx.kappa_weights(SAMPLE, 3, 0.005, 0, 0.3)
    assert dict(book.read("Portfolio!A80:B90")) == pytest.approx(weights.to_dict(), abs=1e-9)
    assert book.read("Portfolio!J74:L74")[0][::2] == pytest.approx(
        [kx.kappa(SAMPLE @ weights, 3, 0.005), kx.kappa(SAMPLE.mean(axis=1), 3, 0.005)]
    )
    book.write("BlendFund", [[SAMPLE.columns[1]]])
    book.write("BlendInto", [[SAMPLE.columns[2]]])
    blend = 0.3 * SAMPLE.iloc[:, 1] + 0.7 * SAMPLE.iloc[:, 2]
    assert_cells(
        book.read("Portfolio!E107:J107"), [[0.3, *kx.kappa(blend.to_numpy(), 3, [-0.01, -0.005, 0, 0.005, 0.01])]]
    )


def test_changing_inputs_of_the_papers(book):
    book.write("Kaplan-Knowles!B10", [[-0.2]])
    assert_cells(book.read("Kaplan-Knowles!E24"), kx.johnson_kappa(-0.2, 0.994, -1.341, 6.064))
    assert book.read("Kaplan-Knowles!B67") == [["No"]]


def test_what_cannot_be_ranked_says_why(book):
    book.enter("Returns!C9", "=1/0")
    assert "error value on Returns" in status(book)
    book.clear("Returns!A1:AZ700")
    assert status(book).startswith("Error: no returns were found")
    book.write("Returns!A1", as_range(100 * (1 + CLEAN).cumprod()))
    assert 'set "Values are" to prices' in status(book)
    book.write("ValuesAre", [["prices"]])
    assert len(ranking_rows(book.sheet("Ranking"))) == 4
    book.write("Returns!XA900000", [[1]])
    assert "too many cells" in status(book)
