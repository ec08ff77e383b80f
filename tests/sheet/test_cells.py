"""The cell rules of docs/cells.md."""

import datetime
import inspect
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kappa_xl as kx
from kappa_xl.sheet import FUNCTIONS, CellError, call

from ..support.cases import CASES, assert_cells, cells

DIV0, NA, NUM, VALUE = map(CellError, ("#DIV/0!", "#N/A", "#NUM!", "#VALUE!"))
TRAP = [[-0.10], [0.02], [0.01], [0.03]]
ROW = [0.0075, 0.02, -0.7, 6.0]


def column(*values):
    return [[value] for value in values]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_matches_python(name):
    arguments, expected = CASES[name]
    assert_cells(
        call(name.lower(), *(cells(each) if isinstance(each, np.ndarray) else each for each in arguments)), expected()
    )


@pytest.mark.parametrize("name", [name for name, function in FUNCTIONS.items() if function.in_python])
def test_python_has_the_same_arguments(name):
    python = inspect.signature(getattr(kx, name.lower())).parameters.values()
    listed = [
        (each.name, each.default if each.optional else inspect.Parameter.empty) for each in FUNCTIONS[name].parameters
    ]
    if name == "KAPPA_REVIEW":  # a sheet has a fund list where Python has a mapping
        listed = [({"panel": "returns", "fund_list": "groups"}.get(name, name), default) for name, default in listed]
    in_order = [(each.name, each.default) for each in python if each.kind is not each.KEYWORD_ONLY]
    assert in_order == listed[: len(in_order)]
    # The rest are keywords. A DataFrame has no text to take groups from.
    assert {name for name, _ in listed[len(in_order) :]} - {"group"} <= {each.name for each in python}


@pytest.mark.parametrize(
    "returns",
    [
        column("Fund 1.5x", None, -0.1, "", True, 0.02, "n/a", " - ", 0.01, "#N/A", 0.03, None),
        column("Title", "HAM1", "-10%", "2,0 %", "+.01", "3e-2"),
        column("(10%)", 0.02, 0.01, 0.03),
        column("\u221210\u00a0%", 0.02, 0.01, 0.03),
        [["Fund", -0.1, 0.02, 0.01, 0.03]],
        [[None, "Jan", "Feb"], ["First", -0.1, 0.02], ["Second", 0.01, 0.03]],
        (-0.1, 0.02, 0.01, 0.03),
        column(-10, 2, 1, 3),
    ],
)
def test_a_range_is_one_sample(returns):
    assert call("KAPPA", returns) == pytest.approx(-0.2)


@pytest.mark.parametrize("text", ["0.0l25", "1,234", "1.2.3", "1.2%*", "O.012"])
@pytest.mark.parametrize("place", [0, 2, 4])
def test_damaged_numbers_are_quoted_wherever_they_stand(text, place):
    result = call("KAPPA", [*TRAP[:place], [text], *TRAP[place:]])
    assert result == VALUE
    assert text in result.reason


@pytest.mark.parametrize(
    ("name", "arguments", "error", "reason"),
    [
        ("KAPPA", [[*TRAP, ["closed"]]], VALUE, "closed"),
        ("KAPPA", [[*TRAP, ["x"], [NA]]], NA, "row 6"),
        ("KAPPA", [[*TRAP, [datetime.date(2021, 1, 1)]]], VALUE, "2021"),
        ("KAPPA", [[[2021.0, -0.1, 0.02], [2022.0, 0.01, 0.03]]], VALUE, "years"),
        ("KAPPA", [[["Year", "Jan", "Feb"], [2021.0, -0.1, 0.02]]], VALUE, "years"),
        ("KAPPA", [column("Fund", None)], DIV0, "no returns"),
        ("KAPPA", [column(0.01, 0.0)], DIV0, "no return is below"),
        ("KAPPA", [TRAP, 0], NUM, "above 0"),
        ("KAPPA", [TRAP, 1e-4], NUM, "too large"),
        ("KAPPA", [TRAP, "two"], VALUE, "two"),
        ("KAPPA", [TRAP, 2, CellError("#REF!")], CellError("#REF!"), "tau"),
        ("KAPPA", [TRAP, 2, 0, TRAP[:3]], VALUE, "same length"),
        ("KAPPA", [TRAP, 2, 0, None, 1], VALUE, "too many"),
        ("LPM", [TRAP, 400], NUM, "too small"),
        ("STUTZER", [TRAP], NUM, "mean return is below"),
        ("LAMBDA_PRA", [TRAP, -0.5], DIV0, "no return is below"),
        ("STUTZER_RATIO", [TRAP, 0.5], DIV0, "no return is above"),
        ("INFO_RATIO", [column(0.1, 0.1, 0.1)], DIV0, "do not vary"),
        ("JOHNSON_KAPPA", [0, 1, -0.5, 0.8], NUM, "add 3"),
        ("JOHNSON_KAPPA", [0, 0, 0, 3], NUM, "sd"),
        ("JOHNSON_KAPPA", [0, 1, 0], VALUE, "kurt is missing"),
        ("JOHNSON_KAPPA", [0, 1, 0, 1.5, 2, -9], DIV0, "no weight below"),
        ("JOHNSON_KAPPA", [[[0.0] * 1001], 1, 0, column(*[3.0] * 1000)], NUM, "1,000,000"),
        ("JOHNSON_KAPPA", [[ROW], 2, 0], VALUE, "use MOMENTS_KAPPA"),
        ("MOMENTS_KAPPA", [[ROW[:3]]], VALUE, "must be four numbers"),
        ("MOMENTS_KAPPA", [[[0.01, 0.02, None, 3]]], VALUE, "the skewness has no value"),
        ("MOMENTS_KAPPA", [[[0.5, 0, DIV0, DIV0]]], DIV0, "holds the error"),
        ("MOMENTS_KAPPA", [NA], NA, ""),
        ("MOMENTS_SENSITIVITY", [[[0, 1, 0, 1.5]], 2, -9], DIV0, "no weight below"),
        ("MOMENTS_BREAK_EVEN", [[ROW], -1.5], NUM, "no mean reaches"),
        ("MOMENTS_SHOCK", [[ROW], 60, "crash"], VALUE, "not a number"),
        ("MOMENTS_SHOCK", [[ROW], 60], VALUE, "returns is missing"),
        ("MOMENTS_FROM_FACTSHEET", [9, 6, -1.2, 4], NUM, "Write 9% or 0.09"),
        ("JOHNSON_MOMENTS", ["ST", 0, 1, 0, 1], NUM, "family"),
        ("KAPPA_INTERVAL", [TRAP], NUM, "at least 24 periods"),
        ("KAPPA_INTERVAL", [TRAP + [[0.01]] * 30], NUM, "at least 6"),
        ("KAPPA_INTERVAL", [TRAP * 9, 1, 0.05], NUM, "needs a return above"),
        ("KAPPA_CROSSOVER", [TRAP, TRAP], NA, "never"),
        ("SHARPE", [TRAP], CellError("#NAME?"), "SHARPE"),
    ],
)
def test_errors_and_their_reasons(name, arguments, error, reason):
    assert call(name, *arguments) == error
    why = call("KAPPA_WHY", name, *arguments)
    assert why.startswith(error.code)
    assert reason in why


def test_omitted_is_the_default_and_a_blank_cell_is_zero():
    assert call("LPM", TRAP, None, None) == pytest.approx(0.0025)
    assert call("LPM", TRAP, [[None]], [[None]]) == 0.25
    assert call("KAPPA", TRAP, [[None]]) == NUM


def test_a_benchmark_is_matched_cell_for_cell():
    assert call(
        "OMEGA", column("Fund", 0.03, None, 0.01, 0.5), 0, [["Index", 0.01, 0.9, 0.02, "n/a"]]
    ) == pytest.approx(2)


def test_a_row_against_a_column_spills_with_errors_in_place():
    found = call("KAPPA", TRAP, [[1, -1, 2, None]], column(0, -0.5, NA))
    assert_cells(found, [[-0.4, NUM, -0.2, VALUE], [DIV0, NUM, DIV0, VALUE], [NA, NA, NA, VALUE]])
    assert "row 1, column 2" in call("KAPPA_WHY", "KAPPA", TRAP, [[1, -1]])
    assert_cells(call("JOHNSON_LPM", 0, 1, [[0, 2]], column(3, 1), 0), [[0.5, NUM], [NUM, NUM]])
    assert_cells(call("LPM", TRAP, [[0, 1, 2]], [[0, 0]]), [[0.25, 0.025, NA]])


def test_several_outputs_give_a_row_for_each_case():
    assert_cells(call("JOHNSON_FIT", 1, column(2, -2), 0, 3), [["SN", -0.5, 0.5, 0, 1], [NUM] * 5])
    assert_cells(call("RETURN_MOMENTS", column(0.5, 0.5)), [[0.5, 0, DIV0, DIV0]])


def test_rows_of_moments_give_a_result_each_and_a_column_of_four_is_one():
    normal = [0.01, 0.03, 0.0, 3.0]
    found = call("MOMENTS_KAPPA", [ROW, [0, 1, 3, 4], [None] * 4, normal], [[1, 3]])
    kappas = [kx.johnson_kappa(*row, [1, 3]).tolist() for row in (ROW, normal)]
    assert_cells(found, [kappas[0], [NUM, NUM], [VALUE, VALUE], kappas[1]])
    assert_cells(call("MOMENTS_KAPPA", column(*ROW), 3), kappas[0][1])
    shocked = call("MOMENTS_SHOCK", [ROW, normal], column(60, 24), column(-0.1, None, "-5%"))
    assert_cells(shocked, [list(kx.moments_shock(*each, [-0.1, -0.05])) for each in ((ROW, 60), (normal, 24))])


def test_a_factsheets_blank_length_or_frequency_is_as_if_omitted():
    plain, of_60 = (list(kx.moments_from_factsheet(0.09, 0.06, -1.2, 4, 12, periods)) for periods in (None, 60))
    assert_cells(call("MOMENTS_FROM_FACTSHEET", "9%", 0.06, -1.2, 4, [[None]], [[None]]), [plain])
    found = call("MOMENTS_FROM_FACTSHEET", 0.09, 0.06, -1.2, 4, column(None, 12, 12), column(60, None, 2))
    assert_cells(found, [of_60, plain, [NUM] * 4])


def test_intervals_spill_over_thresholds(returns):
    expected = [list(kx.kappa_interval(returns, 3, tau)) for tau in (0, 0.005)]
    assert_cells(call("KAPPA_INTERVAL", cells(returns), 3, column(0, 0.005, -1)), [*expected, [NUM, NUM]])
    assert "at most" in call("KAPPA_INTERVAL", cells(returns), 3, column(*[0.0] * 10_000)).reason


def test_a_blank_coefficient_keeps_its_place():
    assert call("PRA_POLYNOMIAL", TRAP, [[None, 1]], -0.05) == kx.pra_polynomial(np.ravel(TRAP), [0, 1], -0.05)


CELLS = st.one_of(
    st.none(),
    st.booleans(),
    st.floats(),
    st.floats(-0.2, 0.2),
    st.integers(),
    st.text(max_size=6),
    st.dates(),
    st.sampled_from(
        [NA, 1.0, 2.0, 3.0, "1.2%", "n/a", "sortino", "lambda", "SB", "Date", "2021-01-31", 202101.0, "KAPPA"]
    ),
)


@settings(max_examples=1500)
@given(st.sampled_from(list(FUNCTIONS)), st.data())
def test_call_never_raises_and_gives_only_cells(name, data):
    argument = st.one_of(CELLS, st.lists(st.lists(CELLS, max_size=4), max_size=5))
    result = call(name, *data.draw(st.lists(argument, max_size=len(FUNCTIONS[name].parameters))))
    for cell in (cell for row in result for cell in row) if isinstance(result, list) else [result]:
        assert isinstance(cell, (str, CellError)) or (type(cell) is float and math.isfinite(cell))
        assert "unexpected failure" not in repr(cell)
