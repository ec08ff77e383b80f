"""A delimited text file as cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from ..core.arguments import KappaError
from ..grid.cells import Objects, as_objects
from ..grid.numbers import TEXT, read_number
from .limits import check_extent

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_LINES = 200
_CELLS_PER_CHUNK = 200_000
_ONE_COLUMN, _SPACES = "\x1f", " "


def read_text_cells(path: Path, encoding: str | None, notices: list[str]) -> Objects:
    encoding = encoding or _encoding(path, notices)
    try:
        with path.open(encoding=encoding, newline="") as file:
            sample = [line.lstrip("\ufeff") for line in islice(file, _SAMPLE_LINES)]
            if any("\0" in line for line in sample) or re.match(r"\s*<[!?a-zA-Z].*>|%PDF|\s*[\[{]\s*[\"{\[]", "".join(sample[:3])):
                raise KappaError("this is neither a text table nor a workbook; save it as CSV or xlsx")
            declared = re.fullmatch(r'"?sep=(.)"?\W*', sample[0], re.IGNORECASE) if sample else None
            separator = declared[1] if declared else _separator(sample)
            if declared:
                sample[0] = "\n"
            return _collect(_rows(sample, file, separator))
    except LookupError:
        raise KappaError(f'"{encoding}" is not an encoding; try one such as utf-8 or cp1250') from None
    except UnicodeError:
        raise KappaError(f"the text is not valid {encoding}; name its encoding with --encoding") from None


def _encoding(path: Path, notices: list[str]) -> str:
    with path.open("rb") as file:
        head = file.read(4096)
        for mark, name in _MARKS:
            if head.startswith(mark):
                return name
        if 4 * head.count(0) > len(head):
            return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        file.seek(0)
        decoder, odd_bytes, unicode = codecs.getincrementaldecoder("utf-8")(), False, True
        while chunk := file.read(1 << 20):
            odd_bytes = odd_bytes or any(byte in chunk for byte in b"\x81\x8d\x8f\x90\x9d")
            try:
                decoder.decode(chunk, final=len(chunk) < 1 << 20)
            except UnicodeDecodeError:
                unicode = False
    if unicode:
        return "utf-8"
    guess = "latin-1" if odd_bytes else "cp1252"
    notices.append(f"The file is not UTF-8 and was read as {guess}; if names look wrong, give --encoding.")
    return guess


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


def _rows(sample: list[str], rest: io.TextIOBase, separator: str) -> Iterator[list[str]]:
    def lines() -> Iterator[str]:
        yield from sample
        yield from rest

    if separator == _SPACES:
        yield from _spaced_rows(lines())
        return
    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            if any(cell.count("\n") > 3 for cell in row[-1:]):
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
