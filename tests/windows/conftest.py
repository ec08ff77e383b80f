"""One Wine for all of these tests, with a Windows Python that has the package."""

import os
import shutil

import pytest

from ..support.calc import kappa_xl as kappa_xl_here
from .dll import Dll
from .wine import Wine, absence, python_zip


@pytest.fixture(scope="session")
def wine(slow, tmp_path_factory):
    if reason := absence():
        (pytest.fail if os.environ.get("KAPPA_XL_REQUIRE_WINE") else pytest.skip)(reason)
    running = Wine(prefix := tmp_path_factory.mktemp("wine"))
    yield running
    running.close()
    shutil.rmtree(prefix, ignore_errors=True)


@pytest.fixture(scope="session")
def python(wine):
    return wine.new_python(wine.drive / "Zoë & Co" / "Python 313")


@pytest.fixture(scope="session")
def kappa_xl(wine, python):
    return lambda *arguments: wine.run(python, "-m", "kappa_xl", *arguments)


@pytest.fixture(scope="session")
def addin(wine, kappa_xl, tmp_path_factory):
    """A copy of what install wrote."""
    wine.addin.unlink(missing_ok=True)  # this runs before clean_profile, so an earlier test's file may be there
    done = kappa_xl("install", "excel")
    assert done.returncode == 0, done.stderr
    return shutil.move(wine.addin, tmp_path_factory.mktemp("addin"))


@pytest.fixture(scope="module")
def dll(wine, python):
    running = Dll(wine, python)
    yield running
    running.close()


@pytest.fixture
def clean_profile(wine):
    wine.forget_installation()


@pytest.fixture(scope="session")
def setup(wine):
    path = wine.drive / "kappa-xl-setup.exe"
    done = kappa_xl_here("build", "windows", "--python", python_zip(), "-o", path)
    assert done.returncode == 0, done.stderr
    return path
