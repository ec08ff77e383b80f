"""Who sets a window, how long a year is, and dates that are odd. The files' right values are from pandas."""

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support import INPUTS
from ..support.calendars import as_range, sortino
from ..support.workbooks import ranking_rows, stored

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
FOLDER = INPUTS / "ranks"


def frame(name):
    return pd.read_csv(FOLDER / f"{name}.csv", index_col=0, parse_dates=True)


def seeded(dates, funds=5):
    return pd.DataFrame(np.random.default_rng(0).normal(0.003, 0.02, (len(dates), funds)), dates).add_prefix("M")


def test_young_daily_funds_do_not_choose_the_frequency_of_three_years(ranked):
    table = ranked(FOLDER / "young_daily_funds.csv", "--period", "3y")
    assert [(row["fund"], row["rank"]) for row in table[:3]] == [("Old2", 1), ("Old1", 2), ("New1", None)]
    assert table[1]["sortino"] == pytest.approx(0.0316332753, abs=1e-10)
    assert kx.kappa_table(frame("young_daily_funds"), period="1y")["rank"].dropna().index.str.startswith("New").all()


@pytest.mark.parametrize("lack", [np.s_[:-20], np.s_[-15]], ids=["young", "holed"])
@pytest.mark.parametrize("late", [np.s_[:2], np.s_[2:]], ids=["the others are early", "the others are late"])
def test_funds_that_do_not_cover_a_window_do_not_end_it(lack, late):
    returns = seeded(pd.date_range("2018", periods=60, freq="ME"))
    returns.iloc[lack, 2:] = returns.iloc[-1, late] = np.nan
    expected = sortino(returns[["M0", "M1"]].dropna()[-36:])
    assert kx.kappa_table(returns, period="3y").sortino.dropna().to_dict() == pytest.approx(expected.to_dict())


def test_late_young_funds_do_not_cost_the_old_ones_their_first_three_years():
    returns = seeded(pd.date_range("2021", periods=36, freq="ME"))
    returns.iloc[:20, 2:] = returns.iloc[-1, 2:] = np.nan
    found = kx.kappa_table(returns, period="3y").sortino.dropna()
    assert found.to_dict() == pytest.approx(sortino(returns[["M0", "M1"]]).to_dict())


def ragged(random):
    """Up to 16 months of funds that are young by a little or a lot, late, closed or holed."""
    returns = seeded(pd.date_range("2022", periods=random.integers(12, 17), freq="ME"), random.integers(3, 8))
    for place in range(1, returns.shape[1]):
        returns.iloc[: random.choice([0, 0, 1, 2, 3, 4, 6]), place] = np.nan
        returns.iloc[len(returns) - random.choice([0, 1, 1, 2, 4]) :, place] = np.nan
        if random.random() < 0.3 and returns.iloc[:, place].count() > 10:
            returns.iloc[-6, place] = np.nan
    return returns


def year_by_the_manual(returns):
    has_a_year = returns.rolling(12).count() == 12
    lasts = returns.apply(pd.Series.last_valid_index)
    voters = [fund for fund, last in lasts.items() if last in returns.index[-4:] and has_a_year.at[last, fund]]
    end = returns.index[2 * returns[voters].count(axis=1) >= len(voters)][-1]
    return returns.loc[:end, has_a_year.loc[end]][-12:], voters


def test_a_window_ends_where_half_of_the_funds_with_a_full_record_have_reported():
    for seed in range(100):
        returns = ragged(np.random.default_rng(seed))
        year, voters = year_by_the_manual(returns)
        table = kx.kappa_table(returns, period="1y")
        assert table.sortino.dropna().to_dict() == pytest.approx(sortino(year).to_dict()), seed
        assert kx.kappa_table(returns[voters], period="1y").attrs["period"] == table.attrs["period"], seed


def test_where_no_fund_has_a_full_record_all_that_still_report_set_the_end():
    returns = seeded(pd.date_range("2021", periods=36, freq="ME"))
    returns.iloc[-1, 1:] = returns.iloc[-5, :2] = returns.iloc[-6, 2:] = np.nan
    table = kx.kappa_table(returns, period="1y")
    assert table.attrs["period"] == "2022-12-31 to 2023-11-30" and table["rank"].isna().all()


@pytest.mark.parametrize(("launch", "is_said"), [(0, False), (30, True)])
def test_the_notice_of_an_earlier_end_says_if_young_funds_were_not_counted(launch, is_said):
    returns = seeded(pd.date_range("2021", periods=36, freq="ME"))
    returns.iloc[-1, : 2 if launch else 4] = returns.iloc[:launch, 2:] = np.nan
    (said,) = (each for each in kx.kappa_table(returns, period="1y").attrs["notices"] if "ends at 2023-11-30" in each)
    assert ("not counting those whose history cannot fill it" in said) is is_said


def test_a_year_of_the_weekly_file(ranked):
    table = ranked(FOLDER / "weekly_year.csv", "--period", "1y", "--measures", "return_annual")
    row = next(row for row in table if row["fund"] == "Fund T")
    assert (row["periods"], row["return_annual"]) == (52, pytest.approx(0.0363562585, abs=1e-10))


@pytest.mark.parametrize(("rule", "count"), [("W-FRI", 52), ("W-TUE", 52), ("2W-FRI", 26), ("SME", 24)])
@pytest.mark.parametrize("years", [1, 3, 5])
def test_a_year_has_the_same_number_of_weeks_whenever_it_ends(rule, count, years):
    returns = seeded(pd.date_range("2015", "2023-12-31", freq=rule), 2)
    for as_of in [None, *pd.date_range("2023-02-20", periods=9, freq="4D")] if rule != "SME" else [None]:
        assert set(kx.kappa_table(returns, period=f"{years}y", as_of=as_of).periods) == {count * years}


@pytest.mark.parametrize(("rule", "count"), [("W-MON", 51), ("W-FRI", 51), ("2W-MON", 25)])
def test_a_year_less_a_period_is_no_year(rule, count):
    with pytest.raises(kx.KappaError, match="reaches outside the data"):
        kx.kappa_table(seeded(pd.date_range("2023", periods=count, freq=rule)), period="1y")


def test_a_year_of_days_is_those_after_the_same_date_a_year_before():
    returns = seeded(pd.bdate_range("2021", "2023-11-15"), 1)
    assert kx.kappa_table(returns, period="1y").attrs["period"] == "2022-11-16 to 2023-11-15"


@pytest.mark.parametrize(("last", "is_said"), [("2008-11-28", True), ("2008-11-27", False), ("2008-10-31", False)])
def test_a_year_to_a_months_last_weekday_says_how_to_get_whole_months(last, is_said):
    returns = seeded(pd.bdate_range("2006", last), 1)
    to_the_day, whole = (
        kx.kappa_table(returns, "return_total", period="1y", as_of=each)
        for each in (None, "2008-11" if is_said else last)
    )
    assert ("for whole months" in " ".join(to_the_day.attrs["notices"])) is is_said
    assert "for whole months" not in " ".join(whole.attrs["notices"])
    top_line = call("KAPPA_REPORT", "review", as_range(returns), [["periods", "1y"]])[1][-1]
    assert ("days of one more month" in top_line) is is_said
    if is_said:
        assert to_the_day.attrs["period"] == "2007-11-29 to 2008-11-28"
        assert whole.return_total["M0"] == pytest.approx((1 + returns.M0["2007-12":]).prod() - 1)


@pytest.mark.parametrize(
    ("usual", "other", "period", "start"),
    [
        ("B", "W-FRI", "1y", "2007-11-24"),
        ("B", "BME", "1y", "2007-11-01"),
        ("ME", "QE-OCT", "ytd", "2007-11-01"),
        ("ME", "QE", "ytd", None),
        ("B", "BME", "ytd", None),
    ],
)
def test_a_coarser_funds_note_says_if_its_figures_hold_time_before_the_period(usual, other, period, start):
    dates = (pd.date_range("2005", "2008-11-30", freq=each) for each in (usual, other))
    returns = pd.concat([seeded(next(dates), 2), seeded(next(dates), 1).add_prefix("Other ")], axis=1, sort=True)
    note = kx.kappa_table(returns, period=period).note["Other M0"]
    assert note.partition("its first return starts before the period, on ")[2][:10] == (start or "")
    assert ("starts earlier" in kx.kappa_table(returns, period=period, short_notes=True).note["Other M0"]) is bool(
        start
    )


@pytest.mark.parametrize(("months_early", "is_named"), [(2, False), (12, True)])
def test_a_closed_fund_that_ends_the_common_period_is_named(months_early, is_named):
    returns = seeded(pd.date_range("2020", periods=48, freq="ME"))
    returns.iloc[-months_early:, 3] = np.nan
    notices = " ".join(kx.kappa_table(returns, period="common").attrs["notices"])
    assert ("common period cannot run past" in notices) is is_named
    assert ('2022-12-31, with the last return of "M3"' in notices) is is_named


def test_a_review_says_which_period_ends_earlier():
    returns = seeded(pd.date_range("2020", periods=48, freq="ME"))
    returns.iloc[-1, :2] = returns.iloc[:30, 2:] = np.nan
    notices = kx.kappa_review(returns, periods="1y,3y").attrs["notices"]
    assert [each[:33] for each in notices if "ends at" in each] == ["3y: The period ends at 2023-11-30"]


def test_a_review_says_which_years_are_not_whole_months():
    """Five years before, August ended on a weekend too."""
    notices = kx.kappa_review(seeded(pd.bdate_range("2002", "2008-08-29")), periods="1y,3y,5y").attrs["notices"]
    assert [each[:22] for each in notices if "one more month" in each] == ["1y, 3y: Years run back"]


def test_an_early_last_return_gets_a_note_at_every_door(ranked):
    path = FOLDER / "early_last_return.csv"
    table = ranked(path, "-o", "book.xlsx")
    doors = [
        {row["fund"]: row["note"] for row in table},
        {row["Fund"]: row["Note"] for row in ranking_rows(stored("book.xlsx")["Ranking"])},
        kx.kappa_table(frame("early_last_return")).note.to_dict(),
        kx.kappa_table(kx.read_returns(path), period="3y").note.to_dict(),
        kx.kappa_table(frame("early_last_return"), frequency="quarterly").note.to_dict(),
        {row[0]: row[-1] for row in call("KAPPA_TABLE", as_range(frame("early_last_return")))[1:]},
    ]
    for notes in doors:
        assert [name for name, note in notes.items() if "last return is dated 2023-12-04" in note] == ["Early"]
    assert {row["periods"] for row in table} == {72}
    assert ranked(path, "-o", "portable.xlsx", "--portable") == table


@pytest.mark.parametrize("rule", ["MS", "BME", "WOM-4FRI"])
def test_a_fund_that_is_always_dated_so_gets_none(rule):
    assert not kx.kappa_table(seeded(pd.date_range("2018", periods=40, freq=rule)), "return_total").note.any()


@pytest.mark.parametrize("command", [["rank", "--period", "3y"], ["rank", "--period", "1"], ["review"]])
def test_a_mistyped_year_cannot_end_a_window(run, command):
    code, out, errors = run(*command, FOLDER / "mistyped_year.csv")
    assert (code, out) == (2, "") and 'Error: the date 2032-12-31 of "Aa"' in errors
    assert run(*command, FOLDER / "mistyped_year.csv", "--as-of", "2023-12")[0] == 0


@pytest.mark.parametrize(("row", "stray"), [(0, "2008-01-31"), (-1, "2024-12-31")])
@pytest.mark.parametrize("frequency", [None, "quarterly"])
def test_a_stray_date_at_either_end_is_named(row, stray, frequency):
    dates = list(pd.date_range("2018", periods=72, freq="ME"))
    dates[row] = pd.Timestamp(stray)
    with pytest.warns(kx.KappaWarning, match=f"the date {stray} of"):
        kx.kappa_table(seeded(pd.DatetimeIndex(dates)), frequency=frequency)


def test_yearly_returns_before_monthly_ones_are_no_strays():
    dates = pd.date_range("2010", "2018", freq="YE").union(pd.date_range("2018", periods=48, freq="ME"))
    assert "far from" not in " ".join(kx.kappa_table(seeded(dates)).attrs["notices"])
