"""`KAPPA_REPORT`: the tables that the workbook shows, each from one call on the whole paste."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...core.arguments import KappaError
from ...version import __version__
from ..errors import VALUE, refuse
from ..ranges import Rows
from . import (
    changes_view,
    columns_view,
    facts_view,
    history_view,
    holdings_view,
    old_fund_view,
    old_ranking_view,
    papers_view,
    portfolio_view,
    review_view,
    robustness_view,
    table_view,
)
from .call import ReportCall
from .view import View, as_cells
from .what_if import base_view, scenario_view

VIEWS: dict[str, Callable[[ReportCall], View]] = {
    "table": table_view.view,
    "review": review_view.view,
    "changes": changes_view.view,
    "facts": facts_view.view,
    "columns": columns_view.view,
    "robustness": robustness_view.view,
    "history": history_view.view,
    "holdings": holdings_view.view,
    "portfolio": portfolio_view.view,
    "blend": portfolio_view.blend_view,
    "what_if": base_view.view,
    "scenario": scenario_view.view,
    "kaplan": papers_view.kaplan_view,
    "mewasingh": papers_view.mewasingh_view,
    "version": lambda call: View([], [f"kappa-xl {__version__}"]),
    # Workbooks up to format 4 call these in place of `table` and `facts`.
    "ranking": old_ranking_view.view,
    "fund": old_fund_view.view,
}


def report(
    view: str,
    panel: Rows,
    settings: Rows | None,
    more_settings: Rows | None,
    fund_list: Rows | None,
    published: Rows | None,
    factsheets: Rows | None,
) -> list[list[Any]]:
    """A refusal is no error value but the first note, so that the sheet can show its reason."""
    if view.strip().lower() not in VIEWS:
        raise refuse(VALUE, f'there is no view "{view}"; choose from {", ".join(VIEWS)}')
    name = view.strip().lower()
    call = ReportCall(panel, (settings, more_settings), fund_list, published, factsheets)
    work_out = partial(_cells, VIEWS[name], call)
    if name in ("fund", "scenario"):  # their panel is not the paste, and would displace that
        return work_out()
    key = repr((name, settings, more_settings, fund_list, published, factsheets))
    return list(map(list, call.memory.recall(key, work_out)))


def _cells(view: Callable[[ReportCall], View], call: ReportCall) -> list[list[Any]]:
    try:
        with np.errstate(all="ignore"):
            return as_cells(view(call), call.size)
    except KappaError as error:
        return as_cells(View([], [call.door.sentence(*error.messages)]), call.size)
