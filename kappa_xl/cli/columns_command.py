"""The `columns` command."""

from ..grid.fund_list import own_titles
from ..request.request import Request
from ..request.settings import Job
from . import data, results
from .options import FilesArgument, with_settings
from .terminal import tell, working


@with_settings(Job.LIST_COLUMNS)
def columns(
    request: Request,
    files: FilesArgument,
    form: results.FormatOption = None,
    output: results.TextOutputOption = None,
) -> None:
    """Show each column as it would be read and why, or write that as a fund list to edit for --list."""
    from ..files.reader import list_columns_of

    form = results.checked_format(output, form, files, request, workbooks=False)
    request = data.completed(request, files, Job.LIST_COLUMNS)
    with working(data.reading_step(files)):
        rows = list_columns_of(files, request)
    tell(request.door, request.messages)
    results.deliver(results.rendered(rows, form, own_titles(request["fund_list"] or ())), form, output, request)
