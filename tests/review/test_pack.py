"""The pack, and the figures of a fact sheet."""

import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import to_excel

from ..support.calendars import path
from ..support.printing import needs_pdftotext, page_texts
from ..support.workbooks import assert_same_review, fact_sheet, stored
from . import plain
from .test_index import MARKET, expected

pytestmark = pytest.mark.usefixtures("slow")

RETURNS, GROUPS = plain.seeded(0)


@pytest.fixture
def page_of(run):
    def page(returns, name, *options):
        returns.to_csv("page.csv")
        code, _, errors = run("review", "page.csv", *options, "-o", "page.xlsx", "--static", "--pages", name, "--force")
        assert code == 0, errors
        return stored("page.xlsx")[name]

    return page


def rows_under(sheet, label, count):
    top = [row[0] for row in sheet].index(label) + 1
    return [[cell for cell in row[:15] if cell != ""] for row in sheet[top : top + count]]


def serial(day):
    return to_excel(pd.Timestamp(day).to_pydatetime())


def test_it_has_the_review_then_each_groups_first_three_and_no_formula(reviewed):
    records = reviewed(*plain.save(RETURNS, GROUPS), "-o", "pack.xlsx", "--static")
    sheets = stored("pack.xlsx")
    assert_same_review(sheets["Review"], records)
    longest = plain.review(RETURNS, GROUPS, 60).dropna(subset="rank").sort_values("rank", kind="stable")
    firsts = [name for group in GROUPS.unique() for name in longest.index[GROUPS[longest.index] == group][:3]]
    assert list(sheets) == ["Review", *firsts]
    with zipfile.ZipFile("pack.xlsx") as archive:
        assert not any(b"</f>" in archive.read(name) or b't="e"' in archive.read(name) for name in archive.namelist())
    for row in (row for row in records if row["fund"] == firsts[0]):
        assert fact_sheet(sheets[firsts[0]])[row["period"]][3:6] == [row["rank"], row["of"], row["percentile"]]


@pytest.mark.parametrize("benchmark", ["Bills", "A benchmark with a very long name " * 6])
def test_many_warnings_leave_room_for_the_threshold_and_the_date(run, benchmark):
    returns = RETURNS.assign(**{benchmark.strip(): 0.0})
    options = ["--periods", "7y,8y,9y,1y", "--tau", "2%/year", "--benchmark", benchmark, "-o", "pack.xlsx", "--static"]
    assert run("review", *plain.save(returns, GROUPS), *options)[0] == 0
    _, status, *under = (row[0] for row in stored("pack.xlsx")["Review"])
    assert status.startswith("Warning: there are no ranks for 7y")
    assert "at a threshold of 2% a year" in status and "As of 2023-12-31, with the change since 2023-11-30." in status
    assert any(line.startswith("Warning: there are no ranks for 9y") for line in under)


def test_the_printed_line_of_a_live_review_says_that_its_returns_are_unsmoothed(run):
    assert run("review", *plain.save(RETURNS, GROUPS), "--unsmooth", "-o", "live.xlsx")[0] == 0
    assert "As of 2023-12-31, on unsmoothed returns, with the change" in stored("live.xlsx")["Review"][1][0]


def test_every_groups_first_has_a_page_before_any_second(run):
    returns = pd.DataFrame(np.random.default_rng(0).normal(0.005, 0.02, (72, 60)), RETURNS.index).add_prefix("Manager ")
    groups = pd.Series([f"Style {fund % 20}" for fund in range(60)], returns.columns)
    errors = run("review", *plain.save(returns.round(4), groups), "-o", "pack.xlsx", "--static")[2]
    pages = openpyxl.load_workbook("pack.xlsx", read_only=True).sheetnames[1:]
    assert (len(pages), groups[pages].nunique(), "30 more were left out" in errors) == (30, 20, True)


def test_any_name_stays_text_and_gets_a_sheet(run):
    names = ["=SUM(A1)", "Review", "A/B: [x]'", "Long, " + "o" * 40 + " I", "Long, " + "o" * 40 + " II", "007"]
    RETURNS.iloc[:, 2:8].set_axis(names, axis=1).to_csv("names.csv")
    assert run("review", "names.csv", "-o", "pack.xlsx", "--static", "--pages", ",".join(names))[0] == 0
    pages = openpyxl.load_workbook("pack.xlsx").worksheets[1:]
    assert [(page["A1"].value, page["A1"].data_type) for page in pages] == [(name, "s") for name in names]


def test_years_growth_and_measures(page_of):
    fund = RETURNS["Manager C"][5:-2]
    sheet = page_of(RETURNS[5:].join(MARKET), "Manager C", "--index", "Market", "--as-of", "2023-10")
    for year, months in fund.groupby(fund.index.year):
        totals = [(1 + each).prod() - 1 for each in (months, MARKET[months.index])]
        assert fact_sheet(sheet)[year] == pytest.approx([*months, *totals])
    assert next(row for row in sheet if row[0] == 2018)[1:7] == ["", "", "", "", "", fund.iloc[0]]
    assert rows_under(sheet, "Annual return", 1)[0][3:] == expected(fund, MARKET)
    start, end = sheet[5][21:25], sheet[len(fund) + 5][21:25]
    assert start == [serial("2018-05-31"), 1] * 2
    assert end[1::2] == pytest.approx([(1 + fund).prod(), (1 + MARKET[fund.index]).prod()])


def test_drawdowns_by_hand(page_of):
    returns = RETURNS.iloc[-12:, 2:6].copy()
    returns["Manager C"] = np.diff(np.log([100, 95, 100, 110, 88, 99, 111, 110, 112, 120, 114, 108, 109]))
    returns["Manager C"] = np.expm1(returns["Manager C"])
    assert rows_under(page_of(returns, "Manager C"), "Depth", 3) == [
        [pytest.approx(0.2), serial("2023-03-31"), serial("2023-04-30"), serial("2023-06-30")],
        [pytest.approx(0.1), serial("2023-09-30"), serial("2023-11-30"), "not yet"],
        [pytest.approx(0.05), serial("2022-12-31"), serial("2023-01-31"), serial("2023-02-28")],
    ]


def test_a_year_with_a_hole_has_no_total_and_the_months_are_as_reported(page_of):
    page = fact_sheet(page_of(RETURNS, "Manager H", "--unsmooth", "--benchmark", "Manager C"))
    assert page[2022][:-1] == [*RETURNS["Manager H"]["2022"].dropna(), "n/a"]
    assert page[2021][12] == pytest.approx((1 + RETURNS["Manager H"]["2021"]).prod() - 1)


def test_days_are_compounded_into_months_and_a_quarter_stands_in_its_last(page_of):
    days = pd.bdate_range("2021-12-15", "2023-12-12", name="Date")
    daily = pd.DataFrame(np.random.default_rng(0).normal(0, 0.01, (len(days), 2)).round(5), days, ["Alder", "Birch"])
    months = (1 + daily.Alder).resample("ME").prod() - 1
    page = fact_sheet(page_of(daily, "Alder"))
    assert (page[2022][:12], page[2023][:-1]) == (
        pytest.approx([*months["2022"]]),
        pytest.approx([*months["2023"][:11]]),
    )
    assert f"Returns by month, without the last, which had {months.iloc[-1]:.2%} up to 2023-12-12" in page
    quarterly = plain.seeded(0, freq="QS")[0].iloc[-12:, 2:4]
    row = next(row for row in page_of(quarterly, "Manager C") if row[0] == 2022)
    assert row[3:13:3] == quarterly["Manager C"]["2022"].tolist()


def tracker_page(run, fund_every, index_every, *options):
    """One price path, seen as a fund and as its index."""
    level = path(np.random.default_rng(0), pd.bdate_range("2019-12-27", "2023-12-29", name="Date"))
    prices = pd.DataFrame({"Tracker": level.asfreq(fund_every), "Market": level.asfreq(index_every), "Other": level**2})
    prices.to_csv("prices.csv")
    reading = ["prices.csv", "--units", "prices", "--index", "Market", *options]
    assert run("review", *reading, "--pages", "Tracker", "--static", "--force", "-o", "pack.xlsx")[0] == 0
    return fact_sheet(stored("pack.xlsx")["Tracker"])


@pytest.mark.parametrize("options", [[], ["--frequency", "monthly"], ["--frequency", "quarterly"]], ids=str)
def test_an_indexs_total_is_of_the_funds_own_days_or_is_not_given(run, options):
    weekly_fund, weekly_index = (tracker_page(run, *every, *options) for every in (("W-FRI", "B"), ("B", "W-FRI")))
    for year in (2021, 2022):
        assert weekly_fund[year][13] == pytest.approx(weekly_fund[year][12], rel=1e-10)
        assert weekly_index[year][13] == "n/a"


def test_a_longer_frequency_leaves_the_drawdowns_as_reported(run):
    level = path(np.random.default_rng(0), pd.bdate_range("2019-12-27", "2023-12-29"))
    tracker_page(run, "B", "B", "--frequency", "quarterly")
    (deepest,) = rows_under(stored("pack.xlsx")["Tracker"], "Depth", 1)
    assert deepest[0] == pytest.approx((1 - level / level.cummax()).max())


@pytest.mark.parametrize("as_of", ["2023-12", "2022-12"])
@pytest.mark.parametrize(("every", "gap"), [("W-FRI", "2022-02-11"), ("B", "2022-02-22")])
def test_under_a_frequency_a_fall_inside_a_gap_in_prices_is_on_the_page(page_of, every, gap, as_of):
    random, days = np.random.default_rng(0), pd.date_range("2019-12-27", "2023-12-29", freq=every, name="Date")
    prices = pd.DataFrame({name: path(random, days) for name in ("Gap", "Other", "Market")})
    prices.loc["2022-02-11":, "Gap"] *= 0.8
    prices.loc["2023-06-01":, "Gap"] *= 0.7
    prices.loc["2022-02-08":gap, "Gap"] = np.nan
    options = ["--units", "prices", "--index", "Market", "--frequency", "monthly", "--as-of", as_of]
    sheet, known = page_of(prices, "Gap", *options), prices.Gap[:as_of]
    assert rows_under(sheet, "Depth", 1)[0][0] == pytest.approx((1 - known / known.cummax()).max())
    assert fact_sheet(sheet)[2022][12] == pytest.approx(known["2022"].iloc[-1] / known["2021"].iloc[-1] - 1)
    assert (2023 in fact_sheet(sheet)) is (as_of == "2023-12")


def test_a_last_month_that_is_dated_early_has_no_index_beside_it(run):
    returns = pd.DataFrame(np.random.default_rng(0).normal(0, 0.02, (24, 3)), columns=["Early", "Other", "Market"])
    returns.index = pd.date_range("2022", periods=24, freq="ME", name="Date")
    early = returns.Early.rename({pd.Timestamp("2023-12-31"): pd.Timestamp("2023-12-08")})
    pd.concat([early, returns[["Other", "Market"]]], axis=1, sort=True).to_csv("all.csv")
    assert run("review", "all.csv", "--index", "Market", "--pages", "Early", "--static", "-o", "pack.xlsx")[0] == 0
    page, totals = fact_sheet(stored("pack.xlsx")["Early"]), (1 + returns).groupby(returns.index.year).prod() - 1
    assert page[2023][12:] == [pytest.approx(totals.Early[2023]), "n/a"]
    assert page[2022][13] == pytest.approx(totals.Market[2022])
    assert "Returns by month, the last is only up to 2023-12-08" in page


def test_a_page_names_no_peer_of_another_group(run):
    steady = pd.Series(np.tile([-0.01, -0.012], 12), pd.date_range("2022", periods=24, freq="ME", name="Date"))
    pd.DataFrame({"Steady": steady, "Crash": steady.where(steady.index != "2023-06-30", -0.3)}).to_csv("all.csv")
    for group, is_named in (("A", True), ("B", False)):
        Path("list.csv").write_text(f"name,role,group\nCrash,fund,A\nSteady,fund,{group}\n")
        options = ["--list", "list.csv", "--periods", "1y", "--pages", "Crash", "--static", "-o", f"{group}.xlsx"]
        assert run("review", "all.csv", *options)[0] == 0
        assert ('outranks "Steady"' in str(stored(f"{group}.xlsx")["Crash"])) is is_named


def test_an_index_on_another_calendar(run):
    days = pd.bdate_range("2020-12-01", "2023-12-29", name="Date")
    prices = pd.DataFrame(100 * np.exp(np.random.default_rng(0).normal(0, 0.01, (len(days), 3)).cumsum(0)), days)
    prices = prices.set_axis(["Alder", "Birch", "Market"], axis=1)
    fridays, month_ends = prices[days.day_of_week == 4], prices.resample("BME").last()

    def page(funds, index):
        funds[["Alder", "Birch"]].to_csv("funds.csv"), index[["Market"]].to_csv("index.csv")
        options = ["--units", "prices", "--index", "Market", "--static", "--force", "--pages", "Alder"]
        assert run("review", "funds.csv", "index.csv", *options, "-o", "pack.xlsx")[0] == 0
        return stored("pack.xlsx")["Alder"]

    growth = fridays.loc["2021"].iloc[-1] / fridays.loc["2020"].iloc[-1] - 1
    assert fact_sheet(page(fridays, prices))[2021][-2:] == pytest.approx([growth.Alder, growth.Market])
    start = month_ends.Alder.iloc[0] / prices.Alder.iloc[0]
    line = [row[24] for row in page(prices, month_ends)[5 : len(month_ends) + 5]]
    assert line == pytest.approx([*start * month_ends.Market / month_ends.Market.iloc[0]])


@pytest.mark.parametrize("kind", [["--static"], ["--intervals"]])
@needs_pdftotext
def test_no_printed_page_is_blank_and_every_fund_is_on_one(calc, run, kind):
    returns = pd.concat([plain.seeded(seed)[0].add_suffix(f"{seed}x") for seed in range(3)], axis=1)
    run("review", *plain.save(returns, pd.Series([*"PQR"] * 24, returns.columns)), "-o", "out.xlsx", *kind)
    calc.open(Path("out.xlsx").resolve())
    pages = page_texts(calc)
    assert all("Manager" in page or "kappa-xl" in page or "Workings" in page or "Measured" in page for page in pages)
    for sheet in ("Review",) if "--static" in kind else ("Review", "Ranking", "Funds", "Robustness"):
        printed = "".join(page for page in pages if page.split()[-5] == sheet)
        assert [name for name in returns if name not in printed] == []
    assert "--intervals" in kind or sum("Worst drawdowns" in page for page in pages) == len(stored("out.xlsx")) - 1 == 9
