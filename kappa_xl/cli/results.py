"""Where a command's results go, and in what format."""

from collections.abc import Callable, Collection, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ..core.arguments import KappaError
from ..output.tables import as_csv, as_json
from ..output.whole_files import check_target, replacing
from ..request.request import Request
from .terminal import as_text, say, show, working


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


FormatOption = Annotated[
    Format | None, typer.Option("--format", help="Default: table, or as the output file's name says.")
]

OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="An .xlsx, .csv, .json or .txt file.")
]
TextOutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="A .csv, .json or .txt file.")
]
PortableOption = Annotated[
    bool, typer.Option("--portable", help="Write the edition that needs no add-in, for Excel 365 and 2024.")
]

_SUFFIXES = {".txt": Format.table, ".csv": Format.csv, ".json": Format.json}
_WORKBOOKS = (".xlsx", ".xls", ".xlsm", ".xlsb", ".ods")


def is_workbook(output: Path | None) -> bool:
    return output is not None and output.suffix.lower() == ".xlsx"


def check_output(output: Path, files: Sequence[Path], request: Request) -> None:
    sources = [*files, *map(Path, filter(None, [request["fund_list"]]))]
    if output.exists() and any(source.exists() and output.samefile(source) for source in sources):
        raise KappaError(f"{output} is the file of returns itself, or their list; choose another name for the output")
    if request["since"] and output.exists() and Path(request["since"]).exists() and output.samefile(request["since"]):
        raise KappaError(f"{output} is the published review itself; choose another name for the output")
    check_target(output, request["force"])


def checked_format(
    output: Path | None, form: Format | None, files: Sequence[Path], request: Request, workbooks: bool
) -> Format | None:
    """The format of the text, once it is known that the output can be written."""
    if output is None:
        return form
    check_output(output, files, request)
    suffix = output.suffix.lower()
    form = form or _SUFFIXES.get(suffix)
    if not (workbooks and is_workbook(output)) and (form is None or suffix in _WORKBOOKS):
        raise KappaError(f"{output} must end in {'.xlsx, ' * workbooks}.csv, .json or .txt")
    return form


def rendered(rows: list[dict[str, Any]], form: Format | None, own_titles: Collection[str] = ()) -> str:
    return as_csv(rows) if form is Format.csv else as_json(rows) if form is Format.json else as_text(rows, own_titles)


def deliver(
    text: str,
    form: Format | None,
    output: Path | None,
    request: Request,
    write_workbook: Callable[[Path], None] | None = None,
) -> None:
    """The text goes to the output file. Without one, or beside a workbook, it goes to the terminal."""
    if output is not None:
        with working(f"Writing {output}"), replacing(output, request["force"]) as draft:
            if write_workbook and is_workbook(output):
                write_workbook(draft)
            else:
                # Excel reads a CSV file as UTF-8 only if it starts with the mark.
                draft.write_text(text, encoding="utf-8-sig" if form is Format.csv and not text.isascii() else "utf-8")
        say(f"Wrote {output}.")
    if output is None or is_workbook(output):
        show(text)
