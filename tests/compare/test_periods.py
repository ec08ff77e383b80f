"""The period that funds are compared on, and thresholds per year. Expected values are from pandas."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from kappa_xl.sheet import CellError, call

from ..support.calendars import as_range, sortino
from ..support.cases import assert_cells

MONTHS = pd.date_range("2012-01-31", periods=120, freq="ME")


@pytest.fixture
def frame(panel):
    """B starts in July 2014, and C ends in April 2020."""
    return pd.DataFrame(panel, MONTHS, list("ABCD"))


@pytest.mark.parametrize(
    ("period", "first", "last", "ranked"),
    [
        ("all", "2012-01-31", "2021-12-31", "ABCD"),
        ("Common", "2014-07-31", "2020-04-30", "ABCD"),
        (36, "2019-01-31", "2021-12-31", "ABD"),
        ("3y", "2019-01-31", "2021-12-31", "ABD"),
        ("10y", "2012-01-31", "2021-12-31", "AD"),
        ("2015-01:2019-12", "2015-01-31", "2019-12-31", "ABCD"),
        ("2014-06:2020-04-30", "2014-06-30", "2020-04-30", "ACD"),
        (":2016", "2012-01-31", "2016-12-31", "ACD"),
        ("2014-07:", "2014-07-31", "2021-12-31", "ABD"),
    ],
)
def test_each_form_of_period(frame, period, first, last, ranked):
    expected = sortino(frame.loc[first:last, list(ranked)]).sort_values(ascending=False)
    for given in (frame, frame[::-1], frame.set_axis(frame.index.strftime("%Y-%m-%d")), frame.to_period()):
        table = kx.kappa_table(given, "sortino", period=period)
        assert list(table.index[table["rank"].notna()]) == list(expected.index)
        assert_allclose(table.sortino.dropna(), expected, rtol=1e-12)
        assert table.attrs["period"] == f"{first} to {last}"
        assert all("does not span" in note for note in table.note[table["rank"].isna()])
    _, *rows = call("KAPPA_TABLE", as_range(frame), "sortino", None, None, period)
    assert_cells([[row[3] for row in rows]], [[*expected, *[CellError("#N/A")] * (4 - len(ranked))]])
    assert rows[0][-1] == ("" if period == "all" else f"{first} to {last}")


def test_differing_histories_are_reported(frame):
    assert '"common"' in " ".join(kx.kappa_table(frame).attrs["notices"])
    assert "common" not in " ".join(kx.kappa_table(frame[["A", "D"]]).attrs["notices"])
    shifted = frame.assign(A=frame.A[:60], D=frame.D[60:])[["A", "D"]]
    assert "common" in " ".join(kx.kappa_table(shifted).attrs["notices"])


def test_years_of_daily_data_go_by_the_calendar():
    days = pd.bdate_range("2018-03-01", "2021-06-15")
    daily = pd.Series(np.random.default_rng(0).normal(0, 0.01, len(days)), days)
    table = kx.kappa_table(daily, "sortino_annual", period="2y")
    assert table.sortino_annual.iloc[0] == pytest.approx(sortino(daily["2019-06-16":]) * 261**0.5, rel=1e-12)


def test_common_counts_the_benchmark_and_skips_shared_holes(frame):
    frame.iloc[50, 0] = np.nan
    shared = frame.dropna()
    table = kx.kappa_table(frame[["A", "C"]], "sortino,max_drawdown", 0, frame.B, "common").loc[["A", "C"]]
    assert_allclose(table.sortino, sortino(shared[["A", "C"]].sub(shared.B, axis=0)), rtol=1e-12)
    assert all("across 1 hole" in note for note in table.note)


@pytest.mark.parametrize(
    ("period", "cause"),
    [
        ("2001-01:2005-12", "outside the data, which cover 2012-01-31 to 2021-12-31"),
        ("2015-01:2022-01", "outside the data.*either end"),
        ("2025-01:", "outside the data"),
        (121, "outside the data"),
        ("11y", "outside the data"),
        ("2019-12:2015-01", "ends before it starts"),
        ("2015-13:", '"2015-13" in the period'),
        (0, "too short"),
        (2.5, "not a period"),
        ("recent", "not a period; write all, common"),
    ],
)
def test_periods_that_are_refused(frame, period, cause):
    with pytest.raises(kx.KappaError, match=cause):
        kx.kappa_table(frame, period=period)
    assert call("KAPPA_TABLE", as_range(frame), None, None, None, period) == CellError("#NUM!")


def test_too_little_in_common_names_the_fund_that_limits_it(frame):
    with pytest.raises(kx.KappaError, match='4 periods in common.*"Young" limits'):
        kx.kappa_table(frame.drop(columns="C").assign(Young=frame.A[-4:]), period="common")


def test_without_dates_nothing_is_assumed(panel, frame):
    assert_allclose(kx.kappa_table(panel, period=24).sortino, kx.kappa_table(frame, period=24).sortino)
    for asked in ({"period": "2015-01:"}, {"period": "3y"}, {"tau": "5%/year"}, {"measures": "calmar"}):
        with pytest.raises(kx.KappaError, match="needs"):
            kx.kappa_table(panel, **asked)
    asked = {"measures": "calmar,sortino", "tau": "5%/year", "period": "3y"}
    assert_allclose(kx.kappa_table(panel, **asked, periods_per_year=12).sortino, kx.kappa_table(frame, **asked).sortino)


@pytest.mark.parametrize(("rule", "per_year"), [("B", 252), ("D", 365), ("W", 52), ("ME", 12), ("QE", 4), ("YE", 1)])
def test_a_threshold_per_year_follows_the_dates(returns, rule, per_year):
    series = pd.DataFrame({"A": returns}, pd.date_range("1930", periods=120, freq=rule))
    expected = sortino(series.A, 1.05 ** (1 / per_year) - 1)
    assert kx.kappa_table(series, "sortino", "5%/year").sortino["A"] == pytest.approx(expected, rel=1e-12)
    assert_cells(call("KAPPA_TABLE", as_range(series), "sortino", "5%/year")[1][3], expected)


def test_a_threshold_per_year_is_refused_for_returns_in_percent(frame):
    assert "cannot be decimals" in call("KAPPA_TABLE", as_range(100 * frame), "sortino", "5%/year").reason


def test_a_threshold_that_looks_yearly_gets_a_warning(frame, recwarn):
    kx.kappa_table(frame, tau=0.01)
    kx.kappa_table(100 * frame, tau=0.05)
    assert not recwarn
    with pytest.warns(UserWarning, match="5%/year"):
        kx.kappa_table(frame, tau=0.05)
    assert "5%/year" in call("KAPPA_TABLE", as_range(frame), None, 0.05)[1][-1]


def test_rank_ranges_follow_the_period(frame):
    expected = np.array(kx.kappa_rank_interval(frame[-48:].assign(C=np.nan)))
    assert_allclose(np.array(kx.kappa_rank_interval(frame, period="4y")), expected)
    found = call("KAPPA_RANK_INTERVAL", as_range(frame), None, None, None, None, None, 48)
    assert_cells(found, [*expected.T[:2].tolist(), [CellError("#NUM!")] * 4, expected.T[3].tolist()])


def test_the_managers_change_places_on_their_common_months(shared):
    managers = pd.read_csv(shared / "data" / "managers.csv", index_col=0).filter(like="HAM")
    own, common = (kx.kappa_table(managers, period=period).loc["HAM2"] for period in ("all", "common"))
    assert (own["rank"], round(own.sortino, 2), common["rank"], round(common.sortino, 2)) == (1, 1.22, 5, 0.32)
    assert common.sortino == pytest.approx(sortino(managers.dropna().HAM2), rel=1e-12)
