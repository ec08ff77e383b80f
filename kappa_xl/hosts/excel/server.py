"""The process that answers Excel: xlwings' COM server, without the imports that no worksheet function needs."""

import os
import sys
from contextlib import redirect_stdout
from importlib import import_module
from types import ModuleType, SimpleNamespace
from typing import Any

# xlwings looks for each of these as it loads, and does without those that it cannot import. With the last two it
# would generate wrappers for all of Excel's objects, which the add-in never sends.
_NOT_NEEDED = (
    *("pandas", "polars", "matplotlib", "plotly", "PIL", "xlwings.pro"),
    *("win32com.client.genpy", "win32com.client.makepy"),
)
# These it must have, but no call of ours uses them.
_ON_FIRST_NEED = ("asyncio", "win32con", "win32gui", "win32process", "win32timezone")


class _Deferred(ModuleType):
    """Stands for a module until something is asked of it. importlib's own lazy module loads at the next `import`."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


def _import_xlwings() -> ModuleType:
    stand_ins: dict[str, Any] = dict.fromkeys(_NOT_NEEDED) | {name: _Deferred(name) for name in _ON_FIRST_NEED}
    # It keeps a loop running for asynchronous functions, of which we have none.
    stand_ins["asyncio"].new_event_loop = lambda: SimpleNamespace(is_running=lambda: True)
    for name, stand_in in stand_ins.items():
        sys.modules.setdefault(name, stand_in)
    import_module("concurrent.futures")  # xlwings counts on asyncio to have done so
    xlwings = import_module("xlwings")
    for name, stand_in in stand_ins.items():
        if name in sys.modules and sys.modules[name] is stand_in:
            del sys.modules[name]
    return xlwings


def serve(class_id: str) -> None:
    xlwings = _import_xlwings()
    # Its greeting would land in the output of whatever started it, such as `doctor`.
    with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):
        xlwings.serve(class_id)


if __name__ == "__main__":
    serve(sys.argv[1])
