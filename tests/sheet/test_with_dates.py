"""A plain function that is given one fund with its dates."""

import numpy as np
import pandas as pd
import pytest

from kappa_xl.grid.day_zero import OF_1904
from kappa_xl.sheet import CellError, call

from ..support.cases import assert_cells
from .own_sheet import CLEAN, column, dated, kappa

ALDER, OTHER = CLEAN["Alder Macro"], CLEAN.iloc[:, 1]
ROWS = dated(ALDER)
VALUE = CellError("#VALUE!")
LAYOUTS = {
    "down": ROWS,
    "newest first, without a header": ROWS[:0:-1],
    "across": [list(line) for line in zip(*ROWS, strict=True)],
    "as text": [[f"{day:%b %Y}", value] for day, value in ALDER.items()],
    "under an id, over a total": [["Date", 101.0], *ROWS[1:], [None, None], ["Total", ALDER.sum()]],
    "years by months": [[float(year), *part] for year, part in ALDER.groupby(ALDER.index.year)],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_yearly_threshold(formula, layout):
    assert_cells(formula("KAPPA", LAYOUTS[layout], 3, "5%/year")[0], kappa(ALDER - (1.05 ** (1 / 12) - 1), 3))


@pytest.mark.parametrize(("rule", "per_year"), [("W-FRI", 52), ("QE", 4), ("YE", 1)])
def test_the_dates_give_the_periods_per_year(rule, per_year):
    rows = dated(ALDER.set_axis(pd.date_range("1985", periods=36, freq=rule)))
    expected = [[kappa(ALDER - ((1 + rate) ** (1 / per_year) - 1)) for rate in (0.02, 0.05)]]
    assert_cells(call("SORTINO", rows, [["2%/year", "5% p.a."]]), expected)
    assert call("FORSEY_SORTINO", rows, 0.05) == call("FORSEY_SORTINO", column(ALDER), 0.05, per_year)


def test_a_benchmark_stands_beside_the_returns_or_is_matched_by_its_dates(formula):
    assert_cells(formula("SORTINO", ROWS, 0, column("Index", OTHER))[0], kappa(ALDER - OTHER))
    later, earlier = ALDER[6:], OTHER[:-6]
    assert_cells(formula("SORTINO", dated(later), 0, dated(earlier[::-1]))[0], kappa((later - earlier).dropna()))


def test_a_benchmark_with_dates_asks_for_those_of_the_returns():
    assert "select the returns with their dates too" in call("SORTINO", column(ALDER), 0, dated(OTHER)).reason


def test_finer_bills_are_compounded_only_as_decimals():
    quarters, bills = ALDER[2::3], pd.Series(np.linspace(0.0005, 0.002, 36), ALDER.index, name="Bills")
    assert_cells(
        call("SORTINO", dated(quarters), 0, dated(bills)), kappa(quarters - ((1 + bills).resample("QE").prod() - 1))
    )
    assert "write 1% as 0.01" in call("SORTINO", dated(100 * quarters), 0, dated(100 * bills)).reason


def test_an_interval_follows_the_order_of_the_dates():
    shuffled = dated(ALDER.sample(frac=1, random_state=0))
    assert call("KAPPA_INTERVAL", shuffled) == call("KAPPA_INTERVAL", column(ALDER))


def test_a_count_of_the_periods_is_no_return():
    assert_cells(call("SORTINO", np.column_stack([np.arange(1, 37), ALDER]).tolist()), kappa(ALDER))


def test_dates_count_from_their_own_day_zero():
    rows = [[day - 1462, value] for day, value in ROWS[1:]]
    assert f"to {ALDER.index[-1]:%Y-%m-%d}" in call("KAPPA_CHECK", rows, day_zeros=[OF_1904])


def test_also_in_calc(calc):
    calc.open()
    calc.count_from("1904-01-01")
    calc.write("A1", [[day - 1462, value] for day, value in ROWS[1:]])
    assert f"to {ALDER.index[-1]:%Y-%m-%d}" in calc.enter("D1", "=KAPPA_CHECK(A1:B36)")[0][0]


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (dated(CLEAN), f"holds {CLEAN.shape[1]} funds"),
        ([*ROWS, [ROWS[-1][0], 0.01]], "appears twice"),
        ([*ROWS, [None, 0.01]], "has no date"),
        (dated(100 * ALDER), "write 1% as 0.01"),
        (column(ALDER), "select the dates with the returns"),
        (dated(ALDER * np.nan), "there are no returns"),
    ],
)
def test_errors_name_their_cause(rows, reason):
    assert reason in call("SORTINO", rows, "5%/year").reason


def test_dates_as_text_beside_several_funds_stay_labels_with_a_doubt():
    rows = [[f"{day:%b %Y}", *pair] for day, *pair in zip(ALDER.index, ALDER, OTHER, strict=True)]
    assert_cells(call("SORTINO", rows), kappa(pd.concat([ALDER, OTHER])))
    assert call("KAPPA_CHECK", rows).startswith("Check: its dates were not used, as returns holds 2 funds")
