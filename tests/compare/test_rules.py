"""The rules of docs/periods.md, one by one. Expected values are from pandas."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support.calendars import annual_return, as_range, drawdown, sortino

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
WEEKDAYS = pd.bdate_range("2018-01-01", "2023-12-31", name="Date")
MONTHS = pd.date_range("2018-01-31", "2023-12-31", freq="ME", name="Date")


def seeded(days, seed=0, sd=0.01):
    return pd.Series(np.random.default_rng(seed).normal(sd / 10, sd, len(days)), days)


def side_by_side(**funds):
    return pd.concat(funds, axis=1, sort=True).rename_axis("Date")


def compounded(returns, rule):
    return (1 + returns).resample(rule).prod() - 1


def without(days, per_year):
    return days.delete(np.linspace(20, len(days) - 20, 6 * per_year).astype(int))


def test_the_worked_example():
    days = pd.to_datetime(["2023-05-05", "2023-05-08", "2023-05-09"])
    london, new_york = pd.Series([0.02, np.nan, -0.0215], days), pd.Series([0.02, -0.05, 0.03], days)
    table = kx.kappa_table(side_by_side(London=london, NewYork=new_york), "sortino", period="common")
    assert (list(table["rank"]), list(table.sortino)) == ([1, 1], pytest.approx([sortino(london)] * 2))
    assert kx.lpm(london, 1, 0, new_york) == kx.lpm(new_york, 1, 0, london) == 0


@pytest.mark.parametrize(
    ("days", "per_year"),
    [
        (WEEKDAYS, 261),
        (WEEKDAYS[4:300], 261),
        (WEEKDAYS[:200], 252),
        (without(WEEKDAYS, 6), 252),
        (without(WEEKDAYS, 12), 252),
        (without(WEEKDAYS, 19), 242),
        (without(WEEKDAYS, 9).delete(range(500, 700)), 252),
        (pd.date_range("2020", periods=100), 365),
        (pd.bdate_range("2020", periods=200, freq="C", weekmask="Mon Tue Wed Thu Fri Sat"), 313),
        (pd.bdate_range("2020", periods=60, freq="C", weekmask="Tue Fri"), 104),
        (pd.date_range("2020", periods=60, freq="2W"), 26),
        (pd.date_range("2020", periods=60, freq="SME"), 24),
        (pd.date_range("2020", periods=60, freq="4W"), 13),
        (MONTHS[np.random.default_rng(0).random(72) < 0.5], 12),
        (pd.date_range("2000", periods=20, freq="2QE"), 2),
    ],
    ids=lambda value: f"{len(value)} dates" if isinstance(value, pd.Index) else None,
)
def test_periods_per_year(days, per_year):
    returns = seeded(days)
    table = kx.kappa_table(returns, "return_annual")
    assert table.return_annual.iloc[0] == pytest.approx(annual_return(returns, per_year), rel=1e-12)
    assert f"A year has {per_year} periods." in table.attrs["notices"]
    assert kx.calmar(returns) == pytest.approx(annual_return(returns, per_year) / drawdown(returns), rel=1e-12)


def test_a_window_counts_its_own_trading_days():
    six_days = pd.bdate_range("2000", "2017-12-31", freq="C", weekmask="Mon Tue Wed Thu Fri Sat")
    returns = seeded(six_days.union(WEEKDAYS))
    for period, since in (("3y", "2020-12-30"), ("2023-07:", "2023-07")):
        found = kx.kappa_table(returns, "return_annual", period=period).return_annual.iloc[0]
        assert found == pytest.approx(annual_return(returns[since:], 261), rel=1e-12)


def test_a_given_year_is_for_the_ranked_frequency_and_a_yearly_threshold_is_for_each():
    funds = side_by_side(A=seeded(WEEKDAYS), Coin=seeded(pd.date_range("2018", "2024"), 1), M=seeded(MONTHS, 2))
    for given, years in ((None, (261, 365, 12)), (250, (250, 250, 12))):
        table = kx.kappa_table(funds, "sortino", "5%/year", periods_per_year=given).loc[list(funds)]
        expected = [sortino(funds[name], 1.05 ** (1 / year) - 1) for name, year in zip(funds, years, strict=True)]
        assert_allclose(table.sortino, expected, rtol=1e-12)
    assert_allclose(kx.sortino(funds, "5%/year"), kx.kappa_table(funds, "sortino", "5%/year").sortino[list(funds)])


@pytest.mark.parametrize(
    ("resumes", "others_trade", "is_hole"),
    [
        ("2022-03-15", True, False),
        ("2022-03-16", True, True),
        ("2022-04-04", False, False),
        ("2022-04-05", False, True),
    ],
)
def test_when_a_daily_gap_is_a_hole(resumes, others_trade, is_hole):
    days = pd.bdate_range("2018", "2022-03-04").union(pd.bdate_range(resumes, "2023-12-31"))
    funds = side_by_side(A=seeded(days), B=seeded(WEEKDAYS if others_trade else days, 1))
    assert ("missing returns" in kx.kappa_table(funds).note["A"]) == is_hole
    assert pd.isna(kx.kappa_table(funds, period="3y")["rank"]["A"]) == is_hole


def test_a_long_closure_in_each_year_is_no_hole(ranked):
    new_years = pd.to_datetime(["2018-02-16", "2019-02-05", "2020-01-25", "2021-02-12", "2022-02-01", "2023-01-22"])
    closed = [day + pd.Timedelta(days=shift) for day in new_years for shift in range(-4, 7)]
    prices = 100 * (1 + side_by_side(Taipei=seeded(WEEKDAYS.difference(closed)), Other=seeded(WEEKDAYS, 1))).cumprod()
    prices.to_csv("prices.csv")
    (row,) = (
        row for row in ranked("prices.csv", "--units", "prices", "--period", "2019:2023") if row["fund"] == "Taipei"
    )
    assert (row["sortino"], row["note"]) == (pytest.approx(sortino(prices.Taipei.dropna().pct_change()["2019":])), "")


def test_common_leaves_out_a_daily_hole_for_all():
    index = 100 * (1 + seeded(WEEKDAYS)).cumprod()
    london, new_york = (index[without(WEEKDAYS, count)].pct_change() for count in (8, 9))
    london["2020-03"] = np.nan
    shared = index[london.dropna().index.intersection(new_york.dropna().index)].pct_change()
    shared = pd.concat([london.dropna()[:1], shared[1:].drop(shared["2020-04":].index[0])])
    table = kx.kappa_table(side_by_side(London=london, NewYork=new_york), "sortino", period="common")
    assert_allclose(table[["periods", "sortino"]], [[len(shared), sortino(shared)]] * 2, rtol=1e-10)


@pytest.mark.parametrize("gone", ["2021-01-31", "2022-06-30", "2023-11-30"])
@pytest.mark.parametrize("period", ["3y", 36, "2021:2023-11"])
def test_a_month_missing_anywhere_in_a_window_costs_the_rank(gone, period):
    funds = side_by_side(A=seeded(MONTHS).drop(gone), B=seeded(MONTHS, 1), C=seeded(MONTHS, 2).drop("2020-12-31"))
    assert kx.kappa_table(funds, period=period)["rank"].isna().to_dict() == {"A": True, "B": False, "C": False}
    assert "missing return inside the period" in kx.kappa_table(funds.A.dropna(), period=period).note.iloc[0]


def test_a_holiday_at_either_end_of_a_window_costs_nothing_but_a_late_launch_does():
    funds = side_by_side(
        Open=seeded(WEEKDAYS),
        Also=seeded(WEEKDAYS, 1),
        Closed=seeded(WEEKDAYS, 2).drop(pd.to_datetime(["2021-01-01", "2021-01-04", "2023-12-29"])),
        Late=seeded(WEEKDAYS, 3)["2021-01-07":],
        Gone=seeded(WEEKDAYS, 4)[:"2023-12-08"],
    )
    table = kx.kappa_table(funds, "sortino", period="2021:2023")
    assert list(table.index[table["rank"].isna()]) == ["Late", "Gone"]
    assert table.sortino["Closed"] == pytest.approx(sortino(funds.Closed["2021":]), rel=1e-12)
    assert table.note["Closed"] == "its last return in the period is of 2023-12-28"


def test_the_default_as_of_counts_only_funds_that_still_report():
    ends = {"Early": 0, "On time": 1, "Too": 1, "Late": 2, **{f"Closed {place}": 20 for place in range(6)}}
    funds = side_by_side(**{name: seeded(MONTHS[: 72 - lag], seed) for seed, (name, lag) in enumerate(ends.items())})
    for period, first in (("3y", "2020-12-31"), (12, "2022-12-31"), ("ytd", "2023-01-31"), ("2019:", "2019-01-31")):
        table = kx.kappa_table(funds, period=period)
        assert table.attrs["period"] == f"{first} to 2023-11-30"
        assert set(table.index[table["rank"].notna()]) == {"Early", "On time", "Too"}
    assert kx.kappa_table(funds).attrs["period"].endswith("2023-12-31")


@pytest.mark.parametrize(
    ("days", "as_of", "period", "first", "last"),
    [
        (MONTHS, "2022-06", "ytd", "2022-01", "2022-06"),
        (MONTHS, "2022-06-15", "1y", "2021-06", "2022-05"),
        (MONTHS, pd.Timestamp("2022-12-30"), "2y", "2021-01", "2022-12"),
        (MONTHS, 2021, "all", "2018", "2021"),
        (MONTHS, "2024-01-15", 24, "2022", "2023"),
        (MONTHS - pd.offsets.MonthBegin(), "2022-06-30", "1y", "2021-07", "2022-06"),
        (MONTHS - pd.offsets.MonthBegin(), "2022-06-15", "1y", "2021-06", "2022-05"),
        (MONTHS, "2022-02-15", "ytd", "2022-01", "2022-01"),
        (WEEKDAYS, "31 Dec 2022", "1y", "2022", "2022"),
        (WEEKDAYS, "2022-06-15", "ytd", "2022", "2022-06-15"),
        (WEEKDAYS, np.datetime64("2022-06-15"), "common", "2018", "2022-06-15"),
        (pd.date_range("2018", "2024", freq="W-FRI"), "2022-06-15", "1y", "2021-06-16", "2022-06-15"),
        (pd.date_range("2010", "2024", freq="QE"), "2022-08", "3y", "2019-07", "2022-06"),
    ],
    ids=lambda value: f"{len(value)} dates" if isinstance(value, pd.Index) else None,
)
def test_as_of(days, as_of, period, first, last):
    returns = seeded(days)
    row = kx.kappa_table(returns.asfreq("D"), "lpm_1", 0.1, period=period, as_of=as_of).iloc[0]
    assert (row.periods, row.lpm_1) == (len(returns[first:last]), pytest.approx(0.1 - returns[first:last].mean()))


def test_as_of_cuts_each_fund_by_its_own_calendar():
    funds = side_by_side(Monthly=seeded(MONTHS), Coin=seeded(pd.date_range("2018", "2024"), 1))
    table = kx.kappa_table(funds, as_of="2022-12-30")
    assert table.periods.to_dict() == {"Monthly": 60, "Coin": len(funds.Coin[:"2022-12-30"])}


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"as_of": "soon"}, "is not a date"),
        ({"as_of": "01/02/2022"}, "could be several dates"),
        ({"as_of": "2010"}, "no returns up to"),
        ({"as_of": "2024-02", "period": "3y"}, "outside the data"),
        ({"as_of": "2020", "period": "2019:2021"}, "outside the data"),
        ({"as_of": "2024-01-15", "period": "ytd"}, "outside the data"),
        ({"frequency": "daily"}, "must be one of"),
        ({"frequency": "weekly"}, "cannot be made weekly"),
    ],
)
def test_terms_that_are_refused(terms, cause):
    with pytest.raises(kx.KappaError, match=cause):
        kx.kappa_table(seeded(MONTHS), **terms)


def test_a_tie_of_frequencies_ranks_the_finer_and_common_ignores_the_other():
    funds = side_by_side(Quarterly=seeded(MONTHS[38::3]), Monthly=seeded(MONTHS, 1))
    table = kx.kappa_table(funds, "sortino", period="common")
    assert (list(table.periods), list(table["rank"].isna())) == ([72, 12], [False, True])


def test_a_fund_that_changed_its_frequency():
    monthly = seeded(MONTHS)
    changed = pd.concat([compounded(monthly[:"2020"], "QE"), monthly["2021":]])
    funds = side_by_side(Changed=changed, Same=monthly, Other=seeded(MONTHS, 1))
    table = kx.kappa_table(funds, "return_annual")
    assert "partly monthly and partly quarterly" in table.note["Changed"] and pd.isna(table["rank"]["Changed"])
    assert table.return_annual["Changed"] == pytest.approx(table.return_annual["Same"], rel=0.04)
    for terms in ({"period": "2y"}, {"frequency": "quarterly"}):
        table = kx.kappa_table(funds, "return_annual", **terms)
        assert table.return_annual["Changed"] == pytest.approx(table.return_annual["Same"], rel=1e-12)
        assert table["rank"].notna().all()


def test_three_quarters_before_the_months_are_no_missing_returns():
    monthly = seeded(MONTHS)
    funds = side_by_side(Changed=pd.concat([compounded(monthly[:9], "QE"), monthly[9:]]), Same=monthly)
    assert "partly quarterly" in kx.kappa_table(funds).note["Changed"]
    assert_allclose(kx.kappa_table(funds, "sortino", frequency="quarterly").sortino, sortino(compounded(monthly, "QE")))


def test_weekly_prices_after_a_launch_cost_no_rank():
    index = 100 * (1 + seeded(WEEKDAYS)).cumprod()
    launched = index[(index.index > "2018-03") | (index.index.day_of_week == 4)].pct_change()
    table = kx.kappa_table(side_by_side(Launched=launched, Index=index.pct_change()), "sortino", period="common")
    assert (list(table["rank"]), table.sortino.iloc[0]) == ([1, 1], pytest.approx(sortino(launched.dropna()[1:])))
    assert "partly weekly" in table.note["Launched"]


def test_a_weekly_price_with_month_ends_too_is_compounded_to_weeks():
    index, fridays = 100 * (1 + seeded(pd.date_range("2018", "2024"))).cumprod(), WEEKDAYS[WEEKDAYS.day_of_week == 4]
    returns = index[fridays.union(MONTHS)].pct_change()
    found = kx.kappa_table(returns, "sortino", frequency="weekly").sortino.iloc[0]
    assert found == pytest.approx(sortino(index[fridays].pct_change()))


def test_the_first_of_business_months_starts_on_a_business_day():
    index = 100 * (1 + seeded(pd.date_range("2018", "2024"))).cumprod()
    fund = index[pd.date_range("2018-03", "2024", freq="BME")].pct_change()
    assert kx.return_moments(fund, index.pct_change())[:2] == (0, 0)


def test_uneven_dates_have_no_year():
    uneven = seeded(pd.Timestamp("2018") + pd.to_timedelta(np.cumsum([9, 22, 50, 19, 70] * 8), "D"))
    table = kx.kappa_table(side_by_side(Uneven=uneven, A=seeded(MONTHS)), "sortino,return_annual")
    assert (table.sortino["Uneven"], np.isnan(table.return_annual["Uneven"])) == (pytest.approx(sortino(uneven)), True)
    assert "not evenly spaced" in table.note["Uneven"]
    with pytest.raises(kx.KappaError, match="periods per year"):
        kx.calmar(uneven)


def test_months_meet_whatever_their_day(ranked):
    own = [seeded(MONTHS, seed)[seed:] for seed in range(3)]
    days = (own[0].index, own[1].index.map(pd.offsets.BMonthEnd().rollback), own[2].index - pd.offsets.MonthBegin())
    funds = side_by_side(**{name: each.set_axis(index) for name, each, index in zip("ABC", own, days, strict=True)})
    expected = [sortino((each - own[2]).dropna()) for each in own[:2]]
    funds.to_csv("wide.csv")
    funds.stack().dropna().rename_axis(["Date", "Fund"]).rename("Return").to_csv("long.csv")
    for file in ("wide.csv", "long.csv"):
        table = ranked(file, "--benchmark", "C", "--period", "common")
        assert sorted(row["sortino"] for row in table) == pytest.approx(sorted(expected))
    assert_allclose(kx.sortino(funds[["A", "B"]], 0, funds.C.dropna()), expected)


def test_a_quarter_to_january_is_not_one_to_march():
    with pytest.raises(kx.KappaError, match="0 periods in common"):
        kx.kappa_table(side_by_side(A=seeded(MONTHS[::3]), B=seeded(MONTHS[2::3])), period="common")


def test_a_long_file_may_hold_a_finer_fund(ranked):
    funds = side_by_side(**{f"M{seed}": seeded(MONTHS, seed) for seed in range(20)}, Daily=seeded(WEEKDAYS[-60:]))
    funds.stack().dropna().rename_axis(["Date", "Fund"]).rename("Return").to_csv("long.csv")
    assert {row["fund"]: row["sortino"] for row in ranked("long.csv")} == pytest.approx(sortino(funds).to_dict())


@pytest.mark.parametrize("days", [MONTHS, MONTHS - pd.offsets.MonthBegin()], ids=["last days", "first days"])
def test_a_finer_benchmark_is_compounded(days):
    fund, index = seeded(MONTHS, 1, 0.04), seeded(without(WEEKDAYS, 9))
    expected = sortino(fund - compounded(index, "ME"))
    assert kx.sortino(fund.set_axis(days), benchmark=index) == pytest.approx(expected, rel=1e-12)
    assert kx.kappa_table(fund.set_axis(days), benchmark=index, period="6y").sortino.iloc[0] == pytest.approx(expected)
    with pytest.raises(kx.KappaError, match="benchmark does not span"):
        kx.kappa_table(fund.set_axis(days), benchmark=index[:"2023-12-22"], period="3y")


def test_a_coarser_benchmark_names_the_frequency():
    daily, index = seeded(WEEKDAYS), seeded(MONTHS, 1)
    with pytest.raises(kx.KappaError, match='pass frequency="monthly"'):
        kx.kappa_table(daily, benchmark=index)
    with pytest.raises(kx.KappaError, match="cannot be taken off daily returns$"):  # it has no such argument
        kx.sortino(daily, benchmark=index)
    found = kx.kappa_table(daily, benchmark=index, frequency="monthly").sortino.iloc[0]
    assert found == pytest.approx(sortino(compounded(daily, "ME") - index), rel=1e-12)
    few = kx.kappa_table(side_by_side(A=seeded(MONTHS), B=seeded(MONTHS, 2), Daily=daily), benchmark=index)
    assert (list(few["rank"].isna()), 'frequency="monthly"' in few.note["Daily"]) == ([False, False, True], True)


def test_rounding_in_a_file_is_no_active_return():
    index = 100 * (1 + seeded(WEEKDAYS)).cumprod()
    london, new_york = (index[without(WEEKDAYS, count)].pct_change().round(4) for count in (8, 9))
    assert kx.lpm(london, 1, 0, new_york) == 0
    assert kx.lpm(london - 0.0001, 0, 0, new_york) > 0.95


@pytest.mark.parametrize(
    ("week", "rule"),
    [
        ("Mon Tue Wed Thu Fri", "W-FRI"),
        ("Sun Mon Tue Wed Thu", "W-THU"),
        ("Sat Sun Mon Tue Wed", "W-WED"),
        ("1111111", "W-SUN"),
    ],
)
def test_a_week_ends_where_the_markets_does(tmp_path, week, rule):
    weeks = pd.date_range("2022-02", periods=31, freq=rule)
    returns = seeded(pd.bdate_range(weeks[0] + pd.Timedelta(days=1), weeks[-1], freq="C", weekmask=week))
    returns = returns.drop(returns[weeks[9] + pd.Timedelta(days=1) : weeks[10]].index)
    returns.rename("A").to_csv(tmp_path / "fund.csv")
    found = kx.read_returns(tmp_path / "fund.csv", frequency="weekly").A
    assert list(found.index) == list(weeks[1:])
    assert_allclose(found, compounded(returns, rule), atol=1e-15)


@pytest.mark.parametrize(
    ("first", "last", "closed", "is_whole"),
    [
        ("2021", "2024-12-30", lambda days: (days.month == 12) & (days.day == 31), True),
        ("2021", "2024-12-30", lambda days: days.day == 32, False),
        ("2022", "2024-03-28", lambda days: days.isin(pd.to_datetime(["2022-04-15", "2023-04-07"])), True),
        ("2019", "2021-05-28", lambda days: days.isin(pd.to_datetime(["2019-05-27", "2020-05-25"])), True),
    ],
)
def test_a_last_month_is_whole_if_it_lacks_only_a_yearly_holiday(first, last, closed, is_whole):
    days = pd.bdate_range(first, last)
    returns = seeded(days[~closed(days)])
    table = kx.kappa_table(returns, "sortino", frequency="monthly")
    assert table.sortino.iloc[0] == pytest.approx(sortino(compounded(returns, "ME")[: None if is_whole else -1]))


def test_percent_is_never_compounded():
    funds = 100 * side_by_side(A=seeded(without(WEEKDAYS, 8)), B=seeded(without(WEEKDAYS, 9), 1))
    assert "cannot be decimals" in call("KAPPA_TABLE", as_range(funds), None, 0, None, "common").reason
    reason = call("KAPPA_TABLE", as_range(funds), None, 0, None, None, None, "monthly").reason
    assert reason.startswith('"A" cannot be made monthly: the returns cannot be decimals')


def test_nothing_to_measure():
    fund = seeded(MONTHS)
    assert np.isnan(kx.sortino(fund, benchmark=fund * np.nan))
    assert "no returns" in kx.kappa_table(fund, benchmark=fund * np.nan).note.iloc[0]
    assert kx.kappa_table(pd.DataFrame(index=MONTHS)).empty
    with pytest.raises(kx.KappaError, match="share none"):
        kx.sortino(fund[:12], benchmark=fund[12:])


def geltner(returns):
    deviations = returns - returns.mean()
    rho = (deviations * deviations.shift()).sum() / (deviations**2).sum()
    return (returns - rho * returns.shift()) / (1 - rho)


def test_unsmoothing_takes_the_benchmark_too_unless_it_is_a_rate(ranked):
    index, fund = (seeded(MONTHS, seed, 0.04).rolling(2).mean().dropna() for seed in (0, 1))
    bills = pd.Series(0.002 + 0.0002 * np.random.default_rng(0).random(71), index.index)
    side_by_side(Fund=fund, Twin=index[20:], Index=index, RF=bills).to_csv("funds.csv")
    against_index, against_bills = (
        {
            row["fund"]: row
            for row in ranked("funds.csv", "--unsmooth", "--benchmark", name, "--measures", "sortino,lpm_1")
        }
        for name in ("Index", "RF")
    )
    assert against_index["Fund"]["sortino"] == pytest.approx(sortino(geltner(fund) - geltner(index)))
    assert (against_index["Twin"]["sortino"], against_index["Twin"]["lpm_1"]) == (None, 0)
    assert against_bills["Fund"]["sortino"] == pytest.approx(sortino(geltner(fund) - bills))


def test_each_fund_is_unsmoothed_and_rolled_on_its_own_dates():
    funds = side_by_side(A=seeded(without(WEEKDAYS, 9)), Monthly=seeded(MONTHS, 1))
    rolled, rough = kx.kappa_rolling(funds, 20, "sharpe"), kx.unsmooth(funds)
    for name in funds:
        own = funds[name].dropna()
        assert_allclose(rolled[name][own.index], own.rolling(20).mean() / own.rolling(20).std(), atol=1e-12)
        assert_allclose(rough[name][own.index], geltner(own), atol=1e-14)
    assert kx.kappa_rolling(funds.Monthly.dropna().drop("2021-06-30"), 12).notna().sum() == 72 - 11 - 12


def test_a_year_of_daily_returns_is_drawn_from_their_dates():
    returns = seeded(WEEKDAYS)
    assert kx.forsey_sortino(returns, 0.05, draws=200) == kx.forsey_sortino(returns.to_numpy(), 0.05, 261, 200)
    assert kx.calmar(returns.to_numpy()) == pytest.approx(annual_return(returns, 12) / drawdown(returns))


@pytest.mark.parametrize("period", ["3y", "ytd", 24, "2021:2023"])
def test_closed_funds_choose_neither_the_frequency_nor_the_end_of_a_window(period):
    closed = {f"Closed {seed}": seeded(MONTHS[2:30:3], seed) for seed in range(3)}
    table = kx.kappa_table(side_by_side(A=seeded(MONTHS), B=seeded(MONTHS, 1), **closed), period=period)
    assert (table.attrs["period"][-10:], set(table.index[table["rank"].notna()])) == ("2023-12-31", {"A", "B"})


def test_a_fund_of_another_frequency_is_measured_on_the_dates_asked_for():
    weeks, monthly = pd.date_range("2018", "2024", freq="W-FRI"), seeded(MONTHS, 2)
    table = kx.kappa_table(side_by_side(A=seeded(weeks), B=seeded(weeks, 1), M=monthly), "sortino", period="2020:2020")
    assert table.sortino["M"] == pytest.approx(sortino(monthly["2020"]))
    assert "its own returns are of 2020-01-31 to 2020-12-31" in table.note["M"]
    table = kx.kappa_table(side_by_side(A=seeded(weeks), M=monthly), "sortino", period="1y", as_of="2022-07-15")
    assert table.sortino["M"] == pytest.approx(sortino(monthly["2021-07":"2022-06"]))


def test_an_index_of_years_dates_the_returns_and_a_count_of_rows_does_not():
    yearly = seeded(pd.date_range("2010", periods=12, freq="YE"), 0, 0.15)
    by_year = yearly.groupby(yearly.index.year).sum().sample(frac=1, random_state=0)
    assert kx.calmar(by_year) == pytest.approx(annual_return(yearly, 1) / drawdown(yearly))
    assert kx.calmar(yearly.set_axis(range(2010, 2022))) == pytest.approx(annual_return(yearly, 12) / drawdown(yearly))


def test_times_of_day_meet_and_time_zones_are_refused():
    first, second = seeded(WEEKDAYS), seeded(WEEKDAYS, 1)
    funds = side_by_side(A=first, B=second.shift(16, "h"))
    assert_allclose(kx.kappa_table(funds, period="common").sortino[["A", "B"]], [sortino(first), sortino(second)])
    assert kx.sortino(funds.A, benchmark=funds.B) == pytest.approx(sortino(first - second))
    zoned = side_by_side(A=first.tz_localize("Asia/Tokyo"), B=second.tz_localize("America/New_York"))
    with pytest.raises(kx.KappaError, match="time zones"):
        kx.kappa_table(zoned, period="common")


def test_first_days_beside_other_dates_get_a_warning(run):
    index = 100 * (1 + seeded(pd.date_range("2018", "2024"))).cumprod()
    prices = side_by_side(NAV=index[index.index.is_month_start], Index=index)
    prices.to_csv("prices.csv")
    for options in (["--benchmark", "Index"], ["--frequency", "monthly"]):
        assert run("rank", "prices.csv", "--units", "prices", *options)[2].count("NAV is dated early") == 1
    returns = prices.apply(lambda fund: fund.dropna().pct_change())
    assert "dated early" in call("KAPPA_TABLE", as_range(returns))[1][-1]
    first_weekdays = index[pd.date_range("2018", "2024", freq="BMS")].pct_change()
    for frequency, is_said in (("monthly", True), (None, False)):
        notices = kx.kappa_table(first_weekdays, benchmark=returns.Index, frequency=frequency).attrs["notices"]
        assert ("dated early" in " ".join(notices)) == is_said
    assert "Warning" not in " ".join(kx.kappa_table(returns.NAV).attrs["notices"])


def test_a_benchmarks_hole_is_noted_only_for_the_funds_that_span_it():
    funds = side_by_side(Old=seeded(MONTHS), Young=seeded(MONTHS[30:], 1))
    notes = kx.kappa_table(funds, "omega", benchmark=seeded(MONTHS, 2).drop(MONTHS[10])).note
    assert notes.to_dict() == {"Old": "1 missing return inside its history", "Young": ""}
