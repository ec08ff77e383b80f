"""These tests take minutes, so they run only when named, or when KAPPA_XL_REQUIRE_WINE is set."""

import os
import shutil

import pytest

from .dll import Dll
from .wine import Wine, absence


@pytest.fixture(scope="session")
def wine(request, tmp_path_factory):
    required = os.environ.get("KAPPA_XL_REQUIRE_WINE")
    if not (required or any("windows" in argument for argument in request.config.args)):
        pytest.skip("run by name: pytest tests/windows")
    if reason := absence():
        (pytest.fail if required else pytest.skip)(reason)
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
    for folder in (wine.addin.parent, wine.local / "kappa-xl", wine.local / "Programs"):
        shutil.rmtree(folder, ignore_errors=True)
