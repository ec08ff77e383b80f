"""`KAPPA_REPORT`: the tables that the workbook shows, each from one call on the whole paste."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.arguments import KappaError
from ..advice import without_funds_sheet
from ..errors import VALUE, refuse
from ..ranges import Rows
from . import columns, fund, history, papers, portfolio, ranking, robustness
from .request import Request
from .view import View, as_cells

VIEWS: dict[str, Callable[[Request], View]] = {
    "ranking": ranking.view,
    "columns": columns.view,
    "robustness": robustness.view,
    "fund": fund.view,
    "history": history.view,
    "portfolio": portfolio.view,
    "blend": portfolio.blend_view,
    "kaplan": papers.kaplan_view,
    "mewasingh": papers.mewasingh_view,
}


def report(
    view: str, panel: Rows, settings: Rows | None, more_settings: Rows | None, fund_list: Rows | None
) -> list[list[Any]]:
    """A refusal is no error value but the first note, so that the sheet can show its reason."""
    if view.strip().lower() not in VIEWS:
        raise refuse(VALUE, f'there is no view "{view}"; choose from {", ".join(VIEWS)}')
    request = Request(panel, (settings, more_settings), fund_list)
    try:
        with np.errstate(all="ignore"):
            cells = as_cells(VIEWS[view.strip().lower()](request), request.size)
    except KappaError as error:
        cells = as_cells(View([], [f"Error: {error}."]), request.size)
    for row in cells if fund_list is None else ():
        row[-1] = without_funds_sheet(row[-1])
    return cells
