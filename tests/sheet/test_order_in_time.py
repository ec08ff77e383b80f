"""The functions that follow a path obey the dates or years in their range. Expected values are from pandas."""

import numpy as np
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import CellError, call

from ..support.calendars import annual_return, as_range, drawdown, sortino
from ..support.cases import assert_cells, cells

MONTHS = pd.date_range("2019-01-31", periods=48, freq="ME")
FUND = pd.Series(np.random.default_rng(4).normal(0.004, 0.04, 48).round(4), MONTHS)
FUND["2020-11":"2021-02"] = -0.12  # across a year's end, so that the order of the years matters
DATED = as_range(FUND.to_frame("Fund"))
HEADER = ["Year", *MONTHS[:12].strftime("%b"), "YTD"]
YEARS = [[float(year), *each, round((1 + each).prod() - 1, 4)] for year, each in FUND.groupby(MONTHS.year)]
SHUFFLED = [DATED[0], *(DATED[1:][place] for place in np.random.default_rng(0).permutation(48))]
VALUE = CellError("#VALUE!")


def turned(rows):
    return [list(line) for line in zip(*rows, strict=True)]


RANGES = {
    "oldest first": DATED,
    "newest first, without a header": DATED[:0:-1],
    "shuffled": SHUFFLED,
    "dates at the right": [row[::-1] for row in SHUFFLED],
    "dates across": turned([DATED[0], *DATED[:0:-1]]),
    "dates as text": [[f"{day:%b-%y}", value] for day, value in FUND[::-1].items()],
    "years and months": [
        ["Year", "Month", "Fund"],
        *([float(day.year), float(day.month), value] for day, value in FUND[::-1].items()),
    ],
    "a grid, newest year first": [HEADER, *YEARS[::-1]],
    "a grid without its header": YEARS[::-1],
    "a grid without header or total": [row[:-1] for row in YEARS[::-1]],
    "a grid with the years across": turned([HEADER, *YEARS[::-1]]),
    "a title and empty rows": [["Net returns", None], [None, None], *SHUFFLED, [None, None]],
}
ranges = pytest.mark.parametrize("rows", RANGES.values(), ids=RANGES)


@ranges
def test_drawdown_and_calmar(rows):
    assert_cells(call("MAX_DRAWDOWN", rows), drawdown(FUND))
    assert_cells(call("CALMAR", rows), annual_return(FUND, 12) / drawdown(FUND))


@ranges
def test_each_result_stands_in_the_place_of_its_return(rows):
    """Apart from the crash, each return is different, and so shows its date."""
    date_of = {value: day for day, value in FUND.drop_duplicates(keep=False).items()}
    rolled = FUND.rolling(12).mean() / FUND.rolling(12).std()
    for found, expected, otherwise in (
        (call("KAPPA_ROLLING", rows, 12, "sharpe"), rolled, CellError("#N/A")),
        (call("UNSMOOTH", rows), kx.unsmooth(FUND), ""),
    ):
        pairs = [pair for lines in zip(rows, found, strict=True) for pair in zip(*lines, strict=True)]
        results = {date_of[cell]: result for cell, result in pairs if cell in date_of and result != ""}
        wanted = {
            day: otherwise if np.isnan(expected[day]) else pytest.approx(expected[day]) for day in date_of.values()
        }
        assert results == {day: result for day, result in wanted.items() if result != ""}


@pytest.mark.parametrize(
    "rows",
    [
        [row[1:] for row in (HEADER, *YEARS)],
        [row[1:-1] for row in YEARS],
        [["A", "B"], *cells(FUND.to_numpy().reshape(-1, 2))],
        as_range(pd.DataFrame({"A": FUND, "B": -FUND})),
        [*DATED, [DATED[5][0], 0.0123]],
        [*DATED, [None, 0.01]],
    ],
    ids=["no years", "a bare block", "two funds", "two dated funds", "a repeated date", "a return without a date"],
)
def test_what_is_not_one_fund_in_a_known_order_is_refused(rows):
    assert call("MAX_DRAWDOWN", rows) == call("CALMAR", rows) == VALUE


def test_a_missing_month_is_a_hole_and_a_holiday_is_not():
    assert "hole after its first 9 returns, at 2019-09-30" in call("MAX_DRAWDOWN", DATED[:10] + DATED[11:]).reason
    daily = pd.Series(np.random.default_rng(0).normal(0, 0.01, 400), pd.bdate_range("2020", periods=400))
    found = call("CALMAR", as_range(daily.asfreq("D").to_frame("Fund")))
    assert_cells(found, annual_return(daily, 261) / drawdown(daily))


def test_yearly_returns_beside_their_years():
    yearly = pd.Series([0.1, -0.2, -0.1, 0.3, 0.15])
    rows = [[2019.0 + place, yearly[place]] for place in (3, 1, 4, 0, 2)]
    assert_cells(call("CALMAR", rows), annual_return(yearly, 1) / drawdown(yearly))


def test_a_rolling_benchmark_follows_the_dates_beside_it():
    index = FUND.sample(frac=1, random_state=0).set_axis(MONTHS) / 2
    found = call("KAPPA_ROLLING", DATED[:0:-1], 24, "sortino", "3%/year", cells(index[::-1].to_numpy()))
    assert_cells(found[0][1], sortino((FUND - index)[-24:], 1.03 ** (1 / 12) - 1))


PANEL = pd.DataFrame(np.random.default_rng(1).normal(0.012, 0.03, (48, 3)).round(4), MONTHS, list("ABC"))
TAU = 1.05 ** (1 / 12) - 1


@pytest.mark.parametrize("name", ["KAPPA_WEIGHTS", "KAPPA_RANK_INTERVAL"])
def test_a_threshold_per_year_works_on_a_dated_panel(name):
    assert_cells(call(name, as_range(PANEL), 2, "5%/year"), call(name, as_range(PANEL), 2, TAU))
    python = getattr(kx, name.lower())
    np.testing.assert_allclose(python(PANEL, 2, "5%/year"), python(PANEL, 2, TAU))


@pytest.mark.parametrize(
    ("name", "before"),
    [("KAPPA", [2]), ("STUTZER", []), ("KAPPA_ROLLING", [12, "sortino"]), ("JOHNSON_KAPPA", [0.02, 0, 3, 2])],
)
def test_without_dates_the_reason_shows_the_formula(name, before):
    first = 0.01 if name == "JOHNSON_KAPPA" else FUND.tolist()
    assert "(1+0.05)^(1/12)-1" in call("KAPPA_WHY", name, first, *before, "5%/year")
    with pytest.raises(kx.KappaError, match=r"\(1\+0.05\)\^\(1/12\)-1"):
        getattr(kx, name.lower())(first, *before, "5%/year")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("lower", "upper"), [(0.1, 0.5), (0, 0.3)])
def test_weights_keep_their_bounds_for_a_column_that_looks_like_a_rate(tmp_path, lower, upper):
    panel = PANEL.assign(RF=np.linspace(0.001, 0.003, 48))
    panel.to_csv(tmp_path / "panel.csv")
    expected = kx.kappa_weights(panel.to_numpy(), 2, 0, lower, upper)
    assert expected.min() >= lower and expected[3] > 0.09
    assert_cells(call("KAPPA_WEIGHTS", as_range(panel), 2, 0, lower, upper), turned([list(panel), expected]))
    assert kx.kappa_weights(kx.read_returns(tmp_path / "panel.csv"), 2, 0, lower, upper).tolist() == pytest.approx(
        expected
    )
    assert '"RF" never falls' in call("KAPPA_WEIGHTS", as_range(panel)).reason


@pytest.mark.parametrize(
    "column", [{"Average": PANEL.mean(axis=1)}, {"Flag": np.arange(48) % 2.0}, {"Private": PANEL.A[2::3]}], ids=min
)
def test_weights_name_a_column_that_they_cannot_hold(column):
    assert f'"{next(iter(column))}"' in call("KAPPA_WEIGHTS", as_range(PANEL.assign(**column))).reason


def test_bounds_of_0_exclude_a_fund_of_another_frequency():
    found = kx.kappa_weights(PANEL.assign(Private=PANEL.A[2::3]), upper=[1, 1, 1, 0])
    assert found.tolist() == pytest.approx([*kx.kappa_weights(PANEL), 0])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_fiscal_year_runs_as_its_headings_do(tmp_path):
    fiscal = FUND["2019-07":"2022-06"]
    rows = [
        ["Year", *fiscal.index[:12].strftime("%b")],
        *([2022.0 - back, *fiscal[24 - 12 * back :][:12]] for back in range(3)),
    ]
    for grid in (rows, [[row[0], *row[:0:-1]] for row in rows]):
        assert_cells(call("MAX_DRAWDOWN", grid), drawdown(fiscal))
    pd.DataFrame(rows).to_csv(tmp_path / "grid.csv", header=False, index=False)
    found = kx.read_returns(tmp_path / "grid.csv")
    assert (found.grid.to_dict(), "over a year's end" in found.attrs["notices"][0]) == (fiscal.to_dict(), True)
