"""The process that answers Calc: one JSON line in, one out, until Calc closes the pipe."""

import json
import sys
from typing import Any

from ...sheet import CellError, call


def _encode(error: CellError) -> dict[str, Any]:
    return {"error": error.code}


def serve() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not be taken for a reply
    for line in sys.stdin.buffer:
        name, *arguments = json.loads(line)
        replies.write(json.dumps(call(name, *arguments), default=_encode).encode() + b"\n")
        replies.flush()


if __name__ == "__main__":
    serve()
