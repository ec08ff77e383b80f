"""What `read_returns` found survives ordinary pandas work, or its loss is said."""

import pickle
import warnings

import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.frames import saved_roles

from ..support.calendars import sortino
from .conftest import FUNDS, GROUPS, ROLES, fund_list

pytestmark = pytest.mark.filterwarnings("error::kappa_xl.KappaWarning")
AS_DICT = {"Market": "benchmark"} | {name: {"group": group} for name, group in GROUPS.items()}
FUNCTIONS = [kx.kappa_table, kx.kappa_review, kx.kappa_weights, kx.kappa_rank_interval]


@pytest.fixture
def history(managers):
    """Up to a year before the end, with a benchmark that no guess would find."""
    managers.drop(columns="Bills")[:-12].to_csv("history.csv")
    return kx.read_returns("history.csv", fund_list=fund_list({"Market": "benchmark"}))


def assert_ranked_over_market(table, returns):
    expected = sortino(returns[FUNDS].sub(returns.Market, axis=0))
    assert sorted(table.sortino) == pytest.approx(sorted(expected))


KEEPING = {
    "copy": lambda frame: frame.copy(),
    "arithmetic": lambda frame: frame * 2,
    "pickle": lambda frame: pickle.loads(pickle.dumps(frame)),
    "reversed": lambda frame: frame.iloc[::-1, ::-1],
    "rename": lambda frame: frame.rename(columns={"Market": "S&P", "Alder": "Alder II"}),
    "rename and reorder": lambda frame: frame.add_prefix("x ").iloc[:, ::-1],
    "upper case": lambda frame: frame.rename(columns=str.upper),
}


@pytest.mark.parametrize("work", KEEPING.values(), ids=KEEPING)
def test_roles_and_groups_survive(history, work):
    table = kx.kappa_table(work(history))
    assert_ranked_over_market(table, history)
    assert sorted(table.group) == sorted(GROUPS.values())


LOSING = {
    "concat": lambda frame, later: pd.concat([frame, later]),
    "concat after others": lambda frame, later: pd.concat([later, frame]),
    "concat and rename": lambda frame, later: pd.concat([frame, later]).rename(columns={"Market": "S&P"}),
    "concat and select": lambda frame, later: pd.concat([frame, later])[FUNDS],
    "join": lambda frame, later: frame.join(frame.Alder.to_frame("Oak").iloc[::-1].set_axis(frame.index).pipe(bare)),
    "rebuilt": lambda frame, later: pd.DataFrame(frame.to_numpy(), columns=frame.columns),
    "selected": lambda frame, later: frame[FUNDS],
    "renamed and scaled": lambda frame, later: frame.rename(columns={"Market": "S&P"}) * 0.99,
}


def bare(frame):
    return pd.DataFrame(frame.to_numpy(), frame.index, frame.columns)


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("work", LOSING.values(), ids=LOSING)
def test_a_loss_is_said(history, managers, work, function):
    frame = work(history, managers.drop(columns="Bills")[-12:])
    with pytest.warns(kx.KappaWarning) as caught:
        function(frame, **{"periods": 36} if function is kx.kappa_review else {})
    assert [each for each in caught if each.message.kind == "lost role" and "benchmark" in str(each.message)]


@pytest.mark.parametrize("given", ["list.csv", fund_list({"Market": "benchmark"}), AS_DICT], ids=type)
def test_the_list_can_be_handed_over_again(history, managers, given):
    fund_list({"Market": "benchmark"}).to_csv("list.csv", index=False)
    longer = pd.concat([history, managers.drop(columns="Bills")[-12:]])
    assert_ranked_over_market(kx.kappa_table(longer, fund_list=given), managers)


def test_a_loss_is_said_rightly_of_a_short_stretch(history, managers):
    with pytest.warns(kx.KappaWarning) as caught:
        kx.kappa_table(pd.concat([history, managers[history.columns][-12:]])[-14:])
    assert [str(each.message).split(": ")[1].split(";")[0] for each in caught] == [
        'the role benchmark of "Market", the peer groups'
    ]


def test_a_list_makes_up_only_for_what_it_says(history):
    with pytest.warns(kx.KappaWarning, match='the role benchmark of "Market", the peer groups'):
        kx.kappa_table(bare(history), fund_list={"Alder": "ignore"})


def test_what_the_call_gives_anew_is_not_missed(history):
    assert kx.kappa_review(bare(history), periods="3y", benchmark="Market", groups=GROUPS).of.tolist() == [3] * 6
    assert_ranked_over_market(kx.kappa_table(history[FUNDS], benchmark=history.Market), history)


def test_other_returns_under_the_same_names_get_no_warning(history):
    assert len(kx.kappa_table(bare(history.iloc[::-1].set_axis(history.index)))) == 7


def test_a_rename_in_another_process_is_said(history):
    saved_roles._latest.clear()
    with pytest.warns(kx.KappaWarning, match='"Birch": read with a role or a group, but not in this table'):
        kx.kappa_table(history.rename(columns={"Birch": "Beech"}))


def test_the_files_units_and_ignored_columns_do_not_stop_its_list(managers):
    managers.assign(Alder=100 * managers.Alder, Code=1).to_csv("mixed.csv")
    listed = {"Alder": {"units": "percent"}, "Code": "ignore", **ROLES}
    returns = kx.read_returns("mixed.csv", fund_list=listed)
    found = kx.kappa_table(bare(returns), fund_list=listed).sortino[FUNDS]
    assert found.tolist() == pytest.approx(sortino(managers[FUNDS].sub(managers.Bills, axis=0)).tolist())
    with pytest.warns(kx.KappaWarning, match='"Brich": in the fund list, but not in the data'):
        kx.kappa_table(returns, fund_list={"Brich": "ignore"})
    with pytest.raises(kx.KappaError, match='other units for "Alder"'):
        kx.kappa_table(pd.read_csv("mixed.csv", index_col=0), fund_list=listed)


def test_attrs_that_a_program_sets_still_count(managers):
    frame = managers[[*FUNDS, "Market"]]
    frame.attrs.update(unranked={"Elm": "it is closed to us"}, groups=GROUPS, index="Market")
    table = kx.kappa_table(frame, "sortino,beta")
    assert (table.note["Elm"], table.group["Birch"], table["rank"].count()) == (
        "unranked: it is closed to us",
        "Credit",
        5,
    )
    assert table.beta["Alder"] == pytest.approx(frame.Alder.cov(frame.Market) / frame.Market.var())


def test_all_funds_overrules_guesses_but_no_role_that_was_given(managers):
    with warnings.catch_warnings(action="ignore"):
        returns = kx.read_returns("returns.csv", fund_list={"Market": "index"})
    assert kx.kappa_table(returns)["rank"].count() == 6
    assert set(kx.kappa_table(returns, tau=0.002, all_funds=True)["rank"].dropna().index) == {*FUNDS, "Bills"}


def test_a_slip_in_a_keyword_or_a_field_is_an_error(managers):
    with pytest.raises(TypeError, match="'fundlist'"):
        kx.kappa_table(managers, fundlist=ROLES)
    with pytest.raises(kx.KappaError, match='no field "rol"'):
        kx.kappa_table(managers, fund_list={"Bills": {"rol": "benchmark"}})


def test_lost_groups_are_not_said_where_they_play_no_part(history):
    joined = pd.concat([history, pd.DataFrame(0.01, pd.to_datetime(["2023-01-31"]), history.columns)])
    with pytest.warns(kx.KappaWarning, match="the peer groups"):
        kx.kappa_review(joined, benchmark="Market")
    assert kx.kappa_weights(joined + 0.01 * (joined.columns != "Market"), benchmark="Market")["Market"] == 0
    assert kx.kappa_rank_interval(joined, benchmark="Market").rank.count() == len(FUNDS)
