"""Names the columns of a table from its header, which may give a ticker in one row and a field in another."""

import numpy as np

from .. import words
from ..cells import Grid
from ..dates import read_date
from ..fields import PRICES, Field, field_of
from ..labels import heads_facts, is_no_name
from ..numbers import TEXT
from ..region import Column
from .database import HEADER_ROWS
from .outline import Outline

# With funds in rows, more columns of text than this are a database's fields, and no header of tickers and fields.
_MOST_HEADER_COLUMNS = 5


def read_headings(grid: Grid, outline: Outline, columns: list[int], titled: bool) -> list[Column]:
    """`titled` says that a name above the dates belongs to these columns, as it does where each fund has its own."""
    names = outline.names(grid, columns)
    if len(names) == 1 and not titled and is_no_name(names[0]):
        names = [""]
    series = [
        Column(name, grid.address(outline.header or 0, column), place=None if grid.flipped else grid.left + column)
        for name, column in zip(names, columns, strict=True)
    ]
    rows = [row for row in range(outline.rows[0])[-HEADER_ROWS:] if (grid.kinds[row] == TEXT).any()]
    if grid.flipped and outline.header is not None and len(rows) > _MOST_HEADER_COLUMNS:
        rows = [outline.header]
    labels = {row: grid.texts(row, columns) for row in rows}
    field_row = _field_row(labels)
    if field_row is None and titled and all(_names_nothing(name) or not name for name in names):
        field_row = outline.header if outline.header in labels else -1
    if field_row is None and len(set(names) - {""}) == len(names):
        return series
    # The row with the most names is not yet known to hold fields. If it holds tickers, roles will find that out.
    fields = labels.get(outline.header if field_row is None and outline.header is not None else field_row or 0, names)
    others = [row for row in rows if labels[row] is not fields]
    owners = _owners(grid, others, columns, fields, titled, known_fields=field_row is not None)
    if owners is None:
        return series
    return [
        column._replace(name=f"{owner} {field}".strip() if owners.count(owner) > 1 else owner, owner=owner, field=field)
        for column, owner, field in zip(series, owners, fields, strict=True)
    ]


def _names_nothing(label: str) -> bool:
    return bool(field_of(label)) or words.means(label, f"{words.DESCRIPTION}|{words.DATE}")


def _field_row(labels: dict[int, list[str]]) -> int | None:
    """The row in which most columns have a heading such as Close or PX_LAST. Some tickers are such words too."""

    def share(row: int) -> float:
        sample = labels[row][:100]
        return sum(field_of(cell) is not None for cell in sample) / len(sample)

    def merit(row: int) -> tuple[float, bool, int]:
        return share(row), any(field_of(cell) is Field.CLOSE for cell in labels[row][:100]), row

    best = max(labels, key=merit, default=None)
    return best if best is not None and share(best) > 0.5 else None


def _owners(
    grid: Grid, rows: list[int], columns: list[int], fields: list[str], titled: bool, known_fields: bool
) -> list[str] | None:
    """The names in the row that tells all columns of one field apart. A name also covers the blanks to its right."""
    found = []
    for row in rows:
        label = grid.text(row, 0)
        owners = _filled_right(grid, row, columns, start=label if titled else "")
        names = set(owners)
        if "" in names or len(set(zip(owners, fields, strict=True))) < len(columns):
            continue
        if known_fields and not _are_tickers(owners, fields):
            continue
        if heads_facts(label) or (len(names) == 1 and is_no_name(owners[0])):
            continue
        # Beside any other label than these, a lone text is an entry such as "Provider: Acme".
        is_headed = words.means(label, f"{words.FUND}|{words.NAME}")
        is_header = not label or label in names or words.means(label, words.DATE)
        found.append(((len(names), is_headed, is_header, -row), owners))
    return max(found)[1] if found else None


def _are_tickers(owners: list[str], fields: list[str]) -> bool:
    """Each has a price or a return, and is a name. A row of units fails one or the other."""
    measured = {
        owner for owner, field in zip(owners, fields, strict=True) if field_of(field) in (*PRICES, Field.CHANGE)
    }
    names = set(owners)
    # Each of LOW and TRI has all the fields, where a second row of fields has one name for each.
    has_all_fields = len(set(fields)) > 1 and len(owners) == len(names) * len(set(fields))
    are_words = [_names_nothing(name) and not (has_all_fields and field_of(name) and name.isupper()) for name in names]
    is_mostly_words = 2 * sum(are_words) > len(names) or (
        any(are_words) and not has_all_fields and len(set(fields)) > 1
    )
    return not is_mostly_words and all(name in measured and words.plain(name) and not read_date(name) for name in names)


def _filled_right(grid: Grid, row: int, columns: list[int], start: str) -> list[str]:
    owners, latest = [], start
    for column in columns:
        latest = grid.text(row, column) if np.isnan(grid.values[row, column]) and grid.text(row, column) else latest
        owners.append(latest)
    return owners
