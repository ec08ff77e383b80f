"""Calls of every worksheet function on the cells of Data."""

from collections.abc import Iterator

from ..engine.calculator import Calculator
from .sample import MONTHS
from .shared_cases import SHARED_CALLS, cases_of
from .table import Case


def _columns(first: str, last: str = "", rows: int = MONTHS) -> str:
    """With their header."""
    return f"Data!${first}$1:${last or first}${rows + 1}"


_ALDER, _BIRCH, _LATE, _DAMSON = map(_columns, "BCDE")
_DATED, _PANEL = _columns("A", "B"), _columns("A", "E")
_MOMENTS = "0.0075,0.02,-0.7,6"

_ONE_CELL = (
    f"KAPPA({_LATE},3,0.001,{_DAMSON})",
    f"KAPPA({_columns('H', rows=12)})",
    f"STUTZER_RATIO({_LATE},0.03)",
    f'KAPPA({_DATED},2,"5%/year")',
    f'KAPPA_OF("Birch",{_PANEL},"rank")',
    f"PRA_POLYNOMIAL({_ALDER},{{1,0.5}})",
    f'PRA_EXPOSURE({_ALDER},"lambda",2)',
    'NORMAL_EQUIVALENT("kappa_3",0.4)',
    f"MAX_DRAWDOWN({_DATED})",
    f"CALMAR({_DATED})",
    f"JOHNSON_LPM({_MOMENTS},2,0)",
    f"JOHNSON_DIST(0.01,{_MOMENTS})",
    f"JOHNSON_INV(0.05,{_MOMENTS})",
    f"JOHNSON_SHORTFALL(0.05,{_MOMENTS})",
    f"MOMENTS_BREAK_EVEN({{{_MOMENTS}}},0.8)",
    f"KAPPA_CROSSOVER({_ALDER},{_ALDER})",
)
ARRAYS = (
    f"KAPPA({_ALDER},{{1,2,3}},{{0;0.005;-1}})",
    f"RETURN_MOMENTS({_LATE})",
    f"JOHNSON_FIT({_MOMENTS})",
    f"MOMENTS_SENSITIVITY({{{_MOMENTS}}},3)",
    f"MOMENTS_SHOCK({{{_MOMENTS};0,0.03,0,3}},60,{{-0.1,0.02}})",
    'JOHNSON_MOMENTS("SB",0.5,1.2,-0.1,0.3)',
    "LOGNORMAL3_UPSIDE(17.3,16.7,-98.6,0)",
    f"FORSEY_SORTINO({_ALDER},0.05,12,500,3)",
    f"KAPPA_INTERVAL({_ALDER},2,0)",
    f"KAPPA_CROSSOVER({_BIRCH},{_DAMSON},2)",
    f"RANK_CORRELATION({_columns('B', 'E')})",
    f'KAPPA_TABLE({_PANEL},"omega,kappa_3",0,,"2019-03:2021-12")',
    f'KAPPA_TABLE({_PANEL},"calmar","2%/year",,"2y",,"quarterly",Data!$K$6)',
    f'KAPPA_OF({{"Damson";"Nobody";"Alder"}},{_PANEL},"kappa_3,rank,periods",0,,"3y")',
    f'KAPPA_OF(,{_PANEL},"fund,omega")',
    f"KAPPA_CHECK({_DATED})",
    f"KAPPA_CHECK({_ALDER},0.005)",
    f'KAPPA_REVIEW({_PANEL},"sortino","3y")',
    f"KAPPA_RANK_INTERVAL({_PANEL})",
    f"KAPPA_WEIGHTS({_PANEL},2,0,0.1,0.4)",
    f'KAPPA_HOLDINGS({_PANEL},{{"Alder",60;"Birch",40}},3)',
    f'KAPPA_ROLLING({_columns("A", "B", 8)},6,"lpm_1",0.02)',
    f"UNSMOOTH({_columns('B', rows=12)})",
    'KAPPA_REPORT("table",DataTable,DataSettings)',
    f'KAPPA_WHY("STUTZER",{_ALDER},0.05)',
)
# Each with the same call on the rows in use.
_WHOLE_COLUMNS = {
    "OMEGA(Data!$B:$B,0,Data!$E:$E)": f"OMEGA({_ALDER},0,{_DAMSON})",
    "CALMAR(Data!$A:$B)": f"CALMAR({_DATED})",
}


def one_cell_cases(core: Calculator, sheet: str) -> Iterator[Case]:
    yield from cases_of((*SHARED_CALLS, *_ONE_CELL), core, sheet)
    for call, same in zip(_WHOLE_COLUMNS, cases_of(_WHOLE_COLUMNS.values(), core, sheet), strict=True):
        yield Case(f"={call}", call, same.expected, call)
    # The hosts give different errors. The second factor keeps an unknown name from passing for one.
    sound = "OMEGA({-1;2})"
    yield Case("An error in the range is not skipped", f"ISERROR(KAPPA(Data!$G$2:$G$4))*{sound}", 2, sound)
