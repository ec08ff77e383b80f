"""A bare year or quarter among the months is their total, and never the return of its last month."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx

MONTHS = pd.date_range("2019-01-31", periods=36, freq="ME")
PANEL = pd.DataFrame(
    np.random.default_rng(4).normal(0.005, 0.03, (36, 3)).round(4),
    pd.Index(MONTHS.strftime("%Y-%m-%d"), name="Date"),
    ["Alder", "Birch", "Cedar"],
)


def totals_of(panel, compounded=True):
    years = panel.index.str[:4]
    return ((1 + panel).groupby(years).prod() - 1 if compounded else panel.groupby(years).sum()).round(4)


@pytest.mark.parametrize("months", [36, 30, 25])
@pytest.mark.parametrize("scale", [1, 100])
@pytest.mark.parametrize("compounded", [True, False])
@pytest.mark.parametrize("funds_in_rows", [True, False])
def test_the_years_are_left_out(read, months, scale, compounded, funds_in_rows):
    table = (scale * pd.concat([totals_of(PANEL[:months], compounded), PANEL[:months]])).round(6)
    reading = read((table.T.rename_axis("Fund") if funds_in_rows else table).to_csv())
    assert list(reading.returns.index) == list(MONTHS[:months])
    assert_allclose(reading.returns, PANEL[:months])
    assert "left out as totals" in reading.said


@pytest.mark.parametrize("months", [30, 25])
def test_a_year_to_date_is_left_out(read, months):
    table = pd.concat([PANEL[:months], totals_of(PANEL[:months])[-1:]])
    assert_allclose(read(table.to_csv()).returns, PANEL[:months])


@pytest.mark.parametrize(("months", "shown"), [(36, 12), (29, 10), (29, 1)])
def test_quarters_are_left_out_too(read, months, shown):
    labels = MONTHS[:months].to_period("Q").strftime("Q%q %Y")
    quarters = ((1 + PANEL[:months]).groupby(labels, sort=False).prod() - 1).round(4)
    table = pd.concat([PANEL[:months], quarters[-shown:], totals_of(PANEL[:months])])
    assert_allclose(read(table.to_csv()).returns, PANEL[:months])


def test_years_are_the_totals_of_quarters(read):
    quarters = PANEL[:10].set_axis(pd.period_range("2019Q1", periods=10, freq="Q").astype(str))
    assert_allclose(read(pd.concat([quarters, totals_of(quarters)]).to_csv()).returns, quarters)


def test_a_year_without_its_months_is_a_total_like_the_others(read):
    assert_allclose(read(pd.concat([totals_of(PANEL), PANEL[18:]]).to_csv()).returns, PANEL[18:])


@pytest.mark.parametrize(("month", "cause"), [("2020-03-31", "appears twice"), ("2021-03-31", "covers other periods")])
def test_a_mistyped_date_is_no_total(read, month, cause):
    with pytest.raises(kx.KappaError, match=cause):
        read(PANEL[:30].rename(index={month: month[:4]}).to_csv())


def test_yearly_returns_before_the_monthly_ones_are_kept(read):
    table = pd.concat([totals_of(PANEL[:24]), PANEL[24:]])
    assert_allclose(read(table.to_csv()).returns, table)


def test_a_row_that_is_counted_as_1975_is_no_year(read):
    table = pd.DataFrame({"Alder": np.resize(PANEL.Alder, 2100)}, pd.RangeIndex(1, 2101, name="Period"))
    assert_allclose(read(table.to_csv()).returns, table)


@pytest.mark.parametrize(("start", "units"), [(1, "prices"), (100, "prices"), (1, "auto"), (100, "auto")])
@pytest.mark.parametrize("dated", [["2022-06-30"], ["2022-03-31", "2022-06-30", "2022-09-30"]])
def test_a_price_under_a_bare_year_is_its_last(read, dated, start, units):
    labels = pd.Index([*map(str, range(2012, 2022)), *dated, "2022"], name="Date")
    prices = (start * np.cumprod(1 + PANEL[: len(labels)] / 3)).round(4).set_axis(labels)
    fund_list = pd.DataFrame({"name": prices.columns, "units": "prices"}) if units == "auto" else None
    found = read(prices.to_csv(), units, fund_list=fund_list).returns
    assert_allclose(found, prices.pct_change()[1:], atol=1e-12)
