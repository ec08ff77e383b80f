"""The commands that read returns: `rank` and `template`. pandas loads only when one of them runs."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..core.arguments import KappaError
from ..core.catalogue import MEASURE_NAMES, chosen_measures
from ..files.output import as_csv, as_json, check_target, records, replacing
from ..grid.numbers import MISSING, PERCENT, read_number, unreadable
from .terminal import as_text, say, show, working

if TYPE_CHECKING:
    import pandas as pd

    from ..files.reader import Reading


class Units(StrEnum):
    auto = "auto"
    decimal = "decimal"
    percent = "percent"
    prices = "prices"


class DateOrder(StrEnum):
    dmy = "dmy"
    mdy = "mdy"
    ymd = "ymd"


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


UnitsOption = Annotated[Units, typer.Option(help="What the values are. auto decides from their size.")]
SheetOption = Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet that holds the returns.")]
DatesOption = Annotated[DateOrder | None, typer.Option(help="The order in dates such as 01/02/2021.")]
EncodingOption = Annotated[str | None, typer.Option(metavar="NAME", help="A text file's encoding, such as cp1250.")]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace the output file if it exists.")]

_SUFFIXES = {".txt": Format.table, ".csv": Format.csv, ".json": Format.json}


def rank(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Returns, as CSV, TSV, xlsx, xlsm, xls, xlsb or ods.")],
    tau: Annotated[str, typer.Option(metavar="RATE", help="The threshold per period: 0.5% or 0.005.")] = "0",
    by: Annotated[
        str | None,
        typer.Option(metavar="MEASURE", help="Rank by this. Default: the first of --measures, else sortino."),
    ] = None,
    measures: Annotated[list[str] | None, typer.Option(metavar="A,B", help=f"The columns: {MEASURE_NAMES}.")] = None,
    benchmark: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="A column to subtract from the others.")
    ] = None,
    intervals: Annotated[bool, typer.Option("--intervals", help="Add each fund's plausible ranks, at 90%.")] = False,
    units: UnitsOption = Units.auto,
    sheet: SheetOption = None,
    dates: DatesOption = None,
    encoding: EncodingOption = None,
    form: Annotated[
        Format | None, typer.Option("--format", help="Default: table, or as the output file's name says.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="An .xlsx, .csv, .json or .txt file.")
    ] = None,
    force: ForceOption = False,
) -> None:
    """Rank the funds in a returns file."""
    from ..frames import ranking_frame

    columns, leader = chosen_measures(measures, by)
    threshold = _threshold(tau)
    workbook = output is not None and output.suffix.lower() == ".xlsx"
    if output is not None:
        _check_output(output, file, force)
        named = _SUFFIXES.get(output.suffix.lower())
        if not (workbook or named or form) or output.suffix.lower() in (".xls", ".xlsm", ".xlsb", ".ods"):
            raise KappaError(f"{output} must end in .xlsx, .csv, .json or .txt")
        form = form or named
    reading = _read(file, units, sheet, dates, encoding)
    if threshold and not read_number(tau)[1] & PERCENT and (reading.units == "percent" or abs(threshold) >= 0.1):
        say(f"Warning: --tau {tau} is {threshold * 100:g}% a period. For {tau} percent, write --tau {tau}%.")
    panel, reference = reading.returns, None
    if benchmark is not None:
        benchmark = _column_named(benchmark, list(panel.columns))
        panel, reference = panel.drop(columns=benchmark), panel[benchmark]
    with working(f"Ranking {panel.shape[1]:,} funds"):
        table = ranking_frame(panel, columns, leader, threshold, reference, intervals)
    over = f" over {benchmark}" if benchmark else ""
    say(f"Ranked by {leader.name} at a threshold of {threshold * 100:g}% a period{over}.")

    if output is not None:
        with working(f"Writing {output}"), replacing(output, force) as draft:
            if workbook:
                settings = {"columns": columns, "by": leader, "tau": threshold, "benchmark": benchmark}
                _write_ranking(draft, file, reading, table, intervals, settings)
            else:
                # Excel reads a CSV file as UTF-8 only if it starts with the mark.
                text = _rendered(table, form)
                draft.write_text(text, encoding="utf-8-sig" if form is Format.csv and not text.isascii() else "utf-8")
        say(f"Wrote {output}.")
    if output is None or workbook:
        show(_rendered(table, form))


def template(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The .xlsx file to write.")] = Path(
        "kappa-xl.xlsx"
    ),
    returns: Annotated[Path | None, typer.Option(metavar="FILE", help="Returns to put in place of the sample.")] = None,
    units: UnitsOption = Units.auto,
    sheet: SheetOption = None,
    dates: DatesOption = None,
    encoding: EncodingOption = None,
    force: ForceOption = False,
) -> None:
    """Write the ranking workbook, with the papers' tables and figures."""
    from ..book.builder import write_workbook

    if output.suffix.lower() != ".xlsx":
        raise KappaError(f"{output} must end in .xlsx")
    _check_output(output, returns, force)
    reading = None if returns is None else _read(returns, units, sheet, dates, encoding)
    with working(f"Writing {output}"), replacing(output, force) as draft:
        if returns is None or reading is None:
            write_workbook(draft)
        else:
            write_workbook(draft, reading.returns, returns.name, periods_per_year=reading.periods_per_year)
    say(f"Wrote {output}.")


def _threshold(text: str) -> float:
    value, kind = read_number(text)
    if kind == MISSING or unreadable(kind):
        raise KappaError(f'--tau "{text}" is not a rate; write it as 0.5% or 0.005')
    return value


def _check_output(output: Path, source: Path | None, force: bool) -> None:
    if source is not None and source.exists() and output.exists() and output.samefile(source):
        raise KappaError(f"{output} is the file of returns itself; choose another name for the output")
    check_target(output, force)


def _read(file: Path, units: Units, sheet: str | None, dates: DateOrder | None, encoding: str | None) -> "Reading":
    from ..files.reader import read_file

    with working(f"Reading {file}"):
        reading = read_file(file, units.value, sheet, dates and dates.value, encoding)
    periods, funds = reading.returns.shape
    read_as = {"prices": "price levels", "percent": "percent", "decimal": "decimals (0.012 is 1.2%)"}[reading.units]
    say(f"Read {funds:,} fund{'s' * (funds != 1)} over {periods:,} period{'s' * (periods != 1)}, as {read_as}.")
    for notice in reading.notices:
        say(notice)
    return reading


def _column_named(wanted: str, names: list[str]) -> str:
    from ..files.body import name_key

    found = [name for name in names if name_key(name) == name_key(wanted)]
    if not found:
        raise KappaError(
            f'there is no column "{wanted}"; the columns are: {", ".join(names[:30])}{", …" * (len(names) > 30)}'
        )
    if len(names) == 1:
        raise KappaError(f'"{wanted}" is the only column, so no fund is left to rank against it')
    return found[0]


def _rendered(table: "pd.DataFrame", form: Format | None) -> str:
    return as_csv(table) if form is Format.csv else as_json(table) if form is Format.json else as_text(records(table))


def _write_ranking(
    path: Path, source: Path, reading: "Reading", table: "pd.DataFrame", intervals: bool, settings: dict[str, Any]
) -> None:
    from ..book import builder

    if fault := builder.size_fault(reading.returns):
        say(f"Warning: {fault}. The ranking is written as plain values.")
        builder.write_values(path, table)
    else:
        sheets = [*builder.RANKING_SHEETS, *["Robustness"] * intervals]
        builder.write_workbook(
            path, reading.returns, source.name, sheets, periods_per_year=reading.periods_per_year, **settings
        )
