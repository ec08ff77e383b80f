"""The controls, and the funds in order. Four rows stay in view: the status, the controls and the titles."""

from collections.abc import Sequence

from ...compare.calendars.frequency import COMPOUNDED
from ...core.measures.catalogue import MEASURES, Measure, measure_called
from ...grid.options import UNITS
from ...sheet.report.request import AS_GIVEN
from .. import rules, styles
from ..canvas import Sheet
from ..contents import Contents
from ..reports import THRESHOLD, UNSMOOTHING, Table, place_report, status_line
from ..styles import Style

# A family such as kappa takes the order n that is set on the sheet.
COLUMNS = (
    *("kappa", "johnson_kappa", "stutzer", "lambda"),
    *("return_annual", "sortino_annual", "max_drawdown"),
    *("omega", "sortino", "kappa_3"),
)
_PERIODS = ("all", "common", "36", "60", "3y", "5y", "10y", "ytd")
_PERIOD_HINT = (
    "all, common, the last 36 periods or 3y, ytd, or dates such as 2015-01:2019-12. Choose one or type your own."
)
_FREQUENCY_HINT = "Compounds finer returns, so that funds of different frequencies can be ranked together."
_AS_OF_HINT = "Such as 2023-11 or 2023-11-30. Later returns are ignored, and a period such as 3y ends there."
FUND, SCORE, FIRST_MEASURE = 1, 3, 4


def build(sheet: Sheet, contents: Contents) -> None:
    names = list(dict.fromkeys([*COLUMNS, *contents.measures]))
    controls(sheet, [measure.choice for measure in MEASURES])
    sheet.control("I3", "Unsmooth", "no", styles.RIGHT, "Unsmoothing", rules.one_of(["no", "yes"]))
    sheet.control("J3", "Values are", "auto", styles.RIGHT, "ValuesAre", rules.one_of(UNITS))
    frequency = rules.one_of([AS_GIVEN, *COMPOUNDED]) | {"input_title": "Frequency", "input_message": _FREQUENCY_HINT}
    sheet.control("L3", "Frequency", AS_GIVEN, styles.RIGHT, "ReturnFrequency", frequency)
    # As text, or a spreadsheet would make 2023-11 the first of that month.
    as_of = {"validate": "any", "input_title": "As of", "input_message": _AS_OF_HINT}
    sheet.control("M3", "As of", None, styles.figure("@"), "AsOfDate", as_of)

    folds = -(-contents.period_rows // contents.fund_rows)
    settings = {
        **THRESHOLD,
        **UNSMOOTHING,
        "n": "=KappaOrder",
        "by": '=SortMeasure&""',
        "measures": names,
        "fund": '=ChosenFund&""',
        "folds": folds,
    }
    hidden = [styles.TEXT] * (1 + 3 * folds)  # the facts, and the history that the Fund sheet shows
    looks = [*column_styles([measure_called(name, 2) for name in names]), *hidden]
    table = place_report(sheet, "A4", "ranking", contents.fund_rows, looks, settings)
    facts = finish(table, len(names))
    sheet.define("ChosenName", table.cell(facts, 3))
    sheet.define("ChosenSummary", table.cell(facts, 4))
    sheet.define("ChosenHistory", table.area(facts + 1, -2))


def controls(sheet: Sheet, sorts: Sequence[str]) -> None:
    """Those that both editions have."""
    workings = sheet.book.sheets["Workings"]
    workings.put("A33", "Choices to sort by", styles.SECTION)
    workings.down("A34", sorts)
    workings.define("SortChoices", f"A34:A{33 + len(sorts)}")

    sheet.control("B3", "Benchmark (empty for none)", None, styles.LEFT, "BenchmarkName", rules.suggested("=FundList"))
    sheet.control("C3", "Order n", 2, styles.RIGHT, "KappaOrder", rules.ORDER)
    period = rules.suggested(_PERIODS) | {"input_title": "Period", "input_message": _PERIOD_HINT}
    sheet.control("D3", "Period", "all", styles.figure("@"), "ComparisonPeriod", period)
    sheet.control("E3", "Threshold", 0, styles.figure("0.000%"), "Threshold", rules.RATE)
    sheet.control("F3", "which is", "per period", styles.RIGHT, "ThresholdBasis", rules.BASIS)
    sheet.control("G3:H3", "Sort by", "Kappa", styles.RIGHT, "SortMeasure", rules.suggested("=SortChoices"))
    year = rules.between(1, 366) | {
        "input_title": "Periods per year",
        "input_message": "Empty takes it from the dates.",
    }
    sheet.control("K3", "Periods a year", None, styles.RIGHT, "PeriodsPerYear", year)


def column_styles(measures: Sequence[Measure]) -> list[Style]:
    """Rank, fund, periods, the score, the measures and the note."""
    figures = [styles.figure(measure.number_format) for measure in measures]
    return [
        styles.WHOLE | styles.LEFT | styles.BOLD,
        styles.NAME,
        styles.WHOLE,
        styles.FOUR | styles.BOLD,
        *figures,
        styles.REMARK,
    ]


def finish(table: Table, measures: int) -> int:
    """The status line, the names and the page. Gives the place of the column of facts."""
    sheet, note = table.sheet, FIRST_MEASURE + measures
    status_line(sheet, "A1:N1", table.first_note)
    sheet.define("RankingSummary", table.cell(-1))
    sheet.define("FundList", table.area(FUND))
    sheet.define("TauPerPeriod", table.cell(note + 1))
    lay_out(table, note)
    sheet.raw.set_column(note + 1, table.width - 2, 12, None, {"hidden": True})
    sheet.raw.print_area(f"A1:{table.cell(note, table.rows)}")
    return note + 1


def lay_out(table: Table, note: int) -> None:
    """The widths, bars and page that a static ranking has too. `note` is that column's place."""
    sheet = table.sheet
    sheet.raw.conditional_format(table.area(SCORE), styles.BARS)
    sheet.widths({"A": 5.5, "B": 30, "C": 8, "D": 16})
    sheet.raw.set_column(FIRST_MEASURE, note - 1, 10)
    sheet.raw.set_column(note, note, 48)
    sheet.raw.set_column(table.width - 1, table.width - 1, 120)
    sheet.raw.set_row(table.top, 32)
    sheet.raw.freeze_panes(table.top + 1, 2)
    sheet.raw.repeat_rows(table.top)
