"""The controls, and the funds in order."""

from ...grid.cells import column_letters
from ...output.tables import printable
from .. import rules, styles
from ..canvas import Sheet, Text
from ..plan import Plan, or_text, when
from .measures import MOMENT_STYLES, MOMENTS, measure_columns

FIRST_ROW = 13

_ALERT = (
    '=IF(AddInAnswers<>"Yes","The add-in is not answering, so changes cannot be calculated. See Start.",'
    'IF(COUNTA(RowBeyond)+COUNTA(ColumnBeyond)>0,"Returns holds more than fits, and the rest is ignored. '
    'Make a larger workbook: kappa-xl template --returns FILE",'
    "IF(IFERROR(AND(COUNT(PeriodDates)>0,MIN(PeriodDates)<0.999),FALSE),"
    '"Column A of Returns is for dates, but holds returns.",'
    'IF(ISNUMBER(BenchmarkNumber),"","The benchmark is not one of the funds on Returns."))))'
)


def build(sheet: Sheet, plan: Plan) -> None:
    columns, last = measure_columns(plan), FIRST_ROW + plan.funds - 1
    sheet.heading("My funds")
    sheet.put("A2", _ALERT, styles.WARNING)
    _controls(sheet, plan)

    measures = ['="kappa, n = "&KappaOrder' if each.name == "kappa" else each.name for each in columns]
    titles = ["Rank", "Fund", "Periods", *MOMENTS, *measures, "No.", "Note"]
    sheet.header(f"A{FIRST_ROW - 1}", titles, left=(0, 1, len(titles) - 1))
    end, number, note = (column_letters(len(titles) - each) for each in (3, 2, 1))
    looks = [
        styles.WHOLE | styles.LEFT | {"bold": True},
        styles.TEXT,
        styles.WHOLE,
        *MOMENT_STYLES,
        *(each.style for each in columns),
    ]
    for place, row in enumerate(range(FIRST_ROW, last + 1), 1):
        own = f"${number}{row}"
        picks = [
            *(f"INDEX({name},{own})" for name in ("FundRanks", "FundList", "FundPeriods")),
            *(f"INDEX(FundMoments,{own},{each + 1})" for each in range(len(MOMENTS))),
            *(f"INDEX(FundMeasures,{own},{each + 1})" for each in range(len(columns))),
        ]
        sheet.across(f"A{row}", [when(own, pick) for pick in picks], looks)
        found = f'=IF({place}>COUNT(SortKeys),"",MATCH(SMALL(SortKeys,{place}),SortKeys,0))'
        sheet.put(f"{number}{row}", found, styles.WHOLE | styles.NOTE)
        sheet.put(f"{note}{row}", when(own, f"INDEX(FundNotes,{own})"), styles.NOTE | styles.INDENT)
    sheet.define("RankedNumbers", f"{number}{FIRST_ROW}:{number}{last}")

    sorted_by = f'=AND($B{FIRST_ROW}<>"",COLUMN()-COLUMN($G{FIRST_ROW})=SortColumn)'
    sheet.shade(f"H{FIRST_ROW}:{end}{last}", sorted_by, {"bg_color": styles.SUBHEADER["bg_color"], "bold": True})
    sheet.widths({"A": 6, "B": 34, "C": 16, "D:G": 10, "H:I": 15, f"J:{end}": 12, number: 6, note: 56})
    sheet.raw.freeze_panes(FIRST_ROW - 1, 2)
    sheet.raw.repeat_rows(FIRST_ROW - 2)
    sheet.raw.print_area(f"A1:{note}{last}")


def _controls(sheet: Sheet, plan: Plan) -> None:
    benchmark = None if plan.benchmark is None else Text(printable(plan.benchmark))
    sheet.field("C3", "Threshold", plan.tau, styles.figure("0.000%"), "Threshold", rules.RATE)
    sheet.field(
        "C4", "The threshold is", "per period", styles.RIGHT, "ThresholdBasis", rules.one_of(["per period", "per year"])
    )
    sheet.field("C5", "Periods per year", plan.periods_per_year, styles.WHOLE, "PeriodsPerYear", rules.between(1, 366))
    sheet.field("C6", "Order n", plan.order, styles.RIGHT, "KappaOrder", rules.ORDER)
    shrunk = styles.RIGHT | {"shrink": True}
    sheet.field("C7", "Benchmark (empty for none)", benchmark, shrunk, "BenchmarkName", rules.one_of("=FundList"))
    sheet.field("C8", "Sort by", plan.sort, styles.RIGHT, "SortMeasure", rules.one_of("=MeasureNames"))
    hints = (
        "The return that counts as neither gain nor loss.",
        "A yearly threshold is converted geometrically.",
        "12 for monthly returns.",
        "For the columns kappa and johnson_kappa. 1 ranks as Omega does, and 2 is Sortino.",
        "One of the columns on Returns. It is subtracted from the others and is not ranked.",
        "kappa uses the returns themselves; johnson_kappa uses only their four moments.",
    )
    sheet.down("D3", hints, styles.NOTE | styles.INDENT)
    sheet.down("B9", ["Threshold per period", "Discrete against Johnson Kappa"])
    per_period = '=IF(ThresholdBasis="per year",(1+Threshold)^(1/PeriodsPerYear)-1,Threshold+0)'
    sheet.put("C9", per_period, styles.figure("0.000%"), "TauPerPeriod")
    sheet.put("C10", f"={or_text('INDEX(RANK_CORRELATION(DiscreteAndJohnson),1,2)')}", styles.THREE)
    sheet.put("D10", "Their rank correlation.", styles.NOTE | styles.INDENT)
