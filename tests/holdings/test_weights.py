"""How weights are written, and what is wrong with them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support.calendars import as_range
from .plain import HELD, IN_MARCH, LIST_FILE, MANAGERS, MARCH_FILE

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")

THREE = ["Alder", "Ivy", "Elm"]


@pytest.mark.parametrize(
    "typed",
    [
        ["50%", "37.5%", "12.5%"],
        ["0.5", "0.375", "12.5%"],
        ["50", "37,5", "12,5"],
        ["4", "3", "1"],
        ["2000000", "1500000", "500,000"],
        ["$2,000,000", "1,500,000", "500,000"],
        ["400,000", "300,000", "100,000"],
        ["2.000.000", "1.500.000", "500.000"],
        ["1.500", "1.125", "0.375"],
    ],
)
def test_shares_and_amounts_give_the_same_weights(weighed, files, typed):
    table = weighed(*files(MANAGERS, [*zip(THREE, typed, strict=True), ("Fir", "-"), ("Gone", "0"), ("Kapok", "")]))
    assert table.weight.dropna()[1:].to_dict() == pytest.approx(dict(zip(THREE, [0.5, 0.375, 0.125], strict=True)))
    assert "Warning: the weights" not in table.attrs["said"]


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        (["50%", "30%", "10%"], "sum to 90%"),
        ([0.5, 0.4, 0.3], "sum to 120%"),
        ([50, 30, 15], "sum to 95%"),
        ([0.5, 0.3, 20], 'very little for "Alder", "Ivy"'),
        ([3e6, 2e6, "750.000"], 'very little for "Elm"'),
    ],
)
def test_shares_that_do_not_sum_to_the_whole_get_a_warning_at_every_door(weighed, files, typed, said):
    weights = dict(zip(THREE, typed, strict=True))
    assert said in weighed(*files(MANAGERS, weights)).attrs["said"].partition("Warning: the weights")[2]
    assert said in call("KAPPA_HOLDINGS", as_range(MANAGERS), [list(each) for each in weights.items()])[2][-1]
    with pytest.warns(kx.KappaWarning, match=said):
        kx.kappa_holdings(MANAGERS, weights)


FAULTS = [
    ([("Alder", -5)], 'the weight of "Alder" is negative'),
    ([("Alder", "(5)")], 'the weight of "Alder" is negative'),
    ([("Alder", "ten")], 'the weight of "Alder" is "ten", which cannot be read'),
    ([("Alder", "#N/A")], 'the weight of "Alder" is "#N/A"'),
    ([("Alder", "1,500")], 'the weight of "Alder" is "1,500"'),
    ([("Alder", "25%")], 'some weights are percentages, but not that of "Ivy"'),
    ([("Aldar", 5)], '"Aldar" has a weight, but is not among the funds that were read (the nearest is "Alder")'),
    ([("C", 5)], '"C" has a weight, but is not among the funds'),
    ([("Alder", 5), ("alder", 5)], 'lder" has several weights'),
    ([("", 15)], 'the weight "15" has no name'),
]


@pytest.mark.parametrize(("entries", "reason"), FAULTS)
def test_a_bad_weight_is_named_at_every_door_and_stops_no_ranking(refusal, ranked, files, entries, reason):
    entries = [("Ivy", 10), *entries]
    arguments = files(MANAGERS, entries)
    assert reason in refusal(*arguments)
    assert ranked(*arguments) == ranked("returns.csv")
    error = call("KAPPA_HOLDINGS", as_range(MANAGERS), [["Fund", "Weight"], *map(list, entries)])
    assert (error.code, reason in error.reason) == ("#VALUE!", True)
    with pytest.raises(kx.KappaError) as caught:
        kx.kappa_holdings(MANAGERS, dict(entries))
    assert reason in str(caught.value)


def test_a_cell_gives_the_sum_of_amounts_beside_the_largest():
    rows = call("KAPPA_HOLDINGS", as_range(MANAGERS), [["Alder", 30.0], ["Ivy", 55.0]])
    assert [row[0] for row in rows if "The weights sum to 85" in row[-1]] == ["Ivy"]


def test_a_first_row_is_taken_for_titles_only_if_it_names_no_fund():
    assert '"Alder" is "ten"' in call("KAPPA_HOLDINGS", as_range(MANAGERS), [["Alder", "ten"], ["Ivy", 1.0]]).reason
    assert "two columns" in call("KAPPA_HOLDINGS", as_range(MANAGERS), [[0.5], [0.5]]).reason


def test_a_missing_fund_with_an_unreadable_weight_is_no_row_of_titles():
    def first(*row):
        return call("KAPPA_HOLDINGS", as_range(MANAGERS), [list(row), ["Ivy", 1.0]])

    assert '"Oak" is "tbc"' in first("Oak", "tbc").reason
    for titles in (("Manager", "USD m"), ("Holding", "Target weight"), (None, "Amount")):
        assert first(*titles)[2][:2] == ["Ivy", 1.0]


def test_a_held_fund_that_is_left_out_is_an_error_and_not_a_smaller_portfolio(refusal):
    assert '"Cedar" has a weight, but' in refusal(*IN_MARCH, "--exclude", "Cedar")


def test_without_weights_the_command_says_where_to_type_them(refusal):
    assert 'type what you hold of each in --list, under "weight"' in refusal(MARCH_FILE, "--exclude", "Bill Yield")


def test_nan_is_an_empty_cell_in_a_series_but_not_in_a_dict():
    listed = pd.read_csv(LIST_FILE, index_col=0).weight
    assert kx.kappa_holdings(MANAGERS, listed).equals(kx.kappa_holdings(MANAGERS, HELD))
    with pytest.raises(kx.KappaError, match='"Fir" is "nan"'):
        kx.kappa_holdings(MANAGERS, HELD | {"Fir": np.nan})
    with pytest.raises(kx.KappaError, match="weights must map"):
        kx.kappa_holdings(MANAGERS, [0.5, 0.5])


def test_a_weight_follows_its_fund_through_a_new_name(weighed):
    table = weighed(MARCH_FILE, MARCH_FILE.with_name("april.csv"), "--restate", "--list", LIST_FILE)
    assert table.loc["Elm", ["weight", "periods", "kappa"]].tolist() == pytest.approx([0.1, 76, 0.4997559451])


def test_the_listing_hands_the_weights_back_and_they_can_be_shown(run, weighed, ranked):
    assert run("columns", *IN_MARCH, "-o", "again.csv")[0] == 0
    assert weighed(MARCH_FILE, "--list", "again.csv").equals(weighed(*IN_MARCH))
    shown = {row["fund"]: row["weight"] for row in ranked(*IN_MARCH, "--show", "weight") if row["weight"]}
    assert shown == {name: str(amount) for name, amount in HELD.items()}


def test_a_lists_weights_replace_all_of_the_workbooks(run, weighed):
    assert run("holdings", *IN_MARCH, "-o", "book.xlsx")[0] == 0
    Path("new.csv").write_text("Fund,Weight (%)\nFir,60\nIvy,40\n")
    assert weighed("book.xlsx", "--list", "new.csv").weight.dropna()[1:].to_dict() == {"Fir": 0.6, "Ivy": 0.4}


def test_of_two_columns_headed_weight_neither_is_passed_over(weighed, refusal):
    MANAGERS.to_csv("returns.csv")
    Path("list.csv").write_text("name,Weight,weight\nFir,60,\nIvy,,40\n")
    assert weighed("returns.csv", "--list", "list.csv").weight[["Fir", "Ivy"]].tolist() == [0.6, 0.4]
    Path("list.csv").write_text("name,Weight,weight\nFir,60,55\n")
    assert '"Fir" has several weights' in refusal("returns.csv", "--list", "list.csv")


def test_the_samples_weights_are_passed_over_but_not_a_name_that_is_typed_over_one(run, weighed, refusal):
    MANAGERS.to_csv("returns.csv")
    Path("list.csv").write_text("name,why,weight\nSynthetic Equity Hedge,sample,30\nFir,sample,20\nIvy,,20\n")
    assert weighed("returns.csv", "--list", "list.csv").weight[["Fir", "Ivy"]].tolist() == [0.5, 0.5]
    assert "Synthetic" not in run("columns", "returns.csv", "--list", "list.csv")[1]
    Path("list.csv").write_text("name,why,weight\nFyr,sample,20\nIvy,,20\n")
    assert '"Fyr" has a weight' in refusal("returns.csv", "--list", "list.csv")


@pytest.mark.parametrize(("name", "reason"), [("Oak", '"Oak" has a weight, but'), ("", "has no name beside it")])
@pytest.mark.parametrize("listing", ["again.csv", "again.json"])
def test_the_listing_keeps_a_weight_that_has_no_column(run, refusal, ranked, files, name, reason, listing):
    arguments = files(MANAGERS, HELD | {name: 20})
    assert run("columns", *arguments, "-o", listing)[0] == 0
    assert reason in refusal("returns.csv", "--list", listing)
    assert ranked("returns.csv", "--list", listing) == ranked(*arguments)
