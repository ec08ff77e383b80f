"""Turns the commands' options into the contents of a workbook, and writes the right edition."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..book import builder, limits
from ..book.contents import Contents
from ..book.entries import always_ranked, carried_entries, entries_for
from ..book.reading_inputs import COMPARED_INPUTS, NotReadBack
from ..book.static import write_values
from ..compare.terms import Terms
from ..core.arguments import KappaError
from ..core.measures.catalogue import Measure, measure_choice
from ..files.saved_workbook import saved_workbook
from ..grid.choices import UNITS
from ..grid.options import Options
from ..grid.reader import Reading
from ..grid.verdict import Role
from ..messages import Remedy
from ..output.tables import printable
from . import data
from .terminal import say

_OTHER_EDITIONS = Remedy("use rank --static, or the add-in")


def _source(files: Sequence[Path]) -> str:
    names = ", ".join(printable(file.name) for file in files[:5]) + ", …" * (len(files) > 5)
    return f"The returns came from {names}."


def ranking_contents(
    files: Sequence[Path], reading: Reading, options: Options, terms: Terms, columns: list[Measure], by: Measure
) -> Contents:
    has_order = by.name.startswith(("kappa_", "johnson_kappa_"))
    inputs = {
        "Threshold": terms.threshold.rate,
        "ThresholdBasis": "per year" if terms.threshold.yearly else "per period",
        "ComparisonPeriod": str(terms.period),
        "PeriodsPerYear": terms.periods_per_year,
        "AsOfDate": None if terms.as_of is None else str(terms.as_of),
        **_frequency_input(options),
        "Unsmoothing": "yes" if terms.unsmooth else "no",
        "BenchmarkName": reading.compared.benchmark_name if options.benchmark else None,
        "IndexName": reading.funds.index_name if options.index else None,
        "KappaOrder": by.n if has_order or by.ranks_as_kappa else 2,
        "SortMeasure": measure_choice(by.name.rpartition("_")[0] if has_order else by.name),
    }
    return Contents(
        reading.funds, _source(files), inputs, tuple(measure.name for measure in columns), entries_for(reading)
    )


def _frequency_input(options: Options) -> dict[str, str]:
    """Returns holds the compounded returns already. The control does the same for the next paste."""
    return {"ReturnFrequency": options.frequency} if options.frequency else {}


def template_contents(files: Sequence[Path], options: Options, sheet: str | None, encoding: str | None) -> Contents:
    saved = next(filter(None, map(saved_workbook, files)), None)
    if saved is None:
        reading, _ = data.read(files, options, sheet, encoding)
        return Contents(reading.funds, _source(files), _frequency_input(options), entries=entries_for(reading))
    units = saved.inputs.get("ValuesAre") if options.units == "auto" else options.units
    always, never = (str(saved.inputs.get(name) or "") for name in ("AlwaysRank", "NeverRank"))
    compared = [str(saved.inputs.get(name) or "") for name in COMPARED_INPUTS]
    typed = (*saved.entries, *options.fund_list)
    options = replace(
        options,
        units=units if units in UNITS else "auto",
        always_rank=tuple(filter(None, (always, *compared))),
        never=(never,) if never else (),
        group=options.group or str(saved.inputs.get("GroupColumn") or "") or None,
        expects_whole_list=False,
    )
    reading = _read_with_ignored(files, replace(options, fund_list=typed), sheet, encoding)
    say("The workbook's controls were carried over.")
    funds = reading.funds._replace(openings=reading.funds.openings or saved.openings)
    entries = carried_entries((*always_ranked(always, reading), *typed), reading, compared)
    # The groups are now on Funds, and Returns has no text to take them from.
    inputs = saved.inputs | _frequency_input(options) | {"GroupColumn": None}
    return Contents(funds, _source(files), inputs, saved.measures, entries)


def _read_with_ignored(files: Sequence[Path], options: Options, sheet: str | None, encoding: str | None) -> Reading:
    """A fund that is ignored for now is still the analyst's data, so it is kept unless it cannot be read."""
    entries = tuple(entry for entry in options.fund_list if entry[1].role is not Role.IGNORE)
    if entries != options.fund_list:
        try:
            return data.read(files, replace(options, fund_list=entries), sheet, encoding)[0]
        except KappaError:
            say("Warning: the columns that Funds ignores cannot be read as returns, so they were not carried over.")
    return data.read(files, options, sheet, encoding)[0]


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


def write_live(path: Path, contents: Contents, rows: list[dict[str, Any]], portable: bool, intervals: bool) -> None:
    """The ranking workbook. Where live formulas cannot hold it, the add-in's edition gives way to `rows`."""
    if portable:
        write_template(path, contents, portable)
        return
    if fault := try_live(path, contents, intervals):
        say(f"Warning: {fault}. The ranking is written as plain values.")
        write_values(path, rows)


def try_live(path: Path, contents: Contents, intervals: bool, opens_on: str = "") -> str:
    """Writes the add-in's edition, or says why live formulas cannot hold these funds."""
    try:
        if not (fault := limits.size_fault(contents.funds)):
            builder.write_workbook(path, contents, [*builder.RANKING_SHEETS, *["Robustness"] * intervals], opens_on)
    except NotReadBack as error:
        return str(error)
    return fault
