"""What the Python functions that take settings share: their keywords, their request, and their warnings."""

import inspect
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from ..core.errors import worded_for
from ..messages import Door, Level, Message
from ..request.doors import python_door
from ..request.request import Request
from ..request.settings import Setting

Function = TypeVar("Function", bound=Callable[..., Any])
_UP_TO_THE_CALLER = 4  # from a context manager in the function that was called


class KappaWarning(UserWarning):
    """Something that was guessed, left out or is in doubt. `kind` says what, and `funds` names those it concerns."""

    kind: str = ""
    funds: tuple[Any, ...] = ()


def with_keywords(settings: Sequence[Setting]) -> Callable[[Function], Function]:
    """Shows the settings in the signature, in the place of the function's `**settings`."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        keywords = [
            inspect.Parameter(each.name, inspect.Parameter.KEYWORD_ONLY, default=False if each.is_switch else None)
            for each in settings
            if each.name not in signature.parameters
        ]
        function.__signature__ = signature.replace(parameters=[*own, *keywords])  # type: ignore[attr-defined]
        return function

    return decorate


@contextmanager
def python_request(settings: Sequence[Setting], warn_from: Level = Level.GUESS, /, **given: Any) -> Iterator[Request]:
    """Once the block is done, each of the request's messages that is of this level or above is a warning."""
    names = [setting.name for setting in settings]
    for unknown in given.keys() - names:
        raise TypeError(f"unexpected keyword argument {unknown!r}; the settings are {', '.join(names)}")
    request = Request(python_door(names), given)
    with worded_for(request.asked_at):
        yield request
    for message in request.messages:
        if message.level >= warn_from:
            warnings.warn(_as_warning(message, request.door), stacklevel=_UP_TO_THE_CALLER)


def _as_warning(message: Message, door: Door) -> KappaWarning:
    warning = KappaWarning(door.words(message))
    warning.kind, warning.funds = message.kind.value, message.funds
    return warning
