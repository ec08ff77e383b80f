"""The funds under their groups, with the periods side by side. The live sheet and the pack's share `lay_out`."""

from ...compare.review.lines import NOT_FIRM_MEANS, LineKind
from ...core.measures.catalogue import Measure
from ...request.controls import PERIOD_INPUT
from ...sheet.report.review_view import PER_PERIOD
from .. import rules, styles
from ..canvas import Sheet, moved
from ..contents import Contents
from ..engine.calculator import Calculator
from ..printing import print_rows_in_use
from ..reports import RANKED_BY, Table, follow_measure, place_report, status_line
from ..styles import Style
from .ranking_tab import PERIOD_RULE

TITLES, NAME_WIDTH = "A5", 29
_LEGEND = f"Q1 is a group's best quarter.   {NOT_FIRM_MEANS}   ▲ ▼ Places gained or lost."
_WIDTHS = (7.3, 3.8, 2.9, 5.7, 5.3)  # of a period's columns
_NOTE_WIDTH, _LEAST_BESIDE_NAMES = 33, 108  # with few periods the note widens, so that the legend and the status fit
_QUARTILE, _CHANGE = 3, 4
_INDEX_HINT = "A column of Returns. It is shown without a rank and is not subtracted. Empty takes it from Funds."
_GROUP_HINT = "The heading of a text column or row on Returns, such as Strategy; or sections. Funds overrules it."


def build(sheet: Sheet, contents: Contents) -> None:
    periods = contents.review_periods
    settings = {**RANKED_BY, "periods": period_settings(contents)}
    table = place_report(sheet, TITLES, "review", contents.review_rows, column_styles(contents.by, periods), settings)
    note = table.width - 3
    index = rules.suggested("=FundList") | {"input_title": "Index", "input_message": _INDEX_HINT}
    sheet.setting("A4", "index", styles.LEFT, index)
    for slot, period in enumerate(periods):
        first = moved("B4", right=slot * PER_PERIOD)
        area, name = f"{first}:{moved(first, right=PER_PERIOD - 1)}", PERIOD_INPUT.format(slot + 1)
        sheet.control(area, "Period", period, styles.CENTRE | {"num_format": "@"}, name, PERIOD_RULE)
    group = {"validate": "any", "input_title": "Groups from", "input_message": _GROUP_HINT}
    sheet.setting(table.cell(note, -1), "group", styles.LEFT, group, "(empty for Funds alone)")
    status_line(sheet, f"A2:{table.cell(note, -3)}", table.first_note)
    lay_out(table, status="A2")
    for slot in range(len(periods)):
        follow_measure(table, 1 + slot * PER_PERIOD)


def period_settings(contents: Contents) -> list[str]:
    return [f'={PERIOD_INPUT.format(slot + 1)}&""' for slot in range(len(contents.review_periods))]


def column_styles(by: Measure, periods: list[str]) -> list[Style]:
    """The fund, each period's columns, the note and the kind of line."""
    value = styles.figure(by.number_format) | styles.RULED
    figures = (value, styles.WHOLE | styles.BOLD, styles.WHOLE | styles.NOTE, styles.CENTRE, styles.CHANGE)
    of_period = [look | {"shrink": True} for look in figures]
    return [
        look | styles.TOP for look in (styles.NAME, *of_period * len(periods), styles.LONG_REMARK | styles.RULED, {})
    ]


def lay_out(table: Table, status: str = "", name_width: float = NAME_WIDTH) -> None:
    sheet, note, kind = table.sheet, table.width - 3, table.width - 2
    sheet.heading("Peer group review")
    sheet.put("B1", _LEGEND, styles.NOTE | styles.SMALL)
    sheet.widths({"A": name_width})
    is_kind = {line: f'=LEFT(${table.cell(kind)},{len(line)})="{line}"' for line in LineKind}
    # A column at a time, since Calc follows only one of two areas' rules where they meet.
    for column in range(note + 1):
        sheet.shade(table.area(column), is_kind[LineKind.GROUP], styles.SUBHEADER)
    for line in (LineKind.MEDIAN, LineKind.INDEX):
        sheet.shade(table.area(0), is_kind[line], styles.PRINTED)
    for column in range(1, note):
        place, title = (column - 1) % PER_PERIOD, (table.top, column)
        sheet.raw.set_column(column, column, _WIDTHS[place])
        sheet.styles[title] = sheet.styles[title] | {"font_size": 8}
        if place == _QUARTILE:
            shade_quartiles(sheet, table.area(column))
        elif place == _CHANGE:
            shade_changes(sheet, table.area(column))
    sheet.raw.set_column(note, note, max(_NOTE_WIDTH, _LEAST_BESIDE_NAMES - sum(_WIDTHS) * (note // PER_PERIOD)))
    sheet.raw.set_column(kind, kind, 8, None, {"hidden": True})
    sheet.raw.set_column(kind + 1, kind + 1, 120)
    sheet.raw.set_row(table.top, 34)
    sheet.raw.freeze_panes(table.top + 1, 1)

    def stays_with_next(values: Calculator, row: int) -> bool:
        own, following = (table.value(values, kind, each) for each in (row, row + 1))
        return own == LineKind.GROUP or following in (LineKind.MEDIAN, LineKind.INDEX)

    print_rows_in_use(table, 0, note, note, status, stays_with_next)


def shade_quartiles(sheet: Sheet, area: str) -> None:
    for quartile, look in enumerate(styles.QUARTILES, 1):
        sheet.shade(area, f'=LEFT({area.partition(":")[0]},2)="Q{quartile}"', look)


def shade_changes(sheet: Sheet, area: str) -> None:
    first = area.partition(":")[0]
    sheet.shade(area, f"=N({first})>0", styles.GAIN)
    sheet.shade(area, f"=N({first})<0", styles.LOSS)
