"""A fund list as a file: delimited text, the JSON that `kappa-xl columns` writes, or a workbook."""

import csv
import json
import re
from contextlib import closing
from pathlib import Path

from ..core.arguments import KappaError
from ..grid.fund_list import FundList, read_fund_list
from ..grid.list_titles import is_title_of_names
from ..grid.region import name_key
from ..messages import Kind, Messages, Remedy, guess
from .encoding import TextFile
from .saved_workbook import saved_workbook
from .workbook import FUNDS_SHEET, NOT_XLSX, is_workbook, read_sheets

_ONE_COLUMN, _SEPARATORS = "\x1f", ",;\t|"


def read_list_file(path: Path, messages: Messages) -> FundList:
    if workbook := saved_workbook(path):
        return workbook.entries
    try:
        return read_fund_list(_rows(path, messages))
    except OSError as error:
        raise KappaError(f"{path}: cannot be read: {error.strerror or error}") from None
    except (KappaError, UnicodeError, csv.Error) as error:
        raise KappaError(f"{path}: {error}") from None


def _rows(path: Path, messages: Messages) -> list[list[object]]:
    if path.exists() and not path.is_file():
        raise KappaError("this is a folder or a device, not a file")
    if is_workbook(path):
        return _sheet_of_list(path)
    if path.suffix.lower() == ".json":
        return _json_rows(path)
    with closing(TextFile(path, None)) as file:
        lines = [line.lstrip("\ufeff") for line in file]
        if file.doubt:
            as_utf8 = Remedy("if its names are not matched, save it as UTF-8")
            messages.append(guess(Kind.ENCODING, f"{path} was read as {file.encoding}", as_utf8))
    return list(map(list, csv.reader(lines, delimiter=_separator(lines), skipinitialspace=True)))


def _sheet_of_list(path: Path) -> list[list[object]]:
    """The only sheet, or the one named Funds."""
    said: Messages = []
    sheets = dict(read_sheets(path, None, said))
    if NOT_XLSX in said:  # it is ours, but without the defined name that marks the list
        ((_, cells),) = read_sheets(path, FUNDS_SHEET, [])
        return _without_table_beside(cells.tolist())
    wanted = [cells for name, cells in sheets.items() if len(sheets) == 1 or name_key(name) == name_key(FUNDS_SHEET)]
    if not wanted:
        raise KappaError(f'it has several sheets; name the one with the fund list "{FUNDS_SHEET}"')
    return list(wanted[0].tolist())


def _without_table_beside(rows: list[list[object]]) -> list[list[object]]:
    """Our own Funds sheet has the columns as they were read to the right of the list, under the same titles."""
    titles = next((row for row in rows if row.count("name") == 2), [])
    second = [place for place, title in enumerate(titles) if title == "name"][1:]
    return [row[: second[0]] for row in rows] if second else rows


def _separator(lines: list[str]) -> str:
    """That of the titles, since names and reasons may hold any mark. A list of names alone needs none."""
    headed = (line for line in lines if any(map(is_title_of_names, re.split(f'[{_SEPARATORS}"]', line))))
    return max(_ONE_COLUMN + _SEPARATORS, key=next(headed, "").count)


def _json_rows(path: Path) -> list[list[object]]:
    try:
        entries = json.loads(path.read_bytes())
        titles = list(dict.fromkeys(title for entry in entries for title in entry)) or ["name"]
        return [titles, *([entry.get(title) for title in titles] for entry in entries)]
    except (ValueError, TypeError, AttributeError):
        raise KappaError("this is not a JSON list of columns, as kappa-xl columns writes it") from None
