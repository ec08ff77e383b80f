"""The portable workbook after the edits of a year. tests/book/test_edits.py has the same for the add-in's."""

import re
import zipfile

import numpy as np
import pytest

from kappa_xl.book.sample import synthetic_returns

from ..support import DATA
from ..support.calendars import as_range
from ..support.edits import Analyst, monthly_funds
from ..support.engines import IronCalc
from ..support.workbooks import assert_same_ranking, ranking_rows
from .conftest import PAPERS, ranking

WHOLE_SHEET = "Returns!$1:$1048576"


def assert_as_the_command(analyst, run, *options):
    """An alert is right only where the command refuses or ranks nobody."""
    sheet, table = ranking(analyst.engine), analyst.ranked_by_the_command(run, *options)
    if sheet[0][0].startswith("Error"):
        assert "cannot be" not in sheet[0][0] and ranking_rows(sheet) == []
        assert table is None or not any(row["rank"] for row in table), sheet[0][0]
    else:
        assert_same_ranking(sheet, table, notes=False, rel=1e-8)
    return sheet


def formulas_in(path):
    with zipfile.ZipFile(path) as archive:
        return "".join(archive.read(part).decode() for part in archive.namelist() if part.endswith(".xml"))


def test_nothing_refers_to_a_part_of_returns(slow, portable):
    text = re.sub(
        r'<definedName name="_xlnm.*?</definedName>|<TitlesOfParts>.*?</TitlesOfParts>', "", formulas_in(portable)
    )
    assert set(re.findall(r"Returns![$\w:]+", text)) == {WHOLE_SHEET}


@pytest.mark.parametrize("edit", Analyst.EDITS)
def test_each_edit_gives_the_commands_ranking(pasted, run, edit):
    random = np.random.default_rng(1)
    analyst = pasted(monthly_funds(random), random)
    analyst.engine.write("ComparisonPeriod", [["common"]])
    getattr(analyst, edit)()
    assert ranking_rows(assert_as_the_command(analyst, run, "--period", "common"))


@pytest.mark.parametrize("seed", range(10))
def test_random_edits_end_as_the_command_does(pasted, run, seed):
    random = np.random.default_rng(seed)
    analyst = pasted(monthly_funds(random), random)
    for _ in range(2):
        analyst.edit_at_random(4)
        assert_as_the_command(analyst, run, *analyst.choose_terms())


def test_edits_at_the_tables_first_row_and_column(pasted, run, load):
    random = np.random.default_rng(2)
    analyst = pasted(monthly_funds(random, count=3), random, load)
    analyst.insert_a_month(at=1)
    analyst.insert_a_fund(at=1)
    analyst.shift("rows", 2, -1)
    analyst.shift("columns", 2, -1)
    analyst.sort()
    analyst.mark_the_gaps()
    assert len(ranking_rows(assert_as_the_command(analyst, run))) == 3


def test_the_released_workbook_shows_that_names_are_moved(slow):
    engine = IronCalc(DATA / "format_2_portable.xlsx").without(*PAPERS)
    Analyst(engine, as_range(synthetic_returns()), np.random.default_rng(0)).insert_a_month(at=1)
    assert {row["Periods"] for row in ranking_rows(ranking(engine))} == {len(synthetic_returns())}


def test_a_paste_after_deleting_all_the_data_ranks(pasted, run):
    random = np.random.default_rng(3)
    analyst = pasted(monthly_funds(random), random)
    analyst.shift("rows", 0, -700)
    analyst.shift("columns", 0, -130)
    assert "holds no returns" in ranking(analyst.engine)[0][0]
    analyst.paste(monthly_funds(random, periods=900, count=3))
    assert ranking_rows(assert_as_the_command(analyst, run))[0]["Periods"] > 700


def test_a_title_may_have_a_date_beside_it(pasted, run):
    analyst = pasted(monthly_funds(np.random.default_rng(3)))
    table = analyst.ranked_by_the_command(run)
    analyst.shift("rows", 0, 2)
    analyst.type({(0, 0): "As of", (0, 1): 45291.0})
    assert_same_ranking(ranking(analyst.engine), table, notes=False, rel=1e-8)


def test_deleting_every_cell_says_to_undo(slow, portable, tmp_path):
    with zipfile.ZipFile(portable) as archive, zipfile.ZipFile(tmp_path / "deleted.xlsx", "w") as deleted:
        for part in archive.namelist():
            deleted.writestr(part, archive.read(part).replace(WHOLE_SHEET.encode(), b"#REF!"))
    sheet = ranking(IronCalc(tmp_path / "deleted.xlsx").without(*PAPERS))
    assert "Undo" in sheet[0][0] and ranking_rows(sheet) == []


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({(41, 0): "Total", (41, 1): 0.4}, "Row 42 of Returns has no date in A42"),
        (
            {(41, 0): "Date", (41, 1): "Manager 1", (42, 0): 45322.0, (42, 1): 0.01},  # a later delivery
            "Row 42 of Returns has no date in A42",
        ),
        ({(8, 0): None}, "Row 9 of Returns has no date"),
        ({(8, 0): 45291.0}, "Rows 9 and 41 of Returns have the same date"),
        ({(41, 0): 45290.0, (41, 1): 0.01}, "Rows 42 and 41 of Returns are in one period of monthly"),
        ({(8, 2): "1.2%"}, "Manager 1 holds text or an error in C9"),
        ({(8, 2): "=1/0"}, "Manager 1 holds text or an error in C9"),
        ({(8, 2): True}, "Manager 1 holds text or an error in C9"),
        ({(8, 2): 1.2}, "Manager 1 does not look like decimal returns, with over 100% in C9"),
        ({(8, 2): -999.0}, "Manager 1 holds a date, or a code such as -999, in C9"),
        ({(0, 2): None}, "The column at C2 of Returns has no name"),
        ({(0, 2): " manager 0"}, "Manager 0 appears twice"),
        ({(0, 2): "Average"}, "Average is not a fund"),
        (dict.fromkeys((0, column) for column in range(6)), "needs a row of names"),
        (dict.fromkeys((row, 0) for row in range(41)), "has no date"),
        ({(row, 0): f"2021-01-{row}" for row in range(1, 41)}, "stored as text"),
        ({(1, 0): None}, "Rows 1 and 2 of Returns are both above the first date"),
        ({(0, column): f"Fund {column}" for column in range(6, 112)}, "more funds than fit"),
        ({(30_000, 3): 0.01}, "stray cells"),
    ],
)
def test_what_cannot_be_read_is_named_and_has_no_ranks(pasted, cells, cause):
    analyst = pasted(monthly_funds(np.random.default_rng(4)))
    analyst.type(cells)
    sheet = ranking(analyst.engine)
    assert cause in sheet[0][0] and ranking_rows(sheet) == []
