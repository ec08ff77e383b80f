"""Looks inside a workbook before it is loaded.

The reader allocates each sheet's whole rectangle, so one cell in the far corner could exhaust memory. It also
turns error cells into blanks, which would pass for missing returns.
"""

import html
import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..core.arguments import KappaError
from .limits import MAX_FILE_BYTES, MAX_PACKED_BYTES, MAX_PACKING

UNCALCULATED = "#a formula that was never calculated"
_CHUNK = 1 << 22
_CELL = rb"<(?:\w+:)?c\s"
_PLACE = rb"""[^>]*?\br=["']([A-Za-z]+)(\d+)["']"""


class Survey(NamedTuple):
    rows: int
    columns: int
    filled: int
    errors: dict[tuple[int, int], str]


def survey_xls(path: Path) -> dict[str, Survey]:
    """Each sheet's extent and error cells, by name."""
    import xlrd

    surveys = {}
    try:
        with xlrd.open_workbook(path, logfile=io.StringIO(), ragged_rows=True) as book:
            for sheet in book.sheets():
                kinds = [sheet.row_types(row) for row in range(sheet.nrows)]
                errors = {
                    (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#an error")
                    for row, cells in enumerate(kinds)
                    for column, kind in enumerate(cells)
                    if kind == xlrd.XL_CELL_ERROR
                }
                surveys[sheet.name] = Survey(sheet.nrows, sheet.ncols, sum(map(len, kinds)), errors)
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError) as error:
        raise KappaError(
            f"the workbook is damaged or has a password ({error}); open it and save a plain copy"
        ) from None
    return surveys


def survey_zipped(path: Path) -> dict[str, Survey]:
    """The same for xlsx, xlsm, xlsb and ods."""
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > min(MAX_FILE_BYTES, max(MAX_PACKED_BYTES, MAX_PACKING * path.stat().st_size)):
            raise KappaError(
                f"the workbook unpacks to {size / 1024**2:,.0f} MB, past the limit of {MAX_FILE_BYTES // 1024**3} GB "
                f"or {MAX_PACKING} times its own size; save the returns alone as CSV"
            )
        parts = {name.lower(): name for name in archive.namelist()}
        if "content.xml" in parts:
            return _survey_ods(archive)
        binary = "xl/workbook.bin" in parts
        book = f"workbook.{'bin' if binary else 'xml'}"
        if f"xl/{book}" not in parts:
            raise KappaError("this zip file is not a workbook; unpack it and name the file inside")
        links = archive.read(parts[f"xl/_rels/{book}.rels"])
        targets = {
            _attribute(tag, "Id"): posixpath.normpath(posixpath.join("/xl", _attribute(tag, "Target")))[1:].lower()
            for tag in re.findall(rb"<(?:\w+:)?Relationship\s[^>]*>", links)
        }
        sheets = (_xlsb_sheets if binary else _xlsx_sheets)(archive.read(parts[f"xl/{book}"]))
        survey = _survey_xlsb if binary else _survey_xlsx
        return {name: survey(archive, parts[targets[link]]) for name, link in sheets if targets.get(link) in parts}


def _attribute(tag: bytes, name: str) -> str:
    match = re.search(rb"""[\s:]%s=(["'])(.*?)\1""" % name.encode(), tag)
    return html.unescape(match[2].decode()) if match else ""


def _pieces(archive: zipfile.ZipFile, part: str, boundary: bytes) -> Iterator[bytes]:
    """The part in pieces that end on a boundary, so that no cell is cut in two."""
    rest = b""
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK):
            whole, found, rest = (rest + chunk).rpartition(boundary)
            yield whole + found
            if len(rest) > 16 * _CHUNK:
                raise KappaError("the workbook holds a cell or row past the size limit; save the returns alone as CSV")
    yield rest


def _xlsx_sheets(book: bytes) -> list[tuple[str, str]]:
    tags = re.findall(rb"""<(?:\w+:)?sheet\s(?:[^>"]|"[^"]*")*>""", book)
    return [(_attribute(tag, "name"), _attribute(tag, "id")) for tag in tags]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def _survey_xlsx(archive: zipfile.ZipFile, part: str) -> Survey:
    rows = columns = filled = 0
    errors = {}
    for piece in _pieces(archive, part, b"row>"):
        if places := re.findall(_CELL + _PLACE + rb"[^>/]*>", piece):
            letters, numbers = map(set, zip(*places, strict=True))
            rows, columns = max(rows, *map(int, numbers)), max(columns, *map(_column_number, letters))
            filled += len(places)
        if b't="e"' in piece or b"<f" in piece:
            for tag, body in re.findall(rb"(<c\s[^>/]*>)(.*?)</c>", piece, re.DOTALL):
                value = re.search(rb"<v[^>/]*>([^<]+)", body)
                unsaved = b"<f" in body and not value and b't="str"' not in tag
                if (unsaved or (value and b't="e"' in tag)) and (place := re.match(_CELL + _PLACE, tag)):
                    text = value[1].decode() if value else UNCALCULATED
                    errors[int(place[2]) - 1, _column_number(place[1]) - 1] = text
    return Survey(rows, columns, filled, errors)


def records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """The type and body of each record of an xlsb part. Type and length are numbers of seven bits a byte."""
    position = 0
    while position < len(data):
        fields = []
        for _ in range(2):
            number = shift = 0
            while data[position] & 0x80:
                number, shift, position = number | (data[position] & 0x7F) << shift, shift + 7, position + 1
            fields.append(number | data[position] << shift)
            position += 1
        yield fields[0], data[position : position + fields[1]]
        position += fields[1]


def _xlsb_sheets(book: bytes) -> list[tuple[str, str]]:
    sheets = []
    for kind, body in records(book):
        if kind == 156:  # a sheet: two numbers, then its link and its name, each after its length
            end = 12 + 2 * struct.unpack_from("<I", body, 8)[0]
            sheets.append((body[end + 4 :].decode("utf-16-le"), body[12:end].decode("utf-16-le")))
    return sheets


def _survey_xlsb(archive: zipfile.ZipFile, part: str) -> Survey:
    row = rows = columns = filled = 0
    errors = {}
    for kind, body in records(archive.read(part)):
        if kind == 0:  # a row starts
            row = int.from_bytes(body[:4], "little")
        elif 2 <= kind <= 11:  # a cell with a value
            column = int.from_bytes(body[:4], "little")
            rows, columns, filled = max(rows, row + 1), max(columns, column + 1), filled + 1
            if kind in (3, 11):
                errors[row, column] = {0x07: "#DIV/0!", 0x17: "#REF!", 0x2A: "#N/A"}.get(body[8], "#an error")
    return Survey(rows, columns, filled, errors)


def _survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    name, row, column, height = "", 0, 0, 0
    tags = rb"<table:(table|table-row|table-cell|covered-table-cell)((?:\s[^>]*)?)/?>(?:\s*<text:p>(#[^<]*))?"
    for piece in _pieces(archive, "content.xml", b"</table:table-row>"):
        for kind, attributes, shown in re.findall(tags, piece):
            repeats = re.search(rb'-repeated="(\d+)"', attributes)
            count = int(repeats[1]) if repeats else 1
            if kind == b"table":
                name, row, height = _attribute(attributes, "name"), 0, 0
                surveys[name] = Survey(0, 0, 0, {})
            elif kind == b"table-row":
                row, column, height = row + height, 0, count
            else:
                column += count
                if b"value-type" in attributes:
                    seen = surveys[name]
                    surveys[name] = Survey(row + height, max(seen.columns, column), seen.filled + 1, seen.errors)
                    if b'value-type="error"' in attributes:
                        seen.errors[row, column - 1] = shown.decode() or "#an error"
    return surveys
