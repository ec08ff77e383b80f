"""The `template` command."""

from pathlib import Path
from typing import Annotated

import typer

from ..core.arguments import KappaError
from ..output.whole_files import replacing
from . import data, results
from .terminal import say, working


def template(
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
    force: data.ForceOption = False,
) -> None:
    """Write the ranking workbook, with the papers' tables and figures."""
    from ..book.contents import Edition
    from ..book.sample import sample_contents
    from .workbooks import template_contents, write_template

    output = output or Path("kappa-xl-portable.xlsx" if portable else "kappa-xl.xlsx")
    if not results.is_workbook(output):
        raise KappaError(f"{output} must end in .xlsx")
    if further and not returns:
        raise KappaError(f"name files of returns after --returns, and the output after -o; {further[0]} is neither")
    files = [*(returns or ()), *(further or ())]
    results.check_output(output, [*files, *filter(None, [fund_list])], force)
    options = data.data_options(units, dates, funds, exclude, values, table, frequency)
    options = data.with_list(options, fund_list, all_funds, group)
    edition = Edition.PORTABLE if portable else Edition.ADD_IN
    contents = template_contents(files, options, sheet, encoding) if files else sample_contents(edition)
    with working(f"Writing {output}"), replacing(output, force) as draft:
        write_template(draft, contents, portable)
    say(f"Wrote {output}.")
