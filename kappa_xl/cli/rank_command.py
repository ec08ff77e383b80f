"""The `rank` command. The workbook's code loads only when it is needed."""

from typing import Annotated

import typer

from ..compare.rank_ranges import ranges_of
from ..compare.ranking import rank_funds, rank_on
from ..core.arguments import KappaError
from ..core.measures.catalogue import MEASURE_NAMES, chosen_measures
from ..messages import PAPER
from ..output.ranking_rows import ranking_rows
from ..output.tables import as_csv, as_json
from ..output.whole_files import replacing
from . import data, results
from .results import Format
from .terminal import DOOR, as_text, say, show, working


def rank(
    files: data.FilesArgument,
    tau: data.TauOption = "0",
    period: data.PeriodOption = "all",
    as_of: data.AsOfOption = None,
    periods_per_year: data.PeriodsPerYearOption = None,
    by: data.ByOption = None,
    measures: Annotated[list[str] | None, typer.Option(metavar="A,B", help=f"The columns: {MEASURE_NAMES}.")] = None,
    benchmark: data.BenchmarkOption = None,
    index: data.IndexOption = None,
    unsmooth: data.UnsmoothOption = False,
    intervals: data.IntervalsOption = False,
    units: data.UnitsOption = data.AUTO,
    sheet: data.SheetOption = None,
    dates: data.DatesOption = None,
    encoding: data.EncodingOption = None,
    funds: data.FundsOption = None,
    exclude: data.ExcludeOption = None,
    values: data.ValuesOption = None,
    table: data.TableOption = None,
    frequency: data.FrequencyOption = None,
    fund_list: data.ListOption = None,
    all_funds: data.AllFundsOption = False,
    group: data.GroupOption = None,
    form: results.FormatOption = None,
    output: results.OutputOption = None,
    portable: results.PortableOption = False,
    static: Annotated[bool, typer.Option("--static", help="Write the .xlsx without formulas.")] = False,
    force: data.ForceOption = False,
) -> None:
    """Rank the funds in one or more returns files."""
    columns, leader = chosen_measures(measures, by)
    data.check_terms(tau, as_of)
    form = results.checked_format(output, form, [*files, *filter(None, [fund_list])], force, workbooks=True)
    if (portable or static) and (portable == static or not results.is_workbook(output)):
        raise KappaError("--portable and --static are two kinds of workbook; give one of them, with -o FILE.xlsx")
    options = data.data_options(units, dates, funds, exclude, values, table, frequency, benchmark, index)
    options = data.with_list(options, fund_list, all_funds, group)
    reading, messages = data.read(files, options, sheet, encoding)
    terms = data.terms(tau, period, periods_per_year, as_of, reading)._replace(unsmooth=unsmooth)
    compared = reading.compared
    with working(f"Ranking {len(compared.names):,} funds"):
        ranking = rank_funds(compared, columns, leader, terms)
        ranges = ranges_of(ranking) if intervals else None
        rows = ranking_rows(ranking, DOOR, ranges)
        text = (as_csv if form is Format.csv else as_json if form is Format.json else as_text)(rows)
    for message in ranking.messages:
        say(DOOR.sentence(message))

    if output is not None:
        with working(f"Writing {output}"), replacing(output, force) as draft:
            if not results.is_workbook(output):
                results.write_text(draft, text, form)
            elif static:
                from ..book.static import write_static

                labelled = rank_on(ranking.basis, columns, leader, terms.threshold, labelled=True)
                write_static(draft, labelled, columns, ranges, messages, PAPER)
            else:
                from .workbooks import ranking_contents, write_live

                contents = ranking_contents(files, reading, options, terms, columns, leader)
                write_live(draft, contents, ranking_rows(ranking, PAPER, ranges), portable, intervals)
        say(f"Wrote {output}.")
    if output is None or results.is_workbook(output):
        show(text)
