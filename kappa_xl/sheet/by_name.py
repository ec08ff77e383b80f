"""KAPPA_OF: a ranking's figures for a list of names, in the analyst's own order."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from ..compare.funds import name_key
from ..compare.ranking import Ranking, rank_funds
from ..compare.review.peers import peers_of
from ..core.arguments import Floats, KappaError
from ..core.measures.catalogue import DEFAULT_SORT, MEASURE_NAMES, Measure, chosen_measures, measure_called
from ..core.ranks import percentiles, quartiles, ranks_within
from ..grid.cells import Grid
from ..grid.columns.roles import guess_about
from ..grid.region import Region
from ..grid.verdict import Role
from ..messages import Door, Kind, Messages, guess, listed
from ..request.request import Request
from ..request.values import text
from .errors import NA, VALUE, CellError, refuse
from .panels import RangePanel, read_without_notes
from .ranges import Rows, cell_fault, is_block
from .ranked_cells import RankedCells
from .spill import check_spill

_PLACES = ("rank", "group_rank", "quartile")
_FIELDS = (*_PLACES, "periods", "note", "fund")
_ORDER_IF_NONE = 2.0
_NAMES_SHOWN = 3

Found = int | CellError | None  # a fund's place, why there is none, or None for an empty name


def figures_of(request: Request, names: Rows | None, panel: Grid, measures: list[str] | None) -> list[list[Any]]:
    if names is not None and is_block(names):
        raise refuse(VALUE, "names must be one column or one row, and the range of returns comes after it")
    wanted = _columns_wanted(measures or [])
    chosen, by = chosen_measures([each.name for each in wanted if isinstance(each, Measure)] or DEFAULT_SORT)
    given = read_without_notes(panel, request, Kind.NAMESAKES)
    ranking = rank_funds(given.panel.funds, chosen, by, request.terms)
    request.messages.extend(ranking.messages)
    funds = list(range(len(ranking.rank))) if names is None else _look_up(names, given, request.door)
    check_spill(len(funds) * len(wanted))

    cells = RankedCells(ranking, given.faults, request)
    columns = [_column(each, cells) for each in wanted]
    rows = [[cell(fund) if isinstance(fund, int) else fund or "" for cell in columns] for fund in funds]
    request.messages.extend(_notes_for_why(ranking, funds, request.door))
    return rows


def _columns_wanted(entries: list[str]) -> list[Measure | str]:
    """A field's name, a measure, or "" for an empty cell, so that the columns stay under a row of headings."""
    if not any(entries):
        return [_column_called(DEFAULT_SORT)]
    wanted = [each for entry in entries for part in re.split("[,;]", entry) for each in _columns_called(part)]
    for field in (each for each in _PLACES if wanted.count(each) > 1):
        raise KappaError(f"{field} is asked for twice, but ranks are by one measure; use a KAPPA_OF for each")
    return wanted


def _columns_called(words: str) -> list[Measure | str]:
    """A heading such as "Kappa 3", or else several names between spaces."""
    with suppress(KappaError):
        return [_column_called(words)]
    return list(map(_column_called, words.split()))


def _column_called(words: str) -> Measure | str:
    name = "_".join(words.lower().split())
    if not name or name in _FIELDS:
        return name
    for spelling in (words, name):
        with suppress(KappaError):
            return measure_called(spelling, _ORDER_IF_NONE)
    raise KappaError(f'"{words.strip()}" is not a measure; choose from {", ".join(_FIELDS)}, {MEASURE_NAMES}')


def _look_up(names: Rows, given: RangePanel, door: Door) -> list[Found]:
    """By a fund's name or an alias, whatever their case and extra spaces."""
    panel, funds = given.panel, given.panel.funds
    known: dict[str, Found] = {}
    for column, place in zip(panel.columns, panel.places, strict=True):
        if place is None:
            guessed = guess_about(column)
            role = "the benchmark" if column.verdict.role is Role.BENCHMARK else "ignored"
            reason = f'"{column.name}" is {door.words(guessed) if guessed else role}'
            known[name_key(column.name)] = CellError(NA, reason)
    for place, name in enumerate(funds.names):
        known |= dict.fromkeys(map(name_key, (*funds.upkeep.aliases.get(name, ()), name)), place)
    known = {name: known[number] for name, number in _names_above_ids(given.regions).items() if number in known} | known

    among = f"among {listed(funds.names, _NAMES_SHOWN)}"

    def found(cell: object) -> Found:
        if isinstance(cell, CellError):
            return cell_fault(cell, 0, "names")
        name = "" if cell is None else text(cell, "names")
        return known.get(name_key(name), CellError(NA, f'there is no fund "{name}" {among}')) if name else None

    return [found(cell) for row in names for cell in row]


def _names_above_ids(regions: list[Region]) -> dict[str, str]:
    """Where a table has both, its columns go by their ids. A row with a repeated text is not one of names."""
    pairs = [pair for region in regions for pair in _texts_above_headings(region)]
    ids = dict(pairs)
    return ids if len(ids) == len(pairs) and all(ids) else {}


def _texts_above_headings(region: Region) -> Iterator[tuple[str, str]]:
    """Each with its heading. A fund that came with a later block has no heading in that row."""
    grid = region.grid
    if not (region.wide and region.header_ends) or (row := region.header_ends[0] - 1 - grid.top) == 0:
        return
    for name, column in zip(region.names, region.columns[0].tolist(), strict=True):
        if name_key(grid.text(row, column)) == name_key(name):
            yield name_key(grid.header_above(row, column)), name_key(name)


def _column(wanted: Measure | str, cells: RankedCells) -> Callable[[int], Any]:
    """Gives each fund's cell."""
    if isinstance(wanted, Measure):
        return partial(cells.value, wanted.name)
    if wanted in ("group_rank", "quartile"):
        return partial(cells.figure, _in_groups(cells.ranking)[wanted])
    names = cells.ranking.basis.funds.names
    of_fields: dict[str, Callable[[int], Any]] = {"rank": cells.rank, "periods": cells.periods, "note": cells.note}
    of_fields["fund"] = names.__getitem__
    return of_fields.get(wanted, lambda fund: "")


def _in_groups(ranking: Ranking) -> dict[str, Floats]:
    rank, of = ranks_within(ranking.rank, peers_of(ranking.basis.funds).numbers)
    return {"group_rank": rank, "quartile": quartiles(percentiles(rank, of))}


def _notes_for_why(ranking: Ranking, funds: list[Found] | list[int], door: Door) -> Messages:
    """A column that is no fund has a message already."""
    names, unranked = ranking.basis.funds.names, ranking.basis.funds.unranked
    places = (fund for fund in funds if isinstance(fund, int) and fund not in unranked)
    notes = {names[fund]: door.note(ranking.notes[fund]) for fund in places}
    return [guess(Kind.DOUBT, f'"{name}": {note}') for name, note in notes.items() if note]
