"""The add-in's What-if. One report measures the funds, and a second, which needs only its table, the scenario."""

from xlsxwriter.utility import xl_rowcol_to_cell

from ...compare.what_if.scenario import USUAL_STEPS
from ...files.saved_workbook import FACTSHEETS
from ...request.controls import PER_PERIOD
from ...sheet.report import scenario_view, what_if_view
from ...sheet.report.scenario_view import FIGURES, TAILS, TITLES
from ...sheet.report.what_if_view import FACTS, MANAGER_CELLS, MANAGERS, ORDER_SLOTS, Facts
from .. import charts, rules, styles
from ..canvas import Sheet
from ..charts import ChartSeries, axis
from ..contents import Contents
from ..reports import UNSMOOTHING, Table, add_settings, or_no_value, place_report, place_table, status_line
from ..what_if import comparison, factsheets, grids
from ..what_if.comparison import BASE, KAPPA_LOOK, KAPPA_ROWS, LAST_COLUMN, MOMENT_LOOKS, MOMENT_ROWS, SCENARIO

_STEPS = ("WhatIfMeanStep", "WhatIfVolatilityStep", "WhatIfSkewStep", "WhatIfKurtStep")
_CHANCE_ROW = max(KAPPA_ROWS.values()) + 1
_RESTORING_ROW = _CHANCE_ROW + 2 * len(TAILS) + 1
_FACTSHEETS_ROW = _RESTORING_ROW + 3
_CURVE_ROW = factsheets.rows_from(_FACTSHEETS_ROW)[-1] + 2
_PEERS_ROW = 88  # under every input: with manual calculation, Calc leaves an array stale in an edited row
_CHART = (386, 232)
_WORKING = styles.NAME | styles.NOTE


def build(sheet: Sheet, contents: Contents) -> None:
    funds = _report_on_the_funds(sheet, contents)
    scenario = _report_on_the_scenario(sheet, funds)
    period, order = _fact(funds, "period"), _fact(funds, "n")
    status = f'IF(LEN({scenario.first_note})=0,"",{scenario.first_note}&" ")&{funds.first_note}'
    status_line(sheet, f"A1:{LAST_COLUMN}1", status)

    comparison.lay_out(sheet, _fact(funds, "title"), period, _fact(funds, "less"), order)
    comparison.link_to(sheet, _FACTSHEETS_ROW)
    _base_and_scenario(funds, scenario)
    _tails(funds, scenario)
    _what_matters(scenario, order)
    _densities(scenario)

    factsheets.lay_out(sheet, _FACTSHEETS_ROW, f"={_fact(funds, 'about_managers')}")
    for manager, row in enumerate(factsheets.rows_from(_FACTSHEETS_ROW)):
        places = range(1 + manager * len(MANAGER_CELLS), 1 + (manager + 1) * len(MANAGER_CELLS))
        factsheets.put_results(sheet, row, [f"={funds.cell(MANAGERS, place)}" for place in places])

    _fitted_curve(sheet)
    last = grids.lay_out(sheet, _CURVE_ROW + 4, period, order, _fact(funds, "tau"), spills=True)
    comparison.print_down_to(sheet, last)


def _unless_blank(name: str) -> str:
    """A reference to an empty cell would be 0."""
    return f'=IF({name}="","",{name})'


def _report_on_the_funds(sheet: Sheet, contents: Contents) -> Table:
    settings = {
        "threshold": '=IF(WhatIfTau="",Threshold,WhatIfTau)',
        "threshold_is": f'=IF(WhatIfTau="",ThresholdBasis&"","{PER_PERIOD}")',
        **UNSMOOTHING,
        "n": comparison.ORDER,
        "fund": '=WhatIfFund&""',
        "peer_group": '=WhatIfGroup&""',
        "moments": list(map(_unless_blank, comparison.TYPED_MOMENTS)),
        "history": _unless_blank("WhatIfPeriods"),
        "factsheet_year": _unless_blank("WhatIfFactsheetYear"),
    }
    looks = [styles.NAME, styles.WHOLE, *MOMENT_LOOKS, *[KAPPA_LOOK] * ORDER_SLOTS, _WORKING, _WORKING]
    rows = max(contents.fund_rows, what_if_view.LEAST_ROWS)
    table = place_report(sheet, f"A{_PEERS_ROW}", "what_if", rows, looks, settings, ["", FACTSHEETS])
    sheet.put(f"A{_PEERS_ROW - 1}", f"={_fact(table, 'about_rivals')}", styles.SECTION)
    sheet.put(table.cell(FACTS, -1), "Workings, from here to the right", styles.NOTE)
    sheet.raw.set_row(table.top, 30)
    return table


def _report_on_the_scenario(sheet: Sheet, funds: Table) -> Table:
    settings = {
        "moments": list(map(_unless_blank, comparison.NEW_MOMENTS)),
        "shock": _unless_blank("WhatIfShock"),
        "steps": list(map(_unless_blank, _STEPS)),
        "size": [scenario_view.POINTS + 1, len(TITLES) + 1],
    }
    add_settings(sheet.book.sheets["Workings"], "ScenarioSettings", settings)
    sheet.define("WhatIfPeers", f"{funds.cell(0, 0)}:{funds.cell(FACTS, funds.rows)}")
    formula = '=KAPPA_REPORT("scenario",WhatIfPeers,ScenarioSettings)'
    return place_table(sheet, f"R{_PEERS_ROW}", scenario_view.POINTS, [_WORKING] * len(TITLES), formula)


def _fact(funds: Table, name: str) -> str:
    return xl_rowcol_to_cell(funds.top + 1 + Facts._fields.index(name), funds.left + FACTS, True, True)


def _figures(scenario: Table, title: str) -> dict[str, str]:
    return {name: f"={scenario.cell(TITLES.index(title), row)}" for row, name in enumerate(FIGURES, 1)}


def _base_and_scenario(funds: Table, scenario: Table) -> None:
    sheet = funds.sheet
    # From the first report, so that a formula in a changed moment may refer to them.
    moments = {name: f"={_fact(funds, name)}" for name in (*MOMENT_ROWS, "periods")}
    comparison.put_figures(sheet, BASE, _figures(scenario, "Base") | moments)
    comparison.put_figures(sheet, SCENARIO, _figures(scenario, "Scenario"))
    own = {name: f"={funds.cell(FACTS, row)}" for row, name in enumerate(KAPPA_ROWS, 1 + len(Facts._fields))}
    comparison.put_figures(sheet, comparison.OWN_RETURNS, own)

    comparison.header(sheet, "G4", ["Lowest of peers", "Highest of peers"], has_label=False)
    for place, (row, look) in enumerate(zip(MOMENT_ROWS.values(), MOMENT_LOOKS, strict=True), 1):
        ends = [f"={scenario.cell(TITLES.index(title), place)}" for title in ("Lowest", "Highest")]
        sheet.across(f"G{row}", ends, look | styles.NOTE)
    sheet.merged(f"I13:J{_RESTORING_ROW - 1}", comparison.ON_KURTOSIS, comparison.SMALL_NOTE | styles.INDENT)
    about = _RESTORING_ROW + 1
    sheet.merged(f"A{about}:J{about}", f"={_fact(funds, 'about_base')}", comparison.SMALL_NOTE)
    sheet.raw.set_row_pixels(about - 1, 33)


def _tails(funds: Table, scenario: Table) -> None:
    """With the chance of a shortfall above them, and the restoring mean below."""
    sheet, period, look = funds.sheet, _fact(funds, "period"), styles.PERCENT | styles.SHRINK
    labels = {"chance": f'="Chance of a "&{period}&" below the threshold"'}
    for place, share in enumerate(TAILS):
        labels[f"tail_{place}"] = f'="{share:.0%} of "&{period}&"s are worse than"'
        labels[f"shortfall_{place}"] = f'="    and those "&{period}&"s average"'
    base, changed = _figures(scenario, "Base"), _figures(scenario, "Scenario")
    for row, (name, label) in enumerate(labels.items(), _CHANCE_ROW):
        sheet.put(f"A{row}", label, styles.NAME)
        sheet.put(f"{BASE}{row}", base[name], look)
        sheet.put(f"{SCENARIO}{row}", changed[name], look)
    sheet.put(f"{comparison.OWN_RETURNS}{_CHANCE_ROW}", f"={_fact(funds, 'own_chance')}", look | styles.NOTE)

    restoring = f'="Mean per "&{period}&" that would restore the base\'s Kappa "&{_fact(funds, "n")}'
    sheet.put(f"A{_RESTORING_ROW}", restoring)
    sheet.put(f"{SCENARIO}{_RESTORING_ROW}", changed["restoring_mean"], MOMENT_LOOKS[0] | styles.BOLD)
    sheet.merged(f"G{_RESTORING_ROW}:J{_RESTORING_ROW}", changed["restoring_gain"], styles.SHORT_REMARK)
    comparison.even_rows(sheet, range(_CHANCE_ROW, _RESTORING_ROW + 1))


def _what_matters(scenario: Table, order: str) -> None:
    sheet, change = scenario.sheet, "+0.000;-0.000;0.000"
    comparison.header(sheet, "I4", ["Step", f'="Change in Kappa "&{order}'], has_label=False)
    yearly, plain = styles.figure('+0.0%" a year";-0.0%" a year"') | styles.SHRINK, styles.figure("+0.0#;-0.0#")
    steps = zip(MOMENT_ROWS.values(), _STEPS, USUAL_STEPS, (yearly, yearly, plain, plain), strict=True)
    for place, (row, name, step, look) in enumerate(steps, 1):
        sheet.input(f"I{row}", step, look, name, rules.ANY_NUMBER)
        sheet.put(f"J{row}", f"={scenario.cell(TITLES.index('Change'), place)}", styles.figure(change) | styles.SHRINK)
    labels, bars = (scenario.ref(TITLES.index(title), len(_STEPS)) for title in ("Step", "Bar"))
    sizes = axis("Change in the base's Kappa", "+0.00;-0.00;0")
    charts.bars(sheet, "K2", "What matters most", ChartSeries("Change", labels, bars), sizes, change, _CHART)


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
