"""Drives a headless Calc for the tests. It runs in the system's Python, which has UNO: one JSON line in, one out."""

import json
import subprocess
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

FILTERS = {"xlsx": "Calc MS Excel 2007 XML", "xls": "MS Excel 97", "ods": "calc8", "pdf": "calc_pdf_Export"}
ERRORS = {503: "#NUM!", 519: "#VALUE!", 524: "#REF!", 525: "#NAME?", 532: "#DIV/0!", 32767: "#N/A"}


def options(**values):
    return tuple(PropertyValue(name, 0, value, 0) for name, value in values.items())


class Driver:
    def __init__(self, soffice, pipe):
        accept = f"pipe,name={pipe};urp;"
        self.office = subprocess.Popen([soffice, "--headless", "--norestore", f"--accept={accept}"], stdout=sys.stderr)
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        for _ in range(600):
            try:
                self.context = resolver.resolve(f"uno:{accept}StarOffice.ComponentContext")
                break
            except NoConnectException:
                time.sleep(0.1)
        self.desktop = self.service("frame.Desktop")
        self.document = None

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", self.context)

    def area(self, address):
        sheet, _, cells = address.rpartition("!")
        if not sheet and self.document.NamedRanges.hasByName(cells):
            return self.document.NamedRanges.getByName(cells).ReferredCells
        return (self.document.Sheets[sheet] if sheet else self.document.Sheets[0]).getCellRangeByName(cells)

    def open(self, path=None):
        if self.document:
            self.document.close(True)
        url = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, options(Hidden=True))

    def save(self, path, how="storeToURL"):
        getattr(self.document, how)(uno.systemPathToFileUrl(path), options(FilterName=FILTERS[path.rpartition(".")[2]]))

    def count_from(self, day):
        year, month, number = map(int, day.split("-"))
        self.document.NullDate = uno.createUnoStruct("com.sun.star.util.Date", number, month, year)

    def recalculate(self):
        start = time.perf_counter()
        self.document.calculateAll()
        return time.perf_counter() - start

    def calculate_changes(self):
        self.document.calculate()

    def shift(self, sheet, lines, at, count):
        """Inserts "rows" or "columns", or deletes them if the count is negative."""
        chosen = getattr(self.document.Sheets[sheet], lines.title())
        chosen.insertByIndex(at, count) if count > 0 else chosen.removeByIndex(at, -count)

    def clear(self, address):
        self.area(address).clearContents(1 | 2 | 4 | 16)

    def write(self, address, rows):
        """From the first cell of the address. None leaves a cell blank."""
        area = self.area(address)
        top, left = area.RangeAddress.StartRow, area.RangeAddress.StartColumn
        target = area.Spreadsheet.getCellRangeByPosition(left, top, left + len(rows[0]) - 1, top + len(rows) - 1)
        # A block would be calculated once for each blank. One cell is left to Calc, as when it is typed.
        self.document.enableAutomaticCalculation(len(rows) * len(rows[0]) == 1)
        target.setDataArray([["" if cell is None else cell for cell in row] for row in rows])
        for i, row in enumerate(rows):
            for j in (j for j, cell in enumerate(row) if cell is None):
                target.getCellByPosition(j, i).setFormula("")
        self.document.enableAutomaticCalculation(True)

    def enter(self, address, formula):
        area = self.area(address)
        area.setArrayFormula(formula) if ":" in address else area.setFormula(formula)
        return self.read(address)

    def read(self, address):
        return self.values(self.area(address))

    def shown(self, address):
        """As a reader sees each cell, through its number format."""
        area = self.area(address)
        rows, columns = range(area.Rows.Count), range(area.Columns.Count)
        return [[area.getCellByPosition(j, i).String for j in columns] for i in rows]

    def sheet(self, name):
        cursor = self.document.Sheets[name].createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(False)
        end = cursor.RangeAddress
        return self.values(self.document.Sheets[name].getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow))

    def values(self, area):
        def error(i, j):
            number = area.getCellByPosition(j, i).getError()
            return {"error": ERRORS.get(number, f"Err:{number}")}

        rows = area.getDataArray()
        return [[error(i, j) if cell is None else cell for j, cell in enumerate(row)] for i, row in enumerate(rows)]

    def help(self, name):
        found = {each.Name: each.Value for each in self.service("sheet.FunctionDescriptions").getByName(name)}
        return [found["Description"], [[each.Name, each.Description, each.IsOptional] for each in found["Arguments"]]]

    def quit(self):
        if self.document:
            self.document.close(True)
        self.desktop.terminate()
        self.office.wait(60)


driver = Driver(*sys.argv[1:])
try:
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        try:
            print(json.dumps([getattr(driver, name)(*arguments), None]), flush=True)
        except Exception as error:
            print(json.dumps([None, repr(error)]), flush=True)
finally:
    driver.quit()
