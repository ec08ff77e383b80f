"""A period that stands twice is left out or refused at every door."""

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx

from ..support.calendars import sortino
from .asking import LISTED, flags_for, in_cell, in_workbook, keywords_for, over_bills
from .conftest import FUNDS


@pytest.mark.parametrize("day", ["2023-12-29", "2023-12-31"])
def test_every_door_refuses_a_month_that_stands_twice(managers, run, day):
    estimate = pd.DataFrame(0.01, pd.DatetimeIndex([day], name="Date"), FUNDS)
    data = pd.concat([managers[FUNDS], estimate])
    code, _, errors = run("rank", *flags_for({}, data))
    assert code == 2
    for said in (errors, in_cell("KAPPA_TABLE", data, {}).reason, in_workbook("table", data, {})[1][-1]):
        assert day in said and "appears twice" in said
    for function in (kx.kappa_table, kx.kappa_review, kx.kappa_weights, kx.kappa_rank_interval):
        with pytest.raises(kx.KappaError, match=f"{day}.*remove all but one"):
            function(data)
    for_each_row = kx.kappa_table(data.reset_index(drop=True), "sortino").sortino
    assert for_each_row.to_dict() == pytest.approx(sortino(data).to_dict())


def test_a_benchmark_with_a_month_twice_is_refused_too(managers):
    bills = pd.concat([managers.Bills, pd.Series(0.004, pd.to_datetime(["2023-12-29"]))])
    with pytest.raises(kx.KappaError, match="2023-12-29 and 2023-12-31 are in one month"):
        kx.kappa_table(managers[FUNDS], benchmark=bills)


@pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
@pytest.mark.parametrize("order", [[0, 1], [1, 0]])
def test_every_door_leaves_out_the_copies_in_a_delivery_that_overlaps(managers, ranked, order):
    data = pd.concat([[managers[:-1], managers[-4:]][part] for part in order])
    expected, settings = sortino(over_bills(managers)[-36:]).to_dict(), {"period": "3y", **LISTED}
    found = [
        {row["fund"]: row["sortino"] for row in ranked(*flags_for(settings, data))},
        {row[0]: row[3] for row in in_cell("KAPPA_TABLE", data, settings, measures="sortino")},
        kx.kappa_table(data, **keywords_for(settings, data)).sortino,
        *(
            kx.kappa_table(data[FUNDS], benchmark=it, period="3y").sortino
            for it in (data.Bills, list(data.Bills), tuple(data.Bills))
        ),
    ]
    for values in found:
        assert {fund: values[fund] for fund in FUNDS} == pytest.approx(expected)
    assert '"2023-09-30" (A' in " ".join(row[-1] for row in in_workbook("table", data, {}))
    with pytest.warns(kx.KappaWarning, match="2023-09-30 were left out as repeats"):
        kx.kappa_weights(data[FUNDS])


def test_in_a_resample_every_row_counts_and_python_says_so(managers):
    data = managers[FUNDS].sample(frac=1, replace=True, random_state=1)
    with pytest.warns(kx.KappaWarning, match="so every row counts"):
        table = kx.kappa_table(data, "sortino")
    assert table.sortino.to_dict() == pytest.approx(sortino(data).to_dict())


def test_in_python_a_monthly_fund_may_turn_weekly(managers):
    weeks = pd.Series(np.tile([0.01, -0.004], 4), pd.date_range("2024-01-05", periods=8, freq="7D"))
    data = pd.concat([managers.Alder, weeks]).to_frame("Alder")
    months = (1 + data).resample("ME").prod()[:-1] - 1
    table = kx.kappa_table(data, "sortino", frequency="monthly", as_of="2024-01")
    assert table.sortino["Alder"] == pytest.approx(sortino(months)["Alder"])


def test_in_python_dates_without_a_rule_may_share_a_month(managers):
    days = pd.Timestamp("2000-01-03") + pd.to_timedelta(np.cumsum([0, 9, *[47, 130, 75, 200, 61] * 14]), "D")
    data = managers[FUNDS].set_axis(days)
    assert kx.kappa_table(data, "sortino").sortino.to_dict() == pytest.approx(sortino(data).to_dict())


def test_rows_without_a_date_are_no_repeats(managers):
    data = managers[FUNDS].set_axis([pd.NaT, pd.NaT, *managers.index[2:]])
    assert kx.kappa_table(data, "sortino").sortino.to_dict() == pytest.approx(sortino(data).to_dict())
