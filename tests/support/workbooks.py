"""Reads what a workbook shows."""

import datetime
import re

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
    """The Ranking sheet's funds, each as a dict by the columns' titles. Of two equal titles, the first counts.

    Sortino and Kappa 2 are one figure, which is shown under either title. Note is the note in full.
    """
    titles, *rows = sheet[3:]
    found = [dict(zip(titles[::-1], row[::-1], strict=True)) for row in rows if row[1] != ""]
    found = [row | {"Note": row.get("Note in full", row["Note"]), "Short note": row["Note"]} for row in found]
    twin = next((title for title in ("Sortino", "Kappa 2") if title in titles), None)
    return [{"Sortino": row[twin], "Kappa 2": row[twin]} | row for row in found] if twin else found


def assert_same_ranking(sheet, table, notes=True, rel=1e-12):
    """`table` is the JSON of `kappa-xl rank`."""
    rows = ranking_rows(sheet)
    assert [(row["Fund"], row["Rank"] or None) for row in rows] == [(row["fund"], row["rank"]) for row in table]
    for ours, theirs in zip(rows, table, strict=True):
        assert ours["Periods"] == theirs["periods"]
        assert ours.get("Group", "") == theirs.get("group", "") or "Group" not in ours
        in_its_words = re.sub(r"--frequency (\w+)", r"setting Frequency to \1 on Ranking", theirs["note"])
        assert not notes or ours["Note"] == in_its_words
        for name in theirs.keys() - {"fund", "group", "rank", "periods", "note"}:
            assert_shows(ours[measure_called(name, 2).label], theirs[name], theirs["note"], rel)


def assert_shows(cell, value, note, rel):
    """A sheet has words for a value that is missing or of another frequency, and the note must bear them out."""
    if value is None:
        says = {"n/a": "", "no loss": "no return is below|never falls|no weight below|not vary"}
        assert re.search((says | {"below threshold": "mean return is below|no return is above"})[cell], note)
    elif isinstance(cell, str):
        number, frequency = re.fullmatch(r"(\S+) \((.+)\)", cell).groups()
        decimals = len(number.partition(".")[2].partition("E")[0].rstrip("%"))
        assert number in (f"{value:.{decimals}{kind}}" for kind in "fE%")
        assert f"it is {frequency} among" in note or frequency == "uneven"
    else:
        assert cell == pytest.approx(value, rel=rel, abs=0)


def fact_sheet(sheet):
    """The filled cells of each row of the page, by the first. Of two equal labels, the first counts."""
    return {row[0]: [cell for cell in row[1:15] if cell != ""] for row in sheet[::-1] if row[0] != ""}


def assert_same_review(sheet, records):
    """`records` are the JSON of `kappa-xl review`."""
    titles, lines = sheet[4], [row for row in sheet[5:] if row[0] != ""]
    kind, group, seen = titles.index("Kind"), None, set()
    wanted = {(row["fund"], row["period"]): row for row in records}
    for line in lines:
        group = line[0] if line[kind] == "group" else group
        for left in (left for left in range(1, kind - 1, 5) if titles[left] and line[kind] in ("fund", "index")):
            row = wanted[line[0], titles[left].split()[0]]
            seen.add((row["fund"], row["period"]))
            quartile = f"Q{row['quartile']}{'*' * (row['firm'] is False)}" if row["quartile"] else ""
            assert_shows(line[left], row["value"], row["note"], rel=1e-12)
            standing = [row["rank"] or "", row["of"] if row["rank"] else "", quartile]
            assert line[left + 1 : left + 5] == [*standing, "" if row["change"] is None else row["change"]]
            assert line[kind] == "index" or group == row["group"]
    assert seen == set(wanted)
