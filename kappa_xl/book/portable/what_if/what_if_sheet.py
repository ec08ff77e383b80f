"""The base beside its scenario. Its workings are in the columns from R on."""

from collections.abc import Callable
from typing import Any

from ....compare.notes import NO_LOSS
from ....compare.what_if.candidate import ORDERS, Candidate
from ....core.what_if.factsheet import annual_figures
from ....sheet.report.view import figures
from ....sheet.report.what_if.cells import shown, standing_cells
from ... import styles
from ...canvas import Sheet, moved, quoted
from ...contents import Contents
from ...what_if import comparison, factsheets, grids
from ...what_if.comparison import BASE, KAPPA_ROWS, MOMENT_ROWS, OWN_RETURNS, ROWS, SCENARIO, TYPED, moments_in
from ..answers import Answers
from ..cells import fill, live
from ..columns import formula_of
from . import choice, managers, messages, peers
from .choice import AT
from .known import Known, known_for
from .managers import Managers
from .peers import Peers, on_measures

_ABOUT_ROW = max(KAPPA_ROWS.values()) + 1
_FACTSHEETS_ROW = _ABOUT_ROW + 2
_GRIDS_ROW = factsheets.rows_from(_FACTSHEETS_ROW)[-1] + 3
_PEERS_ROW = _GRIDS_ROW + 30
_TERMS = "The period and the benchmark are Ranking's."
_NO_RANK = "It has no rank. A fund's note on Ranking says why, and for a manager the line above the table below."
_OF_THE_FUND, _CHANGED = "V", "W"  # the columns of its moments, and of the scenario's before a period is added


def build(sheet: Sheet, contents: Contents, answers: Answers) -> None:
    known, funds = known_for(contents, answers), peers.peers_at(_PEERS_ROW, contents.fund_rows)
    comparison.lay_out(sheet, AT.title, AT.period, AT.less, AT.order)
    comparison.link_to(sheet, _FACTSHEETS_ROW)
    table = managers.lay_out(sheet, _FACTSHEETS_ROW, AT.order, funds, known)
    peers.lay_out(sheet, _PEERS_ROW, contents.fund_rows, AT.order, known)

    sheet.down("R4", choice.Workings(), styles.NOTE)
    for name, content in (choice.cells_of(contents, funds, table, known) | _messages()).items():
        sheet.put(getattr(AT, name), content, styles.NOTE | styles.LEFT)
    _base_moments(sheet, funds, table, known)
    _scenario_moments(sheet)
    _own_kappas(sheet, known)
    for column, candidate in {BASE: known.base, SCENARIO: known.scenario}.items():
        _curve_figures(sheet, column, candidate, funds, known)

    comparison.top_line(sheet, f"{AT.error}&{AT.warnings}&{quoted(_TERMS)}", volatile=True)
    ranked = f'"It is ranked among "&{AT.group}&" by Johnson Kappa "&{AT.order}&", and the peers stay as they are."'
    about = f'=IF({BASE}{min(KAPPA_ROWS.values())}="","",IF({AT.is_ranked}=1,{ranked},{quoted(_NO_RANK)}))'
    sheet.put(f"A{_ABOUT_ROW}", about, styles.NOTE | styles.SMALL)
    sheet.merged(f"I13:L{_ABOUT_ROW - 1}", comparison.ON_KURTOSIS, comparison.SMALL_NOTE | styles.INDENT)
    last = grids.lay_out(sheet, _GRIDS_ROW, AT.period, AT.order, AT.tau, spills=False)
    comparison.print_down_to(sheet, last)


def _messages() -> dict[str, str]:
    is_typed, is_unknown = f"{AT.is_typed}=1", f'AND({AT.name}<>"",{AT.fund}+{AT.manager}=0)'
    own_kappa, kappa = (messages.kappa_of_order(column, AT.order) for column in (OWN_RETURNS, BASE))
    return {
        "error": f"={messages.error(is_unknown, is_typed, moments_in(_CHANGED), AT.tau)}",
        "warnings": f"={messages.warnings(is_typed, AT.per_year, AT.tau, own_kappa, kappa)}",
    }


def _base_moments(sheet: Sheet, funds: Peers, table: Managers, known: Known) -> None:
    fund, manager, base = AT.fund, AT.manager, known.what_if.base
    is_of_a_fund = bool(base and base.own_kappas)
    of_the_fund = [*base.candidate.moments, base.candidate.periods] if base and is_of_a_fund else [""] * 5
    results = [f"INDEX({peers.moments_of(fund)},1,{place})" for place in range(1, 5)] + [on_measures(fund, "periods")]
    of_the_manager = [f"INDEX({table.moments},{manager},{place})" for place in range(1, 5)]
    of_the_manager.append(f"INDEX({table.inputs},{manager},7)")
    has_four = f"AND({AT.is_typed}=1,COUNT({TYPED}{MOMENT_ROWS['mu']}:{TYPED}{MOMENT_ROWS['kurt']})=4)"
    sheet.across(f"{_OF_THE_FUND}4", ["The fund's", "Changed"], styles.NOTE | styles.RIGHT)
    cells = {}
    for name, result, value, theirs in zip(
        (*MOMENT_ROWS, "periods"), results, of_the_fund, of_the_manager, strict=True
    ):
        own, typed = f"{_OF_THE_FUND}{ROWS[name]}", f"{TYPED}{ROWS[name]}"
        measured = f'=IF({fund}=0,"",IF(INDEX({funds.means},{fund},1)="","",IFERROR({result},"")))'
        sheet.put(own, live(measured, value), styles.NOTE)
        cells[name] = f'=IF({manager}>0,IF({theirs}="","",{theirs}),IF(AND({has_four},{typed}<>""),{typed},{own}))'
    comparison.put_figures(sheet, BASE, cells)


def _scenario_moments(sheet: Sheet) -> None:
    changed, length = moments_in(_CHANGED), f"{BASE}{ROWS['periods']}"
    shocked = f"MOMENTS_SHOCK({changed[0]}:{changed[-1]},{length},WhatIfShock)"
    cells = {"periods": f'=IF({length}="","",{length}+IF(WhatIfShock="",0,1))'}
    for place, (name, new, base) in enumerate(zip(MOMENT_ROWS, comparison.NEW_MOMENTS, moments_in(BASE), strict=True)):
        sheet.put(changed[place], f'=IF(OR({new}="",{base}=""),{base},{new})', styles.NOTE)
        cells[name] = f'=IF(WhatIfShock="",{changed[place]},IFERROR(INDEX({shocked},1,{place + 1}),""))'
    comparison.put_figures(sheet, SCENARIO, cells)


def _with_orders(formula_of_order: Callable[[str], str], values: list[Any]) -> dict[str, Any]:
    """The cells of a column of Kappas. The last is empty unless the order n is none of the usual ones."""
    *usual, other = (formula_of_order(order) for order in (*map("{:g}".format, ORDERS), AT.order))
    formulas = [*usual, f'IF(A{max(KAPPA_ROWS.values())}="","",{other})']
    padded = [*values, *[""] * len(formulas)]
    return {
        name: live(f"={formula}", value) for name, formula, value in zip(KAPPA_ROWS, formulas, padded, strict=False)
    }


def _own_kappas(sheet: Sheet, known: Known) -> None:
    def own_kappa(order: str) -> str:
        measured = peers.of_its_returns(AT.fund, formula_of("kappa", order))
        return f'IF({_OF_THE_FUND}{MOMENT_ROWS["kurt"]}="","",IFERROR({measured},NoValue))'

    base = known.what_if.base
    comparison.put_figures(sheet, OWN_RETURNS, _with_orders(own_kappa, shown(base.own_kappas if base else ())))


def _curve_figures(sheet: Sheet, column: str, own: Candidate | None, funds: Peers, known: Known) -> None:
    """Only the order n has a rank, since each order would fit every fund again."""
    field, (mean, sd, _, kurt) = known.what_if.field, moments_in(column)
    kappas = own.kappas(field.orders).tolist() if own else []
    cells = _with_orders(lambda order: f"KX_CURVE_FIGURE({mean}:{kurt},{order},{AT.tau})", shown(kappas))
    yearly = figures(annual_figures(own.moments, own.per_year)) if own else ["", ""]
    of_a_year = {
        "annual_return": f"IFERROR(KX_YEAR_OF({mean}:{kurt},{AT.per_year}),NoValue)",
        "annual_volatility": f"IF({AT.per_year}=0,NoValue,{sd}*SQRT({AT.per_year}))",
    }
    for (name, formula), value in zip(of_a_year.items(), yearly, strict=True):
        cells[name] = live(f'=IF({column}{min(KAPPA_ROWS.values())}="","",{formula})', value)
    comparison.put_figures(sheet, column, cells)

    standing = own and field.members(own.group).besides(own.name).standing(own, kappas[field.column], field.column)
    own_name = f'IF({AT.is_typed}=1,"",{AT.title})'
    for slot, row in enumerate(KAPPA_ROWS.values()):
        kappa = f"{column}{row}"
        has_none = (
            f'OR($A{row}<>"Kappa "&{AT.order},{AT.is_ranked}=0,{kappa}="",AND({kappa}="{NO_LOSS}",{AT.may_lead}=0))'
        )
        formula = f'=IF({has_none},{{"",""}},{funds.standing(kappa, f"{mean}-{AT.tau}", AT.group, own_name)})'
        place = standing_cells(standing if slot == field.column else None)
        fill(sheet, moved(kappa, right=1), formula, [place], comparison.STANDING_LOOKS)
