"""Later blocks and files, joined to the history by name."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support.calendars import as_range
from .case import APRIL, IN_APRIL, JOINED, LIST_FILE, MARCH, assert_same_returns, stacked

HISTORY = MARCH[["Alder", "Cedar", "Dogwood", "Elm", "Fir"]]
ALL = JOINED[list(HISTORY)]
BEFORE, LAST = ALL[:-1], ALL[-1:].iloc[:, ::-1]
RESTATED = '"Cedar" was restated: 2024-03-31 from 1.41% to -8.5%'


@pytest.mark.parametrize("between", ["", "\n", "\nApril delivery\n"])
def test_a_block_is_joined_by_name_and_its_restatement_is_listed(read, between):
    reading = read(stacked(MARCH, APRIL, between=between), fund_list=LIST_FILE)
    assert_same_returns(reading.returns, JOINED.drop(columns="Bill Yield"))
    assert [each for each in reading.notices if "restated" in each] == [f"{RESTATED}."]


def test_files_give_the_same_under_restate(ranked, run):
    Path("both.csv").write_text(stacked(MARCH, APRIL))
    table = ranked(*IN_APRIL)
    assert table == ranked("both.csv", "--list", LIST_FILE)
    (elm,) = (row for row in table if row["fund"] == "Elm")
    assert (elm["periods"], elm["sortino"]) == (76, pytest.approx(0.4997559451, abs=1e-10))
    assert RESTATED in run("rank", *IN_APRIL)[2]


def test_without_restate_a_changed_value_is_refused_by_a_message_that_names_the_option(run):
    code, out, errors = run("rank", *(each for each in IN_APRIL if each != "--restate"))
    assert (code, out) == (2, "") and '"Cedar"' in errors and "2024-03-31" in errors and "pass --restate" in errors


def test_a_history_named_after_its_delivery_does_not_undo_the_restatement(run):
    code, _, errors = run("rank", IN_APRIL[1], IN_APRIL[0], *IN_APRIL[2:])
    assert code == 2 and "name the history first" in errors


def test_two_long_files_restate_too(read):
    later = ALL[-30:].assign(Alder=lambda it: it.Alder.mask(it.index == "2023-01-31", 0.05))
    reading = read({"old": stacked(HISTORY), "new": stacked(later)}, restate=True)
    assert_same_returns(reading.returns, later.combine_first(HISTORY))
    assert RESTATED in reading.said and '"Alder" was restated: 2023-01-31' in reading.said


@pytest.mark.parametrize("pattern", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%b %Y", "%Y%m", "01/%m/%Y", "%m/01/%Y"])
def test_one_row_is_dated_as_the_history_is(read, pattern):
    found = read(stacked(BEFORE, LAST, date_format=pattern)).returns
    assert found.index.to_period("M").equals(ALL.index.to_period("M"))
    assert_same_returns(found.set_axis(ALL.index), ALL)


@pytest.mark.parametrize("day", ["2024-04-01", "2024-04-26"])
def test_a_delivery_may_date_its_month_by_another_day(read, day):
    found = read(stacked(BEFORE, LAST.set_axis(pd.DatetimeIndex([day], name="Date")))).returns
    assert_same_returns(found.set_axis(ALL.index), ALL)


def test_a_price_gives_its_return_from_the_last_one_of_the_history(read):
    prices = 100 * (1 + ALL).cumprod()
    assert_same_returns(
        read(stacked(prices[:-1], prices[-1:].iloc[:, ::-1]), "prices").returns.round(10), ALL[1:].round(10)
    )


def test_a_calm_month_in_percent_takes_the_units_of_its_history(read):
    credit = MARCH[["Ivy", "Juniper", "Kapok"]]
    calm = pd.DataFrame({"Kapok": 0.08, "Ivy": -0.09, "Juniper": 0.06}, LAST.index)  # by themselves, they are decimals
    assert_same_returns(read(stacked(100 * credit, calm)).returns, pd.concat([credit, calm / 100]))


def test_long_blocks(read):
    def long(table):
        return table.rename_axis(columns="Fund").stack().rename("Return").swaplevel().sort_index()

    reading = read(stacked(long(HISTORY), long(ALL[-2:])))
    assert_same_returns(reading.returns, ALL)
    assert RESTATED in reading.said


def test_a_blank_takes_nothing_away_and_the_last_of_several_values_counts(read):
    again = pd.DataFrame({"Cedar": [0.02], "Alder": np.nan}, ALL.index[-2:-1])
    reading = read(stacked(HISTORY, ALL[-2:], again))
    assert_same_returns(reading.returns, again.combine_first(ALL))
    assert f"{RESTATED}; 2024-03-31 from -8.5% to 2%" in reading.said


def test_the_same_delivery_twice_changes_nothing(read):
    reading = read(stacked(BEFORE, LAST, LAST))
    assert_same_returns(reading.returns, ALL)
    assert "restated" not in reading.said


def test_a_header_that_is_repeated_as_a_page_break_is_no_delivery(read):
    reading = read(stacked(ALL[:30], ALL[30:60], ALL[60:]))
    assert_same_returns(reading.returns, ALL)
    assert "restated" not in reading.said


SECOND_TABLES = {
    "gross returns": ALL + 0.001,
    "years": ((1 + ALL).resample("YE").prod() - 1)[:-1],
    "rolling returns": ALL.rolling(12).sum().dropna()[-24:],
}


@pytest.mark.parametrize("name", SECOND_TABLES)
def test_a_second_table_of_the_whole_history_is_left_apart(read, name):
    text = stacked(ALL, SECOND_TABLES[name], between="\n")
    reading = read(text)
    assert_same_returns(reading.returns, ALL)
    assert "restated" not in reading.said and "table" in reading.said
    assert read(text, "decimal", table=2).returns.to_numpy() == pytest.approx(SECOND_TABLES[name].to_numpy())


def test_a_block_with_later_dates_that_is_not_read_gets_a_warning(read):
    days = pd.DataFrame(0.001, pd.bdate_range("2024-04-01", "2024-04-30", name="Date"), HISTORY.columns)
    reading = read(stacked(HISTORY, days, between="\n"))
    assert_same_returns(reading.returns, HISTORY)
    assert any(each.startswith("Warning:") and "was not read, since its dates" in each for each in reading.notices)


def test_the_year_so_far_with_fewer_decimals_is_a_delivery(read):
    rounded = ALL[-10:].round(3)
    assert_same_returns(read(stacked(BEFORE, rounded.iloc[:, ::-1])).returns, rounded.combine_first(BEFORE))


def test_a_whole_history_under_a_delivery_gets_a_warning_that_says_where_to_put_it(read):
    reading = read(stacked(BEFORE, LAST, ALL[["Elm"]] + 0.001))
    assert_same_returns(reading.returns, ALL)
    assert "since it has the history's dates again; if it is to count, put its returns in the history" in reading.said


@pytest.mark.parametrize("day", ["2024-04-30", "Apr 2024", 45412])
@pytest.mark.parametrize("line", ["{fund},{value}", "{fund},{day},{value}"])
def test_a_delivery_with_the_funds_down_its_rows_gets_a_warning(read, day, line):
    titles = "Fund,Date,Return" if "day" in line else f"Fund,{day}"
    lines = [line.format(fund=fund, day=day, value=value) for fund, value in LAST.iloc[0].items()]
    reading = read(stacked(BEFORE) + "\n".join([titles, *lines]))
    assert_same_returns(reading.returns, BEFORE)
    assert "Warning: the block at A78 was not read, since it has the funds down its rows" in reading.said


def test_a_summary_with_the_funds_down_its_rows_gets_none(read):
    assert "Warning" not in read(stacked(BEFORE, BEFORE.describe().T.rename_axis("Fund"), between="\n")).said


def test_a_month_that_is_typed_under_a_delivery_is_said_to_be_in_its_order(read):
    said = "were read under the names at"
    assert said in read(stacked(ALL[:-2], ALL[-2:].iloc[:, ::-1])).said
    assert said not in read(stacked(HISTORY[:-1], ALL[-3:])).said + read(stacked(HISTORY, ALL[-2:].iloc[:, ::-1])).said


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("history", "delivery"), [(1, 100), (100, 1)])
def test_a_block_in_other_units_is_refused(read, history, delivery, order):
    with pytest.raises(kx.KappaError, match=r"the block at .* is in other units than the history"):
        read(stacked(history * BEFORE, delivery * LAST.iloc[:, ::order]))


def test_a_crash_is_not_taken_for_other_units(read):
    crash = LAST * 0 - [0.3, 0.25, 0.4, 0.2, 0.35]
    assert_same_returns(read(stacked(BEFORE, crash)).returns, pd.concat([BEFORE, crash]))


def test_text_in_a_delivery_is_refused_with_its_cell(read):
    with pytest.raises(kx.KappaError, match=r'"0.0l2" \(Elm, 2024-04-30, cell C78\)'):
        read(stacked(BEFORE, LAST.assign(Elm="0.0l2")))


def test_a_formula_joins_a_block_too():
    delivery = [[*row, None] for row in as_range(ALL[-2:].iloc[:, :0:-1])]
    _, *rows = call("KAPPA_TABLE", [*as_range(HISTORY), *delivery], "sortino")
    known = ALL.assign(Alder=HISTORY.Alder)
    expected = known.mean() / (known.clip(upper=0) ** 2).mean() ** 0.5
    assert {row[0]: row[3] for row in rows} == pytest.approx(expected.to_dict(), rel=1e-12)
    assert [row[0] for row in rows if "restated: 2024-03-31 from 0.0141 to -0.085" in row[-1]] == ["Cedar"]
