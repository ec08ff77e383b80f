"""Changes against the review that was handed round, and why a quartile moved."""

import json
from pathlib import Path

import pandas as pd
import pytest

import kappa_xl as kx

from ..review import plain
from ..support import DATA, ROOT
from .case import GROUPS, IN_APRIL, IN_MARCH, JOINED, LIST_FILE, MARCH, MARCH_FILE

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")

KINDS = {
    "pack": ["-o", "p.xlsx", "--static"],
    "live": ["-o", "p.xlsx"],
    "csv": ["-o", "p.csv"],
    "json": ["-o", "p.json"],
}


@pytest.fixture
def published(run):
    def write(*options, kind="csv", data=IN_MARCH):
        code, _, errors = run("review", *data, *options, *KINDS[kind], "--force")
        assert code == 0, errors
        return "--since", KINDS[kind][1]

    return write


def of_the_year(records):
    return pd.DataFrame(records).query("period == '1y'").set_index("fund")


@pytest.mark.parametrize("kind", KINDS)
def test_changes_are_against_the_published_ranks(reviewed, published, kind):
    records = reviewed(*IN_APRIL, *published(kind=kind))
    for period, months in {"1y": 12, "3y": 36, "5y": 60}.items():
        expected = plain.review(JOINED[GROUPS.index], GROUPS, months, published=MARCH[GROUPS.index])
        plain.assert_agrees(records, period, expected)
    year = of_the_year(records)
    assert year.change[["Ginkgo", "Cedar", "Alder", "Nutmeg", "Maple"]].tolist() == [0, -1, 2, 0, 0]
    assert year.change[["Birch", "Larch"]].isna().all() and year.quartile_before["Larch"] == 1


def test_without_one_last_month_is_worked_out_from_todays_data(reviewed):
    plain.assert_agrees(reviewed(*IN_APRIL), "1y", plain.review(JOINED[GROUPS.index], GROUPS, 12))


def test_in_python_it_may_be_the_earlier_result_or_a_file(published):
    april = JOINED[GROUPS.index]
    expected = plain.review(april, GROUPS, 12, published=MARCH[GROUPS.index])
    for since in (kx.kappa_review(MARCH, fund_list=LIST_FILE), published(kind="pack")[1]):
        plain.assert_agrees(kx.kappa_review(april, groups=GROUPS, since=since), "1y", expected)


def test_why_has_both_returns_the_restatement_and_the_peers(reviewed, published):
    year = of_the_year(reviewed(*IN_APRIL, *published()))
    has_moved = (year.quartile - year.quartile_before).fillna(0) != 0
    assert (year.why.fillna("") != "").equals(has_moved) and has_moved.sum() == 7
    for fund, why in year.why[has_moved].items():
        came, left = JOINED[fund].iloc[[-1, -13]]
        assert why.startswith(f"{came:+.2%} (2024-04-30) came in and {left:+.2%} (2023-04-30) left the window")
        assert ("restated" in why) is (fund == "Cedar")
        assert why.endswith("Birch joined the ranks" if GROUPS[fund] == "Equity" else "Larch left the ranks")
    then, now = (plain.kappa(each[["Cedar"]]["2023-04":"2024-03"], 2, 0).Cedar for each in (MARCH, JOINED))
    assert f"restated from {then:.3f} to {now:.3f}; Elm passed it" in year.why["Cedar"]


def test_a_fund_is_found_under_its_old_name_and_a_group_under_its(reviewed, published):
    since = published()
    before = of_the_year(reviewed(*IN_APRIL, *since)).change
    entries = LIST_FILE.read_text().replace("Elm Partners", "Elm").replace("\nElm,", "\nElm Partners,")
    Path("list.csv").write_text(entries.replace(",Equity,", ",Long/short,"))
    after = of_the_year(reviewed(*IN_APRIL[:3], "--list", "list.csv", *since)).change
    assert after.rename({"Elm Partners": "Elm"}).equals(before)


def test_a_fund_that_was_in_another_group_has_no_change(reviewed, published):
    since = published()
    Path("list.csv").write_text(LIST_FILE.read_text().replace("Ginkgo,,,Equity", "Ginkgo,,,Credit"))
    year = of_the_year(reviewed(*IN_APRIL[:3], "--list", "list.csv", *since))
    assert pd.isna(year.change["Ginkgo"]) and "it was in another group" in year.why["Ginkgo"]
    assert "Ginkgo left the ranks" in year.why["Elm"]


def test_a_review_of_some_months_ago(reviewed, published):
    records = reviewed(*IN_APRIL, *published("--as-of", "2023-12"))
    expected = plain.review(JOINED[GROUPS.index], GROUPS, 12, published=MARCH[GROUPS.index][:"2023-12"])
    plain.assert_agrees(records, "1y", expected)
    fund, why = next((row["fund"], row["why"]) for row in records if row["why"])
    assert why.startswith(f"{(1 + JOINED[fund]['2024':]).prod() - 1:+.2%} (4 returns to 2024-04-30) came in")


def test_a_period_that_was_not_published_has_no_change(run, published):
    _, out, errors = run("review", *IN_APRIL, *published("--periods", "1y"), "--format", "json")
    assert {row["period"] for row in json.loads(out) if row["change"] is not None} == {"1y"}
    assert "lacks 3y and 5y" in errors


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("options", "data", "cause"),
    [
        (["--by", "omega"], IN_MARCH, "is by Omega, and this one is by Sortino"),
        ([], IN_APRIL, "is not before this one"),
    ],
    ids=["another measure", "not earlier"],
)
def test_one_that_does_not_fit_is_an_error(run, published, kind, options, data, cause):
    code, out, errors = run("review", *IN_APRIL, *published(*options, kind=kind, data=data))
    assert (code, out) == (2, "") and cause in errors


def test_kappa_2_is_the_same_measure_as_sortino(reviewed, published):
    assert reviewed(*IN_APRIL, *published("--by", "kappa_2")) == reviewed(*IN_APRIL, *published())


def test_other_terms_get_a_warning(run, published):
    code, _, errors = run("review", *IN_APRIL, *published("--tau", "0.3%"))
    assert code == 0 and "Warning: today's data give other values than were published for most funds" in errors
    assert "on today's terms" in errors and "published value was restated" not in errors


@pytest.mark.parametrize(
    ("reported", "options", "cause"),
    [
        (0, [], "add the next delivery"),
        (3, [], "only 3 of 16 funds have 2024-04-30"),
        (16, ["--as-of", "2024-03"], "--as-of"),
    ],
)
def test_a_review_that_is_not_later_says_what_holds_it_back(run, published, reported, options, cause):
    returns = JOINED[GROUPS.index].copy()
    returns.iloc[-1, reported:] = None
    code, _, errors = run("review", *plain.save(returns, GROUPS), *published(), *options)
    assert code == 2 and "is not before this one" in errors and cause in errors


def test_a_rise_that_comes_from_a_negative_ratio_says_so():
    losing = JOINED[GROUPS.index[:7]].dropna(axis=1) - 0.05
    losing.iloc[-1, losing.columns.get_loc("Elm")] = -0.6
    elm = kx.kappa_review(losing, periods="1y").set_index("fund").loc["Elm"]
    assert elm.quartile < elm.quartile_before and "its ratio is negative and so rose with its risk" in elm.why
    losing.iloc[-1, losing.columns.get_loc("Elm")] = 0.2
    elm = kx.kappa_review(losing, periods="1y").set_index("fund").loc["Elm"]
    assert elm.quartile < elm.quartile_before and elm.value < 0 and "risk" not in elm.why


def test_something_else_or_a_part_of_a_review_is_an_error(run, published):
    since = published()
    lines = Path(since[1]).read_text().splitlines(keepends=True)
    texts = {MARCH_FILE.read_text(): "is no review", "": "it is empty", "".join(lines[:9]): "ranks are out of"}
    for text, cause in (texts | {"".join(lines + lines[1:]): "twice"}).items():
        Path(since[1]).write_text(text)
        code, out, errors = run("review", *IN_APRIL, *since)
        assert (code, out) == (2, "") and cause in errors


def test_the_published_review_is_never_written_over(run, published):
    since = published()
    code, _, errors = run("review", *IN_APRIL, *since, "-o", since[1], "--force")
    assert code == 2 and "is the published review itself" in errors


def test_the_csv_of_an_earlier_release_is_checked_by_its_values(run, reviewed, published):
    def as_released(*options):
        since = published(*options)
        pd.read_csv(since[1]).loc[:, :"note"].to_csv(since[1], index=False)
        return since

    assert reviewed(*IN_APRIL, *published()) == reviewed(*IN_APRIL, *as_released())
    for options in (["--by", "omega"], ["--as-of", "2024-01"]):
        code, _, errors = run("review", *IN_APRIL, *as_released(*options))
        assert code == 2 and "its values are not last month's by this measure" in errors


def test_a_released_workbook_can_be_the_published_review(reviewed):
    history = pd.read_csv(ROOT / "examples" / "returns.csv", index_col=0, parse_dates=True)
    groups = pd.read_csv(ROOT / "examples" / "funds.csv", index_col=0).group.dropna()[history.columns]
    later = pd.concat([history, 2 * history[:1].set_axis(pd.DatetimeIndex(["2024-03-31"], name="Date"))])
    later.iloc[-3, 0] = -0.05
    records = reviewed(*plain.save(later, groups), "--since", DATA / "format_5.xlsx")
    plain.assert_agrees(records, "3y", plain.review(later, groups, 36, published=history))
