"""Who takes which place in the portable workbook, where a ratio has no value or a negative one."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize_scalar

from kappa_xl.core.measures.catalogue import measure_called, measure_choice

from ..support.calendars import sortino
from ..support.edits import monthly_funds
from ..support.workbooks import assert_same_ranking, ranking_rows
from .conftest import ranking

AHEAD, BEHIND = "no loss", "below threshold"
RATIOS = (
    *("sortino", "kappa_3", "omega", "upside_ratio", "sortino_annual", "stutzer", "lambda"),
    *("johnson_kappa_2", "info_ratio", "sharpe_annual", "calmar"),
)
OTHERS = ("return_total", "risk_adjusted_return", "lpm_1", "downside_deviation", "return_annual", "max_drawdown")
_ABOUT_ITS_PLACE = re.compile(r'so it ranks by its mean, \w+|it outranks "[^"]+"')


def at_its_best(utility):
    def measure(returns):
        found = minimize_scalar(lambda theta: -utility(theta * returns), bounds=(0, 2e4), method="bounded")
        return -found.fun

    return lambda funds: funds.apply(lambda returns: measure(returns) if returns.mean() > 0 else -np.inf)


def _exp(amounts):
    return np.exp(amounts.clip(upper=600))


BY_PANDAS = {
    "Sortino": sortino,
    "Stutzer": at_its_best(lambda held: -np.log(_exp(-held).mean())),
    "Lambda": at_its_best(lambda held: held.where(held > 0, 1 - _exp(-held)).mean()),
}


def by_pandas(returns, groups, label):
    """By fund: its rank, its rank and quartile in its group, and any words in place of its figure."""
    scores = BY_PANDAS[label](returns).where(returns.min() < 0, np.inf)
    keys = pd.Series(list(zip(scores, returns.mean().round(14).where(np.isinf(scores), 0), strict=True)), scores.index)
    ranks = keys.map(lambda key: 1 + sum(other > key for other in keys))
    within, peers = ranks.groupby(groups).rank(method="min"), ranks.groupby(groups).transform("count")
    quartiles = np.ceil((99 * (within - 1) // (peers - 1) + 1) / 25)
    words = scores.map({np.inf: AHEAD, -np.inf: BEHIND}).fillna("")
    return {fund: (ranks[fund], within[fund], f"Q{quartiles[fund]:.0f}", words[fund]) for fund in returns}


def places(sheet, label):
    return {
        row["Fund"]: (row["Rank"], row["Rank in group"], row["Quartile"], words_in(row[label]))
        for row in ranking_rows(sheet)
    }


def words_in(cell):
    return cell if isinstance(cell, str) else ""


def by_fund(sheet, title):
    return {row["Fund"]: row[title] for row in ranking_rows(sheet)}


def assert_as_the_command(sheet, table):
    """With the same words on each place."""
    assert_same_ranking(sheet, table, notes=False, rel=1e-8)
    said = {fund: _ABOUT_ITS_PLACE.findall(note) for fund, note in by_fund(sheet, "Note").items()}
    assert said == {row["fund"]: _ABOUT_ITS_PLACE.findall(row["note"]) for row in table}


@pytest.mark.parametrize(("year", "words"), [("2003", AHEAD), ("2008", BEHIND)])
def test_a_very_good_year_and_a_very_bad_one(shared, opened, ranked, load, year, words):
    returns = pd.read_csv(shared / "data" / "edhec.csv", index_col=0, parse_dates=True)[:year].tail(30)
    groups = pd.Series(np.resize(["Odd", "Even"], returns.shape[1]), returns.columns)
    groups.rename("group").rename_axis("name").to_csv("list.csv")
    engine = opened(returns, "--list", "list.csv", "--period", "1y", load=load)
    for label in BY_PANDAS:
        sheet = ranking(engine, SortMeasure=label)
        assert places(sheet, label) == by_pandas(returns.loc[year], groups, label)
        assert_as_the_command(sheet, ranked("funds.csv", "--list", "list.csv", "--period", "1y", "--by", label))
    assert list(by_fund(sheet, "Lambda").values()).count(words) > 1


def odd_funds():
    """Two usual funds, and one or two of each kind that a ratio has no value for, or a negative one."""
    funds = monthly_funds(np.random.default_rng(3), periods=10, count=3).iloc[:, :2]
    rising = np.array([0.011, 0.02, 0.012, 0.014, 0.019, 0.016, 0.01, 0.017, 0.013, 0.018])
    falling = np.array([-0.012, 0.002, -0.02, -0.01, -0.004, -0.016, 0.001, -0.01, -0.007, -0.013])
    return funds.assign(
        Rising=rising,
        Reversed=rising[::-1],
        Faster=rising + 0.004 * (np.arange(10) % 3),
        Fixed=0.004,
        Idle=0.0,
        Leaking=-0.001,
        Falling=falling,
        Doubled=2 * falling,
        Crashed=np.append(falling[:-1], -0.3),
    )


def test_every_measure_gives_the_commands_places(opened, ranked):
    options = ["--period", "10", "--all-funds", "--measures", ",".join((*RATIOS, *OTHERS))]
    engine = opened(odd_funds(), *options)
    for name in (*RATIOS, *OTHERS):
        sheet = ranking(engine, SortMeasure=measure_choice(name.removesuffix("_2")))
        table = ranked("funds.csv", *options, "--by", name)
        assert by_fund(sheet, "Rank") == {row["fund"]: row["rank"] or "" for row in table}, name
        assert_as_the_command(sheet, table)
        if table[0][name] is None:
            assert by_fund(sheet, "Note")[table[0]["fund"]].startswith(table[0]["note"].partition(";")[0])


@pytest.mark.parametrize("by", ["sortino", "lambda", "calmar", "sharpe", "johnson_kappa_2"])
def test_the_stored_words_are_the_calculated_ones(opened, by):
    sheet = ranking(opened(odd_funds(), "--period", "10", "--all-funds", "--by", by))
    figures, ranks = by_fund(sheet, measure_called(by, 2).label), by_fund(sheet, "Rank")
    assert (figures["Fixed"], figures["Idle"], ranks["Idle"]) == (AHEAD, "n/a", "")
    assert ranks["Rising"] == ranks["Reversed"]
    assert (figures["Leaking"] == BEHIND) == (by not in ("sortino", "calmar"))


def test_a_negative_ratio_names_its_better_peer(opened):
    sheet = ranking(opened(odd_funds().drop(columns="Leaking"), "--all-funds"))
    notes = by_fund(sheet, "Note")
    assert 'it outranks "Falling"' in notes["Crashed"] and "outranks" not in notes["Doubled"]
    assert "higher mean" not in notes["Falling"] and "outrank a better peer" in sheet[0][0]


def test_without_a_window_it_takes_twelve_returns(opened, ranked):
    returns = monthly_funds(np.random.default_rng(1))
    returns = returns.assign(Eleven=returns["Manager 0"].abs()[-11:], Twelve=returns["Manager 1"].abs()[-12:])
    sheet = ranking(opened(returns))
    assert_as_the_command(sheet, ranked("funds.csv"))
    first, *_, last = ranking_rows(sheet)
    assert (first["Fund"], last["Fund"], last["Rank"], last["Sortino"]) == ("Twelve", "Eleven", "", AHEAD)
    assert "needs 12 returns, or a fixed period" in last["Note"] and "less than a year" in sheet[0][0]


def test_a_possible_rate_ranks_ahead_only_once_that_is_settled(opened):
    returns = monthly_funds(np.random.default_rng(1)).assign(Stable=0.002 + 0.001 * np.sin(np.arange(40) / 6))
    engine = opened(returns)
    last = ranking_rows(ranking(engine))[-1]
    assert (last["Fund"], last["Rank"]) == ("Stable", "") and "once its check is settled" in last["Note"]
    assert by_fund(ranking(engine, AlwaysRank="Stable"), "Rank")["Stable"] == 1


def test_so_does_a_fund_that_the_command_has_another_doubt_about(opened, ranked):
    returns = monthly_funds(np.random.default_rng(1))
    returns["Manager 0"] = returns["Manager 0"].abs()
    pd.DataFrame({"name": ["Manager 0"], "why": ["check: it may be a yield"]}).to_csv("list.csv", index=False)
    engine = opened(returns, "--list", "list.csv")
    assert_as_the_command(sheet := ranking(engine), ranked("funds.csv", "--list", "list.csv"))
    assert by_fund(sheet, "Rank")["Manager 0"] == "" and "it may be a yield" in by_fund(sheet, "Note")["Manager 0"]
    engine.write("Funds!C6", [[None]])
    assert by_fund(ranking(engine), "Rank")["Manager 0"] == 1


def test_a_price_that_is_taken_for_decimals_does_not_win(pasted):
    returns = monthly_funds(np.random.default_rng(1))
    engine = pasted(returns.assign(Level=1 + returns["Manager 0"])).engine
    last = ranking_rows(ranking(engine, ValuesAre="decimal", AlwaysRank="Level"))[-1]
    assert (last["Fund"], last["Rank"], last["Sortino"]) == ("Level", "", "n/a")


def test_a_curve_that_is_not_solved_stops_a_sort_by_it(pasted):
    engine = pasted(monthly_funds(np.random.default_rng(1))).engine
    assert set(by_fund(ranking(engine, KappaOrder=60), "Johnson Kappa 60").values()) == {"unsolved"}
    sheet = ranking(engine, SortMeasure="Johnson Kappa")
    assert "only the add-in can solve" in sheet[0][0] and ranking_rows(sheet) == []


def test_the_total_and_the_risk_adjusted_return(opened):
    returns = monthly_funds(np.random.default_rng(1))
    returns.iloc[-1, 1] = -1
    options = ["--by", "risk_adjusted_return", "--measures", "return_total", "--benchmark", "Manager 0"]
    sheet = ranking(opened(returns, *options, "--units", "decimal"))
    growth = 1 + returns.drop(columns="Manager 0")
    adjusted = (growth.div(1 + returns["Manager 0"], axis=0) ** -2).mean() ** -6 - 1
    assert by_fund(sheet, "Total return") == pytest.approx((growth.prod() - 1).to_dict(), rel=1e-10)
    assert by_fund(sheet, "Risk-adjusted return") == pytest.approx(adjusted.to_dict(), rel=1e-10)
    assert by_fund(sheet, "Rank") == adjusted.rank(ascending=False).to_dict()


def test_more_measures_than_a_formula_holds_are_refused(run):
    monthly_funds(np.random.default_rng(1)).rename_axis("Date").to_csv("funds.csv")
    orders = ",".join(f"kappa_{order}" for order in range(4, 50))
    code, _, errors = run("rank", "funds.csv", "--measures", orders, "-o", "out.xlsx", "--portable")
    assert code == 2 and "so many measures" in errors
