"""Turns the commands' options into the contents of a workbook, and writes the right edition."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..book import builder
from ..book.contents import Contents
from ..book.entries import entries_for, filled_titles, titles_for_funds, weights_alone
from ..book.given_units import as_given
from ..book.reading_inputs import NotLive
from ..compare.funds import Funds, name_key
from ..compare.what_if.managers import MOST_MANAGERS
from ..core.arguments import KappaError
from ..core.measures.catalogue import Measure, measure_choice
from ..files.saved_settings import saved_workbooks, with_fund_list
from ..files.saved_workbook import FACTSHEETS
from ..grid.fund_list import has_weights
from ..grid.reader import Reading
from ..grid.verdict import Role
from ..messages import Remedy, listed
from ..output.tables import printable
from ..request.controls import inputs_for, settings_in
from ..request.own_columns import Texts, own_columns
from ..request.request import Request
from ..request.settings import Job
from ..sheet.report.call import OWN_COLUMNS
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
    contents = _contents_of(files, reading, request, {**inputs, **request.what_if_inputs})
    return contents._replace(measures=tuple(each.name for each in measures))


def _contents_of(
    files: Sequence[Path],
    reading: Reading,
    request: Request,
    inputs: dict[str, Any],
    compared: Sequence[str] = (),
    keeps_guessed_units: bool = False,
) -> Contents:
    # A list also speaks of funds that only a later delivery brings, unless the options choose some.
    typed = request["fund_list"] or ()
    typed = weights_alone(typed) if request["funds"] or request["exclude"] else typed
    entries = entries_for(reading, typed, compared)
    titles = titles_for_funds(entries, own_columns(reading.funds, request["show"]))
    given = as_given(reading, keeps_guessed_units)
    if len(inputs.get(FACTSHEETS, ())) > MOST_MANAGERS:
        inputs = inputs | {FACTSHEETS: _managers_that_fit(inputs[FACTSHEETS])}
    return Contents(reading.funds, _source(files), inputs, entries=entries, own_titles=titles, as_given=given)


def _managers_that_fit(rows: list[list[Any]]) -> list[list[Any]]:
    """Of a table that rows were inserted in. The empty ones make room."""
    filled = [row for row in rows if any(cell is not None for cell in row)]
    if left_out := [str(name or "a row without a name") for name, *_ in filled[MOST_MANAGERS:]]:
        say(f"Warning: What-if has room for {MOST_MANAGERS} managers, so it lacks {listed(left_out)}.")
    return filled[:MOST_MANAGERS]


def printed_own_columns(funds: Funds, request: Request) -> dict[str, Texts]:
    """Those that were asked for, or else those of a workbook's Funds sheet."""
    if request["show"] is not None or not request.has_funds_sheet:
        return own_columns(funds, request["show"])
    present = {title for texts in funds.upkeep.own.values() for title in texts}
    return own_columns(funds, [title for title in filled_titles(request["fund_list"]) if title in present])


def template_contents(files: Sequence[Path], request: Request) -> Contents:
    frequency = {"ReturnFrequency": request["frequency"]} if request["frequency"] else {}
    workbooks = saved_workbooks(files)
    request = with_fund_list(request, workbooks)
    if not workbooks:
        return _contents_of(files, data.read(files, request), request, frequency)
    saved = workbooks[0]
    controls = settings_in(saved.inputs, Job.LIST_COLUMNS)
    compared = [controls[name] for name in ("benchmark", "index") if name in controls]
    to_read_by = {name: controls.get(name) for name in ("units", "group")} | {"always_rank": compared}
    reading = _read_with_ignored(
        files, replace(request, given={**to_read_by, **request.given}, expects_whole_list=False)
    )
    say("The workbook's controls were carried over.")
    # The groups are now on Funds, and Returns has no text to take them from.
    inputs = saved.inputs | frequency | {"GroupColumn": None}
    contents = _contents_of(files, reading, request, inputs, compared, keeps_guessed_units=True)
    return contents._replace(measures=saved.measures, published=saved.published)


def _read_with_ignored(files: Sequence[Path], request: Request) -> Reading:
    """A fund that is ignored for now is still the analyst's data, so it is kept unless it cannot be read."""
    entries = tuple(
        (name, each._replace(role=None) if each.role is Role.IGNORE else each) for name, each in request["fund_list"]
    )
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
        if contents.published or filled_titles(contents.entries) or any(each.aliases for _, each in contents.entries):
            say("Warning: the portable edition has no aliases, no columns of your own and no Published sheet.")
        if any(each.weight and not each.is_sample for _, each in contents.entries):
            say("Warning: the portable edition has no holdings, so it lacks the weights.")
    else:
        _say_what_is_lost(contents, builder.write_workbook(path, contents))


def _say_what_is_lost(wanted: Contents, written: Contents) -> None:
    if wanted.as_given is not None and written.as_given is None:
        say("Warning: Returns now holds decimal returns. Convert a delivery in other units before you paste it.")
    present = set(map(name_key, written.funds.names))
    if ignored := [
        name for name, each in written.entries if each.role is Role.IGNORE and name_key(name) not in present
    ]:
        say(f"Returns lacks what the fund list ignores: {listed(ignored)}. To use that later, paste it there.")
    if left_out := [title for title in filled_titles(wanted.entries) if title not in wanted.own_titles]:
        say(f"Warning: Funds has room for {OWN_COLUMNS} columns of your own, so it lacks {listed(left_out)}.")


def try_live(path: Path, contents: Contents, intervals: bool, opens_on: str = "") -> str:
    """Writes the add-in's edition, or says why live formulas cannot hold these funds."""
    try:
        sheets = [*builder.RANKING_SHEETS, *["Robustness"] * intervals, *["Portfolio"] * has_weights(contents.entries)]
        _say_what_is_lost(contents, builder.write_workbook(path, contents, sheets, opens_on))
    except NotLive as error:
        return str(error)
    return ""
