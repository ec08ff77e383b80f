"""Unix times, database exports, repeated rows, screeners, lone funds' names and peer groups."""

import csv
import io
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx
from kappa_xl.grid.cells import as_objects, read_grid
from kappa_xl.grid.options import Options
from kappa_xl.grid.tables.layouts import find_regions

from ..support import INPUTS

SAMPLES = INPUTS / "columns"
MONTHS = pd.date_range("2019-01-31", periods=24, freq="ME", name="Date")
NAMES, STRATEGIES = ["Alder", "Birch", "Cedar", "Dogwood"], ["Macro", "Macro", "Credit", "Credit"]
PANEL = pd.DataFrame(np.random.default_rng(3).normal(0.005, 0.03, (24, 4)).round(4), MONTHS, NAMES)
LONG = PANEL.reset_index().melt("Date", var_name="Fund", value_name="Return")


def text_of(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def bodies_of(text, **options):
    return find_regions(read_grid(as_objects(list(csv.reader(io.StringIO(text))))), "file", Options(**options), [])


def groups_of(text, group):
    return {column.name: column.group for body in bodies_of(text, group=group) for column in body.series}


def assert_same(found, expected=PANEL):
    assert list(found.columns) == list(expected.columns)
    assert list(found.index) == list(expected.index)
    assert_allclose(found, expected)


@pytest.mark.parametrize(
    ("name", "units", "fund", "periods", "sortino", "notice"),
    [
        ("many_fields_before_dates.csv", "auto", "Alder Fund A", 36, 0.3871321294, "and 52 more: left out as fields"),
        ("identical_row_twice.csv", "prices", "Alder", 27, 0.1345978892, "(A13): left out as a repeat"),
        ("unix_times.csv", "prices", "unix_times", 57, 0.1191321874, "as 2023-01-01"),
        ("named_after_metadata.csv", "prices", "RURITANIA Standard", 35, 0.1192571583, ""),
    ],
)
def test_samples(read, name, units, fund, periods, sortino, notice):
    reading = read(SAMPLES / name, units)
    row = kx.kappa_table(reading.returns).loc[fund]
    assert (row.periods, row.sortino) == (periods, pytest.approx(sortino, abs=1e-10))
    assert notice in reading.said


def stamped(days, zone="UTC", time="0h", per_second=1, heading="timestamp"):
    moments = (days + pd.Timedelta(time)).tz_localize(zone)
    stamps = [round(moment.timestamp() * per_second) for moment in moments]
    return text_of([[heading, "A"], *zip(stamps, np.resize(PANEL.Alder, len(days)), strict=True)])


@pytest.mark.parametrize(
    "days", [pd.bdate_range("2021-02-01", "2021-12-01"), MONTHS, pd.date_range("1968-01-01", periods=400, freq="MS")]
)
@pytest.mark.parametrize(
    ("zone", "time"),
    [(zone, "0h") for zone in ("UTC", "Europe/London", "Europe/Berlin", "America/New_York", "Asia/Tokyo")]
    + [("Asia/Kolkata", "0h"), ("Australia/Sydney", "0h"), ("UTC", "86399s")]
    + [("America/New_York", "9.5h"), ("America/New_York", "16h")],
)
@pytest.mark.parametrize(("per_second", "heading"), [(1, "x"), (1000, "timestamp")])
def test_unix_times_land_on_their_local_day(days, zone, time, per_second, heading):
    (body,) = bodies_of(stamped(days, zone, time, per_second, heading))
    assert list(pd.DatetimeIndex(body.days)) == list(days)


@pytest.mark.parametrize("heading", ["Volume", "Fondsvermögen", ""])
def test_volumes_and_assets_are_no_times(heading):
    random = np.random.default_rng(1)
    steady = 1.5e9 + np.cumsum(random.normal(2.6e6, 5e4, 24)).round()
    for numbers in (steady, steady.round(-5), random.integers(1.5e9, 1.502e9, 24)):
        (body,) = bodies_of(text_of([[heading, "A"], *zip(numbers, PANEL.Alder, strict=True)]))
        assert body.days is None


def test_a_second_column_of_times_is_no_table_of_its_own():
    days = pd.date_range("2021-01-01", periods=24)
    opens = [int(day.timestamp()) * 1000 for day in days]
    closes = [each + 86_399_999 for each in opens]
    for first in (opens, days.strftime("%Y-%m-%d")):
        (body,) = bodies_of(text_of(zip(first, PANEL.Alder, closes, PANEL.Birch, strict=True)))
        assert list(pd.DatetimeIndex(body.days)) == list(days)
        assert_allclose(body.values(), PANEL.iloc[:, :2])


def export(panel=PANEL, per_section=2, form="%d/%m/%Y", ranks=False):
    """350 fields of every type, trailing returns with dates of their own, sections, an index and averages."""
    random = np.random.default_rng(5)
    kinds = {
        "Manager Name": lambda: f"Person {random.integers(1e6)}",
        "Inception Date": lambda: (pd.Timestamp("2010") + pd.Timedelta(days=random.integers(900))).strftime(form),
        "Fund Size": lambda: random.integers(1e8, 3e9),
        "Fee 2019": lambda: round(random.random(), 2),
        "ISIN": lambda: f"XX{random.integers(1e9)}",
        "Base Currency": lambda: "Euro",
        "Rating": lambda: random.choice(["", 3, 4]),
    }
    fields = ["Category", *list(kinds) * 50]
    end, every = panel.index[-1], 1 + ranks
    spans = [(end - pd.DateOffset(years=years), end) for years in (1, 3)]
    spans += [(day.replace(day=1), day) for day in panel.index for _ in range(every)]
    titles = ["Return (Annualized)"] * 2 + ["Return (Cumulative)", "Peer group percentile"][:every] * len(panel)
    rows = [["Review"], ["Currency: Euro"], []]
    rows += [[""] * (1 + len(fields)) + [span[side].strftime(form) for span in spans] for side in (0, 1)]
    rows.append(["Group/Investment", *fields, *titles])

    def figures(returns):
        return [0.07, 0.05, *(each for value in returns for each in [value, random.integers(1, 100)][:every])]

    for number, start in enumerate(range(0, panel.shape[1], per_section)):
        section = panel.iloc[:, start : start + per_section]
        rows += [[], [f"Section {number}"]]
        for name, returns in section.items():
            rows.append([name, f"Kind {number}", *(kinds[each]() for each in fields[1:]), *figures(returns)])
        rows += [[], ["Benchmark 1: World", *[""] * len(fields), *figures(-panel.iloc[:, 0])]]
        rows.append([f"Kind {number} Average", *[""] * len(fields), *figures(section.mean(axis=1))])
    return text_of(rows)


@pytest.mark.parametrize("options", [{}, {"per_section": 1}, {"per_section": 4}, {"form": "%m/%d/%Y"}, {"ranks": True}])
def test_a_database_export(options):
    (body,) = bodies_of(export(**options))
    found = pd.DataFrame(body.values(), pd.DatetimeIndex(body.days), body.names)
    assert_same(found[NAMES])
    averages = [f"Kind {number} Average" for number in range(4 // options.get("per_section", 2))]
    assert sorted(body.names) == sorted([*NAMES, "Benchmark 1: World", *averages])


def as_serial(date):
    return str((pd.to_datetime(date[0], dayfirst=True) - pd.Timestamp("1899-12-30")).days)


def test_an_export_with_serial_numbers_for_dates(read):
    assert_same(read(re.sub(r"\d\d/\d\d/\d{4}", as_serial, export())).returns[NAMES])


def test_an_export_with_one_header_row(read):
    rows = [row[:352] + row[354:] for row in csv.reader(io.StringIO(export()))]
    assert_same(read(text_of([rows[5][:352] + rows[4][352:], *rows[6:]])).returns[NAMES])


def test_stacked_tables_with_funds_in_rows_stay_apart(read):
    assert_same(read(PANEL.T.to_csv() + "\nGross\n" + (-PANEL).T.to_csv(), table=2).returns, -PANEL)


def test_the_launches_of_many_funds_are_not_the_periods(slow):
    panel = pd.DataFrame(np.random.default_rng(0).normal(0, 0.03, (24, 400)).round(4), MONTHS).add_prefix("Fund ")
    (body,) = bodies_of(export(panel, per_section=200))
    assert_same(pd.DataFrame(body.values(), pd.DatetimeIndex(body.days), body.names)[panel.columns], panel)


def test_a_row_of_evenly_spaced_launches_is_not_the_periods(read):
    panel = PANEL.join(-PANEL.add_prefix("Short "))
    launches = pd.date_range("2010-01-31", periods=8, freq="ME").strftime("%Y-%m-%d")
    assert_same(read(text_of([["Date", *panel], ["Since", *launches]]) + panel.to_csv(header=False)).returns, panel)


def test_a_return_without_its_date_is_not_passed_over_as_a_field():
    with pytest.raises(kx.KappaError, match="not a date"):
        bodies_of(export().replace(",31/03/2020,", ",,"))


LAYOUTS = {
    "wide": lambda frame: frame.to_csv(),
    "in rows": lambda frame: frame.T.rename_axis("Fund").to_csv(),
    "long": lambda frame: frame.reset_index().melt("Date", var_name="Fund", value_name="Return").to_csv(index=False),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_repeats(read, layout):
    copies = PANEL.iloc[[3, 3, 9, 20]]
    reading = read(LAYOUTS[layout](pd.concat([PANEL, copies])))
    assert_same(reading.returns)
    assert "left out as a repeat" in reading.said
    with pytest.raises(kx.KappaError, match="2019-04-30.* appears 3 times.*2019-10-31.*2020-09-30"):
        read(LAYOUTS[layout](pd.concat([PANEL, copies.add([0.01, 0.02, 0.01, 0.01], axis=0)])))


def test_a_repeated_fund_or_year(read):
    assert_same(read(LAYOUTS["in rows"](PANEL[[*NAMES, "Birch"]])).returns)
    years = [["Year", *MONTHS[:12].strftime("%b")], [2019, *PANEL.Alder[:12]], [2020, *PANEL.Alder[12:]]]
    assert_allclose(read(text_of([*years, years[1]])).returns, PANEL[["Alder"]])
    with pytest.raises(kx.KappaError, match=r"2019 appears twice \(A2 and A4\), 2020 appears twice \(A3 and A5\)"):
        read(text_of([*years, [2019, *PANEL.Birch[:12]], [2020, *PANEL.Birch[12:]]]))


def test_every_bad_date_is_named_at_once(read):
    text = PANEL.to_csv().replace("2019-03-31", "2019-13-31").replace("2019-06-30", "").replace("2020-02-29", "soon")
    with pytest.raises(kx.KappaError, match=r'A7, which has no date.*"2019-13-31" \(A4\), "soon" \(A15\)'):
        read(text)


def screener(*headings, funds=30):
    random = np.random.default_rng(2)
    launches = pd.Timestamp("2000") + pd.to_timedelta(random.integers(8000, size=funds), "D")
    special = {
        "Launch": launches.strftime("%Y-%m-%d"),
        "Seit": ["", *launches[1:].strftime("%d.%m.%Y")],
        "Date": ["2024-06-28"] * funds,
        "Rank": range(1, funds + 1),
        "Category": np.resize(STRATEGIES, funds),
    }
    names = ["".join(random.choice(list("abcdefgh"), 8)).title() + " Fund" for _ in range(funds)]
    columns = [special.get(each, random.normal(3, 5, funds).round(2)) for each in headings[1:]]
    return text_of([headings, *zip(names, *columns, strict=True)])


@pytest.mark.parametrize(
    "text",
    [
        (SAMPLES / "screener_snapshot.csv").read_text(),
        screener("Fund", "1M", "YTD", "1Y", "3Y", "Fee", "Size"),
        screener("Fund", "1Y", "3Y", "5Y", "10Y"),
        "Results\n\n" + screener("Name", "Category", "Return (1 yr)", "Return (3 yr)", "Expense ratio"),
        screener("ETF", "Launch", "1 Month", "YTD"),
        screener("ETF", "Launch", "1 Month", "YTD", funds=4000),
        screener("Wertpapier", "Seit", "1 Jahr", "3 Jahre"),
        screener("Name", "Rank", "NAV", "Date", "YTD", "Launch", "TER"),
        screener("Name", "1M", "YTD", "2023", "2022", "Fee"),
    ],
    ids=lambda text: text[:30],
)
def test_a_screener_is_refused_as_that(read, text):
    with pytest.raises(kx.KappaError, match="one row for each fund and no history"):
        read(text)


@pytest.mark.parametrize("title", ["P{}", "Month {}", "{}M", "{}"])
def test_undated_funds_in_rows_are_no_screener(read, title):
    header = ["Strategy", "Fund", "Fee", *(title.format(number) for number in range(1, 25)), "YTD"]
    rows = [[strategy, name, 1.5, *PANEL[name], 0.1] for strategy, name in zip(STRATEGIES, NAMES, strict=True)]
    found = read(text_of([header, *rows])).returns
    assert list(found) == NAMES
    assert_allclose(found, PANEL)


def test_funds_named_like_a_screeners_columns_are_read(read):
    named = PANEL.set_axis(["3M", "High Yield", "10Y", "Price Fund"], axis=1)
    remarks = [f"{letter}{letter} said" for letter in "abcdefghijklmnopqrstuvwx"]
    assert bodies_of(named.assign(Event=remarks).to_csv())[0].names == list(named)
    assert bodies_of(named.to_csv(index=False))[0].names == list(named)


@pytest.mark.parametrize(
    ("top", "name"),
    [
        ("Date,USD", "fund"),
        ("Currency,Euro\nDate,Alder", "Alder"),
        (",Local\n,Alder", "Alder"),
        ("As of,2021-01-05\nFund:,Alder\nCurrency:,GBP\nDate,Return", "Alder"),
        ("Strategy,Macro\nDate,Alder", "Alder"),
        ("Strategy,Macro\nDate,", "fund"),
        ("Printed,5 Jan 2021\nDate,", "fund"),
        ("Level:,Price\nVariant:,Standard\nDate,Alder", "Alder"),
    ],
)
def test_a_lone_fund_is_not_named_after_a_fact_about_it(read, top, name):
    assert list(read(f"{top}\n{PANEL.Alder.to_csv(header=False)}").returns) == [name]


def test_several_currencies_are_names(read):
    assert list(read(PANEL.set_axis(["USD", "EUR", "GBP", "JPY"], axis=1).to_csv()).returns)[0] == "USD"


GROUPS = dict(zip(NAMES, STRATEGIES, strict=True))
FIGURES = PANEL.to_csv(header=False)
GROUPED = {
    "row above": text_of([["Strategy", *STRATEGIES], ["Date", *NAMES]]) + FIGURES,
    "row below": text_of([["", *NAMES], ["Strategy:", *STRATEGIES]]) + FIGURES,
    "over numbers": text_of([["Date", *NAMES], ["Strategy", *STRATEGIES]])
    + PANEL.to_csv(header=False, date_format="%Y%m"),
    "merged cells": text_of([["Strategy", "Macro", "", "Credit", ""], ["Date", *NAMES]]) + FIGURES,
    "long": LONG.assign(Strategy=LONG.Fund.map(GROUPS)).to_csv(index=False),
    "in rows": PANEL.T.rename_axis("Fund").assign(Strategy=STRATEGIES).to_csv(),
    "in rows, first": PANEL.T.set_axis(
        pd.MultiIndex.from_arrays([STRATEGIES, NAMES], names=["Strategy", "Fund"])
    ).to_csv(),
    "own dates": text_of(
        [
            ["Strategy", "Macro", "", "Macro", "", "Credit", "", "Credit"],
            [each for name in NAMES for each in ("Date", name)],
        ]
        + [[each for value in values for each in (f"{day:%Y-%m-%d}", value)] for day, values in PANEL.iterrows()]
    ),
    "factsheet": text_of(
        [["Strategy", "Fund", "Year", *MONTHS[:12].strftime("%b")]]
        + [[GROUPS[name], name, 2019, *PANEL[name][:12]] for name in NAMES]
    ),
}


@pytest.mark.parametrize("layout", GROUPED)
def test_peer_groups(layout):
    assert groups_of(GROUPED[layout], "strategy") == GROUPS
    assert groups_of(GROUPED[layout], None) == dict.fromkeys(NAMES, "")
    with pytest.raises(kx.KappaError, match='no text column or header row "Desk"; it could be one of .*"Strategy'):
        groups_of(GROUPED[layout], "Desk")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("label", "group"), [("Strategy", None), ("Strategy", "Strategy"), ("Desk", "Desk")])
def test_a_row_of_different_strategies_is_not_the_names(order, label, group):
    kinds = ["Macro", "Credit", "Value", "Trend"]
    text = text_of([["", *NAMES], [label, *kinds]][::order]) + FIGURES
    assert groups_of(text, group) == dict(zip(NAMES, kinds if group else [""] * 4, strict=True))


def test_groups_of_an_export():
    assert groups_of(export(), "sections").items() >= {"Birch": "Section 0", "Cedar": "Section 1"}.items()
    assert (
        groups_of(export(), "Category").items() >= {"Birch": "Kind 0", "Kind 0 Average": "", "Cedar": "Kind 1"}.items()
    )
    with pytest.raises(kx.KappaError, match="no section rows"):
        groups_of(GROUPED["in rows"], "sections")


def test_sections_and_numbered_groups_of_a_long_table():
    parts = [LONG[:48].to_csv(index=False, header=False), LONG[48:].to_csv(index=False, header=False)]
    assert groups_of(f"Date,Fund,Return\nMacro\n{parts[0]}\nCredit\n{parts[1]}", "sections") == GROUPS
    numbered = LONG.assign(Desk=LONG.index // 48 + 1).to_csv(index=False)
    assert groups_of(numbered, "Desk") == dict(zip(NAMES, "1122", strict=True))


def test_any_number_of_empty_rows_may_stand_under_the_names(read):
    header, *rows = PANEL.to_csv().splitlines()
    assert list(read("\n".join([header, *[",,,,"] * 200, *rows])).returns) == NAMES
