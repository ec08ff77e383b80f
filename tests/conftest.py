import json
import os
import sys

import numpy as np
import pytest
from hypothesis import settings

from kappa_xl.book.builder import write_workbook
from kappa_xl.cli import main
from kappa_xl.frames import saved_roles
from kappa_xl.hosts.calc import office

from .scheduling import pytest_collection_modifyitems, pytest_xdist_make_scheduler, slow  # noqa: F401
from .support import SHARED
from .support.calc import Calc, absence, kappa_xl, private_profile

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _own_folder(monkeypatch, tmp_path):
    """So that no test leaves a file in the project."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _no_earlier_readings():
    """Or a table would be said to have lost the roles that another test read the same returns with."""
    saved_roles._latest.clear()


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the real return series are not in ../shared")
    return SHARED


@pytest.fixture
def returns():
    return np.random.default_rng(1).standard_t(5, 120) * 0.02 + 0.008


@pytest.fixture
def panel():
    """Four funds, two of them with ragged histories."""
    values = np.random.default_rng(2).standard_t(5, (120, 4)) * 0.02 + [0.012, 0.009, 0.006, 0.01]
    values[:30, 1] = values[-20:, 2] = np.nan
    return values


@pytest.fixture
def run(monkeypatch, capsys):
    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["kappa-xl", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return command


@pytest.fixture
def ranked(run):
    def table(*arguments):
        code, out, errors = run("rank", *arguments, "--format", "json")
        assert code == 0, errors
        return json.loads(out)

    return table


@pytest.fixture(scope="session")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "template.xlsx"
    write_workbook(path)
    return path


@pytest.fixture(scope="session")
def calc_available():
    if reason := absence():
        is_wanted = os.environ.get("KAPPA_XL_REQUIRE_CALC") or os.environ.get(office.FOLDER_VARIABLE)
        (pytest.fail if is_wanted else pytest.skip)(reason)


@pytest.fixture(scope="session")
def calc_env(calc_available, tmp_path_factory):
    env = private_profile(tmp_path_factory.mktemp("calc"))
    done = kappa_xl("install", "calc", env=env)
    assert done.returncode == 0, done.stderr
    return env


@pytest.fixture(scope="module")
def calc(calc_env):
    with Calc(calc_env) as running:
        yield running
