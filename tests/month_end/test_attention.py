"""What needs attention this month, and the plain returns beside the ranks."""

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx

from ..support.workbooks import stored
from .case import GROUPS, IN_APRIL, JOINED, MARCH

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")

EQUITY = JOINED[["Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir"]]
IN_THE_CASE = [
    ("Cedar", "restated"),
    ("Quince", "not in the list"),
    ("Quince", "new"),
    ("Larch", "late"),
    ("Pine", "closed"),
]


def matters(returns, **settings):
    return [each[:2] for each in kx.kappa_review(returns, periods="1y", **settings).attrs["attention"]]


def with_value(value, fund="Alder", row=-1):
    returns = EQUITY.copy()
    returns.loc[returns.index[row], fund] = value
    return returns


def test_the_sheet_the_pack_and_the_command_list_the_same(run):
    errors = run("review", *IN_APRIL, "-o", "live.xlsx")[2]
    for line in (
        '"Cedar" was restated',
        'Not in the list: "Quince"',
        'New: "Quince"',
        'Late: "Larch"',
        'Closed: "Pine"',
    ):
        assert line in errors
    run("review", *IN_APRIL, "-o", "pack.xlsx", "--static")
    rows = [row for row in stored("pack.xlsx")["Review"] if not row[0].endswith("(continued)")]
    top = [row[0] for row in rows].index("This month") + 1
    assert [(row[0], row[1].partition(":")[0]) for row in rows[top : top + 6]] == [*IN_THE_CASE, ("", "")]
    # A written workbook has only the later of two values.
    assert [tuple(row[:2]) for row in stored("live.xlsx")["Changes"][4:9] if row[0]] == IN_THE_CASE[1:]


def test_a_quiet_month_needs_none():
    assert matters(EQUITY) == []


@pytest.mark.parametrize("value", [-0.45, 0.45])
@pytest.mark.parametrize("fund", EQUITY)
def test_a_latest_return_far_outside_its_history_in_either_direction(fund, value):
    assert matters(with_value(value, fund)) == [(fund, "unusual return")]
    assert matters(with_value(value, fund, row=-5)) == []


def test_a_past_boom_does_not_excuse_a_loss_of_its_size():
    assert (EQUITY.Alder.max() > 0.25, matters(with_value(0.2))) == (True, [])
    assert matters(with_value(-0.2)) == [("Alder", "unusual return")]


def test_a_new_worst_month_is_not_yet_unusual():
    assert matters(with_value(1.1 * EQUITY.Alder.min())) == []


def test_a_young_fund_is_held_to_the_others():
    for value, found in ((0.05, []), (-0.45, [("Young", "unusual return")])):
        young = pd.Series([0.001, 0.002, value], EQUITY.index[-3:])
        assert matters(EQUITY.assign(Young=young)) == found


def test_a_slip_in_a_month_that_came_late_is_found():
    since = kx.kappa_review(with_value(np.nan, row=-2)[:-1], periods="1y")
    assert matters(with_value(-0.45, row=-2), since=since) == [("Alder", "unusual return")]


@pytest.mark.parametrize(
    ("value", "matter"),
    [(0, "zero return"), (EQUITY.Alder.iloc[-2], "repeated return"), (EQUITY.Alder.iloc[-1] / 100, "tiny return")],
)
def test_a_stand_in_for_a_return(value, matter):
    assert matters(with_value(value)) == [("Alder", matter)]


def test_a_fund_that_is_often_flat_or_has_many_decimals_is_let_be():
    flat = with_value(0).assign(Alder=lambda it: it.Alder.mask(it.index.month % 4 == 0, 0))
    assert matters(flat) == matters(with_value(0.000091) / 3) == []


@pytest.mark.parametrize(
    ("returns", "words"),
    [
        (
            EQUITY.mask(EQUITY.index.to_series() == EQUITY.index[-1], EQUITY.shift(), axis=0),
            "6 funds have just the same",
        ),
        (EQUITY.drop(EQUITY.index[-2]), "check that no month was skipped"),
    ],
    ids=["sent again", "skipped"],
)
def test_a_fault_of_the_whole_delivery_heads_the_review(run, returns, words):
    returns.to_csv("returns.csv")
    for kind in ([], ["--static"]):
        errors = run("review", "returns.csv", "-o", "out.xlsx", "--force", *kind)[2]
        top_line = stored("out.xlsx")["Review"][1][0]
        assert words in errors and top_line.startswith("Warning: 6 funds have")


def test_a_skipped_month_is_named_where_the_review_stops_before_it():
    review = kx.kappa_review(JOINED[GROUPS.index].drop(JOINED.index[-2]))
    assert set(review.as_of) == {"2024-02-29"}
    assert any(each.startswith("Warning: the returns of 2024-04-30 are not in") for each in review.attrs["notices"])


def test_a_gap_is_listed_while_it_costs_a_rank():
    assert matters(with_value(np.nan, row=-12)) == [("Alder", "gap")]
    assert matters(with_value(np.nan, row=-13)) == []
    ((_, _, text),) = kx.kappa_review(with_value(np.nan, row=-13)).attrs["attention"]
    assert text.startswith("no rank for 3y, 5y,")


def test_the_benchmark_is_looked_at_too():
    assert matters(with_value(np.nan), benchmark="Alder") == [("Alder", "late")]
    assert matters(with_value(-0.45), benchmark="Alder") == [("Alder", "unusual return")]


@pytest.mark.parametrize(("value", "matter"), [(-0.45, "unusual return"), (np.nan, "late")])
def test_a_benchmark_without_a_name_is_called_the_benchmark(value, matter):
    benchmark = with_value(value).Alder.rename(None)
    assert matters(EQUITY.drop(columns="Alder"), benchmark=benchmark) == [("the benchmark", matter)]


def test_a_fund_in_a_new_group():
    groups = dict.fromkeys(EQUITY, "Equity")
    since = kx.kappa_review(EQUITY[:-1], periods="1y", groups=groups)
    assert matters(EQUITY, since=since, groups=groups | {"Elm": "Equty"}) == [("Elm", "new group")]


def test_the_published_review_shows_what_was_typed_over_added_or_taken_out():
    since = kx.kappa_review(EQUITY[:-1], periods="1y")
    changed = with_value(0.03, row=-4).rename(columns={"Fir": "Oak"})
    assert matters(changed, since=since) == [("Alder", "restated"), ("Fir", "gone"), ("Oak", "new")]


def recent(run, returns, *options):
    returns.to_csv("returns.csv")
    code, _, errors = run("review", "returns.csv", *options, "-o", "pack.xlsx", "--static", "--force")
    assert code == 0, errors
    titles, *rows = stored("pack.xlsx")["Review"][4:]
    kind = titles.index("Kind")
    cells = {row[0]: row[kind + 1 : kind + 3] for row in rows if row[kind] == "fund"}
    return pd.DataFrame(cells, titles[kind + 1 : kind + 3]).T.mask(lambda it: it == "n/a").astype(float)


def total(returns):
    return (1 + returns).prod(skipna=False) - 1


def test_month_and_year_to_date_are_as_reported(run):
    returns = JOINED[[*GROUPS.index, "Quince"]]
    found = recent(run, returns, "--benchmark", "Olive", "--unsmooth", "--tau", "1%")
    expected = pd.DataFrame({"Month": total(returns[-1:]), "YTD": total(returns["2024":])}).drop("Olive")
    assert expected.isna().sum().tolist() == [2, 3]
    pd.testing.assert_frame_equal(found, expected, check_like=True, rtol=1e-12)


def test_they_end_with_the_review_and_compound_finer_returns(run):
    daily = (MARCH[["Alder", "Cedar"]] / 5).set_axis(pd.bdate_range(end="2024-03-29", periods=75, name="Date"))
    found = recent(run, daily, "--as-of", "2024-02", "--periods", "all")
    expected = pd.DataFrame({"Month": total(daily.loc["2024-02"]), "YTD": total(daily["2024":"2024-02"])})
    pd.testing.assert_frame_equal(found, expected, check_like=True, rtol=1e-12)


def test_quarterly_returns_show_the_quarter(run):
    quarterly = EQUITY.set_axis(pd.date_range(end="2024-06-30", periods=76, freq="QE", name="Date"))
    expected = pd.DataFrame({"Quarter": total(quarterly[-1:]), "YTD": total(quarterly[-2:])})
    pd.testing.assert_frame_equal(recent(run, quarterly), expected, check_like=True, rtol=1e-12)
