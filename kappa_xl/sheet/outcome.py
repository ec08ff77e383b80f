"""Runs one worksheet function on the cells that it was given."""

from collections.abc import Sequence
from contextlib import nullcontext
from datetime import date
from typing import Any, NamedTuple

from ..core.arguments import KappaError
from ..grid.day_zero import counting_from
from ..messages import Door, Messages
from ..request.doors import formula_door
from .arguments import Arguments, read_arguments, refuse_prices
from .date_systems import shared_day_zero
from .errors import NAME, NUM, VALUE, BadInput, CellError, Refusal
from .functions import FUNCTIONS
from .spec import Function
from .spill import evaluate

_AS_USUAL = nullcontext()


class Outcome(NamedTuple):
    result: Any
    arguments: Arguments | None  # unless they could not be read
    messages: Messages  # about a panel


def outcome_of(name: str, args: tuple[Any, ...], day_zeros: Sequence[date]) -> Outcome:
    function, arguments, messages = FUNCTIONS.get(name), None, Messages()
    if function is None:
        return Outcome(CellError(NAME, f'there is no function "{name}"'), None, messages)
    try:
        with counting_from(shared_day_zero(function, args, day_zeros)) if day_zeros else _AS_USUAL:
            arguments = read_arguments(function, args)
            values = arguments.values
            result = evaluate(function, values) if function.explain else _run(function, values, messages)
        if not isinstance(result, CellError):
            refuse_prices(function, values)
        if isinstance(result, list) and len(result) == len(result[0]) == 1:
            result = result[0][0]
    except Exception as error:  # a host has nowhere to show a traceback
        result = as_cell_error(error, function)
    return Outcome(result, arguments, messages)


def as_cell_error(error: Exception, function: Function) -> CellError:
    if isinstance(error, Refusal):
        return error.error
    if isinstance(error, KappaError):
        return CellError(VALUE if isinstance(error, BadInput) else NUM, door_of(function).words(*error.messages))
    return CellError(VALUE, f"unexpected failure: {type(error).__name__}: {error}")


def door_of(function: Function) -> Door:
    return formula_door(each.name for each in function.parameters)


def _run(function: Function, arguments: list[Any], messages: Messages) -> Any:
    pairs = list(zip(function.parameters, arguments, strict=True))
    settings = {parameter.name: value for parameter, value in pairs if parameter.is_setting}
    if not settings:
        return function.run(*arguments)
    from ..request.request import Request  # only here, so that a first KAPPA need not wait for the reader

    own = (value for parameter, value in pairs if not parameter.is_setting)
    return function.run(Request(door_of(function), settings, messages), *own)
