"""Reads what a workbook shows."""

import datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import to_excel

from kappa_xl.core.measures.catalogue import measure_called


def stored(path):
    """Each sheet's rows as the file stores them, with "" for a blank and dates as their numbers."""

    def plain(cell):
        is_date = isinstance(cell, (datetime.date, datetime.time, datetime.timedelta))
        return "" if cell is None else to_excel(cell) if is_date else cell

    book = openpyxl.load_workbook(path, data_only=True)
    return {sheet.title: [list(map(plain, row)) for row in sheet.values] for sheet in book}


def differences(calc, path):
    """Where Calc's values are not the stored ones."""
    found = []
    for name, rows in stored(path).items():
        calculated = {(i, j): cell for i, row in enumerate(calc.sheet(name)) for j, cell in enumerate(row)}
        for place, cell in (((i, j), cell) for i, row in enumerate(rows) for j, cell in enumerate(row)):
            now = calculated.get(place, "")
            if now != cell and now != (pytest.approx(cell, rel=1e-9) if isinstance(cell, (int, float)) else cell):
                found.append((name, place, cell, now))
    return found


def ranking_rows(sheet):
    """The Ranking sheet's funds, each as a dict by the columns' titles. Of two equal titles, the first counts."""
    titles, *rows = sheet[3:]
    return [dict(zip(titles[::-1], row[::-1], strict=True)) for row in rows if row[1] != ""]


def assert_same_ranking(sheet, table, notes=True, rel=1e-12):
    """`table` is the JSON of `kappa-xl rank`."""
    rows = ranking_rows(sheet)
    assert [(row["Fund"], row["Rank"] or None) for row in rows] == [(row["fund"], row["rank"]) for row in table]
    for ours, theirs in zip(rows, table, strict=True):
        assert ours["Periods"] == theirs["periods"]
        assert not notes or ours["Note"] == theirs["note"]
        for name in theirs.keys() - {"fund", "group", "rank", "periods", "note"}:
            expected = "n/a" if theirs[name] is None else pytest.approx(theirs[name], rel=rel, abs=0)
            assert ours[measure_called(name, 2).label] == expected, (ours["Fund"], name)
