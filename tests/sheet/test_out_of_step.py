"""A benchmark without dates is refused where its heading, or the fund's, shows that it is a row out of step."""

import pytest

from kappa_xl.sheet import CellError, call

from ..support.cases import assert_cells
from .own_sheet import CLEAN, column, dated, kappa

FUND, MARKET = CLEAN.iloc[:, 0], CLEAN.iloc[:, 1]
PANEL = dated(CLEAN)
TWO_HEADER_ROWS = [PANEL[0], [None, *["USD"] * CLEAN.shape[1]], *PANEL[1:]]
UNDER_A_TITLE = [["Returns", *[None] * CLEAN.shape[1]], [None] * len(PANEL[0]), *PANEL]
ONE_SHORT = column("Market", MARKET[:-1])


@pytest.mark.parametrize(
    "given",
    [
        ("KAPPA", column(FUND), 2, 0, ONE_SHORT),
        ("KAPPA", column("Fund", FUND[:-1]), 2, 0, column(MARKET)),
        ("KAPPA", column("USD", FUND), 2, 0, column("Market", "USD", MARKET[:-1])),
        ("KAPPA", dated(FUND), 2, 0, ONE_SHORT),
        ("KAPPA_OF", FUND.name, PANEL, "sortino", 0, ONE_SHORT),
        ("KAPPA_OF", FUND.name, TWO_HEADER_ROWS, "sortino", 0, column("Market", "USD", MARKET[:-1])),
        ("KAPPA_OF", FUND.name, UNDER_A_TITLE, "sortino", 0, column(None, None, "Market", MARKET[:-3])),
        ("KAPPA_OF", FUND.name, PANEL, "sortino", 0, [[None], *ONE_SHORT]),
        ("KAPPA", column("Fund", FUND), 2, 0, [[None], *ONE_SHORT]),
        ("KAPPA_TABLE", PANEL[1:], "sortino", 0, ONE_SHORT),
        ("KAPPA_OF", FUND.name, PANEL, "sortino", 0, [[cell for (cell,) in ONE_SHORT]]),
    ],
)
def test_it_is_refused(formula, given):
    result, why = formula(*given)
    assert (result, "do not line up" in why) == (CellError("#VALUE!"), True)


@pytest.mark.parametrize("before", [[None], ["n/a"], ["not launched"] * 2])
def test_one_that_only_starts_late_is_not(before):
    late, expected = column(before, MARKET[len(before) :]), kappa((FUND - MARKET)[len(before) :])
    assert_cells(call("KAPPA", column(FUND), 2, 0, late), expected)
    assert_cells(call("KAPPA_OF", FUND.name, PANEL, "sortino", 0, late), expected)
    assert_cells(call("KAPPA_OF", FUND.name, PANEL, "sortino", 0, [["Market"], *late]), expected)
