"""xlwings' COM server object, imported as on Windows, answering pickled calls on standard input."""

import asyncio  # noqa: F401
import ctypes
import importlib.abc
import importlib.machinery
import pickle
import sys
from unittest.mock import MagicMock

# These choose their code by platform as they load, so they must see the real one.
import numpy  # noqa: F401
import pandas  # noqa: F401


class PyWin32(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(self, name, path, target=None):
        if name.startswith(("win32", "pywintypes", "pythoncom")):
            return importlib.machinery.ModuleSpec(name, self, is_package=True)
        return None

    def create_module(self, spec):
        module = MagicMock(__path__=[], __spec__=spec, __name__=spec.name, __file__=spec.name)
        module.TimeType = type("TimeType", (), {})
        module.unwrap.side_effect = ValueError("not a wrapped Python object")
        return module

    def exec_module(self, module):
        pass


sys.meta_path.insert(0, PyWin32())
ctypes.windll = ctypes.oledll = ctypes.PyDLL = MagicMock()
platform, sys.platform = sys.platform, "win32"
from xlwings.com_server import XLPython  # noqa: E402

sys.platform = platform
while sys.stdin.buffer.peek(1):
    pickle.dump(XLPython().CallUDF(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
    sys.stdout.buffer.flush()
