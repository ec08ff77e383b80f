"""What each edition shows as it opens in Calc, before anything is edited or recalculated."""

import re

import pytest

from kappa_xl.sheet import CellError

from ..support import ROOT
from ..support.calc import Calc, private_profile
from ..support.engines import Engine
from ..support.workbooks import differences, stored

pytestmark = pytest.mark.usefixtures("slow")

TEMPLATE, PORTABLE = ROOT / "workbook" / "kappa-xl.xlsx", ROOT / "workbook" / "kappa-xl-portable.xlsx"


@pytest.fixture(scope="module")
def bare(calc_available, tmp_path_factory):
    """Without the extension."""
    with Calc(private_profile(tmp_path_factory.mktemp("bare"))) as running:
        yield running


def words(calc, *cells):
    return [str(calc.read(cell)[0][0]) for cell in cells]


def silent_on(calc, path, missing):
    """The sheets that do not say at their top what is missing."""
    return [name for name in Engine(path).sheets if missing not in str(calc.read(f"{name}!A1:A4"))]


def test_with_the_extension_every_cell_is_as_stored(calc):
    calc.open(TEMPLATE)
    assert differences(calc, TEMPLATE) == []


def test_a_sheet_that_was_never_shown_is_saved_with_its_values(calc, tmp_path):
    calc.open(TEMPLATE)
    calc.save(tmp_path / "saved.xlsx")
    saved, written = stored(tmp_path / "saved.xlsx"), stored(TEMPLATE)
    for name in ("Ranking", "Review", "Fund"):
        assert [row[:15] for row in saved[name][:45]] == [pytest.approx(row[:15]) for row in written[name][:45]]


def test_a_missing_add_in_is_named_and_does_not_look_like_missing_data(bare):
    bare.open(TEMPLATE)
    for then in (lambda: None, lambda: bare.write("WhatIfSkew", [[0.3]]), bare.recalculate):
        then()
        answers, why = words(bare, "Start!B13", "Start!B14")
        assert (answers, why[:24]) == ("No", "The add-in is not loaded")
        silent = silent_on(bare, TEMPLATE, "the add-in is not answering")
        assert silent == ["Start", "Returns", "Published", "Workings"]
        assert not any("n/a" in row for name in ("Ranking", "What-if") for row in bare.sheet(name))
    assert bare.read("NoValue") == [["no add-in"]]
    assert bare.read("What-if!B58")[0][0] in ("no add-in", CellError("Err:509"))  # 26.8 fails the cell despite IFERROR


@pytest.mark.parametrize("host", ["bare", "calc"])
def test_the_portable_edition_says_what_it_needs_and_ranks_nothing(request, host):
    calc = request.getfixturevalue(host)
    calc.open(PORTABLE)
    for then in (lambda: None, lambda: calc.write("Threshold", [[0.003]]), calc.recalculate):
        then()
        assert all(re.search("needs Excel 365.*Do not save", line) for line in words(calc, "Start!B14", "Ranking!A1"))
        assert silent_on(calc, PORTABLE, "needs Excel 365") == ["Start", "Returns", "Funds", "Workings"]
        assert {cell for row in calc.read("Ranking!A5:Q30") for cell in row} == {""}
