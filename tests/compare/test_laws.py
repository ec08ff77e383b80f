"""The four laws of docs/periods.md over seeded mixes of calendars, and the agreement of every way to ask."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from kappa_xl.sheet import CellError, call

from ..support import calendars
from ..support.calendars import DAILY_KINDS, KINDS, as_range, dates_of, mix, path, ragged, returns_of, sortino

pytestmark = [pytest.mark.usefixtures("slow"), pytest.mark.filterwarnings("ignore::UserWarning")]
MEASURES = "sortino,return_annual,sortino_annual,volatility_annual,max_drawdown"
FIGURES = ["periods", *MEASURES.split(",")]
seeds = pytest.mark.parametrize("seed", range(12))


def figures(table):
    return (table if isinstance(table, pd.DataFrame) else pd.DataFrame(table).set_index("fund"))[FIGURES].astype(float)


@pytest.fixture
def rank_prices(ranked):
    def table(prices, *options):
        prices.to_csv("prices.csv")
        return ranked("prices.csv", "--units", "prices", "--measures", MEASURES, *options)

    return table


@seeds
def test_other_funds_change_no_figure(seed, rank_prices):
    prices = mix(seed)
    prices.iloc[np.flatnonzero(prices.iloc[:, 0].notna())[4:6], 0] = np.nan
    together, from_prices = kx.kappa_table(returns_of(prices), MEASURES, "3%/year"), figures(rank_prices(prices))
    for name in prices:
        alone = kx.kappa_table(returns_of(prices[[name]]), MEASURES, "3%/year")
        assert_allclose(figures(together).loc[[name]], figures(alone), rtol=1e-12)
        assert_allclose(from_prices.loc[[name]], figures(rank_prices(prices[[name]].dropna())), rtol=1e-12)


@seeds
@pytest.mark.parametrize(
    "terms", [{}, {"period": "common"}, {"period": "2y"}, {"period": 8}, {"frequency": "quarterly"}]
)
def test_empty_rows_and_the_order_of_rows_change_nothing(seed, terms, run):
    returns = returns_of(mix(seed, KINDS if seed % 2 else ("monthly", "business monthly")))
    every_day = pd.date_range(returns.index[0] - pd.Timedelta(days=40), returns.index[-1] + pd.Timedelta(days=40))
    shuffled = returns.reindex(every_day).rename_axis("Date").sample(frac=1, random_state=seed)
    pd.testing.assert_frame_equal(*(kx.kappa_table(each, MEASURES, **terms) for each in (returns, shuffled)))
    options = [text for name, value in terms.items() for text in (f"--{name}", value)]
    tables = []
    for each in (returns, shuffled):
        each.to_csv("returns.csv")
        tables.append(run("rank", "returns.csv", "--measures", MEASURES, *options, "--format", "json")[:2])
    assert tables[0] == tables[1] and tables[0][0] == 0


@seeds
def test_they_change_no_path_either(seed):
    returns = returns_of(mix(seed))
    shuffled = returns.asfreq("D").sample(frac=1, random_state=seed)
    for function in (kx.max_drawdown, kx.calmar):
        pd.testing.assert_series_equal(function(shuffled), function(returns))
    assert_allclose(kx.kappa_rolling(shuffled, 6).loc[returns.index], kx.kappa_rolling(returns, 6))


@pytest.mark.parametrize("seed", range(30))
def test_one_path_on_several_calendars_is_one_fund(seed, rank_prices):
    random = np.random.default_rng(seed)
    days = calendars.some_years(random)
    index = path(random, days)
    seen = {name: ragged(index[dates_of(random.choice(DAILY_KINDS), days, random)], random) for name in "ABC"}
    prices = pd.concat(seen, axis=1, sort=True)
    shared = prices.dropna().pct_change()[1:].A

    table = rank_prices(prices, "--period", "common")
    assert_allclose(figures(table), figures(table).iloc[[0, 0, 0]], rtol=1e-10)
    assert (table[0]["periods"], table[0]["sortino"]) == (len(shared), pytest.approx(sortino(shared), rel=1e-10))
    from_returns = figures(kx.kappa_table(returns_of(prices), MEASURES, period="common"))
    assert_allclose(from_returns, from_returns.iloc[[0, 0, 0]], rtol=1e-10)
    assert len(shared) - from_returns.periods.iloc[0] in (0, 1)

    for row in rank_prices(prices, "--benchmark", "A", "--measures", "lpm_1,upside_ratio"):
        assert (row["lpm_1"], row["upside_ratio"]) == (0, None)
        assert row["periods"] == len(prices[["A", row["fund"]]].dropna()) - 1
    returns = returns_of(prices)
    assert kx.return_moments(returns.B.dropna(), returns.A.dropna())[:2] == (0, 0)


@seeds
@pytest.mark.parametrize("kind", ["weekly", "monthly", "business monthly", "quarterly"])
def test_a_finer_index_gives_its_own_path_no_active_return(seed, kind, rank_prices):
    random = np.random.default_rng(seed)
    days = calendars.some_years(random)
    index = path(random, days)[dates_of(random.choice(DAILY_KINDS), days, random)]
    fund = index.asof(dates_of(kind, days[15:-15], random))
    (row,) = rank_prices(pd.concat({"Fund": fund, "Index": index}, axis=1, sort=True), "--benchmark", "Index")
    assert (row["periods"], row["sortino"]) == (len(fund) - 1, None)


@seeds
def test_the_annual_return_is_the_same_at_every_frequency(seed, rank_prices):
    random = np.random.default_rng(seed)
    days = calendars.some_years(random, least=5)
    days = days[days.is_quarter_end.argmax() : len(days) - days[::-1].is_quarter_end.argmax()]
    years = (days - days[0]).days / 365.25
    index = pd.Series(100 * np.exp(0.09 * years + 0.05 * np.sin(np.linspace(0, 14 * np.pi, len(days)))), days)
    prices = pd.concat({kind: index[dates_of(kind, days, random)] for kind in KINDS}, axis=1, sort=True)
    for row in rank_prices(prices):
        own = prices[row["fund"]].dropna()
        true = (own.iloc[-1] / own.iloc[0]) ** (365.25 / (own.index[-1] - own.index[0]).days) - 1
        assert abs(row["return_annual"] - true) < own.pct_change().abs().max()


@seeds
@pytest.mark.parametrize(
    "terms",
    [{}, {"period": "common"}, {"period": "1y", "as_of": "late"}, {"frequency": "quarterly", "period": "common"}],
)
def test_the_command_the_cell_and_python_agree(seed, terms, ranked):
    returns = returns_of(mix(seed))
    terms = terms | ({"as_of": str(returns.index[-100].date())} if "as_of" in terms else {})
    returns.to_csv("returns.csv")
    options = [text for name, value in terms.items() for text in (f"--{name.replace('_', '-')}", value)]
    table = ranked("returns.csv", "--measures", MEASURES, "--tau", "2%/year", *options)
    frame = kx.kappa_table(returns, MEASURES, "2%/year", **terms)
    in_python = [(row["fund"], re.sub(r"--frequency (\w+)", r'frequency="\1"', row["note"])) for row in table]
    assert in_python == list(frame.note.items())
    assert_allclose(figures(table), figures(frame), rtol=1e-9)
    later = [terms.get(name) for name in ("period", "periods_per_year", "frequency", "as_of")]
    _, *rows = call("KAPPA_TABLE", as_range(returns), MEASURES, "2%/year", None, *later)
    assert [(row[0], row[2] or None) for row in rows] == [(row["fund"], row["rank"]) for row in table]
    numbers = [[np.nan if isinstance(cell, CellError) else cell for cell in row[3:-1]] for row in rows]
    assert_allclose(numbers, figures(frame).iloc[:, 1:], rtol=1e-12)


@seeds
def test_a_portfolio_is_held_between_the_shared_dates(seed, run):
    prices = mix(seed, DAILY_KINDS, 3)
    prices *= np.exp(0.001 * (prices.index - prices.index[0]).days.to_numpy())[:, None]
    shared = prices.dropna().pct_change()[1:]
    expected = kx.kappa_weights(shared.to_numpy())
    prices.to_csv("prices.csv")
    code, out, errors = run("optimise", "prices.csv", "--units", "prices", "--format", "json")
    assert code == 0, errors
    found = {row["fund"]: row["weight"] for row in json.loads(out)["weights"]}
    assert_allclose([found[name] for name in prices], expected, atol=1e-6)
    assert json.loads(out)["kappa"][0]["optimised"] == pytest.approx(sortino(shared @ expected), rel=1e-9)
    returns = kx.read_returns("prices.csv", "prices")
    assert_allclose(kx.kappa_weights(returns), expected, atol=1e-6)
    in_cells = [weight for _, weight in call("KAPPA_WEIGHTS", as_range(returns))]
    assert_allclose(in_cells, kx.kappa_weights(returns_of(prices)), atol=1e-6)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("rule", ["W-FRI", "ME", "QE"])
def test_blanks_read_the_same_in_a_plain_table_as_alone(seed, rule):
    """A table of whole months or weeks is read without a calendar for each fund."""
    random = np.random.default_rng(seed)
    table = pd.DataFrame(random.normal(0.005, 0.02, (48, 8)), pd.date_range("2000", periods=48, freq=rule))
    table = table.mask(random.random(table.shape) < [0, 0, 0.03, 0.1, 0.2, 0.4, 0, 0])
    table.iloc[:12, 6], table.iloc[1:20:2, 7] = table.iloc[:12, 6].where(np.arange(12) % 3 == 2), np.nan
    together, index = kx.kappa_table(table, MEASURES), table[0].mask(random.random(48) < 0.05)
    against_index = kx.kappa_table(table, MEASURES, benchmark=index)
    for fund in table:
        alone = kx.kappa_table(table[[fund]].dropna(), MEASURES)
        assert_allclose(figures(together).loc[[fund]], figures(alone), rtol=1e-12)
        if pd.notna(together["rank"][fund]):
            of_its_own = [
                part for part in together.note[fund].split("; ") if not part.startswith("its returns stop at")
            ]
            assert "; ".join(of_its_own) == alone.note[fund]  # only beside others can it stop early
            alone = kx.kappa_table(table[[fund]].dropna(), MEASURES, benchmark=index.dropna())
            assert_allclose(figures(against_index).loc[[fund]], figures(alone), rtol=1e-12)
