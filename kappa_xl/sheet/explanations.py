"""KAPPA_WHY and KAPPA_CHECK, which put another call's error and its doubts into words."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from ..messages import Level, Messages
from .errors import CellError
from .functions import FUNCTIONS
from .outcome import Outcome, door_of, outcome_of
from .ranges import as_rows
from .spec import Function

_HOW_TO_ASK = 'Give the name of the function in quotes, then its arguments: =KAPPA_WHY("KAPPA", B2:B61, 2, 0)'


def why(given: tuple[Any, ...], day_zeros: Sequence[date]) -> str | CellError:
    name, args = next(iter(as_rows(next(iter(given), None))[0]), None), given[1:]
    if isinstance(name, CellError):
        return name
    if not isinstance(name, str):
        return _HOW_TO_ASK
    while args and args[-1] is None:
        args = args[:-1]
    name = name.strip().lstrip("=").removesuffix("()").strip().upper()
    if name == "KAPPA_WHY":
        return why(args, day_zeros[1:])
    name = "KAPPA" if name == "KAPPA_CHECK" else name
    outcome = outcome_of(name, args, day_zeros[1:])
    if isinstance(outcome.result, CellError):
        return f"{outcome.result.code} {outcome.result.reason}"
    function, first = FUNCTIONS[name], _first_error(outcome.result) or "No error."
    # A result without a column of notes has nowhere else to say these.
    doubts = door_of(function).sentences(each for each in outcome.messages if each.level >= Level.GUESS)
    if of_a_plain_call := _doubts(function, outcome):
        doubts.append(_to_check([door_of(function).words(each) for each in of_a_plain_call]))
    return " ".join([f"{first.removesuffix('.')}.", *doubts]) if doubts else first


def check(args: tuple[Any, ...], day_zeros: Sequence[date]) -> str:
    function, outcome = FUNCTIONS["KAPPA"], outcome_of("KAPPA", args, day_zeros)
    result = outcome.result
    error = f"KAPPA gives {result.code}, as {result.reason}" if isinstance(result, CellError) else _first_error(result)
    faults = [*filter(None, [error]), *map(door_of(function).words, _doubts(function, outcome))]
    if faults or outcome.arguments is None:
        return _to_check(faults)
    from .sample_doubts import what_was_read

    return f"OK: {what_was_read(outcome.arguments.samples['returns'])}."


def _first_error(result: Any) -> str:
    errors = (
        f"{cell.code} in row {row}, column {column} of the result: {cell.reason}"
        for row, cells in enumerate(as_rows(result), 1)
        for column, cell in enumerate(cells, 1)
        if isinstance(cell, CellError)
    )
    return next(errors, "")


def _doubts(function: Function, outcome: Outcome) -> Messages:
    from .sample_doubts import doubts_about  # only here, so that a first KAPPA need not wait for the reader

    return [] if outcome.arguments is None else doubts_about(function, outcome.arguments)


def _to_check(faults: list[str]) -> str:
    return f"Check: {'. Also, '.join(faults)}."
