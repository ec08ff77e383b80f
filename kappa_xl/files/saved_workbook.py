"""Reads the inputs of a workbook that kappa-xl wrote, in this format or an earlier one."""

import html
import re
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from python_calamine import CalamineError, CalamineWorkbook

from ..compare.funds import name_key
from ..core.arguments import KappaError
from ..core.measures.catalogue import measure_choice
from ..grid.day_zero import counting_from, day_of
from ..grid.fund_list import FundList, merged, read_fund_list
from ..grid.limits import check_extent
from ..grid.region import split_names
from ..grid.verdict import NO_INSTRUCTION, Instruction, Role
from ..request.controls import FIRST_PRICE
from ..request.values import text
from .workbook import day_zero_of, read_sheets, workbook_part
from .workbook_extents import survey_zipped

FORMAT_VERSION = 9
ENTRIES = "FundEntries"  # the defined name of what is typed on Funds
FACTSHEETS = "WhatIfFactsheets"  # likewise, of the managers on What-if
PUBLISHED_SHEET = "Published"
LAST_ROW_OF_ENTRIES = 50_000  # that is looked at, where more is typed than that name covers

# Format 1 had a fund to choose on each of these sheets. They now follow the Fund sheet.
_FORMAT_1_FUNDS = ("FigureFund", "ConvergenceFund", "OmegaFund")
_FORMAT_1_STANDARD_COLUMNS = 8
_RANKINGS = ("RankingSettings", "TableSettings")  # up to format 4, and since
_BLOCKS = ("MeasureNames", *_RANKINGS, "DataSettings", ENTRIES, FACTSHEETS)
_ROLE_CELLS = {Role.UNRANKED: "NeverRank", Role.FUND: "AlwaysRank"}
_HEADER_ROWS = 20

_Area = tuple[str, int, int, int, int]  # the sheet, and the first and last row and column


class SavedWorkbook(NamedTuple):
    path: Path
    inputs: dict[str, Any]  # every named cell, and the factsheets. A new workbook takes those that are its inputs
    measures: tuple[str, ...]
    first_prices: dict[str, dict[str, str]]
    entries: FundList  # as typed on Funds
    published: list[list[Any]]  # the cells of that sheet, if it has any


def saved_workbook(path: Path) -> SavedWorkbook | None:
    """None unless it is an xlsx workbook of ours."""
    book = workbook_part(path) if path.is_file() else ""
    names = {
        name: html.unescape(text) for name, text in re.findall(r'<definedName [^>]*?name="(\w+)"[^>]*>([^<]*)', book)
    }
    if not names.get("KappaXlFormat", "").isdecimal():
        return None
    if int(names["KappaXlFormat"]) > FORMAT_VERSION:
        raise KappaError(f"{path} was written by a later kappa-xl; upgrade to read it")
    try:
        return _saved(path, names)
    except KappaError as error:
        raise error.after(f"{path}: ") from None


def _area(reference: str) -> _Area:
    from xlsxwriter.utility import xl_cell_to_rowcol  # only here, since most files are no workbooks of ours

    sheet, _, cells = reference.rpartition("!")
    corners = list(map(xl_cell_to_rowcol, cells.split(":")))
    (top, left), (bottom, right) = corners[0], corners[-1]
    return sheet.strip("'"), top, left, bottom, right


def _saved(path: Path, names: dict[str, str]) -> SavedWorkbook:
    areas = {
        name: _area(text)
        for name, text in names.items()
        if re.fullmatch(r"[^!(]+![$A-Z\d:]+\d", text) and not name.endswith("Sheet")
    }
    single = {name: area for name, area in areas.items() if area[1:3] == area[3:]}
    if ENTRIES in areas:  # what is typed under the list's last row must not be lost
        sheet, top, left, _, right = areas[ENTRIES]
        areas[ENTRIES] = sheet, top, left, LAST_ROW_OF_ENTRIES - 1, right
    blocks = _cells_in(path, single | {name: areas[name] for name in _BLOCKS if name in areas})
    inputs = _inputs(path, {name: next((row[0] for row in blocks[name] if row), "") for name in single})

    if FACTSHEETS in blocks:
        inputs[FACTSHEETS] = [list(map(_as_input, row)) for row in blocks[FACTSHEETS]]

    measures = [cell for row in blocks.get("MeasureNames", []) for cell in row[_FORMAT_1_STANDARD_COLUMNS:]]
    settings = [row for name in _RANKINGS for row in blocks.get(name, [])]
    measures += [cell for row in settings if row[:1] == ["measures"] for cell in row[1:]]
    first_prices: dict[str, dict[str, str]] = {}
    for _, fund, day, start in (row[:4] for row in blocks.get("DataSettings", []) if row[:1] == [FIRST_PRICE]):
        first_prices.setdefault(str(fund), {})[str(day)] = str(start)
    listed = read_fund_list(blocks[ENTRIES]) if ENTRIES in blocks else ()
    entries = merged(_roles_on_start(path, inputs), tuple(entry for entry in listed if entry[1] != NO_INSTRUCTION))
    published = _published_in(path) if "PublishedSheet" in names else []
    return SavedWorkbook(path, inputs, tuple(str(name) for name in measures if name), first_prices, entries, published)


def _published_in(path: Path) -> list[list[Any]]:
    if PUBLISHED_SHEET not in survey_zipped(path):
        return []
    ((_, cells),) = read_sheets(path, PUBLISHED_SHEET, [])
    return list(cells.tolist()) if (cells != "").any() else []


def _cells_in(path: Path, areas: dict[str, _Area]) -> dict[str, list[list[Any]]]:
    wanted = {sheet for sheet, *_ in areas.values()}
    for name, survey in survey_zipped(path).items():
        if name in wanted:
            check_extent(survey.rows, survey.columns, survey.filled, f'sheet "{name}"')
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            loaded = {name: book.get_sheet_by_name(name, load_merged_cells=False) for name in wanted}
            sheets = {name: sheet.to_python(skip_empty_area=False) for name, sheet in loaded.items()}
    except CalamineError as error:
        raise KappaError(f"its controls cannot be read ({error}); open it and save it again") from None
    return {
        name: [row[left : right + 1] for row in sheets[sheet][top : bottom + 1]]
        for name, (sheet, top, left, bottom, right) in areas.items()
    }


def _inputs(path: Path, cells: dict[str, Any]) -> dict[str, Any]:
    """As today's format has them."""
    if isinstance(as_of := cells.get("AsOfDate"), (int, float)):  # a new workbook may count from another day
        with counting_from(day_zero_of(path)):
            cells["AsOfDate"] = day_of(as_of) or as_of
    inputs = {name: _as_input(value) for name, value in cells.items() if isinstance(value, (str, int, float, date))}
    inputs.setdefault("ChosenFund", next(filter(None, map(inputs.get, _FORMAT_1_FUNDS)), None))
    if inputs.get("SortMeasure"):
        inputs["SortMeasure"] = measure_choice(str(inputs["SortMeasure"]))
    return inputs


def _as_input(cell: Any) -> Any:
    """A date as text, and None for a blank."""
    if isinstance(cell, (int, float)):
        return cell
    return f"{cell:%Y-%m-%d}" if isinstance(cell, date) else str(cell) or None


def _roles_on_start(path: Path, inputs: dict[str, Any]) -> FundList:
    """The portable edition, and formats up to 3, have two cells of names between commas. A name may hold one too."""
    typed = {role: text(inputs[cell], cell) for role, cell in _ROLE_CELLS.items() if inputs.get(cell)}
    headings: set[str] = set()
    if any("," in names for names in typed.values()):
        for _, cells in read_sheets(path, None, []):
            headings.update(name_key(cell) for cell in cells[:_HEADER_ROWS].flat if isinstance(cell, str))
    return tuple(
        (name, Instruction(role))
        for role, names in typed.items()
        for name in split_names([names], lambda name: name_key(name) in headings, names.count(",") + 1)
        if name
    )
