"""The process that answers Calc: one call in, one JSON line out, until Calc closes the pipe."""

import json
import pickle
import sys
from datetime import date
from typing import Any

from ...sheet import CellError, call

_last_paste: list[Any] = []  # of a workbook's table


def _encode(error: CellError) -> dict[str, Any]:
    return {"error": error.code}


def _answer(function: str | dict[str, Any], *arguments: Any) -> Any:
    if isinstance(function, str):  # from a released extension, whose Python has been upgraded under it
        return call(function, *arguments)
    if function.get("is_table") and len(arguments) > 1:
        view, paste, *others = arguments
        if not function.get("is_same_paste"):
            _last_paste[:] = [paste]
        arguments = (view, *_last_paste, *others)
    day_zeros = [date(*function["day_zero"])] * len(arguments) if function["day_zero"] else []
    return call(function["name"], *arguments, day_zeros=day_zeros)


def serve() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not be taken for a reply
    calls: Any = sys.stdin.buffer
    while first := calls.peek(1)[:1]:
        request = pickle.load(calls) if first == pickle.PROTO else json.loads(calls.readline())
        replies.write(json.dumps(_answer(*request), default=_encode).encode() + b"\n")
        replies.flush()


if __name__ == "__main__":
    serve()
