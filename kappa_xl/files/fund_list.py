"""A fund list as a file: delimited text, the JSON that `kappa-xl columns` writes, or a workbook."""

from pathlib import Path

from ..compare.funds import name_key
from ..core.arguments import KappaError
from ..grid.fund_list import FundList, read_fund_list
from ..grid.list_titles import is_title_of_names
from ..messages import Messages
from .saved_workbook import saved_workbook
from .small_tables import json_rows, naming, text_rows
from .workbook import FUNDS_SHEET, NOT_XLSX, is_workbook, read_sheets


def read_list_file(path: Path, messages: Messages) -> FundList:
    if workbook := saved_workbook(path):
        return workbook.entries
    with naming(path):
        return read_fund_list(_rows(path, messages))


def _rows(path: Path, messages: Messages) -> list[list[object]]:
    if is_workbook(path):
        return _sheet_of_list(path)
    if path.suffix.lower() == ".json":
        return json_rows(path, "a JSON list of columns, as kappa-xl columns writes it")
    return text_rows(path, is_title_of_names, messages)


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
