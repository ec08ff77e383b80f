"""Files that could be misread: each is read rightly, or refused with its cause."""

import contextlib

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from kappa_xl import KappaError

VALUES = [0.012, -0.021, 0.007, 0.015, -0.004, 0.03, -0.011, 0.002]
MONTHS = [f"2021-{month:02}" for month in range(1, 9)]
PIECES = ["", "0.01", "-0.02", "1,5", "2%", "-999", "1", "2", "2021", "44227", "202102", "01/02/2021", "n/a", "x"]
PIECES += ["Date", "Fund", "Year", "Month", "Return", "Total", "Jan;Feb;Mar;Apr;May;Jun", *MONTHS[:3]]


def table(header="Date,A", dates=MONTHS, values=VALUES, line="{0},{1}", **changes):
    """`row3="..."` replaces the third row of data."""
    rows = [
        changes.get(f"row{place}", line.format(*pair, place))
        for place, pair in enumerate(zip(dates, values, strict=False), 1)
    ]
    return "\n".join([header, *rows, changes.get("footer", "")])


@pytest.mark.parametrize(
    "text",
    [
        table("A", line="{1}"),
        table("A", values=[str(value).replace(".", ",") for value in VALUES], line="{1}"),
        table(",Date,A", line="{2},{0},{1}"),
        table("Period,A", line="{2},{1}"),
        table("Year,Month,A", line="2021,{2},{1}"),
        table("Year,Month,A", dates=["Jan", "Feb", "Mär", "Apr", "Mai", "Jun", "Jul", "Aug"], line="2021,{0},{1}"),
        table("Date,A", dates=[f"Q{place % 4 + 1} {2020 + place // 4}" for place in range(8)]),
        table("Date,A", dates=[f"2021.{month:02}" for month in range(1, 9)]),
        table("Date,A,Comment", line="{0},{1},final"),
        table("Date,A,Average", line="{0},{1},0.5"),
        table("Date,A\n,USD"),
        table("Date A", line="{0} {1}"),
        table("Fund,Strategy,Date,NAV,Return,YTD Return", line="A,Macro,{0},10{2},{1},0.1"),
        table(row2="2021-02,-2.1%"),
        table(row4="2021-04,0.015\nYTD,0.5\nDate,A"),
        table(footer="3 Year,0.2\nSince inception,0.4\n* estimate"),
        "Month,2021\n"
        + "".join(
            f"{month},{value}\n"
            for month, value in zip(["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug"], VALUES, strict=True)
        ),
        "Fund,P1,P2,P3,P4,P5,P6,P7,P8\nA," + ",".join(map(str, VALUES)),
        ",".join([*MONTHS, "Fund"]) + "\n" + ",".join([*map(str, VALUES), "A"]),
        ",".join(["Strategy,Fund,AUM,Launch", *MONTHS, "YTD"])
        + "\n"
        + ",".join(["Macro,A,250,2001-05-01", *map(str, VALUES), "0.3"]),
    ],
)
def test_one_fund_in_other_forms(read, text):
    found = read(text).returns
    assert_array_equal(found, np.array([VALUES]).T)
    assert found.columns[0] in ("A", "fund")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no returns"),
        ("Fund\n0.1\nA\nB\nC\n0.2", "no returns"),
        ("<html><table></table></html>", "save it as CSV"),
        (table("Date,A,a ", line="{0},{1},{1}"), r'"a" appears twice \(B1 and C1\)'),
        (table(row3="2021-02-15,0.01"), "2021-02 and 2021-02-15 appears twice"),
        (table(row3="2021-13,0.01"), r'"2021-13" \(A4\) is not a date'),
        (table(row8="2021-02-31,0.01"), "A9.* not a date"),
        (table(row3=",0.01"), "A4, which has no date"),
        (table(row3="2021-03,0,007"), "without a fund name at C1"),
        (table(row3="2021-03,#DIV/0!"), "#DIV/0!.*cell B4"),
        (table(row3="2021-03,-2.5"), "loss of more than 100%"),
        (table(row3="2021-03,1.5"), "gain of more than 100%"),
        (table(row1="13/01/2021,0.01", row2="02/28/2021,0.01"), "do not agree"),
        (table(dates=["01/03/2021", "05/04/2021", "02/11/2021", "09/12/2022"]), 'dates="dmy" or "mdy"'),
        (table("Date;A", values=["1,234", "-2,345", "1,001"], line="{0};{1}"), "thousands"),
        (table("Date,A,B", line="{0},{1},10{2}"), "B looks like price levels"),
        (table("Fund,Date,Return", line="A,{0},{1}", row3="A,2021-02,0.1"), "twice for A"),
        (table("Fund,Date,Return", line="A,{0},{1}", row3=",2021-03,0.1"), "no fund name in A4"),
        (table("Fund,Date,Gross,Net", line="A,{0},{1},{1}"), '"Gross", "Net"'),
        (table("Label,A", line="P{2},{1}"), "not a date"),
        ("Year,Jan,Feb,Mar,Apr,May,Jun\n2021,1%,1%,1%,1%,1%,1%\n2021,2%,1%,1%,1%,1%,1%", "2021 appears twice"),
    ],
)
def test_refused_with_the_cause(read, text, cause):
    with pytest.raises(KappaError, match=cause):
        read(text)


@pytest.mark.parametrize("code", ["-99.99", "-999", "-9999", "-99.99%", "9999", "-9.99"])
def test_a_vendor_code_is_missing_and_reported(read, code):
    reading = read(table(row3=f"2021-03,{code}"))
    assert_array_equal(reading.returns.A, [*VALUES[:2], np.nan, *VALUES[3:]])
    assert any(code in notice and "B4" in notice for notice in reading.notices)


def test_a_code_like_return_among_percentages_is_kept(read):
    assert read(table(values=[1.2, -9.99, 0.7, 2.2, -1.4, 3])).returns.A.iloc[1] == -0.0999


def test_doubtful_day_and_month_are_reported_and_can_be_set(read):
    text = table(dates=[f"01/{month:02}/2021" for month in range(1, 9)])
    reading = read(text)
    assert list(reading.returns.index.month) == list(range(1, 9))
    assert "day/month/year" in reading.notices[0]
    assert list(read(text, dates="mdy").returns.index.day) == list(range(1, 9))


def test_the_length_of_a_period_counts_towards_the_units(read):
    yearly = table(dates=range(2010, 2018), values=[0.31, -0.37, 0.26, 0.15, 0.02, 0.32, 0.29, -0.05])
    daily = table(
        dates=[f"2021-03-{day:02}" for day in range(1, 9)], values=[0.12, -0.2, 0.05, 0.22, -0.1, 0.18, 0.02, -0.07]
    )
    assert (read(yearly).units, read(daily).units) == ("decimal", "percent")


def test_units_can_be_overridden(read):
    assert read(table(), "percent").returns.A.iloc[0] == 0.00012
    assert read(table(values=[1.2, -0.5, 0.7]), "decimal").returns.A.iloc[0] == 1.2


@pytest.mark.parametrize(
    "prices", [["1,000.00", "1,100", "990.5"], ["1.000,00", "1.100", "990,5"], ["1 000", "1'100", "990.5"]]
)
def test_thousands_marks_in_prices(read, prices):
    assert read(table("Date;A", values=prices, line="{0};{1}"), "prices").returns.A.tolist() == pytest.approx(
        [0.1, 990.5 / 1100 - 1]
    )


@pytest.mark.parametrize("start", [10_000, 40_000])
def test_prices_that_rise_like_serial_dates_stay_a_fund(read, start):
    prices = [start + 30 * month for month in range(8)]
    assert list(read(table("Date,Cash", values=prices), "prices").returns) == ["Cash"]
    assert list(read(table("Cash", values=[price + 0.25 for price in prices], line="{1}"), "prices").returns) == [
        "Cash"
    ]


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=8), max_size=9), st.sampled_from(["auto", "prices"]))
def test_any_table_is_read_or_refused(read, rows, units):
    with contextlib.suppress(KappaError):
        assert read("\n".join(map(";".join, rows)), units).returns.notna().any(axis=None)


def test_a_gap_in_prices_is_not_one_period(read):
    reading = read(table(dates=MONTHS[:3] + MONTHS[4:], values=[100, 110, 121, 150, 165, 150, 165]), "prices")
    assert_array_equal(reading.returns.A[:4], [0.1, 0.1, np.nan, 0.1])
    assert "gap" in reading.notices[0]


def test_fund_numbers_are_names(read):
    assert list(read(table("Date,1001,1002", line="{0},{1},{1}")).returns) == ["1001", "1002"]
    assert list(read(table("1001,1002", line="{1},{1}")).returns) == ["1001", "1002"]
    long = table("permno,date,ret", line="20001,{0},{1}") + table("", line="20002,{0},{1}")
    assert read(long).returns.to_dict("list") == {"20001": VALUES, "20002": VALUES}


def test_long_funds_meet_in_the_same_month(read):
    found = read(table("Fund,Date,Return", line="A,{0}-28,{1}") + table("", line="B,{0}-01,{1}")).returns
    assert found.to_dict("list") == {"A": VALUES, "B": VALUES}


def test_encodings(read):
    assert list(read(table("Date,Łódź").encode("cp1250"), encoding="cp1250").returns) == ["Łódź"]
    joined = "Fund,Date,Return\nCrédit,2021-01,0.01\n".encode() + "Crédit,2021-02,-0.01\n".encode("cp1252")
    assert list(read(joined).returns) == ["Crédit"]
