"""The scenario's Kappa by threshold and order, and by kurtosis and skewness."""

from itertools import product

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from .. import charts, rules, styles
from ..canvas import Sheet
from ..engine.parser import parse_area
from ..reports import or_no_value
from .comparison import SCENARIO, moments_in

_ORDERS = (0.5, 1, 2, 3, 4)
_DISTANCES = [step / 5 for step in range(-5, 6)]  # of the threshold from the mean, in SDs
_SKEWS = [step / 2 for step in range(-5, 6)]
_KURTOSES = (1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15, 20)
_IMPOSSIBLE = {"bg_color": "#D0D0D0", "font_color": "#D0D0D0"}


def lay_out(sheet: Sheet, top: int, period: str, order: str, tau: str, spills: bool) -> int:
    """`period`, `order` and `tau` are cells. Gives the last row."""
    return _by_shape(sheet, _by_threshold(sheet, top, period, spills) + 2, f"{order},{tau}", spills)


def _by_threshold(sheet: Sheet, top: int, period: str, spills: bool) -> int:
    titles, first, last = top + 1, top + 2, top + 1 + len(_DISTANCES)
    mean, sd, *_ = moments = moments_in(SCENARIO)
    sheet.put(f"A{top}", "The scenario's Kappa by threshold and order", styles.SECTION)
    sheet.header(f"A{titles}", [f'="Threshold per "&{period}'])
    sheet.across(f"B{titles}", _ORDERS, styles.figure('"n = "General') | styles.INPUT)
    sheet.raw.data_validation(f"B{titles}:F{titles}", rules.ORDER)
    thresholds = (or_no_value(f"{mean}+{sd}*{distance:g}") for distance in _DISTANCES)
    sheet.down(f"A{first}", thresholds, styles.PERCENT | styles.LEFT)
    _grid(sheet, f"B{first}:F{last}", ",".join([*moments, "{across}", "{down}"]), spills)

    sheet.put(f"R{titles}", "Legend", styles.NOTE)
    sheet.down(f"R{first}", [f'="n = "&{column}{titles}' for column in "CDEF"], styles.NOTE)
    legends = {f"={sheet.ref(f'R{row}')}": column for row, column in enumerate("CDEF", first)}
    axes = charts.axis("Threshold", "0.0%"), charts.axis("Kappa")
    lines = charts.columns(sheet, "A", legends, first, last)
    charts.plot(sheet, f"H{top}", "Kappa by threshold", lines, *axes, size=(charts.WIDTH, 265))
    return last


def _by_shape(sheet: Sheet, top: int, terms: str, spills: bool) -> int:
    titles, first, last = top + 2, top + 3, top + 2 + len(_KURTOSES)
    mean, sd, *_ = moments_in(SCENARIO)
    sheet.put(f"A{top}", "Kappa by kurtosis (down) and skewness (across)", styles.SECTION)
    about = "At the scenario's mean and SD, and the order and threshold at the top. Grey: no curve has these moments."
    sheet.put(f"A{top + 1}", about, styles.NOTE)
    sheet.header(f"A{titles}", ["Kurtosis, raw"])
    sheet.across(f"B{titles}", _SKEWS, styles.ONE | styles.INPUT)
    sheet.down(f"A{first}", _KURTOSES, styles.ONE | styles.INPUT | styles.LEFT)
    for area in (f"B{titles}:L{titles}", f"A{first}:A{last}"):
        sheet.raw.data_validation(area, rules.ANY_NUMBER)
    _grid(sheet, f"B{first}:L{last}", ",".join([mean, sd, "{across}", "{down}", terms]), spills)
    sheet.shade(f"B{first}:L{last}", f"=$A{first}<=B${titles}^2+1", _IMPOSSIBLE)
    return last


def _grid(sheet: Sheet, area: str, arguments: str, spills: bool) -> None:
    """Johnson Kappa for the row above the area, which is {across}, against the column to its left, which is {down}."""
    _, top, left, bottom, right = parse_area(area, "")
    if spills:
        across, down = xl_range(top - 1, left, top - 1, right), xl_range(top, left - 1, bottom, left - 1)
        sheet.array(area, or_no_value(f"JOHNSON_KAPPA({arguments.format(across=across, down=down)})"), styles.WIDE)
        return
    for row, column in product(range(top, bottom + 1), range(left, right + 1)):
        across, down = xl_rowcol_to_cell(top - 1, column, row_abs=True), xl_rowcol_to_cell(row, left - 1, col_abs=True)
        sheet.set(row, column, or_no_value(f"JOHNSON_KAPPA({arguments.format(across=across, down=down)})"), styles.WIDE)
