"""One row of formulas for each fund, in the order of the Returns sheet."""

from typing import NamedTuple

from ...core.catalogue import DEFAULT_MEASURES, Measure, measure_named
from ...core.notes import SHORT_HISTORY
from ...grid.cells import column_letters
from ...sheet import FUNCTIONS
from .. import styles
from ..canvas import Sheet
from ..plan import ACTIVE, Plan, fund, or_text, place_of, rank_of, when

FIRST_ROW = 6
MOMENTS = ("Mean", "SD", "Skewness", "Kurtosis")
MOMENT_STYLES = (styles.PERCENT, styles.PERCENT, styles.TWO, styles.TWO)
_FIRST_MEASURE = 7  # column H
_EVERY_WORKBOOK = (*DEFAULT_MEASURES, "info_ratio")


class Column(NamedTuple):
    name: str
    function: str
    arguments: str  # with {returns} and {row} to fill in
    style: styles.Style


def _function(measure: Measure) -> str:
    return "LAMBDA_PRA" if measure.name == "lambda" else measure.name.rstrip("0123456789._").upper()


def has_formula(measure: Measure) -> bool:
    return _function(measure) in FUNCTIONS and not (measure.own_returns or measure.name.startswith("johnson"))


def measure_columns(plan: Plan) -> list[Column]:
    columns = [
        Column("kappa", "KAPPA", f"{{returns}},KappaOrder,{ACTIVE}", styles.THREE),
        Column(
            "johnson_kappa", "JOHNSON_KAPPA", "$D{row},$E{row},$F{row},$G{row},KappaOrder,TauPerPeriod", styles.THREE
        ),
    ]
    for measure in {each.name: each for each in [*map(measure_named, _EVERY_WORKBOOK), *plan.measures]}.values():
        orders = [measure.n] if measure.name.startswith(("kappa_", "lpm_")) else []
        arguments = ",".join(["{returns}", *(f"{n:.15G}" for n in orders), ACTIVE])
        style = (
            styles.figure("0.00E+00")
            if measure.lower_is_better
            else styles.FOUR
            if measure.name in ("stutzer", "lambda")
            else styles.THREE
        )
        columns.append(Column(measure.name, _function(measure), arguments, style))
    return columns


def build(sheet: Sheet, plan: Plan) -> None:
    columns, last = measure_columns(plan), FIRST_ROW + plan.funds - 1
    end, score, rank, key, note, _, benchmark = (
        column_letters(_FIRST_MEASURE + len(columns) + each) for each in range(-1, 6)
    )
    sheet.heading(
        "Measures",
        "The formulas behind Ranking, in the order of Returns. Nothing here needs editing.",
        "With a benchmark, every figure is of the returns less the benchmark.",
    )
    titles = [
        "No.",
        "Fund",
        "Periods",
        *MOMENTS,
        *(column.name for column in columns),
        "Score",
        "Rank",
        "Sort key",
        "Note",
    ]
    sheet.header("A5", titles, left=(0, 1, len(titles) - 1))
    for number, row in enumerate(range(FIRST_ROW, last + 1), 1):
        returns, name, used = fund(f"$A{row}"), f"INDEX(FundNames,$A{row})", f"$C{row}"
        sheet.put(f"A{row}", number, styles.NOTE | styles.LEFT)
        sheet.put(f"B{row}", f'=IF({name}="",IF(COUNTA({returns})=0,"","Fund "&$A{row}),{name}&"")')
        count = f"SUMPRODUCT(ISNUMBER({returns})*ISNUMBER(BenchmarkReturns))"
        sheet.put(f"C{row}", f'=IF(OR($B{row}="",$A{row}=IFERROR(BenchmarkNumber,0)),"",{count})', styles.WHOLE)
        moments = (f"INDEX(RETURN_MOMENTS({returns},BenchmarkReturns),1,{place})" for place in range(1, 5))
        sheet.across(f"D{row}", [when(used, or_text(moment)) for moment in moments], MOMENT_STYLES)
        calls = [(column.function, column.arguments.format(returns=returns, row=row)) for column in columns]
        formulas = [when(used, or_text(f"{function}({arguments})")) for function, arguments in calls]
        sheet.across(f"H{row}", formulas, [column.style for column in columns])

        # Rounding lets the same returns in another order tie. For an LPM, lower is better.
        chosen = f"INDEX($H{row}:${end}{row},SortColumn)"
        sheet.put(
            f"{score}{row}",
            f'=IF(ISNUMBER({chosen}),IF(LEFT(SortMeasure,3)="lpm",-{chosen},ROUND({chosen},12)),"")',
            styles.THREE,
        )
        sheet.put(f"{rank}{row}", rank_of(f"{score}{row}", f"${score}${FIRST_ROW}:${score}${last}"), styles.WHOLE)
        order = f"IF(ISNUMBER({rank}{row}),{rank}{row},{plan.funds + 1})+$A{row}/100000"
        sheet.put(f"{key}{row}", when(used, order), styles.figure("0.00000") | styles.NOTE)
        sheet.put(f"{note}{row}", when(used, _note(row, returns, f"{score}{row}", calls)), styles.NOTE | styles.INDENT)

    sheet.header(f"{benchmark}5", ["Benchmark"], left=())
    sheet.put(
        f"{benchmark}3",
        f'=IF(BenchmarkName="",0,IF({place_of("BenchmarkName")}=0,NA(),{place_of("BenchmarkName")}))',
        styles.figure('"fund no. "0;;"none"') | styles.NOTE,
        "BenchmarkNumber",
    )
    picks = (f"INDEX(FundReturns,{period},BenchmarkNumber)" for period in range(1, plan.periods + 1))
    sheet.down(
        f"{benchmark}{FIRST_ROW}",
        (f'=IF(BenchmarkNumber=0,0,IF({pick}="","",{pick}))' for pick in picks),
        styles.PERCENT | styles.NOTE,
    )
    sheet.define("BenchmarkReturns", f"{benchmark}{FIRST_ROW}:{benchmark}{FIRST_ROW + plan.periods - 1}")
    sheet.put(
        f"{score}3", "=MATCH(SortMeasure,MeasureNames,0)", styles.figure('"column "0') | styles.NOTE, "SortColumn"
    )
    sheet.define("MeasureNames", f"H5:{end}5")
    named = {
        "FundNumbers": "A",
        "FundList": "B",
        "FundPeriods": "C",
        "FundRanks": rank,
        "SortKeys": key,
        "FundNotes": note,
    }
    for name, letter in named.items():
        sheet.define(name, f"{letter}{FIRST_ROW}:{letter}{last}")
    sheet.define("FundMoments", f"D{FIRST_ROW}:G{last}")
    sheet.define("FundMeasures", f"H{FIRST_ROW}:{end}{last}")
    sheet.define("DiscreteAndJohnson", f"H{FIRST_ROW}:I{last}")

    sheet.shade(f"A{FIRST_ROW}:A{last}", f'=$B{FIRST_ROW}=""', {"font_color": "white"})
    sheet.widths({"A": 5, "B": 34, "C:G": 10, "H": 10, "I": 15, f"J:{key}": 12, note: 50, benchmark: 12})
    sheet.raw.freeze_panes(FIRST_ROW - 1, 2)
    sheet.raw.repeat_rows(FIRST_ROW - 2)
    sheet.raw.print_area(f"A1:{note}{last}")


def _note(row: int, returns: str, score: str, calls: list[tuple[str, str]]) -> str:
    reasons = ",".join(f'KAPPA_WHY("{function}",{arguments})' for function, arguments in calls)
    reason = f'IFERROR(CHOOSE(SortColumn,{reasons}),"check the data and the add-in")'
    return "&".join(
        (
            f'IF(ISNUMBER({score}),"","Unranked: "&{reason}&". ")',
            f'IF(AND(ISNUMBER({score}),IFERROR($D{row}-TauPerPeriod,0)<0),"Mean below the threshold. ","")',
            f'IF($C{row}<{SHORT_HISTORY},"Short history. ","")',
            f'IF(COUNTA({returns})>COUNT({returns}),"Some cells are not numbers. ","")',
            f'IF(IFERROR(MAX(-MIN({returns}),MAX({returns})),0)>1,"A return beyond 100%: check the units.","")',
        )
    )
