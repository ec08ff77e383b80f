"""The commands that read returns: `rank` and `template`. pandas loads only when one of them runs."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..core.arguments import KappaError
from ..core.calendar import periods_in_a_year
from ..core.catalogue import MEASURE_NAMES, chosen_measures
from ..core.rank_ranges import ranges_of
from ..core.table import rank_funds
from ..grid.thresholds import read_threshold
from ..output.tables import as_csv, as_json, records
from ..output.whole_files import replacing
from . import data, results
from .results import Format
from .terminal import as_text, say, show, working

if TYPE_CHECKING:
    import pandas as pd

    from ..grid.reader import Reading


def rank(
    files: data.FilesArgument,
    tau: data.TauOption = "0",
    period: data.PeriodOption = "all",
    periods_per_year: data.PeriodsPerYearOption = None,
    by: Annotated[
        str | None,
        typer.Option(metavar="MEASURE", help="Rank by this. Default: the first of --measures, else sortino."),
    ] = None,
    measures: Annotated[list[str] | None, typer.Option(metavar="A,B", help=f"The columns: {MEASURE_NAMES}.")] = None,
    benchmark: data.BenchmarkOption = None,
    unsmooth: Annotated[bool, typer.Option("--unsmooth", help="Take the smoothing of stale prices out.")] = False,
    intervals: Annotated[bool, typer.Option("--intervals", help="Add each fund's plausible ranks, at 90%.")] = False,
    units: data.UnitsOption = data.AUTO,
    sheet: data.SheetOption = None,
    dates: data.DatesOption = None,
    encoding: data.EncodingOption = None,
    funds: data.FundsOption = None,
    exclude: data.ExcludeOption = None,
    values: data.ValuesOption = None,
    table: data.TableOption = None,
    frequency: data.FrequencyOption = None,
    form: results.FormatOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="An .xlsx, .csv, .json or .txt file.")
    ] = None,
    force: data.ForceOption = False,
) -> None:
    """Rank the funds in a returns file."""
    from ..frames.ranking import ranking_frame

    columns, leader = chosen_measures(measures, by)
    read_threshold(tau, "--tau")  # before a long read
    workbook = results.is_workbook(output)
    form = results.checked_format(output, form, files, force, workbooks=True)
    options = data.data_options(units, dates, funds, exclude, values, table, frequency, benchmark)
    reading = data.read(files, options, sheet, encoding)
    terms = data.terms(tau, period, periods_per_year, reading)._replace(unsmooth=unsmooth)
    funds_to_rank = reading.contest
    with working(f"Ranking {len(funds_to_rank.names):,} funds"):
        ranking = rank_funds(funds_to_rank, columns, leader, terms)
        ranked = ranking_frame(ranking, ranges_of(ranking) if intervals else None)
    for notice in ranking.notices:
        say(notice)
    if ranking.warning:
        say(f"Warning: {ranking.warning}.")

    if output is not None:
        with working(f"Writing {output}"), replacing(output, force) as draft:
            if workbook:
                settings = {
                    "columns": columns,
                    "by": leader,
                    "tau": ranking.basis.tau,
                    "benchmark": funds_to_rank.benchmark_name or None,
                }
                settings["live"] = not (ranking.basis.window.chosen or unsmooth)
                _write_ranking(draft, files[0], reading, ranked, intervals, settings)
            else:
                results.write_text(draft, _rendered(ranked, form), form)
        say(f"Wrote {output}.")
    if output is None or workbook:
        show(_rendered(ranked, form))


def template(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The .xlsx file to write.")] = Path(
        "kappa-xl.xlsx"
    ),
    returns: Annotated[
        list[Path] | None, typer.Option(metavar="FILE...", help="Returns to put in place of the sample.")
    ] = None,
    further: Annotated[list[Path] | None, typer.Argument(hidden=True, metavar="")] = None,
    units: data.UnitsOption = data.AUTO,
    sheet: data.SheetOption = None,
    dates: data.DatesOption = None,
    encoding: data.EncodingOption = None,
    funds: data.FundsOption = None,
    exclude: data.ExcludeOption = None,
    values: data.ValuesOption = None,
    table: data.TableOption = None,
    frequency: data.FrequencyOption = None,
    force: data.ForceOption = False,
) -> None:
    """Write the ranking workbook, with the papers' tables and figures."""
    from ..book.builder import write_workbook
    from ..frames.returns import as_frame

    if output.suffix.lower() != ".xlsx":
        raise KappaError(f"{output} must end in .xlsx")
    if further and not returns:
        raise KappaError(f"name files of returns after --returns, and the output after -o; {further[0]} is neither")
    files = [*(returns or ()), *(further or ())]
    results.check_output(output, files, force)
    options = data.data_options(units, dates, funds, exclude, values, table, frequency)
    reading = data.read(files, options, sheet, encoding) if files else None
    with working(f"Writing {output}"), replacing(output, force) as draft:
        if reading is None:
            write_workbook(draft)
        else:
            write_workbook(
                draft, as_frame(reading.funds), files[0].name, periods_per_year=periods_in_a_year(reading.funds.days)
            )
    say(f"Wrote {output}.")


def _rendered(table: "pd.DataFrame", form: Format | None) -> str:
    render = as_csv if form is Format.csv else as_json if form is Format.json else as_text
    return render(records(table))


def _write_ranking(
    path: Path, source: Path, reading: "Reading", table: "pd.DataFrame", intervals: bool, settings: dict[str, Any]
) -> None:
    from ..book import builder
    from ..book.sheets.measures import has_formula
    from ..frames.returns import as_frame

    live = settings.pop("live") and all(map(has_formula, settings["columns"]))
    if fault := builder.size_fault(as_frame(reading.funds)) or (
        "" if live else "the workbook has no formulas for this"
    ):
        say(f"Warning: {fault}. The ranking is written as plain values.")
        builder.write_values(path, table)
    else:
        sheets = [*builder.RANKING_SHEETS, *["Robustness"] * intervals]
        builder.write_workbook(
            path,
            as_frame(reading.funds),
            source.name,
            sheets,
            periods_per_year=periods_in_a_year(reading.funds.days),
            **settings,
        )
