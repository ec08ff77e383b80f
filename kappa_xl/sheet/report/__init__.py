"""`KAPPA_REPORT`: the tables that the workbook shows, each from one call on the whole paste."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.arguments import KappaError
from ..errors import VALUE, refuse
from ..ranges import Rows
from . import fund, history, papers, portfolio, ranking, robustness
from .request import Request
from .view import View, as_cells

VIEWS: dict[str, Callable[[Request], View]] = {
    "ranking": ranking.view,
    "robustness": robustness.view,
    "fund": fund.view,
    "history": history.view,
    "portfolio": portfolio.view,
    "blend": portfolio.blend_view,
    "kaplan": papers.kaplan_view,
    "mewasingh": papers.mewasingh_view,
}


def report(view: str, panel: Rows, *settings: Rows | None) -> list[list[Any]]:
    """A refusal is no error value but the first note, so that the sheet can show its reason."""
    if view.strip().lower() not in VIEWS:
        raise refuse(VALUE, f'there is no view "{view}"; choose from {", ".join(VIEWS)}')
    request = Request(panel, settings)
    try:
        with np.errstate(all="ignore"):
            return as_cells(VIEWS[view.strip().lower()](request), request.size)
    except KappaError as error:
        return as_cells(View([], [f"Error: {error}."]), request.size)
