"""A few cells that are written unlike the rest must not change how the rest is read."""

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.grid.periods import timeline

FUNDS = pd.DataFrame(
    np.random.default_rng(5).normal(0.006, 0.02, (48, 4)).round(4),
    pd.date_range("2020-01-31", periods=48, freq="ME", name="Date"),
    ["Alder", "Birch", "Cedar", "Damson"],
)


@pytest.mark.parametrize("scale", [1, 100])
@pytest.mark.parametrize("percent", [0.01, -0.1, 0.2, 1.2, -25])
def test_one_percent_sign_does_not_decide_the_units(read, scale, percent):
    typed, meant = (scale * FUNDS).round(4).astype(object), FUNDS.copy()
    typed.iloc[20, 1], meant.iloc[20, 1] = f"{percent}%", percent / 100
    np.testing.assert_allclose(read(typed.to_csv()).returns, meant, rtol=1e-12)


def test_nor_does_a_small_column_with_signs(read):
    rates = [f"{rate:.3%}" for rate in np.linspace(0.0002, 0.0009, len(FUNDS))]
    found = read(FUNDS.assign(**{"T-bill": rates}).to_csv()).returns
    np.testing.assert_allclose(found[FUNDS.columns], FUNDS, rtol=1e-12)
    with pytest.raises(kx.KappaError, match="has no percent sign"):
        read(FUNDS.assign(Calm=(FUNDS.Alder / 50).map("{:.4%}".format)).to_csv())


def test_a_footnote_with_a_year_under_funds_in_rows(read):
    np.testing.assert_allclose(read(FUNDS.T.to_csv() + "\nSource: our records, 2024\n").returns, FUNDS, rtol=1e-12)


def test_a_new_fund_whose_one_price_looks_like_a_year_is_no_footnote(read):
    prices = (100 * (1 + FUNDS).cumprod()).round(2)
    prices.loc[prices.index[-1], "Elm Fund"] = 2000
    assert "Elm Fund" in read(prices.T.to_csv(), units="prices").returns


def test_large_prices_are_not_tried_as_dates(read, monkeypatch):
    tried, read_column = [], timeline._read_column
    monkeypatch.setattr(timeline, "_read_column", lambda *given: tried.append(given) or read_column(*given))
    prices = (5000 * (1 + FUNDS).cumprod()).round(2)
    np.testing.assert_allclose(read(prices.to_csv(), units="prices").returns, prices.pct_change()[1:], atol=1e-12)
    assert {column for grid, column, _ in tried if not grid.flipped} == {0}
