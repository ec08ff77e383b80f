"""The add-in's VBA, calling the installed server through xlwings' real DLL and real COM."""

import os
import signal
from pathlib import Path

import numpy as np
import pytest
from pyopenvba.apps.excel._model import Range

from kappa_xl.sheet import FUNCTIONS, CellError, call

from ..support.cases import (
    CASES,
    MONTHLY_DRAWDOWN,
    OMEGA_BY_QUARTER_TO_JUNE,
    PANEL,
    TWO_CALENDARS,
    across_systems,
    assert_cells,
    cells,
)
from ..support.date_systems import OMEGA_2015_TO_2018, PERIOD, paste, serial
from .dll import excel_with

TRAP = [["Fund"], [-0.10], [None], [0.02], [0.01], [0.03]]
DIV0, NA, NUM, VALUE = map(CellError, ("#DIV/0!", "#N/A", "#NUM!", "#VALUE!"))


@pytest.fixture
def excel(addin, dll, monkeypatch):
    # The interpreter clips Value2 to the used range by itself. Excel does not, and the add-in's clipping is on test.
    monkeypatch.setattr(Range, "bounded", lambda self: self.first)
    dll.requests.clear()
    return excel_with(addin, dll)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_in_one_round_trip(excel, dll, name):
    arguments, expected = CASES[name]
    given = [
        excel.fill(cells(each), left=1 + 4 * place) if isinstance(each, np.ndarray) else repr(each).replace("'", '"')
        for place, each in enumerate(arguments)
    ]
    assert_cells(excel.value(f"{name}({', '.join(given)})"), expected(), across_systems(name))
    assert len(dll.requests) == 1


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"KAPPA_WHY", "KAPPA_CHECK", "KAPPA_OF"}))
def test_every_function_with_an_error_and_with_optional_arguments_omitted(excel, name):
    required = CASES[name][0][: sum(not each.optional for each in FUNCTIONS[name].parameters)]
    given = [cells(each) if isinstance(each, np.ndarray) else each for each in required]
    assert_cells(excel.call(name, *given), call(name, *given), across_systems(name))
    assert excel.call(name, CellError("#REF!"), *given[1:]) == CellError("#REF!")


def test_check_puts_an_error_into_words(excel):
    assert excel.call("KAPPA_CHECK", CellError("#REF!")).startswith("Check: KAPPA gives #REF!")


def test_the_names_before_a_panel_may_be_omitted_or_hold_an_error(excel):
    panel = excel.fill([["A", "B"], [-0.1, 0.02], [0.02, -0.01], [0.12, 0.01]])
    assert_cells(excel.value(f'KAPPA_OF(, {panel}, "fund,omega")'), [["A", 1.4], ["B", 3.0]])
    names = excel.fill([[CellError("#REF!")], ["B"]], left=4)
    assert_cells(excel.value(f'KAPPA_OF({names}, {panel}, "omega")'), [[CellError("#REF!")], [3.0]])
    assert excel.call("KAPPA_OF", "A", CellError("#REF!")) == CellError("#REF!")


def test_blanks_errors_and_omissions(excel):
    returns = excel.fill(TRAP)
    assert excel.value(f"KAPPA({returns},,-0.02)") == pytest.approx(0.25)
    assert excel.value(f'LPM({returns}, Range("Z1"))') == 0.25
    assert excel.value(f"STUTZER({returns})") == NUM
    assert excel.value(f"IsError(KAPPA({returns}, 2, -1))") is True
    assert excel.value(f"KAPPA({excel.fill([[0.1], [NA], [-0.1]], left=3)})") == NA
    assert excel.value('KAPPA(Range("Z1"))') == DIV0
    assert excel.value('KAPPA(Range("A1:A3,A5:A6"))') == VALUE
    assert excel.value(f'KAPPA_WHY("KAPPA", {returns}, , -1)') == "#DIV/0! no return is below the threshold"


def test_dates_reach_the_calendars(excel):
    table = excel.value(f'KAPPA_TABLE({excel.fill(TWO_CALENDARS)}, "omega", , , , , "quarterly", "2023-06")')
    assert_cells([row[:4] for row in table[1:]], OMEGA_BY_QUARTER_TO_JUNE)
    assert_cells(excel.value('MAX_DRAWDOWN(Range("A1:B10"))'), MONTHLY_DRAWDOWN)


def test_dates_in_the_1904_system(excel):
    excel.book.on_1904 = True
    excel.call_from('Range("H1")')
    panel, as_of = excel.fill(paste("1904-01-01")), serial("2018-12-31", "1904-01-01")
    tables = [
        excel.value(f'KAPPA_TABLE({panel}, "omega", , , {rest})') for rest in (f'"{PERIOD}"', f'"4y", , , {as_of}')
    ]
    assert [table[1][3] for table in tables] == pytest.approx([OMEGA_2015_TO_2018] * 2, rel=1e-12)
    assert "2012-01-31" in excel.value(f'KAPPA_WHY("KAPPA_TABLE", {panel}, , , , "2001:2002")')
    assert excel.value(f'KAPPA_TABLE({panel}, Range("Z1"), CVErr(2042))') == NA


def test_arrays_in_and_spills_out(excel):
    assert_cells(
        excel.call("KAPPA", [-0.1, 0.02, 0.01, 0.03], [1.0, -1.0], [[0.0], [-0.5]]), [[-0.4, NUM], [DIV0, NUM]]
    )
    assert_cells(excel.call("KAPPA", TRAP, [1.0, -1.0]), [[-0.4, NUM]])
    assert excel.call("KAPPA_TABLE", [["#NUM!"], *cells(PANEL[:, 1])])[1][0] == "#NUM!"


def test_whole_columns_are_clipped_and_stay_aligned(excel, dll):
    excel.run("Worksheets.Add , Worksheets(1)")
    excel.fill([[0.03], [0.01], [0.5], [0.7]], top=5)
    excel.fill([[0.9], [0.01], [0.02]], top=4, sheet=2)
    fund, index = (f'Worksheets({sheet}).Range("A1:A1048576")' for sheet in (1, 2))
    assert excel.value(f"OMEGA({fund}, 0, {index})") == pytest.approx(2)
    assert len(dll.requests[-1][0]) < 12
    for shorter in ("A2:A1048576", "A2:A9", "A2:A10", "A2:A11"):
        assert excel.value(f'OMEGA({fund}, 0, Worksheets(2).Range("{shorter}"))') == VALUE


def test_the_server_loads_only_what_it_needs(wine, excel):
    assert excel.call("KAPPA_TABLE", cells(PANEL))[0][0] == "fund"
    libraries = "".join(Path(f"/proc/{server}/maps").read_text() for server in wine.servers())
    assert [name for name in ("numpy", "pandas", "_asyncio", "win32gui") if name in libraries] == ["numpy"]


def test_the_workbooks_ranking_in_one_call(excel):
    paste = [["Date", "青松", "B", "C"], *([40_000.0 + 7 * week, *row] for week, row in enumerate(cells(PANEL)))]
    settings = [["period", "common", None], ["size", 12.0, 14.0]]
    assert_cells(
        excel.call("KAPPA_REPORT", "ranking", paste, settings), call("KAPPA_REPORT", "ranking", paste, settings)
    )


def test_a_killed_server_is_started_again_by_the_next_call(wine, excel):
    """It comes last, since a new add-in in the same process would meet the dead servers' classes."""
    for _ in range(2):
        assert excel.call("KAPPA", TRAP) == pytest.approx(-0.2)
        (server,) = wine.servers()
        os.kill(server, signal.SIGKILL)
    assert excel.call("KAPPA", TRAP) == pytest.approx(-0.2)
