"""The process that answers Excel: xlwings' COM server, without the imports that no worksheet function needs."""

import os
import sys
from contextlib import redirect_stdout
from importlib import import_module

# xlwings looks for each of these as it loads, and does without those that it cannot import.
_NOT_NEEDED = ("pandas", "polars", "matplotlib", "plotly", "PIL", "xlwings.pro")


def serve(class_id: str) -> None:
    sys.modules.update(dict.fromkeys(_NOT_NEEDED))  # type: ignore[arg-type]
    xlwings = import_module("xlwings")
    for name in _NOT_NEEDED:
        del sys.modules[name]
    # Its greeting would land in the output of whatever started it, such as `doctor`.
    with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):
        xlwings.serve(class_id)


if __name__ == "__main__":
    serve(sys.argv[1])
