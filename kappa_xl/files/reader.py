"""Reads returns files, whatever their format, layout and units."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from ..core.arguments import KappaError
from ..grid.cells import read_grid
from ..grid.day_zero import counting_from
from ..grid.listing import Record, list_columns
from ..grid.options import Options
from ..grid.reader import Reading, concerning, read_funds
from ..grid.region import Region
from ..grid.tables.layouts import find_regions
from ..grid.tables.wide import no_returns
from ..grid.updates.later_files import with_later_files_joined
from ..messages import Kind, Level, Messages, Remedy, notice
from ..request.request import Request
from .limits import MAX_FILE_BYTES
from .text import read_text
from .workbook import day_zero_of, is_workbook, read_sheets

Result = TypeVar("Result")


def read_funds_from(paths: Sequence[Path], request: Request) -> Reading:
    reading = _read(paths, request.options, request.messages, read_funds)
    return reading._replace(funds=reading.funds._replace(openings=reading.funds.openings or request.first_prices))


def list_columns_of(paths: Sequence[Path], request: Request) -> list[Record]:
    options = replace(request.options, only_looking=True)
    return _read(paths, options, request.messages, partial(list_columns, door=request.door))


def _read(
    paths: Sequence[Path],
    options: Options,
    messages: Messages,
    read: Callable[[list[Region], Options, Messages], Result],
) -> Result:
    """`read` is given the files' tables."""
    if not paths:
        raise KappaError("no file was named")
    if len(paths) == 1:
        with _about(paths[0], messages):
            if options.sheet is not None and paths[0].is_file() and not is_workbook(paths[0]):
                raise KappaError("this is a text file, so it has no sheets", Remedy("leave out {name}", "sheet"))
            return read(_regions(paths[0], paths[0].stem, options, messages), options, messages)
    regions = []
    of_each = replace(options, group_may_be_missing=True)
    for path, name in zip(paths, _file_names(paths), strict=True):
        with concerning(str(path), messages) as own, _about(None, own):
            regions += [region._replace(origin=str(path)) for region in _regions(path, name, of_each, own)]
    if options.group is not None and not any(column.group for region in regions for column in region.series):
        raise KappaError(f'no file has a "{options.group}" to take the groups from', Remedy("see {name}", "group"))
    return read(with_later_files_joined(regions, options), options, messages)


@contextmanager
def _about(path: Path | None, messages: Messages) -> Iterator[None]:
    """Names the file in an error, and adds any doubt about its encoding, which may be the cause."""
    prefix = f"{path}: " if path else ""
    try:
        yield
    except OSError as error:
        raise KappaError(f"{prefix}cannot be read: {error.strerror or error}") from None
    except KappaError as error:
        # A mere notice is about a few accents, which spoil no table.
        doubts = [each for each in messages if each.kind is Kind.ENCODING and each.level is Level.GUESS]
        raise KappaError.of([*error.after(prefix).messages, *doubts]) from None


def _file_names(paths: Sequence[Path]) -> list[str]:
    """Without the extension, unless two would then be the same."""
    if len({path.resolve() for path in paths}) < len(paths):
        twice = Counter(path.resolve() for path in paths).most_common(1)[0][0]
        raise KappaError(f"{twice.name} is named twice")
    stems = Counter(path.stem.casefold() for path in paths)
    return [path.stem if stems[path.stem.casefold()] == 1 else str(path) for path in paths]


def _regions(path: Path, name: str, options: Options, messages: Messages) -> list[Region]:
    if path.exists() and not path.is_file():
        raise KappaError("this is a folder or a device, not a file")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise KappaError(f"the file is larger than the limit of {MAX_FILE_BYTES // 1024**3} GB")
    if not is_workbook(path):
        return find_regions(read_text(path, options.encoding, messages), name, options, messages)
    return _workbook_regions(path, name, options, messages)


def _workbook_regions(path: Path, name: str, options: Options, messages: Messages) -> list[Region]:
    """Those of the one sheet that holds returns. A sheet that fails to read may be the one, so it counts too."""
    sheets, origin = [], None
    found: dict[str, tuple[int, list[Region] | KappaError, Messages]] = {}
    for sheet, cells in read_sheets(path, options.sheet, messages):
        sheets.append(sheet)
        grid = read_grid(cells)
        if numbers := int(grid.numeric.sum()):
            own: Messages = []
            origin = origin or day_zero_of(path)  # only now, when the file is known to be sound
            try:
                with counting_from(origin):
                    found[sheet] = (numbers, find_regions(grid, name, options, own), own)
            except KappaError as error:
                found[sheet] = (numbers, error.after(f'sheet "{sheet}": '), own)
    if not found:
        raise no_returns()
    most = max(numbers for numbers, _, _ in found.values())
    likely = [sheet for sheet, (numbers, regions, _) in found.items() if 4 * numbers > most or _is_a_history(regions)]
    if len(likely) > 1:
        raise KappaError(
            f"several sheets may hold the returns ({', '.join(likely)})", Remedy("choose one {at}", "sheet")
        )
    _, regions, own = found[likely[0]]
    if isinstance(regions, KappaError):
        raise regions
    messages.extend([notice(Kind.SOURCE, f'The returns were taken from sheet "{likely[0]}"')] * (len(sheets) > 1) + own)
    return regions


def _is_a_history(regions: list[Region] | KappaError) -> bool:
    return isinstance(regions, list) and any(region.days is not None and len(region.days) > 2 for region in regions)
