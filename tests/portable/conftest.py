"""The portable edition, in two engines that share no code with it or with each other."""

import pytest

from kappa_xl.book.contents import Edition
from kappa_xl.book.portable.builder import write_portable
from kappa_xl.book.sample import sample_contents, synthetic_returns

from ..support.calendars import as_range
from ..support.edits import Analyst
from ..support.engines import ENGINES, IronCalc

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


def ranking(engine):
    engine.calculate()
    return engine.read("Ranking!A1", 40, 18)
