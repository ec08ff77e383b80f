"""A delimited text file as a grid."""

import csv
import re
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, islice
from pathlib import Path

from ..core.arguments import KappaError
from ..grid.cells import Grid
from ..grid.numbers import TEXT, read_number
from ..grid.packed import END
from ..grid.tables.long import WIDEST
from ..messages import Messages, Remedy
from .encoding import TextFile
from .long_text import read_rest
from .packing import grid_of, pack

_OTHER_FORMATS = r"""\s*<(?![A-Z]+>[,;])[!?a-zA-Z].*>|%PDF|\s*[\[{]\s*["{\[]"""  # HTML or XML, PDF, JSON
_LINE_START = 400  # characters that show what a line holds
_SAMPLE_LINES = 200
_FAST_FROM_BYTES = 1_000_000
_ONE_COLUMN, _SPACES = "\x1f", " "


def read_text(path: Path, encoding: str | None, messages: Messages) -> Grid:
    try:
        with closing(TextFile(path, encoding)) as file:
            grid = _read(file)
    except LookupError:
        raise KappaError(f'"{encoding}" is not an encoding; try one such as utf-8 or cp1250') from None
    except UnicodeError:
        raise KappaError(
            f"the text is not valid {file.encoding}", Remedy("name its encoding {at}", "encoding")
        ) from None
    messages.extend(filter(None, [file.doubt]))
    return grid


def _start(file: TextFile) -> tuple[list[str], str]:
    """The first lines and their separator. The file then stands after them."""
    file.rewind()
    sample = [line.lstrip("\ufeff") for line in islice(file, _SAMPLE_LINES)]
    if any("\0" in line for line in sample) or re.match(_OTHER_FORMATS, "".join(sample[:3])):
        raise KappaError("this is not a plain text table or a workbook; save it as CSV or xlsx")
    declared = re.fullmatch(r'"?sep=(.)"?\W*', sample[0], re.IGNORECASE) if sample else None
    if declared:
        sample[0] = "\n"
    return sample, declared[1] if declared else _separator(sample)


def _read(file: TextFile) -> Grid:
    sample, separator = _start(file)
    if head := _head_of_long_file(file, sample, separator):
        for as_numbers in (True, False):
            if grid := read_rest(file, head, separator, as_numbers):
                return grid
            _start(file)
    return grid_of(_rows(chain(sample, file), separator))


def _head_of_long_file(file: TextFile, sample: list[str], separator: str) -> list[list[str]]:
    """The sample's rows, if the file is large and narrow and they end where a row does."""
    is_plain = separator != _SPACES and separator.isascii() and not any(line.count('"') % 2 for line in sample)
    is_narrow = all(line.count(separator) < WIDEST for line in sample) and any(map(str.strip, sample))
    is_long = file.size >= _FAST_FROM_BYTES and len(sample) == _SAMPLE_LINES
    if not (is_long and is_narrow and is_plain):
        return []
    return [[cell.decode() for cell in row.split(END)] for row in _rows(iter(sample), separator)]


def _separator(sample: list[str]) -> str:
    lines = [re.sub(r'"[^"]*"', _masked, line).rstrip("\r\n") for line in sample if line.strip()]
    data = list(filter(_is_mostly_digits, lines)) or lines

    def usual(mark: str) -> bool:
        return 2 * sum(mark in line.strip(" ") for line in data) > len(data)

    # A comma is the last choice, because it may be a decimal mark.
    for mark in "\t;|":
        if usual(mark):
            return mark
    single = [line for line in data if read_number(line.strip()[:_LINE_START])[1] != TEXT]
    if 2 * len(single) > len(data) and not any("," in line for line in lines if line not in single):
        return _ONE_COLUMN
    return _SPACES if usual(" ") and not usual(",") else ","


def _is_mostly_digits(line: str) -> bool:
    start = line[:_LINE_START]
    return len(re.findall(r"\d", start)) >= len(re.findall(r"[^\W\d]", start))


def _masked(quoted: re.Match[str]) -> str:
    """A quoted cell without the marks in it, but still a word or a figure."""
    return re.sub(r"\W", "", quoted[0]) + "x"


def _rows(lines: Iterator[str], separator: str) -> Iterator[bytes]:
    """Each row's cells, packed."""
    if separator == _SPACES:
        yield from map(pack, _spaced_rows(lines))
        return
    lines_read = 0
    for line in lines:
        if (cells := _without_csv(line.rstrip("\r\n"), separator)) is not None:
            lines_read += 1
            yield cells
            continue
        reader = csv.reader(chain([line], lines), delimiter=separator, skipinitialspace=True)
        try:
            row = next(reader)
            if row and row[-1].count("\n") > 3:
                raise csv.Error("a quotation mark is never closed")
        except csv.Error as error:
            raise KappaError(f"the text up to line {lines_read + reader.line_num} is not valid CSV: {error}") from None
        lines_read += reader.line_num
        yield pack(row)


def _without_csv(line: str, separator: str) -> bytes | None:
    """The packed cells, if none is quoted, or all are, or only the first, as R writes. Otherwise None."""
    stretch = csv.field_size_limit() // 2
    if any(line.find(separator, end - stretch, end) < 0 for end in range(stretch, len(line), stretch)):
        return None  # a cell may be past that limit
    if not line.startswith('"'):
        return _unquoted(line, separator)
    if len(line) > 1 and line.endswith('"'):
        cells = line[1:-1].encode().replace(f'"{separator}"'.encode(), END)
        return None if b'"' in cells else cells
    label, _, rest = line[1:].partition('"')
    others = _unquoted(rest[1:], separator) if rest.startswith(separator) else None
    return None if others is None else label.encode() + END + others


def _unquoted(line: str, separator: str) -> bytes | None:
    has_spaces_to_skip = " " in line and (line[0] == " " or f"{separator} " in line)
    return None if '"' in line or has_spaces_to_skip else line.encode().replace(separator.encode(), END)


def _spaced_rows(lines: Iterator[str]) -> Iterator[list[str]]:
    """Spaces cannot show an empty cell, so every row must be full."""
    width = 0
    for number, line in enumerate(lines, 1):
        wide_gaps = re.split(r" {2,}", line.strip())
        row = wide_gaps if len(wide_gaps) > 1 else next(csv.reader([line.strip()], delimiter=" "), [])
        if row and len(row) != (width := width or len(row)):
            raise KappaError(f"line {number} has {len(row)} cells between spaces, not {width}; save the file as CSV")
        yield row
