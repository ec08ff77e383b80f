"""The files in tests/data/inputs/calendars. Their right values are from pandas, to ten decimals."""

import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support import INPUTS
from ..support.calendars import as_range

FOLDER = INPUTS / "calendars"
# The file, its units, the terms, and what some funds must show: a measure and its value, or the periods or the rank.
CASES = [
    ("quarterly_among_monthly", "auto", {}, {"Cedar Private": {"return_annual": 0.0153936214, "rank": None}}),
    (
        "quarterly_among_monthly",
        "auto",
        {"frequency": "quarterly"},
        {"Cedar Private": {"sortino": 0.1908051266, "rank": 3}, "Alder": {"sortino": 0.7221706364, "rank": 2}},
    ),
    ("weekly_among_daily", "prices", {}, {"Cedar Weekly": {"return_annual": 0.2662060792, "rank": None}}),
    ("blank_weekends", "auto", {}, {"New York Index": {"return_annual": 0.1084393353}}),
    (
        "two_holiday_calendars",
        "prices",
        {"period": "common"},
        dict.fromkeys(
            ("London Tracker", "New York Index"),
            {"sortino": 0.0664793203, "max_drawdown": 0.1930555772, "periods": 245, "rank": 1},
        ),
    ),
    (
        "two_holiday_returns",
        "auto",
        {"frequency": "monthly"},
        dict.fromkeys(("London Tracker", "New York Index"), {"sortino": 0.3222840473, "periods": 12}),
    ),
    ("long_closure", "prices", {}, {"Alder": {"sortino": 0.9661967874, "periods": 47}}),
    ("hole_in_window", "auto", {"period": "3y"}, {"Birch": {"rank": None}, "Alder": {"sortino": 0.4364800201}}),
    ("early_reporter", "auto", {"period": "3y"}, {"Alder": {"sortino": 0.7288018431}, "Cedar": {"rank": 4}}),
]
MEASURES = "sortino,return_annual,max_drawdown"


def options_of(units, terms):
    return ["--units", units, *(text for name, value in terms.items() for text in (f"--{name}", value))]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("file", "units", "terms", "expected"), CASES)
def test_each_way_to_ask_gives_the_right_values(ranked, file, units, terms, expected):
    path = FOLDER / f"{file}.csv"
    returns = kx.read_returns(path, units)
    titles, *rows = call(
        "KAPPA_TABLE", as_range(returns), MEASURES, 0, None, terms.get("period"), None, terms.get("frequency")
    )
    tables = (
        ranked(path, "--measures", MEASURES, *options_of(units, terms)),
        kx.kappa_table(returns, MEASURES, **terms).reset_index().to_dict("records"),
        [dict(zip(titles, row, strict=True)) for row in rows],
    )
    for table in tables:
        found = {row["fund"]: row | {"rank": None if pd.isna(row["rank"]) else row["rank"] or None} for row in table}
        for fund, values in expected.items():
            assert {name: found[fund][name] for name in values} == pytest.approx(values, abs=5e-11)


@pytest.mark.parametrize("file", ["two_holiday_calendars", "two_holiday_returns"])
@pytest.mark.parametrize("more", [[], ["--unsmooth"], ["--period", "2023-03:2023-10"]])
def test_an_index_has_no_active_return_against_itself(ranked, file, more):
    units = "prices" if file.endswith("calendars") else "auto"
    options = ["--units", units, "--benchmark", "New York Index", "--measures", "sortino,lpm_1,upside_ratio", *more]
    (row,) = ranked(FOLDER / f"{file}.csv", *options)
    assert (row["sortino"], row["lpm_1"], row["upside_ratio"]) == (None, 0, None)


@pytest.mark.parametrize(
    ("file", "options", "words"),
    [
        (
            "quarterly_among_monthly",
            [],
            "it is quarterly among monthly funds, and --frequency quarterly would rank all",
        ),
        ("quarterly_among_monthly", ["--measures", "calmar"], 'A year has 12 periods, but 4 for "Cedar Private".'),
        ("hole_in_window", [], "6 missing returns inside its history"),
        ("hole_in_window", ["--period", "3y"], "a missing return inside the period, after 2022-02-28"),
        ("early_reporter", ["--period", "3y"], "The period ends at 2023-11-30"),
    ],
)
def test_what_was_done_is_said(run, file, options, words):
    assert words in "".join(run("rank", FOLDER / f"{file}.csv", *options)[1:])


@pytest.mark.parametrize(("file", "units", "terms", "expected"), CASES)
def test_rank_ranges_are_for_the_ranked_funds(ranked, file, units, terms, expected):
    for row in ranked(FOLDER / f"{file}.csv", "--intervals", "--tau", "4%/year", *options_of(units, terms)):
        assert (row["best_rank"] is None) == (row["rank"] is None or row["periods"] < 24)


def test_optimise_names_the_fund_of_another_frequency(run):
    code, out, errors = run("optimise", FOLDER / "quarterly_among_monthly.csv")
    assert (code, "Cedar" in out, '"Cedar Private" is left out: it is quarterly' in errors) == (0, False, True)
