"""The `rank` command. The workbook's code loads only when it is needed."""

from pathlib import Path
from typing import Annotated

import typer

from ..compare.rank_ranges import ranges_of
from ..compare.ranking import rank_funds, rank_on
from ..core.arguments import KappaError
from ..core.measures.catalogue import chosen_measures
from ..output.ranking_rows import ranking_rows, rows_for_people
from ..request.own_columns import own_columns
from ..request.request import Request
from ..request.settings import Job
from . import data, results
from .options import FilesArgument, IntervalsOption, with_settings
from .terminal import say, tell, working


@with_settings(Job.RANK)
def rank(
    request: Request,
    files: FilesArgument,
    intervals: IntervalsOption = False,
    form: results.FormatOption = None,
    output: results.OutputOption = None,
    portable: results.PortableOption = False,
    static: Annotated[bool, typer.Option("--static", help="Write the .xlsx without formulas.")] = False,
) -> None:
    """Rank the funds in one or more returns files."""
    form = results.checked_format(output, form, files, request, workbooks=True)
    if (portable or static) and (portable == static or not results.is_workbook(output)):
        raise KappaError("--portable and --static are two kinds of workbook; give one of them, with -o FILE.xlsx")
    request = data.completed(request, files, Job.RANK)
    measures, by = chosen_measures(request["measures"], request["by"])
    reading = data.read(files, request)
    funds = reading.compared
    own = own_columns(funds, request["show"])
    with working(f"Ranking {len(funds.names):,} funds"):
        ranking = rank_funds(funds, measures, by, request.terms)
        ranges = ranges_of(ranking) if intervals else None
        rows = ranking_rows if form in (results.Format.csv, results.Format.json) else rows_for_people
        text = results.rendered(rows(ranking, request.door, ranges, own), form, own)
    tell(request.door, [*ranking.messages, *(ranges.messages if ranges else [])])

    def write_workbook(path: Path) -> None:
        from ..book.static import write_static, write_values
        from .workbooks import printed_own_columns, ranking_contents, try_live, write_template

        paper = request.door.on_paper
        if static:
            labelled = rank_on(ranking.basis, measures, by, request.terms.threshold, labelled=True)
            write_static(path, labelled, measures, ranges, printed_own_columns(funds, request), request.messages, paper)
            return
        contents = ranking_contents(files, reading, request, measures, by)
        if portable:
            write_template(path, contents, portable)
            if intervals:
                say("Warning: the portable edition has no intervals, so they are only in the table here; see --static.")
        elif fault := try_live(path, contents, intervals):
            say(f"Warning: {fault}. The ranking is written as plain values.")
            write_values(path, rows_for_people(ranking, paper, ranges, own))

    results.deliver(text, form, output, request, write_workbook)
