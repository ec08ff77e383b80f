"""What the committee sees."""

import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from kappa_xl.sheet import CellError

from ..review import plain
from ..support.printing import needs_pdftotext, page_texts
from ..support.workbooks import assert_same_review, fact_sheet, ranking_rows, stored

pytestmark = pytest.mark.usefixtures("slow")

RETURNS = pd.concat([plain.seeded(seed)[0].add_suffix(f"{seed}x") for seed in range(4)], axis=1)
YOUNG = RETURNS.iloc[:, 2:6].assign(
    **{name: RETURNS.iloc[-count:, 6].abs() for name, count in {"One": 1, "Three": 3, "Twenty": 20}.items()}
)


def grouped(*sizes):
    groups = [f"Style {letter}" for letter, size in zip("PQRSTUV", sizes, strict=False) for _ in range(size)]
    return pd.Series(groups, RETURNS.columns[: len(groups)])


@needs_pdftotext
@pytest.mark.parametrize("kind", [["--static"], []], ids=["pack", "live"])
@pytest.mark.parametrize("sizes", [(21, 14, 9, 6), (96,), (33, 1, 35, 2, 25)], ids=str)
def test_on_each_page_a_fund_stands_under_its_groups_heading(calc, reviewed, kind, sizes):
    groups = grouped(*sizes)
    records = reviewed(*plain.save(RETURNS[groups.index], groups), "-o", "out.xlsx", *kind)
    assert_same_review(stored("out.xlsx")["Review"], records)
    calc.open(Path("out.xlsx").resolve())
    printed = []
    for page in (page for page in page_texts(calc) if page.split()[-5] == "Review"):
        heading = None
        under_the_titles = next((line for line in page.partition("Note")[2].splitlines()[1:] if line.strip()), "")
        assert not under_the_titles.strip().startswith("Manager")
        for line in page.splitlines():
            heading = found[1] if (found := re.match(r"\s*(Style \w)", line)) else heading
            if found := re.match(r"\s*(Manager \w+) +(-?\d+\.\d{3}|n/a|no loss) ", line):
                printed.append((found[1], heading))
    assert sorted(printed) == sorted(groups.items())


def test_a_review_of_several_pages_can_be_the_published_one(reviewed):
    groups = grouped(50, 46)
    reviewed(*plain.save(RETURNS[:-1], groups), "-o", "pack.xlsx", "--static")
    assert any(row[0].endswith("(continued)") for row in stored("pack.xlsx")["Review"])
    records = reviewed(*plain.save(RETURNS, groups), "--since", "pack.xlsx")
    plain.assert_agrees(records, "3y", plain.review(RETURNS, groups, 36))


def test_an_own_column_called_kind_holds_only_its_own_texts(run):
    options = plain.save(RETURNS, grouped(96))
    pd.read_csv("list.csv").assign(Kind="UCITS").to_csv("list.csv", index=False)
    assert run("review", *options, "--show", "Kind", "-o", "pack.xlsx", "--static")[0] == 0
    titles, *rows = stored("pack.xlsx")["Review"][4:]
    ours, own = (place for place, title in enumerate(titles) if title == "Kind")
    assert "continued" in {row[ours] for row in rows} and {row[own] for row in rows} == {"UCITS", ""}


def test_notes_are_short_in_even_rows_and_stand_once_in_full_at_the_end(reviewed):
    groups = grouped(24)
    records = reviewed(*plain.save(RETURNS[groups.index], groups), "--periods", "5y", "-o", "pack.xlsx", "--static")
    titles, *rows = stored("pack.xlsx")["Review"][4:]
    lines = [row for row in rows if row[titles.index("Kind")] == "fund"]
    assert {row[titles.index("Note")] for row in lines} == {"", "young", "gap", "late"}
    heights = openpyxl.load_workbook("pack.xlsx")["Review"].row_dimensions
    assert len({heights[6 + number].height for number in range(len(lines))}) == 1
    in_full = [(row[0], row[1].removeprefix("Note: ")) for row in rows if str(row[1]).startswith("Note: ")]
    assert sorted(in_full) == sorted((row["fund"], row["note"]) for row in records if row["note"])


def test_ranking_has_a_short_note_and_the_same_in_full(ranked):
    options = [*plain.save(RETURNS.iloc[:, :24], grouped(24)), "--period", "5y", "--measures", "sortino"]
    full, short = ranked(*options, "-o", "book.xlsx"), ranked(*options, "--short-notes")
    rows = ranking_rows(stored("book.xlsx")["Ranking"])
    unranked = [place for place, row in enumerate(full) if row["rank"] is None]
    assert unranked and [(rows[each]["Short note"], rows[each]["Note"]) for each in unranked] == [
        (short[each]["note"], full[each]["note"]) for each in unranked
    ]


def charts_of(path):
    with zipfile.ZipFile(path) as archive:
        return [archive.read(name).decode() for name in archive.namelist() if name.startswith("xl/charts/chart")]


@pytest.mark.parametrize(("fund", "charts"), [("One", 1), ("Three", 1), ("Twenty", 2), (YOUNG.columns[0], 3)])
def test_a_pack_has_only_the_charts_that_a_fund_is_old_enough_for(run, fund, charts):
    YOUNG.to_csv("young.csv")
    options = ["--all-funds", "--fact-sheet-period", "1y" if charts == 3 else "all", "--pages", fund]
    assert run("review", "young.csv", *options, "-o", "pack.xlsx", "--static")[0] == 0
    found, days = charts_of("pack.xlsx"), (YOUNG[fund].dropna().index - pd.Timestamp("1899-12-30")).days
    assert len(found) == charts and "#" not in str(stored("pack.xlsx")[fund])
    spans = [[float(re.search(rf'<c:{end} val="(.*?)"', chart)[1]) for end in ("min", "max")] for chart in found[::2]]
    assert days[0] - 31 <= spans[0][0] <= days[0] - 28 and spans[0][1] == days[-1]
    assert spans[1:] == ([[days[35], days[-1]]] if charts == 3 else [])
    assert fact_sheet(stored("pack.xlsx")[fund])[2023][-2] == YOUNG[fund].iloc[-1]


@needs_pdftotext
@pytest.mark.parametrize("fund", ["One", "Three", "Twenty"])
def test_a_young_funds_live_sheet_prints_no_error_and_no_empty_chart(calc, run, fund):
    YOUNG.to_csv("young.csv")
    assert run("review", "young.csv", "--all-funds", "-o", "live.xlsx")[0] == 0
    calc.open(Path("live.xlsx").resolve())
    calc.write("ChosenFund", [[fund]])
    assert not any(isinstance(cell, CellError) for row in calc.read("Fund!A1:Q60") for cell in row)
    returns = YOUNG[fund].dropna()
    np.testing.assert_allclose(np.ravel(calc.read(f"Fund!AD6:AD{5 + len(returns)}")), 100 * returns)
    (page,) = (page for page in page_texts(calc) if page.split()[-5] == "Fund")
    years = {2000 + int(year) for year in re.findall(r"\b[A-Z][a-z]{2} (\d\d)\b", page)}
    assert "#" not in page and "Return in percent" in page and years <= set(returns.index.year)


def test_every_top_line_fits_a_small_laptop(template):
    lines = 0
    for sheet in openpyxl.load_workbook(template):
        pixels = {
            column: 0 if each.hidden else 7 * each.width
            for each in sheet.column_dimensions.values()
            for column in range(each.min, each.max + 1)
        }
        for area in sheet.merged_cells.ranges:
            if "Trouble" in str(sheet.cell(area.min_row, area.min_col).value):
                lines += 1
                # A screen of 1366 pixels also holds the rows' numbers and a scroll bar.
                assert sum(pixels.get(column, 64) for column in range(1, area.max_col + 1)) <= 1300, sheet.title
    assert lines >= 8
