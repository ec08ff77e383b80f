"""Aliases, the analyst's own columns, and the list's headings."""

import csv
import io
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import kappa_xl as kx
from kappa_xl.sheet import call

from ..support.calendars import as_range
from ..support.workbooks import fact_sheet, ranking_rows, stored
from .case import IN_APRIL, IN_MARCH, LIST_FILE, MARCH, MARCH_FILE, assert_same_returns, stacked

pytestmark = pytest.mark.filterwarnings("ignore::kappa_xl.KappaWarning")

WHOLE = MARCH[["Alder", "Cedar", "Elm"]]
RENAMED = WHOLE.assign(Elm=WHOLE.Elm[:30], **{"Elm Partners": WHOLE.Elm[28:50], "ELM LP": WHOLE.Elm[50:]})
ALIASES = {"Elm": {"alias": "Elm Partners; elm lp"}}
TEXTS = {
    "Alder": "=1+1",
    "Cedar": "007",
    "Elm": "1-3",
    "Fir": "TRUE",
    "Ivy": 'Long, "quoted" ' + "and more " * 12 + "end",
}


def listed(text):
    Path("list.csv").write_text(text, encoding="utf-8")
    return "--list", "list.csv"


def test_columns_under_any_name_are_one_history_at_every_door(read):
    assert_same_returns(read(stacked(RENAMED), fund_list=ALIASES).returns, WHOLE)
    files = {"old": stacked(WHOLE[:40]), "new": stacked(WHOLE[40:].rename(columns={"Elm": "ELM LP"}))}
    assert_same_returns(read(files, fund_list=ALIASES).returns, WHOLE)
    expected = (WHOLE.mean() / (WHOLE.clip(upper=0) ** 2).mean() ** 0.5).to_dict()
    assert kx.kappa_table(RENAMED, "sortino", fund_list=ALIASES).sortino.to_dict() == pytest.approx(expected)
    entries = [["name", "alias"], ["Elm", ALIASES["Elm"]["alias"]]]
    _, *rows = call("KAPPA_TABLE", as_range(RENAMED), "sortino", *[None] * 6, entries)
    assert {row[0]: row[3] for row in rows} == pytest.approx(expected)


def test_a_fund_goes_by_its_listed_name_though_only_an_alias_has_a_column(read):
    assert list(read(stacked(WHOLE), fund_list={"Elm Partners": {"alias": "Elm"}}).returns)[-1] == "Elm Partners"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Alder,Oak\nCedar,oak", 'the alias "oak" is claimed by both "Alder" and "Cedar"'),
        ("Alder,Cedar\nCedar,", '"Cedar" is an alias of "Alder" but also has a row of its own'),
        ("Alder,Cedar", '"Alder" and "Cedar" are one fund in the fund list, but have different values for 2018-01-31'),
    ],
)
def test_an_alias_that_would_mix_two_funds_is_refused(run, rows, cause):
    code, out, errors = run("rank", MARCH_FILE, "--exclude", "Bill Yield", *listed(f"name,alias\n{rows}\n"))
    assert (code, out) == (2, "") and cause in errors


def test_the_listing_keeps_aliases_and_own_columns_when_it_is_handed_back(run, ranked):
    assert run("columns", *IN_APRIL, "-o", "again.csv")[0] == 0
    assert ranked(*IN_APRIL[:3], "--list", "again.csv", "--show", "Comment") == ranked(*IN_APRIL, "--show", "Comment")


def test_usual_headings_are_understood(ranked):
    WHOLE.assign(Elm=100 * WHOLE.Elm).to_csv("mixed.csv")
    for group in ("Peer Group", "Strategy"):
        for name in ("Fund", "Manager"):
            table = ranked("mixed.csv", *listed(f"{name},{group},unit\nElm,Macro,percent\n"))
            (elm,) = (row for row in table if row["fund"] == "Elm")
            assert (elm["group"], elm["omega"]) == ("Macro", pytest.approx(kx.omega(WHOLE.Elm)))


def test_a_name_is_a_letter_only_where_no_other_entry_is_about_that_column(run):
    WHOLE.to_csv("three.csv")
    _, out, errors = run("rank", "three.csv", *listed("name,role\nC,ignore\n"))
    assert "Cedar" not in out and "Warning:" in errors and "letter" in errors
    _, out, errors = run("rank", "three.csv", *listed("name,role,group\nC,ignore,\nCedar,,Macro\n"))
    assert "Cedar" in out and '"C": in the fund list, but not in the data' in errors


@pytest.fixture
def commented():
    table = pd.read_csv(LIST_FILE, index_col=0).assign(Comment=pd.Series(TEXTS))
    return MARCH_FILE, *listed(table.to_csv()), "--show", "status,Comment"


@pytest.mark.parametrize("command", ["rank", "review"])
def test_own_columns_stand_beside_their_fund_in_every_text_format(run, commented, command):
    rows = pd.read_json(io.StringIO(run(command, *commented, "--format", "json")[1]), dtype=False)
    assert list(rows)[:3] == ["fund", "Status", "Comment"]
    assert dict(rows[rows.Comment != ""][["fund", "Comment"]].to_numpy()) == TEXTS
    lines = csv.DictReader(io.StringIO(run(command, *commented, "--format", "csv")[1]))
    assert {row["fund"]: row["Comment"] for row in lines if row["Comment"]} == TEXTS | {"Alder": "'=1+1"}
    (cedar,) = (line for line in run(command, *commented)[1].splitlines() if "Watch" in line)
    assert " ".join(cedar.split()).count("Cedar Watch 007") == 1


def test_own_columns_follow_the_fund_through_the_workbooks_as_text(run, commented):
    for command, *options in (["review"], ["review", "--static", "--pages", "Cedar"], ["rank", "--static"]):
        assert run(command, *commented, *options, "-o", "book.xlsx", "--force")[0] == 0
        sheets = stored("book.xlsx")
        if "Ranking" in sheets:
            assert {row["Fund"]: row["Comment"] for row in ranking_rows(sheets["Ranking"]) if row["Comment"]} == TEXTS
        if "Review" in sheets:
            comment = sheets["Review"][4].index("Comment")
            assert {row[0]: row[comment] for row in sheets["Review"][5:] if row[comment]} == TEXTS
        if "Cedar" in sheets:
            assert any("Watch" in str(label) and "007" in str(label) for label in fact_sheet(sheets["Cedar"]))
        cells = (cell for sheet in openpyxl.load_workbook("book.xlsx") for row in sheet.iter_rows() for cell in row)
        assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


def test_own_columns_in_python():
    table = kx.kappa_table(MARCH, fund_list=LIST_FILE, show="Status")
    assert table.Status[table.Status != ""].to_dict() == {"Cedar": "Watch"}
    assert "Status" not in kx.kappa_table(MARCH, fund_list=LIST_FILE)


def test_a_column_that_the_list_lacks_cannot_be_shown(run):
    code, _, errors = run("rank", *IN_MARCH, "--show", "Owner")
    assert code == 2 and 'no column "Owner" to show; it has "Status"' in errors


def test_an_own_column_cannot_take_the_place_of_one_of_ours(ranked):
    WHOLE.to_csv("three.csv")
    table = ranked("three.csv", *listed("name,rank\nElm,top\n"), "--show", "rank")
    assert [(row["rank"], row["rank (list)"]) for row in table] == [
        (place, "top" * (row["fund"] == "Elm")) for place, row in enumerate(table, 1)
    ]
