"""The portable edition, in two engines that share no code with it or with each other."""

import pytest

from kappa_xl.book.contents import Edition
from kappa_xl.book.portable.builder import write_portable
from kappa_xl.book.sample import sample_contents, synthetic_returns

from ..support.calendars import as_range
from ..support.edits import Analyst
from ..support.engines import ENGINES, IronCalc
from ..support.workbooks import differences

PAPERS = ("What-if", "Kaplan-Knowles")


@pytest.fixture(scope="session")
def portable(tmp_path_factory):
    path = tmp_path_factory.mktemp("portable") / "portable.xlsx"
    write_portable(path, sample_contents(Edition.PORTABLE))
    return path


@pytest.fixture(scope="session", params=ENGINES, ids=lambda engine: engine.__name__)
def load(request, slow):
    return request.param


@pytest.fixture
def pasted(slow, portable):
    """Gives an analyst who has pasted these returns over the sample."""

    def paste(frame, random=None, load=IronCalc):
        analyst = Analyst(load(portable).without(*PAPERS), as_range(synthetic_returns()), random)
        analyst.paste(frame)
        return analyst

    return paste


@pytest.fixture
def opened(slow, run, tmp_path):
    """Has the command write a workbook, and gives an engine that has calculated all its stored values anew."""

    def open_it(returns, *options, load=IronCalc):
        returns.rename_axis("Date").to_csv("funds.csv")
        code, _, errors = run("rank", "funds.csv", *options, "-o", "out.xlsx", "--portable", "--force")
        assert code == 0, errors
        engine = load(tmp_path / "out.xlsx").without(*PAPERS)
        engine.calculate()
        if load is IronCalc:  # formulon takes a minute to hand over every cell
            assert [each for each in differences(engine, tmp_path / "out.xlsx") if each[0] not in PAPERS] == []
        return engine

    return open_it


def ranking(engine, **controls):
    for name, value in controls.items():
        engine.write(name, [[value]])
    engine.calculate()
    return engine.read("Ranking!A1", 40, 30)
