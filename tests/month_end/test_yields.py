"""The units yield and log."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support.calendars import as_range
from .case import IN_MARCH, MARCH, assert_same_returns, stacked

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")

FUNDS, YIELDS = MARCH[["Alder", "Cedar", "Elm"]], MARCH["Bill Yield"]
AS_YIELD = {"Bills": {"role": "benchmark", "units": "yield"}}
ALDER = pytest.approx(0.2565221644, abs=1e-10)


def test_a_yield_as_the_benchmark_at_every_door(ranked):
    assert {row["fund"]: row["sortino"] for row in ranked(*IN_MARCH, "--benchmark", "Bill Yield")}["Alder"] == ALDER
    table = FUNDS.assign(Bills=YIELDS)
    assert kx.kappa_table(table, fund_list=AS_YIELD).sortino["Alder"] == ALDER
    entries = [["name", "role", "units"], ["Bills", "benchmark", "yield"]]
    rows = call("KAPPA_TABLE", as_range(table), "sortino", *[None] * 6, entries)
    assert {row[0]: row[3] for row in rows}["Alder"] == ALDER


def test_it_is_converted_once_on_its_way_through_a_frame(read):
    frame = read(stacked(FUNDS.assign(Bills=YIELDS)), fund_list=AS_YIELD).returns
    assert kx.kappa_table(frame, fund_list=AS_YIELD).sortino["Alder"] == ALDER


@pytest.mark.parametrize(("every", "per_year"), [("ME", 12), ("QE", 4), ("W-FRI", 52), ("B", 252)])
@pytest.mark.parametrize("sign", ["", "%"])
def test_a_yield_is_for_the_period_of_its_row(read, every, per_year, sign):
    table = FUNDS.assign(Bills=YIELDS.astype(str) + sign)
    table.index = pd.date_range("2005", periods=len(table), freq=every, name="Date")
    found = read(stacked(table), "decimal", fund_list=AS_YIELD).returns.Bills
    assert found.to_numpy() == pytest.approx((1 + YIELDS.to_numpy() / 100) ** (1 / per_year) - 1, rel=1e-11)


def test_a_yield_without_dates_needs_the_periods_per_year(run, ranked):
    FUNDS.assign(Bills=YIELDS).to_csv("undated.csv", index=False)
    Path("list.csv").write_text("name,role,units\nBills,benchmark,yield\n")
    code, _, errors = run("rank", "undated.csv", "--list", "list.csv")
    assert code == 2 and "give that with --periods-per-year" in errors
    table = ranked("undated.csv", "--list", "list.csv", "--periods-per-year", 12)
    assert {row["fund"]: row["sortino"] for row in table}["Alder"] == ALDER


def test_a_yield_in_decimals_gets_a_warning(read):
    assert "write 5.28 for 5.28%" in read(stacked(FUNDS.assign(Bills=YIELDS / 100)), fund_list=AS_YIELD).said


@pytest.mark.parametrize("row", [-1, -5])
@pytest.mark.parametrize("times", [100, 10, 0.1, 0.008])
def test_a_slip_in_one_yield_gets_a_warning(read, row, times):
    slipped = YIELDS.mask(YIELDS.index == YIELDS.index[row], times * YIELDS)
    said = read(stacked(FUNDS.assign(Bills=slipped)), fund_list=AS_YIELD).said
    assert f'Warning: "Bills" goes from {YIELDS.iloc[row - 1]:g}% to {slipped.iloc[row]:g}%' in said


def test_a_rate_that_is_cut_and_stays_low_gets_none(read):
    cut = YIELDS.mask(YIELDS.index >= YIELDS.index[-4], 0.25)
    assert "Warning" not in read(stacked(FUNDS.assign(Bills=cut)), fund_list=AS_YIELD).said


def test_log_returns(read):
    as_log = {"Elm": {"units": "log"}}
    assert_same_returns(read(stacked(FUNDS.assign(Elm=np.log1p(FUNDS.Elm))), fund_list=as_log).returns, FUNDS)
    with pytest.raises(kx.KappaError, match="too large for log returns"):
        read(stacked(FUNDS.assign(Elm=100 * np.log1p(FUNDS.Elm))), fund_list=as_log)


@pytest.mark.parametrize("name", ["Hurdle", "T-Bill", "Zeta"])
@pytest.mark.parametrize("scale", [1, 100])
def test_a_yearly_rate_as_benchmark_never_passes_in_silence(run, name, scale):
    table = scale * FUNDS.assign(**{name: YIELDS / 100})
    table.to_csv("rate.csv")
    said = [line for line in run("rank", "rate.csv", "--benchmark", name)[2].splitlines() if "units yield" in line]
    assert len(said) == 1 and said[0].startswith(("Warning:", "Error:"))
    assert any("units yield" in each for each in kx.kappa_table(table, benchmark=name).attrs["notices"])


@pytest.mark.parametrize("benchmark", [YIELDS / 1200, FUNDS.Elm + 0.02, FUNDS.Elm.abs()], ids=["rate", "boom", "rough"])
def test_other_benchmarks_get_no_such_warning(run, benchmark):
    Path("rate.csv").write_text(stacked(FUNDS[["Alder", "Cedar"]].assign(Hurdle=benchmark)))
    code, _, errors = run("rank", "rate.csv", "--benchmark", "Hurdle")
    assert code == 0 and "yield" not in errors
