"""The options that choose the data, which every command that reads returns shares."""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..compare.calendars.frequency import COMPOUNDED
from ..compare.period import PERIOD_FORMS
from ..compare.terms import Terms
from ..grid.as_of import read_as_of
from ..grid.choices import DATE_ORDERS, UNITS
from ..grid.options import Options
from ..grid.thresholds import read_threshold
from ..messages import Messages
from .terminal import DOOR, say, working

if TYPE_CHECKING:
    from ..grid.reader import Reading

Units = StrEnum("Units", UNITS)  # type: ignore[misc]
DateOrder = StrEnum("DateOrder", DATE_ORDERS)  # type: ignore[misc]
Frequency = StrEnum("Frequency", tuple(COMPOUNDED))  # type: ignore[misc]

FilesArgument = Annotated[
    list[Path],
    typer.Argument(metavar="FILE...", help="Returns or prices, as CSV, TSV, xlsx, xlsm, xls, xlsb or ods."),
]
UnitsOption = Annotated[Units, typer.Option(help="What the values are. auto decides from their size.")]
SheetOption = Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet that holds the returns.")]
DatesOption = Annotated[DateOrder | None, typer.Option(help="The order in dates such as 01/02/2021.")]
EncodingOption = Annotated[str | None, typer.Option(metavar="NAME", help="A text file's encoding, such as cp1250.")]
FundsOption = Annotated[list[str] | None, typer.Option(metavar="A,B", help="Read only these funds.")]
ExcludeOption = Annotated[list[str] | None, typer.Option(metavar="A,B", help="Read all but these funds.")]
ValuesOption = Annotated[
    str | None,
    typer.Option(metavar="COLUMN", help="The heading or letter of the return or price, where a fund has several."),
]
ListOption = Annotated[
    Path | None,
    typer.Option("--list", metavar="FILE", help="A fund list: each column's role, units and group. See columns."),
]
AllFundsOption = Annotated[bool, typer.Option("--all-funds", help="Take every column as a fund, with no guess.")]
GroupOption = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The text column or header row with the peer groups, or sections.")
]
TableOption = Annotated[int | None, typer.Option(metavar="N", help="Which of several stacked tables. Default: 1.")]
FrequencyOption = Annotated[Frequency | None, typer.Option(help="Compound finer returns into these periods.")]
TauOption = Annotated[str, typer.Option(metavar="RATE", help="The threshold: 0.5% or 0.005 a period, or 5%/year.")]
PeriodOption = Annotated[str, typer.Option("--period", metavar="PERIOD", help=f"What to compare on: {PERIOD_FORMS}.")]
AsOfOption = Annotated[
    str | None, typer.Option("--as-of", metavar="DATE", help="Ignore later returns, and end a trailing period here.")
]
PeriodsPerYearOption = Annotated[float | None, typer.Option(metavar="N", help="Default: as the dates show.")]
BenchmarkOption = Annotated[str | None, typer.Option(metavar="COLUMN", help="A column to subtract from the others.")]
IndexOption = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The market index, for beta and capture. It is not subtracted.")
]
ByOption = Annotated[
    str | None, typer.Option(metavar="MEASURE", help="Rank by this. Default: the first of --measures, else sortino.")
]
UnsmoothOption = Annotated[bool, typer.Option("--unsmooth", help="Take the smoothing of stale prices out.")]
IntervalsOption = Annotated[bool, typer.Option("--intervals", help="Add each fund's plausible ranks, at 90%.")]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace the output file if it exists.")]

AUTO = Units("auto")
_READ_AS = {"prices": "price levels", "percent": "percent", "decimal": "decimals (0.012 is 1.2%)"}


def data_options(
    units: Units,
    dates: DateOrder | None,
    funds: list[str] | None,
    exclude: list[str] | None,
    values: str | None,
    table: int | None,
    frequency: Frequency | None,
    benchmark: str | None = None,
    index: str | None = None,
) -> Options:
    return Options(
        units=str(units),
        dates=dates and str(dates),
        funds=tuple(funds or ()),
        exclude=tuple(exclude or ()),
        values=values,
        table=table,
        frequency=frequency and str(frequency),
        benchmark=benchmark,
        index=index,
    )


def with_list(options: Options, path: Path | None, all_funds: bool, group: str | None) -> Options:
    from ..files.fund_list import read_list_file

    messages: Messages = []
    fund_list = () if path is None else read_list_file(path, messages)
    for message in messages:
        say(DOOR.sentence(message))
    return replace(options, fund_list=fund_list, all_funds=all_funds, group=group)


def reading_step(files: Sequence[Path]) -> str:
    return f"Reading {files[0] if len(files) == 1 else f'{len(files)} files'}"


def read(
    files: Sequence[Path], options: Options, sheet: str | None, encoding: str | None
) -> tuple["Reading", Messages]:
    """Reads the files, and says what was found and assumed."""
    from ..files.reader import read_files
    from ..grid.reader import read_funds

    messages: Messages = []
    with working(reading_step(files)):
        reading = read_files(files, options, sheet, encoding, messages, read_funds)
    periods, funds = reading.funds.returns.shape
    read_as = " and ".join(_READ_AS[units] for units in reading.units)
    say(f"Read {funds:,} fund{'s' * (funds != 1)} over {periods:,} period{'s' * (periods != 1)}, as {read_as}.")
    for message in messages:
        say(DOOR.sentence(message))
    return reading, messages


def check_terms(tau: str, as_of: str | None) -> None:
    """Before a long read."""
    read_threshold(tau, "--tau")
    read_as_of(as_of)


def terms(tau: str, period: str, periods_per_year: float | None, as_of: str | None, reading: "Reading") -> Terms:
    threshold = read_threshold(tau, "--tau")
    is_bare = threshold.rate and "%" not in tau and not threshold.yearly
    if is_bare and ("percent" in reading.units or abs(threshold.rate) >= 0.1):
        say(f"Warning: --tau {tau} is {threshold.rate * 100:g}% a period. For {tau} percent, write --tau {tau}%.")
    return Terms(threshold, period, periods_per_year, as_of=read_as_of(as_of))
