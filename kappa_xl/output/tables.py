"""Rows as JSON or CSV, with users' text kept from being run or obeyed."""

import csv
import io
import json
import re
from typing import Any

_CONTROLS = re.compile("[\\x00-\\x1f\\x7f-\\x9f\\u2028-\\u202e\\u2066-\\u2069\\ud800-\\udfff\\ufffe\\uffff]")


def as_json(rows: list[dict[str, Any]]) -> str:
    return json.dumps(rows, indent=2, allow_nan=False) + "\n"


def as_csv(rows: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_inert, rows[0]))
    writer.writerows([_inert(cell) if isinstance(cell, str) else cell for cell in row.values()] for row in rows)
    return text.getvalue()


def _inert(cell: str) -> str:
    """An apostrophe stops a spreadsheet from running a name as a formula."""
    cell = printable(cell)
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def printable(text: str) -> str:
    """Without the control characters that a terminal would obey or XML cannot hold."""
    return _CONTROLS.sub(lambda match: " " if match[0].isspace() else "\ufffd", text)
