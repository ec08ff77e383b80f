"""The process that answers Calc: one call in, one JSON line out, until Calc closes the pipe."""

import json
import pickle
import sys
from typing import Any

from ...sheet import CellError, call


def _encode(error: CellError) -> dict[str, Any]:
    return {"error": error.code}


def serve() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not be taken for a reply
    calls: Any = sys.stdin.buffer
    while first := calls.peek(1)[:1]:
        name, *arguments = pickle.load(calls) if first == pickle.PROTO else json.loads(calls.readline())
        replies.write(json.dumps(call(name, *arguments), default=_encode).encode() + b"\n")
        replies.flush()


if __name__ == "__main__":
    serve()
