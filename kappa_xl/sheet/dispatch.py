"""The one entry point of every host."""

from collections.abc import Sequence
from contextlib import nullcontext
from datetime import date
from typing import Any

from ..core.arguments import KappaError
from ..grid.day_zero import counting_from
from ..messages import Door, Level, Messages
from ..request.doors import formula_door
from .arguments import read_arguments, refuse_prices
from .date_systems import shared_day_zero
from .errors import NAME, NUM, VALUE, BadInput, CellError, Refusal
from .functions import FUNCTIONS
from .ranges import as_rows
from .spec import Function
from .spill import evaluate

_AS_USUAL = nullcontext()


def call(name: str, *args: Any, day_zeros: Sequence[date] = ()) -> Any:
    """The worksheet function's result: a scalar, a `CellError` or a list of rows. It never raises.

    A range is a sequence of rows in which a blank is None. None for a whole argument means that it is omitted.
    `day_zeros` has, for each argument, the day from which its workbook counts dates. Without it that is the usual one.
    """
    return _call(name, args, day_zeros, [])


def _call(name: str, args: tuple[Any, ...], day_zeros: Sequence[date], messages: Messages) -> Any:
    function = FUNCTIONS.get(str(name).strip().upper())
    if function is None:
        return CellError(NAME, f'there is no function "{name}"')
    try:
        if function.name == "KAPPA_WHY":
            return _why(*args, day_zeros=day_zeros[1:])
        with counting_from(shared_day_zero(function, args, day_zeros)) if day_zeros else _AS_USUAL:
            arguments = read_arguments(function, args).values
            result = evaluate(function, arguments) if function.explain else _run(function, arguments, messages)
        if not isinstance(result, CellError):
            refuse_prices(function, arguments)
        return result[0][0] if isinstance(result, list) and len(result) == len(result[0]) == 1 else result
    except Refusal as refusal:
        return refusal.error
    except KappaError as error:
        return CellError(VALUE if isinstance(error, BadInput) else NUM, _door_of(function).words(*error.messages))
    except Exception as error:  # a host has nowhere to show a traceback
        return CellError(VALUE, f"unexpected failure: {type(error).__name__}: {error}")


def _run(function: Function, arguments: list[Any], messages: Messages) -> Any:
    pairs = list(zip(function.parameters, arguments, strict=True))
    settings = {parameter.name: value for parameter, value in pairs if parameter.is_setting}
    if not settings:
        return function.run(*arguments)
    from ..request.request import Request  # only here, so that a first KAPPA need not wait for the reader

    own = (value for parameter, value in pairs if not parameter.is_setting)
    return function.run(Request(_door_of(function), settings, messages), *own)


def _door_of(function: Function) -> Door:
    return formula_door(each.name for each in function.parameters)


def _why(function_name: Any = None, *args: Any, day_zeros: Sequence[date]) -> str | CellError:
    name = next(iter(as_rows(function_name)[0]), None)
    if isinstance(name, CellError):
        return name
    if not isinstance(name, str):
        return 'Give the name of the function in quotes, then its arguments: =KAPPA_WHY("KAPPA", B2:B61, 2, 0)'
    while args and args[-1] is None:
        args = args[:-1]
    name, messages = name.strip().lstrip("=").removesuffix("()").strip().upper(), Messages()
    result = _call(name, args, day_zeros, messages)
    if isinstance(result, CellError):
        return f"{result.code} {result.reason}"
    errors = (
        f"{cell.code} in row {row}, column {column} of the result: {cell.reason}"
        for row, cells in enumerate(as_rows(result), 1)
        for column, cell in enumerate(cells, 1)
        if isinstance(cell, CellError)
    )
    # A result without a column of notes has nowhere else to say these.
    doubts = _door_of(FUNCTIONS[name]).sentences(each for each in messages if each.level >= Level.GUESS)
    first = next(errors, "No error.")
    return " ".join([f"{first.removesuffix('.')}.", *doubts]) if doubts else first
