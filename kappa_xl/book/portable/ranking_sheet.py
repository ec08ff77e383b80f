"""The portable edition's Ranking. It looks like the add-in's, and picks its rows from Measures."""

from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from ...core.measures.catalogue import Measure, measure_choice
from ...sheet.report.table_view import BEFORE_NOTE, each_figure_once
from .. import rules, styles
from ..canvas import Sheet
from ..contents import Contents
from ..printing import print_rows_in_use
from ..reports import Table, status_line, title_styles
from ..tabs import ranking_tab
from ..tabs.review_tab import shade_quartiles
from . import measures_sheet as measures
from .answers import Answers
from .cells import live
from .columns import follows_order
from .fund_values import FundValues
from .summary import summary

_TITLES = {
    "rank": "Rank",
    "fund": "Fund",
    "group": "Group",
    "group_rank": "Rank in group",
    "quartile": "Quartile",
    "periods": "Periods",
}
_FUND_LOOKS = (*ranking_tab.FUND_LOOKS[:-1], styles.WHOLE, styles.CENTRE, ranking_tab.FUND_LOOKS[-1])
_BEFORE_NOTE = BEFORE_NOTE + len(ranking_tab.FUND_LOOKS) - len(_FUND_LOOKS)  # so that the note stays in view


def build(sheet: Sheet, contents: Contents, answers: Answers, values: FundValues) -> None:
    ranking_tab.controls(sheet, [measure_choice(name) for name in answers.columns])
    sheet.control("J3", "Values are", "auto", styles.RIGHT, "ValuesAre", rules.one_of(["auto", "decimal"]))
    shown = each_figure_once(answers.ranking.by, answers.measures)
    looks = ranking_tab.column_styles(_FUND_LOOKS, shown, len(answers.columns) - len(shown), _BEFORE_NOTE)
    score, note, number = len(_FUND_LOOKS), len(_FUND_LOOKS) + _BEFORE_NOTE, len(looks)
    table = Table(sheet, 3, 0, contents.fund_rows, len(looks) + 2)

    chosen = _choose_columns(sheet.book.sheets["Measures"], answers, shown)
    labels = [*(measure.label for measure in shown), *[""] * len(chosen)]
    titles = [live(f'=IF({each}="","",INDEX(MeasureLabels,1,{each}))', labels[at]) for at, each in enumerate(chosen)]
    sheet.across("A4", _around_note(list(_TITLES.values()), titles, "Note"), title_styles(looks))

    by_place = {answers.place(fund): fund for fund in range(len(answers.funds.names))}
    in_order = [by_place[place] for place in answers.ranking.order.tolist()]
    for position in range(1, table.rows + 1):
        fund, cell = in_order[position - 1] if position <= len(in_order) else None, table.cell(number, position)
        found = f'=IF(ShowsRanks,IF({position}>COUNT(SortKeys),"",MATCH(SMALL(SortKeys,{position}),SortKeys,0)),"")'
        sheet.put(cell, live(found, "" if fund is None else fund + 1))
        known = [""] * len(looks) if fund is None else _row(values.by_field(fund), answers, shown)
        sheet.across(table.cell(0, position), map(live, _formulas(cell, chosen), known), looks)

    sheet.put(table.cell(-1), summary(answers, values), styles.REMARK)
    # As Calc 7.4 opens the file, it would keep the stored line, although Trouble changes.
    status_line(sheet, "A1:N1", table.first_note, volatile=True)
    ranking_tab.lay_out(table, score, {note: ranking_tab.LONG_NOTE_WIDTH})
    print_rows_in_use(table, (ranking_tab.FUND,), max(note, score + len(shown)), note, status="A1")
    ranking_tab.follow_measures(table, score, range(note, note + 1), number - 1)
    shade_quartiles(sheet, table.area(list(_TITLES).index("quartile")))
    sheet.raw.set_column(number, number + 1, 12, None, {"hidden": True})


def _choose_columns(sheet: Sheet, answers: Answers, shown: list[Measure]) -> list[str]:
    """On Measures, the column that each of Ranking's shows: the sort's, then each other figure once."""
    left, count = measures.FIRST_MEASURE - 1, len(answers.columns)
    kappa, sortino, kappa_3 = (answers.columns.index(name) + 1 for name in ("kappa", "sortino", "kappa_3"))
    twin = f"IF(KappaOrder=2,{sortino},IF(KappaOrder=3,{kappa_3},{count + 1}))"
    sheet.put(
        xl_rowcol_to_cell(1, left - 2),
        f"=IFERROR(IF(SortColumn={twin},{kappa},{twin}),0)",
        styles.figure('"twice "0'),
        "TwinColumn",
    )
    sheet.down(
        xl_rowcol_to_cell(1, left - 1),
        ["On Ranking: title", "and which column stands there"],
        styles.NOTE | styles.RIGHT,
    )
    first, second = "MIN(SortColumn,TwinColumn)", "MAX(SortColumn,TwinColumn)"
    places = [
        answers.sort + 1,
        *([each.name for each in answers.measures].index(measure.name) + 1 for measure in shown[1:]),
        *[""] * count,
    ]
    for place, (name, measure) in enumerate(zip(answers.columns, answers.measures, strict=True)):
        label = live(f'="{measure_choice(name)} "&KappaOrder', measure.label) if follows_order(name) else measure.label
        sheet.set(1, left + place, label, styles.NOTE | styles.RIGHT | {"shrink": True})
        later = f"{place}+IF({place}>={first},1,0)+IF({place + 1}>={second},1,0)"
        column = f'IF({later}>{count},"",{later})' if place else "SortColumn"
        sheet.set(2, left + place, live(f'=IFERROR({column},"")', places[place]), styles.WHOLE | styles.NOTE)
    sheet.define("MeasureLabels", xl_range(1, left, 1, left + count - 1))
    return [sheet.ref(xl_rowcol_to_cell(2, left + place)) for place in range(count)]


def _around_note(first: list[Any], figures: list[Any], note: Any) -> list[Any]:
    return [*first, *figures[:_BEFORE_NOTE], note, *figures[_BEFORE_NOTE:]]


def _formulas(number: str, chosen: list[str]) -> list[str]:
    """For the fund whose number is in that cell."""
    picks = [f"INDEX(FundTable,{number},{measures.PLACES[field]})" for field in _TITLES]
    figures = [f'IF({each}="","",INDEX(FundTable,{number},{measures.FIRST_MEASURE - 1}+{each}))' for each in chosen]
    cells = _around_note(picks, figures, f"INDEX(FundTable,{number},{measures.PLACES['note']})")
    return [f'=IF({number}="","",{cell})' for cell in cells]


def _row(cells: dict[str, Any], answers: Answers, shown: list[Measure]) -> list[Any]:
    by_name = dict(zip((measure.name for measure in answers.measures), cells["figures"], strict=True))
    figures = [*(by_name[measure.name] for measure in shown), *[""] * (len(answers.columns) - len(shown))]
    return _around_note([cells[field] for field in _TITLES], figures, cells["note"])
