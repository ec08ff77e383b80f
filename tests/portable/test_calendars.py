"""On any calendar, the portable workbook gives the command's ranking or an alert that names the cause."""

import numpy as np
import pandas as pd
import pytest

from ..support import INPUTS
from ..support.calendars import KINDS, dates_of, ragged
from ..support.edits import SHOWN, monthly_funds
from ..support.engines import IronCalc
from ..support.workbooks import assert_same_ranking, differences, ranking_rows, stored
from .conftest import PAPERS, ranking

CALENDARS = INPUTS / "calendars"
CAUSES = (
    "too many gaps",
    "another frequency",
    "changes its frequency",
    "missing return inside",
    "as for a holiday",
    "in one period",
)


def on_one_calendar(kind, random):
    """Four funds with ragged ends, and now and then a missing return or a missing row."""
    days = pd.date_range("2020-01-01", periods=int(random.integers(800, 1100)) * (3 if kind == "quarterly" else 1))
    dates = dates_of(kind, days, random)
    funds = {
        f"Manager {place}": pd.Series(random.normal(0.001, 0.008, len(dates)).round(5), dates) for place in range(4)
    }
    frame = pd.concat({name: ragged(fund, random) for name, fund in funds.items()}, axis=1, sort=True)
    if random.random() < 0.4:
        frame.iloc[random.integers(len(frame)), 0] = np.nan
    return frame.drop(random.choice(frame.index)) if random.random() < 0.3 else frame


def outcome(analyst, run, controls, options):
    """The alert, or "" for a ranking that is the command's."""
    sheet = ranking(analyst.engine, **controls)
    if sheet[0][0].startswith("Error"):
        assert ranking_rows(sheet) == []
        return sheet[0][0]
    assert_same_ranking(sheet, analyst.ranked_by_the_command(run, *options), notes=False, rel=1e-8)
    return ""


@pytest.mark.parametrize("kind", KINDS)
def test_random_periods_on_each_calendar(pasted, run, kind):
    random = np.random.default_rng(KINDS.index(kind))
    analyst, alerts = pasted(on_one_calendar(kind, random)), []
    for period in ("all", "common", "ytd", "1y", "8", "2021:2021", "2020-11-15:"):
        benchmark = "Manager 3" if random.random() < 0.3 else None
        controls = {
            "ComparisonPeriod": period,
            "BenchmarkName": benchmark,
            "Threshold": 0.02,
            "ThresholdBasis": "per year",
        }
        options = ["--period", period, "--tau", "2%/year", *(["--benchmark", benchmark] if benchmark else [])]
        alerts.append(alert := outcome(analyst, run, controls, options))
        if alert and not any(cause in alert for cause in CAUSES):
            assert analyst.ranked_by_the_command(run, *options) is None, alert
    assert "" in alerts


@pytest.mark.parametrize(
    ("file", "controls", "options", "cause"),
    [
        ("hole_in_window", {"ComparisonPeriod": "3y"}, ["--period", "3y"], ""),
        ("early_reporter", {"ComparisonPeriod": "3y"}, ["--period", "3y"], ""),
        ("blank_weekends", {"ComparisonPeriod": 100}, ["--period", "100"], ""),
        ("two_holiday_returns", {"ComparisonPeriod": "1y"}, ["--period", "1y"], ""),
        ("two_holiday_returns", {"ComparisonPeriod": "common"}, [], "as for a holiday"),
        ("two_holiday_returns", {"BenchmarkName": "New York Index"}, [], "as for a holiday"),
        ("quarterly_among_monthly", {}, [], "quarterly among monthly"),
    ],
)
def test_pastes_of_the_calendar_files(pasted, run, file, controls, options, cause):
    analyst = pasted(pd.read_csv(CALENDARS / f"{file}.csv", index_col=0, parse_dates=True))
    alert = outcome(analyst, run, controls, options)
    assert cause in alert and bool(alert) == bool(cause)


def quarterly(returns):
    return (1 + returns).resample("QE").prod() - 1


def test_another_frequency_before_the_window_stops_nothing(pasted, run):
    frame = monthly_funds(np.random.default_rng(1), periods=72)
    frame["Manager 0"] = pd.concat([quarterly(frame["Manager 0"][:36]), frame["Manager 0"][36:]])
    frame["Manager 1"] = quarterly(frame["Manager 1"][:36])
    analyst = pasted(frame)
    assert outcome(analyst, run, {"ComparisonPeriod": "2y"}, ["--period", "2y"]) == ""
    # Its first return there is a quarter's.
    assert "Manager 0 changes its frequency" in outcome(analyst, run, {"ComparisonPeriod": 37}, [])


def test_a_holiday_before_the_window_stops_nothing(pasted, run):
    days = pd.bdate_range("2021", "2022-12-31")
    frame = pd.DataFrame(np.random.default_rng(2).normal(0, 0.01, (len(days), 3)), days).add_prefix("Manager ")
    frame.loc["2021-12-31", "Manager 0"] = frame.loc["2021-03-01", "Manager 2"] = np.nan
    analyst = pasted(frame)
    controls = {"BenchmarkName": "Manager 2", "ComparisonPeriod": "2022-02:"}
    assert outcome(analyst, run, controls, ["--benchmark", "Manager 2", "--period", "2022-02:"]) == ""
    assert "Manager 0 has no return on a day" in outcome(analyst, run, {"ComparisonPeriod": "ytd"}, [])


def test_never_rank_sets_a_column_of_another_frequency_aside(pasted, run):
    frame = monthly_funds(np.random.default_rng(1))
    analyst = pasted(frame.assign(Slow=quarterly(frame["Manager 0"])))
    assert "Put it under Never rank" in outcome(analyst, run, {}, [])
    analyst.engine.write("NeverRank", [["Slow"]])
    sheet = ranking(analyst.engine)
    assert (sheet[9][1], sheet[9][6]) == ("Slow", "n/a")
    assert_same_ranking(sheet[:9], analyst.ranked_by_the_command(run, "--exclude", "Slow"), notes=False, rel=1e-8)


def test_a_trailing_period_stays_one_after_an_as_of_date(slow, run):
    monthly_funds(np.random.default_rng(1)).rename_axis("Date").to_csv("funds.csv")
    assert run("rank", "funds.csv", "--period", "2y", "--as-of", "2023-06", "--portable", "-o", "out.xlsx")[0] == 0
    assert stored("out.xlsx")["Ranking"][2][2] == "2y"


def test_a_month_that_no_fund_has_is_named(pasted, run):
    analyst = pasted(monthly_funds(np.random.default_rng(0)).drop("2023-05-31"))
    assert "missing return inside the period, from 2023-05-01" in outcome(analyst, run, {"ComparisonPeriod": 12}, [])
    assert outcome(analyst, run, {"ComparisonPeriod": 6}, ["--period", "6"]) == ""


@pytest.mark.parametrize(
    ("days", "per_year"),
    [
        (pd.bdate_range("2021", "2022-12-31"), 261),
        (pd.bdate_range("2021", "2022-12-31").delete(np.linspace(10, 500, 18).astype(int)), 252),
        (pd.bdate_range("2021", "2022-12-31").delete(np.linspace(10, 500, 38).astype(int)), 242),
        (pd.date_range("2021", periods=72, freq="SME"), 24),
    ],
)
def test_a_paste_counts_its_periods_a_year(pasted, days, per_year):
    engine = pasted(pd.DataFrame({"A": np.resize([0.01, -0.008], len(days))}, days)).engine
    engine.calculate()
    assert engine.value("YearLength") == per_year


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("blank_weekends", ["--period", "100"]),
        ("early_reporter", ["--period", "3y"]),
        ("early_reporter", ["--period", "1.5y"]),
        ("early_reporter", ["--period", "ytd", "--as-of", "2022-09"]),
        ("hole_in_window", ["--period", "3y"]),
        ("quarterly_among_monthly", ["--frequency", "quarterly"]),
        ("two_holiday_returns", ["--tau", "2%/year"]),
    ],
)
def test_a_written_workbook_calculates_the_commands_ranking(slow, ranked, tmp_path, file, options):
    arguments = [CALENDARS / f"{file}.csv", "--measures", SHOWN, *options]
    ranked(*arguments, "-o", "out.xlsx", "--portable")
    engine = IronCalc(tmp_path / "out.xlsx").without(*PAPERS)
    assert_same_ranking(ranking(engine), ranked(*arguments), notes=False, rel=1e-8)
    assert [each for each in differences(engine, tmp_path / "out.xlsx") if each[0] not in PAPERS] == []


@pytest.mark.parametrize(
    ("file", "options", "cause"),
    [
        ("quarterly_among_monthly", [], "another frequency"),
        ("two_holiday_returns", ["--period", "common"], "different calendars"),
        ("two_holiday_returns", ["--benchmark", "New York Index"], "different calendars"),
    ],
)
def test_a_workbook_that_would_only_give_an_alert_is_refused(run, tmp_path, file, options, cause):
    code, _, errors = run("rank", CALENDARS / f"{file}.csv", *options, "-o", "out.xlsx", "--portable")
    assert (code, cause in errors, (tmp_path / "out.xlsx").exists()) == (2, True, False)
