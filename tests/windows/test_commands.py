"""The commands in Windows Python, from a folder with a space, an accent and an ampersand."""

import json
import os
from contextlib import contextmanager

import pandas as pd
import pytest

from kappa_xl.hosts.excel.build import build
from kappa_xl.hosts.excel.defender import RULES
from kappa_xl.hosts.excel.setup import _pins_of

from ..support import INPUTS
from ..support.workbooks import assert_same_ranking, stored
from .installing import blocked_by

NAMES = ["青松基金", "Łódź Macro", "Crédit Arb", "Фонд"]
pytestmark = pytest.mark.usefixtures("clean_profile")


@contextmanager
def held_open(wine, python, path):
    """As Excel holds an add-in: others may read it, but not write or replace it."""
    opening = "handle = files.CreateFile(sys.argv[1], files.GENERIC_READ, files.FILE_SHARE_READ, None, 3, 0, None)"
    script = f"import sys, win32file as files; {opening}; print(flush=True); input()"
    holder = wine.start(python, "-c", script, path)
    holder.stdout.readline()
    try:
        yield
    finally:
        holder.communicate(b"\n")


def test_rank_template_and_optimise(python, kappa_xl, ranked):
    folder = python.parent.parent
    file = folder / "données & 基金.csv"
    pd.read_csv(INPUTS / "clean.csv", index_col=0).set_axis(NAMES, axis=1).to_csv(file)
    options = [
        "--period",
        "common",
        "--benchmark",
        "Фонд",
        "--intervals",
        "--measures",
        "sortino,calmar,johnson_kappa_2",
    ]
    done = kappa_xl("rank", file, *options, "--format", "json", "-o", folder / "résultat.xlsx")
    expected = ranked(file, *options)
    pd.testing.assert_frame_equal(pd.DataFrame(json.loads(done.stdout)), pd.DataFrame(expected), rtol=1e-9)
    assert "over Фонд" in done.stderr
    assert_same_ranking(stored(folder / "résultat.xlsx")["Ranking"], ranked(file, *options[:4]), notes=False, rel=1e-9)
    assert all(name in kappa_xl("rank", file).stdout for name in NAMES)
    assert kappa_xl("template", "--returns", folder / "résultat.xlsx", "-o", folder / "modèle.xlsx").returncode == 0
    assert stored(folder / "modèle.xlsx")["Returns"][0][1:] == NAMES
    assert "walk-forward" in kappa_xl("optimise", file, "--order", "3").stdout


def test_install_twice_doctor_and_uninstall(wine, kappa_xl):
    assert kappa_xl("doctor").returncode == 1
    assert kappa_xl("install").returncode == 0
    wine.addin.with_name("PERSONAL.XLSB").write_text("mine")
    assert kappa_xl("install", "excel").returncode == 0
    assert sorted(path.name for path in wine.addin.parents[1].rglob("*")) == [
        "PERSONAL.XLSB",
        "XLSTART",
        "kappa-xl.xlam",
    ]
    done = kappa_xl("doctor")
    assert (done.returncode, "the server answers" in done.stdout) == (0, True)
    assert wine.menu.exists()
    assert (kappa_xl("uninstall").returncode, wine.menu.exists()) == (0, False)
    assert os.listdir(wine.addin.parent) == ["PERSONAL.XLSB"]


def test_an_add_in_that_excel_holds_or_that_is_not_ours_is_left_alone(wine, python, kappa_xl):
    kappa_xl("install")
    before = wine.addin.read_bytes()
    with held_open(wine, python, wine.addin):
        assert all("close Excel" in kappa_xl(command).stderr for command in ("install", "uninstall"))
    assert wine.addin.read_bytes() == before
    wine.addin.write_text("mine")
    assert all("not written by kappa-xl" in kappa_xl(command).stderr for command in ("install", "uninstall"))
    assert wine.addin.read_text() == "mine"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"xlwings": "0.30.0"}, "built for xlwings 0.30.0"),
        ({"python": "C:\\gone\\python.exe"}, "does not start"),
        ({"dll_folder": "C:\\gone"}, "dll is missing"),
    ],
)
def test_doctor_notices(wine, kappa_xl, addin, change, cause):
    wine.addin.parent.mkdir(parents=True)
    build(wine.addin, _pins_of(addin)._replace(**change))
    done = kappa_xl("doctor")
    assert (done.returncode, cause in done.stdout) == (1, True)


@pytest.mark.parametrize("rule", RULES)
def test_doctor_names_the_defender_rule(wine, kappa_xl, rule):
    with blocked_by(wine, rule):
        assert RULES[rule] in kappa_xl("install").stdout
        done = kappa_xl("doctor")
    assert (done.returncode, RULES[rule] in done.stdout) == (1, True)


@pytest.mark.parametrize(
    ("disguise", "cause"),
    [
        ("sysconfig.get_platform = lambda: 'win-arm64'", "ARM64"),
        ("sysconfig.get_platform = lambda: 'win32'", "32-bit"),
        (r"sys.base_prefix = r'C:\Program Files\WindowsApps\Python'", "Microsoft Store"),
    ],
)
def test_install_and_doctor_name_a_python_that_cannot_work(wine, python, disguise, cause):
    script = f"import sys, sysconfig; from kappa_xl.cli import main; {disguise}; main()"
    install, doctor = (wine.run(python, "-c", script, command) for command in ("install", "doctor"))
    assert (install.returncode, cause in install.stderr, wine.addin.exists()) == (2, True, False)
    assert (doctor.returncode, cause in doctor.stdout) == (1, True)
