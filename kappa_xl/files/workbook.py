"""A workbook's sheets as cells."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from ..core.arguments import KappaError
from ..grid.cells import Objects, as_objects
from ..grid.limits import check_extent
from ..messages import Kind, Messages, Remedy, warning
from .date_system import day_zero_of_xls, day_zero_of_xml, day_zero_of_zipped
from .workbook_extents import Survey, survey_xls, survey_zipped
from .workbook_xml import is_xml_workbook, read_xml_sheets

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OUR_SHEETS = {"Start", "Ranking", "Returns"}
_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    LookupError,
    UnicodeError,
    RuntimeError,
)
FUNDS_SHEET = "Funds"
NOT_XLSX = warning(
    Kind.FUND_LIST,
    "this kappa-xl workbook is not saved as xlsx, so it brings neither its Funds sheet nor its controls",
    Remedy("save it as xlsx"),
)
_LARGEST_WORKBOOK_PART = 10**7


def is_workbook(path: Path) -> bool:
    """By content, since exports are often named .xls whatever they hold."""
    return _signature(path) in (_ZIP, _COMPOUND_FILE) or is_xml_workbook(path)


def _signature(path: Path) -> bytes:
    """`zipfile.is_zipfile` searches the tail, where an .xls may hold a zipped theme."""
    with path.open("rb") as file:
        return file.read(4)


def read_sheets(path: Path, wanted: str | None, messages: Messages) -> Iterator[tuple[str, Objects]]:
    """The sheet of this name, or else every visible one. Of our own workbook, that is Returns alone."""
    if _signature(path) in (_ZIP, _COMPOUND_FILE):
        return _packed_sheets(path, wanted, messages)
    sheets = {sheet.name: sheet for sheet in read_xml_sheets(path)}
    names = _chosen({name: sheet.visible for name, sheet in sheets.items()}, wanted)
    return ((name, sheets[name].cells()) for name in names)


def workbook_part(path: Path) -> str:
    """The XML that holds an xlsx file's defined names, or "" for any other file."""
    try:
        with zipfile.ZipFile(path) as archive:
            part = archive.getinfo("xl/workbook.xml")
            return archive.read(part).decode() if part.file_size <= _LARGEST_WORKBOOK_PART else ""
    except (OSError, *_DAMAGE):
        return ""  # any damage is for the reader of its sheets to report


def day_zero_of(path: Path) -> date:
    read = {_ZIP: day_zero_of_zipped, _COMPOUND_FILE: day_zero_of_xls}.get(_signature(path), day_zero_of_xml)
    with _naming_damage():
        return read(path)


def _packed_sheets(path: Path, wanted: str | None, messages: Messages) -> Iterator[tuple[str, Objects]]:
    with _naming_damage():
        surveys = survey_zipped(path) if _signature(path) == _ZIP else survey_xls(path)
        if wanted is None and surveys.keys() >= _OUR_SHEETS:
            wanted = "Returns"
            messages += [NOT_XLSX] if FUNDS_SHEET in surveys and not workbook_part(path) else []
        # An ods file is parsed whole as it opens, so all of its sheets must pass first.
        only = None if wanted is None or _is_ods(path) else wanted
        for name, survey in surveys.items():
            if only is None or _same(name, only):
                check_extent(survey.rows, survey.columns, survey.filled, f'sheet "{name}"')
        with _open(path) as book:
            for name in _chosen(_visibility(book), wanted):
                yield name, _cells(book, name, surveys.get(name))


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise KappaError("the workbook has a password; save a copy without one") from None
    except _DAMAGE as error:
        raise KappaError(f"the workbook cannot be read ({error}); open it and save it again") from None


def _is_ods(path: Path) -> bool:
    return _signature(path) == _ZIP and zipfile.Path(path, "content.xml").exists()


def _open(path: Path) -> CalamineWorkbook:
    try:
        with path.open("rb") as file:
            return CalamineWorkbook.from_filelike(file)
    except CalamineError:
        if _signature(path) != _ZIP:
            raise
        return CalamineWorkbook.from_filelike(_zipped_again(path))


def _zipped_again(path: Path) -> io.BytesIO:
    """calamine refuses a zip whose two copies of a timestamp differ, though its contents pass their checksums."""
    copy = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in dict.fromkeys(old.namelist()):
            new.writestr(name, old.read(name))
    copy.seek(0)
    return copy


def _same(name: str, wanted: str) -> bool:
    return name.strip().casefold() == wanted.strip().casefold()


def _visibility(book: CalamineWorkbook) -> dict[str, bool]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}


def _chosen(visibility: dict[str, bool], wanted: str | None) -> list[str]:
    if wanted is None:
        return [name for name, visible in visibility.items() if visible]
    if matches := [name for name in visibility if _same(name, wanted)]:
        return matches[:1]
    raise KappaError(f'there is no sheet "{wanted}"; the sheets are: {", ".join(visibility)}')


def _cells(book: CalamineWorkbook, name: str, survey: Survey | None) -> Objects:
    sheet = book.get_sheet_by_name(name, load_merged_cells=False)
    cells = as_objects(sheet.to_python(skip_empty_area=False), without_none=True)
    for (row, column), text in survey.errors.items() if survey else ():
        if row < cells.shape[0] and column < cells.shape[1]:
            cells[row, column] = text
    return cells
