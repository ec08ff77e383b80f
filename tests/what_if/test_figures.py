"""What the sheet shows for its inputs, from the values that a written workbook stores."""

from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import integrate

from kappa_xl.book.builder import write_workbook
from kappa_xl.book.sample import sample_contents
from kappa_xl.cli.workbooks import template_contents
from kappa_xl.files.saved_workbook import saved_workbook
from kappa_xl.request.doors import command_door
from kappa_xl.request.request import Request

from ..support.workbooks import stored
from . import plain
from .reading import CONVERTIBLE, EVENT, GROUPS, LARCH, SAMPLE, TYPED, WhatIf, awkward_returns, peers_of

_SHEETS = ("Start", "Ranking", "Review", "Returns", "Published", "Funds", "What-if", "Workings")
AWKWARD = awkward_returns()


def contents_of(returns):
    """As a command reads them, so that a rate is known for one."""
    returns.to_csv("returns.csv")
    return template_contents([Path("returns.csv")], Request(command_door([]), {}, []))


def what_if(returns=None, **inputs):
    contents = sample_contents()._replace(least_periods=0) if returns is None else contents_of(returns)
    write_workbook("book.xlsx", contents._replace(inputs=inputs), _SHEETS)
    return WhatIf(stored("book.xlsx")["What-if"])


def test_a_bad_month_is_that_of_the_longer_history():
    returns, tau = SAMPLE[CONVERTIBLE], 0.001
    sheet = what_if(WhatIfFund=CONVERTIBLE.upper(), WhatIfShock=-0.06, Threshold=tau)
    for column, history in {"base": returns, "scenario": [*returns, -0.06]}.items():
        moments = plain.moments_of(history)
        assert sheet.moments(column) == pytest.approx(moments, rel=1e-12)
        assert sheet.figure("History", column) == len(history)
        assert sheet.figure("Return for a year", column) == pytest.approx(
            plain.factsheet(pd.Series(history))[0], abs=1e-6
        )
        for n in (1, 2, 3, 4):
            assert sheet.figure(f"Kappa {n}", column) == pytest.approx(plain.johnson_kappa(moments, n, tau), rel=1e-8)
            assert sheet.standing(n, column) == plain.standing(moments, peers_of(CONVERTIBLE), n, tau)
        curve = plain.curve(*moments)
        assert sheet.figure("Chance of a month", column) == pytest.approx(curve.cdf(tau), rel=1e-8)
        for share in (0.01, 0.05):
            expected = curve.ppf(share), integrate.quad(curve.ppf, 0, share, epsabs=1e-13, limit=200)[0] / share
            assert sheet.pair(f"{share:.0%} of months", column, first=0) == pytest.approx(expected)
    assert [sheet.figure(f"Kappa {n}", "own") for n in (1, 4)] == pytest.approx(
        [plain.kappa(returns, n, tau) for n in (1, 4)]
    )
    assert sheet.figure("Chance of a month", "own") == pytest.approx((returns < tau).mean())

    restored = (sheet.figure("Mean per month that would restore", "scenario"), *moments[1:])
    assert plain.johnson_kappa(restored, 2, tau) == pytest.approx(sheet.figure("Kappa 2", "base"), rel=1e-8)


def test_rounding_is_no_loss_for_a_fund_that_just_meets_the_benchmark_and_the_threshold():
    bills = np.array([0.002, 0.001, 0.004, 0.003] * 6)
    lead = np.abs(np.random.default_rng(1).normal(0, 0.01, 24)) * (np.arange(24) % 3 > 0)
    returns = AWKWARD.iloc[-24:, :4].assign(Bills=bills, Edge=(bills + 0.005 + lead).round(4))
    assert -1e-17 < (returns["Edge"] - bills - 0.005).min() < 0
    sheet = what_if(returns, WhatIfFund="Edge", BenchmarkName="Bills", Threshold=0.005, WhatIfShock=0.02)
    assert [sheet.figure("Plain Kappa", column) for column in ("base", "scenario")] == ["no loss"] * 2
    assert sheet.figure("Worst month", "base") == pytest.approx(0.005)


def test_the_steps_and_the_range_of_the_peers():
    sheet, moments = what_if(WhatIfFund=EVENT, WhatIfOrder=2.5, WhatIfKurtStep=3), plain.moments_of(SAMPLE[EVENT])
    stepped = (tuple(moments + step) for step in np.diag([-0.01 / 12, 0.01 / 12**0.5, -0.5, 3]))
    changes = [plain.johnson_kappa(each, 2.5) - plain.johnson_kappa(moments, 2.5) for each in stepped]
    assert sheet.moments("change") == pytest.approx(changes, rel=1e-6)
    assert sheet.standing(2.5, "base") == plain.standing(moments, peers_of(EVENT), 2.5)
    theirs = peers_of(EVENT).apply(plain.moments_of)
    assert [*sheet.moments("lowest"), *sheet.moments("highest")] == pytest.approx(
        [*theirs.min(axis=1), *theirs.max(axis=1)]
    )


def test_a_step_to_impossible_moments_has_no_value():
    assert what_if(**TYPED | {"WhatIfSkew": -2.2}).figure("Skewness", "change") == "n/a"


def test_it_follows_the_period_the_benchmark_and_a_yearly_threshold():
    terms = {"ComparisonPeriod": "3y", "BenchmarkName": "Fund G", "Threshold": -0.03, "ThresholdBasis": "per year"}
    sheet = what_if(AWKWARD.iloc[:, :9], WhatIfFund="Fund B", WhatIfNewSkew=-0.2, **terms)
    active, tau = AWKWARD.iloc[-36:, :6].sub(AWKWARD["Fund G"][-36:], axis=0), 0.97 ** (1 / 12) - 1
    mu, sd, _, kurt = base = plain.moments_of(active["Fund B"])
    assert sheet.row("Mean per")[0] == "Mean per month, less Fund G"
    for column, moments in {"base": base, "scenario": (mu, sd, -0.2, kurt)}.items():
        assert sheet.figure("Kappa 2", column) == pytest.approx(plain.johnson_kappa(moments, 2, tau), rel=1e-8)
        assert sheet.standing(2, column) == plain.standing(moments, active.drop(columns="Fund B"), 2, tau)


def test_without_a_name_it_is_the_typed_moments_or_else_the_best_fund():
    best = max(SAMPLE, key=lambda name: plain.johnson_kappa(plain.moments_of(SAMPLE[name])))
    assert what_if().title == best and what_if(WhatIfFund=EVENT, **TYPED).title == EVENT
    moments = tuple(TYPED.values())
    assert what_if(**TYPED).standing(3, "base") == plain.standing(moments, SAMPLE, 3)
    in_a_group = what_if(**TYPED, WhatIfGroup="directional")
    assert in_a_group.standing(2, "base") == plain.standing(moments, SAMPLE[GROUPS.index[GROUPS == "Directional"]])
    among_all = what_if(WhatIfFund=EVENT, WhatIfGroup="All").standing(2, "base")
    assert among_all == plain.standing(plain.moments_of(SAMPLE[EVENT]), SAMPLE.drop(columns=EVENT))


@pytest.mark.parametrize(
    ("inputs", "status"),
    [
        ({"WhatIfFund": "Nobody"}, 'Error: "Nobody" is neither a fund'),
        ({"WhatIfGroup": "Macro"}, 'Error: no fund is in the group "Macro"; choose from "All", "Low volatility"'),
        ({"WhatIfMean": 0.01}, "Error: type all four"),
        ({"WhatIfNewSkew": "low"}, 'Error: in the scenario, "low" is not a number'),
        (
            {"WhatIfFund": EVENT, "WhatIfNewSkew": -2.5},
            r"Error: in the scenario, .* \+ 1 = 7.25; raise the kurtosis too\. The",
        ),
        ({"WhatIfNewSkew": -2.5, "WhatIfNewKurt": 5}, "Error: in the scenario, .* add 3"),
        ({"WhatIfNewSkew": -3.5, "WhatIfNewKurt": 5}, r"Error: in the scenario, .* = 13.25\. The"),
        (TYPED | {"WhatIfKurt": 1}, "Error: no curve .* add 3"),
        (TYPED | {"WhatIfKurt": 2.5}, "Warning: a kurtosis under 3"),
        ({"WhatIfNewKurt": 2.5}, "Warning: a kurtosis under 3"),
        (
            {"WhatIfMean": 0.09, "WhatIfSD": 0.06, "WhatIfSkew": -1.2, "WhatIfKurt": 4},
            "Warning: a mean of 9.00% may be",
        ),
        ({"WhatIfFund": CONVERTIBLE, "WhatIfNewSD": 0.034}, "Warning: an SD of 3.40% may be a year's"),
        ({"WhatIfFund": EVENT, "WhatIfTau": 0.01}, "Warning: the mean is below the threshold"),
        ({"WhatIfFund": EVENT, "WhatIfNewMean": -0.001}, "Warning: the mean is below the threshold"),
        (
            {"WhatIfFund": EVENT, "WhatIfNewSkew": -1.8, "WhatIfNewKurt": 4.6},
            "Warning: the scenario's curve stops at -",
        ),
        ({"WhatIfFund": EVENT, "WhatIfShock": -6}, "Error: in the scenario, a return below -100% is in percent"),
        (TYPED | {"WhatIfShock": -0.1}, "Error: in the scenario, one more period needs the length"),
    ],
)
def test_the_top_line_gives_the_reason_and_an_error_leaves_no_scenario(inputs, status):
    sheet = what_if(**inputs)
    assert pd.Series([sheet.status]).str.match(status).all(), sheet.status
    assert (sheet.figure("Kappa 2", "scenario") == "") == status.startswith("Error")


@pytest.mark.parametrize(
    ("fund", "reason"), [("Late", "2024-01-31"), ("Young", "2023-07-31"), ("Closed", "2021-08-31")]
)
def test_a_fund_that_does_not_cover_the_period_has_no_figures(fund, reason):
    sheet = what_if(AWKWARD, WhatIfFund=fund, ComparisonPeriod="2y")
    assert sheet.status.startswith(f'Error: "{fund}" has no figures') and reason in sheet.status
    assert sheet.moments("base") == ("",) * 4


def test_a_fund_without_a_loss_leads_only_once_it_has_a_year():
    steady, young = (what_if(AWKWARD, WhatIfFund=fund, WhatIfShock=-0.3) for fund in ("Steady", "Young"))
    assert (steady.figure("Kappa 2", "base"), steady.standing(2, "base")) == ("no loss", ["1 of 10", "Q1"])
    assert (young.figure("Kappa 2", "base"), young.standing(2, "base")) == ("no loss", ["", ""])
    assert young.standing(2, "scenario") == ["11 of 11", "Q4"] and "short history" in young.about
    assert steady.figure("Mean per month that would restore", "scenario") == "n/a"


def test_a_rate_is_measured_but_takes_no_place():
    sheet = what_if(AWKWARD, WhatIfFund="T-bill rate", WhatIfTau=0.002)
    assert isinstance(sheet.figure("Kappa 2", "base"), float) and sheet.standing(2, "base") == ["", ""]
    assert sheet.about.startswith("It has no rank") and "rate" in sheet.about


def test_a_poor_fit_gets_a_warning():
    returns = AWKWARD.iloc[-14:, :5].assign(Jumpy=[0.01, 0.012] * 6 + [0.08, -0.02])
    sheet = what_if(returns, WhatIfFund="Jumpy", WhatIfShock=-0.03)
    assert sheet.row("Mean per month that")[6] == "do not quote it, since the curve fits poorly"
    assert sheet.figure("Kappa 2", "own") == pytest.approx(plain.kappa(returns.Jumpy))
    assert sheet.status.startswith('Warning: for "Jumpy", the curve\'s Kappa is far from that of the returns')


@pytest.mark.parametrize(
    ("fund", "added", "n"), [("Fund A", -0.2, 3), ("Fund A", -0.004, 2), ("Fund B", 0.3, 0.5), ("Steady", -0.03, 2)]
)
def test_the_plain_kappa_is_exact_with_one_more_month(fund, added, n):
    returns = AWKWARD.drop(columns=["Young", "Closed"])
    sheet = what_if(returns, WhatIfFund=fund, WhatIfShock=added, KappaOrder=n, BenchmarkName="T-bill rate")
    active = returns.drop(columns="T-bill rate").sub(returns["T-bill rate"], axis=0)
    longer = pd.Series([*active[fund], added])
    with np.errstate(divide="ignore"):
        expected, others = plain.kappa(longer, n), plain.kappa(active.drop(columns=fund), n)
    assert sheet.pair("Plain Kappa", "scenario", first=0) == [
        pytest.approx(expected),
        f"{1 + (others > expected).sum()} of 9",
    ]
    assert [sheet.figure("Worst month", each) for each in ("base", "scenario")] == pytest.approx(
        [active[fund].min(), longer.min()]
    )


def test_a_loss_that_improves_a_tail_gets_a_warning(shared):
    returns = pd.read_csv(shared / "data" / "edhec.csv", index_col=0, parse_dates=True)["2007-11":"2008-10"]
    sheet = what_if(returns, WhatIfFund="Emerging Markets", WhatIfShock=-0.1, WhatIfTau=-0.05)
    assert sheet.figure("1% of months", "scenario") > sheet.figure("1% of months", "base")
    assert "a tail looks better" in sheet.status


def test_the_plain_rank_is_the_one_on_review():
    sheet, review = what_if(WhatIfFund=EVENT, ComparisonPeriod="3y"), stored("book.xlsx")["Review"]
    of_3_years = next(row.index("3y") for row in review if "3y" in row)
    titles, line = (next(row for row in review if name in row)[of_3_years:] for name in ("Rank", EVENT))
    kappa, rank = sheet.pair("Plain Kappa", "base", first=0)
    assert (kappa, int(rank.split()[0])) == (pytest.approx(line[0]), line[titles.index("Rank")])


def test_changed_moments_have_no_plain_kappa_and_a_negative_one_is_not_restored():
    sheet = what_if(WhatIfFund=EVENT, WhatIfNewSD=0.03, WhatIfTau=0.01)
    assert sheet.figure("Plain Kappa", "base") == pytest.approx(plain.kappa(SAMPLE[EVENT], 2, 0.01))
    assert (sheet.figure("Plain Kappa", "scenario"), sheet.figure("Mean per month that", "scenario")) == ("", "n/a")


def test_peers_that_are_left_out_or_have_stopped_are_named():
    on_all, on_a_window = (what_if(AWKWARD, ComparisonPeriod=period).row("Not ranked")[0] for period in ("all", "2y"))
    assert on_a_window == "Not ranked: Late (late), Young (young), Closed (closed)."
    assert on_all.endswith("end early: Late (to 2024-01-31), Closed (to 2021-08-31).")


def test_a_factsheet_of_other_dates_or_with_a_months_volatility_gets_a_note():
    rows = [
        [*LARCH, "2024-02"],
        ["Oak", *LARCH[1:-1], 36, "2023-12-31"],
        ["Elm", None, 0.09, 0.016, -1, 3],
        [*"Ab", *LARCH[2:], "soon"],
    ]
    sheet = what_if(WhatIfFactsheets=rows, ComparisonPeriod="5y")
    notes = ["", "it ends in 2023-12 and the funds in 2024-02; it has 36 returns and the funds 60"]
    assert [sheet.manager(place)[-1] for place in range(3)] == [*notes, "check that the volatility is for a year"]
    assert sheet.manager(3)[0] == sheet.manager(0)[0]
    assert "is not a date" in sheet.manager(3)[-1] and "2019-03-31 to 2024-02-29" in sheet.about_managers


def test_a_manager_without_a_loss_needs_a_year_and_a_losing_one_gets_a_warning():
    rows = [
        ["Long", None, 0.2, 0.01, 0.5, -0.5, 12],
        ["Short", None, 0.3, 0.01, 0.5, -0.5, 11],
        ["Losing", None, -0.4, 0.35, -1, 2],
    ]
    sheet = what_if(WhatIfFactsheets=rows)
    assert [sheet.manager(place)[:3] for place in range(2)] == [["no loss", "1 of 2", "1 of 12"], ["no loss", "", ""]]
    assert "it needs 12 returns" in sheet.manager(1)[-1]
    assert sheet.about_managers.startswith("Warning: more risk lifts a negative Kappa")


def test_a_funds_own_factsheet_takes_its_place():
    rows = [[name, GROUPS[name], *plain.factsheet(SAMPLE[name])] for name in SAMPLE]
    sheet, kappas = (
        what_if(WhatIfFactsheets=rows),
        SAMPLE.apply(lambda each: plain.johnson_kappa(plain.moments_of(each))),
    )
    for place, name in enumerate(SAMPLE):
        kappa, among_managers, *among_funds, note = sheet.manager(place)
        assert kappa == pytest.approx(kappas[name], abs=1e-4) and "replaces the fund" in note
        assert among_managers == f"{kappas.rank(ascending=False)[name]:.0f} of 11"
        assert among_funds == plain.standing(plain.moments_of(SAMPLE[name]), peers_of(name))


def test_a_faulty_row_costs_only_its_own_figures():
    rows = [
        ["In percent", None, 9, 6, -1.2, 4, None],
        [None] * 7,
        LARCH,
        ["larch", *LARCH[1:]],
        ["No shape", None, 0.09, 0.06, None, None, None],
        ["Impossible", None, 0.09, 0.06, -3, 4, None],
        ["Text", None, "high", 0.06, 0, 0, None],
        ["No group", "Macro", 0.09, 0.06, -1.2, 4, None],
        ["=1+1", None, "4%", 0.06, 0, 0, 24],
    ]
    sheet = what_if(WhatIfFactsheets=rows)
    notes = ["Write 9%", "", "", "earlier row", "all four", "above 7", '"high" is not', 'the group "Macro"', "short"]
    assert [part in sheet.manager(place)[-1] for place, part in enumerate(notes)] == [True] * 9
    ranks = [sheet.manager(place)[1:3] for place in range(9)]
    last = plain.standing((1.04 ** (1 / 12) - 1 + 0.06**2 / 24, 0.06 / 12**0.5, 0, 2.9), SAMPLE)[0]
    assert [each for each in ranks if any(each)] == [["1 of 3", "3 of 6"], ["2 of 3", ""], ["3 of 3", last]]
    assert sheet.manager(7)[0] == pytest.approx(0.69, abs=0.005) and sheet.row(r"=1\+1")


def test_a_manager_can_be_the_base():
    history = SAMPLE[EVENT][-60:]
    sheet = what_if(
        WhatIfFactsheets=[["Oak", "Directional", *plain.factsheet(history)]], WhatIfFund="Oak", WhatIfShock=-0.1
    )
    assert sheet.moments("scenario") == pytest.approx(plain.moments_of([*history, -0.1]), rel=1e-4)
    assert [sheet.figure("Kappa 2", "base"), sheet.standing(2, "base")[0]] == sheet.manager(0)[0:3:2]


def test_a_rate_is_taken_off_a_manager_but_an_index_cannot_be():
    returns, rows = (
        AWKWARD.drop(columns=["Young", "Steady"]),
        [["Oak", None, *plain.factsheet(AWKWARD["Fund A"][-36:])]],
    )
    over_bills, over_index = (
        what_if(returns, WhatIfFactsheets=rows, BenchmarkName=name, ComparisonPeriod="3y")
        for name in ("T-bill rate", "Fund G")
    )
    mu, *shape = plain.moments_of(AWKWARD["Fund A"][-36:])
    less_bills = (mu - AWKWARD["T-bill rate"][-36:].mean(), *shape)
    assert over_bills.manager(0)[0] == pytest.approx(plain.johnson_kappa(less_bills), rel=1e-5)
    assert over_bills.manager(0)[2].endswith("of 8") and "mean of T-bill rate" in over_bills.about_managers
    assert over_index.manager(0)[:3] == [pytest.approx(plain.johnson_kappa((mu, *shape)), rel=1e-5), "1 of 1", ""]
    assert over_index.about_managers.startswith("Warning") and '"Fund G"' in over_index.about_managers


def test_monthly_factsheets_are_ranked_among_daily_funds_only_once_those_are_compounded():
    days = pd.bdate_range("2020-01-01", "2023-12-31")
    returns = pd.DataFrame(np.random.default_rng(5).normal(4e-4, 0.005, (len(days), 4)), days, list("ABCD")).add_prefix(
        "Fund "
    )
    rows = [[LARCH[0], None, *LARCH[2:]]]
    daily, monthly = (what_if(returns, WhatIfFactsheets=rows, ReturnFrequency=each) for each in ("as given", "monthly"))
    assert (daily.row("Mean per")[0], daily.manager(0)[2]) == (
        "Mean per day",
        "",
    ) and "returns a year" in daily.about_managers
    assert (monthly.row("Mean per")[0], monthly.manager(0)[2][-4:]) == ("Mean per month", "of 5")


@pytest.mark.parametrize("command", ["rank", "review"])
def test_a_written_workbook_has_the_sheet_and_keeps_the_inputs_of_the_last(run, command):
    inputs = {
        "WhatIfFund": "007",
        "WhatIfShock": -0.1,
        "WhatIfSkewStep": -1,
        "WhatIfFactsheets": [[], ["007", *LARCH[1:]]],
    }
    before = what_if(**inputs)
    assert run(command, "book.xlsx", "-o", "next.xlsx")[0] == 0
    assert run("template", "--returns", "next.xlsx", "-o", "larger.xlsx")[0] == 0
    for path in ("next.xlsx", "larger.xlsx"):
        assert stored(path)["What-if"][:50] == [pytest.approx(row) for row in before.rows[:50]]
    assert before.title == "007" and before.manager(1)[1] == "1 of 1"


@pytest.mark.parametrize("command", [["rank"], ["template", "--returns"], ["template", "--portable", "--returns"]])
@pytest.mark.parametrize("managers", [2, 21])
def test_managers_in_inserted_rows_come_along_or_are_named(run, command, managers):
    what_if()
    book, names = openpyxl.load_workbook("book.xlsx"), [f"Manager {number}" for number in range(1, managers + 1)]
    table = book.create_sheet("Longer")  # the name covers 22 rows, as after two were inserted
    for row in [[None]] * (22 - managers) + [[name, *LARCH[1:]] for name in names]:
        table.append(row)
    book.defined_names["WhatIfFactsheets"].attr_text = "Longer!$A$1:$H$22"
    book.save("book.xlsx")
    code, _, errors = run(*command, "book.xlsx", "-o", "next.xlsx")
    carried = [row[0] for row in saved_workbook(Path("next.xlsx")).inputs["WhatIfFactsheets"] if row[0]]
    assert code == 0 and carried == names[:20]
    assert ('What-if has room for 20 managers, so it lacks "Manager 21".' in errors) == (managers > 20)


def test_a_written_workbook_says_that_it_lacks_an_ignored_column(run):
    AWKWARD.to_csv("returns.csv")
    Path("list.csv").write_text("name,role\nT-bill rate,ignore\n")
    code, _, errors = run("review", "returns.csv", "--list", "list.csv", "-o", "book.xlsx")
    assert code == 0 and 'Returns lacks what the fund list ignores: "T-bill rate"' in errors
