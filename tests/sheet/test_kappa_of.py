"""A list of funds in the analyst's own order gets its figures and ranks by name."""

import numpy as np
import pandas as pd
import pytest

from kappa_xl.sheet import CellError, call

from ..support.cases import assert_cells
from .own_sheet import column, dated, kappa

NA = CellError("#N/A")
MONTHS = pd.date_range("2019", periods=60, freq="ME")
NAMES = ["Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir", "Gum", "Hazel"]
FUNDS = pd.DataFrame(np.random.default_rng(35).normal(0.006, 0.02, (60, 8)).round(4), MONTHS, NAMES)
BILLS = pd.Series(np.linspace(0.001, 0.004, 60), MONTHS)
PANEL = dated(FUNDS)


def test_figures_and_ranks_come_in_the_order_of_the_names(formula):
    names, excess = ["Gum", "Alder", "Hazel", "Gum"], FUNDS.sub(BILLS, axis=0)[-39:-3] - 0.001
    values = kappa(excess, 3)
    expected = [[values.rank(ascending=False)[name], values[name], kappa(excess)[name], 36] for name in names]
    settings = 0.001, "Bills", "3y", None, "2023-09-30"
    panel, measures = dated(FUNDS.assign(Bills=BILLS)), "rank,kappa_3,sortino,periods"
    assert_cells(formula("KAPPA_OF", column(names), panel, measures, *settings, size=(4, 4))[0], expected)


def test_an_unknown_or_empty_name_affects_its_own_row(formula):
    found, why = formula("KAPPA_OF", column(" bIRCH ", "Larch", None), PANEL, "sortino,periods", size=(3, 2))
    assert_cells(found, [[kappa(FUNDS.Birch), 60], [NA, NA], ["", ""]])
    assert 'no fund "Larch" among "Alder", "Birch", "Cedar", …' in why


def test_without_names_every_fund_comes_in_the_panels_order(formula):
    assert_cells(formula("KAPPA_OF", None, PANEL, size=(8, 1))[0], [[each] for each in kappa(FUNDS)])


def test_one_name_may_be_a_number(formula):
    panel = dated(FUNDS.set_axis(range(101, 109), axis=1))
    assert_cells(formula("KAPPA_OF", [[103.0]], panel, "rank")[0], kappa(FUNDS).rank(ascending=False)["Cedar"])


@pytest.mark.parametrize("first_id", [1, 101, 2001, 40123, "LU00"])
def test_a_row_of_ids_under_the_names_is_neither_returns_nor_dates(first_id):
    ids = [first_id + (str if first_id == "LU00" else float)(place) for place in range(len(NAMES))]
    panel = [PANEL[0], ["ID", *ids], *PANEL[1:]]
    for names in (ids, NAMES):
        assert_cells(call("KAPPA_OF", [list(names)], panel, "sortino,periods"), [[each, 60] for each in kappa(FUNDS)])


def with_ids(table, first):
    names, *rows = dated(table)
    return [names, ["ID", *(float(first + place) for place in range(table.shape[1]))], *rows]


def test_a_fund_of_a_later_block_does_not_take_another_columns_name():
    panel = [*with_ids(FUNDS.iloc[:-2, :3], 101), [None] * 4, *with_ids(FUNDS.iloc[-2:, 1:4], 102)]
    assert_cells(call("KAPPA_OF", column("Date", "Birch", 104), panel, "periods"), [[NA], [60], [2]])


def test_a_name_above_ids_in_two_tables_is_neither():
    left, right = dated(FUNDS.iloc[:, :2].set_axis([101, 102], axis=1)), dated(FUNDS.Cedar.rename(201))
    tables = [[*one, None, *other] for one, other in zip(left, right, strict=True)]
    panel = [[None, "Alder", "Birch", None, None, "Alder"], *tables]
    assert_cells(call("KAPPA_OF", column("Alder", 201), panel), [[NA], [kappa(FUNDS.Cedar)]])


def test_a_text_above_several_ids_is_no_name():
    panel = [[None, "Macro", "Macro", *NAMES[2:]], ["Date", *map(float, range(101, 109))], *PANEL[1:]]
    assert_cells(call("KAPPA_OF", column("Macro", "Cedar"), panel), [[NA], [NA]])


def test_groups_and_aliases_come_from_the_fund_list():
    groups = pd.Series(["Macro"] * 5 + ["Credit"] * 3, NAMES)
    fund_list = [["name", "group", "alias"], *([name, group, f"Old {name}"] for name, group in groups.items())]
    found = call(
        "KAPPA_OF", [[f"Old {name}" for name in NAMES]], PANEL, "group_rank,quartile", 0, None, None, fund_list
    )
    ranks = kappa(FUNDS).groupby(groups).rank(ascending=False)
    of_five = {1: 1, 2: 1, 3: 2, 4: 3, 5: 4}
    assert found == [[ranks[name], of_five[ranks[name]] if groups[name] == "Macro" else ""] for name in NAMES]


def test_measures_may_be_a_row_of_headings():
    ((third, nothing, rank, total),) = call("KAPPA_OF", "Elm", PANEL, [["Kappa 3", None, "Group rank", "Total return"]])
    expected = [kappa(FUNDS.Elm, 3), "", kappa(FUNDS, 3).rank(ascending=False)["Elm"], (1 + FUNDS.Elm).prod() - 1]
    assert_cells([[third, nothing, rank, total]], [expected])


def test_a_fund_without_a_value_is_treated_as_in_a_table():
    data = FUNDS.assign(Alder=FUNDS.Alder.abs(), Birch=FUNDS.Birch - 0.02, Cedar=FUNDS.Cedar[-10:])
    panel = dated(data)
    panel[30][4] = "0.0l2"
    found = call("KAPPA_OF", column(NAMES[:4]), panel, "stutzer,rank,note", 0, None, "3y")
    assert [(str(value), rank) for value, rank, _ in found] == [
        ("#DIV/0!", 1),
        ("#NUM!", 6),
        ("#N/A", ""),
        ("#VALUE!", ""),
    ]
    notes = {row[0]: row[-1] for row in call("KAPPA_TABLE", panel, "stutzer", 0, None, "3y")}
    assert [note for *_, note in found] == [notes[name] for name in NAMES[:4]]


def test_a_benchmark_from_another_sheet_is_matched_by_its_dates(formula):
    panel, bills = dated(FUNDS[24:-2]), dated(BILLS.rename("Bills"))
    expected = kappa(FUNDS.sub(BILLS, axis=0)[-26:-2])
    found, why = formula("KAPPA_OF", column(NAMES), panel, "sortino", 0, bills, "2y", size=(8, 1))
    assert_cells(found, [[each] for each in expected])
    assert "Warning" not in why


def test_one_that_starts_late_gets_a_warning():
    note = call("KAPPA_OF", "Elm", PANEL, "note", 0, dated(BILLS["2021":].rename("Bills")))
    assert "the benchmark has no return before 2021-01-31, so the funds' earlier ones are left out" in note


def test_a_month_that_it_lacks_is_named():
    bills = dated(BILLS.drop(MONTHS[[-5, -3]]).rename("Bills"))
    assert f"(that for {MONTHS[-5].date()} and 1 more)" in call("KAPPA_OF", "Elm", PANEL, None, 0, bills, "1y").reason


def test_without_a_period_that_month_is_left_out_with_a_warning():
    bills = dated(BILLS.drop(MONTHS[-5]).rename("Bills"))
    ((figure, note),) = call("KAPPA_OF", "Elm", PANEL, "sortino,note", 0, bills)
    assert figure == pytest.approx(kappa((FUNDS.Elm - BILLS).drop(MONTHS[-5])))
    assert f"the benchmark lacks a return (that for {MONTHS[-5].date()})" in note


@pytest.mark.parametrize("month", [12, -13])
def test_so_is_the_funds_first_or_last_month_where_the_benchmark_goes_further(month):
    note = call("KAPPA_OF", "Elm", dated(FUNDS[12:-12]), "note", 0, dated(BILLS.drop(MONTHS[month]).rename("Bills")))
    assert (f"lacks a return (that for {MONTHS[month].date()})" in note, note.count("Warning")) == (True, 1)


def test_so_is_a_last_month_that_a_daily_benchmark_has_only_part_of():
    days = pd.bdate_range("2018", "2023-12-20")
    market = pd.Series(np.random.default_rng(0).normal(0, 0.01, len(days)), days, name="Market")
    ((periods, note),) = call("KAPPA_OF", "Elm", PANEL, "periods,note", 0, dated(market))
    assert (periods, "lacks a return (that for 2023-12-31)" in note) == (59, True)


def test_a_panel_without_dates_cannot_be_matched_by_them():
    found = call("KAPPA_OF", "Elm", [row[1:] for row in PANEL], None, 0, dated(BILLS.rename("Bills")))
    assert found.reason == "benchmark has dates, so select the returns with their dates too"


def test_an_index_is_matched_by_its_dates_too():
    later, market = FUNDS[24:], FUNDS.mean(axis=1).rename("Market")
    settings = 0, column("Bills", BILLS[24:]), *[None] * 5, dated(market)
    excess, of_market = later.Elm - BILLS[24:], (market - BILLS)[24:]
    assert_cells(call("KAPPA_OF", "Elm", dated(later), "beta", *settings), excess.cov(of_market) / of_market.var())


def test_one_without_dates_that_goes_on_too_long_gets_a_warning():
    panel = [*dated(FUNDS[24:]), *[[None] * 9] * 24]
    assert "goes on for 24 values" in call("KAPPA_OF", "Elm", panel, "note", 0, column("Bills", BILLS))


@pytest.mark.parametrize(
    ("settings", "reason"),
    [((12,), '"12"'), ((0.004,), "a fixed rate is tau"), ((None, "3y", 45000), "fund list")],
)
def test_a_number_in_the_wrong_place_is_not_dropped(formula, settings, reason):
    result, why = formula("KAPPA_OF", "Elm", PANEL, "sortino", 0, *settings)
    assert (isinstance(result, CellError), reason in why) == (True, True)


def test_a_benchmark_may_be_named_by_its_number(formula):
    panel = dated(FUNDS.set_axis(range(101, 109), axis=1))
    assert_cells(formula("KAPPA_OF", 103, panel, "sortino", 0, 101)[0], kappa(FUNDS.Cedar - FUNDS.Alder))


def test_a_threshold_in_other_units_gets_a_warning():
    assert "the threshold of 0.5 is above every return" in call("KAPPA_OF", "Elm", PANEL, "note", 0.5)


def test_without_a_note_why_has_it():
    panel = dated(FUNDS.assign(Alder=FUNDS.Alder.where(MONTHS > "2020", 0)))
    assert '"Alder": its first 12 returns are exactly 0' in call("KAPPA_WHY", "KAPPA_OF", "Alder", panel)
    assert call("KAPPA_WHY", "KAPPA_OF", "Birch", panel) == "No error."


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ((PANEL,), "names must be one column or one row"),
        (("Alder", PANEL, "sortino,place"), '"place" is not a measure; choose from rank, group_rank'),
        (("Elm", dated(FUNDS.rename(columns={"Gum": "alder"}))), 'several columns have the name "Alder", "alder"'),
        (("Elm", PANEL, "sortino,rank,max_drawdown,rank"), "rank is asked for twice"),
        (("Hazel", PANEL, None, 0, "Hazel"), '"Hazel" is the benchmark'),
        (("Alder", PANEL, None, 0, None, None, [["name", "role"], ["Bils", "benchmark"]]), "is not in the data"),
    ],
)
def test_errors_name_their_cause(given, reason):
    assert reason in call("KAPPA_OF", *given).reason
