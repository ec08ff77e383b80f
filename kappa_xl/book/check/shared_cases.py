"""The cases of the functions that both editions have, and the cells that they read."""

from collections.abc import Iterable, Iterator

from ...sheet import CellError
from .. import styles
from ..canvas import Sheet
from ..engine.calculator import Calculator
from .table import Case

# With a header and a blank, as on a sheet.
_RETURNS = ["Fund", -0.1, 0.02, None, 0.01, 0.03, 0.09, -0.015, 0.04, "closed", 0.01]
_BENCHMARK = ["Index", -0.04, 0.01, 0.02, None, 0.01, 0.03, 0.005, 0.01]
SHARED_CALLS = (
    "KAPPA(G5:G13)",
    "KAPPA(G5:G13,2.5,0.005,H5:H13)",
    "KAPPA(G5:G13,2,-1)",
    "KAPPA(G5:G13,0)",
    "KAPPA(G5:G15)",
    "KAPPA({0.01;-999;0.02;-0.01})",
    "KAPPA({101;0.021;-0.01;0.013;0.035})",
    "KAPPA({0.021;-0.01;0.013;0.035;-0.004;0.016;6})",
    "OMEGA(G5:G13,0.01)",
    "SORTINO(G5:G13,0,H5:H13)",
    "LPM(G5:G13,0,0.015)",
    "LPM(G5:G13,3)",
    "DOWNSIDE_DEV(G5:G13,0.02)",
    "UPSIDE_RATIO(G5:G13)",
    "INFO_RATIO(G5:G13,0,H5:H13)",
    "STUTZER(G5:G13)",
    "STUTZER(G5:G13,0.05)",
    "STUTZER_RATIO(G5:G13,0.05)",
    "LAMBDA_PRA(G5:G13,0.001)",
    *(f"INDEX(RETURN_MOMENTS(G5:G13),1,{place})" for place in range(1, 5)),
    "JOHNSON_KAPPA(0.5,1,0,3)",
    "JOHNSON_KAPPA(0.5,1,1E-7,3)",
    "JOHNSON_KAPPA(0.0075,0.02,-0.7,6,3,0.001)",
    "JOHNSON_KAPPA(0.0075,0.02,0.6,2.4,1.5)",
    "JOHNSON_KAPPA(0.0075,0.02,-0.6,2.4,2)",
    "JOHNSON_KAPPA(0.3,1,4,41,2)",
    "JOHNSON_KAPPA(0,1,2,4)",
    "MOMENTS_KAPPA(RETURN_MOMENTS(G5:G13),3,0.001)",
    "MOMENTS_KAPPA(MOMENTS_SHOCK({0.0075,0.02,-0.7,6},60,-0.1))",
    "MOMENTS_KAPPA(MOMENTS_SHOCK({0.0075;0.02;-0.7;6},24,G6:G10))",
    "MOMENTS_KAPPA(MOMENTS_FROM_FACTSHEET(0.09,0.06,-1.2,4))",
    "MOMENTS_KAPPA(MOMENTS_FROM_FACTSHEET(0.09,0.06,-1.2,4,4,20))",
)
ERROR_TYPES = {"#DIV/0!": 2, "#VALUE!": 3, "#NUM!": 6, "#N/A": 7}


def place_returns(sheet: Sheet) -> None:
    sheet.header("G4", ["Returns", "Benchmark"], left=())
    sheet.down("G5", _RETURNS, styles.RIGHT)
    sheet.down("H5", _BENCHMARK, styles.RIGHT)


def cases_of(calls: Iterable[str], core: Calculator, sheet: str) -> Iterator[Case]:
    """Calls that give one cell, as they would stand on that sheet."""
    for call in calls:
        ((expected,),) = core.rows(f"={call}", sheet)
        if isinstance(expected, CellError):
            # Calc's ERROR.TYPE does not see an add-in's error until another function has passed it on.
            yield Case(f"=ERROR.TYPE({call})", f"ERROR.TYPE(ABS({call}))", ERROR_TYPES[expected.code], call)
        else:
            yield Case(f"={call}", call, expected, call)
