"""Figures 1 to 5 of Kaplan and Knowles (2004)."""

from collections.abc import Sequence

from .. import charts, printed, rules, styles
from ..canvas import Sheet
from ..charts import ChartSeries, axis
from ..contents import Contents
from ..reports import say_if_missing
from .kaplan_knowles import FIRST_INPUT

_BY_ORDER = {"K1": "B", "K2": "C", "K3": "D"}
_TOP, _ROWS = 58, 21


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "Kaplan and Knowles (2004): figures",
        "Figures 2 and 3 show one of your funds, not the S&P 500. Figures 4 and 5 have mean 0 and SD 1.",
    )
    say_if_missing(sheet)
    sheet.across("A4", ["Fund, as chosen on Fund", "=ChosenName"])
    sheet.field("B5", "Figure 3: threshold", -0.0075, styles.PERCENT, "FigureTau", rules.RATE)
    sheet.field("B6", "Figure 3: step", 0.0075, styles.PERCENT, "FigureStep", rules.RATE)
    tops = [_TOP + (_ROWS + 3) * place for place in range(5)]
    _lognormal(sheet, tops[0])

    first, last = _table(sheet, tops[1], "Figure 2", ["Threshold", *_BY_ORDER])
    sheet.down(
        f"A{first}",
        (f"=ChosenMean+ChosenSD*{(step - 10) * 0.08:.2f}" for step in range(_ROWS)),
        styles.PERCENT | styles.LEFT,
    )
    curves = f"=IFERROR(KAPPA(ChosenReturns,{{1,2,3}},A{first}:A{last}),NA())"
    sheet.array(f"B{first}:D{last}", curves, styles.WIDE)
    series = charts.columns(sheet, "A", _BY_ORDER, first, last)
    charts.plot(
        sheet, "A8", "Figure 2. Kappa against the threshold", series, axis("Threshold", "0.0%"), axis("Kappa"), 1
    )

    first, last = _table(sheet, tops[2], "Figure 3", ["Order n", "Ratio"])
    sheet.down(f"A{first}", (1 + step / 5 for step in range(_ROWS)), styles.ONE | styles.LEFT)
    lower, upper = (f"KAPPA(ChosenReturns,A{first}:A{last},{tau})" for tau in ("FigureTau", "FigureTau+FigureStep"))
    sheet.array(f"B{first}:B{last}", f"=IFERROR({lower}/{upper},NA())", styles.THREE)
    series = charts.columns(sheet, "A", {"Ratio": "B"}, first, last)
    charts.plot(
        sheet,
        "A8",
        "Figure 3. Kappa at the threshold over Kappa a step above",
        series,
        axis("Order n", min=1, max=5),
        axis("Ratio"),
        2,
    )

    skews, kurtoses = ([start + step * size for step in range(_ROWS)] for start, size in ((-0.5, 0.05), (3, 0.1)))
    _sensitivity(sheet, tops[3], "A24", 4, "Skewness", skews, "{0},3")
    _sensitivity(sheet, tops[4], "A40", 5, "Kurtosis", kurtoses, "0,{0}")
    sheet.widths({"A": 26, "B": 30, "C:P": 11})
    sheet.raw.print_area("A1:P55")
    sheet.raw.fit_to_pages(1, 1)


def _table(sheet: Sheet, top: int, figure: str, titles: Sequence[str]) -> tuple[int, int]:
    sheet.put(f"A{top}", f"Data for {figure}", styles.SECTION)
    sheet.header(f"A{top + 1}", titles)
    return top + 2, top + 1 + _ROWS


def _lognormal(sheet: Sheet, top: int) -> None:
    first, last = _table(sheet, top, "Figure 1", ["Signed 1 / delta", "Mean", "SD", "Skewness", "Kurtosis", "Limit"])
    sheet.down(
        f"A{first}", (round((step - 10) * 0.072, 3) or 0.001 for step in range(_ROWS)), styles.THREE | styles.LEFT
    )
    shapes = f"A{first}:A{last}"
    sheet.array(f"B{first}:E{last}", f'=JOHNSON_MOMENTS("SL",0,1/ABS({shapes}),0,SIGN({shapes}))', styles.THREE)
    sheet.down(f"F{first}", (f"=D{row}^2+1" for row in range(first, last + 1)), styles.THREE)
    table, end = sheet.book.sheets["Kaplan-Knowles"], FIRST_INPUT + len(printed.HFR_MOMENTS) - 1
    series = [
        *charts.columns(sheet, "D", {"Lognormal": "E", "Lowest possible": "F"}, first, last),
        ChartSeries("Table 1", table.ref(f"D{FIRST_INPUT}:D{end}"), table.ref(f"E{FIRST_INPUT}:E{end}"), points=True),
    ]
    charts.plot(
        sheet, "A8", "Figure 1. The three-parameter lognormal", series, axis("Skewness", "0"), axis("Kurtosis", "0")
    )


def _sensitivity(sheet: Sheet, top: int, cell: str, figure: int, moment: str, values: list[float], shape: str) -> None:
    thresholds = {f"Threshold {tau}": column for tau, column in zip((-2, -1.5, -1, -0.5), "EFGH", strict=True)}
    titles = [
        moment,
        *(f"{name} at -2" for name in _BY_ORDER),
        *(name.replace("Threshold", "K1 at") for name in thresholds),
    ]
    first, last = _table(sheet, top, f"Figures {figure}a and {figure}b", titles)
    sheet.down(f"A{first}", (round(value, 2) for value in values), styles.TWO | styles.LEFT)
    moments = f"0,1,{shape.format(f'A{first}:A{last}')}"
    sheet.array(
        f"B{first}:H{last}", f"=JOHNSON_KAPPA({moments},{{1,2,3,1,1,1,1}},{{-2,-2,-2,-2,-1.5,-1,-0.5}})", styles.WIDE
    )
    x = axis(moment, "0.0", min=round(values[0], 2), max=round(values[-1], 2))
    parts = (("a. Kappa at a threshold of -2", _BY_ORDER), ("b. K1 at several thresholds", thresholds))
    for slot, (title, named) in enumerate(parts):
        series = charts.columns(sheet, "A", named, first, last)
        charts.plot(sheet, cell, f"Figure {figure}{title}", series, x, axis("Kappa (log scale)", log_base=10), slot)
