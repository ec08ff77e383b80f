"""Places a `KAPPA_REPORT` on a sheet, and its settings on the Workings sheet."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol, xl_range, xl_rowcol_to_cell

from ..core.measures.catalogue import MEASURES
from ..sheet.report.view import STATUS_CELLS, View, as_cells
from . import styles
from .canvas import Sheet, as_typed, moved, quoted
from .engine.calculator import Calculator
from .styles import Style

# The settings that several views share. `&""` keeps an empty input from becoming 0.
THRESHOLD = {"threshold": "=Threshold", "threshold_is": '=ThresholdBasis&""'}
UNSMOOTHING = {"unsmooth": '=Unsmoothing&""'}
RANKED_BY = {**THRESHOLD, **UNSMOOTHING, "n": "=KappaOrder", "by": '=SortMeasure&""'}


class Table(NamedTuple):
    """Where a report stands. Its columns are counted from 0, and the notes are the last."""

    sheet: Sheet
    top: int  # the row of titles, counted from 0
    left: int
    rows: int  # under the titles
    width: int

    def cell(self, column: int, row: int = 1) -> str:
        """Row 0 is the titles."""
        return xl_rowcol_to_cell(self.top + row, self.left + column % self.width)

    def area(self, first: int, last: int | None = None, rows: int | None = None) -> str:
        return f"{self.cell(first)}:{self.cell(first if last is None else last, rows or self.rows)}"

    def ref(self, column: int, rows: int | None = None) -> str:
        return self.sheet.ref(self.area(column, rows=rows))

    def title_of(self, column: int) -> str:
        """For the name of a chart's series. That follows its cell in Calc too, as the chart's own title does not."""
        return f"={self.sheet.ref(self.cell(column, 0))}"

    def long_text(self, column: int, first: int) -> str:
        """The expression that joins the cells of one text, for a cell of the same sheet."""
        return '&" "&'.join(self.cell(column, row) for row in range(first, first + STATUS_CELLS))

    def value(self, calculator: Calculator, column: int, row: int) -> Any:
        return calculator.value(self.sheet.name, self.top + row, self.left + column)

    @property
    def long_status(self) -> str:
        return self.long_text(-1, 1)

    @property
    def first_note(self) -> str:
        return self.sheet.ref(self.cell(-1))


def title_styles(looks: Sequence[Style]) -> list[Style]:
    """Each aligned as its column is."""
    return [styles.HEADER | {key: look[key] for key in ("align", "indent") if key in look} for look in looks]


def place_table(sheet: Sheet, cell: str, rows: int, looks: Sequence[Style], formula: str) -> Table:
    """An array formula that gives titles and `rows` rows, with a column for each style and then one of notes."""
    top, left = xl_cell_to_rowcol(cell)
    looks = [*looks, styles.NOTE | styles.INDENT]
    sheet.array(xl_range(top, left, top + rows, left + len(looks) - 1), formula, looks, title_styles(looks))
    return Table(sheet, top, left, rows, len(looks))


def place_report(
    sheet: Sheet,
    cell: str,
    view: str,
    rows: int,
    looks: Sequence[Style],
    settings: Mapping[str, Any],
    more_ranges: Sequence[str] = (),
) -> Table:
    """Of Returns, as Funds says to read that. A setting's value may be a list. `more_ranges` follow the fund list."""
    name = f"{view.title().replace('_', '')}Settings"
    add_settings(sheet.book.sheets["Workings"], name, {**settings, "size": [rows + 1, len(looks) + 1]})
    ranges = ["ReturnsTable", "DataSettings", name, "FundEntries", *more_ranges]
    return place_table(sheet, cell, rows, looks, f'=KAPPA_REPORT("{view}",{",".join(ranges)})')


def place_view(sheet: Sheet, cell: str, view: View, rows: int, looks: Sequence[Style]) -> Table:
    """The cells that such a report would give, as plain values and without the notes."""
    titles, *lines = as_cells(view, (rows + 1, len(looks) + 1))
    sheet.across(cell, map(as_typed, titles[:-1]), title_styles(looks))
    for row, cells in enumerate(lines, 1):
        sheet.across(moved(cell, down=row), map(as_typed, cells[:-1]), looks)
    top, left = xl_cell_to_rowcol(cell)
    return Table(sheet, top, left, rows, len(looks) + 1)


def follow_measure(table: Table, first: int, last: int | None = None) -> None:
    """For columns whose measure is chosen by a control."""
    column, row = re.findall(r"\D+|\d+", table.cell(first, 0))
    follow_title(table.sheet, table.area(first, last), f"{column}${row}")


def follow_title(sheet: Sheet, area: str, title: str) -> None:
    """Gives the figures the number format of the measure that this cell names."""
    labels: dict[str, list[str]] = {}
    for measure in MEASURES:
        labels.setdefault(measure.number_format, []).append(measure.choice)
    usual = styles.THREE["num_format"]
    for pattern in sorted(labels.keys() - {usual}):
        is_named = ",".join(f'ISNUMBER(FIND("{label}",{title}))' for label in labels[pattern])
        sheet.shade(area, f"=OR({is_named})", {"num_format": pattern})
    sheet.shade(area, f'={title}<>""', {"num_format": usual})


def add_settings(workings: Sheet, name: str, settings: Mapping[str, Any], more: Sequence[list[Any]] = ()) -> None:
    """A named block under what is already there, in columns E onward. `more` are whole rows."""
    top = max((row for row, column in workings.cells if column == 4), default=1) + 3
    rows = [[key, *(value if isinstance(value, list) else [value])] for key, value in settings.items()]
    rows += more
    workings.put(f"E{top}", name, styles.SUBHEADER)
    for row, cells in enumerate(rows, top + 1):
        workings.across(f"E{row}", cells, styles.LEFT)
    workings.define(name, xl_range(top, 4, top + len(rows) - 1, 3 + max(map(len, rows))))


def status_line(
    sheet: Sheet,
    area: str,
    note: str,
    height: float = 32,
    volatile: bool = False,
    failure: str = "Failure",
    look: Style = styles.TEXT,
) -> None:
    """The note in that cell, or why there is no report; in red if it is an error or a warning."""
    line = f'IF(Trouble<>"",Trouble,IF(ISERROR({note}),{failure},{note}))'
    sheet.merged(area, f"=IF(NOW()>0,{line})" if volatile else f"={line}", styles.NOTE | styles.WRAP | look)
    as_status(sheet, area, height)


def as_status(sheet: Sheet, area: str, height: float) -> None:
    """Red for an error or a warning."""
    row, column = xl_cell_to_rowcol(area.partition(":")[0])
    first = xl_rowcol_to_cell(row, column, row_abs=True, col_abs=True)
    sheet.shade(area, f'=OR(LEFT({first},6)="Error:",LEFT({first},8)="Warning:")', styles.WARNING)
    sheet.raw.set_row(row, height)


def say_if_missing(sheet: Sheet) -> None:
    """For a sheet without a status line: its title gives way to what the host lacks for calculating it."""
    sheet.put("A1", f'=IF(WhatIsMissing="",{quoted(sheet.cells[0, 0])},WhatIsMissing)', styles.TITLE)
    sheet.shade("A1", '=LEFT($A$1,6)="Error:"', styles.WARNING)


def static_status(sheet: Sheet, area: str, note: str, height: float = 32, look: Style = styles.TEXT) -> None:
    sheet.merged(area, as_typed(note), styles.NOTE | styles.WRAP | look)
    as_status(sheet, area, height)


def unless_blank(cell: str) -> str:
    """A reference to an empty cell would be 0."""
    return f'=IF({cell}="","",{cell})'


def or_no_value(formula: str) -> str:
    """Shows n/a for an undefined result, and says so instead if the add-in is missing."""
    return f"=IFERROR({formula},NoValue)"
