"""An Excel 2003 XML workbook (SpreadsheetML) as sheets of cells."""

import re
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from xml.parsers import expat

import numpy as np

from ..core.arguments import KappaError
from ..grid.cells import Objects
from ..grid.limits import check_extent
from .encoding import TextFile, marked_encoding
from .workbook_extents import UNCALCULATED

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_HEAD_BYTES = 4096  # enough to reach the root element
_CHUNK = 1 << 20
_TIMES_BEFORE = datetime(1900, 1, 1)  # a time of day is written on the day before Excel's first
# Vendors fill these files in as plain text, so "S&P" stands in them unescaped.
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?\]\]>)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)", re.DOTALL)


@dataclass
class XmlSheet:
    """The filled cells alone, so that a stray one far away costs no memory."""

    name: str
    visible: bool = True
    rows: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    values: list[object] = field(default_factory=list)

    def cells(self) -> Objects:
        shape = max(self.rows, default=-1) + 1, max(self.columns, default=-1) + 1
        check_extent(*shape, len(self.values), f'sheet "{self.name}"')
        cells = np.full(shape, "", object)
        cells[self.rows, self.columns] = np.array(self.values, object)
        return cells


def is_xml_workbook(path: Path) -> bool:
    """A web page saved by Excel names the namespace too, but has no Workbook element."""
    head = _head(path)
    return _NAMESPACE in head and re.search(r"<(\w+:)?Workbook\s", head) is not None


def read_xml_sheets(path: Path) -> list[XmlSheet]:
    reader, parser = _Reader(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.texts.append
    try:
        with closing(TextFile(path, _declared_encoding(path))) as file:
            for piece in _pieces(file):
                parser.Parse(_BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", piece))
        parser.Parse("", True)
    except KappaError:
        raise
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise KappaError(f"the workbook cannot be read ({error}); open it and save it as xlsx") from None
    return reader.sheets


def _head(path: Path) -> str:
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES).replace(b"\0", b"").decode("ascii", "ignore")


def _declared_encoding(path: Path) -> str | None:
    """A code page, if the file names one. The bytes themselves show UTF-8 and UTF-16 better than a claim does."""
    declared = re.match(r"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", _head(path), re.IGNORECASE)
    return declared[1] if declared and not marked_encoding(path) else None


def _pieces(file: TextFile) -> Iterator[str]:
    """From the first tag on, which may follow several byte order marks. No piece ends inside an escape."""
    text = file.read(_CHUNK)
    text = text[text.index("<") :]
    while more := file.read(_CHUNK):
        end = text.rfind(">") + 1 or len(text)
        yield text[:end]
        text = text[end:] + more
    yield text


def _refuse_doctype(*_: object) -> None:
    raise KappaError("the XML has a DOCTYPE, which a workbook never needs; open it and save it as xlsx")


class _Reader:
    """Follows the parser through the elements, whatever their prefix, and keeps the place of the current cell."""

    def __init__(self) -> None:
        self.sheets: list[XmlSheet] = []
        self.texts: list[str] = []  # since the last Data or Visible began, which joins the runs of rich text
        self._row = self._column = self._next_row = self._next_column = 0
        self._type = ""
        self._value: object = ""
        self._in_comment = False

    def start(self, tag: str, prefixed: dict[str, str]) -> None:
        name = _local(tag)
        attributes = {_local(key): value for key, value in prefixed.items()}
        if name == "Cell":
            self._column, self._next_column = _place(attributes, self._next_column, "MergeAcross")
            self._value = UNCALCULATED if "Formula" in attributes else ""
        elif name in ("Data", "Visible"):
            self._type = attributes.get("Type", "")
            self.texts.clear()
        elif name == "Row":
            self._row, self._next_row = _place(attributes, self._next_row, "Span")
            self._next_column = 0
        elif name == "Comment":
            self._in_comment = True
        elif name == "Worksheet":
            self.sheets.append(XmlSheet(attributes.get("Name", f"Sheet{len(self.sheets) + 1}")))
            self._next_row = 0

    def end(self, tag: str) -> None:
        name = _local(tag)
        if name == "Data" and not self._in_comment:
            self._value = _typed("".join(self.texts), self._type)
        elif name == "Cell" and self._value != "":
            sheet = self.sheets[-1]
            sheet.rows.append(self._row)
            sheet.columns.append(self._column)
            sheet.values.append(self._value)
        elif name == "Comment":
            self._in_comment = False
        elif name == "Visible" and "Hidden" in "".join(self.texts):
            self.sheets[-1].visible = False


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _place(attributes: dict[str, str], following: int, extent: str) -> tuple[int, int]:
    """Of a row or a cell, and of the one after it."""
    place, further = int(attributes.get("Index", following + 1)) - 1, int(attributes.get(extent, 0))
    if place < following or further < 0:
        raise ValueError("its cells overlap")
    return place, place + further + 1


def _typed(text: str, kind: str) -> object:
    """A cell that is not what its type says, such as a Number of "--", stays text. So does an error."""
    with suppress(ValueError):
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text.strip()).replace(tzinfo=None)
            return moment.time() if moment < _TIMES_BEFORE else moment
    return text.strip().lower() in ("1", "true") if kind == "Boolean" else text
