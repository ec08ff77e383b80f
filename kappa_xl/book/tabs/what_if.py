"""The add-in's What-if. One report measures the funds, and a second, which needs only its table, the scenario."""

from collections.abc import Mapping

from xlsxwriter.utility import xl_rowcol_to_cell

from ...compare.what_if.managers import MOST_MANAGERS
from ...compare.what_if.rivals import SCORES
from ...compare.what_if.scenario import USUAL_STEPS
from ...files.saved_workbook import FACTSHEETS
from ...request.controls import PER_PERIOD
from ...sheet.report.what_if import scenario_view, table
from ...sheet.report.what_if.cells import TAIL_SHARES
from ...sheet.report.what_if.factsheets import RESULTS
from ...sheet.report.what_if.scenario_view import TITLES
from .. import charts, rules, styles
from ..canvas import Sheet, moved
from ..charts import ChartSeries, axis
from ..contents import Contents
from ..reports import UNSMOOTHING, Table, add_settings, or_no_value, place_report, place_table, unless_blank
from ..what_if import comparison, factsheets, grids
from ..what_if.comparison import BASE, KAPPA_LOOK, KAPPA_ROWS, MOMENT_LOOKS, MOMENT_ROWS, OWN_RETURNS, SCENARIO
from .review_tab import shade_quartiles

_Cells = Mapping[str, str]  # formulas, by the name of the figure that each refers to

_STEPS = ("WhatIfMeanStep", "WhatIfVolatilityStep", "WhatIfSkewStep", "WhatIfKurtStep")
_CHANCE_ROW = max(KAPPA_ROWS.values()) + 1
_RESTORING_ROW = _CHANCE_ROW + len(TAIL_SHARES) + 1
_PLAIN_ROW, _WORST_ROW, _ABOUT_ROW, _GROUP_ROW, _FACTSHEETS_ROW = range(_RESTORING_ROW + 1, _RESTORING_ROW + 6)
_CURVE_ROW = factsheets.rows_from(_FACTSHEETS_ROW)[-1] + 3
_PEERS_ROW = _CURVE_ROW + 36  # under every input: with manual calculation, Calc leaves an array stale in an edited row
_CHART = (386, 232)
_WORKING, _RETURN = styles.REMARK | styles.SMALL, styles.PERCENT | styles.SHRINK


def build(sheet: Sheet, contents: Contents) -> None:
    funds = _report_on_the_funds(sheet, contents)
    scenario = _report_on_the_scenario(sheet, funds)
    facts = {
        name: xl_rowcol_to_cell(funds.top + row, table.BASE, True, True) for row, name in enumerate(table.FACTS, 1)
    }
    of_base = {name: f"={cell}" for name, cell in facts.items()}
    of_scenario = {name: f"={scenario.cell(0, row)}" for row, name in enumerate(scenario_view.ROWS, 1)}
    period, order = facts["period"], facts["n"]

    comparison.top_line(sheet, f'TRIM({scenario.long_status}&" "&{funds.long_status})')
    comparison.lay_out(sheet, facts["title"], period, facts["less"], order)
    comparison.link_to(sheet, _FACTSHEETS_ROW)
    _lower_labels(sheet, period, order)
    for column, cells in {BASE: of_base, SCENARIO: of_scenario}.items():
        comparison.put_figures(sheet, column, cells)
        _lower_figures(sheet, column, cells)
    _beside_the_base(sheet, of_base)
    _restoring_mean(sheet, of_scenario)
    _what_matters(scenario, order)
    _densities(scenario)

    _managers(funds, of_base["about_managers"])
    _fitted_curve(sheet)
    sheet.put(f"A{_PEERS_ROW - 1}", of_base["about_rivals"], styles.SECTION)
    comparison.print_down_to(sheet, grids.lay_out(sheet, _CURVE_ROW + 4, period, order, facts["tau"], spills=True))


def _report_on_the_funds(sheet: Sheet, contents: Contents) -> Table:
    settings = {
        "threshold": '=IF(WhatIfTau="",Threshold,WhatIfTau)',
        "threshold_is": f'=IF(WhatIfTau="",ThresholdBasis&"","{PER_PERIOD}")',
        **UNSMOOTHING,
        "n": comparison.ORDER,
        "fund": '=WhatIfFund&""',
        "peer_group": '=WhatIfGroup&""',
        "moments": list(map(unless_blank, comparison.TYPED_MOMENTS)),
        "history": unless_blank("WhatIfPeriods"),
        "factsheet_year": unless_blank("WhatIfFactsheetYear"),
    }
    looks = [styles.NAME, styles.WHOLE, *MOMENT_LOOKS, *[KAPPA_LOOK] * SCORES, _WORKING, _WORKING]
    rows = max(contents.fund_rows, MOST_MANAGERS * len(RESULTS), len(table.FACTS))
    funds = place_report(sheet, f"A{_PEERS_ROW}", "what_if", rows, looks, settings, ["", FACTSHEETS])
    sheet.put(funds.cell(table.BASE, -1), "Workings, from here to the right", styles.REMARK)
    sheet.raw.set_row(funds.top, 33)
    return funds


def _report_on_the_scenario(sheet: Sheet, funds: Table) -> Table:
    settings = {
        "moments": list(map(unless_blank, comparison.NEW_MOMENTS)),
        "added_return": unless_blank("WhatIfShock"),
        "steps": list(map(unless_blank, _STEPS)),
        "size": [scenario_view.POINTS + 1, len(TITLES) + 1],
    }
    add_settings(sheet.book.sheets["Workings"], "ScenarioSettings", settings)
    sheet.define("WhatIfPeers", f"{funds.cell(0, 0)}:{funds.cell(table.BASE, funds.rows)}")
    formula = '=KAPPA_REPORT("scenario",WhatIfPeers,ScenarioSettings)'
    return place_table(sheet, f"R{_PEERS_ROW}", scenario_view.POINTS, [_WORKING] * len(TITLES), formula)


def _lower_labels(sheet: Sheet, period: str, order: str) -> None:
    tails = (f'="{share:.0%} of "&{period}&"s are worse than"' for share in TAIL_SHARES.values())
    sheet.down(f"A{_CHANCE_ROW}", [f'="Chance of a "&{period}&" below the threshold"', *tails], styles.NAME)
    sheet.put(f"A{_RESTORING_ROW}", f'="Mean per "&{period}&" that would restore the base\'s Kappa "&{order}')
    sheet.put(f"A{_PLAIN_ROW}", f'="Plain Kappa "&{order}&", without a curve"', styles.BOLD)
    sheet.put(f"A{_WORST_ROW}", f'="Worst "&{period}&" in the history"')
    sheet.merged(f"I13:J{_RESTORING_ROW - 1}", comparison.ON_KURTOSIS, comparison.SMALL_NOTE | styles.INDENT)
    comparison.even_rows(sheet, range(_CHANCE_ROW, _ABOUT_ROW))
    comparison.even_rows(sheet, (_ABOUT_ROW, _GROUP_ROW), 32)


def _lower_figures(sheet: Sheet, column: str, cells: _Cells) -> None:
    sheet.put(f"{column}{_CHANCE_ROW}", cells["chance"], _RETURN)
    for row, tail in enumerate(TAIL_SHARES, _CHANCE_ROW + 1):
        at = f"{column}{row}"
        sheet.put(at, cells[tail], _RETURN)
        mean_look = styles.figure('"and average "0.00%;"and average "-0.00%') | styles.SHRINK | styles.NOTE
        sheet.merged(f"{moved(at, right=1)}:{moved(at, right=2)}", cells[f"{tail}_mean"], mean_look)
    comparison.put_figure(sheet, f"{column}{_PLAIN_ROW}", cells, "plain", KAPPA_LOOK | styles.BOLD)
    shade_quartiles(sheet, moved(f"{column}{_PLAIN_ROW}", right=2))
    sheet.put(f"{column}{_WORST_ROW}", cells["worst"], _RETURN)


def _beside_the_base(sheet: Sheet, facts: _Cells) -> None:
    """What its returns and its peers say."""
    comparison.put_figures(sheet, OWN_RETURNS, {name: facts[f"own_{name}"] for name in KAPPA_ROWS})
    sheet.put(f"{OWN_RETURNS}{_CHANCE_ROW}", facts["own_chance"], _RETURN | styles.NOTE)
    comparison.header(sheet, "G4", ["Lowest of peers", "Highest of peers"], has_label=False)
    for (moment, row), look in zip(MOMENT_ROWS.items(), MOMENT_LOOKS, strict=True):
        sheet.across(f"G{row}", [facts[f"lowest_{moment}"], facts[f"highest_{moment}"]], look | styles.NOTE)
    for row, name in {_ABOUT_ROW: "about_base", _GROUP_ROW: "about_group"}.items():
        sheet.merged(f"A{row}:J{row}", facts[name], comparison.SMALL_NOTE)


def _restoring_mean(sheet: Sheet, cells: _Cells) -> None:
    sheet.put(f"{SCENARIO}{_RESTORING_ROW}", cells["restoring_mean"], MOMENT_LOOKS[0] | styles.BOLD)
    sheet.merged(f"G{_RESTORING_ROW}:J{_RESTORING_ROW}", cells["restoring_gain"], styles.SHORT_REMARK)


def _managers(funds: Table, about: str) -> None:
    factsheets.lay_out(funds.sheet, _FACTSHEETS_ROW, about)
    funds.sheet.define("WhatIfResults", funds.area(table.MANAGERS))
    for row in factsheets.rows_from(_FACTSHEETS_ROW):
        before = f"({factsheets.place_of(row, _FACTSHEETS_ROW)}-1)*{len(RESULTS)}"
        cells = [f"=INDEX(WhatIfResults,{before}+{place},1)" for place in range(1, len(RESULTS) + 1)]
        factsheets.put_results(funds.sheet, row, cells)


def _what_matters(scenario: Table, order: str) -> None:
    sheet, change = scenario.sheet, styles.figure("+0.000;-0.000;0.000") | styles.SHRINK
    comparison.header(sheet, "I4", ["Step", f'="Change in Kappa "&{order}'], has_label=False)
    yearly, plain = styles.figure('+0.0%" a year";-0.0%" a year"') | styles.SHRINK, styles.figure("+0.0#;-0.0#")
    steps = zip(MOMENT_ROWS.values(), _STEPS, USUAL_STEPS, (yearly, yearly, plain, plain), strict=True)
    for place, (row, name, step, look) in enumerate(steps, 1):
        sheet.input(f"I{row}", step, look, name, rules.ANY_NUMBER)
        sheet.put(f"J{row}", f"={scenario.cell(TITLES.index('Change'), place)}", change)
    labels, bars = (scenario.ref(TITLES.index(title), len(_STEPS)) for title in ("Step", "Bar"))
    sizes = axis("Change in the base's Kappa")
    charts.bars(sheet, "K2", "What matters most", ChartSeries("Change", labels, bars), sizes, _CHART)


def _densities(scenario: Table) -> None:
    returns, base, changed = (scenario.ref(TITLES.index(title)) for title in TITLES[-3:])
    lines = [ChartSeries("Base", returns, base), ChartSeries("Scenario", returns, changed, dashed=True)]
    axes = axis("Return of one period", "0.0%"), axis("Density", "0")
    charts.plot(scenario.sheet, "K2", "The two curves", lines, *axes, size=_CHART, down=_CHART[1] + 4)


def _fitted_curve(sheet: Sheet) -> None:
    titles, row = _CURVE_ROW + 1, _CURVE_ROW + 2
    sheet.put(f"A{_CURVE_ROW}", "The scenario's curve", styles.SECTION)
    sheet.header(f"A{titles}", ["Family", "gamma", "delta", "xi", "lambda"])
    fit = or_no_value(f"JOHNSON_FIT({','.join(comparison.moments_in(SCENARIO))})")
    sheet.array(f"A{row}:E{row}", fit, [styles.LEFT] + [styles.FOUR] * 4)
    # Near the lognormal line they grow without bound. Two conditions in one format would cost the minus sign in Calc.
    sheet.shade(f"B{row}:E{row}", f"=ABS(N(B{row}))>=1000", {"num_format": "0.0E+00"})
    sheet.put(f"F{row}", "SU is unbounded, SB bounded, SL lognormal, SN normal.", styles.REMARK)
