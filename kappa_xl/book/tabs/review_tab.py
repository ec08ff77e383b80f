"""The funds under their groups, with the periods side by side. The live sheet and the pack's share `Frame`."""

from collections.abc import Sequence
from typing import NamedTuple

from ...compare.review.lines import HELD, NOT_FIRM_MEANS, LineKind
from ...core.measures.catalogue import Measure
from ...request.controls import PERIOD_INPUT
from ...sheet.report.review_view import PER_PERIOD, RECENT_COLUMNS
from .. import rules, styles
from ..canvas import Sheet, moved
from ..contents import Contents
from ..printing import even_rows, last_on_screen, page_lines, print_rows_in_use
from ..reports import RANKED_BY, Table, follow_measure, place_report, status_line
from ..styles import Style
from .ranking_tab import OWN_WIDTHS, PERIOD_RULE

TITLES, NAME_WIDTH = "A5", 27
_TOP, _ROW_PIXELS = 4, 19
_LEGEND = f"Q1 is a group's best quarter.   {NOT_FIRM_MEANS}   ▲ ▼ Places gained or lost."
_WIDTHS = (7.3, 3.8, 2.9, 5.7, 5.3)  # of a period's columns
_NOTE_WIDTH, _LEAST_BESIDE_NAMES = 20, 108  # with few periods the note widens, so that the legend and the status fit
_RECENT_WIDTH = 7
_QUARTILE, _CHANGE = 3, 4
_SPARE_LINES = 8  # that a workbook prints beyond those it is written with
_INDEX_HINT = "A column of Returns. It is shown without a rank and is not subtracted. Empty takes it from Funds."
_GROUP_HINT = "The heading of a text column or row on Returns, such as Strategy; or sections. Funds overrules it."


class Frame(NamedTuple):
    """The columns: the fund, each period's, the note, the kind of line, the plain returns and the analyst's own."""

    periods: int
    own_widths: Sequence[float] = OWN_WIDTHS
    name_width: float = NAME_WIDTH

    @property
    def note(self) -> int:
        return 1 + self.periods * PER_PERIOD

    @property
    def kind(self) -> int:
        return self.note + 1

    @property
    def last_printed(self) -> int:
        return self.kind + RECENT_COLUMNS + len(self.own_widths)

    def column_styles(self, by: Measure) -> list[Style]:
        value = styles.figure(by.number_format) | styles.RULED
        figures = (value, styles.WHOLE | styles.BOLD, styles.WHOLE | styles.NOTE, styles.CENTRE, styles.CHANGE)
        of_period = [look | styles.SHRINK for look in figures]
        recent = styles.PERCENT | styles.SHRINK | {"font_size": 10}
        own = [styles.OWN_TEXT] * len(self.own_widths)
        return [
            styles.NAME,
            *of_period * self.periods,
            styles.SHORT_REMARK | styles.RULED,
            {},
            recent | styles.RULED,
            recent,
            *own,
        ]

    def set_sizes(self, sheet: Sheet) -> tuple[int, int]:
        """Gives the lines on the first printed page, and on each later one."""
        note_width = max(_NOTE_WIDTH, _LEAST_BESIDE_NAMES - sum(_WIDTHS) * self.periods)
        recent = [_RECENT_WIDTH] * RECENT_COLUMNS
        for column, width in enumerate(
            [self.name_width, *_WIDTHS * self.periods, note_width, 8, *recent, *self.own_widths]
        ):
            sheet.raw.set_column(column, column, width, None, {"hidden": column == self.kind})
        sheet.heading("Peer group review")
        sheet.put("B1", _LEGEND, styles.NOTE | styles.SMALL)
        sheet.raw.set_row(1, 32)
        sheet.raw.set_row(_TOP, 34)
        return page_lines(sheet, _TOP, self.last_printed, _ROW_PIXELS)

    def status_area(self, sheet: Sheet) -> str:
        return f"A2:{moved('A2', right=last_on_screen(sheet, self.last_printed))}"

    def decorate(self, table: Table) -> None:
        sheet = table.sheet
        is_kind = {line: f'LEFT(${table.cell(self.kind)},{len(line)})="{line}"' for line in LineKind}
        is_heading = f"=OR({is_kind[LineKind.GROUP]},{is_kind[LineKind.CONTINUED]})"
        # A column at a time, since Calc follows only one of two areas' rules where they meet.
        for column in range(self.note):
            sheet.shade(table.area(column), is_heading, styles.SUBHEADER)
        sheet.shade(table.area(self.note, self.last_printed), is_heading, styles.SUBHEADER)
        sheet.shade(table.area(0), f'=LEFT(${table.cell(self.note)},{len(HELD)})="{HELD}"', styles.HELD)
        sheet.shade(table.area(0), f"=OR({is_kind[LineKind.MEDIAN]},{is_kind[LineKind.INDEX]})", styles.PRINTED)
        for column in range(1, self.last_printed + 1):
            sheet.styles[table.top, column] = sheet.styles[table.top, column] | {"font_size": 8}
        for first in range(1, self.note, PER_PERIOD):
            shade_quartiles(sheet, table.area(first + _QUARTILE))
            shade_changes(sheet, table.area(first + _CHANGE))
        even_rows(table, _ROW_PIXELS)
        sheet.raw.freeze_panes(table.top + 1, 1)


def build(sheet: Sheet, contents: Contents) -> None:
    periods = contents.review_periods
    frame = Frame(len(periods))
    settings = {**RANKED_BY, "periods": period_settings(contents), "page_lines": list(frame.set_sizes(sheet))}
    looks = [*frame.column_styles(contents.by), styles.REMARK | styles.SMALL]
    table = place_report(sheet, TITLES, "review", contents.review_rows, looks, settings, ["PublishedTable"])
    index = rules.suggested("=FundList") | {"input_title": "Index", "input_message": _INDEX_HINT}
    sheet.setting("A4", "index", styles.LEFT, index)
    for slot, period in enumerate(periods):
        first = moved("B4", right=slot * PER_PERIOD)
        area, name = f"{first}:{moved(first, right=PER_PERIOD - 1)}", PERIOD_INPUT.format(slot + 1)
        sheet.control(area, "Period", period, styles.CENTRE | {"num_format": "@"}, name, PERIOD_RULE)
    group = {"validate": "any", "input_title": "Groups from", "input_message": _GROUP_HINT}
    sheet.setting(table.cell(frame.note, -1), "group", styles.LEFT, group, "(optional)")
    status_line(sheet, frame.status_area(sheet), table.first_note)
    frame.decorate(table)
    for slot in range(len(periods)):
        follow_measure(table, 1 + slot * PER_PERIOD)
    sheet.raw.set_column(frame.last_printed + 1, table.width - 1, 160)
    at_least = table.rows if contents.is_to_be_replaced else 0
    print_rows_in_use(table, (0,), frame.last_printed, status="A2", at_least=at_least, spare=_SPARE_LINES)


def period_settings(contents: Contents) -> list[str]:
    return [f'={PERIOD_INPUT.format(slot + 1)}&""' for slot in range(len(contents.review_periods))]


def shade_quartiles(sheet: Sheet, area: str) -> None:
    for quartile, look in enumerate(styles.QUARTILES, 1):
        sheet.shade(area, f'=LEFT({area.partition(":")[0]},2)="Q{quartile}"', look)


def shade_changes(sheet: Sheet, area: str) -> None:
    first = area.partition(":")[0]
    sheet.shade(area, f"=N({first})>0", styles.GAIN)
    sheet.shade(area, f"=N({first})<0", styles.LOSS)
