"""Turns the commands' options into the contents of a workbook, and writes the right edition."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..book import builder
from ..book.contents import Contents
from ..book.entries import carried_entries, entries_for
from ..book.reading_inputs import NotLive
from ..core.arguments import KappaError
from ..core.measures.catalogue import Measure, measure_choice
from ..files.saved_settings import saved_workbooks, with_fund_list
from ..grid.reader import Reading
from ..grid.verdict import Role
from ..messages import Remedy
from ..output.tables import printable
from ..request.controls import inputs_for, settings_in
from ..request.request import Request
from ..request.settings import Job
from . import data
from .terminal import say

_OTHER_EDITIONS = Remedy("use rank --static, or the add-in")


def _source(files: Sequence[Path]) -> str:
    names = ", ".join(printable(file.name) for file in files[:5]) + ", …" * (len(files) > 5)
    return f"The returns came from {names}."


def ranking_contents(
    files: Sequence[Path], reading: Reading, request: Request, measures: list[Measure], by: Measure
) -> Contents:
    has_order = by.name.startswith(("kappa_", "johnson_kappa_"))
    inputs = inputs_for(request) | {
        # As they are called on Returns, where the request may have given a letter.
        "BenchmarkName": reading.compared.benchmark_name if request["benchmark"] else None,
        "IndexName": reading.funds.index_name if request["index"] else None,
        "KappaOrder": by.n if has_order else request["fact_sheet_order"] or (by.n if by.ranks_as_kappa else 2),
        "SortMeasure": measure_choice(by.name.rpartition("_")[0] if has_order else by.name),
    }
    return Contents(reading.funds, _source(files), inputs, tuple(each.name for each in measures), entries_for(reading))


def template_contents(files: Sequence[Path], request: Request) -> Contents:
    frequency = {"ReturnFrequency": request["frequency"]} if request["frequency"] else {}
    workbooks = saved_workbooks(files)
    request = with_fund_list(request, workbooks)
    if not workbooks:
        reading = data.read(files, request)
        return Contents(reading.funds, _source(files), frequency, entries=entries_for(reading))
    saved = workbooks[0]
    controls = settings_in(saved.inputs, Job.LIST_COLUMNS)
    compared = [controls[name] for name in ("benchmark", "index") if name in controls]
    to_read_by = {name: controls.get(name) for name in ("units", "group")} | {"always_rank": compared}
    reading = _read_with_ignored(
        files, replace(request, given={**to_read_by, **request.given}, expects_whole_list=False)
    )
    say("The workbook's controls were carried over.")
    entries = carried_entries(request["fund_list"], reading, compared)
    # The groups are now on Funds, and Returns has no text to take them from.
    inputs = saved.inputs | frequency | {"GroupColumn": None}
    return Contents(reading.funds, _source(files), inputs, saved.measures, entries)


def _read_with_ignored(files: Sequence[Path], request: Request) -> Reading:
    """A fund that is ignored for now is still the analyst's data, so it is kept unless it cannot be read."""
    entries = tuple(entry for entry in request["fund_list"] if entry[1].role is not Role.IGNORE)
    if entries != request["fund_list"]:
        try:
            given = {**request.given, "fund_list": entries}
            return data.read(files, replace(request, given=given, messages=list(request.messages)))
        except KappaError:
            say("Warning: the columns that Funds ignores cannot be read as returns, so they were not carried over.")
    return data.read(files, request)


def write_template(path: Path, contents: Contents, portable: bool) -> None:
    if portable:
        from ..book.portable.builder import write_portable

        try:
            write_portable(path, contents)
        except KappaError as error:
            *others, last = error.messages
            raise KappaError.of([*others, last._replace(remedies=(*last.remedies, _OTHER_EDITIONS))]) from None
    else:
        builder.write_workbook(path, contents)


def try_live(path: Path, contents: Contents, intervals: bool, opens_on: str = "") -> str:
    """Writes the add-in's edition, or says why live formulas cannot hold these funds."""
    try:
        builder.write_workbook(path, contents, [*builder.RANKING_SHEETS, *["Robustness"] * intervals], opens_on)
    except NotLive as error:
        return str(error)
    return ""
