"""Figures 2 to 7 and the rank correlations of Kaplan (2005), on the user's funds."""

from ...core.resampling import MIN_LOSSES
from .. import charts, printed, styles
from ..canvas import Sheet
from ..charts import Series, axis
from ..plan import ACTIVE, Plan, fund, fund_picker, or_text, when
from .measures import measure_columns

_MEASURES = {
    "info_ratio": "Information ratio",
    "omega": "Omega",
    "sortino": "Sortino",
    "stutzer": "Stutzer",
    "lambda": "Lambda",
}
_CURVES, _POINTS = 49, 21
_FUNDS = _CURVES + _POINTS + 3


def build(sheet: Sheet, plan: Plan) -> None:
    sheet.heading(
        "Kaplan (2005): the PRA family, on your funds",
        "The paper's 307 funds are not printed, so yours are used, at the threshold and benchmark set on Ranking.",
        "As in its section 10, a fund needs a mean above the threshold and six returns below it.",
    )
    number = fund_picker(sheet, "B5", "Figure 2 (empty for the best)", "ConvergenceFund")
    first, last = _FUNDS, _FUNDS + plan.funds - 1
    sheet.put("A7", "Rank correlations", styles.SECTION)
    sheet.put("H7", "As printed, for 307 funds", styles.SECTION)
    sheet.header("A8", [None, *_MEASURES.values()], height=32)
    sheet.across("H8", _MEASURES.values(), styles.HEADER)
    sheet.down("A9", _MEASURES.values())
    sheet.array("B9:F13", f"={or_text(f'RANK_CORRELATION(B{first}:F{last})')}", styles.THREE)
    for row, figures in enumerate(printed.RANK_CORRELATIONS, 9):
        sheet.across(f"H{row}", figures, styles.THREE | styles.PRINTED)

    _theory(sheet, number)
    _sample(sheet, plan, first, last)
    top, end = _CURVES, _CURVES + _POINTS - 1
    sheet.header(f"H{top - 1}", list(_MEASURES.values()), left=(), height=32)
    sheet.put(f"H{top - 2}", "If returns were normal", styles.SECTION)
    sheet.down(f"H{top}", (f"=MAX(0.1,B${first}:B${last})*{step * 0.055:.3f}" for step in range(_POINTS)), styles.THREE)
    for place, (column, (name, title)) in enumerate(zip("IJKL", list(_MEASURES.items())[1:], strict=True), 2):
        sheet.array(f"{column}{top}:{column}{end}", f'=NORMAL_EQUIVALENT("{name}",H{top}:H{end})', styles.FOUR)
        funds = Series(
            "Your funds", sheet.ref(f"H{first}:H{last}"), sheet.ref(f"{column}{first}:{column}{last}"), points=True
        )
        series = [funds, *charts.columns(sheet, "H", {"If normal": column}, top, end)]
        x, heading = axis("Information ratio", "0.0"), f"Figure {place + 2}. {title} against the information ratio"
        charts.plot(sheet, f"A{15 + 16 * (place // 3)}", heading, series, x, axis(title), place % 3)
    sheet.widths({"A": 34, "B": 30, "C:N": 12})
    sheet.raw.print_area("A1:M46")
    sheet.raw.fit_to_pages(1, 1)


def _theory(sheet: Sheet, number: str) -> None:
    top, end = _CURVES, _CURVES + _POINTS - 1
    sheet.put(f"A{top - 2}", "Data for Figures 2 and 3", styles.SECTION)
    sheet.header(f"A{top - 1}", ["Order n", "Kappa", "Omega - 1", "Loss", "Lambda", "Sortino"], height=32)
    sheet.down(
        f"A{top}", (1.001 if step == 0 else 1 + step / 20 for step in range(_POINTS)), styles.THREE | styles.LEFT
    )
    sheet.array(f"B{top}:B{end}", f"=IFERROR(KAPPA({fund(number)},A{top}:A{end},{ACTIVE}),NA())", styles.THREE)
    sheet.down(
        f"C{top}", [f"=IFERROR(OMEGA({fund(number)},{ACTIVE})-1,NA())"] + [f"=C${top}"] * (_POINTS - 1), styles.THREE
    )
    for step, row in enumerate(range(top, end + 1)):
        # Eq. 45, and the constant n - 1 of a power penalty.
        sheet.across(
            f"D{row}", [round(step * 0.15, 2) or 0.001, f"=D{row}*EXP(D{row})/(EXP(D{row})-1)", 1], styles.THREE
        )
    series = charts.columns(sheet, "A", {"Kappa": "B", "Omega - 1": "C"}, top, end)
    charts.plot(
        sheet, "A15", "Figure 2. Kappa tends to Omega - 1", series, axis("Order n", "0.0", min=1, max=2), axis("Kappa")
    )
    series = charts.columns(sheet, "D", {"Lambda": "E", "Sortino": "F"}, top, end)
    charts.plot(
        sheet,
        "A15",
        "Figure 3. Convexity of the loss penalty",
        series,
        axis("Loss", "0.0", max=3),
        axis("Convexity"),
        1,
    )


def _sample(sheet: Sheet, plan: Plan, first: int, last: int) -> None:
    names = [column.name for column in measure_columns(plan)]
    sheet.put(f"A{first - 2}", "The funds", styles.SECTION)
    sheet.put(f"H{first - 2}", "Chart points: a row without a fund repeats the first point", styles.SECTION)
    sheet.header(f"A{first - 1}", ["Fund", *_MEASURES.values(), "In the sample", *_MEASURES.values()], height=32)
    sheet.put(f"G{first - 2}", f'=MATCH("Yes",G{first}:G{last},0)', styles.figure('"first: "0') | styles.NOTE)
    for number, row in enumerate(range(first, last + 1), 1):
        picks = [f"INDEX(FundMeasures,{number},{names.index(name) + 1})" for name in _MEASURES]
        periods = f"INDEX(FundPeriods,{number})"
        losses = f"IFERROR(LPM({fund(str(number))},0,{ACTIVE})*{periods},0)"
        sheet.put(f"A{row}", f"=INDEX(FundList,{number})")
        sheet.put(
            f"G{row}",
            when(periods, f'IF(AND(ISNUMBER({picks[-1]}),{losses}>{MIN_LOSSES - 0.5}),"Yes","No")'),
            styles.RIGHT,
        )
        sheet.across(f"B{row}", [f'=IF($G{row}="Yes",{pick},"")' for pick in picks], styles.FOUR)
        # Excel plots a scatter against 1, 2, 3 as soon as one x is text.
        points = [
            f'=IF($G{row}="Yes",{each}{row},INDEX({each}${first}:{each}${last},$G${first - 2}))' for each in "BCDEF"
        ]
        sheet.across(f"H{row}", points, styles.FOUR | styles.NOTE)
    sheet.shade(f"H{first}:L{last}", f'=$G{first}<>"Yes"', {"font_color": "white"})
