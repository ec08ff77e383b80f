"""The Funds sheet, in a real Calc."""

from pathlib import Path

import numpy as np
import pytest

from ..files.test_columns import funds, growth
from ..support import DATA
from ..support.calendars import as_range
from ..support.workbooks import assert_same_ranking, differences, ranking_rows, stored
from .test_recalculation import paste, shown, status

pytestmark = pytest.mark.usefixtures("slow")

FUNDS = funds(names=["Alder", "Birch", "Cedar", "Dune", "007"])
RATES = np.random.default_rng(0).uniform(-0.0001, 0.002, 60).round(4)
MIXED = FUNDS.assign(Birch=(100 * FUNDS.Birch).round(2), Dune=growth(FUNDS.Dune).round(2), RF=np.sort(RATES))
ENTRIES = [
    ["Birch", None, "percent", "Macro"],
    ["Dune", None, "prices", "Macro"],
    ["007", "ignore", None, None],
    ["RF", "fund", None, None],
    ["Cedar", "benchmark", None, None],
]


def type_in(book, entries):
    book.clear("Funds!A6:F17")
    for row, cells in enumerate(entries, 6):
        for letter, cell in zip("ABCD", cells, strict=False):
            book.enter(f"Funds!{letter}{row}", f"'{cell}" if cell else "")


def as_read(rows):
    return {row[11]: row[12:17] for row in rows[5:] if row[11]}


def typed(rows):
    return sorted([cell or None for cell in row[:4]] for row in rows[5:] if row[0])


def test_typed_entries_hold_for_a_new_paste_in_another_order(book, ranked):
    paste(book, as_range(MIXED))
    assert all(words in status(book) for words in ("Error:", "Birch", "Dune", "on Funds"))
    found = as_read(book.sheet("Funds"))
    assert (list(found), found["Dune"][1], found["Birch"][1]) == (list(MIXED), "prices", "percent")
    assert found["Dune"][-1].startswith("refused: ")

    type_in(book, ENTRIES)
    lines = [",".join(cell or "" for cell in row) for row in ENTRIES]
    Path("list.csv").write_text("\n".join(["name,role,units,group", *lines]))
    for frame in (MIXED, MIXED.iloc[:, ::-1].assign(Elm=funds(1).Alder)):
        paste(book, as_range(frame))
        assert_same_ranking(book.sheet("Ranking"), ranked("paste.csv", "--list", "list.csv", "--measures", shown()))
        found = as_read(book.sheet("Funds"))
        assert (list(found), found["007"][0], found["Birch"][:4]) == (
            list(frame),
            "ignore",
            ["fund", "percent", "Macro", 60],
        )


def test_a_mistyped_entry_is_an_error_on_ranking(book):
    type_in(book, [["Synthetic Macro", "hedge"]])
    assert 'the role of "Synthetic Macro" is "hedge"' in status(book)
    assert ranking_rows(book.sheet("Ranking")) == []


def test_a_written_workbook_has_the_commands_roles_and_doubts(calc, ranked, tmp_path):
    prices = growth(FUNDS).round(2)
    prices.assign(Qux=(prices.Alder + 60).round(2)).to_csv("prices.csv")
    Path("list.csv").write_text("name,role,group\nBirch,index,\nCedar,,=Macro\nDune,benchmark,\n")
    options = ["--units", "prices", "--list", "list.csv", "--measures", shown()]
    table = ranked("prices.csv", *options, "-o", "own.xlsx")
    assert sum(row["note"].startswith("check: it may be one fund") for row in table) == 2
    calc.open(tmp_path / "own.xlsx")
    calc.recalculate()
    assert differences(calc, tmp_path / "own.xlsx") == []
    assert_same_ranking(calc.sheet("Ranking"), table)
    assert as_read(calc.sheet("Funds"))["Cedar"][2] == "=Macro"


def test_entries_are_carried_over_with_the_fund_that_is_ignored(book, run, tmp_path):
    paste(book, as_range(MIXED))
    type_in(book, [*ENTRIES, ["Not this month", None, None, "Credit"]])
    before = ranking_rows(book.sheet("Ranking"))
    book.save(tmp_path / "old.xlsx")
    assert run("template", "--returns", "old.xlsx", "-o", "new.xlsx")[0] == 0
    new = stored("new.xlsx")
    assert [(row["Fund"], row["Sortino"]) for row in ranking_rows(new["Ranking"])] == [
        (row["Fund"], pytest.approx(row["Sortino"])) for row in before
    ]
    assert typed(new["Funds"]) == sorted([*ENTRIES, ["Not this month", None, None, "Credit"]])
    assert [row[2] for row in new["Returns"][1:]] == MIXED.Birch.tolist()
    assert "007" in new["Returns"][0]


def test_always_rank_still_works_and_is_carried_over(calc, run, tmp_path):
    calc.open(DATA / "format_2.xlsx")
    paste(calc, as_range(FUNDS.assign(RF=np.sort(RATES))))
    assert any("Always rank" in str(cell) for row in calc.sheet("Ranking") for cell in row)
    calc.write("AlwaysRank", [["RF, Gone"]])
    assert ranking_rows(calc.sheet("Ranking"))[0]["Fund"] == "RF"
    calc.save(tmp_path / "old.xlsx")
    assert run("template", "--returns", "old.xlsx", "-o", "new.xlsx")[0] == 0
    new = stored("new.xlsx")
    assert typed(new["Funds"]) == [["Gone", "fund", None, None], ["RF", "fund", None, None]]
    assert ranking_rows(new["Ranking"])[0]["Fund"] == "RF"
