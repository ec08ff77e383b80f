"""Four typed moments, the curve they give, and Kappa around them."""

from itertools import product

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from .. import charts, rules, styles
from ..canvas import Sheet
from ..contents import Contents, Edition
from ..engine.parser import parse_area
from ..reports import or_no_value, say_if_missing

_MOMENTS = "WhatIfMean,WhatIfSD,WhatIfSkew,WhatIfKurt"
_ORDERS = (0.5, 1, 2, 3, 4)
_SKEWS = [step / 2 for step in range(-5, 6)]
_KURTOSES = (1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15, 20)
_POINTS = 81


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading("What if", "Type four moments. The Johnson curve that has them is fitted, and Kappa follows.")
    say_if_missing(sheet)
    sheet.field("B4", "Mean", 0.0075, styles.PERCENT, "WhatIfMean", rules.RATE)
    sheet.field("B5", "Standard deviation", 0.02, styles.PERCENT, "WhatIfSD", rules.POSITIVE)
    sheet.field("B6", "Skewness", -0.7, styles.TWO, "WhatIfSkew", rules.ANY_NUMBER)
    sheet.field("B7", "Kurtosis (normal = 3)", 6, styles.TWO, "WhatIfKurt", rules.raw_kurtosis("B7", "B6"))
    sheet.field("B8", "Order n", 2, styles.RIGHT, "WhatIfOrder", rules.ORDER)
    sheet.field("B9", "Threshold", 0, styles.PERCENT, "WhatIfTau", rules.RATE)

    arguments = f"{_MOMENTS},WhatIfOrder,WhatIfTau"
    sheet.down("D4", ["Kappa", "Kappa if normal"])
    sheet.put("G4", or_no_value(f"JOHNSON_KAPPA({arguments})"), styles.WIDE | {"bold": True})
    sheet.put("G5", or_no_value("JOHNSON_KAPPA(WhatIfMean,WhatIfSD,0,3,WhatIfOrder,WhatIfTau)"), styles.WIDE)
    spills = contents.edition is Edition.ADD_IN
    if spills:
        _fitted_curve(sheet, arguments)

    sheet.put("A28", "Kappa by threshold and order", styles.SECTION)
    sheet.header("A29", ["Threshold"])
    sheet.across("B29", _ORDERS, styles.figure('"n = "General') | styles.INPUT)
    sheet.raw.data_validation("B29:F29", rules.ORDER)
    sheet.down("A30", (f"=WhatIfMean+WhatIfSD*{step / 5:g}" for step in range(-5, 6)), styles.PERCENT | styles.LEFT)
    _grid(sheet, "B30:F40", _MOMENTS + ",{across},{down}", spills)

    sheet.put("A42", "Kappa by kurtosis (down) and skewness (across)", styles.SECTION)
    sheet.put(
        "A43", "At the mean, SD, order and threshold above. Grey: no distribution has these moments.", styles.NOTE
    )
    sheet.header("A44", ["Kurtosis"])
    sheet.across("B44", _SKEWS, styles.ONE | styles.INPUT)
    sheet.down("A45", _KURTOSES, styles.ONE | styles.INPUT | styles.LEFT)
    for area in ("B44:L44", "A45:A55"):
        sheet.raw.data_validation(area, rules.ANY_NUMBER)
    _grid(sheet, "B45:L55", "WhatIfMean,WhatIfSD,{across},{down},WhatIfOrder,WhatIfTau", spills)
    sheet.shade("B45:L55", "=$A45<=B$44^2+1", {"bg_color": "#D0D0D0", "font_color": "#D0D0D0"})

    sheet.header("S29", ["Legend"], left=())
    sheet.down("S30", [f'="n = "&{column}29' for column in "CDEF"], styles.RIGHT)
    legends = {f"={sheet.ref(f'S{row}')}": column for row, column in enumerate("CDEF", 30)}
    kappas = charts.columns(sheet, "A", legends, 30, 40)
    charts.plot(
        sheet, "A12", "Kappa by threshold", kappas, charts.axis("Threshold", "0.0%"), charts.axis("Kappa"), int(spills)
    )
    sheet.widths({"A": 22, "B:L": 10})
    sheet.raw.set_portrait()
    sheet.raw.print_area("A1:N56")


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


def _fitted_curve(sheet: Sheet, arguments: str) -> None:
    """Its parameters and its density, for which only the add-in has functions."""
    sheet.put("D6", "P(return < threshold)")
    sheet.put("G6", or_no_value(f"JOHNSON_DIST(WhatIfTau,{_MOMENTS})"), styles.PERCENT_ONE)
    sheet.header("D8", ["Family", "gamma", "delta", "xi", "lambda"], height=15)
    sheet.array("D9:H9", or_no_value(f"JOHNSON_FIT({_MOMENTS})"), [styles.LEFT] + [styles.FOUR] * 4)
    # Near the lognormal line they grow without bound. Two conditions in one format would cost the minus sign in Calc.
    sheet.shade("E9:H9", "=ABS(N(E9))>=1000", {"num_format": "0.0E+00"})
    sheet.put("I9", "SU is unbounded, SB bounded, SL lognormal, SN normal.", styles.NOTE | styles.INDENT)
    sheet.put("A10", f'=IF(ISNUMBER(G4),"",KAPPA_WHY("JOHNSON_KAPPA",{arguments}))', styles.WARNING)

    end = 29 + _POINTS
    sheet.put("P28", "Chart data", styles.SECTION)
    sheet.header("P29", ["Return", "Johnson", "Normal"], left=())
    sheet.down(
        "P30", (f"=WhatIfMean+WhatIfSD*{(step - _POINTS // 2) / 10:g}" for step in range(_POINTS)), styles.PERCENT
    )
    for column, shape in (("Q", "WhatIfSkew,WhatIfKurt"), ("R", "0,3")):
        sheet.array(
            f"{column}30:{column}{end}", f"=JOHNSON_DIST(P30:P{end},WhatIfMean,WhatIfSD,{shape},FALSE)", styles.TWO
        )
    densities = charts.columns(sheet, "P", {"Johnson": "Q", "Normal": "R"}, 30, end)
    charts.plot(sheet, "A12", "Density", densities, charts.axis("Return", "0%"), charts.axis("Density", "0"))
