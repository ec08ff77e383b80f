"""The VBA that is generated: wrappers and help from the function list, and xlwings' link to Python."""

import json
import re
from importlib.metadata import distribution
from itertools import groupby
from pathlib import Path, PurePath
from typing import NamedTuple

from ...core.arguments import KappaError
from ...sheet import FUNCTIONS
from ...sheet.functions import spelled_out
from ...sheet.spec import Function, Parameter
from ..advice import CHECK_ENTRY, PORTABLE_ENTRY, click
from ..interpreter import ISOLATION
from .place import ADDIN_FILE

_PIN = "' Pinned: "


class Pins(NamedTuple):
    """What the add-in will run, fixed when it is built."""

    python: str
    dll_folder: str
    xlwings: str

    @property
    def command(self) -> str:
        return server_command(_windowless(self.python))

    def dll(self, bits: int) -> Path:
        return Path(self.dll_folder, f"xlwings{bits}-{self.xlwings}.dll")


def literal(text: str) -> str:
    """A VBA expression for the text in ASCII, so that no code page can change it."""
    parts: list[str] = []
    for plain, letters in groupby(text, lambda letter: " " <= letter <= "~"):
        run = "".join(letters)
        if plain:
            parts += ['"' + run[start : start + 400].replace('"', '""') + '"' for start in range(0, len(run), 400)]
        else:
            parts += [f"ChrW({unit})" for unit in memoryview(run.encode("utf-16-le")).cast("H")]
    lines = (" & ".join(parts[start : start + 16]) for start in range(0, len(parts), 16))
    return " & _\n        ".join(lines) or '""'


def _parameters(function: Function) -> list[Parameter]:
    """VBA spells a name one way throughout, so a parameter must not lower the case of a function."""
    return [
        each._replace(name=each.name.upper()) if each.name.upper() in FUNCTIONS else each
        for each in spelled_out(function)
    ]


def functions_module() -> str:
    lines = ["' The worksheet functions.", "Option Explicit"]
    for name, function in FUNCTIONS.items():
        parameters = _parameters(function)
        declared = ", ".join(
            f"{'Optional ' * (place >= function.least_arguments)}ByVal {each.name} As Variant"
            for place, each in enumerate(parameters)
        )
        lines += [
            "",
            f"Public Function {name}({declared}) As Variant",
            f'    {name} = AskPython("{name}", {", ".join(each.name for each in parameters)})',
            "End Function",
        ]
    return "\n".join(lines) + "\n"


def constants_module() -> str:
    """What the written modules need to know of the function list, and the advice that they give."""
    constants = {
        "ADDIN_FILE": ADDIN_FILE,
        "FUNCTION_NAMES": " ".join(FUNCTIONS),
        "DATED_FUNCTIONS": " ".join(name for name, function in FUNCTIONS.items() if function.takes_dates),
        "IF_DOWN": f"For the cause, {click(CHECK_ENTRY)}.",
        "IF_DENIED": "Windows forbids it, probably by a Microsoft Defender rule, so installing again will not help. "
        f"Until an administrator allows it, {click(PORTABLE_ENTRY)}.",
    }
    lines = [f"Public Const {name} As String = {literal(text)}" for name, text in constants.items()]
    return "\n".join(["Option Explicit", "Option Private Module", "", *lines]) + "\n"


def help_module() -> str:
    lines = [
        "' What Insert Function shows.",
        "Option Explicit",
        "Option Private Module",
        "",
        "Public Sub RegisterHelp()",
    ]
    for name, function in FUNCTIONS.items():
        helps = ", _\n            ".join(literal(each.help) for each in _parameters(function))
        lines.append(
            f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{name}", Category:="kappa-xl", _\n'
            f"        Description:={literal(function.summary)}, _\n        ArgumentDescriptions:=Array({helps})"
        )
    return "\n".join([*lines, "End Sub"]) + "\n"


def server_command(python: str) -> str:
    """xlwings' DLL passes this straight to CreateProcess. With no shell between, & and % in a path are safe."""
    return f'"{python}" {" ".join(ISOLATION)} -m kappa_xl.hosts.excel.server $(CLSID)'


def xlwings_module(pins: Pins) -> str:
    """The installed xlwings' notice and declarations, and a connection to the pinned Python.

    The rest is left out: it takes its settings from the active workbook and its folder, and its `RunPython` would
    be open to the formulas of any workbook.
    """
    path = Path(str(distribution("xlwings").locate_file("xlwings/xlwings_custom_addin.bas")))
    source = path.read_text(encoding="latin-1")
    notice = re.search(r"^'Version:.*?SUCH DAMAGE\.$", source, re.MULTILINE | re.DOTALL)
    declarations = re.search(r"^#If VBA7 Then$.*?^#End If$", source, re.MULTILINE | re.DOTALL)
    if not (notice and declarations):
        raise KappaError(f"the VBA module of xlwings {pins.xlwings} has an unknown layout; reinstall kappa-xl")
    folder = literal(pins.dll_folder.rstrip("\\/") + "\\")
    return f"""{notice[0]}

{_PIN}{_as_comment(json.dumps(pins._asdict()))}
Option Explicit
Option Private Module

{declarations[0]}

Private attempt As Long

Function XLPy() As Object
    Dim result As Variant
    XLPyLoadDLL
    If XLPyDLLActivateAuto(result, XLPyCommand() & " " & attempt, 1) <> 0 Then Err.Raise 1000, Description:=result
    Set XLPy = result
End Function

' The DLL keeps one connection and one class for each command, and can take a dead server for a live one.
' So the next attempt has a command of its own.
Sub XLPyAbandon()
    Dim result As Variant
    On Error Resume Next
    XLPyDLLActivateAuto result, XLPyCommand() & " " & attempt, -1
    attempt = attempt + 1
End Sub

Private Function XLPyCommand() As String
    XLPyCommand = {literal(pins.command)}
End Function

Private Sub XLPyLoadDLL()
    Dim path As String
    path = {folder} & XLPyDLLName
    If LoadLibrary(path) = 0 Then Err.Raise 1000, Description:="Could not load " & path
End Sub
"""


def _as_comment(text: str) -> str:
    """In pieces, since a line of VBA holds about a thousand characters."""
    return f"|\n{_PIN}".join(text[start : start + 500] for start in range(0, len(text), 500)) + "|"


def read_pins(module: str) -> Pins:
    return Pins(**json.loads("".join(re.findall(rf"^{_PIN}(.*)\|\r?$", module, re.MULTILINE))))


def _windowless(python: str) -> str:
    """pythonw.exe, where there is one, so that no console can flash up."""
    quiet = python.removesuffix("python.exe") + "pythonw.exe"
    return quiet if PurePath(python).name == "python.exe" and Path(quiet).exists() else python
