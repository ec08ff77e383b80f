"""Ranks, percentiles and changes, by the command, Python and the formula."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import CellError, call

from ..support.calendars import as_range
from . import plain

MONTHS = {"1y": 12, "3y": 36, "5y": 60}
RETURNS, GROUPS = plain.seeded(0)


@pytest.mark.parametrize("seed", range(12))
def test_seeded_panels_equal_pandas(reviewed, seed):
    (returns, groups), n, tau = plain.seeded(seed), (2, 3, 2.5)[seed % 3], (0.0, 0.002)[seed % 2]
    records = reviewed(*plain.save(returns, groups), "--by", f"kappa_{n}", "--tau", tau)
    frame = kx.kappa_review(returns, f"kappa_{n}", None, tau, None, groups.to_dict())
    released = ["fund", "group", "period", "value", *plain.FIELDS, "note"]
    assert list(frame) == list(records[0]) == [*released, "quartile_before", "why", "measure", "as_of"]
    for period, months in MONTHS.items():
        expected = plain.review(returns, groups, months, n, tau)
        assert expected["rank"].isna().any() and expected["rank"].iloc[0] == expected["rank"].iloc[1]
        plain.assert_agrees(records, period, expected)
        plain.assert_agrees(frame, period, expected)


@pytest.mark.parametrize("file", ["edhec.csv", "managers.csv"])
def test_real_returns_equal_pandas(reviewed, shared, file):
    returns = pd.read_csv(shared / "data" / file, index_col=0, parse_dates=True).drop(
        columns="US 3m TR", errors="ignore"
    )
    records = reviewed(shared / "data" / file, "--periods", "1y,3y,10y", "--tau", "0.3%")
    for period, months in {"1y": 12, "3y": 36, "10y": 120}.items():
        plain.assert_agrees(records, period, plain.review(returns, pd.Series("All", returns.columns), months, 2, 0.003))


def test_values_and_notes_are_those_of_rank(reviewed, ranked):
    options = [*plain.save(RETURNS, GROUPS), "--by", "lambda", "--benchmark", "Manager C", "--unsmooth"]
    records = reviewed(*options, "--periods", "all,ytd,2019-01:2022-06,24")
    for period in ("all", "ytd", "2019-01:2022-06", "24"):
        table = ranked(*options, "--measures", "lambda", "--period", period)
        assert {
            row["fund"]: (row["group"], row["value"], row["note"]) for row in records if row["period"] == period
        } == {row["fund"]: (row["group"], row["lambda"], row["note"]) for row in table}
    assert {row["firm"] for row in records} == {None}


def test_the_formula_has_a_line_for_each_fund_then_the_median_and_the_index():
    entries = [["name", "role", "group"], *([name, None, group] for name, group in GROUPS[:-1].items())]
    panel, entries = as_range(RETURNS), [*entries, ["Manager X", "index", None]]
    titles, *rows = call("KAPPA_REVIEW", panel, "kappa_3", [["3y", None, "1y"]], 0, None, entries, "2023-11")
    table = pd.DataFrame(rows, columns=titles)
    expected = plain.review(RETURNS.iloc[:-1, :-1], GROUPS[:-1], 36, 3)
    funds = table[table.fund.isin(expected.index)].set_index("fund").loc[expected.index]
    assert funds.group.equals(GROUPS[:-1].rename("group").astype(funds.group.dtype))
    for field in ("rank", "of", "percentile", "quartile", "change"):
        np.testing.assert_array_equal(pd.to_numeric(funds[f"3y {field}"]), expected[field])
    assert funds["3y kappa_3"][expected.value.isna()].tolist() == [CellError("#N/A")] * expected.value.isna().sum()
    for group, lines in table.groupby("group"):
        assert lines.fund.tolist()[-2:] == ["Median", "Manager X"]
        median, index = lines["3y kappa_3"][-2:]
        assert median == pytest.approx(expected.value[group == GROUPS[:-1]].median())
        assert index == pytest.approx(plain.kappa(RETURNS[-37:-1], 3, 0)["Manager X"])


def test_an_early_reporter_does_not_move_the_review():
    later = RETURNS.reindex(pd.date_range(RETURNS.index[0], periods=73, freq="ME"))
    later.iloc[-1, 2] = -0.2
    plain.assert_agrees(kx.kappa_review(later, groups=GROUPS), "3y", plain.review(RETURNS, GROUPS, 36))


@pytest.mark.parametrize("freq", ["QE", "QS", "QE-JAN", "MS", "BME"])
def test_the_change_is_over_one_period_where_that_is_a_month_or_more(freq):
    returns, groups = plain.seeded(1, freq=freq)
    length = 36 if "Q" not in freq else 12
    plain.assert_agrees(kx.kappa_review(returns, groups=groups), "3y", plain.review(returns, groups, length))


def test_without_dates_the_change_is_over_one_row():
    returns = RETURNS.reset_index(drop=True)
    plain.assert_agrees(kx.kappa_review(returns, periods=24, groups=GROUPS), "24", plain.review(returns, GROUPS, 24))


@pytest.mark.parametrize(
    ("now", "before"), [("2023-11-30", "2023-10-31"), ("2023-09-29", "2023-08-31"), ("2023-11-15", "2023-10-15")]
)
def test_the_change_of_daily_returns_is_over_a_month(now, before):
    days = pd.bdate_range("2022-01-03", now)
    returns = pd.DataFrame(np.random.default_rng(3).normal(3e-4, 0.01, (len(days), 30)), days).add_prefix("Manager ")

    def ranks(end):
        window = returns[pd.Timestamp(end) - pd.DateOffset(years=1) + pd.Timedelta(days=1) : end]
        return plain.kappa(window, 2, 0).rank(ascending=False)

    found = kx.kappa_review(returns, periods="1y").set_index("fund").change
    assert found.to_dict() == (ranks(before) - ranks(now)).to_dict() and found.any()


def test_a_period_that_the_data_or_the_benchmark_do_not_fill_has_no_ranks(run, reviewed):
    options = [*plain.save(RETURNS.assign(Bills=RETURNS.iloc[-40:, 2] / 3), GROUPS), "--benchmark", "Bills"]
    rows = pd.DataFrame(reviewed(*options, "--periods", "3y,5y,10y"))
    assert rows.groupby("period")["rank"].count().gt(0).to_dict() == {"3y": True, "5y": False, "10y": False}
    assert rows.query("period == '10y'").note.str.contains("reaches outside the data").all()
    assert "Warning: there are no ranks for 5y, as the benchmark" in run("review", *options)[2]


def test_python_matches_labels_as_a_fund_list_does():
    numbered = RETURNS.iloc[:, 2:6].set_axis([101, 102, 103, "Alder"], axis=1)
    found = kx.kappa_review(numbered, groups=pd.Series({101: 2030, 102: np.nan, "alder": 2030}), index=103)
    assert dict(zip(found.fund, found.group, strict=True)) == {101: "2030", "Alder": "2030", 102: "Ungrouped", 103: ""}


def test_groups_come_from_the_data_stay_text_and_ignore_case(run, reviewed):
    groups = ["007", "=Macro", "=macro ", "-", "NA", "[red]x"]
    header, *lines = RETURNS.iloc[:, :6].to_csv().splitlines()
    Path("returns.csv").write_text("\n".join([header, ",".join(["Strategy", *groups]), *lines]))
    found = {row["fund"]: row["group"] for row in reviewed("returns.csv", "--group", "Strategy")}
    assert [found[name] for name in RETURNS.columns[:6]] == ["007", "=Macro", "=Macro", "Ungrouped", "NA", "[red]x"]
    text = run("review", "returns.csv", "--group", "Strategy")[1]
    assert [line for line in text.splitlines()[3:] if line[0] != " "] == ["007", "=Macro", "NA", "[red]x", "Ungrouped"]
    assert ",'=Macro," in run("review", "returns.csv", "--group", "Strategy", "--format", "csv")[1]


def test_intervals_and_further_measures_are_within_the_group(reviewed, ranked):
    options = [*plain.save(RETURNS, GROUPS), "--period", "5y", "--intervals", "--measures", "sortino,max_drawdown"]
    macro = ranked(*options, "--funds", ",".join(GROUPS.index[GROUPS == "Macro"]))
    found = {row["fund"]: row for row in reviewed(*options)}
    fields = ("rank", "best_rank", "worst_rank", "chance_first", "max_drawdown")
    assert [[found[row["fund"]][field] for field in fields] for row in macro] == [
        [row[field] for field in fields] for row in macro
    ]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--periods", "1y,soon"], '"soon" is not a period'),
        (["--periods", "0y"], "too short"),
        (["--periods", "2022:2020"], "ends before it starts"),
        (["--group", "Strategy"], "for the groups, the table has no"),
        (["--index", "Nikkei"], 'there is no column "Nikkei"'),
        (["--index", "Manager A", "--exclude", "Manager A"], "is the index, so it cannot be excluded"),
        (["--by", "alpha_annual"], "needs one index"),
        (["--by", "beta", "--index", "Manager A"], "no better direction"),
        (["--as-of", "2025-01"], "after the end of the data"),
        (["--static"], "-o FILE.xlsx"),
        (["--pages", "Manager A", "-o", "out.xlsx"], "--static"),
        (["--pages", "Nobody", "--static", "-o", "out.xlsx"], 'no fund "Nobody"'),
    ],
)
def test_bad_input_names_its_cause(run, options, cause):
    code, out, errors = run("review", *plain.save(RETURNS, GROUPS), *options)
    assert (code, out, cause in errors, Path("out.xlsx").exists()) == (2, "", True, False)


@pytest.mark.parametrize(("groups", "cause"), [({"Nobody": "Macro"}, "no name in groups"), (["Macro"], "must map")])
def test_bad_groups_in_python(groups, cause):
    with pytest.raises(kx.KappaError, match=cause):
        kx.kappa_review(RETURNS, groups=groups)
