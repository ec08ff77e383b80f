"""Rows as JSON or CSV, with users' text kept from being run or obeyed."""

import csv
import io
import json
import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_CONTROLS = re.compile("[\\x00-\\x1f\\x7f-\\x9f\\u2028-\\u202e\\u2066-\\u2069\\ud800-\\udfff\\ufffe\\uffff]")


def records(table: "pd.DataFrame") -> list[dict[str, Any]]:
    """The rows as plain values, None where undefined."""
    plain = table.reset_index().astype(object)
    return plain.where(plain.notna(), None).to_dict("records")


def as_json(rows: list[dict[str, Any]]) -> str:
    return json.dumps(rows, indent=2, allow_nan=False) + "\n"


def as_csv(rows: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows(map(_inert, row.values()) for row in rows)
    return text.getvalue()


def _inert(cell: Any) -> Any:
    """An apostrophe stops a spreadsheet from running a name as a formula."""
    if not isinstance(cell, str):
        return cell
    cell = printable(cell)
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def printable(text: str) -> str:
    """Without the control characters that a terminal would obey or XML cannot hold."""
    return _CONTROLS.sub(lambda match: " " if match[0].isspace() else "\ufffd", text)
