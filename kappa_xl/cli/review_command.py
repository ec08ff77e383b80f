"""The `review` command."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..compare.funds import Funds
from ..compare.holdings.positions import NO_WEIGHTS
from ..compare.period import read_periods
from ..compare.review.attention import in_brief, needing_attention
from ..compare.review.records import fields_of
from ..compare.review.review import Review, review_funds
from ..compare.review.standings import ranges_in_groups
from ..core.arguments import KappaError
from ..core.measures.catalogue import DEFAULT_SORT, Measure, chosen_measures
from ..messages import Kind
from ..request.own_columns import beside_the_funds, own_columns
from ..request.request import Request
from ..request.settings import Job
from . import data, results
from .options import FilesArgument, IntervalsOption, with_settings
from .results import Format
from .review_text import moves_in_brief, review_as_text
from .terminal import tell, working

PagesOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="A,B", help="The pack's fact sheets. Default: the held funds, or else each group's top three."
    ),
]


@with_settings(Job.REVIEW)
def review(
    request: Request,
    files: FilesArgument,
    intervals: IntervalsOption = False,
    form: results.FormatOption = None,
    output: results.OutputOption = None,
    static: Annotated[bool, typer.Option("--static", help="Write the .xlsx as a pack without formulas.")] = False,
    pages: PagesOption = None,
) -> None:
    """Rank the funds within their peer groups over several periods, with quartiles and what moved."""
    form = results.checked_format(output, form, files, request, workbooks=True)
    if (static or pages) and not (static and results.is_workbook(output)):
        raise KappaError("the pack and its --pages need both --static and -o FILE.xlsx")
    if (typed_swap := request["swap"]) and not results.is_workbook(output):
        raise KappaError("a swap is shown on the Portfolio sheet, so it needs -o FILE.xlsx; or see kappa-xl holdings")
    request = data.completed(request, files, Job.REVIEW)
    measures, by = chosen_measures(request["measures"] or [request["by"] or DEFAULT_SORT], request["by"])
    periods = read_periods(request["periods"])
    reading = data.read(files, request)
    funds = reading.compared
    if typed_swap and not funds.upkeep.weights:
        raise KappaError.of([NO_WEIGHTS.after("there is nothing to swap, as ")])
    with working(f"Reviewing {len(funds.names):,} funds"):
        result = _reviewed(funds, measures, by, periods, request)
        attention, own = needing_attention(result), own_columns(funds, request["show"])
        ranges = [ranges_in_groups(each, result.peers) for each in result.standings] if intervals else None
        if form in (Format.csv, Format.json):
            fields = fields_of(result, request.door, ranges)
            fields = beside_the_funds(fields, own, fields["fund"])
            rows = [dict(zip(fields, cells, strict=True)) for cells in zip(*fields.values(), strict=True)]
            text = results.rendered(rows, form)
        else:
            text = review_as_text(result, ranges, own, request.door)
    about_ranges = dict.fromkeys(said for each in ranges or [] for said in each.messages)
    tell(request.door, [*result.messages, *about_ranges, *in_brief(attention)])
    tell(request.door, [] if form in (Format.csv, Format.json) else moves_in_brief(result))

    def write_workbook(path: Path) -> None:
        from .review_books import write_review
        from .workbooks import ranking_contents

        contents = ranking_contents(files, reading, request, measures, by)
        write_review(path, contents, result, request, static, pages, intervals)

    results.deliver(text, form, output, request, write_workbook)


def _reviewed(funds: Funds, measures: list[Measure], by: Measure, periods: list[str], request: Request) -> Review:
    """A workbook's Published sheet goes with its controls. Without those it may not fit, and is then passed over."""
    from ..grid.published import read_published

    review = partial(review_funds, funds, measures, by, periods, request.terms)
    try:
        return review(published=read_published(request.published_cells, funds))
    except KappaError as error:
        if error.kind is not Kind.PUBLISHED or request["since"] or request["controls"]:
            raise
        unused = error.as_warning("the Published sheet was not used, since ")._replace(remedies=())
    result = review()
    return result._replace(warnings=[*result.warnings, unused._replace(kind=Kind.CONTROLS)])
