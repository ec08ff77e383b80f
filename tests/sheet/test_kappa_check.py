"""What is only likely to be wrong gives a number, and a doubt that every door shares."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import kappa_xl as kx
from kappa_xl.sheet import call

from .own_sheet import column, dated, kappa, real

BILLS = "US 3m TR"
MISTAKES = {
    "zeros": (lambda it: [column(it.HAM6.fillna(0)), 2, 0], 0.634, "its first 68 returns are exactly 0"),
    "percent": (
        lambda it: [column(100 * it.HAM1), 2, 0, column(it[BILLS])],
        0.762,
        "the benchmark looks like decimals",
    ),
    "a yield": (lambda it: [column(it.HAM1), 2, 0, column(12 * it[BILLS])], -0.691, "if it is a yield for a year"),
    "no order": (lambda it: [column(it.HAM1), 0.005], 2.75e120, "the order n is 0.005, which looks like a threshold"),
}
MONTHS = pd.date_range("2014", periods=120, freq="ME")
PLAIN = pd.Series(np.random.default_rng(35).normal(0.006, 0.02, 120).round(4), MONTHS)
RATE = pd.Series(np.linspace(0.004, 0.002, 120), MONTHS)


def changed(places, value):
    returns = PLAIN.copy()
    returns.iloc[places] = value
    return returns


DOUBTFUL = {
    "before a launch": (changed(slice(20), 0), "zeros", "its first 20 returns are exactly 0"),
    "after a closure": (changed(slice(-2, None), 0), "zeros", "its last 2 returns are exactly 0"),
    "a suspension": (changed(slice(48, 54), 0), "zeros", "its 6 returns from 2018-01-31 to 2018-06-30 are exactly 0"),
    "two lookups": (changed([70, 71], 0), "zeros", "its 2 returns from 2019-11-30 to 2019-12-31 are exactly 0"),
    "a base month": (changed(0, 0), "zero return", "its first return is exactly 0"),
    "one decimal among percent": (changed(-1, -0.000652), "other units", "its last return is so much smaller"),
    "two": (changed([-2, -1], [0.000213, -0.000652]), "other units", "its last returns are so much smaller"),
    "a lookup of a late fund": (changed(-1, 0), "zero return", "its last return is exactly 0"),
    "last month again": (changed(-1, PLAIN.iloc[-2]), "repeated return", "is just that of the period before"),
    "one slip": (changed(60, -0.25), "outlier", "it has an outlier of -0.25 in 2019-01-31"),
    "two slips": (changed([60, 70], [0.25, -0.22]), "outlier", "it has 2 outliers, such as 0.25 in 2019-01-31"),
    "stale prices": (pd.Series(lfilter([0.4], [1, -0.6], PLAIN), MONTHS), "smoothed", "its prices may be smoothed"),
    "few losses": (changed([0, 1], [-0.01, -0.02]).where(MONTHS < "2014-03", PLAIN.abs()), "few losses", "only 2"),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_real_mistake_gives_its_number_and_a_doubt(shared, formula, mistake):
    arguments, wrong, doubt = MISTAKES[mistake]
    result, why = formula("KAPPA", *arguments(real(shared)))
    check, _ = formula("KAPPA_CHECK", *arguments(real(shared)))
    assert result == pytest.approx(wrong, rel=2e-3)
    assert (check.startswith("Check: "), doubt in check, why) == (True, True, f"No error. {check}")


def test_the_real_managers_are_ok(shared, formula):
    data = real(shared)
    for name in data.columns.drop(BILLS):
        check, _ = formula("KAPPA_CHECK", column(name, data[name]), 2, 0, column(BILLS, data[BILLS]))
        assert check == f"OK: {data[name].count()} returns."


def test_few_honest_histories_are_doubted():
    returns = (np.random.default_rng(0).standard_t(6, (400, 60)) * 0.02 + 0.005).round(4)
    assert sum(not call("KAPPA_CHECK", column(each)).startswith("OK") for each in returns) <= 8


@pytest.mark.parametrize("case", DOUBTFUL)
def test_every_door_has_the_same_doubt_about_a_fund(ranked, case):
    returns, short, words = DOUBTFUL[case]
    data = pd.DataFrame({"Alder": returns, "Birch": PLAIN.to_numpy()[::-1]})
    data.to_csv("returns.csv")
    said = call("KAPPA_CHECK", dated(returns.rename("Alder"))).removeprefix("Check: ").removesuffix(".")
    assert words in said
    doors = [
        {row["fund"]: row["note"] for row in ranked("returns.csv")},
        kx.kappa_table(data).note.to_dict(),
        {row[0]: row[-1] for row in call("KAPPA_TABLE", dated(data))[1:]},
        dict(call("KAPPA_OF", None, dated(data), "fund,note")),
    ]
    assert doors == [{"Alder": said, "Birch": ""}] * 4
    assert kx.kappa_table(data, short_notes=True).note["Alder"] == short
    assert kx.kappa_table(data).sortino["Alder"] == pytest.approx(kappa(returns))


@pytest.mark.parametrize("count", [2, 40])
def test_every_door_doubts_a_ytd_under_a_table_without_dates(ranked, count):
    data = pd.DataFrame({f"Fund {step}": np.roll(PLAIN, step) for step in range(count)})
    data.loc[len(data)] = (1 + data[-12:]).prod() - 1
    data.to_csv("returns.csv", index=False)
    with pytest.warns(kx.KappaWarning, match="may be an id or a statistic"):
        in_python = kx.kappa_table(data)
    doors = [
        [row["note"] for row in ranked("returns.csv")],
        in_python.note.tolist(),
        [note for (note,) in call("KAPPA_OF", None, [list(data), *data.to_numpy().tolist()], "note")],
    ]
    assert doors == [["check: its value in period 121 may be the total of the twelve returns before it"] * count] * 3


def test_a_window_that_starts_in_the_zeros_before_a_launch_says_so():
    table = kx.kappa_table(changed(slice(109), 0).to_frame("Alder"), period="1y")
    assert "its first return is exactly 0" in table.note["Alder"]


@pytest.mark.parametrize(
    ("benchmark", "words"),
    [
        (RATE.round(4).where(MONTHS > "2015", 0), "benchmark's first 12 returns are exactly 0"),
        (PLAIN[::-1].set_axis(MONTHS).where(MONTHS < "2023-12", 0), "benchmark's last return is exactly 0"),
        (RATE.where(MONTHS < "2023-12", 0.09), "benchmark has an outlier of 0.09 in "),
        (RATE.where(MONTHS < "2023", 0.0001).where(MONTHS < "2023-12", 0.01), "benchmark has an outlier of 0.01 in "),
        (RATE[1:], "benchmark has no return before "),
        (RATE.where(MONTHS != "2020-03-31"), "benchmark lacks a return (that for "),
    ],
)
def test_every_door_doubts_a_slip_in_the_benchmark(run, benchmark, words):
    data = pd.DataFrame({"Alder": PLAIN, "Market": benchmark})
    data.to_csv("returns.csv")
    with pytest.warns(kx.KappaWarning) as in_python:
        kx.kappa_table(data, benchmark="Market")
    doors = [
        str(in_python[0].message),
        run("rank", "returns.csv", "--benchmark", "Market")[-1],
        call("KAPPA_OF", "Alder", dated(data), "note", 0, "Market"),
        call("KAPPA_CHECK", column(PLAIN), 2, 0, column(data.Market)),
    ]
    assert [words in said for said in doors] == [True] * 4


def test_a_daily_benchmarks_hole_is_named_but_not_its_holidays(recwarn):
    days = pd.bdate_range("2022", periods=300)
    fund, market = (pd.Series(np.random.default_rng(seed).normal(0, 0.01, 300), days) for seed in (1, 2))
    kx.kappa_table(fund, benchmark=market.drop(days[[40, 90]]))
    assert not recwarn
    with pytest.warns(kx.KappaWarning, match=f"lacks a return .that for {days[100].date()} and"):
        kx.kappa_table(fund, benchmark=market.drop(days[[40, 90, *range(100, 125)]]))


def test_bills_that_were_really_cut_to_zero_are_let_be():
    bills = np.linspace(0.004, -0.002, 120).clip(0).round(4)
    assert call("KAPPA_CHECK", column(PLAIN), 2, 0, column(bills)) == "OK: 120 returns."


def test_a_table_does_not_repeat_what_its_terms_settle():
    smoothed = DOUBTFUL["stale prices"][0].to_frame("Alder")
    assert kx.kappa_table(smoothed, unsmooth=True).note["Alder"] == ""
    assert kx.kappa_table(
        DOUBTFUL["few losses"][0].to_frame("Alder"), period="2014:2014", short_notes=True
    ).note.tolist() == ["short"]


def test_without_a_period_a_fund_that_stops_early_says_so():
    data = pd.DataFrame({name: np.roll(PLAIN, step) for step, name in enumerate("ABCD")}, MONTHS)
    data.loc["2023-07":, "A"] = data.loc["2023-12":, "B"] = data.loc[:"2015", "C"] = np.nan
    notes = kx.kappa_table(data).note.sort_index()
    assert notes.str.extract("stop at (.*?),")[0].fillna("").tolist() == ["2023-06-30", "2023-11-30", "", ""]
    assert kx.kappa_table(data, period="common").note.tolist() == [""] * 4


def test_bills_that_are_dated_by_the_first_of_the_month_are_not_said_to_stop_early():
    bills = RATE.set_axis(MONTHS.to_period("M").to_timestamp()).rename("Bills")
    check = call("KAPPA_CHECK", dated(PLAIN.rename("Alder")), 2, 0, dated(bills))
    assert ("dated early in the month" in check, "left out" in check) == (True, False)


def test_an_illiquid_funds_usual_zeros_are_let_be():
    returns = PLAIN.where(np.random.default_rng(0).random(120) < 0.6, 0)
    assert call("KAPPA_CHECK", column(returns)) == "OK: 120 returns."


@pytest.mark.parametrize(
    ("given", "doubt"),
    [
        ((PLAIN, 2, 0.05), "for a yearly rate write 5%/year"),
        ((100 * PLAIN, 2, 5.0), "for a yearly rate write 5%/year"),
        ((100 * PLAIN, 2, 0.005), "counts as only 0.005%"),
        ((100 * PLAIN, 0.5), "looks like a threshold"),
        ((PLAIN, 2, 2.0), "is above every return"),
        ((PLAIN, 2, 0, 100 * PLAIN[::-1]), "the benchmark looks like percent"),
        ((PLAIN, 2, 0, (12 * RATE).where(MONTHS > "2020", 0.0001)), "a year in half of its periods"),
        ((PLAIN, 2, 0, RATE.where(MONTHS < "2023")), "120 returns, but shares only 108 periods"),
        ((PLAIN.where(MONTHS < "2017"), 2, 0, RATE), "the benchmark goes on for 84 values after the last return"),
        ((PLAIN[:12], 2, 0, pd.Series([0.09, 0.03, 0.1, 0.04, 0.08, 0.1] * 2)), "hardly ever beats the benchmark"),
        (((100 * PLAIN).where(MONTHS < "2023", PLAIN),), "its last returns are so much smaller than the others"),
        ((pd.Series([*PLAIN, PLAIN[-12:].sum()]),), "may be the total of the twelve returns before it"),
        ((pd.concat([pd.Series([*year, year.sum()]) for _, year in PLAIN.groupby(MONTHS.year)])[:-5],), "(row 13,"),
        ((pd.Series([*PLAIN, 0.031, 0.0425, 0.0207, 0.0942]),), "may be the total of the last 3 returns"),
        ((pd.Series([*PLAIN, -0.0312, -0.0425, -0.0207, -0.094]),), "may be the total of the last 3 returns"),
        ((pd.Series([*(100 * PLAIN), -0.1331]),), "or in other units"),
        ((pd.Series([*PLAIN[:9], 0, 0, PLAIN.iloc[9]]),), "its 2 returns from period 10 to period 11 are exactly 0"),
        ((pd.Series([*PLAIN[:5], 0, 0]),), "its last 2 returns are exactly 0"),
        ((pd.Series([*PLAIN, None, -0.0512]),), "unless the blank before it is only a missing return"),
        ((PLAIN.to_numpy().reshape(60, 2).tolist(),), "60 rows and 2 columns are taken together"),
        (([list("ABC"), *PLAIN[:36].to_numpy().reshape(12, 3).tolist()],), "12 rows and 3 columns are taken together"),
        (([[name, *PLAIN[at::10]] for at, name in enumerate("AB")],), "2 rows and 12 columns are taken together"),
        (
            (PLAIN, 2, 0, 100 * RATE),
            "a year, if the periods are months; if it is each period's return in percent, divide",
        ),
        ((PLAIN, 2, 0, RATE[:60]), "but it has 60 cells, and they have 120 cells."),
        ((PLAIN.abs(),), "KAPPA gives #DIV/0!, as no return is below the threshold"),
        ((PLAIN.cumsum() - 0.1,), "cumulative"),
    ],
)
def test_other_doubts(given, doubt):
    check = call("KAPPA_CHECK", *(column(each) if isinstance(each, pd.Series) else each for each in given))
    assert check.startswith("Check: ") and doubt in check


def test_ok_says_what_was_read():
    assert call("KAPPA_CHECK", dated(changed(5, np.nan).rename("Alder")), 0.5, "3%/year", column("Bills", RATE)) == (
        "OK: 119 returns, monthly from 2014-01-31 to 2023-12-31, with 1 missing return inside its history."
    )
    block = PLAIN.to_numpy().reshape(10, 12).tolist()
    for given in (block, [MONTHS[:12].strftime("%b").tolist(), *block]):
        assert call("KAPPA_CHECK", given) == "OK: 120 returns, taken together from 10 rows and 12 columns."


def test_a_hole_near_the_end_of_a_table_without_dates_sets_nothing_apart():
    data = pd.DataFrame({"Alder": changed(-2, np.nan).to_numpy(), "Birch": PLAIN.to_numpy()[::-1]})
    assert "statistic" not in kx.kappa_table(data).note["Alder"]


@pytest.mark.parametrize("name", ["STUTZER", "RETURN_MOMENTS", "CALMAR"])
def test_why_has_the_doubts_for_any_plain_function(name):
    assert call("KAPPA_WHY", name, column(PLAIN)) == "No error."
    assert call("KAPPA_WHY", name, column(changed(slice(20), 0))).startswith("No error. Check: its first 20 returns")
