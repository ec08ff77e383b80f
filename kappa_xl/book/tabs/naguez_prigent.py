"""Naguez and Prigent: moments and Kappa over the shape parameters of a Johnson SU curve."""

from .. import charts, rules, styles
from ..canvas import Sheet
from ..charts import ChartSeries, axis
from ..contents import Contents
from ..reports import say_if_missing

_GAMMAS = [step / 4 for step in range(-4, 5)]
_DELTAS = (1.25, 1.5, 2, 3, 5)
_FIRST = 80
# Each chart's column in the table, its title and its axis.
_CHARTS = (
    ("E", "Figure 1. Skewness", "Skewness"),
    ("F", "Figure 1. Kurtosis", "Kurtosis"),
    ("C", "Figure 2. Mean, for fixed xi and lambda", "Mean"),
    ("D", "Figure 2. SD, for fixed xi and lambda", "SD"),
    *((column, f"Figure 3. K{n}, for fixed mean and SD", f"K{n}") for n, column in enumerate("GHIJ", 1)),
    *((column, f"Figure 4. K{n}, for fixed xi and lambda", f"K{n}") for n, column in enumerate("KLMN", 1)),
)


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "Naguez and Prigent: Kappa over the shape of a Johnson SU curve",
        "The paper's surfaces, from its formulas, as one line for each delta. The parameter values are ours.",
    )
    say_if_missing(sheet)
    sheet.field("B4", "Fixed mean", 0.0075, styles.PERCENT, "FixedMean", rules.RATE)
    sheet.field("B5", "Fixed SD", 0.02, styles.PERCENT, "FixedSD", rules.POSITIVE)
    sheet.field("B6", "Fixed xi", 0.0025, styles.PERCENT, "FixedXi", rules.RATE)
    sheet.field("B7", "Fixed lambda", 0.03, styles.PERCENT, "FixedLambda", rules.POSITIVE)
    sheet.field("B8", "Threshold", 0, styles.PERCENT, "ShapeTau", rules.RATE)
    sheet.down("D4", ["gamma", "delta"], styles.RIGHT)
    sheet.across("E4", _GAMMAS, styles.TWO | styles.INPUT)
    sheet.across("E5", _DELTAS, styles.TWO | styles.INPUT)
    sheet.put("D6", "legend", styles.RIGHT | styles.NOTE)
    sheet.across("E6", [f'="delta "&{column}5' for column in "EFGHI"], styles.RIGHT | styles.NOTE)
    sheet.raw.data_validation("E4:M4", rules.between(-10, 10))
    sheet.raw.data_validation("E5:I5", rules.between(0.5, 100))

    last = _FIRST + len(_GAMMAS) * len(_DELTAS) - 1
    for cell, title in (
        ("C", "For fixed xi and lambda"),
        ("G", "For fixed mean and SD"),
        ("K", "For fixed xi and lambda"),
    ):
        sheet.put(f"{cell}{_FIRST - 2}", title, styles.SECTION)
    sheet.header(
        f"A{_FIRST - 1}", ["delta", "gamma", "Mean", "SD", "Skewness", "Kurtosis", *["K1", "K2", "K3", "K4"] * 2]
    )
    cases = [(f"=${delta}$5", f"=${gamma}$4") for delta in "EFGHI" for gamma in "EFGHIJKLM"]
    for row, case in enumerate(cases, _FIRST):
        sheet.across(f"A{row}", case, [styles.TWO | styles.LEFT, styles.TWO])
    delta, gamma, mean, sd, skew, kurt = (f"{column}{_FIRST}:{column}{last}" for column in "ABCDEF")
    moments = f'=JOHNSON_MOMENTS("SU",{gamma},{delta},FixedXi,FixedLambda)'
    sheet.array(f"C{_FIRST}:F{last}", moments, [styles.PERCENT, styles.PERCENT, styles.TWO, styles.TWO])
    for area, scale in ((f"G{_FIRST}:J{last}", "FixedMean,FixedSD"), (f"K{_FIRST}:N{last}", f"{mean},{sd}")):
        sheet.array(area, f"=JOHNSON_KAPPA({scale},{skew},{kurt},{{1,2,3,4}},ShapeTau)", styles.WIDE)

    for place, (column, title, measure) in enumerate(_CHARTS):
        series = []
        for label, top in zip("EFGHI", range(_FIRST, last, len(_GAMMAS)), strict=True):
            x, y = (sheet.ref(f"{each}{top}:{each}{top + len(_GAMMAS) - 1}") for each in ("B", column))
            series.append(ChartSeries(f"={sheet.ref(f'{label}6')}", x, y))
        y_axis = axis(measure, "0%" if column in "CD" else "General")
        charts.plot(sheet, f"A{10 + 17 * (place // 3)}", title, series, axis("gamma", "0.0"), y_axis, place % 3)
    sheet.widths({"A": 16, "B:R": 11})
    sheet.raw.print_area(f"A1:R{_FIRST - 3}")
    sheet.raw.fit_to_pages(1, 1)
