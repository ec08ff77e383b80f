"""The sheet's top line, from the cells that it shows."""

from collections.abc import Mapping, Sequence

from ....compare.what_if.base import NOT_FOUND, TYPE_ALL_FOUR
from ....compare.what_if.cautions import (
    FIT_IS_POOR,
    HIGH_MEAN,
    HIGH_VOLATILITY,
    LOW_KURTOSIS,
    NEARLY_A_YEARS,
    NEGATIVE_KAPPA,
    NORMAL_KURTOSIS,
    POOR_FIT,
    SLIGHT_MISS,
)
from ....compare.what_if.scenario import NEEDS_A_LENGTH
from ....core.what_if.factsheet import MONTHS_A_YEAR
from ...canvas import quoted
from ...what_if.comparison import BASE, KAPPA_ROWS, NEW_MOMENTS, ROWS, SCENARIO, TYPED_MOMENTS, moments_in

_NO_MOMENTS = "the base has no moments. A fund's note on Ranking, or a manager's below, says why"
_NO_THRESHOLD = "a threshold per year needs Periods a year, on Ranking"
_NOT_ADDED = "the added return must be a decimal such as -6%, and the history a whole number from 2 up"
_MAY_BE_YEARLY = "a typed mean or SD may be a year's; a factsheet's annual figures go in the table below"


def first_of(texts: Mapping[str, str], otherwise: str = '""') -> str:
    """The formula for the text of the first condition that holds."""
    return "".join(f"IF({condition},{text}," for condition, text in texts.items()) + otherwise + ")" * len(texts)


def error(is_unknown: str, is_typed: str, changed: Sequence[str], tau: str) -> str:
    """`changed` are the cells of the scenario's moments before a period is added."""
    base = moments_in(BASE)
    faults = {
        is_unknown: f'WhatIfFund&" {NOT_FOUND}"',
        f'AND({is_typed},{base[0]}="")': quoted(TYPE_ALL_FOUR),
        f"COUNT({base[0]}:{base[-1]})<4": quoted(_NO_MOMENTS),
        f'{tau}=""': quoted(_NO_THRESHOLD),
        **_impossible(base, "", is_typed),
        f"COUNT({changed[0]}:{changed[-1]})<4": '"each changed moment must be a number"',
        **_impossible(changed, "in the scenario, ", f'{NEW_MOMENTS[-1]}<>""'),
        f'AND(WhatIfShock<>"",{BASE}{ROWS["periods"]}="")': quoted(NEEDS_A_LENGTH),
        f'{moments_in(SCENARIO)[0]}=""': quoted(_NOT_ADDED),
    }
    return first_of({condition: f'"Error: "&{text}&". "' for condition, text in faults.items()})


def _impossible(moments: Sequence[str], start: str, is_kurtosis_typed: str) -> dict[str, str]:
    _, sd, skew, kurt = moments
    advice = f'IF(AND({is_kurtosis_typed},{kurt}+3>{skew}^2+1),"; if this is Excel\'s KURT, add 3","")'
    return {
        f"{sd}<=0": f'"{start}the SD must be above 0"',
        f"{kurt}<={skew}^2+1": f'"{start}this skewness needs a kurtosis above "&ROUND({skew}^2+1,4)&{advice}',
    }


def warnings(is_typed: str, per_year: str, tau: str, own_kappa: str, kappa: str) -> str:
    """The last two are the base's Kappa of order n, from its returns and on its curve."""
    year = f"IF({per_year}>0,{per_year},{MONTHS_A_YEAR:g})"

    def is_typed_so(place: int, condition: str) -> str:
        in_base, in_scenario = (
            f"IF(ISNUMBER({name}),{condition.format(name)},FALSE)"
            for name in (TYPED_MOMENTS[place], NEW_MOMENTS[place])
        )
        return f"OR(AND({is_typed},{in_base}),{in_scenario})"

    mean, sd = is_typed_so(0, f"ABS({{}})*{year}>{HIGH_MEAN}"), is_typed_so(1, f"{{}}*{year}^0.5>{HIGH_VOLATILITY}")
    base_mean, base_sd, *_ = moments_in(BASE)
    is_as_a_years = f"IFERROR({NEW_MOMENTS[1]}>{NEARLY_A_YEARS}*{base_sd}*{year}^0.5,FALSE)"
    miss = f"ABS({kappa}-{own_kappa})"
    is_far = f"AND({miss}>{SLIGHT_MISS},{miss}>{POOR_FIT}*ABS({kappa}),{miss}>{POOR_FIT}*ABS({own_kappa}))"
    cautions = {
        f"AND({year}>1,OR({mean},{sd},{is_as_a_years}))": _MAY_BE_YEARLY,
        is_typed_so(3, f"{{}}<{NORMAL_KURTOSIS}"): LOW_KURTOSIS,
        f"AND(ISNUMBER({tau}),OR({base_mean}<{tau},{moments_in(SCENARIO)[0]}<{tau}))": NEGATIVE_KAPPA,
        f'IF(OR({own_kappa}="",{kappa}=""),FALSE,IFERROR({is_far},{kappa}<>{own_kappa}))': FIT_IS_POOR,
    }
    return "&".join(f'IF({condition},{quoted(f"Warning: {text}. ")},"")' for condition, text in cautions.items())


def kappa_of_order(column: str, order: str) -> str:
    """The cell among the column's Kappas that has this order."""
    *usual, other = (f"{column}{row}" for row in KAPPA_ROWS.values())
    return first_of({f"{order}={each}": cell for each, cell in enumerate(usual, 1)}, other)
