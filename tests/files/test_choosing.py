"""Several files, --funds, --exclude and --frequency. Expected values are from pandas."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from kappa_xl import KappaError

from ..support import INPUTS

CLEAN = pd.read_csv(INPUTS / "clean.csv", index_col=0, parse_dates=True)
DAYS = pd.bdate_range("2021-01-13", "2022-08-17", name="Date")
DAILY = pd.DataFrame(np.random.default_rng(0).normal(0, 0.01, (len(DAYS), 2)).round(5), DAYS, ["A", "B"])
PRICES = 100 * (1 + DAILY).cumprod()


def assert_same(found, expected):
    assert (list(found), list(found.index)) == (list(expected), list(expected.index))
    assert_allclose(found, expected, rtol=0, atol=1e-12)


def compounded(returns, rule):
    return (1 + returns).resample(rule).prod() - 1


def test_files_are_joined_on_their_periods_and_name_their_funds(read):
    alder, birch, credit, dune = (CLEAN[name].dropna() for name in CLEAN)
    files = {
        "first": alder.rename("Return").to_csv(),
        "second": (100 * birch[5:]).round(2).rename("Qux").to_csv(date_format="%Y-%m-01"),
        "third": credit.rename("Qux")[::-1].to_csv(date_format="%b %Y"),
        "fourth": dune.to_csv(),
    }
    expected = CLEAN.set_axis(["first", "second", "third", dune.name], axis=1).assign(second=birch[5:])
    assert_same(read(files).returns, expected)
    assert list(read(files, exclude="second").returns) == ["first", "third", dune.name]
    assert list(read(files, funds=["third", dune.name]).returns) == ["third", dune.name]


def test_a_fund_in_two_files_is_one_if_they_agree(read):
    assert_same(read({"old": CLEAN[:20].to_csv(), "new": CLEAN[18:].to_csv()}).returns, CLEAN)
    with pytest.raises(KappaError, match='"Alder Macro" appears twice, with different returns for 2022-07-31'):
        read({"old": CLEAN[:20].to_csv(), "new": (-CLEAN[18:]).to_csv()})


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (DAILY.to_csv(index=False), "other.csv has no dates"),
        (DAILY.to_csv().replace("2021-01-14,", "2021-01-14,x"), "other.csv: .*cell B3"),
    ],
    ids=["undated", "typo"],
)
def test_files_that_cannot_be_joined(read, other, cause):
    with pytest.raises(KappaError, match=cause):
        read({"clean": CLEAN.to_csv(), "other": other})


def test_files_of_different_frequencies_keep_their_own_dates(read):
    assert_same(read({"clean": CLEAN.to_csv(), "other": DAILY.to_csv()}).returns, CLEAN.join(DAILY, how="outer"))


def test_prices_and_returns_of_different_frequencies(read):
    found = read({"clean": CLEAN.to_csv(), "prices": PRICES.to_csv()}, "prices", frequency="monthly").returns
    assert_same(found, CLEAN.join(compounded(DAILY, "ME")[1:-1]))


@pytest.mark.parametrize(("frequency", "rule"), [("weekly", "W-FRI"), ("monthly", "ME"), ("quarterly", "QE")])
def test_partial_first_and_last_periods_are_left_out(read, frequency, rule):
    for text, units in ((DAILY.to_csv(), "auto"), (PRICES.to_csv(), "prices")):
        reading = read(text, units, frequency=frequency)
        assert_same(reading.returns, compounded(DAILY, rule)[1:-1])
        assert "4 partial periods" in reading.said


def test_whole_first_and_last_periods_are_kept(read):
    whole = DAILY["2021-05":"2022-07"]  # from a Monday the 3rd to a Friday the 29th
    assert_same(read(whole.to_csv(), frequency="monthly").returns, compounded(whole, "ME"))
    assert_same(
        read(PRICES["2021-04-30":"2022-07"].to_csv(), "prices", frequency="monthly").returns, compounded(whole, "ME")
    )
    assert_same(
        read(PRICES["2021-05":"2022-07"].to_csv(), "prices", frequency="monthly").returns, compounded(whole, "ME")[1:]
    )


def test_each_fund_has_its_own_partial_periods(read):
    gappy = CLEAN.copy()
    gappy.iloc[16, 0] = np.nan
    expected = (1 + gappy).resample("QE").prod(min_count=3) - 1
    assert_same(read(gappy.to_csv(), frequency="quarterly").returns, expected)
    assert_same(read(gappy.to_csv(), frequency="yearly").returns, (1 + gappy).resample("YE").prod(min_count=12) - 1)


def test_a_long_gap_in_daily_returns_leaves_its_months_out(read):
    found = read(DAILY.drop(DAILY["2021-05-20":"2021-06-22"].index).to_csv(), frequency="monthly").returns
    assert list(found.index[found.A.isna()].month) == [5, 6]


def test_a_shorter_gap_is_a_closure_unless_another_fund_traded(read):
    closed = DAILY.drop(DAILY["2021-05-20":"2021-06-10"].index)
    assert_same(read(closed.to_csv(), frequency="monthly").returns, compounded(closed, "ME")[1:-1])
    found = read(DAILY.assign(A=closed.A).to_csv(), frequency="monthly").returns
    assert list(found.index[found.A.isna()].month) == [5, 6]


@pytest.mark.parametrize(("text", "cause"), [(CLEAN.to_csv(), "cannot be made weekly"), ("A\n0.1\n-0.1", "dates")])
def test_a_frequency_that_cannot_be_reached(read, text, cause):
    with pytest.raises(KappaError, match=cause):
        read(text, frequency="weekly")


def test_other_columns_cannot_cause_a_refusal(read):
    spoiled = CLEAN.assign(Typo=["0.0l"] + [0.01] * 35, NAV=np.arange(100.5, 136), Twice=0.01, twice=-0.01)
    assert_same(read(spoiled.to_csv(), funds=",".join(CLEAN)).returns, CLEAN)
    assert_same(read(spoiled.to_csv(), exclude=["typo, NAV", "Twice"]).returns, CLEAN)
    long = (INPUTS / "long.csv").read_text()
    repeated = long + next(line for line in long.splitlines() if "Dune" in line)
    assert_same(read(repeated, exclude="Dune CTA").returns, CLEAN.drop(columns="Dune CTA"))


def test_a_name_with_a_comma_is_matched_first(read):
    text = CLEAN.set_axis(["Smith", "Jones", "Smith, Jones", "Dune"], axis=1).to_csv()
    assert list(read(text, funds="Smith, Jones").returns) == ["Smith, Jones"]
    assert list(read(text, funds="Dune,Smith, Jones").returns) == ["Smith, Jones", "Dune"]
    assert list(read(text, funds=["Smith", "Jones"]).returns) == ["Smith", "Jones"]
    with pytest.raises(KappaError, match='no column "Smyth"; the columns are: "Smith", "Jones", "Smith, Jones"'):
        read(text, exclude="Smyth")
    with pytest.raises(KappaError, match="every fund is excluded"):
        read(text, funds="Dune", exclude="Dune")


@pytest.mark.parametrize(
    ("frame", "way_out"),
    [
        (PRICES.assign(C=DAILY.A[::-1].to_numpy()), "exclude="),
        (PRICES.assign(B=PRICES.B.where(PRICES.index < "2022-08", 0)), "exclude="),
        (DAILY, 'units="auto"'),
    ],
)
def test_a_refusal_of_prices_names_a_way_out(read, frame, way_out):
    with pytest.raises(KappaError, match=f"is not a price.*{way_out}"):
        read(frame.to_csv(), "prices")
