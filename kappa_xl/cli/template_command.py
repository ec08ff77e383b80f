"""The `template` command."""

from pathlib import Path
from typing import Annotated

import typer

from ..core.arguments import KappaError
from ..output.whole_files import replacing
from ..request.request import Request
from ..request.settings import Job
from . import results
from .options import with_settings
from .terminal import say, working


@with_settings(Job.READ)
def template(
    request: Request,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="The file to write. Default: kappa-xl.xlsx.")
    ] = None,
    returns: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE...", help="Returns in place of the sample. A kappa-xl workbook brings its controls."
        ),
    ] = None,
    further: Annotated[list[Path] | None, typer.Argument(hidden=True, metavar="")] = None,
    portable: results.PortableOption = False,
) -> None:
    """Write the ranking workbook, with the papers' tables and figures.

    \b
    To give a saved workbook more room, or today's layout:
      kappa-xl template --returns old.xlsx -o new.xlsx
    Add --portable if it is to stay in the portable edition.
    """
    from ..book.contents import Edition
    from ..book.sample import sample_contents
    from .workbooks import template_contents, write_template

    output = output or Path("kappa-xl-portable.xlsx" if portable else "kappa-xl.xlsx")
    if not results.is_workbook(output):
        raise KappaError(f"{output} must end in .xlsx")
    if further and not returns:
        raise KappaError(f"name files of returns after --returns, and the output after -o; {further[0]} is neither")
    files = [*(returns or ()), *(further or ())]
    results.check_output(output, files, request)
    edition = Edition.PORTABLE if portable else Edition.ADD_IN
    contents = template_contents(files, request) if files else sample_contents(edition)
    with working(f"Writing {output}"), replacing(output, request["force"]) as draft:
        write_template(draft, contents, portable)
    say(f"Wrote {output}.")
