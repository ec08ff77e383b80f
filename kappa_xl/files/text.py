"""A delimited text file as cells."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

import numpy as np

from ..core.arguments import KappaError
from ..grid.cells import Objects, as_objects
from ..grid.numbers import TEXT, read_number
from .limits import check_extent

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_OTHER_FORMATS = r"""\s*<[!?a-zA-Z].*>|%PDF|\s*[\[{]\s*["{\[]"""  # HTML or XML, PDF, JSON
_SAMPLE_LINES = 200
_CELLS_PER_CHUNK = 200_000
_ONE_COLUMN, _SPACES = "\x1f", " "


def read_text_cells(path: Path, encoding: str | None, notices: list[str]) -> Objects:
    encoding = encoding or _marked_encoding(path)
    try:
        with path.open(
            encoding=encoding or "utf-8", errors=None if encoding else "surrogateescape", newline=""
        ) as file:
            lines = iter(file) if encoding else _with_windows_bytes(file, notices)
            sample = [line.lstrip("\ufeff") for line in islice(lines, _SAMPLE_LINES)]
            if any("\0" in line for line in sample) or re.match(_OTHER_FORMATS, "".join(sample[:3])):
                raise KappaError("this is not a plain text table or a workbook; save it as CSV or xlsx")
            declared = re.fullmatch(r'"?sep=(.)"?\W*', sample[0], re.IGNORECASE) if sample else None
            if declared:
                sample[0] = "\n"
            return _collect(_rows(chain(sample, lines), declared[1] if declared else _separator(sample)))
    except LookupError:
        raise KappaError(f'"{encoding}" is not an encoding; try one such as utf-8 or cp1250') from None
    except UnicodeError:
        raise KappaError(f"the text is not valid {encoding}; name its encoding with --encoding") from None


def _marked_encoding(path: Path) -> str | None:
    with path.open("rb") as file:
        head = file.read(4096)
    if 4 * head.count(0) > len(head) and not head.startswith(tuple(_MARKS)):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)


def _with_windows_bytes(lines: Iterator[str], notices: list[str]) -> Iterator[str]:
    """Byte by byte, so that a name stays one name in a file joined from both encodings."""
    notice = "Text that is not UTF-8 was read as cp1252; if names look wrong, give --encoding."
    for line in lines:
        mended = line if line.isascii() else line.translate(_WINDOWS_BYTES)
        if mended != line and notice not in notices:
            notices.append(notice)
        yield mended


def _separator(sample: list[str]) -> str:
    lines = [re.sub(r'"[^"]*"', "x", line).rstrip("\r\n") for line in sample if line.strip()]
    data = [line for line in lines if len(re.findall(r"\d", line[:400])) >= len(re.findall(r"[^\W\d]", line[:400]))]
    data = data or lines

    def usual(mark: str) -> bool:
        return 2 * sum(mark in line.strip(" ") for line in data) > len(data)

    # A comma is the last choice, because it may be a decimal mark.
    for mark in "\t;|":
        if usual(mark):
            return mark
    single = [line for line in data if read_number(line)[1] != TEXT]
    if 2 * len(single) > len(data) and not any("," in line for line in lines if line not in single):
        return _ONE_COLUMN
    return _SPACES if usual(" ") and not usual(",") else ","


def _rows(lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    if separator == _SPACES:
        yield from _spaced_rows(lines)
        return
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            if row and row[-1].count("\n") > 3:
                raise csv.Error("a quotation mark is never closed")
            yield row
    except csv.Error as error:
        raise KappaError(f"the text up to line {reader.line_num} is not valid CSV: {error}") from None


def _spaced_rows(lines: Iterator[str]) -> Iterator[list[str]]:
    """Spaces cannot show an empty cell, so every row must be full."""
    width = 0
    for number, line in enumerate(lines, 1):
        wide_gaps = re.split(r" {2,}", line.strip())
        row = wide_gaps if len(wide_gaps) > 1 else next(csv.reader([line.strip()], delimiter=" "), [])
        if row and len(row) != (width := width or len(row)):
            raise KappaError(f"line {number} has {len(row)} cells between spaces, not {width}; save the file as CSV")
        yield row


def _collect(rows: Iterator[list[str]]) -> Objects:
    """Gathers the rows in chunks that share equal texts, which keeps a large file's memory near its size."""
    chunks: list[Objects] = []
    pending: list[list[str]] = []
    texts: dict[str, str] = {}
    height = width = filled = 0
    for row in rows:
        while row and not row[-1]:
            row.pop()
        pending.append(list(map(texts.setdefault, row, row)))
        height, width, filled = height + 1, max(width, len(row)), filled + len(row)
        if len(pending) * max(width, 1) >= _CELLS_PER_CHUNK:
            check_extent(height, max(width, 1), filled, "the file")
            chunks.append(as_objects(pending))
            pending.clear()
            if len(texts) > _CELLS_PER_CHUNK:
                texts.clear()
    check_extent(height, width, filled, "the file")
    chunks.append(as_objects(pending))
    cells, top = np.full((height, width), "", object), 0
    for chunk in chunks:
        cells[top : top + len(chunk), : chunk.shape[1]] = chunk
        top += len(chunk)
    return cells
