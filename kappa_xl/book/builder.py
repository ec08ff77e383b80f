"""Puts the sheets together."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import NamedTuple

from . import styles
from .canvas import Book, Sheet
from .compounded import for_the_add_in
from .contents import Contents, period_inputs
from .limits import size_fault
from .reading_inputs import NotLive, in_given_units, with_reading_inputs
from .sample import sample_contents
from .tabs import (
    changes,
    fund,
    funds,
    kaplan_2005,
    kaplan_knowles,
    kaplan_knowles_figures,
    mewasingh_curves,
    mewasingh_ranks,
    mewasingh_upside,
    naguez_prigent,
    portfolio,
    published,
    ranking_tab,
    returns,
    review_tab,
    robustness,
    start,
    what_if,
    workings,
)


class Tab(NamedTuple):
    build: Callable[[Sheet, Contents], None]
    purpose: str = ""
    own: bool = False  # the user's, not a paper's


TABS = {
    "Start": Tab(start.build, own=True),
    "Ranking": Tab(ranking_tab.build, "Your funds, best first, with the controls.", own=True),
    "Review": Tab(review_tab.build, "Each fund in its peer group over several periods, and what moved.", own=True),
    "Changes": Tab(changes.build, "What needs attention this month, and why each quartile moved.", own=True),
    "Returns": Tab(returns.build, "Where you paste returns.", own=True),
    "Published": Tab(published.build, "Where you paste the values of the review that you handed round.", own=True),
    "Funds": Tab(funds.build, "How each column was read, and where you overrule that.", own=True),
    "Fund": Tab(fund.build, "One fund's fact sheet, with the plain formulas to copy.", own=True),
    "Robustness": Tab(robustness.build, "How far each rank can be trusted.", own=True),
    "Portfolio": Tab(portfolio.build, "What each holding adds, what a swap would do, and the best weights.", own=True),
    "What-if": Tab(
        what_if.build, "A fund's Kappa and rank if its moments change, and managers from factsheets.", own=True
    ),
    "Kaplan-Knowles": Tab(
        kaplan_knowles.build, "Tables 1 to 4 of Kaplan and Knowles (2004), beside the printed figures."
    ),
    "KK figures": Tab(kaplan_knowles_figures.build, "Their Figures 1 to 5."),
    "Kaplan 2005": Tab(kaplan_2005.build, "Figures 2 to 7 and the rank correlations of Kaplan (2005), on your funds."),
    "Mewasingh 1": Tab(mewasingh_upside.build, "Table 1 of Mewasingh (2006), beside the printed figures."),
    "Mewasingh 2": Tab(mewasingh_ranks.build, "His Table 2, on your funds."),
    "Omega curves": Tab(mewasingh_curves.build, "His log-Omega curves, on two of your funds."),
    "Naguez-Prigent": Tab(naguez_prigent.build, "Moments and Kappa over the parameters of a Johnson SU curve."),
    "Workings": Tab(workings.build, "What the formulas need. Nothing there needs editing."),
}
RANKING_SHEETS = (
    "Start",
    "Ranking",
    "Review",
    "Changes",
    "Returns",
    "Published",
    "Funds",
    "Fund",
    "What-if",
    "Workings",
)


def write_workbook(
    path: Path, contents: Contents | None = None, sheets: Collection[str] = tuple(TABS), opens_on: str = ""
) -> Contents:
    """Gives the contents as they were written. Without any, the synthetic sample goes in."""
    contents = contents or sample_contents()
    contents = in_given_units(contents) or _in_decimals(contents)
    book = Book(path, {**contents.inputs, **period_inputs(contents.review_periods)})
    assemble(book, {name: tab for name, tab in TABS.items() if name in sheets}, contents, opens_on)
    return contents


def _in_decimals(contents: Contents) -> Contents:
    contents = for_the_add_in(contents)
    if fault := size_fault(contents.funds):
        raise NotLive(fault)
    return with_reading_inputs(contents)


def assemble(book: Book, tabs: dict[str, Tab], contents: Contents, opens_on: str = "") -> None:
    for name, tab in tabs.items():
        book.add_sheet(name, tab.purpose).raw.set_tab_color(styles.NAVY if tab.own else "#A6A6A6")
    # The others add their settings under those that Workings starts with.
    for name in sorted(tabs, key=lambda name: name != "Workings"):
        tabs[name].build(book.sheets[name], contents)
    if opens_on:
        book.sheets[opens_on].raw.activate()
    book.save()
