"""Between Calc's values and the server's."""

from __future__ import annotations

import struct
from typing import Any

# Calc shows a quiet NaN as the error whose number is its payload.
_PAYLOADS = {"#DIV/0!": 532, "#NUM!": 503, "#VALUE!": 519, "#N/A": 32767, "#NAME?": 525, "#REF!": 524}
_TALL = 5000


def is_block(argument: Any) -> bool:
    return isinstance(argument, tuple) and len(argument) > 1 and len(argument[0]) > 1


def as_if_any(arguments: tuple[Any, ...], required: list[int]) -> tuple[Any, ...]:
    """In those places Calc passes even one value as an array, where it passes an optional one bare."""
    return tuple(
        each[0][0] if place in required and len(each) == len(each[0]) == 1 else each
        for place, each in enumerate(arguments)
    )


def to_server(arguments: tuple[Any, ...], kinds: list[str]) -> list[Any]:
    """Calc passes a lone blank cell as 0, and cuts A1:A9-B1:B9 to one number outside an array formula.

    So one number in place of a range, or 0 in place of a word, is sent as a blank: an error, not a wrong result.
    """
    sent = _without_empty_tails(list(arguments))
    for place, (argument, kind) in enumerate(zip(sent, kinds)):  # noqa: B905
        if isinstance(argument, float) and (kind == "range" or (kind == "words" and argument == 0)):
            sent[place] = [[None]]
    return sent


def _without_empty_tails(arguments: list[Any]) -> list[Any]:
    """Cuts whole columns to the rows in use, so that ranges of one height stay so, and others stay different."""
    ranges = [each for each in arguments if isinstance(each, tuple)]
    tall = [len(rows) for rows in ranges if len(rows) > _TALL]
    if not tall:
        return arguments
    kept = 1 + max(_rows_in_use(rows) if len(rows) > _TALL else len(rows) for rows in ranges)
    return [
        each[: kept + (len(each) > min(tall))] if isinstance(each, tuple) and len(each) > _TALL else each
        for each in arguments
    ]


def _rows_in_use(rows: tuple[Any, ...]) -> int:
    empty, used = ("",) * len(rows[0]), len(rows)
    while used and rows[used - 1] == empty:
        used -= 1
    return used


def report_size(arguments: tuple[Any, ...]) -> tuple[int, int] | None:
    """The rows and columns that the settings of `KAPPA_REPORT` ask for, as those of a workbook's table do."""
    settings = (row for rows in arguments[2:4] if isinstance(rows, tuple) for row in rows)
    size = [side for row in settings if row[0] == "size" for side in row[1:3]]
    is_usable = len(size) == 2 and all(isinstance(side, float) and side >= 2 for side in size)
    return (int(size[0]), int(size[1])) if is_usable else None


def empty_report(size: tuple[int, int], note: str) -> list[list[str]]:
    """With only its first note, which the sheet shows. An error value would make it look for the fault on Returns."""
    rows = [[""] * size[1] for _ in range(size[0])]
    rows[1][-1] = note
    return rows


def to_calc(result: Any) -> tuple[tuple[Any, ...], ...]:
    rows = result if isinstance(result, list) else [[result]]
    return tuple(_with_errors(row) if dict in map(type, row) else tuple(row) for row in rows)


def _with_errors(row: list[Any]) -> tuple[Any, ...]:
    return tuple(_error(cell["error"]) if isinstance(cell, dict) else cell for cell in row)


def _error(code: str) -> float:
    return struct.unpack("<d", struct.pack("<Q", 0x7FF8_0000_0000_0000 | _PAYLOADS.get(code, 519)))[0]
