"""The `holdings` command."""

from pathlib import Path
from typing import Annotated

import typer

from ..core.arguments import KappaError
from ..request.request import Request
from ..request.settings import Job
from . import data, results
from .options import FilesArgument, with_settings
from .results import Format
from .terminal import tell, working


@with_settings(Job.HOLDINGS)
def holdings(
    request: Request,
    files: FilesArgument,
    form: results.FormatOption = None,
    output: results.OutputOption = None,
    static: Annotated[bool, typer.Option("--static", help="Write the .xlsx as one page without formulas.")] = False,
) -> None:
    """Show each held fund's share of return and downside risk, the best candidates, and what a swap would do."""
    from ..compare.holdings.holdings import build_holdings
    from ..output.holdings_rows import rows_with_a_swap
    from .holdings_text import holdings_as_text

    form = results.checked_format(output, form, files, request, workbooks=True)
    if static and not results.is_workbook(output):
        raise KappaError("--static needs -o FILE.xlsx")
    request = data.completed(request, files, Job.HOLDINGS)
    reading = data.read(files, request)
    funds, order = reading.compared, 2 if request["order"] is None else request["order"]
    with working(f"Weighing {len(funds.names):,} funds"):
        result = build_holdings(funds, funds.upkeep.weights, request.terms, order, request["swap"] or ())
    if form in (Format.csv, Format.json):
        text = results.rendered(rows_with_a_swap(result, request.door), form)
        tell(request.door, [*result.messages, *([result.swap.verdict] if result.swap else [])])
    else:
        text = holdings_as_text(result, request.door)
        tell(request.door, result.details)

    def write_workbook(path: Path) -> None:
        from .holdings_books import write_holdings

        write_holdings(path, result, files, reading, request, static)

    results.deliver(text, form, output, request, write_workbook)
