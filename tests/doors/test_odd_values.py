"""A value that can hardly be right gets a warning at every door."""

import re

import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support.calendars import as_range
from ..support.workbooks import stored
from .asking import flags_for, in_cell, in_workbook, with_a_slip
from .conftest import FUNDS


@pytest.mark.parametrize(
    ("scale", "name", "value", "said"),
    [
        (100, "tau", "0.5%", "threshold counts as only 0.005%"),
        (100, "benchmark", lambda it: it.Bills, "the benchmark looks like decimals"),
        (1, "benchmark", lambda it: 100 * it.Bills, "the benchmark looks like percent"),
        (1, "benchmark", lambda it: (1 + it.Bills).cumprod(), "or prices"),
        (1, "index", lambda it: 100 * it.Market, "the index looks like percent"),
        (100, "tau", 0.5, None),
        (100, "benchmark", lambda it: 100 * it.Bills, None),
        (1, "benchmark", lambda it: 10 * it.Market, None),
    ],
)
@pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")
def test_a_panel_is_not_converted_so_other_units_get_a_warning(managers, scale, name, value, said):
    data, value = scale * managers[FUNDS], value(managers) if callable(value) else value
    in_python = " ".join(kx.kappa_table(data, **{name: value}).attrs["notices"])
    in_note = in_cell(
        "KAPPA_TABLE", data, {name: [[each] for each in value] if isinstance(value, pd.Series) else value}
    )[1][-1]
    for words in (in_python, in_note):
        assert said in words if said else "the returns look like" not in words


ODD = '"0.98" (Birch, 2023-12-31'


def test_every_result_that_an_odd_value_moves_says_so(managers, run):
    data = with_a_slip(managers)
    for function in (kx.kappa_weights, kx.kappa_rank_interval):
        with pytest.warns(kx.KappaWarning, match=re.escape(ODD)):
            function(data)
    assert ODD in call("KAPPA_WHY", "KAPPA_WEIGHTS", as_range(data))
    assert [row[0] for row in in_cell("KAPPA_TABLE", data, {}) if ODD in row[-1]] == ["Birch"]
    for view in ("portfolio", "robustness", "kaplan", "mewasingh", "facts"):
        assert in_workbook(view, data, {}, ["fund", "Birch"])[1][-1].startswith(f"Warning: {ODD}"), view
    assert ODD not in in_workbook("facts", data, {}, ["fund", "Alder"])[1][-1]
    assert run("review", *flags_for({}, data), "--static", "--pages", "Birch,Alder", "-o", "pack.xlsx")[0] == 0
    assert [ODD in stored("pack.xlsx")[page][1][0] for page in ("Birch", "Alder")] == [True, False]


@pytest.mark.parametrize("scale", [1, 100])
def test_odd_values_are_found_in_a_month_that_pandas_added(managers, scale):
    history = kx.read_returns("returns.csv", funds=FUNDS)
    history.loc[pd.Timestamp("2024-01-31")] = [0.01, 0.98, -0.2, -0.9, 0.02, 0.01]
    with pytest.warns(kx.KappaWarning, match='like 1 more.*the columns are "Birch", "Dogwood"') as caught:
        kx.kappa_table(scale * history)
    assert [each.message.funds for each in caught] == [("Birch", "Dogwood")]


@pytest.mark.parametrize("scale", [1, 100])
def test_a_loss_of_more_than_everything_is_said_even_of_a_wild_fund(managers, scale):
    data = managers[FUNDS].assign(Birch=4 * managers.Birch)
    data.loc[data.index[-1], "Birch"] = -1.36
    with pytest.warns(kx.KappaWarning, match=r"\(Birch, 2023-12-31\) is a loss of more than 100%"):
        kx.kappa_table(scale * data)


def test_on_review_a_warning_about_the_data_comes_first(managers):
    assert in_workbook("review", with_a_slip(managers), {})[1][-1].startswith(f"Warning: {ODD}")


def test_an_odd_value_of_the_benchmark_is_said_beside_every_fund(managers):
    market = [[value] for value in [*managers.Market[:-1], 0.9]]
    notes = [row[-1] for row in in_cell("KAPPA_TABLE", managers[FUNDS], {"benchmark": market})[1:]]
    assert ['"0.9" (the benchmark, 2023-12-31)' in note for note in notes] == [True] * 6
