"""Puts the sheets together."""

from collections.abc import Callable, Collection
from pathlib import Path

import pandas as pd

from ..core.arguments import KappaError
from ..core.catalogue import Measure
from ..output.tables import printable, records
from . import styles
from .canvas import Book, Sheet, Text
from .plan import Plan
from .sample import synthetic_returns
from .sheets import (
    kaplan_2005,
    kaplan_knowles,
    kaplan_knowles_figures,
    measures,
    mewasingh_curves,
    mewasingh_ranks,
    mewasingh_upside,
    naguez_prigent,
    ranking,
    returns,
    robustness,
    start,
    what_if,
)

MAX_FUNDS, MAX_PERIODS, MAX_CELLS = 5_000, 20_000, 5_000_000
_LEAST_FUNDS, _LEAST_PERIODS = 100, 600

# In the order of the tabs: the user's own sheets, then the papers'.
_SHEETS: dict[str, tuple[Callable[[Sheet, Plan], None], str]] = {
    "Ranking": (ranking.build, "Your funds, best first, with the controls for threshold, order and benchmark."),
    "Returns": (returns.build, "Where you paste returns."),
    "Measures": (measures.build, "The formulas behind the ranking, one row per fund."),
    "Robustness": (robustness.build, "How far each rank can be trusted."),
    "What-if": (what_if.build, "Kappa from four moments that you type."),
    "Kaplan-Knowles": (kaplan_knowles.build, "Tables 1 to 4 of Kaplan and Knowles (2004), beside the printed figures."),
    "KK figures": (kaplan_knowles_figures.build, "Their Figures 1 to 5."),
    "Kaplan 2005": (kaplan_2005.build, "Figures 2 to 7 and the rank correlations of Kaplan (2005), on your funds."),
    "Mewasingh 1": (mewasingh_upside.build, "Table 1 of Mewasingh (2006), beside the printed figures."),
    "Mewasingh 2": (mewasingh_ranks.build, "His Table 2, on your funds."),
    "Omega curves": (mewasingh_curves.build, "His log-Omega curves, on two of your funds."),
    "Naguez-Prigent": (naguez_prigent.build, "Moments and Kappa over the parameters of a Johnson SU curve."),
}
TEMPLATE_SHEETS = tuple(_SHEETS)
RANKING_SHEETS = TEMPLATE_SHEETS[:3]
_OWN_SHEETS = 5


def size_fault(panel: pd.DataFrame) -> str:
    periods, funds = panel.shape
    if funds <= MAX_FUNDS and periods <= MAX_PERIODS and funds * periods <= MAX_CELLS:
        return ""
    return (
        f"a workbook of live formulas holds at most {MAX_FUNDS:,} funds, {MAX_PERIODS:,} periods and "
        f"{MAX_CELLS:,} returns; there are {funds:,} funds by {periods:,} periods"
    )


def write_workbook(
    path: Path,
    panel: pd.DataFrame | None = None,
    source: str = "",
    sheets: Collection[str] = TEMPLATE_SHEETS,
    *,
    columns: Collection[Measure] = (),
    by: Measure | None = None,
    tau: float = 0.0,
    benchmark: str | None = None,
    periods_per_year: int | None = None,
) -> None:
    """Without a panel, the synthetic sample goes in. `by` is one of `columns`."""
    origin = f"The returns came from {printable(source)}."
    if panel is None:
        panel = synthetic_returns()
        origin = "The sample returns are synthetic: made up from the moments in Table 1 of Kaplan and Knowles."
    if fault := size_fault(panel):
        raise KappaError(fault)
    sort, order = (by.name, by.kappa_order or 2) if by else ("kappa", 2)
    periods, funds = panel.shape
    room = max(_LEAST_FUNDS, funds + 10), max(_LEAST_PERIODS, periods + 60)
    plan = Plan(panel, origin, *room, list(columns), sort, tau, order, benchmark, periods_per_year or 12)
    chosen = [name for name in _SHEETS if name in sheets]
    book = Book(path, ["Start", *chosen])
    start.build(book.sheets["Start"], plan, {name: _SHEETS[name][1] for name in chosen})
    for name in chosen:
        _SHEETS[name][0](book.sheets[name], plan)
        book.sheets[name].raw.set_tab_color(styles.NAVY if name in TEMPLATE_SHEETS[:_OWN_SHEETS] else "#A6A6A6")
    book.save()


def write_values(path: Path, table: pd.DataFrame) -> None:
    """The ranking as plain values, for more funds than live formulas can hold."""
    book = Book(path, ["Ranking"])
    sheet = book.sheets["Ranking"]
    sheet.header("A1", [table.index.name, *table.columns], left=(0, len(table.columns)))
    for row, record in enumerate(records(table), 2):
        cells = [Text(printable(cell)) if isinstance(cell, str) else cell for cell in record.values()]
        sheet.across(f"A{row}", cells, [styles.FOUR if isinstance(cell, float) else styles.TEXT for cell in cells])
    sheet.widths({"A": 36, "B:Z": 12})
    sheet.raw.freeze_panes(1, 1)
    book.save()
