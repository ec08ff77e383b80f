"""The log-Omega curves of Mewasingh (2006, appendix C), on two of the user's funds."""

from .. import charts, styles
from ..canvas import Sheet
from ..charts import axis
from ..plan import Plan, fund, fund_picker, or_text

_FIRST, _POINTS = 28, 41


def build(sheet: Sheet, plan: Plan) -> None:
    sheet.heading(
        "Mewasingh (2006): log-Omega curves",
        "The higher curve is the better fund at that threshold. Each curve crosses 0 at the fund's mean.",
    )
    numbers = (
        fund_picker(sheet, "B4", "Fund (empty for the best)", "OmegaFund"),
        fund_picker(sheet, "B5", "Against (empty for the last)", "OmegaRival", fallback=plan.funds),
    )
    last, series = _FIRST + _POINTS - 1, []
    sheet.put(f"A{_FIRST - 3}", "Chart data", styles.SECTION)
    for number, (x, y) in zip(numbers, (("A", "B"), ("C", "D")), strict=True):
        sheet.put(f"{y}{_FIRST - 2}", f"={or_text(f'INDEX(FundList,{number})')}", styles.RIGHT | styles.NOTE)
        sheet.across(f"{x}{_FIRST - 1}", ["Threshold", "ln Omega"], styles.HEADER)
        mean, sd = (f"INDEX(FundMoments,{number},{place})" for place in (1, 2))
        sheet.down(
            f"{x}{_FIRST}", (f"={mean}+{sd}*{(step - 20) * 0.06:.2f}" for step in range(_POINTS)), styles.PERCENT
        )
        curve = f"=IFERROR(LN(OMEGA({fund(number)},{x}{_FIRST}:{x}{last},BenchmarkReturns)),NA())"
        sheet.array(f"{y}{_FIRST}:{y}{last}", curve, styles.THREE)
        series += charts.columns(sheet, x, {f"={sheet.ref(f'{y}{_FIRST - 2}')}": y}, _FIRST, last)
    sheet.put("A6", "First swap of places at")
    crossing = f"INDEX(KAPPA_CROSSOVER({fund(numbers[0])},{fund(numbers[1])},1),1,1)"
    sheet.put(
        "B6", f'=IF(BenchmarkName="",IFERROR({crossing},"none"),"not with a benchmark")', styles.PERCENT | styles.LEFT
    )
    charts.plot(
        sheet,
        "A8",
        "Log Omega against the threshold",
        series,
        axis("Threshold per period", "0%"),
        axis("ln Omega", "0"),
    )
    sheet.widths({"A": 26, "B": 32, "C": 12, "D": 36})
    sheet.raw.print_area("A1:E24")
