"""An id or a statistic among the returns is refused where that is certain, and an honest range never is."""

import numpy as np
import pandas as pd
import pytest

from kappa_xl.grid.intruders import find_intruder
from kappa_xl.sheet import CellError, call

from .own_sheet import CLEAN, column, kappa, real

VALUE = CellError("#VALUE!")
ALDER = CLEAN["Alder Macro"]
STATISTICS = {
    "count": pd.Series.count,
    "average": pd.Series.mean,
    "standard deviation": pd.Series.std,
    "variance": lambda returns: returns.var(ddof=0),
    "compounded return": lambda returns: (1 + returns).prod() - 1,
    "annual return": lambda returns: (1 + returns).prod() ** (1 / 3) - 1,
    "annual volatility": lambda returns: returns.std() * 12**0.5,
    "geometric mean": lambda returns: (1 + returns).prod() ** (1 / 36) - 1,
    "skewness": pd.Series.skew,
    "kurtosis": pd.Series.kurt,
    "downside deviation": lambda returns: (returns.clip(upper=0) ** 2).mean() ** 0.5,
    "Sharpe ratio": lambda returns: returns.mean() / returns.std() * 12**0.5,
    "Sortino ratio": kappa,
}


def test_an_id_above_a_real_fund(shared, formula):
    returns = real(shared).HAM1
    result, why = formula("KAPPA", column(101, returns), 2, 0)
    assert (result, "101 in returns (row 1, column 1) is the fund's id" in why) == (VALUE, True)
    assert formula("KAPPA", column("HAM1", returns), 2, 0)[0] == pytest.approx(0.765, abs=5e-4)


@pytest.mark.parametrize(("function", "name"), [("SUM", "sum"), ("COUNT", "count"), ("AVERAGE", "average")])
def test_calcs_own_statistic_below_a_whole_column(shared, calc, function, name):
    calc.open()
    calc.write("B1", column("HAM1", real(shared).HAM1))
    calc.enter("B134", f"={function}(B2:B133)")
    assert calc.enter("D1", "=KAPPA(B:B;2;0)") == [[VALUE]]
    assert f"(row 134, column 1) is the {name} of" in calc.enter("D2", '=KAPPA_WHY("KAPPA";B1:B999;2;0)')[0][0]


@pytest.mark.parametrize("unit", [1, 100])
def test_the_sum_or_the_count_of_every_real_series_is_refused(shared, unit):
    for _, series in (*real(shared).items(), *real(shared, "edhec").items()):
        returns = unit * series
        assert [call("OMEGA", column(returns, last)) for last in (returns.sum(), returns.count())] == [VALUE] * 2


@pytest.mark.parametrize("name", STATISTICS)
@pytest.mark.parametrize("function", ["SORTINO", "RETURN_MOMENTS", "MAX_DRAWDOWN"])
def test_a_statistic_at_either_end_and_in_either_direction(name, function):
    figure = STATISTICS[name](ALDER)
    below, above = column("Fund", ALDER, figure), column(figure, None, ALDER)
    assert f"(row 38, column 1) is the {name} of the numbers before" in call(function, below).reason
    assert f"(row 1, column 1) is the {name} of the numbers after" in call(function, above).reason
    assert f"(row 1, column 38) is the {name}" in call(function, [[cell for (cell,) in below]]).reason


def test_a_block_of_statistics_is_refused_though_some_are_unknown_or_rounded():
    blocks = [
        [ALDER.sem(), kappa(ALDER, 3), ALDER.std()],
        [None, ALDER.min(), ALDER.max()],
        [None, round(ALDER.mean(), 4), round(ALDER.std(), 4), round(ALDER.sum(), 4)],
    ]
    assert [call("KAPPA", column(ALDER, block)) for block in blocks] == [VALUE] * 3


@pytest.mark.parametrize("unit", [1, 100])
def test_the_thirteen_rows_of_excels_descriptive_statistics_are_refused(shared, unit):
    for _, series in real(shared, "edhec").items():
        returns = unit * series
        block = [
            *(returns.mean(), returns.sem(), returns.median(), returns.mode()[0], returns.std(), returns.var()),
            *(returns.kurt(), returns.skew(), np.ptp(returns), returns.min(), returns.max()),
            *(returns.sum(), returns.count()),
        ]
        assert call("KAPPA", column(returns, block)) == VALUE


def test_a_benchmark_is_held_to_the_same():
    other = CLEAN.iloc[:, 1]
    assert "in benchmark (row 37" in call("KAPPA", column(ALDER, None), 2, 0, column(other, other.std())).reason


def test_so_are_several_funds_without_dates():
    body, ids = CLEAN.to_numpy().tolist(), list(range(101, 101 + CLEAN.shape[1]))
    assert "is the fund's id" in call("KAPPA_ROLLING", [ids, *body], 12).reason
    assert "is the fund's id" in call("KAPPA", np.array([ids, *body]).T.tolist()).reason
    _, *rows = call("KAPPA_TABLE", [list(CLEAN), *body, CLEAN.std().tolist()], "sortino")
    assert [(row[2], "in row 38 of the range is the standard deviation" in row[-1]) for row in rows] == [("", True)] * 4


def test_what_could_be_a_return_is_only_doubted():
    quiet_year = pd.Series([0.012, -0.0213, 0.0051, 0.0304, -0.0117, 0.0009, -0.0152, 0.0221, 0.0086, -0.0034])
    for cells, doubt in (
        (pd.Series([*quiet_year, quiet_year.sum()]), "may be the sum"),
        (pd.Series([*ALDER, ALDER.max()]), "may be the maximum"),
        (pd.Series([8, *(100 * quiet_year)]), "may be the fund's id"),
        (pd.Series([1, *(100 * ALDER)]), "may be the fund's id"),
        (pd.Series([*ALDER, ALDER.sem()]), "as it has far more decimals"),
    ):
        assert call("KAPPA", column(cells)) == pytest.approx(kappa(cells))
        assert doubt in call("KAPPA_CHECK", column(cells))


def is_refused(returns):
    return (intruder := find_intruder(returns)) is not None and intruder.is_certain


def real_windows(shared, every):
    for _, series in (*real(shared).items(), *real(shared, "edhec").items()):
        returns = series.dropna().to_numpy()
        for start in range(0, len(returns), every):
            yield from (returns[start:stop] for stop in range(start + 2, len(returns) + 1))


def seeded_histories(count):
    """Short and long, calm and wild, finely and coarsely rounded, and with holes."""
    random = np.random.default_rng(35)
    for _ in range(count):
        size, scale = random.choice([3, 5, 6, 7, 8, 10, 12, 24, 36, 60, 120]), 10 ** random.uniform(-2.7, -0.4)
        tame, heavy, heavier = random.normal(0.3, 1, size), random.standard_t(3, size), random.standard_t(1.5, size)
        returns = [scale * tame, scale * heavy, scale * heavier, np.expm1(2 * scale * tame)][random.integers(4)]
        returns[random.random(size) < 0.02] = np.nan
        yield returns.round(random.choice([2, 3, 4, 4, 5, 6, 17])) * random.choice([1, 100])


def from_low_prices(count):
    """These move by whole cents, so a return often equals a statistic to the last digit."""
    random = np.random.default_rng(35)
    for _ in range(count):
        moves = 0.1 * random.standard_t(3, random.choice([7, 9, 13, 25, 61]))
        path = np.exp(moves.clip(-1, 1).cumsum())  # a first return such as 21,126% cannot be told from an id
        cents = np.maximum(1, np.rint(random.choice([10, 100, 1000]) * path))
        yield (cents[1:] / cents[:-1] - 1) * random.choice([1, 100])


def test_no_penny_stock_is_refused():
    assert [each for each in from_low_prices(3000) if is_refused(each)] == []


@pytest.mark.parametrize("name", ["count", "compounded return", "average"])
def test_a_statistic_under_returns_from_a_funds_prices_still_is(name):
    prices = (20 * (1 + ALDER).cumprod()).round(2)
    returns = prices.pct_change().dropna()
    assert f"is the {name} of" in call("KAPPA", column(returns, STATISTICS[name](returns))).reason


def test_no_window_of_a_real_series_is_refused(shared):
    windows = list(real_windows(shared, every=25))
    assert len(windows) > 9000
    assert [each for each in windows if is_refused(each) or is_refused(100 * each)] == []


def test_no_seeded_history_is_refused():
    assert [each for each in seeded_histories(10_000) if is_refused(each)] == []


def test_nor_is_any_of_many_more(slow, shared):
    assert [each for each in (*real_windows(shared, every=1), *seeded_histories(100_000)) if is_refused(each)] == []


@pytest.mark.parametrize(
    "returns",
    [
        [0.004] * 24,
        [0.0] * 12,
        [0.01, -0.02, 0.03] * 4,
        [1.0, -0.5, 0.25, 0.2, -0.1667, 0.4, -0.2857, 0.0, 1.0],  # a penny stock
        [120, -35, 8, 41, -12, 7, 0, 7],  # in basis points
        np.sin(np.arange(25) * np.pi / 6) / 50,
    ],
)
def test_regular_or_coarse_returns_are_not_refused(returns):
    assert call("LPM", column(np.array(returns)), 0) == pytest.approx((np.array(returns) < 0).mean())
