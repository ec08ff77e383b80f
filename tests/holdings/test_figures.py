"""The arithmetic, at every door."""

import re

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import CellError, call

from ..support import ROOT
from ..support.calendars import as_range
from . import plain
from .plain import HELD, IN_MARCH, MANAGERS, MARCH

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")

COMPLETE = MANAGERS.dropna(axis=1)
CAVEAT = "today's weights applied to the past, and not the portfolio's actual record"


def in_cell(returns, weights, *arguments):
    titles, *rows = call("KAPPA_HOLDINGS", as_range(returns), [list(each) for each in weights.items()], *arguments)
    rows = [[np.nan if cell == "" or isinstance(cell, CellError) else cell for cell in row] for row in rows]
    return pd.DataFrame(rows, columns=titles).set_index("fund")


def test_the_month_end_case_has_its_known_values(weighed):
    table = weighed(*IN_MARCH)
    assert table.loc["Portfolio", ["periods", "kappa"]].tolist() == pytest.approx([75, 0.9925737316], abs=1e-10)
    fields = ["weight", "return_share", "risk_share", "edge", "kappa_without"]
    assert table.loc["Alder", fields].tolist() == pytest.approx(
        [0.24, 0.196134, 0.493234, -0.011016, 1.441423], abs=5e-7
    )
    assert table.loc["Juniper", fields].tolist() == pytest.approx(
        [0.3, 0.284365, -0.020198, 0.009034, 0.674302], abs=5e-7
    )
    assert table.loc["Kapok", ["edge", "kappa_with"]].tolist() == pytest.approx([0.007458, 1.035084], abs=5e-7)
    assert list(table.index[:6]) == ["Portfolio", "Juniper", "Alder", "Ivy", "Cedar", "Elm"]
    assert table.edge[6:14].is_monotonic_decreasing and table.edge[14:].isna().all()


@pytest.mark.parametrize("n", [1, 1.5, 2, 3, 7])
def test_every_door_equals_pandas_and_says_that_it_is_no_record(weighed, files, n):
    returns = MARCH.drop(columns=["Bill Yield", "Equity Index"])
    expected = plain.holdings(MANAGERS, HELD, n, 0.001, MARCH["Credit Index"])
    for table in (
        weighed(*files(returns, HELD), "--order", n, "--tau", "0.1%", "--benchmark", "Credit Index"),
        kx.kappa_holdings(returns, HELD, n, 0.001, "Credit Index"),
        in_cell(returns, HELD, n, 0.001, "Credit Index"),
    ):
        plain.assert_agrees(table, expected)
        assert list(table) == [*expected, "note"]
        assert CAVEAT in table.note["Portfolio"] and "2018-01-31 to 2024-03-31" in table.note["Portfolio"]


@pytest.mark.parametrize("name", ["edhec", "managers"])
def test_real_returns_equal_pandas(shared, name):
    returns = pd.read_csv(shared / "data" / f"{name}.csv", index_col=0, parse_dates=True).iloc[:, :9]
    weights = dict(zip(returns.columns[:4], [4, 3, 2, 1], strict=True))
    found = kx.kappa_holdings(returns, weights, 2.5, "3%/year", all_funds=True)
    plain.assert_agrees(found, plain.holdings(returns, weights, 2.5, 1.03 ** (1 / 12) - 1))


@pytest.mark.parametrize("n", [1, 1.3, 2, 4, 20])
def test_risk_shares_sum_to_one_and_they_and_the_edges_match_finite_differences(n):
    table, step = kx.kappa_holdings(COMPLETE, HELD, n), 1e-7
    portfolio = COMPLETE[list(HELD)] @ table.weight[list(HELD)]

    def risk(x):
        return ((-x).clip(lower=0) ** n).mean() ** (1 / n)

    def slope(of, direction):
        return (of(portfolio + step * direction) - of(portfolio - step * direction)) / (2 * step)

    assert table[["risk_share", "return_share"]].sum().tolist() == pytest.approx([1, 1], abs=1e-13)
    for fund, returns in COMPLETE.items():
        rise = slope(lambda x: plain.kappa(x, n), returns - portfolio)
        assert table.edge[fund] == pytest.approx(rise * risk(portfolio), abs=1e-9)
        if fund in HELD:
            share = table.weight[fund] * slope(risk, returns) / risk(portfolio)
            assert table.risk_share[fund] == pytest.approx(share, abs=1e-7)


@pytest.mark.parametrize("n", [1.2, 2, 3, 8])
def test_at_the_best_weights_every_held_edge_is_zero_and_no_other_is_above_it(n):
    best = call("KAPPA_WEIGHTS", as_range(COMPLETE), n, 0.004)
    table = in_cell(COMPLETE, dict(best), n, 0.004)[1:]
    is_held = table.weight > 0
    assert 1 < is_held.sum() < len(table)
    assert table.edge[is_held].abs().max() < 1e-8 and table.edge[~is_held].max() < 0


def test_a_fund_that_earns_its_hurdle_has_no_edge_left():
    """The extra comes in the portfolio's good periods, since in its bad ones it would lower the hurdle too."""
    table = kx.kappa_holdings(COMPLETE, HELD)
    portfolio = COMPLETE[list(HELD)] @ table.weight[list(HELD)]
    gains_only = (portfolio > 0) / (portfolio > 0).mean()
    mended = COMPLETE.assign(Fir=COMPLETE.Fir - table.edge["Fir"] * gains_only)
    assert mended.Fir.mean() == pytest.approx(table.hurdle["Fir"])
    assert kx.kappa_holdings(mended, HELD).edge["Fir"] == pytest.approx(0, abs=1e-15)


def test_a_huge_order_leaves_only_the_worst_period():
    table, parts = kx.kappa_holdings(COMPLETE, HELD, 1e5), COMPLETE.loc["2020-03-31", list(HELD)] * pd.Series(HELD)
    assert table.risk_share[list(HELD)].tolist() == pytest.approx((parts / parts.sum()).tolist())
    with pytest.raises(kx.KappaError, match="order n must be from 1"):
        kx.kappa_holdings(COMPLETE, HELD, 0.5)


def test_the_worst_periods_and_their_causes():
    found = kx.kappa_holdings(MANAGERS, HELD, tau=0.01, benchmark=MARCH["Credit Index"]).attrs["worst"]
    expected = plain.worst(MANAGERS.sub(MARCH["Credit Index"], axis=0), HELD)
    assert [(day, total, [name for name, _ in causes]) for day, total, causes in found] == expected


def test_gains_and_losses_that_cancel_are_no_shortfall():
    returns = pd.DataFrame({"A": [0.009, 0.02, 0.01] * 4, "B": [-0.001, 0.02, 0.03] * 4, "C": [-0.05, 0.01, 0.02] * 4})
    weights = {"A": 1, "B": 9}
    assert 0.1 * 0.009 + 0.9 * -0.001 < 0
    assert kx.kappa_holdings(returns, weights).kappa.isna()["Portfolio"]
    assert kx.kappa_holdings(returns, weights | {"C": 10}).kappa_without.isna()["C"]


def test_a_portfolio_without_a_loss_has_shares_of_return_and_a_reason_for_the_rest(weighed, run):
    arguments = (*IN_MARCH, "--period", "1y", "--tau", "-3%")
    table = weighed(*arguments)
    assert table[["kappa"]][:1].isna().all(axis=None) and table[["risk_share", "edge"]].isna().all(axis=None)
    assert table.return_share.sum() == pytest.approx(1) and "never falls below the threshold" in table.attrs["said"]
    assert re.search(r"Portfolio +12 +no loss", run("holdings", *arguments)[1])
    cells = call("KAPPA_HOLDINGS", as_range(MANAGERS), [["Alder", 1.0], ["Ivy", 3.0]], 2, -0.03, None, "1y")
    assert cells[2][cells[0].index("risk_share")] == CellError("#DIV/0!")


def test_a_losing_portfolio_and_one_with_few_losses_get_warnings(weighed):
    assert "negative Kappa rises with risk" in weighed(*IN_MARCH, "--tau", "1%").attrs["said"]
    assert "rest on only 5 periods below" in weighed(*IN_MARCH, "--period", "1y").attrs["said"]
    assert "scaled up from less than a year" in weighed(*IN_MARCH, "--period", "ytd").attrs["said"]
    assert "Warning" not in weighed(*IN_MARCH).attrs["said"]


def test_shares_of_a_mean_near_the_threshold_get_a_warning(weighed):
    table = weighed(*IN_MARCH, "--tau", "0.88%")
    assert table.return_share.max() > 5 and "nearly cancel" in table.attrs["said"]
    assert "nearly cancel" not in weighed(*IN_MARCH, "--tau", "0.7%").attrs["said"]


def test_a_slip_in_a_held_funds_last_return_is_a_warning(weighed, files):
    slipped = COMPLETE.copy()
    slipped.loc["2024-03-31", ["Ivy", "Kapok"]] = -0.45
    said = weighed(*files(slipped, HELD)).attrs["said"]
    assert 'Warning: "Ivy": -45.00% in 2024-03-31 is far outside' in said and '"Kapok": ' not in said


def test_one_holding_is_the_portfolio():
    table = kx.kappa_holdings(COMPLETE, {"Alder": 5})
    plain.assert_agrees(table, plain.holdings(COMPLETE, {"Alder": 5}))
    assert (table.edge["Alder"], table.risk_share["Alder"]) == (0, pytest.approx(1))


def test_cash_can_be_both_the_benchmark_and_a_holding(weighed, files):
    returns, weights = COMPLETE.assign(Bills=(MARCH["Bill Yield"] / 1200).round(5)), HELD | {"Bills": 10}
    plain.assert_agrees(weighed(*files(returns, weights)), plain.holdings(returns, weights))
    found = weighed(*files(returns, weights), "--benchmark", "Bills")
    plain.assert_agrees(found, plain.holdings(returns, weights, benchmark=returns.Bills))


def test_returns_in_percent_have_no_drawdown():
    table = kx.kappa_holdings(100 * COMPLETE, HELD)
    assert table.kappa["Portfolio"] == pytest.approx(0.9925737316) and table.max_drawdown.isna().all()


def test_a_bad_cell_spoils_the_table_only_if_its_fund_is_held():
    rows = as_range(COMPLETE)
    rows[5][rows[0].index("Fir")] = "0.0l2"
    table = {row[0]: row for row in call("KAPPA_HOLDINGS", rows, [["Alder", 1.0], ["Ivy", 1.0]])}
    assert table["Fir"][3] == CellError("#VALUE!") and table["Portfolio"][3] > 0
    assert '"Fir"' in call("KAPPA_HOLDINGS", rows, [["Alder", 1.0], ["Fir", 1.0]]).reason


def test_the_manuals_formula_gives_the_known_kappa():
    assert "=KAPPA_HOLDINGS(A1:T76,W2:X6)" in (ROOT / "docs" / "decisions.md").read_text(encoding="utf-8")
    assert MARCH.shape == (75, 19) and in_cell(MARCH, HELD).kappa["Portfolio"] == pytest.approx(0.9925737316)
