"""Calls the server through xlwings' DLL and COM as the add-in's VBA does, so that it can be checked without Excel.

It is for 64-bit Windows. An error cell is COM's number for it in both directions, and `OMITTED` is a missing argument.
"""

import ctypes
import sys
from ctypes import POINTER, byref, c_double, c_int, c_uint, c_ushort, c_void_p, c_wchar_p
from pathlib import Path
from typing import Any

from ...core.arguments import KappaError

OMITTED = 0x80020004 - 2**32
_EMPTY, _LONG, _DOUBLE, _TEXT, _ERROR, _BOOLEAN, _VARIANTS = 0, 3, 5, 8, 10, 11, 0x200C
_START, _END = 1, -1
_IDS_OF_NAMES, _INVOKE, _RELEASE = 5, 6, 2  # places in IDispatch's table of methods
_NO_INTERFACE = bytes(16)


class _Value(ctypes.Union):
    _fields_ = (("long", c_int), ("double", c_double), ("pointer", c_void_p), ("room", c_void_p * 2))


class _Variant(ctypes.Structure):
    _fields_ = (("kind", c_ushort), ("reserved", c_ushort * 3), ("value", _Value))


class _Arguments(ctypes.Structure):
    _fields_ = (("values", POINTER(_Variant)), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


class _Exception(ctypes.Structure):
    _fields_ = (("code", c_uint), ("source", c_wchar_p), ("description", c_wchar_p), ("rest", c_void_p * 5))


class DllClient:
    def __init__(self, dll: Path) -> None:
        if sys.platform != "win32":
            raise KappaError("xlwings' DLL runs on Windows only")
        self._load(dll)

    def _load(self, dll: Path) -> None:
        windows: Any = ctypes
        windows.windll.ole32.CoInitialize(None)
        self._ole, self._method_type = windows.WinDLL("oleaut32"), windows.WINFUNCTYPE
        self._ole.SysAllocString.restype = self._ole.SafeArrayCreate.restype = c_void_p
        self._activate = windows.WinDLL(str(dll)).XLPyDLLActivateAuto
        self._server = c_void_p()

    def start(self, command: str) -> None:
        result = _Variant()
        if self._activate(byref(result), command.encode("mbcs"), _START):
            raise KappaError(" ".join(str(self._unpacked(result)).split()))
        self._server = c_void_p(result.value.pointer)

    def end(self, command: str) -> None:
        if self._server:
            self._invoke(_RELEASE)
            self._server = c_void_p()
        self._activate(byref(_Variant()), command.encode("mbcs"), _END)

    def call(self, module: str, name: str, arguments: tuple[Any, ...]) -> Any:
        """A range is a tuple of rows. A result of one row comes back as a flat list."""
        method, result, fault = c_int(), _Variant(), _Exception()
        values = (_Variant * 3)(self._array(arguments, first=0), self._packed(name), self._packed(module))
        code = self._invoke(_IDS_OF_NAMES, _NO_INTERFACE, byref(c_wchar_p("CallUDF")), 1, 0, byref(method))
        given = _Arguments(values, None, len(values), 0)
        code = code or self._invoke(
            _INVOKE, method.value, _NO_INTERFACE, 0, 1, byref(given), byref(result), byref(fault), None
        )
        if code:
            raise KappaError((fault.description or f"COM error {code % 2**32:#010x}").strip().rpartition("\n")[2])
        return self._unpacked(result)

    def _invoke(self, place: int, *arguments: Any) -> int:
        methods = ctypes.cast(self._server, POINTER(POINTER(c_void_p)))[0]
        # On 64-bit Windows every argument, number or address, takes a slot of the same size.
        return self._method_type(c_int, *[c_void_p] * (1 + len(arguments)))(methods[place])(self._server, *arguments)

    def _packed(self, value: Any) -> _Variant:
        if isinstance(value, tuple):
            return self._array(value, first=1)
        if isinstance(value, str):
            return _Variant(_TEXT, value=_Value(pointer=self._ole.SysAllocString(c_wchar_p(value))))
        if isinstance(value, float):
            return _Variant(_DOUBLE, value=_Value(double=value))
        if isinstance(value, bool):
            return _Variant(_BOOLEAN, value=_Value(long=-value))
        return (
            _Variant(_EMPTY)
            if value is None
            else _Variant(_ERROR if value < -(2**30) else _LONG, value=_Value(long=value))
        )

    def _array(self, items: tuple[Any, ...], first: int) -> _Variant:
        """Counted from `first`. From 1 it is a range's rows, or Excel's flat array constant."""
        is_range = first == 1 and all(isinstance(item, tuple) and not isinstance(item[0], tuple) for item in items)
        sides = (len(items), len(items[0])) if is_range else (len(items),)
        bounds = (c_int * (2 * len(sides)))(*(number for side in sides for number in (side, first)))
        array = c_void_p(self._ole.SafeArrayCreate(_VARIANTS & 0xFFF, len(sides), bounds))
        for row, item in enumerate(items, first):
            for column, cell in enumerate(item if is_range else [item], first):
                self._ole.SafeArrayPutElement(array, (c_int * 2)(row, column), byref(self._packed(cell)))
        return _Variant(_VARIANTS, value=_Value(pointer=array.value))

    def _unpacked(self, variant: _Variant) -> Any:
        if variant.kind == _TEXT:
            return ctypes.wstring_at(variant.value.pointer) if variant.value.pointer else ""
        if variant.kind != _VARIANTS:
            return {_EMPTY: None, _LONG: variant.value.long, _DOUBLE: variant.value.double}[variant.kind]
        array = c_void_p(variant.value.pointer)
        rows, *columns = (self._span(array, axis + 1) for axis in range(self._ole.SafeArrayGetDim(array)))
        if not columns:
            return [self._element(array, place) for place in rows]
        return [[self._element(array, row, column) for column in columns[0]] for row in rows]

    def _span(self, array: c_void_p, axis: int) -> range:
        low, high = c_int(), c_int()
        self._ole.SafeArrayGetLBound(array, axis, byref(low))
        self._ole.SafeArrayGetUBound(array, axis, byref(high))
        return range(low.value, high.value + 1)

    def _element(self, array: c_void_p, *place: int) -> Any:
        cell = _Variant()
        self._ole.SafeArrayGetElement(array, (c_int * 2)(*place), byref(cell))
        return self._unpacked(cell)
