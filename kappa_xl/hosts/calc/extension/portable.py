"""Keeps function names bare, as Excel writes them.

Calc 7.4 leaves a bare name unbound when it loads an xlsx file, and saves a typed one under its service name,
which Excel cannot read. A token for an external function that holds only the bare name does calculate, and is
saved as it stands. So both kinds are turned into that token: after loading, and before saving.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

_FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
_LITERAL = 0  # the op-code of a value, such as text in quotes
# The text of a formula, and the methods that read and write its tokens, for each thing that can hold one.
_NAME = ("Content", "getTokens", "setTokens")
_CELL = ("Formula", "getTokens", "setTokens")
_ARRAY = ("ArrayFormula", "getArrayTokens", "setArrayTokens")


class Names:
    def __init__(self, functions: Iterable[str], service: str) -> None:
        names, service = "|".join(functions), re.escape(service)
        self._token = re.compile(rf"(?:{service}\.|_xludf\.)?({names})", re.IGNORECASE)
        # Calc shows an unbound name in lower case.
        self._needs_work = re.compile(rf"(?i:{service}|!(?:{names})\()|\b(?:{names.lower()})\s*\(")
        # Excel saves the add-in's path, or the number of a link to it, before the name. Quoted text is kept.
        self._link = re.compile(rf"""("[^"]*")|(?:\[\d+\]|'[^']*')!(?=(?:{service}\.)?(?:{names})\()""", re.IGNORECASE)

    def make_bare(self, document: Any) -> None:
        holders = list(self._holders(document))
        if not holders:
            return
        external = document.createInstance("com.sun.star.sheet.FormulaOpCodeMapper").OpCodeExternal
        modified = document.isModified()
        with _quietly(document):
            for holder, access in holders:
                self._rename(holder, access, external)
        # With AutoCalculate, each cell is calculated when it is first shown or read.
        if not document.isAutomaticCalculationEnabled():
            document.calculate()
        document.setModified(modified)

    def _rename(self, holder: Any, access: tuple[str, str, str], external: int) -> None:
        text, read, write = access
        formula = getattr(holder, text)
        unlinked = self._link.sub(lambda match: match[1] or "", formula)
        if unlinked != formula:
            setattr(holder, text, unlinked[1:-1] if access is _ARRAY else unlinked)
        tokens, changed = getattr(holder, read)(), False
        for token in tokens:
            if (
                token.OpCode != _LITERAL
                and isinstance(token.Data, str)
                and (match := self._token.fullmatch(token.Data))
            ):
                changed = changed or (token.OpCode, token.Data) != (external, match[1].upper())
                token.OpCode, token.Data = external, match[1].upper()
        if changed:
            getattr(holder, write)(tokens)

    def _holders(self, document: Any) -> Iterator[tuple[Any, tuple[str, str, str]]]:
        for scope in (document, *document.Sheets):
            yield from ((name, _NAME) for name in scope.NamedRanges if self._needs_work.search(name.Content))
        for sheet in document.Sheets:
            in_arrays: set[tuple[int, int]] = set()
            for area in sheet.queryContentCells(_FORMULA_CELLS):
                corner = area.RangeAddress
                for row, formulas in enumerate(_formulas(area), corner.StartRow):
                    for column, formula in enumerate(formulas, corner.StartColumn):
                        if (row, column) not in in_arrays and self._needs_work.search(formula):
                            cell = sheet.getCellByPosition(column, row)
                            yield (_array(sheet, cell, in_arrays), _ARRAY) if formula[0] == "{" else (cell, _CELL)


@contextmanager
def _quietly(document: Any) -> Iterator[None]:
    """Without calculating, fitting rows or leaving a step to undo."""
    automatic, undo = document.isAutomaticCalculationEnabled(), document.UndoManager
    # A locked undo still copies each array. Turning it off is quicker, but would clear the user's steps.
    has_steps = undo.isUndoPossible() or undo.isRedoPossible()
    turned_off = {
        name: getattr(document, name) for name in ["IsAdjustHeightEnabled", *["IsUndoEnabled"] * (not has_steps)]
    }
    document.enableAutomaticCalculation(False)
    for name in turned_off:
        setattr(document, name, False)
    undo.lock()
    try:
        yield
    finally:
        undo.unlock()
        for name, before in turned_off.items():
            setattr(document, name, before)
        document.enableAutomaticCalculation(automatic)


def _formulas(area: Any) -> Any:
    """Its cells' formulas. Where one array formula fills it, which may be thousands of cells, the first will do."""
    whole = area.ArrayFormula
    return [[whole]] if whole else area.getFormulaArray()


def _array(sheet: Any, cell: Any, in_arrays: set[tuple[int, int]]) -> Any:
    """The whole array formula that a cell belongs to, whose cells are then marked as seen."""
    cursor = sheet.createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    area = cursor.RangeAddress
    columns = range(area.StartColumn, area.EndColumn + 1)
    in_arrays.update((row, column) for row in range(area.StartRow, area.EndRow + 1) for column in columns)
    return cursor
