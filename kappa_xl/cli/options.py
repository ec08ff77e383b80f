"""Gives a command an option for each of its settings, and hands them over as one request."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ..core.errors import worded_for
from ..request.doors import command_door
from ..request.request import Request
from ..request.settings import SETTINGS, Job, Setting, command_settings

Command = Callable[..., None]

FilesArgument = Annotated[
    list[Path],
    typer.Argument(metavar="FILE...", help="Returns or prices, as CSV, TSV, xlsx, xlsm, xls, xlsb or ods."),
]
IntervalsOption = Annotated[bool, typer.Option("--intervals", help="Add each fund's plausible ranks, at 90%.")]
ForceOption = Annotated[bool, typer.Option("--force", help=SETTINGS["force"].help)]


def with_settings(job: Job) -> Callable[[Command], Command]:
    """The command takes a `Request` first, and then the arguments and options that are its own."""
    settings = command_settings(job)
    door = command_door(setting.name for setting in settings)

    def decorate(command: Command) -> Command:
        def run(**arguments: Any) -> None:
            typed = {setting.name: arguments.pop(setting.name) for setting in settings}
            request = Request(door, {name: value for name, value in typed.items() if value not in (None, [], ())})
            with worded_for(door):
                request.check()
                command(request, **arguments)

        _, *own = inspect.signature(command).parameters.values()
        parameters = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in (*map(_option, settings), *own)]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__name__, run.__doc__, run.__annotations__ = command.__name__, command.__doc__, {}
        return run

    return decorate


def _option(setting: Setting) -> inspect.Parameter:
    """Its default is None, so that a setting which was not typed can come from a workbook."""
    kind = StrEnum(setting.name, setting.choices) if setting.choices else setting.typed_as
    option = typer.Option(*setting.flags, metavar=setting.placeholder or None, help=setting.help)
    annotation = Annotated[kind | None, option]  # type: ignore[valid-type]
    return inspect.Parameter(setting.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
