"""The first screen: the controls, and the base beside its scenario."""

from collections.abc import Iterable, Mapping
from typing import Any

from xlsxwriter.utility import xl_cell_to_rowcol

from ...compare.what_if.candidate import KAPPAS, ORDERS
from ...core.measures.moments import Moments
from ...core.what_if.shock import SHORTEST_HISTORY
from .. import rules, styles
from ..canvas import Sheet, moved
from ..reports import status_line
from ..tabs.review_tab import shade_quartiles

# The columns. Two for the rank and the quartile follow those of the base and of the scenario.
TYPED, BASE, SCENARIO = "B", "C", "F"
OWN_RETURNS = TYPED
MOMENT_ROWS = dict(zip(Moments._fields, range(5, 9), strict=True))
KAPPA_ROWS = {name: row for row, name in enumerate(KAPPAS, 14)}
ROWS = {**MOMENT_ROWS, "periods": 9, "shock": 10, "annual_return": 11, "annual_volatility": 12, **KAPPA_ROWS}
LAST_COLUMN = "P"

TYPED_MOMENTS = ("WhatIfMean", "WhatIfSD", "WhatIfSkew", "WhatIfKurt")
NEW_MOMENTS = ("WhatIfNewMean", "WhatIfNewSD", "WhatIfNewSkew", "WhatIfNewKurt")
ORDER = '=IF(WhatIfOrder="",KappaOrder,WhatIfOrder)'
ON_KURTOSIS = (
    "More kurtosis at the same SD makes moderate losses rarer and extreme ones larger, so it can raise Kappa of a low "
    "order, which weighs losses evenly, and lower that of a high order, which heeds the worst."
)

_RETURN = styles.figure("0.000%") | styles.SHRINK
MOMENT_LOOKS = (_RETURN, _RETURN, styles.TWO | styles.SHRINK, styles.TWO | styles.SHRINK)
KAPPA_LOOK, RANK_LOOK = styles.WIDE | styles.SHRINK, styles.RIGHT | styles.SHRINK
STANDING_LOOKS = (RANK_LOOK, styles.CENTRE)
SMALL_NOTE = styles.NOTE | styles.SMALL | styles.WRAP
_LOOKS = {
    **dict(zip(MOMENT_ROWS, MOMENT_LOOKS, strict=True)),
    "periods": styles.WHOLE,
    **dict.fromkeys(("annual_return", "annual_volatility"), styles.PERCENT_ONE | styles.NOTE | styles.SHRINK),
    **dict.fromkeys(KAPPA_ROWS, KAPPA_LOOK),
}
_RULES = (rules.RATE, rules.POSITIVE, rules.ANY_NUMBER, rules.ANY_NUMBER)
_FUND_HINT = "Choose a fund, or type the name of a manager from the table below. Leave it empty to use typed moments."
_GROUP_HINT = "The peer group to be ranked in, or All. If empty, it is the fund's own, or else all funds."


def top_line(sheet: Sheet, note: str, volatile: bool = False) -> None:
    """In small type, since a scenario may need several warnings."""
    circular = '" A formula in a changed moment may refer to any figure of the base, but to none of the scenario."'
    status_line(sheet, f"A1:{LAST_COLUMN}1", note, 37, volatile, f"Failure&{circular}")
    sheet.styles[0, 0] = sheet.styles[0, 0] | styles.SMALL


def lay_out(sheet: Sheet, title: str, period: str, less: str, order: str) -> None:
    """The inputs and the labels. The arguments are the cells that hold the base's name, a word such as "month", the
    words for a benchmark, and the order n."""
    _controls(sheet, period)
    header(sheet, "A4", [f"={title}", "Or type a base", "Base", "Change it to", None, "Scenario", None, None])
    sheet.merged("D4:E4", "Change it to", styles.HEADER | styles.SMALL)
    labels = [
        f'="Mean per "&{period}&{less}',
        f'="SD per "&{period}',
        f'="Skewness, "&{period}&" by "&{period}',
        "Kurtosis, raw (normal = 3)",
        f'="History, in "&{period}&"s"',
        f'="Add one "&{period}&"\'s return"&{less}',
        f'="Return for a year"&{less}',
        "Volatility for a year",
    ]
    sheet.down("A5", labels, styles.NAME)
    _inputs(sheet)

    header(sheet, "A13", ["On the Johnson curve", "From its returns", "Base", "Rank", "Quartile"])
    header(sheet, f"{SCENARIO}13", ["Scenario", "Rank", "Quartile"], has_label=False)
    is_usual = "+".join(f"({order}={each:g})" for each in ORDERS)
    kappas = [f"Kappa {each:g}" for each in ORDERS] + [f'=IF({is_usual}>0,"","Kappa "&{order})']
    first, last = min(KAPPA_ROWS.values()), max(KAPPA_ROWS.values())
    sheet.down(f"A{first}", kappas, styles.NAME)
    for column in "EH":
        shade_quartiles(sheet, f"{column}{first}:{column}{last}")
    for area in (f"A{first}:D{last}", f"F{first}:G{last}"):
        sheet.shade(area, f'=LEFT($A{first},99)="Kappa "&{order}', styles.BOLD)
    even_rows(sheet, ROWS.values())
    sheet.widths({"A": 29, "B:J": 8.1, f"K:{LAST_COLUMN}": 8.6})


def _controls(sheet: Sheet, period: str) -> None:
    fund = rules.suggested("=FundList") | {"input_title": "Base", "input_message": _FUND_HINT}
    sheet.control("A3", "Fund, or a manager from below", None, styles.TYPED_NAME, "WhatIfFund", fund)
    group = {"validate": "any", "input_title": "Group", "input_message": _GROUP_HINT}
    sheet.control("B3:C3", "Group (empty: its own)", None, styles.TYPED_NAME, "WhatIfGroup", group)
    sheet.control("D3:E3", "Order n (empty: Ranking's)", None, styles.RIGHT, "WhatIfOrder", rules.ORDER)
    threshold = f'="Threshold per "&{period}&" (empty: Ranking\'s)"'
    sheet.control("F3:H3", threshold, None, _RETURN, "WhatIfTau", rules.RATE)
    sheet.raw.set_row_pixels(1, 15)


def _inputs(sheet: Sheet) -> None:
    for row, typed, new, look, rule in zip(
        MOMENT_ROWS.values(), TYPED_MOMENTS, NEW_MOMENTS, MOMENT_LOOKS, _RULES, strict=True
    ):
        sheet.input(f"{TYPED}{row}", None, look, typed, rule)
        sheet.input(f"D{row}:E{row}", None, look, new, rule)
    sheet.input(f"{TYPED}{ROWS['periods']}", None, styles.WHOLE, "WhatIfPeriods", rules.history(SHORTEST_HISTORY))
    sheet.input("D{0}:E{0}".format(ROWS["shock"]), None, _RETURN, "WhatIfShock", rules.RATE)
    unused = {"font_color": "#A6A6A6", "font_strikeout": True, "bg_color": "#F2F2F2"}
    sheet.shade(f"{TYPED}5:{TYPED}{ROWS['periods']}", "=LEN($A$3)>0", unused)


def header(sheet: Sheet, cell: str, titles: list[Any], has_label: bool = True) -> None:
    """In small type, with room for two lines."""
    label = [styles.HEADER | styles.NAME | {"text_wrap": False}] * has_label
    sheet.across(cell, titles, [*label, *[styles.HEADER | styles.SMALL] * len(titles)])
    sheet.raw.set_row_pixels(xl_cell_to_rowcol(cell)[0], 33)


def even_rows(sheet: Sheet, rows: Iterable[int], pixels: int = 18) -> None:
    for row in rows:
        sheet.raw.set_row_pixels(row - 1, pixels)


def put_figures(sheet: Sheet, column: str, cells: Mapping[str, Any]) -> None:
    """By the names of their rows."""
    for name in filter(cells.__contains__, ROWS):
        look = _LOOKS[name]
        put_figure(sheet, f"{column}{ROWS[name]}", cells, name, look | styles.NOTE if column == OWN_RETURNS else look)


def put_figure(sheet: Sheet, at: str, cells: Mapping[str, Any], name: str, look: styles.Style) -> None:
    """A Kappa's rank and quartile stand to its right."""
    sheet.put(at, cells[name], look)
    if f"{name}_rank" in cells:
        sheet.across(moved(at, right=1), [cells[f"{name}_rank"], cells[f"{name}_quartile"]], STANDING_LOOKS)


def moments_in(column: str) -> list[str]:
    return [f"${column}${row}" for row in MOMENT_ROWS.values()]


def print_down_to(sheet: Sheet, row: int) -> None:
    sheet.raw.set_portrait()
    sheet.raw.print_area(f"A1:{LAST_COLUMN}{row}")
    sheet.raw.fit_to_pages(1, 1)


def link_to(sheet: Sheet, row: int) -> None:
    """The factsheets are below the first screen."""
    look = sheet.book.format({"font_color": styles.PALETTE[0], "underline": 1} | styles.INDENT | styles.SMALL)
    sheet.raw.write_url("I3", f"internal:'{sheet.name}'!A{row}", look, "Factsheets are below")
