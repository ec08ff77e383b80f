"""The UNO services: the worksheet functions, and a job that keeps their names portable in xlsx files."""

from __future__ import annotations

import json
import os
from typing import Any, Callable  # noqa: UP035

import unohelper
from com.sun.star.task import XJob
from org.kappaxl import XFunctions  # type: ignore[import-not-found]

from .cells import as_if_any, empty_report, is_block, report_size, to_calc, to_server
from .client import Client, ServerDown
from .portable import Names

with open(os.path.join(os.path.dirname(__file__), "settings.json"), encoding="utf-8") as _file:
    SETTINGS = json.load(_file)

_CLIENT = Client(SETTINGS["command"], SETTINGS["advice"])


def _answer(name: str, arguments: tuple[Any, ...]) -> Any:
    kinds, day_zero = SETTINGS["functions"][name], None
    if name in SETTINGS["dated"]:
        document, arguments = arguments[0], arguments[1:]
        if name not in SETTINGS["plain"] or any(map(is_block, arguments)):
            day = document.getPropertyValue("NullDate")
            day_zero = [day.Year, day.Month, day.Day]
    arguments = as_if_any(arguments, SETTINGS["required"][name])
    if name == "KAPPA_WHY":
        kinds = [kinds[0], *SETTINGS["functions"].get(str(arguments[0]).strip().upper(), [])]
    size = report_size(arguments) if name == "KAPPA_REPORT" else None
    try:
        return to_calc(_CLIENT.call(name, to_server(arguments, kinds), day_zero, is_table=size is not None))
    except ServerDown as fault:
        if size is not None:
            return to_calc(empty_report(size, f"Error: {fault}"))
        return to_calc(f"#N/A {fault}" if name == "KAPPA_WHY" else {"error": "#N/A"})


def _method(name: str) -> Callable[..., Any]:
    return lambda self, *arguments: _answer(name, arguments)


class Functions(unohelper.Base, XFunctions):
    def __init__(self, context: Any) -> None:
        pass


for _name in SETTINGS["functions"]:
    setattr(Functions, _name, _method(_name))


class PortableNames(unohelper.Base, XJob):
    def __init__(self, context: Any) -> None:
        pass

    def execute(self, arguments: Any) -> None:
        environment = {
            each.Name: each.Value for group in arguments if group.Name == "Environment" for each in group.Value
        }
        document = environment.get("Model")
        if document is not None and document.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
            Names(SETTINGS["functions"], SETTINGS["service"]).make_bare(document)


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(
    Functions, SETTINGS["service"], (SETTINGS["service"], "com.sun.star.sheet.AddIn")
)
g_ImplementationHelper.addImplementation(PortableNames, SETTINGS["job"], (SETTINGS["job"], "com.sun.star.task.Job"))
