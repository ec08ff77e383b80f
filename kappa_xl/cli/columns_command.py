"""The `columns` command."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..messages import Messages
from ..output.tables import as_csv, as_json
from ..output.whole_files import replacing
from . import data, results
from .results import Format
from .terminal import DOOR, as_text, say, show, working


def columns(
    files: data.FilesArgument,
    benchmark: data.BenchmarkOption = None,
    index: data.IndexOption = None,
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
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="A .csv or .json file to edit, for --list.")
    ] = None,
    force: data.ForceOption = False,
) -> None:
    """Show each column as it would be read and why, or write that as a fund list."""
    from ..files.reader import read_files
    from ..grid.listing import list_columns

    form = results.checked_format(output, form, files, force, workbooks=False)
    options = data.data_options(units, dates, funds, exclude, values, table, frequency, benchmark, index)
    options = replace(data.with_list(options, fund_list, all_funds, group), only_looking=True)
    messages: Messages = []
    with working(data.reading_step(files)):
        rows = [
            vars(row) for row in read_files(files, options, sheet, encoding, messages, partial(list_columns, door=DOOR))
        ]
    for message in messages:
        say(DOOR.sentence(message))
    text = (as_csv if form is Format.csv else as_json if form is Format.json else as_text)(rows)
    if output is None:
        show(text)
        return
    with replacing(output, force) as draft:
        results.write_text(draft, text, form)
    say(f"Wrote {output}.")
