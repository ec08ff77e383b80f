"""The controls, and the funds in order. Four rows stay in view: the status, the controls and the titles."""

from collections.abc import Mapping, Sequence

from ...compare.calendars.frequency import COMPOUNDED
from ...core.measures.catalogue import MEASURES, Measure, measure_called
from ...grid.choices import UNITS
from ...request.values import AS_GIVEN
from ...sheet.report.table_view import BEFORE_NOTE, each_figure_once
from .. import rules, styles
from ..canvas import Sheet
from ..contents import Contents
from ..printing import even_rows, print_rows_in_use
from ..reports import RANKED_BY, Table, follow_measure, place_report, status_line
from ..styles import Style

# A family such as kappa takes the order n that is set on the sheet.
COLUMNS = (
    *("kappa", "johnson_kappa", "stutzer", "lambda"),
    *("return_annual", "sortino_annual", "max_drawdown"),
    *("omega", "sortino", "kappa_3"),
)
_PERIODS = ("all", "common", "36", "60", "1y", "3y", "5y", "10y", "ytd")
_PERIOD_HINT = (
    "all, common, the last 36 periods or 3y, ytd, or dates such as 2015-01:2019-12. Choose one or type your own."
)
PERIOD_RULE = rules.suggested(_PERIODS) | {"input_title": "Period", "input_message": _PERIOD_HINT}
_FREQUENCY_HINT = "Compounds finer returns, so that funds of different frequencies can be ranked together."
_AS_OF_HINT = "Such as 2023-11 or 2023-11-30. Later returns are ignored, and a period such as 3y ends there."
_TYPED = styles.figure("@") | {"shrink": True}  # as text, or a spreadsheet would make 2023-11 the first of that month
FUND = 1
OWN_WIDTHS = (10, 24, 10)  # of the analyst's own columns
SHORT_NOTE_WIDTH, LONG_NOTE_WIDTH, _ROW_PIXELS = 16, 41, 19
# Rank, fund, group and periods.
FUND_LOOKS = (styles.WHOLE | styles.LEFT | styles.BOLD, styles.NAME, styles.NAME | styles.NOTE, styles.WHOLE)


def build(sheet: Sheet, contents: Contents) -> None:
    controls(sheet, [measure.choice for measure in MEASURES if measure.has_direction], "(empty: as on Funds)")
    sheet.setting("I3", "unsmooth", styles.RIGHT, rules.one_of(["no", "yes"]))
    sheet.setting("J3", "units", styles.RIGHT, rules.one_of(UNITS))
    frequency = rules.one_of([AS_GIVEN, *COMPOUNDED]) | {"input_title": "Frequency", "input_message": _FREQUENCY_HINT}
    sheet.setting("L3", "frequency", styles.RIGHT, frequency)
    as_of = {"validate": "any", "input_title": "As of", "input_message": _AS_OF_HINT}
    sheet.setting("M3", "as_of", _TYPED, as_of)

    names = column_names(contents)
    shown = each_figure_once(contents.by, [measure_called(name, contents.n) for name in names])
    # Another order, or a sort by a measure that is no column, makes more different figures.
    looks = column_styles(FUND_LOOKS, shown, spare=len(names) + 1 - len(shown))
    score, note = len(FUND_LOOKS), len(FUND_LOOKS) + BEFORE_NOTE
    looks[note : note + 1] = [styles.SHORT_REMARK, *[styles.OWN_TEXT] * len(OWN_WIDTHS)]
    looks = [look | styles.TOP for look in (*looks, styles.REMARK | styles.SMALL)]
    table = place_report(sheet, "A4", "table", contents.fund_rows, looks, {**RANKED_BY, "measures": names})
    status_line(sheet, "A1:N1", table.first_note)
    sheet.define("FundList", table.area(FUND))
    lay_out(table, score, {note: SHORT_NOTE_WIDTH, **dict(enumerate(OWN_WIDTHS, note + 1)), len(looks) - 1: 120})
    even_rows(table, _ROW_PIXELS)
    last_text, at_least = note + len(OWN_WIDTHS), table.rows * contents.is_to_be_replaced
    print_rows_in_use(table, (FUND,), last_text + len(shown) - BEFORE_NOTE, status="A1", at_least=at_least)
    follow_measures(table, score, range(note, last_text + 1), len(looks) - 2)


def column_names(contents: Contents) -> list[str]:
    """Those that were asked for come first, unless every workbook has them."""
    usual = {measure_called(name, contents.n).name for name in COLUMNS}
    further = [name for name in contents.measures if measure_called(name, contents.n).name not in usual]
    return list(dict.fromkeys([*further, *COLUMNS]))


def controls(sheet: Sheet, sorts: Sequence[str], without_benchmark: str = "(empty for none)") -> None:
    """Those that both editions have."""
    workings = sheet.book.sheets["Workings"]
    workings.put("A33", "Choices to sort by", styles.SECTION)
    workings.down("A34", sorts)
    workings.define("SortChoices", f"A34:A{33 + len(sorts)}")

    sheet.setting("B3", "benchmark", styles.LEFT, rules.suggested("=FundList"), without_benchmark)
    sheet.setting("C3", "period", _TYPED, PERIOD_RULE)
    sheet.control("D3", "Order n", 2, styles.RIGHT, "KappaOrder", rules.ORDER)
    sheet.setting("E3", "tau", styles.figure("0.000%"), rules.RATE)
    sheet.control("F3", "which is", "per period", styles.RIGHT | {"shrink": True}, "ThresholdBasis", rules.BASIS)
    sheet.control("G3:H3", "Sort by", "Kappa", styles.RIGHT, "SortMeasure", rules.suggested("=SortChoices"))
    year = rules.between(1, 366) | {
        "input_title": "Periods per year",
        "input_message": "Empty takes it from the dates.",
    }
    sheet.setting("K3", "periods_per_year", styles.RIGHT, year)


def column_styles(
    first: Sequence[Style], measures: Sequence[Measure], spare: int = 0, before_note: int = BEFORE_NOTE
) -> list[Style]:
    """`first` are those of the columns before the measures. The note stands among those."""
    figures = figure_styles(measures, spare)
    return [look | styles.TOP for look in (*first, *figures[:before_note], styles.LONG_REMARK, *figures[before_note:])]


def figure_styles(measures: Sequence[Measure], spare: int = 0) -> list[Style]:
    """The first is of the measure that ranks. They shrink, so that "below threshold" fits."""
    score, *others = (styles.figure(measure.number_format) for measure in measures)
    return [look | styles.SHRINK for look in (score | styles.BOLD, *others, *[styles.THREE] * spare)]


def follow_measures(table: Table, score: int, texts: range, last: int) -> None:
    """The score's column apart, since Calc drops its bars if another area's rules reach over them."""
    for first, end in ((score, score), (score + 1, texts.start - 1), (texts.stop, last)):
        follow_measure(table, first, end)


def lay_out(table: Table, score: int, text_widths: Mapping[int, float]) -> None:
    """The widths and bars of every kind of ranking, given the place of its score and of its columns of text."""
    sheet = table.sheet
    sheet.raw.conditional_format(table.area(score), styles.BARS)
    sheet.raw.set_column(2, table.width - 2, 8.3)
    sheet.widths({"A": 4.7, "B": 28.6, "C": 11.6})
    sheet.raw.set_column(score - 1, score - 1, 7 if score > 3 else 12)
    for column, width in text_widths.items():
        sheet.raw.set_column(column, column, width)
    sheet.raw.set_column(table.width - 1, table.width - 1, 120)
    for column in range(table.width):
        sheet.styles[table.top, column] = sheet.styles.get((table.top, column), {}) | styles.SMALL
    sheet.raw.set_row(table.top, 27)
    sheet.raw.freeze_panes(table.top + 1, 2)
