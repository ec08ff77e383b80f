"""The `review` command."""

from typing import Annotated

import typer

from ..compare.period import REVIEW_PERIODS, read_periods
from ..compare.review.records import fields_of
from ..compare.review.review import review_funds
from ..compare.review.standings import ranges_in_groups
from ..core.arguments import KappaError
from ..core.measures.catalogue import DEFAULT_SORT, chosen_measures
from ..output.tables import as_csv, as_json
from ..output.whole_files import replacing
from . import data, results
from .results import Format
from .review_text import review_as_text
from .terminal import DOOR, say, show, working

PeriodsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--periods", "--period", metavar="A,B", help=f"As rank's --period. Default: {','.join(REVIEW_PERIODS)}."
    ),
]
PagesOption = Annotated[
    list[str] | None,
    typer.Option(metavar="A,B", help="The pack's fact sheets. Default: the first three funds of each group."),
]


def review(
    files: data.FilesArgument,
    periods: PeriodsOption = None,
    by: data.ByOption = None,
    measures: Annotated[list[str] | None, typer.Option(metavar="A,B", help="Further measures, as in rank.")] = None,
    tau: data.TauOption = "0",
    as_of: data.AsOfOption = None,
    periods_per_year: data.PeriodsPerYearOption = None,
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
    static: Annotated[bool, typer.Option("--static", help="Write the .xlsx as a pack without formulas.")] = False,
    pages: PagesOption = None,
    force: data.ForceOption = False,
) -> None:
    """Rank the funds within their peer groups over several periods, with quartiles and what moved."""
    columns, leader = chosen_measures(measures or [by or DEFAULT_SORT], by)
    chosen = read_periods(periods)
    data.check_terms(tau, as_of)
    form = results.checked_format(output, form, [*files, *filter(None, [fund_list])], force, workbooks=True)
    if (static or pages) and not (static and results.is_workbook(output)):
        raise KappaError("the pack and its --pages need both --static and -o FILE.xlsx")
    options = data.data_options(units, dates, funds, exclude, values, table, frequency, benchmark, index)
    options = data.with_list(options, fund_list, all_funds, group)
    reading, messages = data.read(files, options, sheet, encoding)
    terms = data.terms(tau, "all", periods_per_year, as_of, reading)._replace(unsmooth=unsmooth)
    with working(f"Reviewing {len(reading.compared.names):,} funds"):
        result = review_funds(reading.compared, columns, leader, chosen, terms)
        ranges = [ranges_in_groups(each, result.peers) for each in result.standings] if intervals else None
        if form in (Format.csv, Format.json):
            fields = fields_of(result, DOOR, ranges)
            rows = [dict(zip(fields, cells, strict=True)) for cells in zip(*fields.values(), strict=True)]
            text = as_csv(rows) if form is Format.csv else as_json(rows)
        else:
            text = review_as_text(result, ranges, DOOR)
    for message in result.messages:
        say(DOOR.sentence(message))

    if output is not None:
        with working(f"Writing {output}"), replacing(output, force) as draft:
            if results.is_workbook(output):
                from .review_books import write_review
                from .workbooks import ranking_contents

                contents = ranking_contents(files, reading, options, terms, columns, leader)
                write_review(draft, contents, result, terms, messages, static, pages, intervals)
            else:
                results.write_text(draft, text, form)
        say(f"Wrote {output}.")
    if output is None or results.is_workbook(output):
        show(text)
