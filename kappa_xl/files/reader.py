"""Reads returns files, whatever their format, layout and units."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from ..core.arguments import KappaError
from ..grid.cells import read_grid
from ..grid.day_zero import counting_from
from ..grid.options import Options
from ..grid.reader import concerning
from ..grid.region import Region
from ..grid.tables.layouts import find_regions
from ..grid.tables.wide import NO_RETURNS
from .limits import MAX_FILE_BYTES
from .text import read_text
from .workbook import day_zero_of, is_workbook, read_sheets

Result = TypeVar("Result")


def read_files(
    paths: Sequence[Path],
    options: Options,
    sheet: str | None,
    encoding: str | None,
    notices: list[str],
    read: Callable[[list[Region], Options, list[str]], Result],
) -> Result:
    """`sheet` is for the workbooks among the files, and `encoding` for the others. `read` is given their tables."""
    if not paths:
        raise KappaError("no file was named")
    if len(paths) == 1:
        with _about(paths[0], notices):
            if sheet is not None and paths[0].is_file() and not is_workbook(paths[0]):
                raise KappaError("this is a text file, so it has no sheets; leave out --sheet")
            return read(_regions(paths[0], paths[0].stem, options, sheet, encoding, notices), options, notices)
    regions = []
    of_each = replace(options, group_may_be_missing=True)
    for path, name in zip(paths, _file_names(paths), strict=True):
        with concerning(str(path), notices) as own, _about(None, own):
            regions += [
                region._replace(origin=str(path)) for region in _regions(path, name, of_each, sheet, encoding, own)
            ]
    if options.group is not None and not any(column.group for region in regions for column in region.series):
        raise KappaError(f'--group finds no "{options.group}" in any of the files')
    return read(regions, options, notices)


@contextmanager
def _about(path: Path | None, notices: list[str]) -> Iterator[None]:
    """Names the file in an error, and adds any doubt about its encoding, which may be the cause."""
    prefix = f"{path}: " if path else ""
    try:
        yield
    except OSError as error:
        raise KappaError(f"{prefix}cannot be read: {error.strerror or error}") from None
    except KappaError as error:
        doubts = [notice for notice in notices if "--encoding " in notice]
        raise KappaError(". ".join([f"{prefix}{error}", *doubts])) from None


def _file_names(paths: Sequence[Path]) -> list[str]:
    """Without the extension, unless two would then be the same."""
    if len({path.resolve() for path in paths}) < len(paths):
        twice = Counter(path.resolve() for path in paths).most_common(1)[0][0]
        raise KappaError(f"{twice.name} is named twice")
    stems = Counter(path.stem.casefold() for path in paths)
    return [path.stem if stems[path.stem.casefold()] == 1 else str(path) for path in paths]


def _regions(
    path: Path, name: str, options: Options, sheet: str | None, encoding: str | None, notices: list[str]
) -> list[Region]:
    if path.exists() and not path.is_file():
        raise KappaError("this is a folder or a device, not a file")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise KappaError(f"the file is larger than the limit of {MAX_FILE_BYTES // 1024**3} GB")
    if not is_workbook(path):
        return find_regions(read_text(path, encoding, notices), name, options, notices)
    return _workbook_regions(path, name, options, sheet, notices)


def _workbook_regions(path: Path, name: str, options: Options, wanted: str | None, notices: list[str]) -> list[Region]:
    """Those of the one sheet that holds returns. A sheet that fails to read may be the one, so it counts too."""
    sheets, origin = [], None
    found: dict[str, tuple[int, list[Region] | KappaError, list[str]]] = {}
    for sheet, cells in read_sheets(path, wanted):
        sheets.append(sheet)
        grid = read_grid(cells)
        if numbers := int(grid.numeric.sum()):
            own: list[str] = []
            origin = origin or day_zero_of(path)  # only now, when the file is known to be sound
            try:
                with counting_from(origin):
                    found[sheet] = (numbers, find_regions(grid, name, options, own), own)
            except KappaError as error:
                found[sheet] = (numbers, KappaError(f'sheet "{sheet}": {error}'), own)
    if not found:
        raise KappaError(NO_RETURNS)
    most = max(numbers for numbers, _, _ in found.values())
    likely = [sheet for sheet, (numbers, regions, _) in found.items() if 4 * numbers > most or _is_a_history(regions)]
    if len(likely) > 1:
        raise KappaError(f"several sheets may hold the returns ({', '.join(likely)}); choose one with --sheet")
    _, regions, own = found[likely[0]]
    if isinstance(regions, KappaError):
        raise regions
    notices.extend([f'The returns were taken from sheet "{likely[0]}".'] * (len(sheets) > 1) + own)
    return regions


def _is_a_history(regions: list[Region] | KappaError) -> bool:
    return isinstance(regions, list) and any(region.days is not None and len(region.days) > 2 for region in regions)
