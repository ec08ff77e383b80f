"""The add-in enters the formulas of our real workbooks again, in an interpreter that has left their names unbound."""

import re

import openpyxl
import pytest
from pyopenvba.apps.excel._model import Range
from pyopenvba.formula._calc import registry
from pyopenvba.interpreter._values import EMPTY

from kappa_xl.book.check.builder import write_check
from kappa_xl.sheet import FUNCTIONS

from ..support.excel import Excel

pytestmark = pytest.mark.usefixtures("slow")

CALLS_US = re.compile(rf"\b({'|'.join(FUNCTIONS)})\(")


def formulas(path):
    """Those that call the add-in, by sheet and area, as another reader finds them."""
    found = {}
    for sheet in openpyxl.load_workbook(path):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            text, area = getattr(cell.value, "text", cell.value), getattr(cell.value, "ref", cell.coordinate)
            if CALLS_US.search(text):
                found[sheet.title, area] = text
    return found


@pytest.fixture
def entered(monkeypatch):
    """What is given to a range, by sheet and area."""
    given = {}

    def note(self, name, value, *_, **options):
        given[self.sheet.name, self.vba_get("Address").replace("$", "")] = value

    monkeypatch.setattr(Range, "vba_set", note)
    return given


@pytest.mark.parametrize("which", ["template", "check"])
def test_every_call_is_entered_again_as_it_stands(addin, template, entered, supply, tmp_path, monkeypatch, which):
    path = template if which == "template" else tmp_path / "check.xlsx"
    if which == "check":
        write_check(path)
        monkeypatch.setitem(registry.FUNCTIONS, "INFO", registry.FUNCTIONS["LOWER"])  # which the interpreter lacks
    excel = Excel(addin, workbook=path)
    supply(excel, "ActiveWorkbook", "isaddin", lambda: False)
    supply(excel, "ActiveWorkbook", "linksources", lambda kind: EMPTY)
    excel.run("AdoptWorkbook ActiveWorkbook")
    assert {place: text.replace("@", "") for place, text in entered.items()} == formulas(path)


def test_no_array_formula_of_the_template_can_be_read_as_r1c1(template):
    arrays = [text for (_, area), text in formulas(template).items() if ":" in area]
    assert len(arrays) > 30
    assert [text for text in arrays if re.search(r"(?<![\w$])(R|C|RC)\d+", text)] == []


def test_an_array_formula_that_excel_takes_for_r1c1_is_given_in_that(addin, monkeypatch):
    excel = Excel(addin)
    excel.run('Range("E1:E2").FormulaArray = "=KAPPA(C38:C637,{1;2})"')
    original = Range.vba_set

    def r1c1_first(self, name, value, *rest, **options):
        original(self, name, value.replace("C38:C637", "$AL:$XM"), *rest, **options)

    monkeypatch.setattr(Range, "vba_set", r1c1_first)
    excel.run("BindFormulas ActiveWorkbook")
    assert excel.value('Range("E1").FormulaArray') == "=KAPPA(C38:C637,{1;2})"
