"""The workbook while it is being laid out. Cells are written at the end, when their values can be computed."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import quote_sheetname, xl_cell_to_rowcol, xl_range_abs, xl_rowcol_to_cell

from ..sheet import CellError
from . import styles
from .engine.calculator import Calculator, Formula
from .engine.parser import parse_area
from .storing_worksheet import StoringWorksheet
from .styles import Style

FORMAT_VERSION = 1
_CURRENT_EXCEL = 191029


class Text(str):
    """A user's text, which stays text even if it starts with =."""


def moved(cell: str, right: int) -> str:
    row, column = xl_cell_to_rowcol(cell)
    return xl_rowcol_to_cell(row, column + right)


class Sheet:
    def __init__(self, book: "Book", name: str) -> None:
        self.book, self.name = book, name
        self.raw = book.raw.add_worksheet(name, StoringWorksheet)
        self.cells: dict[tuple[int, int], Any] = {}
        self.styles: dict[tuple[int, int], Style] = {}
        self.raw.hide_gridlines(2)
        self.raw.set_landscape()
        self.raw.set_paper(9)
        self.raw.fit_to_pages(1, 0)
        self.raw.set_footer("&L&A&RPage &P of &N")

    def heading(self, title: str, *notes: str) -> None:
        self.put("A1", title, styles.TITLE)
        self.down("A2", notes, styles.NOTE)

    def put(self, cell: str, content: Any, style: Style = styles.TEXT, name: str = "") -> None:
        """Text that starts with = is a formula. `name` makes the cell a named range."""
        self.across(cell, [content], style)
        if name:
            self.define(name, cell)

    def set(self, row: int, column: int, content: Any, style: Style) -> None:
        if type(content) is str and content.startswith("="):
            content = Formula(content)
        self.cells[row, column] = float(content) if isinstance(content, (int, float)) else content
        self.styles[row, column] = style

    def across(self, cell: str, contents: Iterable[Any], style: Style | Sequence[Style] = styles.TEXT) -> None:
        row, column = xl_cell_to_rowcol(cell)
        for place, content in enumerate(contents):
            self.set(row, column + place, content, style if isinstance(style, dict) else style[place])

    def down(self, cell: str, contents: Iterable[Any], style: Style = styles.TEXT) -> None:
        row, column = xl_cell_to_rowcol(cell)
        for place, content in enumerate(contents):
            self.set(row + place, column, content, style)

    def header(self, cell: str, titles: Sequence[Any], left: Sequence[int] = (0,), height: float = 18) -> None:
        """`left` lists the columns of text."""
        self.across(
            cell,
            titles,
            [
                styles.HEADER | ({} if each not in left else styles.INDENT if each > 1 else styles.LEFT)
                for each in range(len(titles))
            ],
        )
        self.raw.set_row(xl_cell_to_rowcol(cell)[0], height)

    def array(self, area: str, formula: str, style: Style | Sequence[Style]) -> None:
        """One formula for a block of cells, with one style or one for each column."""
        _, top, left, bottom, right = parse_area(area, "")
        content = Formula(formula, (top, left, bottom, right))
        for row in range(top, bottom + 1):
            self.across(xl_rowcol_to_cell(row, left), [content] * (right - left + 1), style)

    def field(self, cell: str, label: str, value: Any, style: Style, name: str, rule: dict[str, Any]) -> None:
        """A named input with its label to the left."""
        self.put(moved(cell, right=-1), label)
        self.put(cell, value, style | styles.INPUT, name)
        self.raw.data_validation(cell, rule)

    def ref(self, area: str) -> str:
        return f"{quote_sheetname(self.name)}!{xl_range_abs(*parse_area(area, '')[1:])}"

    def define(self, name: str, area: str) -> None:
        self.book.names[name] = self.ref(area)

    def widths(self, columns: dict[str, float]) -> None:
        for span, width in columns.items():
            self.raw.set_column(span if ":" in span else f"{span}:{span}", width)

    def shade(self, area: str, condition: str, style: Style) -> None:
        self.raw.conditional_format(area, {"type": "formula", "criteria": condition, "format": self.book.format(style)})


class Book:
    def __init__(self, path: Path, sheet_names: Sequence[str]) -> None:
        self.raw = xlsxwriter.Workbook(path)
        self.raw.set_properties({"title": "kappa-xl", "created": datetime(2026, 1, 1)})
        # Excel then shows the stored values until something changes, so the file reads without the add-in.
        self.raw.set_calc_mode("auto", _CURRENT_EXCEL)
        self.raw.calc_on_load = False
        self.names: dict[str, str] = {}
        self._formats: dict[tuple[Any, ...], Any] = {}
        self.sheets = {name: Sheet(self, name) for name in sheet_names}

    def format(self, style: Style) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self.raw.add_format(style)
        return self._formats[key]

    def save(self) -> None:
        calculator = Calculator({name: sheet.cells for name, sheet in self.sheets.items()}, self.names)
        for sheet in self.sheets.values():
            for (row, column), content in sheet.cells.items():
                look = self.format(sheet.styles[row, column])
                if isinstance(content, Formula):
                    sheet.raw.write_stored(row, column, content, calculator.value(sheet.name, row, column), look)
                elif isinstance(content, str):
                    sheet.raw.write_string(row, column, content, look)
                else:
                    sheet.raw.write(row, column, content, look)
        self._store_chart_data(calculator)
        for name, target in {**self.names, "KappaXlFormat": FORMAT_VERSION}.items():
            self.raw.define_name(name, f"={target}")
        try:
            self.raw.close()
        except FileCreateError as error:
            raise error.args[0] from None

    def _store_chart_data(self, calculator: Calculator) -> None:
        """Charts keep their own copy of the values, which Protected View and previews draw."""
        for chart in self.raw.charts:
            for reference, place in chart.formula_ids.items():
                sheet, top, left, bottom, right = parse_area(reference, "")
                values = (
                    calculator.value(sheet, row, column)
                    for row in range(top, bottom + 1)
                    for column in range(left, right + 1)
                )
                chart.formula_data[place] = [None if isinstance(value, CellError) else value for value in values]
