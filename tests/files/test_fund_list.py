"""`kappa-xl columns`, and the list that it writes."""

import json
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx

from ..support import INPUTS
from .test_columns import COLUMNS, RIGHT, funds, growth
from .test_downloads import DOWNLOADS, PRICES, TWO, bars, flat

FLAGS = {COLUMNS / name: flags.replace("--tau 0.6%", "") for name, (flags, *_) in RIGHT.items()}
FLAGS |= {DOWNLOADS / name: "--units prices" for name in PRICES} | {INPUTS / "nav_levels.csv": "--units prices"}
FLAGS[COLUMNS / "two_navs_with_id.csv"] = "--units prices"
FLAGS[INPUTS / "ranks" / "weekly_tracker.csv"] = "--units prices"
FLAGS[INPUTS / "ranks" / "march.csv"] = "--funds Alder,Ivy,Pine"  # without its yield, which is in other units
EVERY_INPUT = sorted(path for path in INPUTS.rglob("*.*") if path.parent.name != "calendars")


def listed(run, *arguments):
    code, out, errors = run("columns", *arguments, "--format", "json")
    assert code == 0, errors
    return {row["name"]: row for row in json.loads(out)}


def assert_round_trip(run, files, flags=(), name="list.csv"):
    before = run("rank", *files, *flags, "--format", "json")
    assert run("columns", *files, *flags, "-o", name, "--force")[0] == 0
    for again in (flags, ()):
        code, out, errors = run("rank", *files, *again, "--list", name, "--format", "json")
        assert (code, out) == (0, before[1]), errors
        assert "fund list" not in errors


@pytest.mark.parametrize("path", EVERY_INPUT, ids=lambda path: path.name)
def test_a_list_that_is_handed_back_changes_nothing(run, path):
    if path.name.startswith("screener"):
        assert "one row for each fund and no history" in run("columns", path)[2]
    elif path.name.startswith("bad_"):
        assert len(listed(run, path)) == 4
    else:
        assert_round_trip(run, [path], FLAGS.get(path, "").split())


@pytest.mark.parametrize("name", ["list.csv", "list.json"])
def test_the_same_for_several_files_and_for_names_that_are_hard_to_write(run, name):
    texts = {
        "aaa": bars(1).to_csv(),
        "bbb": bars(2).to_csv(),
        "flat": flat("{0}.{1}", TWO.rename(columns="x{}".format, level=0)),
    }
    for stem, text in texts.items():
        Path(f"{stem}.csv").write_text(text)
    assert_round_trip(run, [f"{stem}.csv" for stem in texts], ["--units", "prices"], name)
    frame = funds(names=["=A*", "007", "Smith, Jones; Ltd", "Crédit", "C", "-5"])
    frame[:40].to_csv("old.csv")
    (100 * frame[40:]).round(2).to_csv("new.csv")
    assert_round_trip(run, ["old.csv", "new.csv"], ["--benchmark", "007"], name)


def test_a_choice_between_two_navs_stays_open_until_it_is_made(run, ranked):
    bars(4)[["Close", "Adj Close"]].set_axis(["unit_nav", "accum_nav"], axis=1).to_csv("fund.csv")
    prices = ("fund.csv", "--units", "prices")
    run("columns", *prices, "-o", "list.csv")
    assert run("rank", *prices, "--list", "list.csv")[0] == 2
    Path("list.csv").write_text(Path("list.csv").read_text().replace("\naccum_nav,,", "\naccum_nav,fund,"))
    assert ranked(*prices, "--list", "list.csv") == ranked(*prices, "--values", "accum_nav")


def test_what_columns_shows(run):
    rows = listed(run, COLUMNS / "prices_then_returns_same_names.csv")
    assert [(name, row["role"], row["units"]) for name, row in rows.items()] == [
        ("Alder (B)", "ignore", ""),
        ("Birch (C)", "ignore", ""),
        ("Alder (D)", "fund", "decimal"),
        ("Birch (E)", "fund", "decimal"),
    ]
    assert list(rows["Alder (D)"].values())[5:9] == [39, "2023-01-03", "2023-02-24", "daily"]
    assert 'the index of a return ("Alder (D)")' in rows["Alder (B)"]["why"]
    assert "refused: " in listed(run, INPUTS / "bad_typo.csv")["Birch L/S"]["why"]


def test_units_for_each_column(run, ranked):
    frame = funds(names=["Alder", "Birch", "Cedar", "Dune"])
    prices = growth(frame.Dune).round(3)
    frame.assign(Birch=(100 * frame.Birch).round(2), Dune=prices).to_csv("mixed.csv")
    frame.assign(Dune=prices.pct_change()).to_csv("plain.csv")
    assert run("rank", "mixed.csv")[0] == 2
    Path("typed.csv").write_text("Units;Name;Comment\npercent;birch;ours\nprices;E;\n")
    assert run("columns", "mixed.csv", "-o", "written.csv")[0] == 0
    expected = pd.DataFrame(ranked("plain.csv")).drop(columns="note")
    for name in ("typed.csv", "written.csv"):
        pd.testing.assert_frame_equal(pd.DataFrame(ranked("mixed.csv", "--list", name)).drop(columns="note"), expected)


def test_roles_and_groups(run, ranked):
    funds(names=["Alder", "Birch", "Cedar", "Dune", "Elm"]).to_csv("funds.csv")
    entries = "name,role,group\nAlder,,Macro\nBirch,ignore,\nCedar,benchmark,\nDune,index,\nGone,fund,\n"
    Path("list.csv").write_text(entries)
    table = {row["fund"]: row for row in ranked("funds.csv", "--list", "list.csv")}
    expected = {row["fund"]: row for row in ranked("funds.csv", "--benchmark", "Cedar")}
    assert {name: row["sortino"] for name, row in table.items()} == {
        name: expected[name]["sortino"] for name in ("Alder", "Dune", "Elm")
    }
    assert (table["Dune"]["rank"], table["Alder"]["group"], table["Elm"]["group"]) == (None, "Macro", "")
    errors = run("rank", "funds.csv", "--list", "list.csv")[2]
    assert '"Gone": in the fund list, but not in the data' in errors
    assert '"Elm": in the data, but not in the fund list' in errors
    assert "Birch" in [row["fund"] for row in ranked("funds.csv", "--list", "list.csv", "--funds", "Birch")]
    with pytest.warns(UserWarning, match="fund list"):
        in_python = kx.kappa_table(kx.read_returns("funds.csv", fund_list="list.csv"))
    assert_allclose(in_python.sortino, [row["sortino"] for row in table.values()])


def test_the_list_overrules_each_kind_of_guess_and_settles_a_doubt(run, ranked):
    Path("list.csv").write_text("name,role\nRF,fund\nDirect Lending,fund\n")
    rates = (DOWNLOADS / "rf_column.csv", "--tau", "0.25%")
    assert None not in [row["rank"] for row in ranked(*rates, "--list", "list.csv")]
    assert ranked(*rates, "--list", "list.csv") == ranked(*rates, "--all-funds") != ranked(*rates)
    assert "check:" not in run("rank", COLUMNS / "calm_credit_fund.csv", "--list", "list.csv")[1]
    download = (DOWNLOADS / "ohlcv.csv", "--units", "prices")
    assert len(ranked(*download, "--all-funds")) == 6
    Path("list.csv").write_text("name,role\nAdj Close,ignore\n")
    assert ranked(*download, "--list", "list.csv") == ranked(*download, "--values", "Close")


def test_two_funds_of_one_name_can_both_be_ranked(run, ranked):
    funds(names=["Alder", "Birch", "Alder"]).to_csv("funds.csv")
    assert "appears twice" in run("rank", "funds.csv")[2]
    run("columns", "funds.csv", "-o", "list.csv")
    assert {row["fund"] for row in ranked("funds.csv", "--list", "list.csv")} == {"Alder (B)", "Birch", "Alder (D)"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Alder,fund\nBirch,fund", 'needs a column headed "name"'),
        ("name,role,units\nAlder,hedge,\nBirch,,bps", 'role of "Alder" is "hedge".*units of "Birch" are "bps"'),
        ("name,role\nAlder,fund\nalder,ignore", "listed twice"),
        ("name,role\nAlder,benchmark\nBirch,benchmark", "only one of"),
        ("name,role\n,ignore", "has no name"),
    ],
)
def test_a_bad_list_is_refused_with_its_cause(read, tmp_path, text, cause):
    (tmp_path / "list.csv").write_text(text)
    with pytest.raises(kx.KappaError, match=cause):
        read(funds().to_csv(), fund_list=tmp_path / "list.csv")


def test_no_output_replaces_the_list(run):
    Path("list.csv").write_text("name\nDune CTA\n")
    assert run("rank", INPUTS / "clean.csv", "--list", "list.csv", "-o", "list.csv", "--force")[0] == 2
    assert Path("list.csv").read_text() == "name\nDune CTA\n"


def test_the_list_as_a_dataframe(read):
    path = COLUMNS / "net_beside_index.csv"
    columns = kx.read_columns(path)
    assert columns.role.tolist() == ["fund", "fund", "ignore"]
    columns["role"] = ["ignore", "ignore", "fund"]
    expected = pd.read_csv(path, index_col=0).iloc[:, 2:].pct_change()[1:]
    for given in (columns, columns.set_index("name")):
        assert_allclose(read(path, fund_list=given).returns, expected, atol=1e-12)


@pytest.mark.parametrize("role", ["benchmark", "index", "unranked"])
def test_naming_a_column_among_the_funds_to_read_keeps_its_role(ranked, role):
    funds().to_csv("returns.csv")
    first, second, last = funds().columns[:3]
    Path("list.csv").write_text(f"name,role\n{last},{role}\n")
    named = ranked("returns.csv", "--list", "list.csv", "--funds", f"{first},{second},{last}")
    assert named == ranked("returns.csv", "--list", "list.csv", "--funds", f"{first},{second}")
    assert {row["fund"] for row in named if row["rank"]} == {first, second}
