"""One workbook from month to month, in a real Calc."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ..book.test_recalculation import paste, status
from ..review import plain
from ..support.calendars import as_range
from ..support.workbooks import assert_same_review, differences, fact_sheet, ranking_rows, stored
from .case import APRIL, GROUPS, IN_MARCH, JOINED, LIST_FILE, MARCH
from .test_attention import IN_THE_CASE, total
from .year import seeded_year

pytestmark = pytest.mark.usefixtures("slow")

MONTHS = {"1y": 12, "3y": 36, "5y": 60}


def publish(calc):
    rows = calc.sheet("Review")
    calc.clear("Published!A1:AZ300")
    calc.write("Published!A1", [[None if cell == "" else cell for cell in row] for row in rows])


def deliver(calc, delivery):
    first_empty = 1 + max(number for number, row in enumerate(calc.sheet("Returns"), 1) if row[0] != "")
    calc.write(f"Returns!A{first_empty}", as_range(delivery))
    calc.calculate_changes()


def review_table(sheet):
    titles, *rows = sheet[4:]
    return pd.DataFrame([row for row in rows if row[titles.index("Kind")] == "fund"], columns=titles).set_index("Fund")


def section(sheet, title):
    """Of Changes: each item's fund, matter and text."""
    items, current = [], None
    for fund, matter, text, kind, *_ in sheet[3:]:
        current = fund if kind == "section" else current
        if current == title and kind != "section" and text:
            items.append([fund, matter, text] if matter else [*items[-1][:2], f"{items.pop()[2]} {text}"])
    return [tuple(item) for item in items]


def overdue(known):
    behind = known.iloc[::-1].isna().cumprod().sum()
    return {(fund, "closed" if months > 3 else "late") for fund, months in behind.items() if months}


def test_twelve_month_ends_equal_pandas_and_the_command(calc, template, reviewed):
    groups, history, months = seeded_year(0)
    groups = groups[history.columns.union(groups.index, sort=False)]  # the new funds come last
    entries = groups.to_frame("group").assign(alias=None, Comment=[f"On {name}" for name in groups.index])
    calc.open(template)
    paste(calc, as_range(history))
    calc.clear("Funds!A6:J30")
    typed = [[name, None, None, group, *[None] * 4, comment] for name, group, _, comment in entries.itertuples()]
    calc.write("Funds!A6", typed[: history.shape[1]])
    calc.write("Threshold", [[0.001]])
    files, options, before = ["paste.csv"], ["--restate", "--list", "list.csv", "--tau", "0.001"], history
    entries.rename_axis("name").to_csv("list.csv")
    Path("0.json").write_text(json.dumps(reviewed(*files, *options)))
    seen = set()

    for number, (delivery, known, aliases, restated) in enumerate(months, 1):
        publish(calc)
        deliver(calc, delivery)
        arrived = known.columns.difference(before.columns)
        unlisted = [each[0] for each in section(calc.sheet("Changes"), "Needs attention") if "list" in each[1]]
        assert unlisted == [*arrived, *aliases.values()]
        for row in groups.index.get_indexer(arrived):
            calc.write(f"Funds!A{6 + row}", [typed[row]])
            calc.calculate_changes()
        for name, alias in aliases.items():
            calc.write(f"Funds!G{6 + groups.index.get_loc(name)}", [[alias]])
            entries.loc[name, "alias"] = alias
        review, changes = calc.sheet("Review"), calc.sheet("Changes")

        entries.rename_axis("name").to_csv("list.csv")
        delivery.to_csv(f"{number}.csv")
        files.append(f"{number}.csv")
        records = reviewed(*files, *options, "--since", f"{number - 1}.json")
        Path(f"{number}.json").write_text(json.dumps(records))
        assert_same_review(review, records)
        for period, length in MONTHS.items():
            plain.assert_agrees(records, period, plain.review(known, groups[known.columns], length, 2, 0.001, before))
        moves = [row for row in records if row["why"]]
        assert sorted(section(changes, "Quartile moves")) == sorted(
            (row["fund"], f"{row['period']}, Q{row['quartile_before']} to Q{row['quartile']}", row["why"])
            for row in moves
        )

        table = review_table(review).loc[known.columns]
        for title, rows in (("Month", known[-1:]), ("YTD", known[str(known.index[-1].year) :])):
            np.testing.assert_allclose(table[title].replace({"n/a": None}).astype(float), total(rows), atol=1e-14)
        comments = entries.Comment[known.columns].to_dict()
        assert table.Comment.to_dict() == comments
        assert {row["Fund"]: row["Comment"] for row in ranking_rows(calc.sheet("Ranking"))} == comments

        found = {each[:2] for each in section(changes, "Needs attention")}
        new = {(name, "new") for name in arrived}
        latest = known.iloc[-1]
        new |= {(name, "zero return") for name in latest.index[latest == 0]}
        new |= {(name, "repeated return") for name in latest.index[latest == known.iloc[-2]]}
        expected = overdue(known) | new | {(name, "restated") for name in restated}
        assert {each for each in found if each[1] not in ("restated earlier", "unusual return")} == expected
        seen |= {matter for _, matter in found} | {"moved" for _ in moves}
        before = known
    assert seen >= {"late", "closed", "new", "restated", "restated earlier", "moved"}


@pytest.fixture
def march(calc, run):
    assert run("review", *IN_MARCH, "-o", "book.xlsx")[0] == 0
    calc.open(Path("book.xlsx").resolve())
    return calc


@pytest.mark.parametrize("start", ["by hand", "by the command"])
def test_the_manuals_walk_through(march, template, start):
    if start == "by hand":
        march.open(template)
        paste(march, as_range(MARCH))
        march.clear("Funds!A6:J30")
        entries = pd.read_csv(LIST_FILE).astype(object).assign(why=None)
        columns = entries[["name", "role", "units", "group", "index", "why", "alias", "Status", "Comment"]]
        march.write("Funds!A6", columns.where(columns.notna(), None).to_numpy().tolist())
        march.calculate_changes()
    assert [each[:2] for each in section(march.sheet("Changes"), "Needs attention")] == [
        ("Birch", "late"),
        ("Pine", "closed"),
    ]
    publish(march)
    march.calculate_changes()
    assert "is not before this one" in status(march, "Review!A2")
    publish(march)  # twice does no harm
    deliver(march, APRIL)
    assert [each[:2] for each in section(march.sheet("Changes"), "Needs attention")] == IN_THE_CASE
    cedar = review_table(march.sheet("Review")).loc["Cedar"]
    assert (*cedar.iloc[1:5], cedar.Status) == (4, 8, "Q2", -1, "Watch")
    assert "restated" in cedar["Quartile moves"] and "Elm passed it" in cedar["Quartile moves"]
    march.write("ChosenFund", [["Cedar"]])
    assert fact_sheet(march.sheet("Fund"))["1y"][-2:] == ["Q2", -1]
    assert "Watch" in march.read("Fund!A5")[0][0]


def test_bad_input_is_named_and_undoing_it_loses_nothing(march):
    publish(march)
    deliver(march, APRIL)
    good = march.sheet("Review")
    in_percent = as_range(100 * APRIL)
    faults = [
        ("Funds!G6", [["Elm Partners"]], 'the alias "Elm Partners" is claimed by both'),
        ("Returns!A77", in_percent, "is in other units than the history"),
        ("Published!A5", [["Shopping"], ["Milk"]], "is no review"),
        ("Published!A8", [[None] * 30], "ranked funds"),
        ("SortMeasure", [["Omega"]], "the published review is by Sortino, and this one is by Omega"),
    ]
    for cell, rows, cause in faults:
        area = cell if "!" not in cell else f"{cell}:AD{int(cell.partition('!')[2][1:]) + len(rows) - 1}"
        held = [[None if each == "" else each for each in row[: len(rows[0])]] for row in march.read(area)]
        march.write(cell, rows)
        march.calculate_changes()
        for top_line in (status(march, "Review!A2"), status(march, "Changes!A2")):
            assert top_line.startswith("Error:") and cause in top_line
        lines = [row for row in march.sheet("Review")[5:] if row[0]]
        if cell.startswith(("Funds", "Returns")):
            assert lines == []
        else:  # the ranks hold, but nothing is compared
            assert len(lines) == sum(bool(row[0]) for row in good[5:])
            assert {cell for row in lines for cell in (*row[5:21:5], row[-2])} == {""}
        march.write(cell, held)
        march.calculate_changes()
        assert march.sheet("Review") == good


def test_carrying_over_keeps_the_new_columns_published_and_the_units(calc, template, run, reviewed):
    calc.open(template)
    prices = (100 * (1 + MARCH.Fir).cumprod(), 100 * (1 + JOINED.Fir).cumprod())
    paste(calc, as_range(MARCH.assign(Alder=100 * MARCH.Alder, Fir=prices[0])))
    calc.clear("Funds!A6:J30")
    units = {"Alder": "percent", "Fir": "prices"}
    typed = [[name, "", units.get(name, ""), group, "", "", "", "", "", ""] for name, group in GROUPS.items()]
    typed[4][6:] = "Elm Partners", "007", "=1+1", "1-3"
    typed.append(["Bill Yield", "benchmark", "yield", *[""] * 7])
    calc.write("Funds!A6", [[cell or None for cell in row] for row in typed])
    calc.write("Funds!J5", [["Next visit"]])
    calc.calculate_changes()
    publish(calc)
    calc.save(Path("old.xlsx").resolve())
    assert run("template", "--returns", "old.xlsx", "-o", "new.xlsx")[0] == 0
    old, new = stored("old.xlsx"), stored("new.xlsx")
    assert [row[:10] for row in new["Funds"][4:23]] == [row[:10] for row in old["Funds"][4:23]]
    assert new["Published"][:30] == [pytest.approx(row[: len(new["Published"][0])]) for row in old["Published"][:30]]

    calc.open(Path("new.xlsx").resolve())
    calc.recalculate()
    assert differences(calc, "new.xlsx") == []
    deliver(calc, APRIL.assign(Alder=100 * APRIL.Alder, Fir=prices[1][-1:]))
    calc.save(Path("april.xlsx").resolve())
    records = reviewed("april.xlsx", "--controls")
    assert_same_review(calc.sheet("Review"), records)
    now, then = (
        each[GROUPS.index].sub((1 + each["Bill Yield"] / 100) ** (1 / 12) - 1, axis=0) for each in (JOINED, MARCH)
    )
    plain.assert_agrees(records, "3y", plain.review(now, GROUPS, 36, published=then))


def test_a_workbooks_published_sheet_is_the_commands_unless_it_is_turned_off(march, run, reviewed):
    publish(march)
    deliver(march, APRIL)
    march.save(Path("april.xlsx").resolve())
    now, then = JOINED[GROUPS.index], MARCH[GROUPS.index]
    plain.assert_agrees(reviewed("april.xlsx"), "1y", plain.review(now, GROUPS, 12, published=then))
    plain.assert_agrees(reviewed("april.xlsx", "--since", ""), "1y", plain.review(now, GROUPS, 12))
    code, _, errors = run("review", "april.xlsx", "--by", "omega")
    assert code == 0 and "Warning: the Published sheet was not used" in errors
    assert run("review", "april.xlsx", "--controls", "--by", "omega")[0] == 2
    assert run("review", "april.xlsx", "--controls", "--static", "-o", "pack.xlsx")[0] == 0
    assert review_table(stored("pack.xlsx")["Review"]).Status["Cedar"] == "Watch"
