"""The workbook while it is being laid out. Cells are written at the end, when their values can be computed."""

import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import quote_sheetname, xl_cell_to_rowcol, xl_range_abs, xl_rowcol_to_cell

from ..files.saved_workbook import FORMAT_VERSION
from ..output.tables import printable
from ..progress import report_progress
from ..request.settings import SETTINGS
from ..sheet import CellError
from ..sheet.report.view import NO_VALUE
from . import styles
from .engine.calculator import Calculator, Formula
from .engine.parser import parse_area
from .references import in_a1_only
from .styles import Style
from .xlsx_extras import CommentingWorkbook, StoringWorksheet

MARGIN, FOOT = 0.5, 0.7  # in inches
_CURRENT_EXCEL = 191029


class Text(str):
    """A user's text, which stays text even if it starts with =."""


def as_typed(cell: Any) -> Any:
    return Text(printable(cell)) if isinstance(cell, str) else cell


def quoted(text: str) -> str:
    """As it stands in a formula."""
    return '"{}"'.format(text.replace('"', '""'))


def moved(cell: str, right: int = 0, down: int = 0) -> str:
    row, column = xl_cell_to_rowcol(cell)
    return xl_rowcol_to_cell(row + down, column + right)


class Sheet:
    def __init__(self, book: "Book", name: str, purpose: str) -> None:
        self.book, self.name, self.purpose = book, name, purpose
        self.data: list[list[Any]] = []  # plain values from A1, in the styles of their rows and columns
        self.raw = book.raw.add_worksheet(name, StoringWorksheet)
        self.cells: dict[tuple[int, int], Any] = {}
        self.styles: dict[tuple[int, int], Style] = {}
        self.last_steps: list[Callable[[Calculator], None]] = []  # that need the formulas' values
        self.raw.has_dynamic_arrays = book.dynamic
        self.raw.hide_gridlines(2)
        self.raw.set_landscape()
        self.raw.set_paper(9)
        self.raw.set_margins(MARGIN, MARGIN, MARGIN, FOOT)
        self.raw.fit_to_pages(1, 0)
        self.raw.set_footer("&L&A&RPage &P of &N")

    def heading(self, title: str, *notes: str) -> None:
        self.put("A1", title, styles.TITLE)
        self.raw.set_row(0, 24)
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

    def array(
        self, area: str, formula: str, style: Style | Sequence[Style], titles: Sequence[Style] | None = None
    ) -> None:
        """One formula for a block of cells, with one style or one for each column. `titles` styles its first row."""
        _, top, left, bottom, right = parse_area(area, "")
        content = Formula(formula, (top, left, bottom, right))
        for row in range(top, bottom + 1):
            looks = titles if titles and row == top else style
            self.across(xl_rowcol_to_cell(row, left), [content] * (right - left + 1), looks)

    def merged(self, area: str, content: Any, style: Style) -> None:
        """`area` may be one cell."""
        if ":" in area:
            self.raw.merge_range(area, "", self.book.format(style))
        self.put(area.partition(":")[0], content, style)

    def line(self, row: int, spans: Sequence[str], contents: Iterable[Any], looks: Sequence[Style]) -> None:
        """Each span is a column, or several that are merged, such as B:C."""
        for span, content, look in zip(spans, contents, looks, strict=False):
            self.merged(":".join(f"{column}{row}" for column in span.split(":")), content, look)

    def field(self, area: str, label: str, value: Any, style: Style, name: str, rule: dict[str, Any]) -> None:
        """A named input with its label to the left."""
        self.put(moved(area.partition(":")[0], right=-1), label)
        self.input(area, value, style, name, rule)

    def control(self, area: str, label: str, value: Any, style: Style, name: str, rule: dict[str, Any]) -> None:
        """A named input with its label above."""
        above = ":".join(moved(cell, down=-1) for cell in area.split(":"))
        self.merged(above, label, styles.NOTE | {"font_size": 9, "align": style["align"], "shrink": True})
        self.input(area, value, style, name, rule)

    def setting(self, area: str, name: str, style: Style, rule: dict[str, Any], hint: str = "") -> None:
        """The control of one of the declared settings. The `hint` follows its label."""
        control = SETTINGS[name].control
        assert control is not None
        self.control(area, f"{control.label} {hint}".rstrip(), control.default, style, control.cell, rule)

    def input(self, area: str, default: Any, style: Style, name: str, rule: dict[str, Any]) -> None:
        """A named input without a label."""
        value, cell = self.book.inputs.get(name, default), area.partition(":")[0]
        self.merged(area, (Text(printable(value)) or None) if isinstance(value, str) else value, style | styles.INPUT)
        self.define(name, cell)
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
    def __init__(self, path: Path, inputs: Mapping[str, Any] = {}, static: bool = False, dynamic: bool = False) -> None:
        """`inputs` replace the defaults of the named inputs. A `static` workbook holds its formulas' values alone. A
        `dynamic` one is for Excel 365, where every formula takes arrays."""
        self.raw = CommentingWorkbook(path)
        self.raw.set_properties({"title": "kappa-xl", "created": datetime(2026, 1, 1)})
        # Excel then shows the stored values until something changes.
        self.raw.set_calc_mode("auto", _CURRENT_EXCEL)
        self.raw.calc_on_load = self.dynamic = dynamic  # so that its checks run in the Excel that opens it
        self.inputs, self.static = inputs, static
        self.sheets: dict[str, Sheet] = {}
        self.names: dict[str, str] = {}  # of areas
        # Names that hold a formula. One that is also in `names` comes to that area as the file is written.
        self.formula_names: dict[str, str] = {} if static else {"KappaXlFormat": str(FORMAT_VERSION)}
        self._formats: dict[tuple[Any, ...], Any] = {}

    def add_sheet(self, name: str, purpose: str = "") -> Sheet:
        sheet = self.sheets[name] = Sheet(self, name, purpose)
        return sheet

    def format(self, style: Style) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self.raw.add_format(style)
        return self._formats[key]

    def save(self) -> None:
        cells = {name: sheet.cells for name, sheet in self.sheets.items()}
        calculator = Calculator(cells, self.names, {name: sheet.data for name, sheet in self.sheets.items()})
        for sheet in self.sheets.values():
            for step in sheet.last_steps:
                step(calculator)
            self._write_data(sheet)
            self._write_cells(sheet, calculator)
        self._store_chart_data(calculator)
        for name, target in (self.names | self.formula_names).items():
            self.raw.define_name(name, f"={target}")
        self._close()

    def _close(self) -> None:
        # If it is stopped, XlsxWriter leaves the parts that it has written, with the user's returns in them.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as parts:
            self.raw.tmpdir = parts
            try:
                self.raw.close()
            except FileCreateError as error:
                raise error.args[0] from None

    def _write_cells(self, sheet: Sheet, calculator: Calculator) -> None:
        for (row, column), content in sheet.cells.items():
            look, value = self.format(sheet.styles[row, column]), calculator.value(sheet.name, row, column)
            if isinstance(content, Formula) and not self.static:
                sheet.raw.write_stored(row, column, content if self.dynamic else in_a1_only(content), value, look)
            elif isinstance(value, CellError):
                sheet.raw.write_string(row, column, NO_VALUE, look)
            elif isinstance(value, str) and value:
                sheet.raw.write_string(row, column, value, look)
            else:
                sheet.raw.write(row, column, value, look)

    def _write_data(self, sheet: Sheet) -> None:
        for row, cells in enumerate(sheet.data):
            report_progress(row / len(sheet.data) / 2)
            for column, cell in enumerate(cells):
                if cell is not None:
                    (sheet.raw.write_string if isinstance(cell, str) else sheet.raw.write_number)(row, column, cell)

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
                chart.formula_data[place] = [
                    None if isinstance(value, CellError) or value == "" else value for value in values
                ]
