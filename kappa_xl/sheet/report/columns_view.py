"""The Funds sheet's table: each column of the paste as it was read."""

from dataclasses import replace

from ...core.arguments import KappaError
from ...grid.listing import rows_of
from ...grid.verdict import Role
from ...messages import Kind, notice
from .call import ReportCall, read_paste, tables_in
from .view import LONGEST_TEXT, Column, View, warnings_first

# What the analyst looks for comes first, as the rest is off a small screen.
FIELDS = ("name", "role", "units", "group", "periods", "why", "index", "first", "last", "frequency")


def view(call: ReportCall) -> View:
    """It also shows the columns where the ranking is refused, since that is when they are needed."""
    options = call.options()
    try:
        _, tables, said = read_paste(call.memory, options)
        messages, refused = list(said), []
    except KappaError as error:
        messages, refused = [], [call.door.sentence(*error.messages)]
        tables = tables_in(call.panel, replace(options, only_looking=True), messages)
    rows = rows_of(tables, call.door)
    columns = [Column(field, [_cell(getattr(row, field)) for row in rows]) for field in FIELDS]
    summary = f"{sum(row.role == Role.FUND for row in rows):,} of {len(rows):,} columns are read as funds"
    notes = warnings_first(
        [*call.unread_entries(), *call.overflow(len(rows)), notice(Kind.SUMMARY, summary), *messages]
    )
    return View(columns, [*refused, *call.door.sentences(notes)])


def _cell(value: str | int) -> str | float:
    return value[:LONGEST_TEXT] if isinstance(value, str) else float(value)
