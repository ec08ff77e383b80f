"""Where a portable window starts and ends, beside late, young and closed funds."""

import numpy as np
import pandas as pd
import pytest

from ..support.calendars import sortino
from ..support.edits import SHOWN, monthly_funds
from ..support.workbooks import assert_same_ranking, ranking_rows
from .conftest import ranking


def assert_measured_on(sheet, returns):
    """Just these funds have a rank, and on just these returns."""
    rows = {row["Fund"]: row for row in ranking_rows(sheet) if row["Rank"] != ""}
    assert {fund: row["Sortino"] for fund, row in rows.items()} == pytest.approx(sortino(returns).to_dict(), rel=1e-9)
    assert {fund: row["Rank"] for fund, row in rows.items()} == sortino(returns).rank(ascending=False).to_dict()


def on_dates(dates, count=4):
    returns = np.random.default_rng(0).normal(0.001, 0.01, (len(dates), count)).round(5)
    return pd.DataFrame(returns, dates).add_prefix("Manager ")


@pytest.mark.parametrize(("every", "periods"), [("W-FRI", 52), ("2W-FRI", 26)])
def test_a_year_has_52_weeks(opened, every, periods):
    returns = on_dates(pd.date_range(end="2023-12-29", periods=120, freq=every))
    engine = opened(returns, "--period", "1y")
    assert engine.value("ComparisonPeriod") == "1y"
    assert_measured_on(sheet := ranking(engine), returns[-periods:])
    assert "less than a year" not in sheet[0][0]
    assert_measured_on(ranking(engine, ComparisonPeriod="2y"), returns[-2 * periods :])


def test_51_weeks_are_no_year(opened):
    sheet = ranking(opened(on_dates(pd.date_range("2023", periods=51, freq="W-MON"))), ComparisonPeriod="1y")
    assert sheet[0][0].startswith("Error") and ranking_rows(sheet) == []


@pytest.mark.parametrize(("period", "month"), [("1", "2023-12-31"), ("2022-03:2022-03", "2022-03-31")])
def test_one_month(opened, ranked, period, month):
    returns = monthly_funds(np.random.default_rng(1), count=7)
    engine = opened(returns, "--period", period, "--by", "return_total")
    sheet = ranking(engine)
    assert {row["Fund"]: row["Total return"] for row in ranking_rows(sheet)} == pytest.approx(dict(returns.loc[month]))
    assert sheet[0][0].startswith("Warning: some annual figures are scaled up from less than a year")
    table = ranked("funds.csv", "--period", period, "--measures", SHOWN, "--by", "sortino")
    assert_same_ranking(ranking(engine, SortMeasure="Sortino"), table, notes=False, rel=1e-8)


@pytest.mark.parametrize("lacking", [slice(0, 35), slice(34, 35)], ids=["young", "holed"])
def test_funds_that_do_not_cover_a_window_do_not_end_it(opened, load, lacking):
    returns = monthly_funds(np.random.default_rng(2), count=7)
    returns.iloc[-1, :3] = returns.iloc[lacking, 3:] = np.nan
    returns.iloc[-2, 2] = np.nan
    returns["Closed"] = returns["Manager 0"][:30] / 2 + 0.001 * (np.arange(30) % 4)
    engine = opened(returns, "--period", "2y", load=load)
    assert engine.value("ComparisonPeriod") == "2y"
    assert_measured_on(ranking(engine), returns.iloc[-25:-1, :2])


def test_late_young_funds_do_not_cost_the_old_ones_their_first_two_years(opened):
    returns = on_dates(pd.date_range("2022", periods=24, freq="ME"), count=5)
    returns.iloc[:10, 2:] = returns.iloc[-1, 2:] = np.nan
    assert_measured_on(ranking(opened(returns, "--period", "2y")), returns.iloc[:, :2])


def with_ragged_ends(dates, random):
    """Many funds are young, late, closed or holed."""
    returns = on_dates(dates, count=7)
    for place in range(returns.shape[1]):
        returns.iloc[: random.choice([0, 0, len(dates) - random.integers(6, 16)]), place] = np.nan
        returns.iloc[len(dates) - random.choice([0, 0, 1, 1, 2, 4]) :, place] = np.nan
        if random.random() < 0.2:
            returns.iloc[-random.integers(3, 14), place] = np.nan
    return returns.dropna(how="all")


@pytest.mark.parametrize(("every", "shortest"), [("ME", 7), ("W-FRI", 7), ("B", 24)])
def test_ragged_ends_give_the_commands_ranking(pasted, run, every, shortest):
    """A daily window is longer, since a fund that starts within a holiday of its start only gives an alert."""
    random, dates = np.random.default_rng(1), pd.date_range(end="2023-12-31", periods=40, freq=every)
    analyst, alerts = pasted(on_dates(dates)), []
    for _ in range(6):
        analyst.paste(with_ragged_ends(dates, random))
        period = int(random.integers(shortest, shortest + 7))
        sheet = ranking(analyst.engine, ComparisonPeriod=period)
        if sheet[0][0].startswith("Error"):
            alerts.append(sheet[0][0])
        else:
            assert_same_ranking(sheet, analyst.ranked_by_the_command(run, "--period", period), notes=False, rel=1e-8)
    assert len(alerts) < 2 and all("missing return inside" in each for each in alerts)


def test_young_funds_of_another_frequency_give_an_alert(pasted, run):
    young = on_dates(pd.bdate_range("2023-06-01", "2023-12-29")).add_suffix(" daily")
    returns = pd.concat([monthly_funds(np.random.default_rng(1), count=2), young], axis=1, sort=True)
    sheet = ranking(pasted(returns).engine, ComparisonPeriod="2y")
    assert "another frequency" in sheet[0][0] and ranking_rows(sheet) == []
    returns.rename_axis("Date").to_csv("funds.csv")
    code, _, errors = run("rank", "funds.csv", "--period", "2y", "--portable", "-o", "out.xlsx")
    assert code == 2 and "another frequency" in errors


def test_closed_funds_do_not_win_by_their_frequency(pasted):
    """The command ranks the quarterly fund, which alone has the last year."""
    later = on_dates(pd.date_range("2024-03-31", periods=8, freq="QE"), count=1).add_suffix(" quarterly")
    returns = pd.concat([monthly_funds(np.random.default_rng(1)), later], axis=1, sort=True)
    sheet = ranking(pasted(returns).engine, ComparisonPeriod="1y")
    assert "quarterly among monthly" in sheet[0][0] and ranking_rows(sheet) == []


@pytest.mark.parametrize("strays", [["2032-12-31"], ["2032-11-30", "2032-12-31"]])
def test_a_stray_last_date_is_named(pasted, strays):
    returns = monthly_funds(np.random.default_rng(1))
    typed = pd.concat([returns, pd.DataFrame({"Manager 0": 0.01}, pd.to_datetime(strays))])
    engine = pasted(typed).engine
    sheet = ranking(engine, ComparisonPeriod="1y")
    assert f"{strays[0]} is far from the one before it, 2023-12-31" in sheet[0][0] and ranking_rows(sheet) == []
    assert_measured_on(ranking(engine, ComparisonPeriod="2023:2023"), returns.loc["2023"])


def test_a_last_return_from_early_in_its_month_has_a_note(opened):
    returns = monthly_funds(np.random.default_rng(1)).rename({pd.Timestamp("2023-12-31"): pd.Timestamp("2023-12-04")})
    returns.iloc[-1, 1:] = np.nan
    rows = ranking_rows(ranking(opened(returns)))
    assert [row["Fund"] for row in rows if "is dated 2023-12-04, and counts as if" in row["Note"]] == ["Manager 0"]
