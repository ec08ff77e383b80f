"""Returns that are compounded to a longer frequency: how a fund ends, the as-of date, and the four laws."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support import calendars
from ..support.calendars import DAILY_KINDS, as_range, dates_of, mix, path, ragged, returns_of, sortino
from ..support.workbooks import assert_same_ranking, fact_sheet, stored
from .test_windows import FOLDER, frame

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
MEASURES = "sortino,return_total,max_drawdown"
FIGURES = ["periods", *MEASURES.split(",")]
COLLAPSE, TRACKER = frame("final_collapse"), [FOLDER / "weekly_tracker.csv", "--units", "prices"]
MONTHLY = ["--frequency", "monthly"]
FINER = (*DAILY_KINDS, "weekly")


def compounded(returns, rule="ME"):
    return (1 + returns).resample(rule).prod(min_count=1) - 1


def by_fund(table):
    return pd.DataFrame(table).set_index("fund")


@pytest.fixture
def rank_prices(ranked):
    def table(prices, frequency, *options, measures=MEASURES):
        prices.to_csv("prices.csv")
        return by_fund(
            ranked("prices.csv", "--units", "prices", "--frequency", frequency, "--measures", measures, *options)
        )

    return table


def test_a_final_collapse_counts_at_every_door(ranked):
    COLLAPSE[["Collapsed"]].dropna().to_csv("own.csv")
    COLLAPSE.drop(columns="Collapsed").dropna().to_csv("others.csv")
    table = ranked(FOLDER / "final_collapse.csv", *MONTHLY, "--measures", MEASURES, "-o", "book.xlsx")
    titles, *rows = call("KAPPA_TABLE", as_range(COLLAPSE), MEASURES, 0, None, None, None, "monthly")
    for found in (
        by_fund(table),
        by_fund(ranked("own.csv", "others.csv", *MONTHLY, "--measures", MEASURES, "--period", "6y")),
        by_fund(pd.DataFrame(rows, columns=titles)),
        kx.kappa_table(COLLAPSE, MEASURES, frequency="monthly"),
    ):
        row = found.loc["Collapsed"]
        assert (row["rank"], row.periods) == (4, 72)
        assert [row.sortino, row.max_drawdown] == pytest.approx([0.1388236942, 0.6768204588], abs=1e-10)
        assert "up to 2023-12-19" in row.note and f"{compounded(COLLAPSE.Collapsed).iloc[-1]:.2%}" in row.note
    assert_same_ranking(stored("book.xlsx")["Ranking"], ranked(FOLDER / "final_collapse.csv", *MONTHLY), notes=False)
    assert "up to 2023-12-19" in str(stored("book.xlsx")["Ranking"])
    assert kx.read_returns(FOLDER / "final_collapse.csv", frequency="monthly").Collapsed.count() == 72
    ranked(FOLDER / "final_collapse.csv", *MONTHLY, "--portable", "-o", "portable.xlsx")
    assert stored("portable.xlsx")["Returns"][72][1] == pytest.approx(compounded(COLLAPSE.Collapsed).iloc[-1])


@pytest.mark.parametrize("period", ["all", "3y"])
def test_an_ordinary_last_part_is_left_out_and_its_return_is_given(period):
    returns = COLLAPSE.assign(Collapsed=COLLAPSE.Collapsed[:"2023-12-08"])
    row = kx.kappa_table(returns, MEASURES, period=period, frequency="monthly").loc["Collapsed"]
    assert f"{compounded(returns.Collapsed).iloc[-1]:.2%}, which is left out" in row.note
    assert (row.periods, pd.isna(row["rank"])) == ((71, False) if period == "all" else (35, True))


@pytest.mark.parametrize(
    "terms", [{"period": "common"}, {"period": "1y", "as_of": "2023-12-20"}, {"period": "2021:2023-11"}], ids=str
)
def test_a_collapse_after_the_period_is_not_said_to_count(terms):
    returns = COLLAPSE.assign(Faded=COLLAPSE.Collapsed[:"2023-12-08"] / 2)
    table = kx.kappa_table(returns, MEASURES, frequency="monthly", short_notes=True, **terms)
    assert table.max_drawdown["Collapsed"] < 0.05 and "-67.7% left out" in table.note["Collapsed"]
    is_warned = 'Warning: after the last period that is measured, "Collapsed" lost 67.7%.' in table.attrs["notices"]
    assert is_warned == (":" not in terms["period"])


@pytest.mark.parametrize("as_of", [None, "2023-12-20"])
def test_a_large_last_loss_is_told_though_the_fund_has_had_a_worse_month(run, as_of):
    returns = COLLAPSE.copy()
    returns.loc["2020-03-16", "Collapsed"] = -0.75
    table = kx.kappa_table(returns, MEASURES, frequency="monthly", as_of=as_of, short_notes=True)
    assert (table.periods["Collapsed"], table.note["Collapsed"].split("; ")[0]) == (71, "-67.7% left out")
    assert '"Collapsed" lost 67.7%' in " ".join(table.attrs["notices"])
    returns.assign(Market=returns.Dull).to_csv("all.csv")
    options = ["all.csv", *MONTHLY, "--index", "Market", *(["--as-of", as_of] if as_of else [])]
    assert run("review", *options, "--pages", "Collapsed", "--static", "-o", "pack.xlsx")[0] == 0
    page = fact_sheet(stored("pack.xlsx")["Collapsed"])
    assert page[2023][12:] == [pytest.approx(compounded(returns.Collapsed, "YE").iloc[-1], rel=1e-12), "n/a"]
    assert "Returns by month, the last is only up to 2023-12-19" in page
    assert run("rank", *options, "--portable", "-o", "portable.xlsx")[0] == 0
    assert "it lost 67.7% in its last days" in str(stored("portable.xlsx")["Ranking"])


def test_beside_monthly_funds_a_collapse_cuts_no_other_funds_month_short():
    days = pd.bdate_range("2018", "2023-12-29")
    daily = pd.Series(np.random.default_rng(0).normal(0, 0.01, len(days)), days, name="Daily")
    table = kx.kappa_table(COLLAPSE.join(daily, how="outer"), MEASURES, period="common", frequency="monthly")
    expected = (1 + COLLAPSE.join(daily, how="outer")).prod() - 1
    assert table.return_total.to_dict() == pytest.approx(expected.to_dict(), rel=1e-12)


def test_a_collapse_counts_whole_though_its_first_week_was_the_worse():
    returns = COLLAPSE[["Collapsed"]].dropna().assign(Other=0.001).reindex(pd.bdate_range("2018", "2023-12-29"))
    returns.loc["2023-12-15", "Collapsed"], returns["Other"] = -0.6, np.resize([0.002, -0.001], len(returns))
    table = kx.kappa_table(returns, MEASURES, frequency="weekly")
    assert table.return_total["Collapsed"] == pytest.approx((1 + returns.Collapsed).prod() - 1, rel=1e-12)


@pytest.mark.parametrize("options", [[], ["--frequency", "weekly"], MONTHLY], ids=str)
def test_a_fact_sheets_last_year_holds_the_collapse(run, options):
    COLLAPSE.assign(Other=COLLAPSE.Collapsed.fillna(0).clip(lower=-0.01)["2019":"2023-12-29"].asfreq("B")).to_csv(
        "all.csv"
    )
    assert run("review", "all.csv", *options, "--pages", "Collapsed", "--static", "-o", "pack.xlsx")[0] == 0
    total = fact_sheet(stored("pack.xlsx")["Collapsed"])[2023][12]
    assert total == pytest.approx(compounded(COLLAPSE.Collapsed, "YE").iloc[-1], rel=1e-12)


def test_a_period_that_nobody_has_completed_is_left_out_and_only_a_collapse_is_noted():
    daily = COLLAPSE[["Collapsed"]].dropna()
    table = kx.kappa_table(daily.assign(Calm=daily.Collapsed.clip(lower=-0.002)), MEASURES, frequency="monthly")
    assert set(table.periods) == {71}
    assert "which is left out" in table.note["Collapsed"]
    assert table.note["Calm"] == "its risk rests on only 1 return below the threshold"


@pytest.mark.parametrize("benchmark", ["daily", "weekly", "monthly"])
def test_no_benchmark_cuts_off_a_final_collapse(benchmark):
    days = pd.bdate_range("2017-12-29", "2023-12-29")
    prices = path(np.random.default_rng(0), days)
    seen = {"daily": prices, "weekly": prices[days.day_of_week == 4], "monthly": prices.resample("ME").last()}
    returns = COLLAPSE.join(seen[benchmark].pct_change().rename("Market"), how="outer")
    table = kx.kappa_table(returns, "max_drawdown", benchmark="Market", frequency="monthly")
    assert table.max_drawdown["Collapsed"] > 0.66


def test_prices_give_a_collapse_across_a_suspension(rank_prices):
    prices = (
        (1 + COLLAPSE)
        .cumprod()
        .mul(100)
        .assign(Collapsed=lambda it: it.Collapsed.drop(it["2023-12-02":"2023-12-18"].index))
    )
    assert rank_prices(prices, "monthly").max_drawdown["Collapsed"] == pytest.approx(0.6768204588)


def test_the_weekly_tracker(ranked):
    measures = ["--measures", "beta,tracking_error_annual,sortino", *MONTHLY]
    (against,) = ranked(*TRACKER, *measures, "--all-funds", "--benchmark", "Index")
    assert (against["beta"], against["tracking_error_annual"], against["sortino"]) == (1, 0, None)
    tracker, index = ranked(*TRACKER, *measures, "--index", "Index", "-o", "book.xlsx")
    assert (tracker["beta"], tracker["tracking_error_annual"]) == (1, 0)
    assert tracker["sortino"] == pytest.approx(index["sortino"], rel=1e-12)
    assert_same_ranking(stored("book.xlsx")["Ranking"], [tracker, index], notes=False)
    common = ranked(*TRACKER, *MONTHLY, "--all-funds", "--period", "common", "--portable", "-o", "portable.xlsx")
    fridays = frame("weekly_tracker").Tracker.dropna().resample("ME").last().pct_change().dropna()
    assert [row["sortino"] for row in common] == [pytest.approx(sortino(fridays), rel=1e-12)] * 2
    assert_same_ranking(stored("portable.xlsx")["Ranking"], common, notes=False)


def test_the_portable_edition_refuses_what_one_table_cannot_hold(run):
    prices = frame("weekly_tracker").assign(Daily=lambda it: it.Index[::-1].to_numpy())
    prices.to_csv("prices.csv")
    options = ["prices.csv", "--units", "prices", "--all-funds", "--benchmark", "Index", *MONTHLY]
    code, _, errors = run("rank", *options, "--portable", "-o", "portable.xlsx")
    assert code == 2 and "compared on different days" in errors


@pytest.mark.parametrize("as_of", ["2021-12-31", "2022-04-29", "2022-06-15", "2022-09-30"])
@pytest.mark.parametrize("frequency", ["weekly", "monthly"])
def test_no_return_after_the_as_of_date_is_compounded_in(as_of, frequency):
    days = pd.date_range("2020", "2022-12-31")
    random = np.random.default_rng(1)
    returns = returns_of(
        pd.concat({"Coin": path(random, days), "Fund": path(random, days[days.day_of_week < 5])}, axis=1)
    )
    cut, known = kx.kappa_table(returns[:as_of], MEASURES, frequency=frequency), returns.copy()
    known[known.index > as_of] *= 3
    pd.testing.assert_frame_equal(kx.kappa_table(known, MEASURES, frequency=frequency, as_of=as_of), cut)


def test_a_later_collapse_is_not_known_on_the_as_of_date():
    table = kx.kappa_table(COLLAPSE, MEASURES, frequency="monthly", as_of="2023-12-15")
    assert table.periods["Collapsed"] == 71 and table.max_drawdown["Collapsed"] < 0.05


@pytest.mark.parametrize("frequency", ["weekly", "monthly", "quarterly"])
@pytest.mark.parametrize("seed", range(4))
def test_other_funds_change_no_figure(slow, seed, frequency, rank_prices):
    prices = mix(seed, FINER if frequency == "weekly" else (*FINER, "monthly", "business monthly"), 6)
    *funds, market = prices
    for options in ([], ["--benchmark", market]):
        if options and frequency == "weekly" and market.startswith("Weekly"):
            continue
        together = rank_prices(prices, frequency, *options)
        for name in funds:
            if "counts as its last" not in together.note[name]:
                alone = rank_prices(prices[[name, *options[1:]]].dropna(how="all"), frequency, *options)
                assert_allclose(*(each.loc[name, FIGURES].astype(float) for each in (together, alone)), rtol=1e-11)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("period", ["all", "common", "1y"])
def test_empty_rows_and_the_order_of_rows_change_nothing(slow, seed, period):
    returns = returns_of(mix(seed, (*FINER, "monthly")))
    shuffled = returns.asfreq("D").sample(frac=1, random_state=seed)
    tables = (kx.kappa_table(each, MEASURES, period=period, frequency="monthly") for each in (returns, shuffled))
    pd.testing.assert_frame_equal(*tables)


def test_only_prices_show_a_holiday_before_a_first_return(rank_prices):
    """The young fund is launched on a Thursday, and its market is closed on the Friday."""
    old = path(np.random.default_rng(0), pd.bdate_range("2023-01-02", "2023-12-29", name="Date"))
    prices = pd.concat({"Old": old, "Young": old["2023-03-02":].drop(pd.Timestamp("2023-03-03"))}, axis=1)
    from_prices = rank_prices(prices, "weekly", "--period", "common").return_total
    from_returns = kx.kappa_table(returns_of(prices), MEASURES, period="common", frequency="weekly").return_total
    from_thursday, from_friday = old.iloc[-1] / old["2023-03-02":"2023-03-03"] - 1
    assert from_prices.to_dict() == pytest.approx({"Old": from_thursday, "Young": from_thursday})
    assert from_returns.to_dict() == pytest.approx({"Old": from_friday, "Young": from_thursday})


def from_a_shared_first_return(prices):
    """Returns alone do not show a holiday just before the first."""
    is_shared = prices.notna().all(axis=1)
    return prices[(is_shared & is_shared.shift(-1, fill_value=False)).idxmax() :]


@pytest.mark.parametrize("frequency", ["weekly", "monthly", "quarterly"])
@pytest.mark.parametrize("seed", range(20))
def test_one_path_on_two_calendars_is_one_fund(slow, seed, frequency, rank_prices):
    random = np.random.default_rng(seed)
    days = calendars.some_years(random, least=6)
    index = path(random, days)
    daily = index[dates_of(random.choice(DAILY_KINDS), days, random)]
    # A weekly price is the latest that there is, even where its market is closed that day.
    other = daily.asof(dates_of("weekly", days[9:], random)) if seed % 2 else index[dates_of("holidays", days, random)]
    prices = pd.concat({"A": ragged(other, random), "B": ragged(daily, random)}, axis=1, sort=True).rename_axis("Date")

    common = rank_prices(prices, frequency, "--period", "common")[FIGURES]
    assert_allclose(common.loc["A"], common.loc["B"], rtol=1e-10)
    returns = returns_of(prices if seed % 2 else from_a_shared_first_return(prices))
    from_returns = kx.kappa_table(returns, MEASURES, period="common", frequency=frequency)[FIGURES]
    assert_allclose(from_returns.loc["A"], from_returns.loc["B"], rtol=1e-10)
    for fund, series in ("AB", "BA"):
        against = rank_prices(prices, frequency, "--benchmark", series, measures="lpm_1,upside_ratio").loc[fund]
        assert (against.lpm_1, against.upside_ratio, against.periods > 5) == (0, None, True)
        beside = rank_prices(prices, frequency, "--index", series, measures="tracking_error_annual,beta").loc[fund]
        assert (beside.tracking_error_annual, beside.beta) == (0, pytest.approx(1, rel=1e-12))
    options = ["--benchmark", "B", "--unsmooth"]
    assert rank_prices(prices, frequency, *options, measures="lpm_1").lpm_1["A"] == 0


@pytest.mark.parametrize("frequency", ["monthly", "quarterly"])
@pytest.mark.parametrize("seed", range(6))
def test_the_annual_return_is_the_same_at_every_frequency(slow, seed, frequency, rank_prices):
    random = np.random.default_rng(seed)
    days = calendars.some_years(random, least=5)
    years = (days - days[0]).days / 365.25
    index = pd.Series(100 * np.exp(0.09 * years + 0.01 * np.sin(np.linspace(0, 14 * np.pi, len(days)))), days)
    kinds = (*FINER, "monthly", "business monthly")
    prices = pd.concat({kind: index[dates_of(kind, days, random)] for kind in kinds}, axis=1, sort=True)
    found = rank_prices(prices.rename_axis("Date"), frequency, "--all-funds", measures="return_annual").return_annual
    assert_allclose(found, np.expm1(0.09), atol=index.pct_change(30).abs().max())
