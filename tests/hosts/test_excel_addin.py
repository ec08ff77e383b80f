"""The built file, what it does to workbooks, and its installation."""

import os
import re
import sys
from pathlib import Path

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import VBAArray
from pyvbaanalysis import analyze_office_file

from kappa_xl import KappaError
from kappa_xl.hosts.excel import setup
from kappa_xl.hosts.excel.build import build, current_pins
from kappa_xl.hosts.excel.wrappers import Pins, read_pins
from kappa_xl.hosts.interpreter import KNOWN_FORMULAS, check_known_values, probe
from kappa_xl.sheet import FUNCTIONS

from ..support.calc import kappa_xl
from ..support.excel import Excel


def modules(path):
    return {Path(name).stem: code for _, _, name, code in VBA_Parser(str(path)).extract_macros()}


def test_a_second_reader_finds_every_function_and_its_help(addin):
    found = modules(addin)
    assert re.findall(r"Public Function (\w+)", found["KappaFunctions"]) == list(FUNCTIONS)
    for function in FUNCTIONS.values():
        for text in (function.summary, *(each.help for each in function.parameters)):
            assert text.replace('"', '""') in found["KappaHelp"]
            assert len(text) <= 255
    assert "Copyright (C) 2014-present, Zoomer Analytics" in found["xlwings"]
    assert max(len(line) for code in found.values() for line in code.splitlines()) < 1000


def test_static_analysis_finds_nothing(addin):
    problems = analyze_office_file(str(addin))
    assert "KappaBridge" in problems
    assert [each.message for module in problems.values() for each in module] == []


def test_no_workbook_can_choose_what_runs(addin, tmp_path, monkeypatch):
    assert not re.search("GetConfig|ActiveWorkbook|RunPython|MsgBox|cmd.exe", "".join(modules(addin).values()))
    (tmp_path / "numpy.py").write_text("raise SystemExit('shadowed')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert probe(Path(sys.executable))["xlwings"] == current_pins().xlwings


def test_awkward_paths_reach_the_dll_unchanged(tmp_path):
    pins = Pins("C:\\Users\\Zoë O'Neil & 李 100%\\env\\Scripts\\python.exe", "C:\\Users\\Zoë\\env", "0.37.8")
    build(tmp_path / "a.xlam", pins)
    source = modules(tmp_path / "a.xlam")["xlwings"]
    assert source.isascii()
    assert read_pins(source) == pins
    app = ExcelApplication()
    app.add_module(re.search("Function XLPyCommand.*?End Function", source, re.DOTALL)[0])
    assert app.run("XLPyCommand") == f'"{pins.python}" -E -P -c "import xlwings; xlwings.serve(\'$(CLSID)\')"'


def test_a_colleagues_link_is_repointed(addin):
    class LinkedBook(VBAObject):
        """The interpreter's workbooks have no links."""

        changed = []

        @method
        def LinkSources(self, kind):
            links = ["D:\\them\\KAPPA-XL.xlam", "D:\\prices.xlsx", "D:\\old-kappa-xl.xlam", "C:\\me\\kappa-xl.xlam"]
            return VBAArray([(1, 4)], items=links)

        @method
        def ChangeLink(self, old, new, kind):
            self.changed.append((old, new))

    Excel(addin).app.run("RelinkWorkbook", LinkedBook(), "C:\\me\\kappa-xl.xlam")
    assert LinkedBook.changed == [("D:\\them\\KAPPA-XL.xlam", "C:\\me\\kappa-xl.xlam")]


@pytest.mark.parametrize("unbound", [True, False])
def test_formulas_are_entered_again_only_if_one_is_unbound(addin, monkeypatch, unbound):
    excel = Excel(addin)
    formulas = ["=KAPPA(B1:B9)" if unbound else "=OTHER(B1:B9)", '=IFERROR(STUTZER(B1:B9),"")', "=SUM(B1:B9)"]
    excel.run(
        "\n".join(
            f'Cells({row}, 1).Formula = "{text.replace(chr(34), chr(34) * 2)}"' for row, text in enumerate(formulas, 1)
        )
    )
    assert excel.value('Range("A1").Value').code == "#NAME?"
    kind, entered = type(excel.run(f"Set Step{excel.runs + 1} = Cells(1, 1)")), []
    original = kind.vba_set

    def watched(self, name, value, *arguments, **options):
        entered.append(value)
        return original(self, name, value, *arguments, **options)

    monkeypatch.setattr(kind, "vba_set", watched)
    excel.run("BindFormulas ActiveWorkbook")
    assert [text.replace("@", "") for text in entered] == (formulas[:2] if unbound else [])


@pytest.fixture
def profile(tmp_path, monkeypatch):
    """A roaming profile, and a folder that holds the DLLs which only xlwings' Windows wheel has."""
    pins = current_pins()._replace(dll_folder=str(tmp_path))
    for bits in (32, 64):
        (tmp_path / f"xlwings{bits}-{pins.xlwings}.dll").touch()
    monkeypatch.setattr(setup, "current_pins", lambda: pins)
    monkeypatch.setattr(setup, "excel_is_present", lambda: False)
    monkeypatch.setattr(setup.platformdirs, "user_data_dir", lambda roaming: tmp_path / "Zoë & Co")
    return tmp_path / "Zoë & Co" / "Microsoft" / "Excel" / "XLSTART"


def test_install_twice_and_uninstall(profile):
    setup.install()
    (profile / "PERSONAL.XLSB").write_text("mine")
    setup.install()
    assert sorted(path.name for path in profile.parent.rglob("*")) == ["PERSONAL.XLSB", "XLSTART", "kappa-xl.xlam"]
    assert "DLL match" in " ".join(setup.checks())
    setup.uninstall()
    assert os.listdir(profile) == ["PERSONAL.XLSB"]


def test_a_failed_upgrade_keeps_the_old_addin(profile, monkeypatch):
    setup.install()
    before = setup.addin_path().read_bytes()
    monkeypatch.setattr(setup, "build", lambda path, pins: path.write_text("half"))
    with pytest.raises(KappaError):
        setup.install()
    assert setup.addin_path().read_bytes() == before


def test_a_file_that_is_not_ours_is_left_alone(profile):
    profile.mkdir(parents=True)
    with ExcelFile.create_new(setup.addin_path()) as other:
        other.save()
    for action in (setup.install, setup.uninstall):
        with pytest.raises(KappaError, match="not written by kappa-xl"):
            action()
    assert setup.is_installed()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"xlwings": "0.30.0"}, "built for xlwings 0.30.0"),
        ({"python": "gone"}, "does not start"),
        ({"dll_folder": "gone"}, "dll is missing"),
    ],
)
def test_doctor_notices(profile, change, cause):
    profile.mkdir(parents=True)
    build(setup.addin_path(), setup.current_pins()._replace(**change))
    with pytest.raises(KappaError, match=cause):
        list(setup.checks())


@pytest.mark.skipif(sys.platform == "win32", reason="Excel can run the functions here")
def test_elsewhere_install_points_to_calc():
    done = kappa_xl("install", "excel")
    assert done.returncode == 2
    assert "install calc" in done.stderr


@pytest.mark.skipif(not setup.excel_is_present(), reason="needs Excel for Windows")
def test_real_excel(addin):
    *values, error = setup.recalculate(addin, [*KNOWN_FORMULAS, "=ERROR.TYPE(STUTZER({-2;1}))"])
    check_known_values(values, "Excel")
    assert error == 6
