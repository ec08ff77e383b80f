"""The one day zero of a call, whose arguments may come from several workbooks."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from ..grid.day_zero import LATEST_DAY_ZERO, OF_1900, counting_from, day_of
from .errors import VALUE, refuse
from .ranges import as_rows, is_block
from .spec import MAY_HOLD_DATES, OF_ONE_FUND, Function, Parameter

_RESET = "choose 1899-12-30 under Tools, Options, Calc, Calculate, and enter the dates again"
_MIXED = "the dates come from workbooks with different date systems, 1900 and 1904; bring them into one workbook"


def shared_day_zero(function: Function, given: Sequence[Any], day_zeros: Sequence[date]) -> date:
    found = set(day_zeros)
    arguments = zip(function.parameters, given, day_zeros, strict=False)
    may_be_dated = [(cells, zero) for each, cells, zero in arguments if _may_hold_dates(each, cells)]
    if len(found) > 1 and not function.gives_dates:
        found = {zero for cells, zero in may_be_dated if _has_dates(cells, zero)}
    if len(found) > 1:
        raise refuse(VALUE, _MIXED)
    zero = next(iter(found), OF_1900)
    if may_be_dated and zero > LATEST_DAY_ZERO:
        raise refuse(
            VALUE, f"this workbook counts dates from {zero}, so they cannot be told from other numbers; {_RESET}"
        )
    return zero


def _may_hold_dates(parameter: Parameter, argument: Any) -> bool:
    return is_block(as_rows(argument)) if parameter.kind in OF_ONE_FUND else parameter.kind in MAY_HOLD_DATES


def _has_dates(argument: Any, zero: date) -> bool:
    with counting_from(zero):
        return any(day_of(cell) for row in as_rows(argument) for cell in row if isinstance(cell, (int, float)))
