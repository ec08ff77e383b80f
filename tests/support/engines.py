"""Two spreadsheet engines that run named LAMBDAs, behind one face. Each loads the file as it was written."""

import re
import zipfile
from contextlib import suppress
from html import unescape
from itertools import product

import formulon
import ironcalc
from xlsxwriter.utility import xl_cell_to_rowcol, xl_range_abs

from kappa_xl.sheet import CellError


class Engine:
    def __init__(self, path):
        with zipfile.ZipFile(path) as archive:
            book = archive.read("xl/workbook.xml").decode()
        self.sheets = re.findall(r'<sheet name="([^"]+)"', book)
        self.names = {
            name: unescape(text) for name, text in re.findall(r'<definedName name="(\w+)"[^>]*>([^<]*)', book)
        }

    def _place(self, address):
        sheet, _, cell = self.names.get(address, address).rpartition("!")
        return self.sheets.index(sheet.strip("'")), *xl_cell_to_rowcol(cell.partition(":")[0])

    def write(self, address, rows):
        """Text that starts with = is a formula, and None is a blank."""
        sheet, top, left = self._place(address)
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells, left):
                self.put(sheet, row, column, cell)

    def read(self, address, height=1, width=1):
        sheet, top, left = self._place(address)
        return [
            [self.get(sheet, row, column) for column in range(left, left + width)] for row in range(top, top + height)
        ]

    def sheet(self, name):
        """As much as any sheet of the template fills."""
        return self.read(f"{name}!A1", *((130, 60) if name == "Measures" else (700, 40)))

    def value(self, address):
        return self.read(address)[0][0]

    def without(self, *sheets):
        """Empties sheets that nothing else depends on, whose Johnson curves take most of the time."""
        for name, row, column in product(sheets, range(200), range(25)):
            with suppress(ironcalc.WorkbookError):  # it keeps an array of several cells, which has then lost its inputs
                self.put(self.sheets.index(name), row, column, None)
        return self


def moved_by_excel(first, last, at, count):
    """The ends of a range, counted from 0, once `count` lines are inserted at `at`, or deleted if it is negative."""
    if count > 0:
        return first + count * (first >= at), last + count * (last >= at)
    gone = range(at, at - count)
    return first - sum(line < first for line in gone), last - sum(line <= last for line in gone)


class IronCalc(Engine):
    def __init__(self, path):
        super().__init__(path)
        self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")

    def calculate(self):
        self.model.evaluate()

    def add_sheet(self, name):
        self.model.add_sheet(name)
        self.sheets.append(name)

    def shift(self, sheet, lines, at, count):
        """Inserts "rows" or "columns", or deletes them. IronCalc leaves the defined names, which Excel moves."""
        change = getattr(self.model, f"{'insert' if count > 0 else 'delete'}_{lines}")
        change(self.sheets.index(sheet), at + 1, abs(count))
        for name, target in self.names.items():
            if area := re.fullmatch(rf"{sheet}!([$A-Z]+\d+):([$A-Z]+\d+)", target):
                ends = dict(
                    zip(("rows", "columns"), zip(*map(xl_cell_to_rowcol, area.groups()), strict=True), strict=True)
                )
                ends[lines] = first, last = moved_by_excel(*ends[lines], at, count)
                (top, bottom), (left, right) = ends.values()
                self.names[name] = f"{sheet}!{xl_range_abs(top, left, bottom, right) if first <= last else '#REF!'}"
                self.model.update_defined_name(name, None, name, None, self.names[name])

    def put(self, sheet, row, column, cell):
        place = sheet, row + 1, column + 1
        if cell is None:
            self.model.clear_cell_contents(*place)
        elif isinstance(cell, bool):
            self.model.update_cell_with_bool(*place, cell)
        elif isinstance(cell, str):
            (self.model.set_user_input if cell.startswith("=") else self.model.update_cell_with_text)(*place, cell)
        else:
            self.model.update_cell_with_number(*place, float(cell))

    def get(self, sheet, row, column):
        value = self.model.get_cell_value(sheet, row + 1, column + 1)
        return CellError(value) if isinstance(value, str) and value.startswith("#") else "" if value is None else value


class Formulon(Engine):
    ERRORS = {0: "#NULL!", 1: "#DIV/0!", 2: "#VALUE!", 3: "#REF!", 4: "#NAME?", 5: "#NUM!", 6: "#N/A"}

    def __init__(self, path):
        super().__init__(path)
        self.book = formulon.Workbook.load(path.read_bytes())
        # It does not read the stored form of an optional parameter.
        for name, formula in self.names.items():
            if "_xlop." in formula:
                self.book.set_defined_name(
                    name, re.sub(r"_xl(fn|ws|pm)\.", "", re.sub(r"_xlop\.(\w+)", r"[\1]", formula))
                )

    def calculate(self):
        self.book.recalc()

    def add_sheet(self, name):
        self.book.add_sheet(name)
        self.sheets.append(name)

    def shift(self, sheet, lines, at, count):
        """Moves a small table's cells. Its own insert makes a whole-sheet reference #REF!, which Excel keeps."""
        size = 50
        cells = [[None if cell == "" else cell for cell in row] for row in self.read(f"{sheet}!A1", size, size)]
        before = cells if lines == "rows" else list(zip(*cells, strict=True))
        empty = [[None] * size] * abs(count)
        after = [*before[:at], *empty, *before[at:]] if count > 0 else [*before[:at], *before[at - count :], *empty]
        self.write(f"{sheet}!A1", after if lines == "rows" else zip(*after, strict=True))

    def put(self, sheet, row, column, cell):
        if cell is None:
            self.book.set_blank(sheet, row, column)
        elif isinstance(cell, bool):
            self.book.set_bool(sheet, row, column, cell)
        elif isinstance(cell, str):
            (self.book.set_formula if cell.startswith("=") else self.book.set_text)(sheet, row, column, cell)
        else:
            self.book.set_number(sheet, row, column, float(cell))

    def get(self, sheet, row, column):
        value = self.book.get_value(sheet, row, column)
        if value.error_code is not None:
            return CellError(self.ERRORS.get(value.error_code, f"#{value.error_code}"))
        return "" if value.to_python() is None else value.to_python()


ENGINES = (IronCalc, Formulon)
