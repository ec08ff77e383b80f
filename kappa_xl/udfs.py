"""The function list as xlwings UDFs, which the Excel add-in calls.

xlwings' usual conversion would drop error cells as blanks, so values pass raw. In both directions an error is
the integer that COM uses for it, and every number is a float.
"""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings as xw

from .grid.day_zero import OF_1900, OF_1904
from .sheet import FUNCTIONS, CellError, call
from .sheet.spec import ArgumentKind, Function

_COM_ERROR = -2146828288  # plus the number that CVErr takes
_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
}
_NUMBERS |= {"#GETTING_DATA": 2043, "#SPILL!": 2045, "#CONNECT!": 2046, "#BLOCKED!": 2047, "#UNKNOWN!": 2048}
_NUMBERS |= {"#FIELD!": 2049, "#CALC!": 2050, "#BUSY!": 2051}
_CODES = {_COM_ERROR + number: code for code, number in _NUMBERS.items()}
_OMITTED = -2147352572
_LONGEST_TEXT_IN_ARRAY = 255


def _from_excel(value: Any) -> Any:
    if isinstance(value, (tuple, list)):
        return [cell if type(cell) is float else _from_excel(cell) for cell in value]
    if type(value) is int and 0 <= value - _COM_ERROR < 2**16:
        return CellError(_CODES.get(value, "#VALUE!"))
    return value


def _to_excel(result: Any) -> list[list[Any]]:
    """Lists, because pywin32 would take a tuple for several results."""

    def cell(value: Any, longest: int | None) -> Any:
        if isinstance(value, CellError):
            return _COM_ERROR + _NUMBERS.get(value.code, _NUMBERS["#VALUE!"])
        return value[:longest] if isinstance(value, str) else float(value)

    if not isinstance(result, list):
        return [[cell(result, None)]]
    return [[cell(value, _LONGEST_TEXT_IN_ARRAY) for value in row] for row in result]


def _expose(function: Function) -> Callable[..., Any]:
    def udf(*arguments: Any) -> list[list[Any]]:
        return _to_excel(call(function.name, *map(_from_excel, arguments)))

    signature = [
        inspect.Parameter(each.name, inspect.Parameter.VAR_POSITIONAL)
        if each.kind is ArgumentKind.REST
        else inspect.Parameter(
            each.name,
            inspect.Parameter.POSITIONAL_OR_KEYWORD,
            default=None if place >= function.least_arguments else inspect.Parameter.empty,
        )
        for place, each in enumerate(function.parameters)
    ]
    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__, udf.__annotations__ = function.summary, {}
    udf.__signature__ = inspect.Signature(signature)  # type: ignore[attr-defined]
    exposed = xw.func(category="kappa-xl")(udf)
    for parameter in function.parameters:
        exposed = xw.arg(parameter.name, "raw", doc=parameter.help)(exposed)
    return xw.ret("raw")(exposed)


def _in_date_systems(systems: str, name: str, arguments: tuple[Any, ...]) -> list[list[Any]]:
    """The add-in's way to any function, when a workbook is on the 1904 system. `systems` has a 1 for each argument
    from such a workbook, and a 0 for the others."""
    given = (None if each == _OMITTED and type(each) is int else _from_excel(each) for each in arguments)
    return _to_excel(call(name, *given, day_zeros=[OF_1904 if mark == "1" else OF_1900 for mark in systems]))


_in_date_systems.__annotations__ = {}  # xlwings would take them for converters
in_date_systems = xw.ret("raw")(xw.arg("arguments", "raw")(xw.func(_in_date_systems)))

globals().update({name: _expose(function) for name, function in FUNCTIONS.items()})
