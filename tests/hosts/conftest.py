import pytest

from kappa_xl.hosts.excel.build import build


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "kappa-xl.xlam"
    build(path)
    return path


@pytest.fixture
def supply(monkeypatch):
    """Gives one of the interpreter's objects a member that it lacks, or that is to be watched."""

    def member(excel, expression, wanted, function):
        kind = type(excel.run(f"Set Step{excel.runs + 1} = {expression}"))
        original = kind.vba_get

        def get(self, name, arguments=(), *rest, **options):
            return function(*arguments) if name.lower() == wanted else original(self, name, arguments, *rest, **options)

        monkeypatch.setattr(kind, "vba_get", get)

    return member
