import pytest


@pytest.fixture
def book(calc, template):
    calc.open(template)
    return calc


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
