"""Reads the inputs of a workbook that kappa-xl wrote, in this format or an earlier one, to put them in a new one."""

import html
import re
import zipfile
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from python_calamine import CalamineError, CalamineWorkbook

from ..core.arguments import KappaError
from ..core.measures.catalogue import measure_choice
from ..grid.day_zero import counting_from, day_of
from ..grid.fund_list import FundList, read_fund_list
from ..grid.verdict import NO_INSTRUCTION
from ..sheet.report.call import FIRST_PRICE
from .workbook import day_zero_of

FORMAT_VERSION = 6
ENTRIES = "FundEntries"  # the defined name of what is typed on Funds

# Format 1 had a fund to choose on each of these sheets. They now follow the Fund sheet.
_FORMAT_1_FUNDS = ("FigureFund", "ConvergenceFund", "OmegaFund")
_FORMAT_1_STANDARD_COLUMNS = 8
_RANKINGS = ("RankingSettings", "TableSettings")  # up to format 4, and since


class SavedWorkbook(NamedTuple):
    inputs: dict[str, Any]  # every named cell. A new workbook takes those that are its inputs
    measures: tuple[str, ...]
    openings: dict[str, dict[str, str]]
    entries: FundList  # as typed on Funds


def saved_workbook(path: Path) -> SavedWorkbook | None:
    """None unless it is an xlsx workbook of ours. A damaged one is for the reader of returns to report."""
    try:
        with zipfile.ZipFile(path) as archive:
            if archive.getinfo("xl/workbook.xml").file_size > 10**7:
                return None
            book = archive.read("xl/workbook.xml").decode()
    except (OSError, zipfile.BadZipFile, KeyError, UnicodeError):
        return None
    names = {
        name: html.unescape(text) for name, text in re.findall(r'<definedName [^>]*?name="(\w+)"[^>]*>([^<]*)', book)
    }
    if not names.get("KappaXlFormat", "").isdecimal():
        return None
    if int(names["KappaXlFormat"]) > FORMAT_VERSION:
        raise KappaError(f"{path} was written by a later kappa-xl; upgrade to carry its controls over")
    return _saved(path, names)


def _area(reference: str) -> tuple[str, int, int, int, int]:
    """The sheet, and the first and last row and column."""
    from xlsxwriter.utility import xl_cell_to_rowcol  # only here, since most files are no workbooks of ours

    sheet, _, cells = reference.rpartition("!")
    corners = cells.split(":")
    return (sheet.strip("'"), *xl_cell_to_rowcol(corners[0]), *xl_cell_to_rowcol(corners[-1]))


def _saved(path: Path, names: dict[str, str]) -> SavedWorkbook:
    areas = {
        name: _area(text)
        for name, text in names.items()
        if re.fullmatch(r"[^!(]+![$A-Z\d:]+\d", text) and name != "ReturnsSheet"
    }
    single = {name: area for name, area in areas.items() if area[1:3] == area[3:]}
    wanted = single | {
        name: areas[name] for name in ("MeasureNames", *_RANKINGS, "DataSettings", ENTRIES) if name in areas
    }
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            sheets = {
                name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name, *_ in wanted.values()
            }
    except CalamineError as error:
        raise KappaError(f"{path}: its controls cannot be read ({error}); open it and save it again") from None
    blocks = {
        name: [row[left : right + 1] for row in sheets[sheet][top : bottom + 1]]
        for name, (sheet, top, left, bottom, right) in wanted.items()
    }
    cells = {name: next((row[0] for row in blocks[name] if row), "") for name in single}
    if isinstance(as_of := cells.get("AsOfDate"), (int, float)):  # the new workbook may count from another day
        with counting_from(day_zero_of(path)):
            cells["AsOfDate"] = day_of(as_of) or as_of
    cells |= {name: f"{value:%Y-%m-%d}" for name, value in cells.items() if isinstance(value, date)}
    inputs: dict[str, Any] = {
        name: None if value == "" else value for name, value in cells.items() if isinstance(value, (str, int, float))
    }
    inputs.setdefault("ChosenFund", next(filter(None, map(inputs.get, _FORMAT_1_FUNDS)), None))
    if inputs.get("SortMeasure"):
        inputs["SortMeasure"] = measure_choice(str(inputs["SortMeasure"]))
    columns = [cell for row in blocks.get("MeasureNames", []) for cell in row[_FORMAT_1_STANDARD_COLUMNS:]]
    settings = [row for name in _RANKINGS for row in blocks.get(name, [])]
    columns += [cell for row in settings if row[:1] == ["measures"] for cell in row[1:]]
    openings: dict[str, dict[str, str]] = {}
    for _, fund, day, start in (row[:4] for row in blocks.get("DataSettings", []) if row[:1] == [FIRST_PRICE]):
        openings.setdefault(str(fund), {})[str(day)] = str(start)
    listed = read_fund_list(blocks[ENTRIES]) if ENTRIES in blocks else ()
    entries = tuple((name, instruction) for name, instruction in listed if instruction != NO_INSTRUCTION)
    return SavedWorkbook(inputs, tuple(str(name) for name in columns if name), openings, entries)
