"""The day from which a workbook file counts. It matters for dates that stand as bare numbers, without a date format."""

import io
import re
import zipfile
from datetime import date
from pathlib import Path

from ..grid.day_zero import OF_1900, OF_1904
from .workbook_extents import records

_HEAD_BYTES = 1 << 24  # the setting stands before the first sheet
_XLSB_PROPERTIES = 153  # the record whose lowest bit marks the 1904 system


def day_zero_of_zipped(path: Path) -> date:
    """Of an xlsx, xlsm, xlsb or ods file."""
    with zipfile.ZipFile(path) as archive:
        parts = {name.lower(): name for name in archive.namelist()}
        part = next(each for each in ("content.xml", "xl/workbook.bin", "xl/workbook.xml") if each in parts)
        with archive.open(parts[part]) as file:
            head = file.read(_HEAD_BYTES)
    if part == "content.xml":
        given = re.search(rb"""<table:null-date\s[^>]*?date-value=["'](\d{4}-\d\d-\d\d)""", head)
        return date.fromisoformat(given[1].decode()) if given else OF_1900
    if part.endswith(".bin"):
        return _system(any(kind == _XLSB_PROPERTIES and region[0] & 1 for kind, region in records(head)))
    return _system(re.search(rb"""\sdate1904=["'](1|true)["']""", head))


def day_zero_of_xls(path: Path) -> date:
    import xlrd

    with xlrd.open_workbook(path, logfile=io.StringIO(), on_demand=True) as book:
        return _system(book.datemode)


def day_zero_of_xml(path: Path) -> date:
    with path.open("rb") as file:
        return _system(re.search(rb"<(\w+:)?Date1904\b", file.read(_HEAD_BYTES).replace(b"\0", b"")))


def _system(is_1904: object) -> date:
    return OF_1904 if is_1904 else OF_1900
