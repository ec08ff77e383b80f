"""The portable edition's Ranking. It looks like the add-in's, and picks its rows from Measures."""

from typing import Any

import numpy as np

from ...compare.threshold import HIGH_FOR_A_YEAR
from ...core.measures.catalogue import measure_choice
from .. import rules, styles
from ..canvas import Sheet
from ..contents import Contents
from ..reports import Table, status_line, title_styles
from ..sheets import ranking
from . import measures_sheet as measures
from .answers import Answers
from .cells import live
from .columns import follows_order


def build(sheet: Sheet, contents: Contents, answers: Answers) -> None:
    ranking.controls(sheet, [measure_choice(name) for name in answers.columns])
    sheet.control("J3", "Values are", "auto", styles.RIGHT, "ValuesAre", rules.one_of(["auto", "decimal"]))
    looks = ranking.column_styles(answers.measures)
    note = len(looks) - 1
    table = Table(sheet, 3, 0, contents.fund_rows, note + 3)

    labels = [
        live(f'="{measure_choice(name)} "&KappaOrder', measure.label) if follows_order(name) else measure.label
        for name, measure in zip(answers.columns, answers.measures, strict=True)
    ]
    titles = f"{table.cell(ranking.FIRST_MEASURE, 0)}:{table.cell(note - 1, 0)}"
    score = live(f'="Score: "&IFERROR(INDEX({titles},1,SortColumn),"")', f"Score: {answers.ranking.by.label}")
    sheet.across("A4", ["Rank", "Fund", "Periods", score, *labels, "Note"], title_styles(looks))

    picks = [measures.RANK, measures.FUND, measures.PERIODS, f"{measures.FIRST_MEASURE - 1}+SortColumn"]
    picks += [*range(measures.FIRST_MEASURE, measures.FIRST_MEASURE + len(labels)), measures.NOTE]
    by_place = {answers.place(fund): fund for fund in range(len(answers.funds.names))}
    in_order = [by_place[place] for place in answers.ranking.order.tolist()]
    for position in range(1, table.rows + 1):
        fund = in_order[position - 1] if position <= len(in_order) else None
        number = table.cell(note + 1, position)
        found = f'=IF(Trouble<>"","",IF({position}>COUNT(SortKeys),"",MATCH(SMALL(SortKeys,{position}),SortKeys,0)))'
        sheet.put(number, live(found, "" if fund is None else fund + 1))
        formulas = [f'=IF({number}="","",INDEX(FundTable,{number},{pick}))' for pick in picks]
        values = [""] * len(picks) if fund is None else _row(fund, answers)
        sheet.across(table.cell(0, position), map(live, formulas, values), looks)

    sheet.put(table.cell(-1), _summary(answers), styles.REMARK)
    status_line(sheet, "A1:N1", table.first_note)
    ranking.lay_out(table, note)
    sheet.raw.set_column(note + 1, note + 2, 12, None, {"hidden": True})
    sheet.raw.print_area(f"A1:{table.cell(note, table.rows)}")


def _row(fund: int, answers: Answers) -> list[Any]:
    place, ranked = answers.place(fund), answers.ranking
    assert place is not None
    figures = [answers.value(place, measure) for measure in (ranked.by, *answers.measures)]
    rank = "" if np.isnan(ranked.rank[place]) else ranked.rank[place]
    return [rank, answers.funds.names[fund].strip(), ranked.periods[place], *figures, measures.note_of(fund, answers)]


def _summary(answers: Answers) -> Any:
    """The dates used, and a word if the histories differ or the threshold looks like a yearly one."""
    funds, ranked = answers.funds, answers.ranking
    differ = "The histories differ; the period common compares them on the same dates. "
    yearly = "Warning: the threshold is per period, and looks like a rate for a year. "
    periods, ranks = (f"INDEX(FundTable,0,{column})" for column in (measures.PERIODS, measures.RANK))
    unequal = f'MIN(IF({ranks}="",1E9,{periods}))<COUNT(Less)'
    high = 1 + HIGH_FOR_A_YEAR
    looks_yearly = f'AND(ThresholdBasis<>"per year",N(YearLength)>1,(1+TauPerPeriod)^N(YearLength)>{high:g})'
    formula = (
        f'=IF({looks_yearly},"{yearly}","")&IF({unequal},"{differ}","")'
        '&"Measured within "&KX_DAY(FirstDate)&" to "&KX_DAY(LastDate)&"."'
    )
    per_year, tau = ranked.basis.year_and_tau()
    is_high = not answers.is_yearly and per_year is not None and per_year > 1 and (1 + tau) ** per_year > high
    shortest = ranked.periods[~np.isnan(ranked.rank)].min(initial=1e9)
    dates = f"Measured within {funds.when(answers.span[0])} to {funds.when(answers.span[-1])}."
    return live(formula, yearly * is_high + differ * bool(shortest < answers.counted.sum()) + dates)
