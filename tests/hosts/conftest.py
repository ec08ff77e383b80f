import pytest

from kappa_xl.hosts.excel.build import build


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "kappa-xl.xlam"
    build(path)
    return path
