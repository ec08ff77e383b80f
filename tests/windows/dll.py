"""xlwings' real DLL under Wine, as the add-in's VBA sees it from pyOpenVBA's interpreter."""

import json
import re
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject, method

from ..support.excel import Excel, from_com, to_com

# The interpreter cannot call a DLL, so the module's Declare lines give way to these. The rest of it runs as built.
DECLARATIONS = """
Private Const XLPyDLLName As String = "{name}"
Private dll As Object
"""
FUNCTIONS = """
Public Sub Plug(ByVal real As Object)
    Set dll = real
End Sub
Private Function LoadLibrary(ByVal path As String) As Long
    LoadLibrary = dll.Load(path)
End Function
Private Function XLPyDLLActivateAuto(ByRef result As Variant, ByVal command As String, ByVal mode As Long) As Long
    result = dll.Activate(command, mode)
    If result = "" Then Set result = dll Else XLPyDLLActivateAuto = 1
End Function
"""


class Dll(VBAObject):
    vba_type_name = "XLPython"

    def __init__(self, wine, python):
        self.process = wine.start(python, Path(__file__).with_name("relay.py"))
        self.requests, self.commands, self.loaded = [], [], None

    def ask(self, *request):
        """The result and the fault."""
        self.process.stdin.write(json.dumps(request).encode() + b"\n")
        self.process.stdin.flush()
        return json.loads(self.process.stdout.readline())

    def close(self):
        for command in self.commands[-1:]:
            self.ask("end", command)
        self.process.stdin.close()
        self.process.wait(60)

    @method
    def Load(self, path):
        self.loaded = path if path == self.loaded or not self.ask("load", path)[1] else None
        return int(self.loaded is not None)

    @method
    def Activate(self, command, mode):
        self.commands += [command] * (mode == 1)
        return self.ask("start" if mode == 1 else "end", command)[1] or ""

    @method
    def CallUDF(self, module, name, arguments):
        self.requests.append(to_com(arguments))
        result, fault = self.ask("call", module, name, self.requests[-1])
        if fault:
            raise VBARuntimeError(462, fault)
        return from_com(result)


def excel_with(addin, dll):
    with ExcelFile(addin) as file:
        source = file.get_module("xlwings").replace("\r\n", "\n")
    declarations = DECLARATIONS.format(name=re.search(r'"(xlwings64-[^"]+)"', source)[1])
    source = re.sub(r"^#If VBA7 Then$.*?^#End If$", declarations, source, flags=re.MULTILINE | re.DOTALL)
    excel = Excel(addin, source + FUNCTIONS)
    excel.app.run("Plug", dll)
    return excel
