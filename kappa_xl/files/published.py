"""The cells of a published review: a pack, a live workbook, or the review's CSV or JSON."""

from pathlib import Path

from ..compare.funds import name_key
from ..core.arguments import KappaError
from .small_tables import json_rows, naming, text_rows
from .workbook import is_workbook, read_sheets

_REVIEW_SHEET = "Review"


def published_cells(path: Path) -> list[list[object]]:
    with naming(path):
        if is_workbook(path):
            rows = _sheet_of(path)
        elif path.suffix.lower() == ".json":
            rows = json_rows(path, "a review's JSON, as kappa-xl review writes it")
        else:
            rows = text_rows(path, lambda title: name_key(title) == "fund", [])
        if not any(cell not in ("", None) for row in rows for cell in row):
            raise KappaError("it is empty, so it is no review")
        return rows


def _sheet_of(path: Path) -> list[list[object]]:
    """Review, or the only sheet there is."""
    try:
        ((_, cells),) = read_sheets(path, _REVIEW_SHEET, [])
    except KappaError:
        sheets = list(read_sheets(path, None, []))
        if len(sheets) != 1 or sheets[0][0] == "Returns":
            raise
        ((_, cells),) = sheets
    return list(cells.tolist())
