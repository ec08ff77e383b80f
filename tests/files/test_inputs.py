"""One panel, saved in the ways that analysts save it."""

import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import kappa_xl as kx

from ..support import INPUTS

CLEAN = pd.read_csv(INPUTS / "clean.csv", index_col=0, parse_dates=True)


def assert_clean(found, expected=CLEAN):
    assert list(found.columns) == list(expected.columns)
    assert list(found.index) == list(expected.index)
    assert_array_equal(found, expected)


@pytest.mark.parametrize(
    "name",
    ["clean.csv", "percent_signs_newest_first.csv", "european.csv", "accounting_unicode.txt", "funds_in_rows.csv"]
    + ["long.csv", "analyst_book.xlsx", "title_and_totals.csv"],
)
def test_same_as_clean(read, name):
    assert_clean(read(INPUTS / name).returns)


def test_bare_percent_comes_with_a_notice():
    with pytest.warns(UserWarning, match="read as percent"):
        assert_clean(kx.read_returns(INPUTS / "bare_percent_yyyymm.csv"))


def test_a_factsheet_is_one_fund(read):
    assert_clean(
        read(INPUTS / "factsheet_grid.csv").returns, CLEAN[["Alder Macro"]].set_axis(["factsheet_grid"], axis=1)
    )


def test_prices_when_told(read):
    assert_clean(read(INPUTS / "nav_levels.csv", "prices").returns)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("nav_levels.csv", 'price levels.*units="prices"'),
        ("bad_typo.csv", "0.0l25.*Birch L/S, 2021-12-31, cell C13"),
        ("bad_repeated_month.csv", "2021-06-30 appears twice"),
        ("bad_mixed_units.csv", "Dune CTA looks like percent among decimals"),
    ],
)
def test_refusals(name, cause):
    with pytest.raises(kx.KappaError, match=cause):
        kx.read_returns(INPUTS / name)


def test_a_percent_header_does_not_decide(read, shared):
    assert read(shared / "data" / "portfolio_bacon.csv").returns.iloc[0].tolist() == [0.003, 0.002]


@pytest.mark.parametrize("name", ["edhec.csv", "managers.csv"])
def test_real_series_in_percent(read, shared, name):
    """managers.csv has a bill index that never loses, which must pass for neither prices nor decimals."""
    panel = pd.read_csv(shared / "data" / name, index_col=0, parse_dates=True)
    assert_clean(read((panel * 100).round(6).to_csv()).returns, panel)
