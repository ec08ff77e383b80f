"""The portable What-if, against the add-in's, which tests/what_if holds to plain arithmetic."""

import pytest

from kappa_xl.book.contents import Edition
from kappa_xl.book.portable.builder import write_portable
from kappa_xl.book.sample import sample_contents

from ..support.engines import Formulon, IronCalc
from ..support.workbooks import stored
from ..what_if.reading import CONVERTIBLE, EVENT, LARCH, TYPED, WhatIf
from ..what_if.test_figures import AWKWARD, contents_of, what_if

pytestmark = pytest.mark.usefixtures("slow")

MANAGERS = [
    LARCH,
    [None] * 7,
    ["Maple", None, 0.12, 0.11, 0.2, 1, 24],
    ["larch", *LARCH[1:]],
    ["Impossible", None, 0.09, 0.06, -3, 4, 60],
    ["In percent", None, 9, 6, 0, 0, None],
    ["No shape", None, 0.09, 0.06, None, None, None],
    ["No loss", None, 0.2, 0.01, 0.5, -0.5, None],
    ["Too short", None, 0.3, 0.01, 0.5, -0.5, 8],
    [EVENT, "Directional", -0.05, 0.1, 0, 0, None],
]
CASES = [
    (None, {"WhatIfFund": CONVERTIBLE, "WhatIfShock": -0.06, "WhatIfFactsheets": MANAGERS}),
    (None, {"WhatIfFund": EVENT, "WhatIfNewSkew": -2, "WhatIfNewKurt": 12, "WhatIfOrder": 2.5, "WhatIfTau": 0.004}),
    (None, {"WhatIfFund": "Larch", "WhatIfShock": -0.1, "WhatIfFactsheets": MANAGERS, "KappaOrder": 3}),
    (None, TYPED | {"WhatIfKurt": 2.5, "WhatIfGroup": "Directional", "WhatIfPeriods": 36, "WhatIfShock": -0.1}),
    (None, TYPED | {"WhatIfMean": 0.09, "WhatIfShock": -0.1}),
    (None, {"WhatIfFund": EVENT, "WhatIfNewSkew": -2.5, "Threshold": 0.04, "ThresholdBasis": "per year"}),
    (None, {"WhatIfFund": "Too short", "WhatIfFactsheets": MANAGERS}),
    (None, {"WhatIfFund": CONVERTIBLE, "WhatIfNewSD": 0.034, "WhatIfNewMean": -0.001}),
    (None, {"WhatIfFund": EVENT, "WhatIfShock": -6}),
    (None, {"WhatIfFund": "Nobody"}),
    (None, TYPED | {"WhatIfKurt": 1}),
    (None, {"WhatIfSD": 0.02}),
    (AWKWARD, {"WhatIfFund": "Young", "WhatIfShock": -0.3}),
    (AWKWARD, {"WhatIfFund": "Steady", "WhatIfNewMean": 0.001, "WhatIfOrder": 1}),
    (AWKWARD, {"WhatIfFund": "Late", "ComparisonPeriod": "2y"}),
    (AWKWARD, {"WhatIfFund": "T-bill rate", "WhatIfTau": 0.002}),
    (
        AWKWARD,
        {"BenchmarkName": "Fund G", "ComparisonPeriod": "3y", "WhatIfShock": -0.05, "WhatIfFactsheets": MANAGERS},
    ),
]


def results(sheet, n):
    """All that both editions show. Their messages differ in words."""
    kappas = [
        sheet.figure(f"Kappa {order}$", column) for order in (1, 2, 3, 4, n) for column in ("own", "base", "scenario")
    ]
    is_error = sheet.status.startswith("Error")
    warnings = [part in sheet.status for part in ("under 3", "may be a year's", "Kappa is negative")]
    managers = (sheet.manager(place) for place in range(len(MANAGERS)))
    return [
        is_error,
        *(() if is_error else warnings),
        "negative Kappa" in sheet.about_managers,
        *(cell if cell != "n/a" else "" for manager in managers for cell in manager[:4]),
        *(cell for column in ("base", "scenario") for cell in sheet.standing(n, column)),
        *kappas,
        *(
            sheet.figure(label, column)
            for label in ("Return for a", "Volatility for")
            for column in ("base", "scenario")
        ),
        *((*sheet.moments("base"), *sheet.moments("scenario"), sheet.title) if not is_error else ()),
    ]


def nearly(cells):
    return [cell if isinstance(cell, str) else pytest.approx(cell, rel=1e-8) for cell in cells]


def calculated(engine):
    engine.without("Kaplan-Knowles").calculate()
    return engine.read("What-if!A1", 190, 25)


@pytest.mark.parametrize(("returns", "inputs"), CASES, ids=range(len(CASES)))
def test_it_calculates_what_it_stores_and_what_the_add_in_shows(returns, inputs):
    contents = sample_contents(Edition.PORTABLE) if returns is None else contents_of(returns)
    write_portable("portable.xlsx", contents._replace(inputs=inputs))
    cells, n = calculated(IronCalc("portable.xlsx")), inputs.get("WhatIfOrder", inputs.get("KappaOrder", 2))
    assert results(WhatIf(cells), n) == nearly(results(what_if(returns, **inputs), n))
    # The far corners of the grids have curves that the formulas refuse.
    labels = [row[0] for row in cells]
    grids = range(labels.index("Threshold per month"), labels.index("Fund"))
    for row, (found, written) in enumerate(zip(cells, stored("portable.xlsx")["What-if"], strict=False)):
        may_be = ["n/a" if row in grids and cell == "n/a" else own for cell, own in zip(found, written, strict=True)]
        assert found == nearly(may_be)


def test_each_manager_keeps_its_results_when_rows_are_deleted_or_inserted(portable):
    engine = IronCalc(portable)
    engine.write(
        "WhatIfFactsheets",
        [[name, None, growth, *LARCH[3:]] for name, growth in {"A": 0.1, "B": 0.05, "C": 0.07, "D": 0.2}.items()],
    )
    sheet = WhatIf(calculated(engine))
    second, kappas = sheet.rows.index(sheet.row("B$")), [sheet.row(f"{name}$")[8] for name in "CD"]
    engine.shift("What-if", "rows", second, -1)
    engine.shift("What-if", "rows", second + 1, 1)
    sheet = WhatIf(calculated(engine))
    assert [sheet.row(f"{name}$")[8:10] for name in "CD"] == [[kappas[0], "3 of 3"], [kappas[1], "1 of 3"]]


def test_typing_gives_the_same_in_the_second_engine(portable):
    engine, (_, inputs) = Formulon(portable), CASES[0]
    for name, value in (inputs := inputs | {"WhatIfTau": 0.002}).items():
        engine.write(name, value if isinstance(value, list) else [[value]])
    sheet, add_in = WhatIf(calculated(engine)), what_if(**inputs)
    assert results(sheet, 2) == nearly(results(add_in, 2))
    least = float(add_in.manager(4)[-1].split()[-1])
    notes = [sheet.manager(place)[-1] for place in range(2, 9)]
    parts = ["short", "earlier row", f"above {least:.2f}", "write 9%", "all four", "no weight below", "needs 12"]
    assert [part in note for part, note in zip(parts, notes, strict=True)] == [True] * 7
