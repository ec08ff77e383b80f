"""What Excel would object to, or calculate otherwise than the test engines, in either edition's file."""

import graphlib
import re
import zipfile

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from kappa_xl.book.portable.lambdas import LONGEST_COMMENT, LONGEST_FORMULA, lambdas, stored

from ..support import DATA
from ..support.dependencies import TEXT, Dependencies
from ..support.engines import Engine

LONGEST_TEXT, DEEPEST = 255, 64

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")


@pytest.fixture(params=["portable", "template"])
def either(request):
    return request.getfixturevalue(request.param)


def formulas_of(path):
    """Those of the cells and of the names."""
    cells = (
        cell.value for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row if cell.data_type == "f"
    )
    return {getattr(each, "text", each) for each in cells} | set(Engine(path).names.values())


def test_formulas_keep_within_excels_limits(either):
    for formula in formulas_of(either):
        assert len(formula) <= LONGEST_FORMULA and all(
            len(text) <= LONGEST_TEXT + 2 for text in re.findall(TEXT, formula)
        )
        brackets = re.findall(r"[()]", re.sub(TEXT, "", formula))
        assert max((2 * brackets[:end].count("(") - end for end in range(len(brackets))), default=0) <= DEEPEST


def test_every_function_has_help_that_fits():
    assert [each.name for each in lambdas() if not 0 < len(each.help) <= LONGEST_COMMENT] == []
    assert sum(each.is_public for each in lambdas()) == 15


def test_no_function_is_defined_twice():
    assert len({each.name for each in lambdas()}) == len(lambdas())


def test_variables_are_no_references_and_no_names(portable):
    """One letter is a row or a column in some language of Excel, and some engines let a name win over a variable."""
    names = {name.lower() for name in Engine(portable).names}
    variables = set(re.findall(r"_xl(?:pm|op)\.(\w+)", "".join(formulas_of(portable))))
    assert len(variables) > 100 and [name for name in variables if name in names or len(name) == 1] == []


def test_nothing_needs_excels_inexact_functions(portable):
    called = set(re.findall(r"([A-Z][\w.]*)\(", "".join(formulas_of(portable))))
    assert "LN" in called and called & {"ATANH", "ASINH"} == set()


@pytest.fixture(scope="module")
def dependencies(portable):
    return Dependencies(portable)


def test_no_cell_depends_on_itself(dependencies):
    assert "Ranking!A1" in dependencies.following(["Workings!B4"])
    graphlib.TopologicalSorter(dependencies.mentions).prepare()


def volatile_figures(path, dependencies):
    """The volatile cells that are neither on Start nor a line of text at the top of a sheet."""
    book, cells = openpyxl.load_workbook(path, data_only=True), dependencies.volatile_cells()
    assert {"Start!B14", "Ranking!A1"} <= cells
    places = (cell.split("!") for cell in cells if not cell.startswith("Start!"))
    is_a_line = re.compile("A[1-4]").fullmatch
    return {f"{name}!{at}" for name, at in places if not is_a_line(at) or book[name][at].data_type != "s"}


def test_only_the_tests_of_the_host_and_their_messages_are_volatile(portable, dependencies, template):
    assert volatile_figures(portable, dependencies) == {"Workings!B4", "Workings!B30", "Workings!B31"}
    on_workings = {"Workings!B4", "Workings!F8", "Workings!F9", "Workings!F10"}
    status_of_optimum_and_blend = {"Portfolio!A72", "Portfolio!D99"}
    assert volatile_figures(template, Dependencies(template)) == on_workings | status_of_optimum_and_blend


def test_the_released_portable_edition_shows_that_volatile_figures_are_found(slow):
    volatile = Dependencies(DATA / "format_5_portable.xlsx").volatile_cells()
    assert sum(cell.startswith("Measures!") for cell in volatile) > 800


def test_every_input_that_moves_a_figure_also_asks_again_whether_to_show_it(dependencies):
    """Otherwise a host that cannot calculate the figures would go on showing ranks after an edit."""
    controls = ["BenchmarkName", "ComparisonPeriod", "KappaOrder", "Threshold", "ThresholdBasis", "SortMeasure"]
    inputs = [*controls, "PeriodsPerYear", "ValuesAre", "AlwaysRank", "NeverRank", "FundEntries", "FilledCells"]
    assert [name for name in inputs if "ShowsRanks" not in dependencies.following([name])] == []


def test_every_part_is_used(portable):
    text = "".join(formulas_of(portable))
    assert [each.name for each in lambdas() if f"{each.name}(" not in text] == []


def test_no_number_format_has_an_exponent_in_its_condition(either):
    with zipfile.ZipFile(either) as archive:
        conditions = re.findall(r"\[&[lg]t;[^\]]*\]", archive.read("xl/styles.xml").decode())
    assert conditions and [each for each in conditions if "E" in each] == []


def test_no_array_formula_is_in_merged_cells(either):
    corners = [area.start_cell.value for sheet in openpyxl.load_workbook(either) for area in sheet.merged_cells]
    assert any(str(each).startswith("=") for each in corners)
    assert not any(isinstance(each, ArrayFormula) for each in corners)


def test_a_copy_of_check_has_all_the_functions_and_needs_nothing_else(portable):
    cells = (cell.value for row in openpyxl.load_workbook(portable)["Check"] for cell in row if cell.data_type == "f")
    on_check = "".join(each.text for each in cells)
    assert [each.name for each in lambdas() if each.is_public and f"{each.name}(" not in on_check] == []
    code = re.sub(TEXT, "", on_check + "".join(stored(each.typed) for each in lambdas()))
    ranges = {name for name, target in Engine(portable).names.items() if "!$" in target}
    assert "!$" not in code and ranges & set(re.findall(r"\w+", code)) == set()
