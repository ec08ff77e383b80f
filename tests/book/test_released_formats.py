"""The templates of the releases, which users have saved their own work in."""

import pytest

import kappa_xl as kx
from kappa_xl.book.sample import synthetic_returns
from kappa_xl.files.saved_workbook import FORMAT_VERSION

from ..support import DATA
from ..support.engines import Engine
from ..support.workbooks import assert_same_ranking, differences, ranking_rows, stored
from ..what_if.reading import WhatIf

pytestmark = pytest.mark.usefixtures("slow")

RELEASED = DATA / "format_1.xlsx"
SAMPLE = synthetic_returns()


def figures(sheet, n=3):
    """All that the released Ranking shows."""
    titles = ["Rank", "Fund", "Periods", f"Kappa {n}", f"Johnson Kappa {n}", "Stutzer", "Lambda", "Annual return"]
    titles += ["Annual Sortino", "Maximum drawdown", "Omega", "Sortino", "Kappa 3", "Note"]
    return [[row[title] for title in titles] for row in ranking_rows(sheet)]


def changes(calc, file):
    """But for the confidence bounds, whose method was corrected. Those must still lie on either side of Kappa."""
    found, sheet = differences(calc, DATA / file), calc.sheet("Robustness")
    bounds = [each for each in found if each[0] == "Robustness" and each[1][1] in (2, 3)]
    assert all(sheet[row][2] < sheet[row][1] < sheet[row][3] for _, (row, _), *_ in bounds)
    return [each for each in found if each not in bounds]


@pytest.mark.parametrize("file", ["format_1.xlsx", "format_2.xlsx"])
def test_it_still_calculates_as_it_did(calc, file):
    calc.open(DATA / file)
    calc.recalculate()
    assert changes(calc, file) == []


def test_format_5_calculates_as_it_did_and_marks_the_note_that_it_cut_short(calc):
    calc.open(DATA / "format_5.xlsx")
    calc.recalculate()
    cut_short = stored(DATA / "format_5.xlsx")["Portfolio"][2][0]
    marked = [("Portfolio", place, cut_short, f"{cut_short} …") for place in [(2, 0), (10, 23)]]
    assert changes(calc, "format_5.xlsx") == marked


def test_format_1_is_carried_over(calc, run, ranked, tmp_path):
    calc.open(RELEASED)
    calc.write("Threshold", [[0.04], ["per year"], [12], [3], [SAMPLE.columns[4]], ["johnson_kappa"]])
    for name, value in {"Returns!B2": -0.1, "WhatIfSkew": 0.5, "OmegaFund": SAMPLE.columns[2]}.items():
        calc.write(name, [[value]])
    before = [(row[1], row[8]) for row in calc.read("Ranking!A13:I22")]
    calc.save(tmp_path / "old.xlsx")

    assert run("template", "--returns", "old.xlsx", "-o", "new.xlsx")[0] == 0
    new = stored("new.xlsx")
    assert [(row["Fund"], pytest.approx(row["Johnson Kappa 3"])) for row in ranking_rows(new["Ranking"])] == before
    assert (new["Returns"][1][1], new["Fund"][3][0]) == (-0.1, SAMPLE.columns[2])
    assert WhatIf(new["What-if"]).moments("base") == (0.0075, 0.02, 0.5, 6)
    assert kx.read_returns("new.xlsx")[1:].equals(kx.read_returns(RELEASED)[1:])

    # And from this format to itself, which is how a workbook is made larger.
    assert run("template", "--returns", "new.xlsx", "-o", "again.xlsx")[0] == 0
    assert stored("again.xlsx")["Ranking"] == new["Ranking"]
    options = ["--tau", "4%/year", "--benchmark", SAMPLE.columns[4], "--measures", "johnson_kappa_3"]
    assert_same_ranking(new["Ranking"], ranked("old.xlsx", *options), notes=False)


def test_format_2_is_carried_over(calc, run, tmp_path):
    calc.open(DATA / "format_2.xlsx")
    edits = {"ComparisonPeriod": "5y", "BenchmarkName": SAMPLE.columns[4], "KappaOrder": 3, "Returns!B150": -0.1}
    for name, value in edits.items():
        calc.write(name, [[value]])
    before = figures(calc.sheet("Ranking"))
    calc.save(tmp_path / "old.xlsx")
    assert run("template", "--returns", "old.xlsx", "-o", "new.xlsx")[0] == 0
    after = figures(stored("new.xlsx")["Ranking"])
    assert (len(after), after) == (10, [pytest.approx(row) for row in before])
    assert Engine(tmp_path / "new.xlsx").names["KappaXlFormat"] == str(FORMAT_VERSION)


def test_format_5_is_carried_over(calc, run, tmp_path):
    calc.open(DATA / "format_5.xlsx")
    edits = {"KappaOrder": 3, "ReviewPeriod4": "ytd", "Funds!D8": "Macro", "Returns!B150": -0.1, "WhatIfSkew": 0.5}
    for name, value in edits.items():
        calc.write(name, [[value]])
    calc.save(tmp_path / "old.xlsx")
    assert run("template", "--returns", "old.xlsx", "-o", "new.xlsx")[0] == 0
    old, new = stored("old.xlsx"), stored("new.xlsx")
    assert figures(new["Ranking"]) == [pytest.approx(row) for row in figures(old["Ranking"])]
    assert [row[:21] for row in new["Review"][3:25]] == [pytest.approx(row[:21]) for row in old["Review"][3:25]]
    assert (new["Funds"][7][3], WhatIf(new["What-if"]).moments("base")) == ("Macro", (0.0075, 0.02, 0.5, 6))
    assert WhatIf(new["What-if"]).figure("Kappa 2", "base") == pytest.approx(old["What-if"][3][6])


def test_a_portable_one_that_calc_has_saved_is_carried_over(calc, run, tmp_path):
    calc.open(released := DATA / "format_5_portable.xlsx")
    calc.save(tmp_path / "old.xlsx")
    assert run("template", "--portable", "--returns", "old.xlsx", "-o", "new.xlsx")[0] == 0
    before, after = (figures(stored(path)["Ranking"], n=2) for path in (released, "new.xlsx"))
    assert (len(after), after) == (11, [pytest.approx(row) for row in before])


@pytest.mark.parametrize("edition", [[], ["--portable"]])
@pytest.mark.parametrize("file", ["format_2_portable.xlsx", "format_5_portable.xlsx"])
def test_a_portable_one_is_carried_over_to_either_edition(run, file, edition):
    released = DATA / file
    assert run("template", "--returns", released, "-o", "new.xlsx", *edition)[0] == 0
    before, after = (figures(stored(path)["Ranking"], n=2) for path in (released, "new.xlsx"))
    assert (len(after), after) == (11, [pytest.approx(row) for row in before])
    kappa = WhatIf(stored("new.xlsx")["What-if"]).figure("Kappa 2", "base")
    assert kappa == pytest.approx(stored(released)["What-if"][3][6])
