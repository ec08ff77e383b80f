"""Formula text as a tree of (kind, ...) tuples."""

import re
from typing import Any, TypeAlias

from xlsxwriter.utility import xl_cell_to_rowcol

Node: TypeAlias = tuple[Any, ...]

_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<text>"(?:[^"]|"")*")|(?P<call>[A-Z][A-Z0-9_.]*\()"""
    rf"""|(?P<area>(?:(?:'[^']+'|\w+)!)?{_CELL}(?::{_CELL})?)|(?P<number>\d+\.?\d*(?:E[-+]?\d+)?)"""
    r"""|(?P<name>[A-Za-z]\w*)|(?P<mark><>|<=|>=|\S))"""
)
_PRECEDENCE = dict.fromkeys(("=", "<>", "<", ">", "<=", ">="), 1) | {"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}


def parse(formula: str, sheet: str) -> Node:
    """`sheet` is where the formula stands."""
    tokens = [(str(match.lastgroup), match[str(match.lastgroup)]) for match in _TOKEN.finditer(formula.lstrip("="))]
    tokens = [("end", ""), *reversed(tokens)]
    tree = _expression(tokens, sheet, 1)
    if len(tokens) > 1:
        raise SyntaxError(f"unexpected {tokens[-1][1]} in {formula}")
    return tree


def parse_area(text: str, sheet: str) -> tuple[str, int, int, int, int]:
    """The sheet, and the first and last row and column."""
    owner, _, cells = text.rpartition("!")
    first, _, last = cells.partition(":")
    (top, left), (bottom, right) = xl_cell_to_rowcol(first), xl_cell_to_rowcol(last or first)
    return owner.strip("'") or sheet, top, left, bottom, right


def _expression(tokens: list[tuple[str, str]], sheet: str, least: int) -> Node:
    left = _operand(tokens, sheet)
    while tokens[-1][0] == "mark" and (precedence := _PRECEDENCE.get(tokens[-1][1], 0)) >= least:
        left = ("call", tokens.pop()[1], left, _expression(tokens, sheet, precedence + 1))
    return left


def _operand(tokens: list[tuple[str, str]], sheet: str) -> Node:
    kind, text = tokens.pop()
    if kind == "number":
        return ("value", float(text))
    if kind == "text":
        return ("value", text[1:-1].replace('""', '"'))
    if kind == "area":
        return ("area", *parse_area(text, sheet))
    if kind == "name":
        return ("value", text == "TRUE") if text in ("TRUE", "FALSE") else ("name", text)
    if text == "-":
        return ("call", "-", ("value", 0.0), _operand(tokens, sheet))
    if kind != "call" and text not in ("(", "{"):
        raise SyntaxError(f"unexpected {text or 'end'}")
    rows: list[list[Node]] = [[]]
    while tokens[-1][1] not in (")", "}"):
        is_omitted = tokens[-1] == ("mark", ",")
        rows[-1].append(("value", None) if is_omitted else _expression(tokens, sheet, 1))
        if tokens[-1][1] in (",", ";") and tokens.pop()[1] == ";":
            rows.append([])
    tokens.pop()
    return ("array", rows) if text == "{" else rows[0][0] if text == "(" else ("call", text[:-1], *rows[0])
