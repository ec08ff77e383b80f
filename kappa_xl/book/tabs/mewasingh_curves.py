"""The log-Omega curves of Mewasingh (2006, appendix C), on two of the user's funds."""

from .. import charts, rules, styles
from ..canvas import Sheet
from ..charts import axis
from ..contents import Contents
from ..reports import UNSMOOTHING, or_no_value, place_report, status_line
from .fund_charts import ACTIVE, HISTORY_LOOKS

_FIRST, _LAST = 28, 68


def build(sheet: Sheet, contents: Contents) -> None:
    sheet.heading(
        "Mewasingh (2006): log-Omega curves",
        "The higher curve is the better fund at that threshold. Each curve crosses 0 at the fund's mean.",
    )
    sheet.across("A4", ["Fund, as chosen on Fund", "=ChosenName"])
    sheet.field("B5", "Against (empty for the worst)", None, styles.LEFT, "OmegaRival", rules.suggested("=FundList"))
    settings = {"fund": '=OmegaRival&""', **UNSMOOTHING}
    sheet.put("G25", "The second fund's returns", styles.SECTION)
    rival = place_report(sheet, "G27", "history", contents.period_rows, [*HISTORY_LOOKS, styles.INDENT], settings)
    status_line(sheet, "A3:E3", rival.first_note)
    rival_returns = rival.area(ACTIVE)
    sheet.put("A6", "First swap of places at")
    sheet.put(
        "B6", or_no_value(f"INDEX(KAPPA_CROSSOVER(ChosenReturns,{rival_returns},1),1,1)"), styles.PERCENT | styles.LEFT
    )

    sheet.put("A25", "Chart data", styles.SECTION)
    sheet.array(
        "C25:F25",
        f"=RETURN_MOMENTS({rival_returns})",
        [styles.PERCENT | styles.NOTE] * 2 + [styles.TWO | styles.NOTE] * 2,
    )
    first = _curve(sheet, "A", "B", "ChosenName", "ChosenReturns", "ChosenMean", "ChosenSD")
    second = _curve(sheet, "C", "D", rival.cell(-2), rival_returns, "$C$25", "$D$25")
    x, y = axis("Threshold per period", "0%"), axis("ln Omega", "0")
    charts.plot(sheet, "A8", "Log Omega against the threshold", [*first, *second], x, y)
    sheet.widths({"A": 28, "B": 32, "C": 12, "D": 36, "G:I": 14, "J": 34, "K": 60})
    sheet.raw.print_area("A1:E24")


def _curve(sheet: Sheet, x: str, y: str, name: str, returns: str, mean: str, sd: str) -> list[charts.ChartSeries]:
    """In the columns `x` and `y`, from 1.2 SD below the mean to as far above it."""
    sheet.put(f"{y}26", f"={name}", styles.RIGHT | styles.NOTE)
    sheet.across(f"{x}27", ["Threshold", "ln Omega"], styles.HEADER)
    sheet.down(f"{x}{_FIRST}", (f"={mean}+{sd}*{step * 0.06:.2f}" for step in range(-20, 21)), styles.PERCENT)
    sheet.array(f"{y}{_FIRST}:{y}{_LAST}", f"=IFERROR(LN(OMEGA({returns},{x}{_FIRST}:{x}{_LAST})),NA())", styles.THREE)
    return charts.columns(sheet, x, {f"={sheet.ref(f'{y}26')}": y}, _FIRST, _LAST)
