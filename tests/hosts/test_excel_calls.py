"""What the add-in's VBA does before it asks Python, and when it does not ask at all."""

import pytest
from pyopenvba.apps.excel._model import Range
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, VBAArray

from kappa_xl.sheet import CellError

from ..support.excel import Excel, to_com

CONNECTION = """
Private plugged As Object
Public Sub Plug(ByVal server As Object)
    Set plugged = server
End Sub
Function XLPy()
    Set XLPy = plugged
End Function
Sub XLPyAbandon()
End Sub
"""
NA = CellError("#N/A")


class Server(VBAObject):
    def __init__(self):
        self.requests, self.fails = [], lambda name: False

    @method
    def CallUDF(self, module, name, arguments):
        self.requests.append((name, *to_com(arguments)))
        if self.fails(name):
            raise VBARuntimeError(7, "Out of memory")
        return 7.0


class DisabledToolbar(VBAObject):
    def vba_get(self, name, *_):
        return self if name.lower() == "controls" else False


@pytest.fixture
def excel(addin, supply):
    excel, server = Excel(addin, CONNECTION), Server()
    excel.app.run("Plug", server)
    excel.server, excel.requests, excel.marks = server, server.requests, []
    supply(excel, "Application", "volatile", lambda volatile=True: excel.marks.append(volatile))
    excel.run('Range("A1:A4").Value = 0.01\nRange("A2").ClearContents\nRange("A3").Formula = "=A1*2"')
    return excel


def test_an_answer_leaves_volatility_alone(excel):
    assert (excel.value('KAPPA(Range("A1:A4"))'), excel.marks) == (7, [])


@pytest.mark.parametrize("call", ['KAPPA(Range("A1:A4"))', 'KAPPA(Range("A1:A2"), 2, Range("A3"))'])
def test_python_is_asked_even_if_a_formula_has_no_value(excel, monkeypatch, call):
    original = Range.vba_get

    def without_a3(self, name, *rest, **options):
        value = original(self, name, *rest, **options)
        if name.lower() != "value2":
            return value
        if isinstance(value, VBAArray):
            return VBAArray(value.bounds, items=[EMPTY if item == 0.02 else item for item in value.items])
        return EMPTY if value == 0.02 else value

    monkeypatch.setattr(Range, "vba_get", without_a3)
    assert (excel.value(call), len(excel.requests)) == (7, 1)


def test_a_whole_panel_is_calculated_while_a_workbook_opens(excel, supply):
    """Excel's toolbars are then disabled, as they are in the Function Wizard."""
    supply(excel, "Application", "commandbars", lambda name: DisabledToolbar())
    for call in ('KAPPA_TABLE(Range("A1:A4"))', 'KAPPA_REPORT("table", Range("A1:A4"))', 'UNSMOOTH(Range("A1:A4"))'):
        assert excel.value(call) == 7


def test_each_argument_goes_with_its_own_workbooks_date_system(excel):
    excel.app.add_workbook().on_1904 = True
    usual, other = (f'Workbooks({place}).Worksheets(1).Range("A1:A4")' for place in (1, 2))
    excel.call_from(other)
    for call in (f"CALMAR({usual}, 12)", f"CALMAR({other})", f"JOHNSON_FIT({other}, 1, 0, 3)"):
        excel.value(call)
    excel.call_from(usual)
    excel.value(f"CALMAR({usual})")
    assert [request[:2] for request in excel.requests[:2]] == [("in_date_systems", "01"), ("in_date_systems", "11")]
    assert [request[0] for request in excel.requests[2:]] == ["JOHNSON_FIT", "CALMAR"]


@pytest.mark.parametrize(("line", "last_cell"), [("A1:A3000", "A2500"), ("A1:DKJ1", "CRD1")])
def test_a_long_range_is_cut_only_where_it_is_blank(excel, supply, monkeypatch, line, last_cell):
    # The interpreter clips Value2 to the used range by itself.
    monkeypatch.setattr(Range, "bounded", lambda self: self.first)
    excel.run(f'Range("{last_cell}").Value = -0.5')
    stale = excel.run(f'Set Step{excel.runs + 1} = Range("A1:A4")')

    def sent():
        excel.value(f'KAPPA(Range("{line}"))')
        cells = [cell for row in excel.requests[-1][1] for cell in row]
        return len(cells), cells.index(-0.5) + 1

    def unavailable():
        raise VBARuntimeError(1004, "Application-defined or object-defined error")

    assert sent() == (2501, 2500)
    for used_range in (lambda: stale, unavailable):
        supply(excel, "Worksheets(1)", "usedrange", used_range)
        assert sent() == (3000, 2500)


def test_a_call_that_always_fails_costs_no_other_cell_its_result(excel):
    excel.server.fails = lambda name: name in ("STUTZER", "KAPPA_WHY")
    results = [excel.value(f'{name}(Range("A1:A4"))') for name in ("STUTZER", "KAPPA", "STUTZER", "SORTINO")]
    assert results == [NA, 7, NA, 7]
    assert "this call failed (Out of memory)" in excel.value('KAPPA_WHY("STUTZER", Range("A1:A4"))')


def test_a_first_start_that_fails_costs_no_result(excel):
    excel.server.fails = lambda name: len(excel.requests) == 1
    assert (excel.value('KAPPA(Range("A1:A4"))'), excel.marks) == (7, [])
